//! All that is known of a class once it is graded.

use crate::exercise::course::Course;
use crate::grading::result::ClassResult;
use crate::grading::submissions::Submissions;

/// All that the reports show.
pub(crate) struct Graded<'a> {
    pub(crate) course: &'a Course,
    pub(crate) submissions: &'a Submissions,
    pub(crate) class: &'a ClassResult,
    pub(crate) unmatched: &'a [(String, String)],
}
