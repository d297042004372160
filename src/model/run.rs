//! Any machine on one word, a move at a time. This is for showing and following runs, not for speed.

use super::alphabet::Symbol;
use super::description::Description;
use super::pda::StackSymbol;
use super::state::StateId;
use super::tm::simulator::Simulator;
use super::tm::tape::{Configuration, apply};

/// Positions count the symbols that have been read. A stack has its top last.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Snapshot {
    Finite(StateId, usize),
    Pushdown(StateId, usize, Vec<StackSymbol>),
    Turing(Configuration),
}

impl Snapshot {
    pub(crate) fn state(&self) -> StateId {
        match self {
            Snapshot::Finite(state, _) | Snapshot::Pushdown(state, ..) => *state,
            Snapshot::Turing(now) => now.state,
        }
    }

    pub(crate) fn position(&self) -> Option<usize> {
        match self {
            Snapshot::Finite(_, position) | Snapshot::Pushdown(_, position, _) => Some(*position),
            Snapshot::Turing(_) => None,
        }
    }

    /// About how many cells it takes to keep.
    pub(crate) fn size(&self) -> usize {
        match self {
            Snapshot::Finite(..) => 0,
            Snapshot::Pushdown(.., stack) => stack.len(),
            Snapshot::Turing(now) => now.tapes.iter().map(|tape| tape.cells.len()).sum(),
        }
    }
}

pub(crate) struct Machine<'a> {
    description: &'a Description,
    word: &'a [Symbol],
    simulator: Option<Simulator<'a>>,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(description: &'a Description, word: &'a [Symbol]) -> Option<Machine<'a>> {
        let simulator = description.turing_machine().map(Simulator::for_halting);
        description.states().map(|_| Machine { description, word, simulator })
    }

    pub(crate) fn starts(&self) -> Vec<Snapshot> {
        match self.description {
            Description::Automaton(automaton) => {
                automaton.starts.iter().map(|&start| Snapshot::Finite(start, 0)).collect()
            }
            Description::Pda(pda) => {
                vec![Snapshot::Pushdown(pda.start, 0, pda.initial_stack.iter().rev().copied().collect())]
            }
            other if let Some(tm) = other.turing_machine() => {
                vec![Snapshot::Turing(Configuration::initial(tm, self.word, 0))]
            }
            _ => Vec::new(),
        }
    }

    pub(crate) fn successors(&self, snapshot: &Snapshot) -> Vec<Snapshot> {
        let applies = |from: StateId, read: &[Symbol], position: usize| {
            from == snapshot.state() && self.word[position..].starts_with(read)
        };
        match (snapshot, self.description, &self.simulator) {
            (&Snapshot::Finite(_, at), Description::Automaton(automaton), _) => automaton
                .moves
                .iter()
                .filter(|step| applies(step.from, &step.read, at))
                .map(|step| Snapshot::Finite(step.to, at + step.read.len()))
                .collect(),
            (Snapshot::Pushdown(_, at, stack), Description::Pda(pda), _) => {
                let possible = pda.moves.iter().filter(|step| {
                    applies(step.from, &step.read, *at)
                        && stack.iter().rev().take(step.pop.len()).eq(&step.pop)
                });
                possible
                    .map(|step| {
                        Snapshot::Pushdown(
                            step.to,
                            at + step.read.len(),
                            stack[..stack.len() - step.pop.len()]
                                .iter()
                                .chain(step.push.iter().rev())
                                .copied()
                                .collect(),
                        )
                    })
                    .collect()
            }
            (Snapshot::Turing(now), _, Some(simulator)) => {
                let after = |step| {
                    let mut next = now.clone();
                    apply(step, &mut next);
                    next.tapes.iter_mut().for_each(|tape| tape.trim());
                    Snapshot::Turing(next)
                };
                simulator.choices(now).map(after).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(crate) fn accepts(&self, snapshot: &Snapshot) -> bool {
        match (snapshot, self.description) {
            (&Snapshot::Finite(state, at), Description::Automaton(automaton)) => {
                at == self.word.len() && automaton.states[state.index()].accepting
            }
            (Snapshot::Pushdown(state, at, stack), Description::Pda(pda)) => {
                *at == self.word.len() && pda.accepts_in(*state, stack.is_empty())
            }
            (Snapshot::Turing(now), other) if let Some(tm) = other.turing_machine() => {
                tm.accepts_in(now.state) && self.successors(snapshot).is_empty()
            }
            _ => false,
        }
    }
}
