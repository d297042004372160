//! The trace of a PDA or a Turing machine: the configurations of one run.

use itertools::Itertools;

use super::{MOST_STEPS, Step, Tape, Trace, Tracer};
use crate::formats::write::{cell_name, show_stack};
use crate::model::description::Description;
use crate::model::graph::Numbering;
use crate::model::limits::{Budget, optional};
use crate::model::outcome::Outcome;
use crate::model::run::{Machine, Snapshot};
use crate::model::state::StateId;

impl Tracer<'_> {
    /// Searches breadth first for an accepting run, or else for the run that gets furthest.
    pub(super) fn run(&self, description: &Description, outcome: Outcome) -> Option<Trace> {
        let machine = Machine::new(description, self.word)?;
        let (mut seen, mut parents, mut budget) =
            (Numbering::default(), vec![0], Budget::of(optional::TRACE));
        seen.number(machine.starts().pop()?);
        let progress = |snapshot: &Snapshot| snapshot.position().unwrap_or(0);
        let (mut done, mut best, mut has_choices) = (0, 0, false);
        while let Some(snapshot) =
            seen.values().get(done).cloned().filter(|snapshot| budget.spend(40 + snapshot.size()).is_ok())
        {
            let successors = machine.successors(&snapshot);
            has_choices |= successors.len() > 1;
            if machine.accepts(&snapshot)
                || progress(&snapshot) > progress(&seen.values()[best])
                || progress(&snapshot) == progress(&seen.values()[best])
                    && (successors.is_empty() || !has_choices)
            {
                best = done;
            }
            if machine.accepts(&snapshot) {
                break;
            }
            for next in successors.into_iter().filter(|next| budget.spend(next.size()).is_ok()) {
                if seen.number(next) == parents.len() {
                    parents.push(done);
                }
            }
            done += 1;
        }
        let mut path = std::iter::successors(Some(best), |&at| (at != 0).then(|| parents[at]))
            .map(|at| &seen.values()[at])
            .collect_vec();
        path.reverse();
        let last = path[path.len() - 1];
        let is_over = machine.accepts(last)
            || !self.is_accepted && (machine.successors(last).is_empty() || last.position().is_some());
        let ending = match outcome {
            _ if is_over && path.len() <= MOST_STEPS => {
                self.ending(description, last, has_choices, done == seen.len())
            }
            Outcome::Accept => "… and so on: the machine accepts, but the run is too long to show".into(),
            Outcome::Reject => "… and so on: the machine never accepts".into(),
            Outcome::Loop => "… and so on for ever: the machine never halts, so it does not accept".into(),
            Outcome::Undecided(limit) => format!("… and so on, past {limit}"),
        };
        let shown = if is_over { MOST_STEPS } else { MOST_STEPS / 10 };
        Some(Trace {
            steps: path
                .into_iter()
                .filter_map(|snapshot| self.step(description, snapshot))
                .take(shown)
                .collect(),
            ending,
            tree: None,
        })
    }

    fn state_name<'d>(&self, description: &'d Description, state: StateId) -> Option<&'d str> {
        description.states()?.get(state.index()).map(|state| state.name.as_str())
    }

    pub(super) fn ending(
        &self,
        description: &Description,
        last: &Snapshot,
        has_choices: bool,
        is_exhausted: bool,
    ) -> String {
        let name = self.state_name(description, last.state()).unwrap_or("the middle of a move");
        let fate = match (last, description) {
            (_, Description::MultiStack(_)) => {
                return if self.is_accepted {
                    "all input is read, and the machine accepts"
                } else {
                    "no run accepts"
                }
                .into();
            }
            (_, Description::Pda(pda)) if self.is_accepted => {
                return format!("all input is read, and the machine accepts by {}", pda.acceptance.phrase());
            }
            _ if self.is_accepted => return format!("the machine accepts in {name}"),
            (Snapshot::Pushdown(_, read, stack), Description::Pda(pda)) => match self.word.get(*read) {
                Some(&symbol) => format!(
                    "in {name}, with {}, it cannot read {}",
                    stack.last().map_or("an empty stack".into(), |top| format!(
                        "{} on top",
                        pda.stack_names[top.index()]
                    )),
                    self.alphabet.name(symbol)
                ),
                None => {
                    format!("all input is read, but this is not acceptance by {}", pda.acceptance.phrase())
                }
            },
            (Snapshot::Turing(now), Description::Tm(tm)) if !tm.stops_in(now.state) => format!(
                "there is no move from {name} on {}, so it halts and rejects",
                now.tapes.iter().map(|tape| cell_name(tm, tape.read())).join(", ")
            ),
            _ => format!("it rejects in {name}"),
        };
        match (has_choices, is_exhausted && last.position().is_some()) {
            (false, _) => fate,
            (true, true) => format!("no run accepts. This one gets furthest: {fate}"),
            (true, false) => format!("no run accepts. This is one of them: {fate}"),
        }
    }

    fn step(&self, description: &Description, snapshot: &Snapshot) -> Option<Step> {
        let name = self.state_name(description, snapshot.state())?;
        let step =
            Step { states: vec![snapshot.state().index()], read: snapshot.position(), ..Step::default() };
        match (snapshot, description) {
            (Snapshot::Pushdown(_, read, stack), Description::Pda(pda)) => {
                let stack = stack.iter().rev().copied().collect_vec();
                let text = format!(
                    "({name}, {}, {})",
                    self.alphabet.show(&self.word[*read..]),
                    show_stack(pda, &stack)
                );
                Some(Step {
                    text,
                    stack: Some(stack.iter().map(|symbol| pda.stack_names[symbol.index()].clone()).collect()),
                    ..step
                })
            }
            (Snapshot::Turing(now), other) if let Some(tm) = other.turing_machine() => {
                let mut now = now.clone();
                now.tapes.iter_mut().for_each(|tape| tape.trim());
                let tapes = now
                    .tapes
                    .iter()
                    .map(|tape| Tape {
                        cells: tape.cells.iter().map(|&cell| cell_name(tm, cell).to_owned()).collect(),
                        head: tape.head,
                    })
                    .collect_vec();
                let show = |tape: &Tape| {
                    tape.cells
                        .iter()
                        .enumerate()
                        .map(|(at, cell)| if at == tape.head { format!("[{cell}]") } else { cell.clone() })
                        .join(if self.alphabet.has_tokens() { " " } else { "" })
                };
                Some(Step {
                    text: format!("{name}: {}", tapes.iter().map(show).join("  |  ")),
                    tapes,
                    ..step
                })
            }
            _ => None,
        }
    }
}
