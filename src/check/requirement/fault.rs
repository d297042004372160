//! What the check of one requirement gives.

use crate::compare::Doubt;
use crate::model::Span;

/// A message and its place.
pub(super) type Fault = (String, Span);

/// What a search through words found.
pub(super) enum Searched {
    Fault(Fault),
    HoldsTo(usize),
    Doubt(Doubt),
}
