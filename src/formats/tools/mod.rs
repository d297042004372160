//! The files of other tools, one reader each.

pub(super) mod designer_json;
pub(super) mod designer_latex;
pub(super) mod dot;
mod halting_names;
pub(super) mod morphett;
pub(super) mod tikz;
pub(super) mod turingmachine_io;
pub(super) mod turingmachinesimulator;
