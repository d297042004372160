//! Places each file of a folder or a download. A file that cannot be placed for certain is listed.

use std::collections::BTreeMap;
use std::path::Path;

use itertools::Itertools;

use super::{Candidate, Handed, Student, Submissions};
use crate::class::course::natural_order;
use crate::class::files::{self, Content, File};
use crate::class::layout;
use crate::class::layout::claim::{Claim, Owner};
use crate::class::naming::{self, Match, Names};
use crate::diagnostic::error::Error;
use crate::exercise::Exercise;
use crate::formats::decode::{decode, document_kind};
use crate::formats::html;
use crate::formats::pattern::pattern;

struct Sorter<'a> {
    exercises: &'a [Exercise],
    names: Names<'a>,
    students: BTreeMap<String, Student>,
    unowned: Vec<(String, String)>,
    /// Whether there are only files, none of which names an exercise.
    is_flat: bool,
    /// The first spelling of each id in files' names, by its lower case.
    flat_ids: BTreeMap<String, String>,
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
                    Some(Claim::Typed(owner, text)) => sorter.add(
                        &owner,
                        "",
                        &File { path: file.path.clone(), content: Content::InMemory(text.as_bytes().into()) },
                    ),
                    Some(Claim::Paperwork) => {}
                    None => {
                        sorter.unowned.push((file.path.clone(), "its name does not say whose it is".into()))
                    }
                }
            }
            return Ok(sorter.finish());
        }
        sorter.is_flat = files
            .iter()
            .all(|file| !file.path.contains('/') && sorter.names.of_path(&file.path) == Match::None);
        let wrapper = sorter.wrapper(&files).filter(|_| folders.len() <= 1);
        files.iter().for_each(|file| {
            sorter.add_plain(
                wrapper.and_then(|wrapper| file.path.strip_prefix(wrapper)).unwrap_or(&file.path),
                file,
            )
        });
        let empty = folders
            .iter()
            .filter(|folder| wrapper.is_none() && sorter.names.exactly(folder).is_none())
            .collect_vec();
        empty.into_iter().for_each(|folder| _ = sorter.student(&plain_owner(folder)));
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
}

/// Whether a file's name says that it is about an answer, and is not one.
fn is_aside(path: &str) -> bool {
    pattern!(r"(?i)(notes|readme|explanation|comments|roster|overrides|gradebook)[^/]*$|\.toml$")
        .is_match(path)
}

/// Canvas adds `-1`, `-2` and so on to a name that the student has used before.
fn first_name(path: &str) -> std::borrow::Cow<'_, str> {
    pattern!(r"-(?:[0-9]{1,2}|[0-9a-f-]{36})((?:\.[A-Za-z]+)*)$").replace(path, "$1")
}

fn plain_owner(name: &str) -> Owner {
    Owner { id: name.to_owned(), name: name.to_owned(), ..Owner::default() }
}

impl<'a> Sorter<'a> {
    fn new(exercises: &'a [Exercise]) -> Self {
        Sorter {
            exercises,
            names: Names::new(exercises),
            students: BTreeMap::new(),
            unowned: Vec::new(),
            is_flat: false,
            flat_ids: BTreeMap::new(),
        }
    }

    fn student(&mut self, owner: &Owner) -> &mut Student {
        self.students.entry(owner.id.clone()).or_insert_with(|| Student {
            owner: owner.clone(),
            answers: vec![Handed::default(); self.exercises.len()],
            strays: Vec::new(),
        })
    }

    /// The only folder at the top, if it holds several students' answers to one exercise and so is nobody's own.
    fn wrapper<'f>(&self, files: &'f [File]) -> Option<&'f str> {
        let wrapper = files
            .iter()
            .filter_map(|file| file.path.split_inclusive('/').next().filter(|top| top.ends_with('/')))
            .all_equal_value()
            .ok()?;
        let owners = files.iter().filter_map(|file| {
            let path = file.path.strip_prefix(wrapper)?;
            let Match::One(exercise, start) = self.names.of_path(path) else { return None };
            Some((exercise, path.split_once('/').map_or_else(|| &path[..start], |(folder, _)| folder)))
        });
        let owners = owners.unique().collect_vec();
        (owners.iter().all(|(_, owner)| !owner.is_empty())
            && !owners.iter().map(|(exercise, _)| exercise).all_unique())
        .then_some(wrapper)
    }

    /// `student/anything`, `student.zip/anything`, `q1/student.jff`, `student_q1.jff`, or with one exercise `student.jff`.
    fn add_plain(&mut self, path: &str, file: &File) {
        let as_owner = |top: &str| plain_owner(if files::is_zip(top) { naming::stem(top) } else { top });
        let before = |start: usize| path[..start].trim_matches(['_', '-', ' ', '.']);
        match (path.split_once('/'), self.names.of_path(path)) {
            (Some(("" | "..", _)), _) => {
                self.unowned.push((file.path.clone(), "its path leads out of the archive".into()))
            }
            (Some((top, rest)), _)
                if top.starts_with(char::is_alphabetic)
                    && self.names.exactly(top).is_some()
                    && self.names.of_path(rest) == Match::None =>
            {
                self.add(
                    &plain_owner(rest.split_once('/').map_or(naming::stem(rest), |(folder, _)| folder)),
                    top,
                    file,
                );
            }
            (Some((top, rest)), _) => self.add(&as_owner(top), rest, file),
            (None, Match::One(_, start)) if !before(start).is_empty() => {
                let known = self
                    .flat_ids
                    .entry(before(start).to_lowercase())
                    .or_insert_with(|| before(start).to_owned());
                let owner = plain_owner(known);
                self.add(&owner, path, file);
            }
            (None, _) if files::is_zip(path) => self.add(&as_owner(path), path, file),
            (None, Match::None) if self.exercises.len() == 1 && self.is_flat && !is_aside(path) => {
                self.add(&plain_owner(naming::stem(path)), "", file)
            }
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
            // An LMS that gives no time lists one submission's files, of which only those of one name replace each other.
            series: if owner.attempt > 0 && owner.submitted.is_none() {
                first_name(original).to_lowercase()
            } else {
                String::new()
            },
            submitted: owner.submitted.clone(),
            late: owner.late,
        };
        let found = match self.names.of_path(original) {
            Match::None if owner.attempt > 0 && owner.submitted.is_none() => {
                self.names.of_path(&first_name(original))
            }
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
            let cut = line.match_indices([':', ')', '.']).map(|(at, _)| at).find(|&at| {
                line[at + 1..].chars().next().is_none_or(|c| c.is_whitespace() || line[at..].starts_with(':'))
            });
            let (heading, rest) = cut.map_or((line, ""), |at| (&line[..at], &line[at + 1..]));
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
            let may_be_answer = |(file, _): &(Candidate, String)| {
                !is_aside(&file.path)
                    && file.content.bytes().is_ok_and(|bytes| document_kind(&bytes).is_none())
            };
            if let [only] = &mut student.answers[..]
                && only.files.is_empty()
                && !student.strays.iter().any(names_another)
                && let texts = student.strays.iter().filter(|stray| may_be_answer(stray)).count()
                && (texts > 0 || student.strays.len() == 1)
            {
                only.files = student
                    .strays
                    .extract_if(.., |stray| texts == 0 || may_be_answer(stray))
                    .map(|(file, _)| file)
                    .collect();
                only.notes
                    .push("the file's name does not give the exercise, but there is only this one".into());
            }
            student.answers.iter_mut().filter(|handed| handed.files.len() > 1).for_each(Handed::narrow);
        }
        Submissions { students, unowned: self.unowned }
    }
}

impl Handed {
    /// Keeps what can be an answer, of that the latest attempts, and of equal files in one folder one.
    fn narrow(&mut self) {
        let files = std::mem::take(&mut self.files)
            .into_iter()
            .map(|file| (file.content.bytes().ok(), file))
            .collect_vec();
        let is_text = |(bytes, file): &(Option<std::sync::Arc<[u8]>>, Candidate)| {
            bytes.as_ref().is_some_and(|bytes| document_kind(bytes).is_none()) && !is_aside(&file.path)
        };
        let has_text = files.iter().any(is_text);
        let (usable, unusable): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|file| is_text(file) == has_text);
        let latest =
            usable.iter().map(|(_, file)| (file.series.clone(), file.attempt)).into_grouping_map().max();
        let (kept, earlier): (Vec<_>, Vec<_>) =
            usable.into_iter().partition(|(_, file)| latest[&file.series] == file.attempt);
        for (passed, why) in [
            (unusable, "it does not look like an answer that can be checked"),
            (earlier, "a later attempt counts"),
        ] {
            self.notes
                .extend(passed.iter().map(|(_, file)| format!("`{}` was passed over: {why}", file.path)));
        }
        self.files = kept
            .into_iter()
            .unique_by(|(bytes, file)| (bytes.clone(), file.folder().to_owned()))
            .map(|(_, file)| file)
            .collect();
    }
}
