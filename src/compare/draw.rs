//! Draws long words from a language. They are only candidates: whoever uses one tests it.

use fastrand::Rng;
use itertools::Itertools;

use super::language::Language;
use crate::model::alphabet::{Symbol, Word};
use crate::model::grammar::Variable;
use crate::model::grammar::cnf::Cnf;

pub(super) const MAX_LENGTH: usize = 200;

/// A number below `bound`, the same on machines of any word size.
pub(crate) fn below(rng: &mut Rng, bound: usize) -> usize {
    rng.u32(0..bound as u32) as usize
}

pub(super) enum Drawer<'a> {
    Grammar(GrammarDrawer<'a>),
    /// Words of the slices up to this length, stretched where a longer one is wanted.
    Slices(&'a Language, usize),
}

impl<'a> Drawer<'a> {
    pub(super) fn new(language: &'a Language, covered: usize) -> Self {
        match language.cnf().filter(|cnf| cnf.binary_rules().count() <= 2_000) {
            Some(cnf) => Drawer::Grammar(GrammarDrawer::new(cnf)),
            None => Drawer::Slices(language, covered),
        }
    }

    /// A word of about this length.
    pub(super) fn draw(&self, length: usize, rng: &mut Rng) -> Option<Word> {
        match self {
            Drawer::Grammar(drawer) => {
                let length =
                    (length..=MAX_LENGTH).find(|&length| drawer.lengths[Cnf::START.index()][length])?;
                let mut word = Word::new();
                drawer.derive(Cnf::START, length, rng, &mut word);
                Some(word)
            }
            Drawer::Slices(language, covered) => {
                let slices = language.slices_to(0);
                let known = slices.by_length.iter().take(1 + length.min(*covered));
                let start = below(rng, known.len().max(1)) / 2;
                let short = known
                    .rev()
                    .skip(start)
                    .find_map(|slice| slices.arena.pick(slice.accepted, |n| below(rng, n)))?;
                Some(stretch(&short, length, rng))
            }
        }
    }

    /// For each rule, a shortest word whose derivation uses it.
    pub(super) fn words_through_rules(&self, rng: &mut Rng) -> Vec<Word> {
        match self {
            Drawer::Grammar(drawer) => drawer.words_through_rules(rng),
            Drawer::Slices(..) => Vec::new(),
        }
    }
}

/// Lengthens a word in one of the ways that tend to keep it in a textbook language.
fn stretch(word: &[Symbol], length: usize, rng: &mut Rng) -> Word {
    let times = length.div_ceil(word.len().max(1));
    let runs = word.chunk_by(|a, b| a == b);
    let extra = length.saturating_sub(word.len()).div_ceil(runs.clone().count().max(1));
    let mut stretched: Word = match below(rng, 3) {
        0 => word.iter().flat_map(|&symbol| std::iter::repeat_n(symbol, times)).collect(),
        1 => runs.flat_map(|run| std::iter::repeat_n(run[0], run.len() + extra)).collect(),
        _ => word.repeat(times),
    };
    stretched.truncate(MAX_LENGTH);
    stretched
}

/// The word after one small edit.
pub(crate) fn near_miss(word: &[Symbol], symbol_count: usize, rng: &mut Rng) -> Word {
    let mut near = word.to_vec();
    if word.is_empty() {
        return near;
    }
    // Mistakes gather at the ends and where the symbol changes.
    let borders = (0..word.len())
        .filter(|&at| at == 0 || at + 1 == word.len() || word[at] != word[at - 1])
        .collect_vec();
    let at = if rng.bool() { borders[below(rng, borders.len())] } else { below(rng, word.len()) };
    let other = Symbol::new((word[at].index() + 1 + below(rng, symbol_count.max(2) - 1)) % symbol_count);
    match below(rng, 5) {
        0 => near[at] = other,
        1 => near.insert(at, other),
        2 => near.insert(at, word[at]),
        3 => near.swap(at, at.saturating_sub(1)),
        _ => drop(near.remove(at)),
    }
    near
}

pub(super) struct GrammarDrawer<'a> {
    cnf: &'a Cnf,
    /// For each variable and length, whether it has such a word.
    lengths: Vec<Vec<bool>>,
}

impl<'a> GrammarDrawer<'a> {
    fn new(cnf: &'a Cnf) -> Self {
        let mut lengths =
            cnf.variables.iter().map(|bodies| vec![false, !bodies.terminals.is_empty()]).collect_vec();
        let mut present =
            lengths.iter().map(|row| row.iter().positions(|&has| has).collect_vec()).collect_vec();
        for length in 2..=MAX_LENGTH {
            for (variable, bodies) in cnf.variables.iter().enumerate() {
                let has = bodies.pairs.iter().any(|&(left, right)| {
                    let [fewer, more] = if present[left.index()].len() < present[right.index()].len() {
                        [left, right]
                    } else {
                        [right, left]
                    };
                    present[fewer.index()].iter().any(|&part| lengths[more.index()][length - part])
                });
                lengths[variable].push(has);
                present[variable].extend(has.then_some(length));
            }
        }
        GrammarDrawer { cnf, lengths }
    }

    fn derive(&self, variable: Variable, length: usize, rng: &mut Rng, word: &mut Word) {
        let bodies = &self.cnf.variables[variable.index()];
        if length == 1 {
            return word.push(bodies.terminals[below(rng, bodies.terminals.len())]);
        }
        let splits = |&(left, right): &(Variable, Variable)| {
            (1..length).filter(move |&split| {
                self.lengths[left.index()][split] && self.lengths[right.index()][length - split]
            })
        };
        let usable = bodies.pairs.iter().filter(|pair| splits(pair).next().is_some()).collect_vec();
        let pair = usable[below(rng, usable.len())];
        let splits = splits(pair).collect_vec();
        let split = splits[below(rng, splits.len())];
        self.derive(pair.0, split, rng, word);
        self.derive(pair.1, length - split, rng, word);
    }

    fn shortest(&self, variable: Variable, rng: &mut Rng) -> Option<Word> {
        let mut word = Word::new();
        self.derive(variable, self.lengths[variable.index()].iter().position(|&has| has)?, rng, &mut word);
        Some(word)
    }

    fn words_through_rules(&self, rng: &mut Rng) -> Vec<Word> {
        let shortest =
            (0..self.cnf.len()).map(|variable| self.shortest(Variable::new(variable), rng)).collect_vec();
        // What stands before and after each variable in a sentential form. Variables are numbered from the start.
        let mut contexts = vec![None; self.cnf.len()];
        contexts[Cnf::START.index()] = Some((Word::new(), Word::new()));
        let mut words = Vec::new();
        for (head, left, right) in self.cnf.binary_rules() {
            let (Some((before, after)), Some(first), Some(second)) =
                (contexts[head.index()].clone(), &shortest[left.index()], &shortest[right.index()])
            else {
                continue;
            };
            let word = [&before[..], first, second, &after].concat();
            if word.len() <= MAX_LENGTH {
                words.push(word);
                contexts[left.index()]
                    .get_or_insert_with(|| (before.clone(), [&second[..], &after].concat()));
                contexts[right.index()].get_or_insert_with(|| ([&before[..], first].concat(), after));
            }
        }
        words
    }
}
