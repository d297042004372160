//! Slices of a deterministic automaton, finite or not, by unrolling it: memoised on (state, length left).

use rustc_hash::FxHashMap;

use super::arena::{Arena, Node};
use crate::model::dfa::Dfa;
use crate::model::limits::Limit;
use crate::model::set::lazy::LazyAutomaton;
use crate::model::state::StateId;

pub(crate) struct Unrolling<W> {
    walk: W,
    known: FxHashMap<(StateId, u32), Node>,
}

impl<W: LazyAutomaton> Unrolling<W> {
    pub(crate) fn new(walk: W) -> Self {
        Unrolling { walk, known: FxHashMap::default() }
    }

    pub(crate) fn slice(&mut self, arena: &mut Arena, length: usize) -> Result<Node, Limit> {
        self.words_from(arena, Dfa::START, length as u32)
    }

    fn words_from(&mut self, arena: &mut Arena, state: StateId, left: u32) -> Result<Node, Limit> {
        if let Some(&node) = self.known.get(&(state, left)) {
            return Ok(node);
        }
        arena.budget.spend(1 + arena.symbols() / 8)?;
        let node = if left > 0 {
            arena.build(|arena, symbol| {
                let next = self.walk.next(state, symbol, &mut arena.budget)?;
                self.words_from(arena, next, left - 1)
            })?
        } else if self.walk.accepts(state, &mut arena.budget)? {
            Node::EPSILON
        } else {
            Node::NOTHING
        };
        self.known.insert((state, left), node);
        Ok(node)
    }
}
