//! The output that a machine leaves: its first tape at the halt, without the outer blanks.

use itertools::Itertools;

use super::Cell;
use super::simulator::{End, Simulator};
use crate::model::alphabet::Symbol;
use crate::model::limits;

/// What a machine leaves on an input.
#[derive(PartialEq)]
pub(crate) enum Computed {
    Output(String),
    /// Two branches leave these.
    Outputs([String; 2]),
    Loops,
    OutOfSteps,
}

/// The branches that accept must agree, or all of them where none accepts.
///
/// Inner blanks are `_` whatever the machine calls them, so that two machines can be compared.
pub(crate) fn compute(simulator: &Simulator, input: &[Symbol]) -> (Computed, u64) {
    let (tm, (run, halts)) = (simulator.tm, simulator.run_all(input, limits::RUN_STEPS.value));
    let accepts = halts.iter().any(|halt| tm.accepts_in(halt.state));
    let name = |cell: Cell| if cell == Cell::BLANK { "_" } else { &tm.cell_names[cell.index()] };
    let counted = halts.iter().filter(|halt| tm.accepts_in(halt.state) == accepts);
    let mut outputs = counted.map(|halt| halt.output_with(tm, name)).unique();
    let computed = match (outputs.next(), outputs.next(), run.end) {
        (.., End::OutOfSteps) if !accepts => Computed::OutOfSteps,
        (Some(first), Some(second), _) => Computed::Outputs([first, second]),
        (Some(only), _, End::Reject) => Computed::Output(only),
        (Some(only), _, End::Loop | End::Hopeless) if accepts => Computed::Output(only),
        (.., End::Loop) => Computed::Loops,
        _ => Computed::OutOfSteps,
    };
    (computed, run.steps)
}
