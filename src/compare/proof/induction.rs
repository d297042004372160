//! Proves that two grammars include each other, by induction on the length of a word.
//!
//! Both grammars are put side by side. Short slices suggest claims: that a variable, or a sequence of two, derives
//! only words of some other variable. A claim is checked by expanding its left side into every case, and deriving
//! each case from its right side. That derivation may use any claim on a proper part of the case, whose words are
//! shorter because no variable derives ε. Claims that fail are dropped until the rest support each other; those
//! then all hold, and become rules for the next round. A wrong suggestion can only lose a proof.

use itertools::Itertools;

use super::side_by_side;
use crate::compare::slices::arena::{Arena, Node};
use crate::compare::slices::grammar::GrammarSlices;
use crate::model::grammar::cnf::Cnf;
use crate::model::grammar::{Item, Variable};
use crate::model::limits::{Budget, Limit};

/// A set of variables.
type Mask = u128;

const SUGGESTING_LENGTH: usize = 9;
/// Sequences of two variables are only tried in grammars this small.
const MAX_VARIABLES_FOR_PAIRS: usize = 40;
const MAX_FORM_LENGTH: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    FirstInSecond,
    Both,
}

pub(crate) fn proves(first: &Cnf, second: &Cnf, wanted: Wanted, symbol_count: usize, work: u64) -> bool {
    let (both, second_start) = side_by_side(first, second);
    let (ours, theirs) = (Cnf::START.index(), second_start.index());
    let done = |proved: &Claims| {
        proved.single[ours] & bit(theirs) != 0
            && (wanted != Wanted::Both || proved.single[theirs] & bit(ours) != 0)
    };
    first.has_empty_word == second.has_empty_word
        && both.len() <= Mask::BITS as usize
        && search(&both, first.len(), symbol_count, work, done).unwrap_or(false)
}

fn search(
    both: &Cnf,
    split: usize,
    symbol_count: usize,
    work: u64,
    done: impl Fn(&Claims) -> bool,
) -> Result<bool, Limit> {
    let mut arena = Arena::new(symbol_count, Budget::of(work / 4));
    let mut slices = GrammarSlices::new(both);
    slices.slice(&mut arena, SUGGESTING_LENGTH)?;
    let table = &slices.table;
    let count = both.len();
    let matching =
        |keep: &dyn Fn(usize) -> bool| (0..count).filter(|&v| keep(v)).fold(0, |mask, v| mask | bit(v));
    let twins = (0..count).map(|v| matching(&|w| table[v] == table[w])).collect_vec();
    let other_side = |v: usize| matching(&|w| (w < split) != (v < split));
    let mut suggested = Claims::none(count);
    for (claimed, words) in suggested.single.iter_mut().zip(table) {
        *claimed = supersets(&mut arena, table, words, matching(&|_| true))?;
    }
    let matched = matching(&|v| twins[v] & other_side(v) != 0);
    let mut prover = Prover {
        grammar: both,
        // A start with one rule recurs through it, and expanding it for free would bury the claims about it.
        pieces: pieces(both, matched) & !twins[Cnf::START.index()],
        twins,
        proved: Claims::of_rules(both),
        assumed: Claims::none(count),
        budget: Budget::of(work),
    };
    for expansions in 0..=1 {
        prover.establish(&suggested, expansions)?;
        if done(&prover.proved) {
            return Ok(true);
        }
    }
    for (left, right) in (0..count).cartesian_product(0..count).filter(|_| count <= MAX_VARIABLES_FOR_PAIRS) {
        let words: Vec<Node> =
            (0..=SUGGESTING_LENGTH).map(|n| arena.convolve(&table[left], &table[right], n)).try_collect()?;
        if words.iter().any(|&slice| slice != Node::NOTHING) {
            suggested.pair[left * count + right] = supersets(&mut arena, table, &words, matched)?;
        }
    }
    for expansions in [1, 1, 2, 2, 3] {
        prover.establish(&suggested, expansions)?;
        if done(&prover.proved) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The variables with a single rule, and those with no twin in the other grammar that recur only through one.
fn pieces(both: &Cnf, matched: Mask) -> Mask {
    let mut pieces = 0;
    loop {
        let is_settled = |variable: Variable| (matched | pieces) & bit(variable.index()) != 0;
        let found = both.variables.iter().enumerate().positions(|(variable, bodies)| {
            bodies.terminals.len() + bodies.pairs.len() == 1
                || matched & bit(variable) == 0
                    && bodies.pairs.iter().all(|&(b, c)| is_settled(b) && is_settled(c))
        });
        let found = found.fold(0, |mask, variable| mask | bit(variable));
        if std::mem::replace(&mut pieces, found) == found {
            return found;
        }
    }
}

/// Those of `among` whose slices hold `words`.
fn supersets(arena: &mut Arena, table: &[Vec<Node>], words: &[Node], among: Mask) -> Result<Mask, Limit> {
    let mut found = among;
    for variable in members(among) {
        for (&ours, &theirs) in words.iter().zip(&table[variable]) {
            if arena.difference(ours, theirs)? != Node::NOTHING {
                found &= !bit(variable);
                break;
            }
        }
    }
    Ok(found)
}

fn bit(variable: usize) -> Mask {
    1 << variable
}

fn members(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(lowest)
    })
}

/// For each variable and each sequence of two, the variables that derive all of its words.
#[derive(Clone, PartialEq)]
struct Claims {
    single: Vec<Mask>,
    pair: Vec<Mask>,
}

impl Claims {
    fn none(count: usize) -> Claims {
        Claims { single: vec![0; count], pair: vec![0; count * count] }
    }

    fn of_rules(grammar: &Cnf) -> Claims {
        let mut claims =
            Claims { single: (0..grammar.len()).map(bit).collect(), ..Claims::none(grammar.len()) };
        for (head, left, right) in grammar.binary_rules() {
            claims.pair[left.index() * grammar.len() + right.index()] |= bit(head.index());
        }
        claims
    }

    fn widen(&self, variables: Mask) -> Mask {
        members(variables).fold(variables, |all, variable| all | self.single[variable])
    }

    fn join(&self, lefts: Mask, rights: Mask) -> Mask {
        let row = |left: usize| {
            members(rights).fold(0, |all, right| all | self.pair[left * self.single.len() + right])
        };
        members(lefts).fold(0, |all, left| all | row(left))
    }
}

struct Prover<'a> {
    grammar: &'a Cnf,
    /// For each variable, those with the same short slices.
    twins: Vec<Mask>,
    /// Variables that only came from splitting a body. Expanding one is free, and always comes first.
    pieces: Mask,
    /// What may be used anywhere.
    proved: Claims,
    /// What may be used on a proper part: all that is proved, and the claims that have not failed yet.
    assumed: Claims,
    budget: Budget,
}

impl Prover<'_> {
    /// Proves the largest part of `suggested` that supports itself.
    fn establish(&mut self, suggested: &Claims, expansions: usize) -> Result<(), Limit> {
        let either = |a: &[Mask], b: &[Mask]| a.iter().zip(b).map(|(a, b)| a | b).collect();
        self.assumed = Claims {
            single: either(&suggested.single, &self.proved.single),
            pair: either(&suggested.pair, &self.proved.pair),
        };
        let (count, item) = (self.grammar.len(), |v| Item::Variable(Variable::new(v)));
        loop {
            let before = self.assumed.clone();
            for variable in (0..count).rev() {
                let open = self.assumed.single[variable] & !self.proved.single[variable];
                let held = self.in_every_case(&[item(variable)], 0, variable, open, expansions)?;
                self.assumed.single[variable] &= !open | held;
            }
            for pair in 0..count * count {
                let open = self.assumed.pair[pair] & !self.proved.pair[pair];
                let held = self.deriving(&[item(pair / count), item(pair % count)], open, expansions)?;
                self.assumed.pair[pair] &= !open | held;
            }
            if self.assumed == before {
                self.proved = before;
                return Ok(());
            }
        }
    }

    /// Those of `wanted` that can be shown to derive every word of `form`.
    fn deriving(&mut self, form: &[Item], wanted: Mask, expansions: usize) -> Result<Mask, Limit> {
        if wanted == 0 {
            return Ok(0);
        }
        let mut shown = self.parse(form)? & wanted;
        if shown == wanted || form.len() >= MAX_FORM_LENGTH {
            return Ok(shown);
        }
        let variables =
            form.iter().enumerate().filter_map(|(place, item)| Some((place, item.variable()?.index())));
        if let Some((place, variable)) =
            variables.clone().find(|&(_, variable)| self.pieces & bit(variable) != 0)
        {
            return Ok(shown | self.in_every_case(form, place, variable, wanted & !shown, expansions)?);
        }
        for (place, variable) in variables.filter(|_| expansions > 0) {
            for stand_in in members(self.twins[variable] & self.assumed.single[variable]) {
                shown |= self.in_every_case(form, place, stand_in, wanted & !shown, expansions - 1)?;
            }
        }
        Ok(shown)
    }

    /// Those of `wanted` that derive the form with each body of `variable` put at `place`.
    fn in_every_case(
        &mut self,
        form: &[Item],
        place: usize,
        variable: usize,
        mut wanted: Mask,
        expansions: usize,
    ) -> Result<Mask, Limit> {
        let bodies = &self.grammar.variables[variable];
        let letters = bodies.terminals.iter().map(|&symbol| vec![Item::Terminal(symbol)]);
        let pairs =
            bodies.pairs.iter().map(|&(left, right)| vec![Item::Variable(left), Item::Variable(right)]);
        for body in letters.chain(pairs) {
            if wanted == 0 {
                break;
            }
            wanted =
                self.deriving(&[&form[..place], &body, &form[place + 1..]].concat(), wanted, expansions)?;
        }
        Ok(wanted)
    }

    /// The variables that derive `form`, by CYK. The form is one letter, or at least two items.
    fn parse(&mut self, form: &[Item]) -> Result<Mask, Limit> {
        let length = form.len();
        let mut spans = vec![0; length * (length + 1)];
        let at = |start: usize, end: usize| start * (length + 1) + end;
        for (start, item) in form.iter().enumerate().rev() {
            spans[at(start, start + 1)] = match *item {
                Item::Variable(variable) => self.assumed.single[variable.index()],
                Item::Terminal(symbol) => {
                    let having =
                        self.grammar.variables.iter().positions(|bodies| bodies.terminals.contains(&symbol));
                    having.fold(0, |mask, variable| mask | bit(variable))
                }
            };
            for end in start + 2..=length {
                let claims = if end - start == length { &self.proved } else { &self.assumed };
                let mut heads = 0;
                for middle in start + 1..end {
                    let (lefts, rights) = (spans[at(start, middle)], spans[at(middle, end)]);
                    self.budget.spend(2 + (lefts.count_ones() * rights.count_ones()) as usize / 4)?;
                    heads |= claims.join(lefts, rights);
                }
                spans[at(start, end)] = claims.widen(heads);
            }
        }
        self.budget.spend(8 + length)?;
        Ok(spans[at(0, length)])
    }
}
