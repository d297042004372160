//! From the keys of a file to an exercise that is ready, or to all that is wrong with it.

use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;

use super::function::Function;
use super::question::Question;
use super::spec::{OneOrMany, Source, Spec, spelling};
use super::target::Target;
use super::{Exercise, Task, toml_file};
use crate::compare::Difference;
use crate::compare::language::Language;
use crate::compare::seal::Seal;
use crate::diagnostic::error::Error;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Diagnostic, Remark, Severity};
use crate::formats::reader::{Context, Reader};
use crate::formats::text::set;
use crate::formats::{self, decode, file};
use crate::model::alphabet::{Alphabet, Word, shortlex};
use crate::model::conventions::Conventions;
use crate::model::description::{Description, Kind};
use crate::model::{Span, limits};

pub(super) struct Builder<'a> {
    folder: &'a Path,
    text: &'a str,
    pub(super) spec: Spec,
    pub(super) alphabet: Alphabet,
    conventions: Conventions,
    diagnostics: Vec<Diagnostic>,
}

pub(super) fn exercise(path: &Path, id: &str, bytes: &[u8], defaults: &Spec) -> Result<Exercise, Error> {
    let version = str::from_utf8(bytes)
        .ok()
        .filter(|text| text.contains("[sealed]"))
        .and_then(|text| text.parse::<toml::Table>().ok()?.get("sealed")?.get("version")?.as_integer());
    if let Some(version) = version.filter(|&version| version != i64::from(Seal::VERSION)) {
        return Err(Error::new(
            path,
            format!(
                "this exercise was sealed in format {version}, and this Nerode reads format {}; update Nerode",
                Seal::VERSION
            ),
        ));
    }
    let (own, text): (Spec, String) =
        toml_file::parse(bytes).map_err(|diagnostic| Error::with(path, vec![diagnostic]))?;
    let spec = with_defaults(own, defaults).map_err(|message| Error::new(path, message))?;
    let conventions = spec.conventions.clone().unwrap_or_default();
    let mut builder = Builder {
        folder: path.parent().unwrap_or(path),
        text: &text,
        spec,
        alphabet: Alphabet::default(),
        conventions,
        diagnostics: Vec::new(),
    };
    let exercise = builder.exercise(id);
    match exercise
        .filter(|_| builder.diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error))
    {
        Some(exercise) => Ok(Exercise { remarks: builder.diagnostics, ..exercise }),
        None => Err(Error::with(path, builder.diagnostics)),
    }
}

fn with_defaults(own: Spec, defaults: &Spec) -> Result<Spec, String> {
    let conventions =
        own.conventions.clone().unwrap_or_default().or(defaults.conventions.clone().unwrap_or_default());
    let mut table =
        toml::Table::try_from(Spec { title: None, ..defaults.clone() }).map_err(|error| error.to_string())?;
    table.extend(toml::Table::try_from(&own).map_err(|error| error.to_string())?);
    let mut spec: Spec = table.try_into().map_err(|error| error.to_string())?;
    // A course's requirements and bounds hold only for those of its exercises that they can apply to.
    let kinds = spec
        .answer
        .iter()
        .flat_map(|answers| answers.as_slice())
        .filter_map(|answer| answer.kind())
        .collect_vec();
    if let (None, Some(required)) = (&own.require, &spec.require) {
        spec.require = Some(OneOrMany::Many(
            required.as_slice().iter().copied().filter(|rule| rule.applies_to(&kinds)).collect(),
        ));
    }
    Ok(Spec { conventions: (conventions != Conventions::default()).then_some(conventions), ..spec })
}

impl Builder<'_> {
    /// Where the file sets `key`.
    fn place_of(&self, key: &str) -> Option<usize> {
        let is_assignment = |&(at, _): &(usize, &str)| {
            let before = self.text[..at].trim_end_matches([' ', '\t']);
            (before.is_empty() || before.ends_with(['\n', '{', ',', '.', '[']))
                && self.text[at + key.len()..].trim_start().starts_with(['=', ']'])
        };
        self.text.match_indices(key).find(is_assignment).map(|(at, _)| at)
    }

    pub(super) fn fail<T>(&mut self, key: &str, message: impl Into<String>) -> Option<T> {
        let span = self.place_of(key).map_or(Span::default(), |at| (at..at + key.len()).into());
        self.diagnostics.push(Diagnostic::new(Severity::Error, message).at(span, self.text));
        None
    }

    pub(super) fn ensure(&mut self, holds: bool, key: &str, message: impl Into<String>) -> Option<()> {
        if holds { Some(()) } else { self.fail(key, message) }
    }

    fn exercise(&mut self, id: &str) -> Option<Exercise> {
        let alphabet = match &self.spec.alphabet {
            None => Err("the key `alphabet` is missing, as in `alphabet = [\"a\", \"b\"]`".to_owned()),
            Some(OneOrMany::One(text)) => Alphabet::from_text(text),
            Some(OneOrMany::Many(names)) => Alphabet::new(names.clone()),
        };
        let alphabet = alphabet.and_then(|alphabet| {
            if alphabet.len() == 0 { Err("the alphabet is empty".into()) } else { Ok(alphabet) }
        });
        let alphabet = alphabet.map_or_else(|message| self.fail("alphabet", message), Some);
        let answers = self.spec.answer.as_ref().map_or(Vec::new(), |answers| answers.as_slice().to_vec());
        let kinds = answers.iter().filter_map(|answer| answer.kind()).collect_vec();
        self.check_settings(&kinds);
        self.ensure(!answers.is_empty(), "answer", "the key `answer` is missing, as in `answer = \"dfa\"`")?;
        self.ensure(
            answers.len() == 1 || kinds.len() == answers.len(),
            "answer",
            "a short answer cannot be listed with other kinds",
        )?;
        self.alphabet = alphabet?;
        let glob = |pattern: &String| {
            globset::GlobBuilder::new(pattern)
                .case_insensitive(true)
                .build()
                .map(|glob| glob.compile_matcher())
        };
        let patterns: Result<Vec<_>, _> =
            self.spec.files.iter().flat_map(|files| files.as_slice()).map(glob).collect();
        let patterns = patterns.map_or_else(|error| self.fail("files", error.to_string()), Some)?;
        let max_steps = self
            .spec
            .max_steps
            .clone()
            .and_then(|text| self.with_reader("max_steps", &text, set::read_function));
        let (mut given_source, mut target_source) = (self.spec.given.clone(), self.spec.target.clone());
        let given = given_source.as_mut().and_then(|source| self.required_description(source, "given"));
        let own = target_source.as_mut().and_then(|source| self.description(source));
        (self.spec.given, self.spec.target) = (given_source, target_source.clone());
        if self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
            return None;
        }
        let (description, source) = (own.or(given.clone()), target_source.unwrap_or_default());
        self.ensure(
            kinds.is_empty() || self.spec.question.is_none(),
            "question",
            "[question] is only for short answers",
        )?;
        let task = if kinds.is_empty() {
            Task::Question(Question::build(self, answers[0], description)?)
        } else if source.inputs.is_some() || source.outputs.is_some() {
            self.ensure(
                kinds == [Kind::Tm],
                "answer",
                "only a Turing machine computes a function, so `inputs` and `outputs` need `answer = \"tm\"`",
            )?;
            Task::Function(Function::build(self, &source, description)?)
        } else {
            Task::Language(Box::new(self.target(&source, description)?))
        };
        Some(Exercise {
            id: id.to_owned(),
            spec: self.spec.clone(),
            alphabet: self.alphabet.clone(),
            kinds,
            conventions: self.conventions.clone(),
            task,
            given,
            max_steps,
            patterns,
            remarks: Vec::new(),
        })
    }

    fn check_settings(&mut self, kinds: &[Kind]) {
        let spec = self.spec.clone();
        self.ensure(
            spec.points.is_none_or(|points| (0.0..=1e6).contains(&points)),
            "points",
            "`points` must be a number from 0 to 1000000",
        );
        self.ensure(
            spec.violation_cost.is_none_or(|cost| (0.0..=1.0).contains(&cost)),
            "violation_cost",
            "`violation_cost` is a share, from 0 to 1",
        );
        self.ensure(
            spec.max_length.is_none_or(|length| limits::MAX_LENGTH.check(length).is_ok()),
            "max_length",
            format!("this is past {}", limits::MAX_LENGTH),
        );
        for rule in spec.require.iter().flat_map(|rules| rules.as_slice()).filter(|_| spec.answer.is_some()) {
            self.ensure(
                rule.applies_to(kinds),
                "require",
                format!("`{}` does not apply to the kind of answer that is asked for", spelling(rule)),
            );
        }
        let bounds: [(&str, &[Kind]); 4] = [
            ("max_states", &[Kind::Dfa, Kind::Nfa, Kind::Pda, Kind::Tm]),
            ("max_rules", &[Kind::Cfg, Kind::Grammar]),
            ("max_stacks", &[Kind::Pda]),
            ("max_steps", &[Kind::Tm]),
        ];
        for (key, applies) in bounds.into_iter().filter(|_| spec.answer.is_some()) {
            self.ensure(
                self.place_of(key).is_none() || kinds.iter().any(|kind| applies.contains(kind)),
                key,
                format!("`{key}` does not apply to the kind of answer that is asked for"),
            );
        }
    }

    /// Adds remarks on the value of `key`, at their places in the exercise file where the value stands there verbatim.
    fn report(&mut self, key: &str, value: &str, remarks: &[Remark]) {
        let from = self.place_of(key).unwrap_or(0);
        let offset = self.text[from..]
            .find('=')
            .and_then(|sign| Some(from + sign + self.text[from + sign..].find(value)?));
        for remark in remarks.iter().sorted_by_key(|remark| (remark.severity, remark.span)).take(30) {
            let diagnostic = Diagnostic::new(remark.severity, format!("in `{key}`: {}", remark.message));
            let at_key = diagnostic.clone().at((from..from + key.len()).into(), self.text);
            self.diagnostics.push(match offset {
                _ if remark.span == Span::default() => at_key,
                Some(offset) => {
                    diagnostic.at((offset + remark.span.start..offset + remark.span.end).into(), self.text)
                }
                None => Diagnostic { excerpt: diagnostic.at(remark.span, value).excerpt, ..at_key },
            });
        }
    }

    pub(super) fn with_reader<T>(
        &mut self,
        key: &str,
        text: &str,
        read: impl FnOnce(&mut Reader, &str) -> Option<T>,
    ) -> Option<T> {
        let mut reader =
            Reader::new(Context { alphabet: &self.alphabet, kinds: &[], conventions: &self.conventions });
        let value = read(&mut reader, text).filter(|_| !reader.has_errors());
        let remarks = reader.remarks;
        self.report(key, text, &remarks);
        value
    }

    pub(super) fn word(&mut self, key: &str, text: &str) -> Option<Word> {
        self.with_reader(key, text, |reader, text| Some(reader.word(text, (0..text.len()).into())))
    }

    pub(super) fn required_description(
        &mut self,
        source: &mut Source,
        key: &str,
    ) -> Option<Arc<Description>> {
        self.ensure(
            !source.descriptions().is_empty(),
            key,
            format!("`{key}` needs one of set, regex, cfg, dfa, nfa, pda, tm, grammar and file"),
        )?;
        self.description(source)
    }

    /// Reads the one description in `source`, and puts the content of a file in place of its path.
    fn description(&mut self, source: &mut Source) -> Option<Arc<Description>> {
        let (key, kind, value) = match source.descriptions()[..] {
            [] => return None,
            [(key, kind, value)] => (key, kind, value.to_owned()),
            [(first, ..), (second, ..), ..] => {
                return self.fail(second, format!("give one description, not both `{first}` and `{second}`"));
            }
        };
        if key == "file" {
            let content = file::read_file(&self.folder.join(value.replace('\\', "/")))
                .map_err(|error| error.to_string())
                .and_then(|bytes| decode::decode(&bytes));
            (source.file, source.text) = (
                None,
                Some(
                    content
                        .map_or_else(
                            |cause| self.fail(key, format!("cannot read {}: {cause}", quote(&value))),
                            Some,
                        )?
                        .text,
                ),
            );
        }
        self.read(key, kind, source.text.as_ref().unwrap_or(&value))
    }

    pub(super) fn read(&mut self, key: &str, kind: Option<Kind>, text: &str) -> Option<Arc<Description>> {
        if key == "set" {
            return self.with_reader(key, text, set::read).map(|set| Description::Set(set).into());
        }
        let mut reading = formats::read(
            text.as_bytes(),
            Context { alphabet: &self.alphabet, kinds: kind.as_slice(), conventions: &self.conventions },
        );
        if let Some((description, kind)) =
            reading.description.as_ref().zip(kind).filter(|(description, kind)| !description.is(*kind))
        {
            reading.refuse(format!("this is {}, not {}", description.phrase(), kind.phrase()));
        }
        self.report(key, &reading.text, &reading.remarks);
        reading.description.map(Arc::new)
    }

    pub(super) fn language(&self, description: Arc<Description>) -> Language {
        Language::new(description, self.alphabet.len(), self.spec.depth()).shared()
    }

    fn target(&mut self, source: &Source, description: Option<Arc<Description>>) -> Option<Target> {
        let mut listed = Vec::new();
        for (key, in_target, words) in [("accept", true, &source.accept), ("reject", false, &source.reject)] {
            for text in words.iter().flatten() {
                let Some(word) = self.word(key, text) else { continue };
                let is_contradicted = description
                    .as_ref()
                    .is_some_and(|description| description.test(&word).accepted() == Ok(!in_target));
                self.ensure(
                    !is_contradicted,
                    key,
                    format!(
                        "`{key}` lists {}, but the target does not {key} it",
                        quote(&self.alphabet.show(&word))
                    ),
                );
                listed.push(Difference { word, in_target });
            }
        }
        listed.sort_by(|a, b| shortlex(&a.word, &b.word));
        listed.dedup();
        if let Some((twice, _)) =
            listed.iter().tuple_windows().find(|(a, b)| a.word == b.word).filter(|_| description.is_none())
        {
            return self.fail(
                "reject",
                format!(
                    "{} is listed under both `accept` and `reject`",
                    quote(&self.alphabet.show(&twice.word))
                ),
            );
        }
        let seal = self.spec.sealed.clone();
        self.ensure(
            seal.as_ref().is_none_or(|seal| seal.is_whole(self.alphabet.len())),
            "sealed",
            "this sealed exercise is damaged; get a fresh copy",
        )?;
        self.ensure(description.is_some() || seal.is_some() || !listed.is_empty(), "target", "the exercise needs a [target] with one of set, regex, cfg, dfa, nfa, pda, tm, grammar and file, or with lists `accept` and `reject`")?;
        let language = description.filter(|_| seal.is_none()).map(|description| self.language(description));
        Some(Target::new(language, seal, listed))
    }
}
