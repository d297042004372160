//! What a file format must give, to be listed among those that are read.

use super::reader::Reader;
use crate::model::description::Description;

/// A file format that is known by its content.
pub(super) struct Format {
    pub(super) name: &'static str,
    pub(super) recognises: fn(&str) -> bool,
    pub(super) read: fn(&mut Reader, &str) -> Option<Description>,
}
