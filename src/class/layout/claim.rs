//! What a layout says of one file: whose it is, and which attempt it belongs to.

use crate::class::files::File;
use crate::formats::decode::decode;

/// Whose a file is, and which attempt it belongs to.
#[derive(Clone, Debug, Default)]
pub(crate) struct Owner {
    pub(crate) id: String,
    pub(crate) name: String,
    /// Other ids that a gradebook may know the student by.
    pub(crate) aliases: Vec<String>,
    /// Later attempts compare greater.
    pub(in crate::class) attempt: u64,
    /// As `2026-10-05 21:05`.
    pub(in crate::class) submitted: Option<String>,
    pub(in crate::class) late: bool,
}

pub(in crate::class) enum Claim {
    /// The owners, and the file's path as they named it. That is empty for text typed into the LMS.
    Work(Vec<Owner>, String),
    /// Text that was typed into the LMS, and stands inside a receipt.
    Typed(Owner, String),
    /// A receipt or an index that the LMS added.
    Paperwork,
}

/// Says whose the file at a path is, if the path has the layout's form.
pub(in crate::class) type Layout = Box<dyn Fn(&str) -> Option<Claim>>;

pub(super) fn text_of(file: &File) -> String {
    file.content.bytes().and_then(|bytes| decode(&bytes)).map(|decoded| decoded.text).unwrap_or_default()
}

impl Owner {
    pub(super) fn new(id: &str, name: &str) -> Owner {
        Owner { id: id.to_owned(), name: name.to_owned(), ..Owner::default() }
    }

    /// `time` has the year, month, day, hour, minute and second in this order, each with its full digits.
    pub(super) fn at(self, time: &str) -> Owner {
        let digits: String =
            time.chars().filter(char::is_ascii_digit).chain(std::iter::repeat('0')).take(14).collect();
        let submitted = format!(
            "{}-{}-{} {}:{}",
            &digits[..4],
            &digits[4..6],
            &digits[6..8],
            &digits[8..10],
            &digits[10..12]
        );
        Owner {
            attempt: digits.parse().unwrap_or(0),
            submitted: (!time.is_empty()).then_some(submitted),
            ..self
        }
    }
}
