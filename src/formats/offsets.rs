//! Where a part of a text lies in the whole.

use crate::model::Span;

/// Where `part`, a slice of `whole`, starts in it.
pub(crate) fn offset_in(whole: &str, part: &str) -> usize {
    (part.as_ptr() as usize).saturating_sub(whole.as_ptr() as usize).min(whole.len())
}

/// The span of a slice of the unfolded text.
pub(crate) fn span_in(whole: &str, part: &str) -> Span {
    let start = offset_in(whole, part);
    Span { start, end: start + part.len().max(1) }
}
