//! What a description of a language is, and its textbook algorithms. Nothing here does I/O.

/// Declares an index type, so that one kind of index cannot be mistaken for another.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident($inner:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name($inner);

        impl $name {
            pub(crate) const fn new(index: usize) -> Self {
                debug_assert!(index <= <$inner>::MAX as usize);
                Self(index as $inner)
            }

            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use index_type;

pub(crate) mod alphabet;
pub(crate) mod automaton;
pub(crate) mod conventions;
pub(crate) mod convert;
pub(crate) mod description;
pub(crate) mod dfa;
pub(crate) mod grammar;
pub(crate) mod graph;
pub(crate) mod limits;
mod minimize;
pub(crate) mod nfa;
pub(crate) mod outcome;
pub(crate) mod pda;
pub(crate) mod regex;
pub(crate) mod run;
pub(crate) mod set;
pub(crate) mod state;
mod subset;
pub(crate) mod tm;

/// A range of bytes in the decoded text of a file. It is empty for what no file spelled out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    pub(crate) fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.end) }
    }
}

impl From<std::ops::Range<usize>> for Span {
    fn from(range: std::ops::Range<usize>) -> Self {
        Span { start: range.start, end: range.end }
    }
}
