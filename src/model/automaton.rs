//! A finite automaton as its author drew it: named states, and moves that may read a whole word.

use super::Span;
use super::alphabet::Word;
use super::nfa::Nfa;
use super::state::{State, StateId};

#[derive(Clone, Debug, Default)]
pub(crate) struct Automaton {
    pub(crate) states: Vec<State>,
    pub(crate) starts: Vec<StateId>,
    pub(crate) moves: Vec<Move>,
}

#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub(crate) from: StateId,
    pub(crate) read: Word,
    pub(crate) to: StateId,
    pub(crate) span: Span,
}

impl Automaton {
    /// The same states under the same numbers, then one more for each inner point of a word.
    pub(crate) fn to_nfa(&self) -> Nfa {
        let mut nfa = Nfa::default();
        for state in &self.states {
            let id = nfa.add_state();
            nfa.accepting[id.index()] = state.accepting;
        }
        nfa.starts.clone_from(&self.starts);
        for step in &self.moves {
            nfa.add_path(step.from, &step.read, step.to);
        }
        nfa
    }
}
