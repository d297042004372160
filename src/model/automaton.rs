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
    /// The table of moves by state and symbol, if this is a DFA, complete or not.
    pub(crate) fn table(&self, symbol_count: usize) -> Option<Vec<Vec<Option<StateId>>>> {
        let mut table = vec![vec![None; symbol_count]; self.states.len()];
        for step in &self.moves {
            let [symbol] = step.read[..] else { return None };
            if table[step.from.index()][symbol.index()].replace(step.to).is_some() {
                return None;
            }
        }
        (self.starts.len() == 1).then_some(table)
    }

    /// Which states some run reaches.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        let edges = self.moves.iter().map(|step| (step.from.index(), step.to.index()));
        super::graph::reachable(self.states.len(), edges, self.starts.iter().map(|start| start.index()))
    }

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
