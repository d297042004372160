//! Membership by plain search, which shares no code with the engines.

use std::collections::{BTreeSet, HashSet};

use super::plain_tm::PlainConfiguration;
use crate::model::alphabet::{Word, words_up_to};
use crate::model::conventions::TmAccept;
use crate::model::description::Description;
use crate::model::grammar::{Grammar, Item};
use crate::model::pda::Acceptance;
use crate::model::regex::{Form, Regex};
use crate::model::tm::Tm;

/// For each word up to `length`, in order, whether it is accepted; or `None` where a plain search cannot tell.
pub(crate) fn brute_force(description: &Description, length: usize) -> Vec<(Word, Option<bool>)> {
    let listed = match description {
        Description::Regex(regex) => Some(words_of_regex(regex, length)),
        Description::Cfg(grammar) => Some(words_of_grammar(grammar, length)),
        _ => None,
    };
    let accepts = |word: &Word| match description {
        Description::Automaton(machine) => {
            search(machine.starts.iter().map(|&start| (start, 0)).collect(), |&(state, at)| {
                let moves = machine
                    .moves
                    .iter()
                    .filter(|step| step.from == state && word[at..].starts_with(&step.read));
                (
                    at == word.len() && machine.states[state.index()].accepting,
                    moves.map(|step| (step.to, at + step.read.len())).collect(),
                )
            })
        }
        Description::Pda(machine) => {
            search(vec![(machine.start, 0, machine.initial_stack.clone())], |(state, at, stack)| {
                let is_final =
                    machine.states[state.index()].accepting || machine.acceptance == Acceptance::EmptyStack;
                let moves = machine.moves.iter().filter(|step| {
                    step.from == *state && word[*at..].starts_with(&step.read) && stack.starts_with(&step.pop)
                });
                let next = moves.map(|step| {
                    (step.to, at + step.read.len(), [&step.push, &stack[step.pop.len()..]].concat())
                });
                (
                    *at == word.len()
                        && is_final
                        && (stack.is_empty() || machine.acceptance == Acceptance::FinalState),
                    next.collect(),
                )
            })
        }
        Description::Tm(machine) => run_tm(machine, word),
        _ => Some(listed.as_ref()?.contains(word)),
    };
    words_up_to(length, 2).map(|word| (word.clone(), accepts(&word))).collect()
}

/// `step` says whether a configuration accepts, and gives the next ones.
fn search<T: Clone + Eq + std::hash::Hash>(
    starts: Vec<T>,
    step: impl Fn(&T) -> (bool, Vec<T>),
) -> Option<bool> {
    let (mut seen, mut pending) = (HashSet::new(), std::collections::VecDeque::from(starts));
    while let Some(now) = pending.pop_front() {
        if seen.insert(now.clone()) {
            let (accepts, next) = step(&now);
            if accepts || seen.len() > 150 {
                return accepts.then_some(true);
            }
            pending.extend(next);
        }
    }
    Some(false)
}

fn run_tm(machine: &Tm, word: &Word) -> Option<bool> {
    search(vec![PlainConfiguration::start(machine, word)], |now| {
        let next = now.next(machine);
        let is_final = machine.states[now.state.index()].accepting;
        let accepts = match machine.acceptance {
            TmAccept::Enter => is_final,
            TmAccept::HaltInFinal => is_final && next.is_empty(),
            TmAccept::Halt => next.is_empty(),
        };
        (accepts, next)
    })
}

fn joined(firsts: &BTreeSet<Word>, seconds: &BTreeSet<Word>, length: usize) -> BTreeSet<Word> {
    itertools::iproduct!(firsts, seconds)
        .filter(|(a, b)| a.len() + b.len() <= length)
        .map(|(a, b)| [&a[..], b].concat())
        .collect()
}

fn words_of_regex(regex: &Regex, length: usize) -> BTreeSet<Word> {
    let empty = BTreeSet::from([Word::new()]);
    match &regex.form {
        Form::Symbol(symbol) => BTreeSet::from([vec![*symbol]]),
        Form::Union(parts) => parts.iter().flat_map(|part| words_of_regex(part, length)).collect(),
        Form::Concat(parts) => {
            parts.iter().fold(empty, |words, part| joined(&words, &words_of_regex(part, length), length))
        }
        Form::Repeat { inner, min, max } => {
            let once = words_of_regex(inner, length);
            let powers = std::iter::successors(Some(empty), |words| Some(joined(words, &once, length)));
            powers.take(max.unwrap_or(min + length) + 1).skip(*min).flatten().collect()
        }
    }
}

fn words_of_grammar(grammar: &Grammar, length: usize) -> BTreeSet<Word> {
    let mut words = vec![BTreeSet::new(); grammar.names.len()];
    loop {
        let before = words.clone();
        for rule in &grammar.rules {
            let of = |item: &Item| {
                item.variable().map_or_else(
                    || BTreeSet::from([Vec::from_iter(item.terminal())]),
                    |variable| words[variable.index()].clone(),
                )
            };
            let derived = rule
                .body
                .iter()
                .fold(BTreeSet::from([Word::new()]), |so_far, item| joined(&so_far, &of(item), length));
            words[rule.head.index()].extend(derived);
        }
        if words == before {
            return words.swap_remove(grammar.start.index());
        }
    }
}
