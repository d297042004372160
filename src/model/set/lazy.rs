//! Automata whose states are made on demand, and may never run out.

use std::sync::Arc;

use crate::model::alphabet::Symbol;
use crate::model::dfa::Dfa;
use crate::model::limits::{Budget, Limit};
use crate::model::state::StateId;

/// The state from which no word is accepted.
pub(super) const DEAD: StateId = StateId::new(u32::MAX as usize);

/// A deterministic automaton that starts in state 0.
pub(crate) trait LazyAutomaton: Send + Sync {
    fn next(&mut self, state: StateId, symbol: Symbol, budget: &mut Budget) -> Result<StateId, Limit>;

    fn accepts(&mut self, state: StateId, budget: &mut Budget) -> Result<bool, Limit>;

    /// Whether the states are sure to run out, so that a long search for them all is worth it.
    fn is_finite(&self) -> bool;
}

impl LazyAutomaton for Arc<Dfa> {
    fn next(&mut self, state: StateId, symbol: Symbol, _: &mut Budget) -> Result<StateId, Limit> {
        Ok(Dfa::next(self, state, symbol))
    }

    fn accepts(&mut self, state: StateId, _: &mut Budget) -> Result<bool, Limit> {
        Ok(self.is_accepting(state))
    }

    fn is_finite(&self) -> bool {
        true
    }
}
