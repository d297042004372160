//! The words of one length, by what a description does with them.

use super::arena::Node;
use crate::model::limits::Limit;

/// The words of one length. Only a Turing machine or a general grammar fills more than `accepted`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slice {
    pub(crate) accepted: Node,
    /// Words on which a budget ran out.
    pub(crate) unknown: Node,
    /// Where halting matters: words on which the machine is proved not to halt.
    pub(crate) looping: Node,
    /// Where halting matters: words that are never accepted, but on which it may not halt.
    pub(crate) may_loop: Node,
}

impl Slice {
    #[inline]
    pub(super) fn try_from_fn(
        mut make: impl FnMut(fn(&Slice) -> Node) -> Result<Node, Limit>,
    ) -> Result<Slice, Limit> {
        Ok(Slice {
            accepted: make(|slice| slice.accepted)?,
            unknown: make(|slice| slice.unknown)?,
            looping: make(|slice| slice.looping)?,
            may_loop: make(|slice| slice.may_loop)?,
        })
    }
}
