//! How each LMS names the files of its download, and so whose each file is.

mod blackboard;
mod brightspace;
mod canvas;
mod gradescope;
mod moodle;

use super::files::File;

/// Whose a file is, and which attempt it belongs to.
#[derive(Clone, Debug, Default)]
pub(crate) struct Owner {
    pub(crate) id: String,
    pub(crate) name: String,
    /// Other ids that a gradebook may know the student by.
    pub(crate) aliases: Vec<String>,
    /// Later attempts compare greater.
    pub(super) attempt: u64,
    /// As `2026-10-05 21:05`.
    pub(super) submitted: Option<String>,
    pub(super) late: bool,
}

pub(super) enum Claim {
    /// The owners, and the file's path as they named it. That is empty for text typed into the LMS.
    Work(Vec<Owner>, String),
    /// Text that was typed into the LMS, and stands inside a receipt.
    Typed(Owner, String),
    /// A receipt or an index that the LMS added.
    Paperwork,
}

/// Says whose the file at a path is, if the path has the layout's form.
pub(super) type Layout = Box<dyn Fn(&str) -> Option<Claim>>;

/// Makes a layout from the whole download, since some need its receipts.
type MakeLayout = fn(&[(&str, &File)]) -> Layout;

const LAYOUTS: [MakeLayout; 5] =
    [gradescope::layout, moodle::layout, blackboard::layout, brightspace::layout, canvas::layout];

/// The layout that explains more than half of the files, and how much of each path is a wrapping folder.
pub(super) fn recognise(files: &[File]) -> Option<(Layout, usize)> {
    let wrapper = files
        .first()?
        .path
        .find('/')
        .map(|at| at + 1)
        .filter(|&end| files.iter().all(|file| file.path.starts_with(&files[0].path[..end])));
    std::iter::once(0).chain(wrapper).find_map(|skip| {
        let inner: Vec<(&str, &File)> = files.iter().map(|file| (&file.path[skip..], file)).collect();
        let sample = || inner.iter().step_by(1 + inner.len() / 200);
        let fits = |layout: &Layout| {
            2 * sample().filter(|(path, _)| layout(path).is_some()).count() > sample().count()
        };
        LAYOUTS.iter().map(|make| make(&inner)).find(fits).map(|layout| (layout, skip))
    })
}

fn text_of(file: &File) -> String {
    file.content
        .bytes()
        .and_then(|bytes| crate::formats::decode::decode(&bytes))
        .map(|decoded| decoded.text)
        .unwrap_or_default()
}

impl Owner {
    fn new(id: &str, name: &str) -> Owner {
        Owner { id: id.to_owned(), name: name.to_owned(), ..Owner::default() }
    }

    /// `time` has the year, month, day, hour, minute and second in this order, each with its full digits.
    fn at(self, time: &str) -> Owner {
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
