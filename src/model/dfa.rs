//! A complete deterministic automaton, as a table.

use std::hash::Hash;

use super::alphabet::{Symbol, Word, symbols};
use super::graph::{self, Numbering};
use super::limits::{self, Limit};
use super::state::StateId;

/// States are numbered in the order of the first word that reaches each. So two minimal DFAs are equal as
/// values exactly when their languages are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dfa {
    symbols: usize,
    next: Vec<StateId>,
    accepting: Vec<bool>,
}

impl Dfa {
    pub(crate) const START: StateId = StateId::new(0);

    /// The DFA whose states are the values that `step` reaches from `start`.
    pub(crate) fn explore<T: Clone + Eq + Hash>(
        symbol_count: usize,
        start: T,
        mut step: impl FnMut(&T, Symbol) -> Result<T, Limit>,
        accepts: impl FnMut(&T) -> bool,
    ) -> Result<Dfa, Limit> {
        let mut states = Numbering::default();
        states.number(start);
        let mut next = Vec::new();
        let mut done = 0;
        while done < states.len() {
            limits::DFA_CELLS.check(states.len() * symbol_count)?;
            for symbol in symbols(symbol_count) {
                let reached = step(&states.values()[done], symbol)?;
                next.push(StateId::new(states.number(reached)));
            }
            done += 1;
        }
        Ok(Dfa { symbols: symbol_count, next, accepting: states.values().iter().map(accepts).collect() })
    }

    /// Merges the states of each class. `class` must respect moves and acceptance.
    pub(super) fn quotient(&self, class: &[u32]) -> Dfa {
        let mut numbers = vec![None; self.len()];
        let mut members = Vec::new();
        for state in self.states() {
            numbers[class[state.index()] as usize].get_or_insert_with(|| {
                members.push(state);
                StateId::new(members.len() - 1)
            });
        }
        let moves = members.iter().flat_map(|&state| symbols(self.symbols).map(move |s| self.next(state, s)));
        Dfa {
            symbols: self.symbols,
            next: moves.filter_map(|to| numbers[class[to.index()] as usize]).collect(),
            accepting: members.iter().map(|&state| self.is_accepting(state)).collect(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.accepting.len()
    }

    pub(crate) fn symbols(&self) -> usize {
        self.symbols
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        (0..self.len()).map(StateId::new)
    }

    #[inline]
    pub(crate) fn next(&self, state: StateId, symbol: Symbol) -> StateId {
        self.next[state.index() * self.symbols + symbol.index()]
    }

    pub(crate) fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state.index()]
    }

    pub(crate) fn accepts(&self, word: &[Symbol]) -> bool {
        self.is_accepting(word.iter().fold(Dfa::START, |state, &symbol| self.next(state, symbol)))
    }

    /// The DFA that runs both, and accepts where `keep` says so of their verdicts.
    pub(crate) fn product(&self, other: &Dfa, keep: impl Fn(bool, bool) -> bool) -> Result<Dfa, Limit> {
        Dfa::explore(
            self.symbols,
            (Dfa::START, Dfa::START),
            |&(ours, theirs), symbol| Ok((self.next(ours, symbol), other.next(theirs, symbol))),
            |&(ours, theirs)| keep(self.is_accepting(ours), other.is_accepting(theirs)),
        )
    }

    /// The DFA of the words that lead from `start` to acceptance.
    pub(crate) fn starting_at(&self, start: StateId) -> Result<Dfa, Limit> {
        Dfa::explore(
            self.symbols,
            start,
            |&state, symbol| Ok(self.next(state, symbol)),
            |&state| self.is_accepting(state),
        )
    }

    /// For each state, the first word that reaches it.
    pub(crate) fn first_words(&self) -> Vec<Word> {
        let mut words = vec![Word::new()];
        for (state, symbol) in itertools::iproduct!(self.states(), symbols(self.symbols)) {
            if self.next(state, symbol).index() == words.len() {
                words.push([&words[state.index()][..], &[symbol]].concat());
            }
        }
        words
    }

    pub(crate) fn complement(&self) -> Dfa {
        Dfa { accepting: self.accepting.iter().map(|accepts| !accepts).collect(), ..self.clone() }
    }

    /// Which states can still reach acceptance.
    pub(crate) fn live_states(&self) -> Vec<bool> {
        let reversed = self.next.iter().enumerate().map(|(cell, to)| (to.index(), cell / self.symbols));
        graph::reachable(self.len(), reversed, (0..self.len()).filter(|&state| self.accepting[state]))
    }

    /// The first word that this DFA accepts and `other` does not, and the first the other way round.
    pub(crate) fn differences(&self, other: &Dfa) -> Result<[Option<Word>; 2], Limit> {
        let mut found = [None, None];
        if self == other {
            return Ok(found);
        }
        let mut pairs = Numbering::default();
        pairs.number((Dfa::START, Dfa::START));
        let mut came_by = vec![(0, Symbol::new(0))];
        let mut done = 0;
        while done < pairs.len() && found.contains(&None) {
            if let Err(limit) = limits::DFA_CELLS.check(pairs.len()) {
                return if found == [None, None] { Err(limit) } else { Ok(found) };
            }
            let (ours, theirs) = pairs.values()[done];
            if self.is_accepting(ours) != other.is_accepting(theirs) {
                found[usize::from(other.is_accepting(theirs))].get_or_insert_with(|| path_to(done, &came_by));
            }
            for symbol in symbols(self.symbols) {
                if pairs.number((self.next(ours, symbol), other.next(theirs, symbol))) == came_by.len() {
                    came_by.push((done, symbol));
                }
            }
            done += 1;
        }
        Ok(found)
    }
}

fn path_to(mut vertex: usize, came_by: &[(usize, Symbol)]) -> Word {
    let mut word = Word::new();
    while vertex != 0 {
        word.push(came_by[vertex].1);
        vertex = came_by[vertex].0;
    }
    word.reverse();
    word
}
