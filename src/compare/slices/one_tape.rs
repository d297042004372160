//! The fast path of enumeration: a deterministic one-tape machine as a flat table, on a tape of fixed size.
//!
//! It proves no loops. A run that is long, or that leaves the tape, is handed to the general simulator.

use itertools::Itertools;

use crate::model::alphabet::Symbol;
use crate::model::conventions::TmTape;
use crate::model::state::StateId;
use crate::model::tm::Cell;
use crate::model::tm::simulator::{End, Simulator};
use crate::model::tm::tape::Configuration;

#[derive(Clone, Copy)]
struct Entry {
    /// The start of the next state's row.
    row: u32,
    write: Cell,
    shift: i8,
    end: Option<End>,
}

pub(super) struct Table {
    entries: Vec<Entry>,
    width: usize,
}

/// A run in progress. Its tape is kept by the caller.
#[derive(Clone, Copy)]
pub(super) struct Head {
    row: u32,
    pub(super) at: usize,
    pub(super) steps: u64,
}

/// How a run on a whole word ends, and in how many steps, if the fast path gets to its end.
pub(in crate::compare) fn run_word(
    simulator: &Simulator,
    word: &[Symbol],
    max_steps: u64,
) -> Option<(End, u64)> {
    let table = Table::new(simulator)?;
    let (mut head, mut tape) = table.start(simulator, word, 0);
    // Most machines of a course take quadratic time, and a longer run is likelier to be a loop.
    let likely = 4 * (word.len() as u64 + 8).pow(2);
    let end =
        table.run(&mut head, &mut tape, max_steps.min(likely), simulator.tm.tape_shape == TmTape::TwoWay);
    (end != End::OutOfSteps).then_some((end, head.steps))
}

impl Table {
    /// `None` unless the machine has one tape and never a choice.
    pub(super) fn new(simulator: &Simulator) -> Option<Table> {
        let tm = simulator.tm;
        if tm.tapes != 1 {
            return None;
        }
        // One more column, for the cell at each end of the tape.
        let width = tm.cell_names.len() + 1;
        let mut entries = Vec::with_capacity(tm.states.len() * width);
        for (state, cell) in
            (0..tm.states.len()).map(StateId::new).cartesian_product((0..width).map(Cell::new))
        {
            let row = |state: StateId| (state.index() * width) as u32;
            let stop = |end| Entry { row: row(state), write: cell, shift: 0, end: Some(end) };
            entries.push(match simulator.settled(state) {
                Some(end) => stop(end),
                None if cell == Cell::UNCHOSEN => stop(End::NeedsCell),
                None if cell.index() == width - 1 => stop(End::OutOfSteps),
                None => match simulator.candidates(state, cell) {
                    [] => stop(simulator.halt(state)),
                    [step] => {
                        let action = step.actions[0];
                        Entry {
                            row: row(step.to),
                            write: action.write.unwrap_or(cell),
                            shift: action.shift as i8,
                            end: None,
                        }
                    }
                    _ => return None,
                },
            });
        }
        Some(Table { entries, width })
    }

    pub(super) fn start(
        &self,
        simulator: &Simulator,
        input: &[Symbol],
        unchosen: usize,
    ) -> (Head, Vec<Cell>) {
        let initial = Configuration::initial(simulator.tm, input, unchosen);
        let given = &initial.tapes[0];
        let margin = vec![Cell::BLANK; given.cells.len() + 4];
        let left_margin = if given.two_way { &margin[..] } else { &[] };
        let edge = [Cell::new(self.width - 1)];
        let head = Head {
            row: (initial.state.index() * self.width) as u32,
            at: 1 + left_margin.len() + given.head,
            steps: 0,
        };
        (head, [&edge, left_margin, &given.cells, &margin, &edge].concat())
    }

    /// Runs on, and ends with `OutOfSteps` where the general simulator must take over.
    #[inline]
    pub(super) fn run(&self, head: &mut Head, tape: &mut [Cell], max_steps: u64, two_way: bool) -> End {
        let Head { mut row, mut at, mut steps } = *head;
        let end = loop {
            let entry = self.entries[row as usize + tape[at].index()];
            match entry.end {
                Some(End::OutOfSteps) if at == 0 && !two_way => at = 1,
                Some(end) => break end,
                None if steps >= max_steps => break End::OutOfSteps,
                None => {
                    tape[at] = entry.write;
                    at = at.wrapping_add_signed(entry.shift.into());
                    row = entry.row;
                    steps += 1;
                }
            }
        };
        *head = Head { row, at, steps };
        end
    }
}
