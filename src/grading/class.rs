//! Grading a class. Each distinct answer is checked once, and all of them in parallel.

use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::check::check;
use super::result::{CheckResult, ClassResult, SCHEMA, StudentResult, Verdict};
use super::submissions::{Candidate, Handed, Student, Submissions};
use crate::diagnostic::error::Error;
use crate::diagnostic::{Diagnostic, Severity};
use crate::exercise::Exercise;
use crate::exercise::course::Course;

impl Course {
    /// Grades a folder of submissions or an LMS download, on rayon's threads.
    pub fn grade(&self, submissions: impl AsRef<Path>) -> Result<ClassResult, Error> {
        Ok(grade(
            &self.exercises,
            &Submissions::of_class(submissions.as_ref(), &self.exercises)?,
            false,
            &|| (),
        ))
    }
}

type Shared = Arc<OnceLock<Arc<CheckResult>>>;

struct Grader<'a> {
    exercise: &'a Exercise,
    with_likeness: bool,
    /// By the hash of an answer's bytes.
    known: Mutex<FxHashMap<blake3::Hash, Shared>>,
    missing: Arc<CheckResult>,
}

/// `tick` is called once for each student and exercise.
pub(crate) fn grade(
    exercises: &[Exercise],
    submissions: &Submissions,
    with_likeness: bool,
    tick: &(dyn Fn() + Sync),
) -> ClassResult {
    let grader = |exercise| Grader {
        exercise,
        with_likeness,
        known: Mutex::default(),
        missing: CheckResult::without_file(exercise, None).into(),
    };
    let graders = exercises.iter().map(grader).collect_vec();
    let of_student = |student: &Student| {
        let results = graders
            .par_iter()
            .zip(&student.answers)
            .with_max_len(1)
            .map(|(grader, handed)| grader.grade(handed, student))
            .inspect(|_| tick())
            .collect();
        let files = student.answers.iter().flat_map(|handed| &handed.files);
        StudentResult {
            name: student.owner.name.clone(),
            late: files.clone().any(|file| file.late),
            submitted: files.filter_map(|file| file.submitted.clone()).max(),
            files: student
                .answers
                .iter()
                .map(|handed| handed.files.first().map(|file| file.path.clone()))
                .collect(),
            ..StudentResult::of(student.owner.id.clone(), results)
        }
    };
    let students: Vec<StudentResult> =
        submissions.students.par_iter().with_max_len(4).map(of_student).collect();
    let unmatched = unmatched(submissions, &students).into_iter().map(|(path, _)| path).collect();
    ClassResult { schema: SCHEMA, students, unmatched }
}

/// Every file that no score rests on and that nobody has accounted for, with the reason.
pub(crate) fn unmatched(submissions: &Submissions, results: &[StudentResult]) -> Vec<(String, String)> {
    let mut listed = submissions.unowned.clone();
    for (student, graded) in submissions.students.iter().zip(results) {
        listed.extend(student.strays.iter().map(|(file, reason)| (file.path.clone(), reason.clone())));
        for (handed, result) in student.answers.iter().zip(&graded.results).filter(|(handed, result)| {
            handed.files.len() > 1
                && (result.verdict == Verdict::Undecided
                    || !handed.files.iter().map(Candidate::folder).all_equal())
        }) {
            listed.extend(handed.files.iter().map(|file| {
                (
                    file.path.clone(),
                    format!("it is one of several files of `{}` for {}", graded.id, result.exercise),
                )
            }));
        }
    }
    listed.into_iter().sorted().dedup_by(|a, b| a.0 == b.0).collect()
}

impl Grader<'_> {
    fn check(&self, file: &Candidate) -> Arc<CheckResult> {
        match file.content.bytes() {
            Ok(bytes) => {
                let hash = blake3::hash(&bytes);
                let shared = self
                    .known
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .entry(hash)
                    .or_default()
                    .clone();
                shared.get_or_init(|| check(self.exercise, &bytes, self.with_likeness).into()).clone()
            }
            Err(cause) => CheckResult::without_file(self.exercise, Some(cause)).into(),
        }
    }

    fn grade(&self, handed: &Handed, student: &Student) -> Arc<CheckResult> {
        let results = handed.files.iter().map(|file| self.check(file)).collect_vec();
        let mut notes = handed.notes.clone();
        let names = |files: &mut dyn Iterator<Item = &Candidate>| {
            files.take(5).map(|file| format!("`{}`", file.path)).join(", ")
        };
        let mut result = match &results[..] {
            [] => {
                notes.extend((!student.strays.is_empty()).then(|| {
                    format!(
                        "these were handed in, but could not be matched to an exercise: {}",
                        names(&mut student.strays.iter().map(|(file, _)| file))
                    )
                }));
                let unplaced = || {
                    CheckResult::new(self.exercise, Verdict::Missing, "No file was found for this exercise.")
                        .into()
                };
                if student.strays.is_empty() { self.missing.clone() } else { unplaced() }
            }
            [only] => only.clone(),
            [first, ..]
                if results
                    .iter()
                    .all(|other| (other.verdict, other.score) == (first.verdict, first.score)) =>
            {
                notes.push(format!(
                    "these files all get the same verdict and score: {}",
                    names(&mut handed.files.iter())
                ));
                first.clone()
            }
            _ => {
                notes.extend(handed.files.iter().zip(&results).map(|(file, result)| {
                    format!("`{}` is {}, and would score {}", file.path, result.verdict, result.score)
                }));
                CheckResult::new(self.exercise, Verdict::Undecided, "Several files were handed in for this exercise, and they differ. A person must say which counts.").into()
            }
        };
        if !notes.is_empty() {
            Arc::make_mut(&mut result)
                .diagnostics
                .extend(notes.into_iter().map(|note| Diagnostic::new(Severity::Note, note)));
        }
        result
    }
}
