//! Who handed in what.

mod sorter;

use super::files::Content;
use super::layout::claim::Owner;

/// One file that may be a student's answer to one exercise.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub(crate) path: String,
    pub(crate) content: Content,
    attempt: u64,
    /// A later attempt replaces this file only if it has the same series.
    series: String,
    pub(super) submitted: Option<String>,
    pub(super) late: bool,
}

/// What a student handed in for one exercise.
#[derive(Clone, Default)]
pub(crate) struct Handed {
    /// Several where it cannot be told which one counts.
    pub(crate) files: Vec<Candidate>,
    /// Files that were passed over, and guesses that were made.
    pub(super) notes: Vec<String>,
}

pub(crate) struct Student {
    pub(crate) owner: Owner,
    /// In the order of the exercises.
    pub(crate) answers: Vec<Handed>,
    /// The student's files that match no exercise, each with the reason.
    pub(crate) strays: Vec<(Candidate, String)>,
}

pub(crate) struct Submissions {
    pub(crate) students: Vec<Student>,
    /// Files that belong to no student, each with the reason.
    pub(crate) unowned: Vec<(String, String)>,
}

impl Submissions {
    /// Marks as late what came after `due`, which is written as `2026-10-05 21:05`.
    /// Says whether any file has a time.
    pub(crate) fn mark_late(&mut self, due: &str) -> bool {
        let files = self
            .students
            .iter_mut()
            .flat_map(|student| &mut student.answers)
            .flat_map(|handed| &mut handed.files);
        let timed = files.filter_map(|file| Some((file.submitted.as_deref()? > due, &mut file.late)));
        timed.map(|(is_after, late)| *late |= is_after).count() > 0
    }
}

impl Candidate {
    pub(super) fn folder(&self) -> &str {
        self.path.rsplit_once('/').map_or("", |(folder, _)| folder)
    }
}
