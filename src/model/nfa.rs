//! A bare nondeterministic automaton with ε-moves, which every regular description becomes.

use super::alphabet::{Symbol, symbols};
use super::dfa::Dfa;
use super::state::StateId;

#[derive(Clone, Debug, Default)]
pub(crate) struct Nfa {
    pub(crate) starts: Vec<StateId>,
    pub(crate) accepting: Vec<bool>,
    pub(crate) moves: Vec<Vec<(Symbol, StateId)>>,
    pub(crate) epsilon_moves: Vec<Vec<StateId>>,
}

impl Nfa {
    /// An automaton with no moves, and its start and accepting states.
    pub(crate) fn with_ends() -> (Nfa, StateId, StateId) {
        let mut nfa = Nfa::default();
        let (start, end) = (nfa.add_state(), nfa.add_state());
        nfa.starts.push(start);
        nfa.accepting[end.index()] = true;
        (nfa, start, end)
    }

    pub(crate) fn len(&self) -> usize {
        self.accepting.len()
    }

    pub(crate) fn add_state(&mut self) -> StateId {
        self.accepting.push(false);
        self.moves.push(Vec::new());
        self.epsilon_moves.push(Vec::new());
        StateId::new(self.len() - 1)
    }

    pub(crate) fn add_path(&mut self, mut from: StateId, word: &[Symbol], to: StateId) {
        let Some((&last, before)) = word.split_last() else {
            return self.epsilon_moves[from.index()].push(to);
        };
        for &symbol in before {
            let next = self.add_state();
            self.moves[from.index()].push((symbol, next));
            from = next;
        }
        self.moves[from.index()].push((last, to));
    }

    /// Lets every word of `dfa` lead from `from` to `to`.
    pub(crate) fn add_language(&mut self, from: StateId, dfa: &Dfa, to: StateId) {
        let live = dfa.live_states();
        let copies: Vec<StateId> = dfa.states().map(|_| self.add_state()).collect();
        self.add_path(from, &[], copies[Dfa::START.index()]);
        for state in dfa.states() {
            let copy = copies[state.index()];
            if dfa.is_accepting(state) {
                self.add_path(copy, &[], to);
            }
            for symbol in symbols(dfa.symbols()) {
                let next = dfa.next(state, symbol);
                if live[next.index()] {
                    self.add_path(copy, &[symbol], copies[next.index()]);
                }
            }
        }
    }

    /// The states that ε-moves lead to from `pending`, in order.
    pub(crate) fn closure(&self, mut pending: Vec<StateId>) -> Vec<StateId> {
        let mut seen = std::collections::BTreeSet::new();
        while let Some(state) = pending.pop() {
            if seen.insert(state) {
                pending.extend(&self.epsilon_moves[state.index()]);
            }
        }
        seen.into_iter().collect()
    }

    pub(crate) fn step(&self, current: &[StateId], symbol: Symbol) -> Vec<StateId> {
        let moves = current.iter().flat_map(|state| &self.moves[state.index()]);
        self.closure(moves.filter(|(read, _)| *read == symbol).map(|&(_, to)| to).collect())
    }

    pub(crate) fn reversed(dfa: &Dfa) -> Nfa {
        let mut nfa = Nfa::default();
        dfa.states().for_each(|_| _ = nfa.add_state());
        nfa.accepting[Dfa::START.index()] = true;
        nfa.starts = dfa.states().filter(|&state| dfa.is_accepting(state)).collect();
        itertools::iproduct!(dfa.states(), symbols(dfa.symbols()))
            .for_each(|(state, symbol)| nfa.add_path(dfa.next(state, symbol), &[symbol], state));
        nfa
    }

    pub(crate) fn accepts(&self, word: &[Symbol]) -> bool {
        let start = self.closure(self.starts.clone());
        let reached = word.iter().fold(start, |current, &symbol| self.step(&current, symbol));
        reached.iter().any(|state| self.accepting[state.index()])
    }
}
