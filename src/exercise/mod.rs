//! An exercise: what is asked, what answers are compared with, and what else they must be.

mod build;
pub(crate) mod course;
mod export;
pub(crate) mod function;
pub(crate) mod question;
pub(crate) mod requirement;
pub(crate) mod spec;
pub(crate) mod target;
pub(crate) mod toml_file;

use std::path::Path;
use std::sync::Arc;

use self::function::Function;
use self::question::Question;
use self::requirement::Requirement;
use self::spec::{Answer, FeedbackLevel, Spec};
use self::target::Target;
use crate::compare::depth::Depth;
use crate::compare::language::Language;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::error::Error;
use crate::formats::reader::Context;
use crate::formats::{self, Reading};
use crate::model::alphabet::Alphabet;
use crate::model::conventions::Conventions;
use crate::model::description::{Description, Kind};
use crate::model::set::Number;

/// One exercise, with its target prepared once for any number of answers and threads.
pub struct Exercise {
    pub(crate) id: String,
    /// With the course's defaults filled in, and the content of any file in place of its path.
    pub(crate) spec: Spec,
    pub(crate) alphabet: Alphabet,
    /// Empty for a short answer. They only settle doubts where `spec` asks for no answer.
    pub(crate) kinds: Vec<Kind>,
    pub(crate) conventions: Conventions,
    pub(crate) task: Task,
    pub(crate) given: Option<Arc<Description>>,
    pub(crate) max_steps: Option<Number>,
    pub(crate) patterns: Vec<globset::GlobMatcher>,
    /// The guesses and doubts from reading the exercise.
    pub(crate) remarks: Vec<Diagnostic>,
}

pub(crate) enum Task {
    Language(Box<Target>),
    Function(Function),
    Question(Question),
}

impl Exercise {
    /// Loads an exercise file, with the defaults of the `course.toml` beside it.
    pub fn load(path: impl AsRef<Path>) -> Result<Exercise, Error> {
        let path = path.as_ref();
        course::load_exercise(path, &course::defaults(path.parent().unwrap_or(path))?)
    }

    /// Reads an exercise from its text. A `file` in it is found from the working directory.
    pub fn from_toml(id: &str, text: &str) -> Result<Exercise, Error> {
        build::exercise(Path::new(id), id, text.as_bytes(), &Spec::default())
    }

    /// The stem of its file's name.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Its title, or else its id.
    pub fn title(&self) -> &str {
        self.spec.title.as_deref().unwrap_or(&self.id)
    }

    /// What a correct answer earns.
    pub fn points(&self) -> f64 {
        self.spec.points.unwrap_or(1.0)
    }

    pub(crate) fn answers(&self) -> &[Answer] {
        self.spec.answer.as_ref().map_or(&[], |answers| answers.as_slice())
    }

    pub(crate) fn requirements(&self) -> &[Requirement] {
        self.spec.require.as_ref().map_or(&[], |requirements| requirements.as_slice())
    }

    pub(crate) fn feedback(&self) -> FeedbackLevel {
        self.spec.feedback.unwrap_or_default()
    }

    pub(crate) fn depth(&self) -> Depth {
        self.spec.depth()
    }

    /// Reads an answer, and refuses one of a kind that was not asked for.
    pub(crate) fn reading(&self, answer: &[u8], conventions: &Conventions) -> Reading {
        let mut reading =
            formats::read(answer, Context { alphabet: &self.alphabet, kinds: &self.kinds, conventions });
        if let Some(description) = &reading.description
            && self.spec.answer.is_some()
            && !self.kinds.iter().any(|&kind| description.is(kind))
        {
            let asked: Vec<&str> = self.kinds.iter().map(|kind| kind.phrase()).collect();
            reading.refuse(format!(
                "this is {}, but the exercise asks for {}",
                description.phrase(),
                asked.join(" or ")
            ));
        }
        reading
    }

    pub(crate) fn language(&self, answer: impl Into<Arc<Description>>) -> Language {
        let language = Language::new(answer, self.alphabet.len(), self.depth());
        if self.requirements().contains(&Requirement::Halts) {
            language.watching_for_loops()
        } else {
            language
        }
    }

    /// The exercise that `compare` checks against: a target, and any kind of answer.
    pub(crate) fn comparing(target: Description, alphabet: Alphabet, kinds: &[Kind], spec: Spec) -> Exercise {
        let target = Target::of(Language::new(target, alphabet.len(), spec.depth()));
        let conventions = spec.conventions.clone().unwrap_or_default();
        Exercise {
            id: String::new(),
            spec,
            alphabet,
            kinds: kinds.to_vec(),
            conventions,
            task: Task::Language(Box::new(target)),
            given: None,
            max_steps: None,
            patterns: Vec::new(),
            remarks: Vec::new(),
        }
    }
}

impl Spec {
    pub(crate) fn depth(&self) -> Depth {
        Depth { max_length: self.max_length, effort: self.effort.unwrap_or_default() }
    }
}

impl std::fmt::Debug for Exercise {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Exercise").field("id", &self.id).finish_non_exhaustive()
    }
}
