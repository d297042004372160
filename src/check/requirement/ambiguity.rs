//! The first word with two parse trees.
//!
//! For each variable and length it keeps two slices: the words with at least one tree, and those with at least
//! two. Within a length, ε-rules and unit rules are applied until nothing changes.

use itertools::Itertools;

use super::fault::Searched;
use super::lookahead;
use crate::compare::Doubt;
use crate::compare::depth::Depth;
use crate::compare::slices::arena::{Arena, Node};
use crate::model::alphabet::{Alphabet, Word};
use crate::model::grammar::{Grammar, Item, earley, show_items};
use crate::model::limits::{self, Budget, Limit, optional};

#[derive(Clone, Copy, Default, PartialEq)]
struct Trees {
    one: Node,
    two: Node,
}

impl Trees {
    fn plus(self, other: Trees, arena: &mut Arena) -> Result<Trees, Limit> {
        let (shared, already) = (arena.intersection(self.one, other.one)?, arena.union(self.two, other.two)?);
        Ok(Trees { one: arena.union(self.one, other.one)?, two: arena.union(shared, already)? })
    }

    fn then(self, other: Trees, arena: &mut Arena) -> Result<Trees, Limit> {
        let (by_first, by_second) = (arena.concat(self.two, other.one)?, arena.concat(self.one, other.two)?);
        Ok(Trees { one: arena.concat(self.one, other.one)?, two: arena.union(by_first, by_second)? })
    }
}

/// `None` where the grammar is LL(1), which proves it unambiguous.
pub(super) fn search(written: &Grammar, alphabet: &Alphabet, depth: Depth) -> Option<Searched> {
    lookahead::conflict(written, alphabet)?;
    let grammar = written.in_pairs().without_useless();
    let work = if depth.max_length.is_some() {
        limits::SLICE_WORK.value
    } else {
        depth.effort.scale(optional::AMBIGUITY).min(limits::SLICE_WORK.value)
    };
    let mut arena = Arena::new(alphabet.len(), Budget::new(limits::SLICE_WORK.with_value(work)));
    let mut table: Vec<Vec<Trees>> = Vec::new();
    for length in 0..=depth.length() {
        match next_length(&grammar, &table, &mut arena) {
            Ok(row) => table.push(row),
            Err(limit) if length <= depth.least_length(alphabet.len()) => {
                return Some(Searched::Doubt(Doubt::Limit(limit)));
            }
            Err(_) => break,
        }
        if let Some(word) = arena.first_word(table[length][grammar.start.index()].two) {
            return Some(two_trees(written, alphabet, word));
        }
    }
    Some(Searched::HoldsTo(table.len() - 1))
}

fn next_length(grammar: &Grammar, table: &[Vec<Trees>], arena: &mut Arena) -> Result<Vec<Trees>, Limit> {
    let length = table.len();
    let mut from_shorter = vec![Trees::default(); grammar.names.len()];
    for rule in &grammar.rules {
        let own = &mut from_shorter[rule.head.index()];
        match rule.body[..] {
            [] if length == 0 => *own = own.plus(Trees { one: Node::EPSILON, ..Trees::default() }, arena)?,
            [Item::Terminal(symbol)] if length == 1 => {
                *own = own.plus(Trees { one: arena.words(vec![vec![symbol]])?, ..Trees::default() }, arena)?
            }
            [Item::Variable(left), Item::Variable(right)] => {
                arena.budget.spend(length / 8)?;
                for split in (1..length).rev() {
                    *own = own.plus(
                        table[split][left.index()].then(table[length - split][right.index()], arena)?,
                        arena,
                    )?;
                }
            }
            _ => {}
        }
    }
    let mut row = from_shorter.clone();
    loop {
        arena.budget.spend(1 + grammar.rules.len() / 8)?;
        let (mut next, empty) = (from_shorter.clone(), table.first().unwrap_or(&row));
        for rule in &grammar.rules {
            let more = match rule.body[..] {
                [Item::Variable(only)] => row[only.index()],
                [Item::Variable(left), Item::Variable(right)] if length == 0 => {
                    row[left.index()].then(row[right.index()], arena)?
                }
                [Item::Variable(left), Item::Variable(right)] => empty[left.index()]
                    .then(row[right.index()], arena)?
                    .plus(row[left.index()].then(empty[right.index()], arena)?, arena)?,
                _ => continue,
            };
            next[rule.head.index()] = next[rule.head.index()].plus(more, arena)?;
        }
        if std::mem::replace(&mut row, next) == row {
            return Ok(row);
        }
    }
}

/// Has a parser confirm the word, and shows each tree in brackets and as its leftmost derivation.
fn two_trees(grammar: &Grammar, alphabet: &Alphabet, word: Word) -> Searched {
    const MOST_STEPS: usize = 40;
    let trees = match earley::derivations(grammar, &word, 2) {
        Ok(trees) if trees.len() == 2 => trees,
        Ok(_) => return Searched::Doubt(Doubt::Unconfirmed(word)),
        Err(limit) => return Searched::Doubt(Doubt::Limit(limit)),
    };
    let show = |rules: &Vec<usize>| {
        let forms = grammar
            .leftmost_forms(rules)
            .take(MOST_STEPS)
            .map(|form| show_items(&form, &grammar.names, alphabet))
            .join(" ⇒ ");
        format!(
            "{}, by {forms}{}",
            in_brackets(grammar, alphabet, &rules[..rules.len().min(10 * MOST_STEPS)]),
            if rules.len() >= MOST_STEPS { " ⇒ …" } else { "" }
        )
    };
    let parting = trees[0].iter().zip(&trees[1]).find(|(a, b)| a != b).map_or(trees[1][0], |(_, &rule)| rule);
    Searched::Fault((
        format!(
            "the word {} has two parse trees:\n{}",
            alphabet.show(&word),
            trees.iter().map(show).join("\n")
        ),
        grammar.rules[parting].span,
    ))
}

fn in_brackets(grammar: &Grammar, alphabet: &Alphabet, rules: &[usize]) -> String {
    let (mut rules, mut pending, mut text) =
        (rules.iter(), vec![Some(Item::Variable(grammar.start))], String::new());
    while let Some(item) = pending.pop() {
        match item {
            None => text = text.trim_end().to_owned() + "⟧ ",
            Some(Item::Terminal(symbol)) => text += &format!("{} ", alphabet.name(symbol)),
            Some(Item::Variable(variable)) => {
                let Some(rule) = rules.next().map(|&rule| &grammar.rules[rule]) else { return text + "…" };
                text += &format!(
                    "{}⟦{}",
                    grammar.names[variable.index()],
                    if rule.body.is_empty() { "ε" } else { "" }
                );
                pending.extend(std::iter::once(None).chain(rule.body.iter().rev().copied().map(Some)));
            }
        }
    }
    text.trim_end().to_owned()
}
