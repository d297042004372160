//! All that is known of a class once it is graded.

use crate::check::result::ClassResult;
use crate::class::course::Course;
use crate::class::exhibit::Exhibits;
use crate::class::similarity::Pair;
use crate::class::submissions::Submissions;

pub(crate) struct Graded<'a> {
    pub(crate) course: &'a Course,
    pub(crate) submissions: &'a Submissions,
    pub(crate) class: &'a ClassResult,
    pub(crate) exhibits: &'a [Exhibits],
    pub(crate) similar: &'a [Pair],
    pub(crate) unmatched: &'a [(String, String)],
}
