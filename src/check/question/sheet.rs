//! The text of a short answer, and what its check can come to.

use crate::formats::fold::Folded;
use crate::formats::reader::Reader;
use crate::formats::text::lines;
use crate::formats::text::set::read_family;
use crate::model::Span;
use crate::model::alphabet::Word;
use crate::model::limits::Limit;

/// Why an answer is not right.
pub(super) enum Flaw {
    /// The reader has the errors.
    Unreadable,
    Wrong(String, Span),
    Undecided(Word, Limit),
    TooLarge(Limit),
}

/// How far a right answer is known to be right.
pub(super) enum Certainty {
    Exact,
    /// From the one p to the other.
    ForPumpingLengths(usize, usize),
}

/// An answer's text, and the reader that collects remarks on it.
pub(super) struct Sheet<'r, 'a, 't> {
    pub(super) reader: &'r mut Reader<'a>,
    pub(super) folded: &'t Folded,
    pub(super) lines: Vec<&'t str>,
}

impl Sheet<'_, '_, '_> {
    pub(super) fn wrong<T>(&self, at: &str, message: String) -> Result<T, Flaw> {
        Err(Flaw::Wrong(message, self.folded.span(at)))
    }

    pub(super) fn unreadable<T>(&mut self, at: &str, message: impl Into<String>) -> Result<T, Flaw> {
        self.reader.fail(self.folded.span(at), message).ok_or(Flaw::Unreadable)
    }

    pub(super) fn word(&mut self, text: &str) -> Result<Word, Flaw> {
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
    pub(super) fn skip_titles(&mut self, is_notation: impl Fn(&str) -> bool) {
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
