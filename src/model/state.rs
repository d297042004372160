//! The states that every kind of machine shares.

use super::Span;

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
    /// Where its author drew it, with y growing downwards.
    pub(crate) position: Option<(f64, f64)>,
}

impl State {
    pub(crate) fn named(name: impl Into<String>, accepting: bool) -> State {
        State { name: name.into(), accepting, ..State::default() }
    }
}
