//! Follows a set symbol by symbol, by whichever automaton it has.

use super::Set;
use super::lazy::{DEAD, LazyAutomaton};
use super::tracker::Tracker;
use crate::model::alphabet::Symbol;
use crate::model::dfa::Dfa;
use crate::model::limits::{Budget, Limit};
use crate::model::state::StateId;

pub(crate) enum Follower {
    Dfa(Dfa, Vec<bool>),
    Tracker(Box<Tracker>),
    /// The inner automaton, until it first rejects.
    EveryPrefix(Box<Follower>),
}

impl Follower {
    pub(crate) fn new(set: &Set, symbol_count: usize) -> Option<Follower> {
        match set {
            Set::Builder(builder) => Tracker::new(builder, symbol_count, |set, symbol_count| {
                Some(Box::new(Follower::inner(set, symbol_count)?))
            })
            .map(|tracker| Follower::Tracker(Box::new(tracker))),
            Set::EveryPrefix(inner) => {
                Follower::inner(inner, symbol_count).map(|inner| Follower::EveryPrefix(Box::new(inner)))
            }
            _ => None,
        }
    }

    fn inner(set: &Set, symbol_count: usize) -> Option<Follower> {
        let finite = set.to_dfa(symbol_count).map(|dfa| Follower::Dfa(dfa.clone(), dfa.live_states()));
        finite.or_else(|| Follower::new(set, symbol_count))
    }
}

impl LazyAutomaton for Follower {
    fn next(&mut self, state: StateId, symbol: Symbol, budget: &mut Budget) -> Result<StateId, Limit> {
        match self {
            _ if state == DEAD => Ok(DEAD),
            Follower::Dfa(dfa, live) => {
                Ok(Some(dfa.next(state, symbol)).filter(|next| live[next.index()]).unwrap_or(DEAD))
            }
            Follower::Tracker(tracker) => tracker.next(state, symbol, budget),
            Follower::EveryPrefix(inner) => {
                if inner.accepts(state, budget)? {
                    inner.next(state, symbol, budget)
                } else {
                    Ok(DEAD)
                }
            }
        }
    }

    fn accepts(&mut self, state: StateId, budget: &mut Budget) -> Result<bool, Limit> {
        match self {
            _ if state == DEAD => Ok(false),
            Follower::Dfa(dfa, _) => Ok(dfa.is_accepting(state)),
            Follower::Tracker(tracker) => tracker.accepts(state, budget),
            Follower::EveryPrefix(inner) => inner.accepts(state, budget),
        }
    }

    fn is_finite(&self) -> bool {
        match self {
            Follower::Dfa(..) => true,
            Follower::EveryPrefix(inner) => inner.is_finite(),
            Follower::Tracker(tracker) => tracker.is_finite(),
        }
    }
}
