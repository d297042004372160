//! The subset construction (Rabin and Scott, 1959).
//!
//! A subset is closed under ε-moves, and lists only the states that accept or can read a symbol. Small
//! automata keep subsets as bit masks, and others as sorted lists. The cost is the total size of the subsets.

use super::alphabet::symbols;
use super::dfa::Dfa;
use super::limits::{self, Budget, Limit};
use super::nfa::Nfa;
use super::state::StateId;

impl Nfa {
    pub(crate) fn minimal_dfa(&self, symbol_count: usize) -> Result<Dfa, Limit> {
        Ok(self.determinize(symbol_count, &mut Budget::new(limits::SUBSET_WORK))?.minimize())
    }

    pub(crate) fn determinize(&self, symbol_count: usize, budget: &mut Budget) -> Result<Dfa, Limit> {
        if self.len() <= u64::BITS as usize {
            self.by_masks(symbol_count, budget)
        } else {
            self.by_lists(symbol_count, budget)
        }
    }

    fn matters(&self, state: StateId) -> bool {
        self.accepting[state.index()] || !self.moves[state.index()].is_empty()
    }

    fn by_masks(&self, symbol_count: usize, budget: &mut Budget) -> Result<Dfa, Limit> {
        let mask = |states: Vec<StateId>| {
            states.into_iter().filter(|&s| self.matters(s)).fold(0u64, |mask, s| mask | 1 << s.index())
        };
        let states = || (0..self.len()).map(StateId::new);
        let after: Vec<Vec<u64>> = symbols(symbol_count)
            .map(|symbol| states().map(|state| mask(self.step(&[state], symbol))).collect())
            .collect();
        let accepting = mask(states().filter(|state| self.accepting[state.index()]).collect());
        Dfa::explore(
            symbol_count,
            mask(self.closure(self.starts.clone())),
            |&subset, symbol| {
                budget.spend(4)?;
                let (mut rest, mut next) = (subset, 0);
                while rest != 0 {
                    next |= after[symbol.index()][rest.trailing_zeros() as usize];
                    rest &= rest - 1;
                }
                Ok(next)
            },
            |subset| subset & accepting != 0,
        )
    }

    fn by_lists(&self, symbol_count: usize, budget: &mut Budget) -> Result<Dfa, Limit> {
        let mut seen_in_round = vec![0u32; self.len()];
        let mut round = 0;
        let mut close =
            |mut pending: Vec<StateId>, looked_at: usize| -> Result<std::rc::Rc<[StateId]>, Limit> {
                round += 1;
                budget.spend(8 + looked_at)?;
                let mut subset = Vec::new();
                while let Some(state) = pending.pop() {
                    budget.spend(1)?;
                    if std::mem::replace(&mut seen_in_round[state.index()], round) != round {
                        pending.extend(&self.epsilon_moves[state.index()]);
                        subset.extend(self.matters(state).then_some(state));
                    }
                }
                subset.sort_unstable();
                Ok(subset.into())
            };
        let start = close(self.starts.clone(), 0)?;
        Dfa::explore(
            symbol_count,
            start,
            |subset, symbol| {
                let moves = subset.iter().flat_map(|state| &self.moves[state.index()]);
                let reached = moves.clone().filter(|(read, _)| *read == symbol).map(|&(_, to)| to);
                close(reached.collect(), moves.count() / 2)
            },
            |subset| subset.iter().any(|state| self.accepting[state.index()]),
        )
    }
}
