//! Set notation: the place in the text and the variables in scope here, and each part of the syntax beside.

mod conditions;
mod numbers;
mod patterns;
mod sets;

use itertools::Itertools;

use crate::diagnostic::wording::quote;
use crate::formats::fold::Folded;
use crate::formats::pattern::pattern;
use crate::formats::reader::Reader;
use crate::model::limits;
use crate::model::set::tracker::FIRST_COUNTER;
use crate::model::set::{Condition, Number, Set, Term, Var};

/// Words that end a term, even where their letters are in the alphabet.
const KEYWORDS: [&str; 25] = [
    "if", "and", "or", "not", "in", "is", "are", "has", "contains", "starts", "begins", "ends", "does",
    "matches", "mod", "for", "where", "implies", "iff", "xor", "of", "with", "then", "every", "some",
];

pub(super) fn recognises(text: &str) -> bool {
    text.contains('{')
        && pattern!(r"^\s*(L\w*\s*=\s*|not\s*)?[{(Σ]").is_match(text)
        && pattern!(
            r"\{[^{}]*(\^[({]?[a-zR]|[u-z]\s?[u-z]\s*\})|[|:].*([=<>≥≤≠∈]|\s(contains|with|is|has|in)\s)"
        )
        .is_match(text)
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Number,
    Word,
}

/// The variables of one pair of braces, and the conditions that its shorthands stand for.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<(String, Sort)>,
    implied: Vec<Condition>,
    /// The variables of the sets inside, but for one that is such a set's whole pattern.
    inner_names: Vec<String>,
    /// The word that the last condition was about, which the next one may leave out.
    subject: Option<Term>,
}

struct Parser<'r, 'a, 't> {
    reader: &'r mut Reader<'a>,
    folded: &'t Folded,
    rest: &'t str,
    scope: Scope,
    /// The letters after which a digit is an index, even where it is a symbol too.
    indexed: Vec<char>,
    /// Grows with every operator and bracket, and so bounds the depth of all that is built.
    size: usize,
}

fn with_parser<T>(
    reader: &mut Reader,
    source: &str,
    parse: impl FnOnce(&mut Parser) -> Option<T>,
) -> Option<T> {
    // Between two sets a backslash is their difference, and only with escaped braces is it LaTeX's.
    let is_difference = |found: &::regex::Captures| format!("{}-{}", &found[1], &found[2]);
    let plain = if source.contains('\\') && !source.contains("\\}") {
        pattern!(r"([}*)Σ∅]\s*)\\([\s{(Σ∅])").replace_all(source, is_difference)
    } else {
        source.into()
    };
    let folded = Folded::new(&plain, reader.alphabet);
    let label = pattern!(r"^\s*(?:(?:L|w|s|z)\w*\s*=)?").find(&folded.text).map_or(0, |found| found.end());
    let mut parser = Parser {
        indexed: indexed_letters(reader, &folded.text),
        reader,
        folded: &folded,
        rest: folded.text[label..].trim(),
        scope: Scope::default(),
        size: 0,
    };
    let parsed = parse(&mut parser)?;
    if parser.rest.is_empty() { Some(parsed) } else { parser.expected("the end, or one of ∪, ∩ and \\") }
}

/// `w1` is one variable beside `w2` where 2 is no symbol, and where it is measured, reversed or declared as one.
fn indexed_letters(reader: &Reader, text: &str) -> Vec<char> {
    let as_one = pattern!(
        r"\|(\p{L})[0-9]\||[#_]\w+\((\p{L})[0-9]\)|(\p{L})[0-9]\^\{?R|\b(\p{L})[0-9]\s*,\s*\p{L}[0-9]\s*(?:in\b|∈|,)"
    );
    let foreign = pattern!(r"(\p{L})[0-9]")
        .captures_iter(text)
        .filter(|found| !reader.is_inferring && !found[0].ends_with(|c| reader.alphabet.uses(c)));
    let letters = as_one
        .captures_iter(text)
        .chain(foreign)
        .filter_map(|found| found.iter().skip(1).flatten().next()?.as_str().chars().next());
    letters.filter(|&letter| !reader.alphabet.uses(letter)).unique().collect()
}

pub(crate) fn read(reader: &mut Reader, source: &str) -> Option<Set> {
    with_parser(reader, source, |parser| parser.set())
}

/// A word in terms of one number, such as `a^p b^p`, as the set of its values for each value of that number.
pub(crate) fn read_family(reader: &mut Reader, source: &str) -> Option<Term> {
    with_parser(reader, source, |parser| {
        let (start, term) = (parser.rest, parser.term()?);
        let is_family = parser.scope.implied.is_empty()
            && parser.scope.variables.len() <= 1
            && parser.scope.variables.iter().all(|(name, sort)| *sort == Sort::Number && !name.is_empty());
        if is_family {
            Some(term)
        } else {
            parser.reader.fail(
                parser.folded.span(start),
                "write one word, with symbols of the alphabet and exponents in p, such as `a^p b^(p+1)`",
            )
        }
    })
}

/// A number in terms of one variable, such as `2n^2 + 5`.
pub(crate) fn read_function(reader: &mut Reader, source: &str) -> Option<Number> {
    with_parser(reader, source, |parser| {
        let number = parser.number()?;
        if parser.scope.variables.len() <= 1 { Some(number) } else { parser.expected("a formula in n alone") }
    })
}

impl<'t> Parser<'_, '_, 't> {
    fn advance(&mut self, length: usize) {
        self.rest = self.rest[length..].trim_start();
    }

    fn fail<T>(&mut self, message: String) -> Option<T> {
        let here = &self.rest[..self.rest.chars().next().map_or(0, char::len_utf8)];
        self.reader.fail(self.folded.span(here), message)
    }

    fn expected<T>(&mut self, what: &str) -> Option<T> {
        let found = self.rest.split_whitespace().next().map_or("the end".into(), quote);
        self.fail(format!("expected {what}, but found {found}"))
    }

    /// The length of `phrase`, if the text goes on with it. A word must end where it does.
    fn peek(&self, phrase: &str) -> Option<usize> {
        let after = phrase.split(' ').try_fold(self.rest, |rest, word| {
            let after = rest.trim_start().strip_prefix(word)?;
            (!word.ends_with(|c: char| c.is_ascii_alphabetic()) || !after.starts_with(char::is_alphanumeric))
                .then_some(after)
        })?;
        Some(self.rest.len() - after.len())
    }

    fn take(&mut self, phrases: &[&str]) -> bool {
        phrases.iter().find_map(|phrase| self.peek(phrase)).map(|length| self.advance(length)).is_some()
    }

    fn need(&mut self, phrase: &str) -> Option<()> {
        if self.take(&[phrase]) { Some(()) } else { self.expected(&format!("`{phrase}`")) }
    }

    fn grow(&mut self) -> Option<()> {
        self.size += 1;
        self.reader.within(limits::NESTING, self.size / 2, self.folded.span(&self.rest[..0]))
    }

    fn name_ahead(&self) -> Option<&'t str> {
        let name = pattern!(r"^\p{L}(?:_?[0-9]|'+)?").find(self.rest).map(|found| found.as_str());
        // A digit after a letter is its index, unless it is a symbol or the letter is one.
        let name = name.map(|name| {
            if name.contains('_')
                || name.starts_with(&self.indexed[..])
                || !name.contains(|c| self.reader.alphabet.uses(c)) && !self.reader.is_inferring
            {
                name
            } else {
                name.trim_end_matches(|c: char| c.is_ascii_digit())
            }
        });
        name.filter(|name| *name != "Σ" && !KEYWORDS.iter().any(|keyword| self.peek(keyword).is_some()))
    }

    fn sort_of(&self, name: &str) -> Option<Sort> {
        self.scope.variables.iter().find(|(known, _)| known == name).map(|&(_, sort)| sort)
    }

    /// The variable of that name, or a new one. The empty name always makes a new one.
    fn variable(&mut self, name: &str, sort: Sort) -> Option<Var> {
        let known = self.scope.variables.iter().position(|(known, _)| known == name && !name.is_empty());
        if known.is_some_and(|index| self.scope.variables[index].1 != sort) {
            return self.fail(format!("`{name}` cannot be both a number and a word"));
        } else if self.scope.variables.len() == FIRST_COUNTER {
            return self.fail(format!("a set may have {FIRST_COUNTER} variables"));
        }
        self.scope.variables.extend(known.is_none().then(|| (name.to_owned(), sort)));
        self.advance(name.len());
        Some(Var::new(known.unwrap_or(self.scope.variables.len() - 1)))
    }
}
