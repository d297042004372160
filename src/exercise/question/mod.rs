//! Short answers. Each is checked exactly, and its first wrong step is named.

mod cyk;
mod derivation;
mod pcp;
mod pumping;
mod trace;
mod words;

use std::sync::Arc;

use super::build::Builder;
use super::spec::{Answer, QuestionSpec, spelling};
use crate::formats::fold::Folded;
use crate::formats::reader::Reader;
use crate::formats::text::lines;
use crate::formats::text::set::read_family;
use crate::model::Span;
use crate::model::alphabet::Word;
use crate::model::description::Description;
use crate::model::limits::Limit;

pub(crate) enum Question {
    Words(words::Words),
    Derivation(derivation::Derivation),
    Trace(trace::Trace),
    Cyk(cyk::Cyk),
    Pumping(Box<pumping::Pumping>),
    Pcp(pcp::Pcp),
}

/// Why an answer is not right.
pub(crate) enum Flaw {
    /// The reader has the errors.
    Unreadable,
    Wrong(String, Span),
    Undecided(Word, Limit),
    TooLarge(Limit),
}

/// How far a right answer is known to be right.
pub(crate) enum Certainty {
    Exact,
    /// From the one p to the other.
    ForPumpingLengths(usize, usize),
}

/// An answer's text, and the reader that collects remarks on it.
pub(crate) struct Sheet<'r, 'a, 't> {
    reader: &'r mut Reader<'a>,
    folded: &'t Folded,
    lines: Vec<&'t str>,
}

impl Sheet<'_, '_, '_> {
    fn wrong<T>(&self, at: &str, message: String) -> Result<T, Flaw> {
        Err(Flaw::Wrong(message, self.folded.span(at)))
    }

    fn unreadable<T>(&mut self, at: &str, message: impl Into<String>) -> Result<T, Flaw> {
        self.reader.fail(self.folded.span(at), message).ok_or(Flaw::Unreadable)
    }

    fn word(&mut self, text: &str) -> Result<Word, Flaw> {
        let span = self.folded.span(text);
        let with_exponents = text
            .contains('^')
            .then(|| read_family(&mut self.reader.trial(), text))
            .flatten()
            .and_then(|term| crate::model::set::constant(&term));
        let word = if let Some(word) = with_exponents {
            word
        } else if self.reader.takes_as_empty_word(text, span) {
            Word::new()
        } else {
            self.reader.word(text, span)
        };
        self.reader.within(crate::model::limits::WORD_LENGTH, word.len(), span);
        if self.reader.has_errors() { Err(Flaw::Unreadable) } else { Ok(word) }
    }

    /// Skips the lines above the answer that are prose, with a note for each.
    fn skip_titles(&mut self, is_notation: impl Fn(&str) -> bool) {
        let is_number = |line: &str| {
            lines::is_ornament(line)
                && line.starts_with(['Q', 'q'])
                && !line.contains(' ')
                && !is_notation(line)
        };
        let is_notation = |word: &str| {
            is_notation(word)
                || !word.contains(char::is_lowercase)
                || self.reader.is_empty_word(word)
                || self.reader.alphabet.split(word).is_ok()
        };
        let is_title = |line: &&&str| {
            !line.contains(['→', '>', '⊢', '^'])
                && (lines::has_prose(line, is_notation) && !line.contains(':')
                    || line.to_lowercase().starts_with("name")
                    || is_number(line))
        };
        let count = self.lines[..self.lines.len() - 1].iter().take_while(is_title).count();
        self.lines.drain(..count).for_each(|line| self.reader.skip(self.folded.span(line), line));
    }
}

fn accepts(description: &Description, word: &Word) -> Result<bool, Flaw> {
    description.test(word).accepted().map_err(|limit| Flaw::Undecided(word.clone(), limit))
}

fn required_word(builder: &mut Builder, spec: &QuestionSpec) -> Option<Word> {
    let text = spec
        .word
        .as_deref()
        .or_else(|| builder.fail("question", "this exercise needs a [question] with a `word`"))?;
    builder.word("word", text)
}

impl Question {
    pub(super) fn build(
        builder: &mut Builder,
        answer: Answer,
        target: Option<Arc<Description>>,
    ) -> Option<Question> {
        let spec = builder.spec.question.clone().unwrap_or_default();
        let keys: &[&str] = match answer {
            Answer::Words => &["inside", "outside", "min_length", "differs_from", "prefixes"],
            Answer::Derivation => &["word", "order", "two"],
            Answer::Pumping => &["lemma"],
            Answer::Pcp => &["tiles"],
            _ => &["word"],
        };
        for key in toml::Table::try_from(&spec).unwrap_or_default().keys() {
            builder.ensure(
                keys.contains(&key.as_str()),
                key,
                format!("`{key}` does not apply to a `{}` answer", spelling(answer)),
            )?;
        }
        if answer == Answer::Pcp {
            return pcp::Pcp::build(builder, &spec).map(Question::Pcp);
        }
        let target = target.or_else(|| {
            builder.fail("answer", "this exercise needs a [given] or a [target] with a description")
        })?;
        match answer {
            Answer::Words => words::Words::build(builder, spec, target).map(Question::Words),
            Answer::Derivation => {
                derivation::Derivation::build(builder, &spec, &target).map(Question::Derivation)
            }
            Answer::Trace => trace::Trace::build(builder, &spec, target).map(Question::Trace),
            Answer::Cyk => cyk::Cyk::build(builder, &spec, &target).map(Question::Cyk),
            _ => Some(Question::Pumping(Box::new(pumping::Pumping {
                language: builder.language(target),
                lemma: spec.lemma.unwrap_or_default(),
            }))),
        }
    }

    /// How to write an answer, for a student to read.
    pub(crate) fn instructions(&self, alphabet: &crate::model::alphabet::Alphabet) -> String {
        match self {
            Question::Words(question) => question.instructions(alphabet),
            Question::Derivation(question) => question.instructions(alphabet),
            Question::Trace(question) => question.instructions(alphabet),
            Question::Cyk(question) => question.instructions(alphabet),
            Question::Pumping(_) => "Give one word in terms of p, such as a^p b^(2p).".into(),
            Question::Pcp(question) => question.instructions(alphabet),
        }
    }

    pub(crate) fn check(&self, reader: &mut Reader, text: &str) -> Result<Certainty, Flaw> {
        let folded = Folded::new(text, reader.alphabet);
        let mut sheet = Sheet {
            lines: lines::of(reader, &folded)
                .into_iter()
                .map(|line| {
                    line.strip_suffix('.')
                        .filter(|rest| !rest.is_empty() && !reader.alphabet.uses('.'))
                        .unwrap_or(line)
                })
                .collect(),
            reader,
            folded: &folded,
        };
        if sheet.lines.is_empty() {
            return sheet.unreadable("", "the file holds no answer: it is empty, or has only comments");
        }
        sheet
            .reader
            .within(crate::model::limits::EXPANDED_SIZE, folded.text.len(), Span::default())
            .ok_or(Flaw::Unreadable)?;
        match self {
            Question::Words(question) => question.check(&mut sheet),
            Question::Derivation(question) => question.check(&mut sheet),
            Question::Trace(question) => question.check(&mut sheet),
            Question::Cyk(question) => question.check(&mut sheet),
            Question::Pumping(question) => return question.check(&mut sheet),
            Question::Pcp(question) => question.check(&mut sheet),
        }
        .map(|()| Certainty::Exact)
    }
}
