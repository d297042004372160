//! The function that a Turing machine must compute, as a table.

use crate::model::alphabet::Word;

pub(crate) struct Function {
    /// Inputs in order, with their outputs.
    pub(crate) pairs: Vec<(Word, String)>,
    /// The length up to which every legal input is among them.
    pub(crate) complete_to: Option<usize>,
}
