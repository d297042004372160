//! The states that every kind of machine shares.

use super::{Span, index_type};

index_type! {
    /// A state's position in its machine.
    StateId(u32)
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct State {
    pub(crate) name: String,
    pub(crate) accepting: bool,
    /// Where the file first names it.
    pub(crate) span: Span,
}
