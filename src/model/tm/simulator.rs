//! Runs any Turing machine on one word.
//!
//! Branches take turns, so one that never ends cannot starve one that accepts. A branch is dropped when it is
//! proved to loop, or when it meets a choice that was met before.

use itertools::Itertools;

use super::branches::{Branch, Branches};
use super::tape::Configuration;
use super::{Cell, Move, Shift, Tm};
use crate::model::alphabet::Symbol;
use crate::model::conventions::TmTape;
use crate::model::outcome::Outcome;
use crate::model::state::StateId;
use crate::model::{graph, limits};

/// What the caller needs to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Only whether the word is accepted, so a branch ends once it cannot reach acceptance.
    Language,
    /// Also whether and how the machine halts.
    Halting,
}

/// How a run ended. Of two branches that do not accept, the later variant describes the whole run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum End {
    Reject,
    /// Proved never to accept; whether it halts is not known.
    Hopeless,
    Loop,
    OutOfSteps,
    /// The head reached a cell that has not been chosen.
    NeedsCell,
    Accept,
}

impl End {
    pub(crate) fn outcome(self) -> Outcome {
        match self {
            End::Accept => Outcome::Accept,
            End::Reject | End::Hopeless => Outcome::Reject,
            End::Loop => Outcome::Loop,
            End::OutOfSteps | End::NeedsCell => Outcome::Undecided(limits::RUN_STEPS),
        }
    }
}

pub(crate) struct Run {
    pub(crate) end: End,
    pub(crate) steps: u64,
    /// Where the accepting branch, or the only branch, halted.
    pub(crate) halted: Option<Configuration>,
}

enum Pause {
    Ended(End),
    Choice,
    TurnOver,
}

pub(crate) struct Simulator<'a> {
    pub(crate) tm: &'a Tm,
    goal: Goal,
    /// The moves for each state and cell of the first tape: `candidates[starts[i]..starts[i + 1]]`.
    candidates: Vec<&'a Move>,
    starts: Vec<u32>,
    stops: Vec<bool>,
    can_accept: Vec<bool>,
    can_halt: Vec<bool>,
}

impl<'a> Simulator<'a> {
    /// The steps that a branch takes before the next has its turn.
    pub(super) const TURN: u64 = 256;

    pub(crate) fn new(tm: &'a Tm, goal: Goal) -> Self {
        let (count, width) = (tm.states.len(), tm.cell_names.len());
        let mut by_state = vec![Vec::new(); count];
        tm.live_moves().for_each(|step| by_state[step.from.index()].push(step));
        let (mut candidates, mut starts) = (Vec::new(), vec![0]);
        let mut may_halt_here = vec![false; count];
        let marked = tm.tape_shape == TmTape::EndMarkers;
        let written = |cell| tm.moves.iter().any(|step| step.actions[0].write == Some(cell));
        let absent =
            [Cell::LEFT_MARKER, Cell::RIGHT_MARKER].into_iter().filter(|&cell| !marked && !written(cell));
        let absent = absent.chain([Cell::UNCHOSEN]).collect_vec();
        for (state, cell) in (0..count).cartesian_product((0..width).map(Cell::new)) {
            let first = candidates.len();
            candidates
                .extend(by_state[state].iter().filter(|step| step.actions[0].read.is_none_or(|c| c == cell)));
            let always_applies = |step: &&Move| step.actions[1..].iter().all(|action| action.read.is_none());
            may_halt_here[state] |=
                !absent.contains(&cell) && !candidates[first..].iter().any(always_applies);
            starts.push(candidates.len() as u32);
        }
        let reversed = tm.live_moves().map(|step| (step.to.index(), step.from.index()));
        let halting = (0..count).filter(|&state| may_halt_here[state]);
        let accepting = halting.clone().filter(|&state| tm.accepts_in(StateId::new(state)));
        Simulator {
            tm,
            goal,
            candidates,
            starts,
            stops: (0..count).map(|state| tm.stops_in(StateId::new(state))).collect(),
            can_accept: graph::reachable(count, reversed.clone(), accepting),
            can_halt: graph::reachable(count, reversed, halting),
        }
    }

    /// A simulator that also says whether and how the machine halts.
    pub(crate) fn for_halting(tm: &'a Tm) -> Self {
        Simulator::new(tm, Goal::Halting)
    }

    /// The moves out of `state` that fit `cell` on the first tape.
    pub(crate) fn candidates(&self, state: StateId, cell: Cell) -> &[&'a Move] {
        let index = state.index() * self.tm.cell_names.len() + cell.index();
        &self.candidates[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    pub(crate) fn choices(&self, now: &Configuration) -> impl Iterator<Item = &'a Move> {
        self.candidates(now.state, now.tapes[0].read()).iter().copied().filter(|step| {
            let mut others = step.actions[1..].iter().zip(&now.tapes[1..]);
            others.all(|(action, tape)| action.read.is_none_or(|cell| cell == tape.read()))
        })
    }

    /// How a run that is in `state` ends, where the state alone tells.
    #[inline]
    pub(crate) fn settled(&self, state: StateId) -> Option<End> {
        if self.stops[state.index()] {
            Some(self.halt(state))
        } else if !self.can_halt[state.index()] {
            Some(End::Loop)
        } else {
            (self.goal == Goal::Language && !self.can_accept[state.index()]).then_some(End::Hopeless)
        }
    }

    pub(crate) fn halt(&self, state: StateId) -> End {
        if self.tm.accepts_in(state) { End::Accept } else { End::Reject }
    }

    /// Runs on `input` followed by `unchosen` cells, for about `max_steps` steps over all branches.
    pub(crate) fn run(&self, input: &[Symbol], unchosen: usize, max_steps: u64) -> Run {
        self.explore(input, unchosen, max_steps, None)
    }

    /// Runs every branch, and gives where each halts. The run's end speaks of those that do not accept.
    pub(crate) fn run_all(&self, input: &[Symbol], max_steps: u64) -> (Run, Vec<Configuration>) {
        let mut halts = Vec::new();
        (self.explore(input, 0, max_steps, Some(&mut halts)), halts)
    }

    fn explore(
        &self,
        input: &[Symbol],
        unchosen: usize,
        max_steps: u64,
        mut halts: Option<&mut Vec<Configuration>>,
    ) -> Run {
        let mut branches = Branches::new(Configuration::initial(self.tm, input, unchosen));
        let (mut end, mut steps) = (End::Reject, 0);
        while let Some(mut branch) = branches.waiting.pop_front() {
            if steps >= max_steps {
                let hopeless =
                    branches.waiting.iter().chain([&branch]).all(|b| !self.can_accept[b.now.state.index()]);
                end = end.max(if hopeless { End::Hopeless } else { End::OutOfSteps });
                break;
            }
            match self.take_turn(&mut branch, &mut steps) {
                Pause::TurnOver => branches.waiting.push_back(branch),
                Pause::Ended(End::Accept | End::Reject) if let Some(halts) = &mut halts => {
                    halts.push(branch.now)
                }
                Pause::Ended(end @ (End::Accept | End::NeedsCell)) => {
                    return Run { end, steps, halted: (end == End::Accept).then_some(branch.now) };
                }
                Pause::Ended(End::Reject) if !branch.follows_a_choice() => {
                    return Run { end: End::Reject, steps, halted: Some(branch.now) };
                }
                Pause::Ended(other) => end = end.max(other),
                Pause::Choice if self.is_lost_in_blanks(&branch.now) => end = end.max(End::Hopeless),
                Pause::Choice => {
                    branch.now.tapes.iter_mut().for_each(|tape| tape.trim());
                    let steps_to_copy: u64 =
                        branch.now.tapes.iter().map(|tape| 8 + tape.cells.len() as u64 / 4).sum();
                    steps += steps_to_copy * branches.fork(&branch, self.choices(&branch.now)) as u64;
                }
            }
        }
        if self.goal == Goal::Halting && branches.choices_form_a_circle() {
            end = end.max(End::Loop);
        }
        Run { end, steps, halted: None }
    }

    fn take_turn(&self, branch: &mut Branch, steps: &mut u64) -> Pause {
        for _ in 0..Self::TURN {
            if let Some(end) = self.settled(branch.now.state) {
                return Pause::Ended(end);
            }
            if branch.now.tapes[0].read() == Cell::UNCHOSEN {
                return Pause::Ended(End::NeedsCell);
            }
            let step = match self.choices(&branch.now).at_most_one() {
                Ok(Some(step)) => step,
                Ok(None) => return Pause::Ended(self.halt(branch.now.state)),
                Err(_) => return Pause::Choice,
            };
            *steps += 1;
            if branch.step(step) {
                return Pause::Ended(End::Loop);
            }
        }
        Pause::TurnOver
    }

    /// Whether the first head has only blanks ahead, and no choices let it turn back or accept.
    fn is_lost_in_blanks(&self, now: &Configuration) -> bool {
        let tape = &now.tapes[0];
        let lost = |ahead: &[Cell], onward: Shift| {
            if ahead.iter().any(|&cell| cell != Cell::BLANK) {
                return false;
            }
            let mut states = vec![now.state];
            let mut done = 0;
            while let Some(&state) = states.get(done) {
                done += 1;
                for step in
                    self.candidates(state, Cell::BLANK).iter().filter(|step| self.can_accept[step.to.index()])
                {
                    let action = step.actions[0];
                    let stays_blank =
                        action.shift == Shift::Stay && action.write.is_none_or(|c| c == Cell::BLANK);
                    if action.shift != onward && !stays_blank {
                        return false;
                    }
                    states.extend((!states.contains(&step.to)).then_some(step.to));
                }
            }
            !states.iter().any(|&state| self.tm.accepts_in(state))
        };
        self.goal == Goal::Language
            && (lost(&tape.cells[tape.head..], Shift::Right)
                || lost(&tape.cells[..=tape.head], Shift::Left) && tape.two_way)
    }
}
