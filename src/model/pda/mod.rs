//! Pushdown automata as written. A move may read, pop and push whole words.

mod membership;
pub(crate) mod multi_stack;
mod to_grammar;

use super::Span;
use super::alphabet::Word;
use super::state::{State, StateId};

index_type! {
    /// A position in `Pda::stack_names`.
    StackSymbol(u16)
}

/// When a run that has read all of its input accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Acceptance {
    FinalState,
    EmptyStack,
    Both,
}

impl Acceptance {
    pub(crate) fn phrase(self) -> &'static str {
        match self {
            Acceptance::FinalState => "final state",
            Acceptance::EmptyStack => "empty stack",
            Acceptance::Both => "final state with an empty stack",
        }
    }
}

/// Every string of stack symbols has its top first.
#[derive(Clone, Debug)]
pub(crate) struct Pda {
    pub(crate) states: Vec<State>,
    pub(crate) start: StateId,
    pub(crate) stack_names: Vec<String>,
    pub(crate) initial_stack: Vec<StackSymbol>,
    pub(crate) moves: Vec<Move>,
    pub(crate) acceptance: Acceptance,
}

#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub(crate) from: StateId,
    pub(crate) read: Word,
    pub(crate) pop: Vec<StackSymbol>,
    pub(crate) push: Vec<StackSymbol>,
    pub(crate) to: StateId,
    pub(crate) span: Span,
}

impl Pda {
    /// Whether a run that has read its input may end in `state`, with an empty stack or not.
    pub(crate) fn accepts_in(&self, state: StateId, stack_is_empty: bool) -> bool {
        let is_final = self.states[state.index()].accepting;
        match self.acceptance {
            Acceptance::FinalState => is_final,
            Acceptance::EmptyStack => stack_is_empty,
            Acceptance::Both => is_final && stack_is_empty,
        }
    }
}
