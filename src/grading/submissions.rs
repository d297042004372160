//! From a folder or a download to who handed in what. A file that cannot be placed for certain is listed.

use std::collections::BTreeMap;
use std::path::Path;

use itertools::Itertools;

pub(crate) use super::files::Content;
use super::files::{self, File};
use super::layout::{self, Claim, Owner};
use super::naming::{self, Match, Names};
use crate::error::Error;
use crate::exercise::Exercise;
use crate::exercise::course::natural_order;
use crate::formats::decode::{decode, document_kind};
use crate::formats::{html, pattern};

/// One file that may be a student's answer to one exercise.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub(crate) path: String,
    pub(crate) content: Content,
    attempt: u64,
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

struct Sorter<'a> {
    exercises: &'a [Exercise],
    names: Names<'a>,
    students: BTreeMap<String, Student>,
    unowned: Vec<(String, String)>,
}

impl Submissions {
    pub(crate) fn of_class(root: &Path, exercises: &[Exercise]) -> Result<Submissions, Error> {
        let (files, folders) = files::list(root)?;
        let mut sorter = Sorter::new(exercises);
        if let Some((layout, skip)) = layout::recognise(&files) {
            for file in &files {
                match layout(&file.path[skip..]) {
                    Some(Claim::Work(owners, original)) => {
                        owners.iter().for_each(|owner| sorter.add(owner, &original, file))
                    }
                    Some(Claim::Paperwork) => {}
                    None => {
                        sorter.unowned.push((file.path.clone(), "its name does not say whose it is".into()))
                    }
                }
            }
            return Ok(sorter.finish());
        }
        let skip = if root.is_dir() { 0 } else { sorter.wrapper(&files) };
        files.iter().for_each(|file| sorter.add_plain(&file.path[skip..], file));
        folders.iter().for_each(|folder| _ = sorter.student(&plain_owner(folder)));
        Ok(sorter.finish())
    }

    /// Takes everything in a folder or a zip as one student's.
    pub(crate) fn of_student(root: &Path, exercises: &[Exercise]) -> Result<Submissions, Error> {
        let absolute = std::path::absolute(root).unwrap_or_else(|_| root.to_owned());
        let name = absolute.file_name().unwrap_or_default().to_string_lossy();
        let is_one_file = root.is_file() && !files::is_zip(&name);
        let files = if is_one_file {
            vec![File { path: name.to_string(), content: Content::OnDisk(root.to_owned()) }]
        } else {
            files::list(root)?.0
        };
        let (mut sorter, owner) = (Sorter::new(exercises), plain_owner(&name));
        sorter.student(&owner);
        files.iter().for_each(|file| sorter.add(&owner, &file.path, file));
        Ok(sorter.finish())
    }

    /// Marks as late what came after `due`, which is written as `2026-10-05 21:05`.
    pub(crate) fn mark_late(&mut self, due: &str) {
        let files = self
            .students
            .iter_mut()
            .flat_map(|student| &mut student.answers)
            .flat_map(|handed| &mut handed.files);
        files.for_each(|file| file.late |= file.submitted.as_deref().is_some_and(|time| time > due));
    }
}

fn plain_owner(name: &str) -> Owner {
    Owner { id: name.to_owned(), name: name.to_owned(), ..Owner::default() }
}

impl<'a> Sorter<'a> {
    fn new(exercises: &'a [Exercise]) -> Self {
        Sorter { exercises, names: Names::new(exercises), students: BTreeMap::new(), unowned: Vec::new() }
    }

    fn student(&mut self, owner: &Owner) -> &mut Student {
        self.students.entry(owner.id.clone()).or_insert_with(|| Student {
            owner: owner.clone(),
            answers: vec![Handed::default(); self.exercises.len()],
            strays: Vec::new(),
        })
    }

    /// The length of a folder that wraps a whole zip, unless it is one student's own folder.
    fn wrapper(&self, files: &[File]) -> usize {
        let Some(end) = files.first().and_then(|file| file.path.find('/')).map(|at| at + 1) else { return 0 };
        let is_own_answer = |file: &File| {
            !file.path[end..].contains('/')
                && matches!(self.names.of_path(&file.path[end..]), Match::One(_, 0))
        };
        if files.iter().all(|file| file.path.starts_with(&files[0].path[..end]) && !is_own_answer(file)) {
            end
        } else {
            0
        }
    }

    /// `student/anything`, `student.zip/anything`, or `student_q1.jff`.
    fn add_plain(&mut self, path: &str, file: &File) {
        let as_owner = |top: &str| plain_owner(if files::is_zip(top) { naming::stem(top) } else { top });
        match (path.split_once('/'), self.names.of_path(path)) {
            (Some(("" | "..", _)), _) => {
                self.unowned.push((file.path.clone(), "its path leads out of the archive".into()))
            }
            (Some((top, rest)), _) => self.add(&as_owner(top), rest, file),
            (None, Match::One(_, start)) if !path[..start].trim_matches(['_', '-', ' ', '.']).is_empty() => {
                self.add(&plain_owner(path[..start].trim_matches(['_', '-', ' ', '.'])), path, file)
            }
            (None, _) if files::is_zip(path) => self.add(&as_owner(path), path, file),
            (None, _) => self
                .unowned
                .push((file.path.clone(), "its name does not give both a student and one exercise".into())),
        }
    }

    /// `original` is the path that the student gave the file, and is empty for text typed into the LMS.
    fn add(&mut self, owner: &Owner, original: &str, file: &File) {
        let candidate = Candidate {
            path: file.path.clone(),
            content: file.content.clone(),
            attempt: owner.attempt,
            submitted: owner.submitted.clone(),
            late: owner.late,
        };
        let found = match self.names.of_path(original) {
            // Canvas adds `-1`, `-2` and so on to a name that the student has used before.
            Match::None if owner.attempt > 0 && owner.submitted.is_none() => self.names.of_path(
                &pattern!(r"-(?:[0-9]{1,2}|[0-9a-f-]{36})((?:\.[A-Za-z]+)*)$").replace(original, "$1"),
            ),
            found => found,
        };
        let sections = if found == Match::None { self.sections(&candidate.content) } else { Vec::new() };
        let student = self.student(owner);
        match (found, &candidate.content) {
            (Match::One(exercise, _), _) => student.answers[exercise].files.push(candidate),
            (Match::Several, _) => {
                student.strays.push((candidate, "its name fits more than one exercise".into()))
            }
            (_, Content::Refused(cause)) => student.strays.push((candidate.clone(), cause.clone())),
            _ if sections.is_empty() => student.strays.push((candidate, "its name fits no exercise".into())),
            _ => sections.into_iter().for_each(|(exercise, text)| {
                student.answers[exercise].files.push(Candidate {
                    content: Content::InMemory(text.as_bytes().into()),
                    attempt: candidate.attempt,
                    ..candidate.clone()
                })
            }),
        }
    }

    /// The parts of a text that has a heading, such as `q1:`, above or before each answer.
    fn sections(&self, content: &Content) -> Vec<(usize, String)> {
        let text =
            content.bytes().and_then(|bytes| decode(&bytes)).map(|decoded| decoded.text).unwrap_or_default();
        let text = if html::is_html(&text) { html::to_text(&text) } else { text };
        let mut sections: Vec<(usize, String)> = Vec::new();
        for line in text.lines() {
            let (heading, rest) = line.split_once(':').unwrap_or((line, ""));
            let is_heading = heading.len() < 80
                && heading.chars().all(|c| c.is_alphanumeric() || " \u{A0}_-.#()".contains(c));
            match is_heading
                .then(|| self.names.exactly(heading))
                .flatten()
                .filter(|exercise| sections.iter().all(|(earlier, _)| earlier != exercise))
            {
                Some(exercise) => sections.push((exercise, format!("{rest}\n"))),
                None => sections.last_mut().into_iter().for_each(|(_, text)| text.extend([line, "\n"])),
            }
        }
        sections
    }

    fn finish(self) -> Submissions {
        let mut students = self.students.into_values().collect_vec();
        students.sort_by_cached_key(|student| natural_order(&student.owner.id));
        for student in &mut students {
            // With one exercise, a student's file can only be meant for it, unless its name says that it is for another.
            let names_another = |(file, _): &(Candidate, String)| {
                pattern!(r"(?i)(^|[^a-z])(q|p|ex|question|problem)[ _-]?[0-9]+[^/]*$").is_match(&file.path)
                    || matches!(file.content, Content::Refused(_))
            };
            if let [only] = &mut student.answers[..]
                && only.files.is_empty()
                && !student.strays.is_empty()
                && student.strays.iter().map(|(file, _)| file.attempt).all_unique()
                && !student.strays.iter().any(names_another)
            {
                only.files = student.strays.drain(..).map(|(file, _)| file).collect();
                only.notes
                    .push("the file's name does not give the exercise, but there is only this one".into());
            }
            student.answers.iter_mut().filter(|handed| handed.files.len() > 1).for_each(Handed::narrow);
        }
        Submissions { students, unowned: self.unowned }
    }
}

impl Handed {
    /// Keeps what can be an answer, of that the latest attempt, and of equal files one.
    fn narrow(&mut self) {
        let files = std::mem::take(&mut self.files)
            .into_iter()
            .map(|file| (file.content.bytes().ok(), file))
            .collect_vec();
        let rank = |(bytes, file): &(Option<std::sync::Arc<[u8]>>, Candidate)| {
            (bytes.as_ref().is_some_and(|bytes| document_kind(bytes).is_none()), file.attempt)
        };
        let best = files.iter().map(rank).max().unwrap_or_default();
        let (kept, passed): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| rank(file) == best);
        let why =
            |is_text: bool| if is_text == best.0 { "a later attempt counts" } else { "it cannot be checked" };
        self.notes.extend(
            passed.iter().map(|file| format!("`{}` was passed over: {}", file.1.path, why(rank(file).0))),
        );
        self.files = kept.into_iter().unique_by(|(bytes, _)| bytes.clone()).map(|(_, file)| file).collect();
    }
}
