//! Set notation: sets and patterns here, with their `conditions` and `numbers` beside.

mod conditions;
mod numbers;

use itertools::Itertools;

use super::regex::{self, Dialect};
use crate::formats::diagnostic::quote;
use crate::formats::fold::Folded;
use crate::formats::pattern;
use crate::formats::reader::Reader;
use crate::model::alphabet::symbols;
use crate::model::limits;
use crate::model::regex::Regex;
use crate::model::set::tracker::FIRST_COUNTER;
use crate::model::set::{
    Condition, Join, Mentions, Number, Part, Placement, Relation, Set, Term, Var, constant,
};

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

    fn set(&mut self) -> Option<Set> {
        let mut set = self.intersection()?;
        loop {
            set = if self.take(&["∪", "U", "union"]) {
                set.join(Join::Union, self.intersection()?)
            } else if self.take(&["\\", "∖", "-", "minus"]) {
                set.join(Join::Intersection, self.intersection()?.complement())
            } else {
                return Some(set);
            };
        }
    }

    fn intersection(&mut self) -> Option<Set> {
        let mut set = self.concatenation()?;
        while self.take(&["∩", "intersect"]) {
            set = set.join(Join::Intersection, self.concatenation()?);
        }
        Some(set)
    }

    fn concatenation(&mut self) -> Option<Set> {
        self.grow()?;
        if self.take(&["not", "¬", "complement of"]) {
            return self.concatenation().map(Set::complement);
        }
        let mut set = self.simple_set()?;
        loop {
            self.grow()?;
            set = if self.take(&["*", "^*", "^{*}"]) {
                Set::Star(Box::new(set))
            } else if self.take(&["^+", "^{+}", "+"]) {
                set.clone().join(Join::Concat, Set::Star(Box::new(set)))
            } else if self.take(&["·", "."]) || self.rest.starts_with(['{', 'Σ']) {
                return Some(set.join(Join::Concat, self.concatenation()?));
            } else {
                return Some(set);
            };
            if self.rest.starts_with(['+', '^', '*']) {
                return self.expected("no second operator");
            }
        }
    }

    fn simple_set(&mut self) -> Option<Set> {
        if self.take(&["Σ"]) {
            return Some(Set::Regular(Regex::any_of(symbols(self.reader.alphabet.len()))));
        } else if self.take(&["∅", "{ }"]) {
            return Some(Set::Regular(Regex::any_of([])));
        } else if self.take(&["("]) {
            let set = self.set()?;
            return self.need(")").map(|()| set);
        }
        let start = self.rest;
        self.need("{")?;
        let outer = std::mem::take(&mut self.scope);
        let mut patterns = vec![self.term()?];
        while self.take(&[","]) {
            self.grow()?;
            patterns.push(self.term()?);
        }
        let mut conditions = Vec::new();
        if self.take(&["in", "∈"]) {
            conditions.push(Condition::In(patterns[0].clone(), self.language()?));
        }
        if self.take(&["|", ":"]) {
            conditions.push(self.condition()?);
        }
        if !self.take(&["}"]) {
            return self.expected(if conditions.is_empty() {
                "a symbol of the alphabet, a variable, `|` or `}`"
            } else {
                "`and`, `or` or `}`"
            });
        }
        let scope = std::mem::replace(&mut self.scope, outer);
        let conditions: Vec<Condition> =
            conditions.into_iter().chain(scope.implied).flat_map(conjuncts).collect();
        if let Some(var) = patterns.iter().find_map(|pattern| unfixed(pattern, &conditions)) {
            let name = &scope.variables[var.index()].0;
            return self.reader.fail(self.folded.span(&start[..1]), format!("nothing in this set fixes `{name}`: it is not in the alphabet, the pattern, or an equation that must hold"));
        }
        let letters = patterns
            .iter()
            .filter(|_| {
                patterns.len() > 1
                    || conditions.is_empty()
                        && scope.variables.iter().all(|(name, _)| !name.starts_with(['u', 'v', 'w']))
            })
            .find_map(|pattern| if let [Part::Word(var)] = pattern[..] { Some(var) } else { None });
        if let Some(var) = letters {
            return self.reader.fail(
                self.folded.span(&start[..1]),
                format!(
                    "this set lists `{}`, which is not in the alphabet {}",
                    scope.variables[var.index()].0,
                    self.reader.alphabet
                ),
            );
        }
        let members =
            patterns.into_iter().map(|pattern| match constant(&pattern).filter(|_| conditions.is_empty()) {
                Some(word) => Set::Regular(Regex::word(&word)),
                None => Set::such_that(pattern, conditions.clone()),
            });
        members.reduce(|all, next| all.join(Join::Union, next))
    }

    /// What follows `in`: a set, or a regular expression up to the next keyword, comma or closing bracket.
    fn language(&mut self) -> Option<Set> {
        if self.rest.starts_with(['{', 'Σ', '∅'])
            && !pattern!(r"^Σ\*?\s*[0-9(]|^Σ\*?[a-z]").is_match(self.rest)
        {
            return self.set();
        }
        let mut depth = 0;
        let ends = |&(at, c): &(usize, char)| {
            let is_mark = !self.reader.alphabet.uses(c);
            depth += i32::from(is_mark && "({[".contains(c)) - i32::from(is_mark && ")}]".contains(c));
            depth < 0
                || depth == 0
                    && (c == ',' && is_mark
                        || pattern!(r"^\s+(and|or|for|implies|iff|xor|∧|∨)\s|^\s\|\s.*[=<>≤≥]")
                            .is_match(&self.rest[at..]))
        };
        let (text, folded) = (
            &self.rest[..self.rest.char_indices().find(ends).map_or(self.rest.len(), |(at, _)| at)],
            self.folded,
        );
        self.advance(text.len());
        regex::parse(self.reader, text, Dialect::Text, &|part| folded.span(part)).map(Set::Regular)
    }

    fn term(&mut self) -> Option<Term> {
        let (mut term, start) = (Term::new(), self.rest);
        while !KEYWORDS.iter().any(|keyword| self.peek(keyword).is_some()) {
            let mut letters = None;
            let base = if let Some(length) = self.reader.empty_word_at(self.rest) {
                self.advance(length);
                Term::new()
            } else if let Some((inner, length)) = self.reader.quoted(self.rest) {
                let word = self.reader.literal(inner, self.folded.span(inner));
                self.advance(length);
                word.into_iter().map(Part::Symbol).collect()
            } else if let Some((symbol, length)) = self
                .reader
                .alphabet
                .longest_prefix(self.rest)
                .filter(|_| !self.rest.starts_with(['|', '{', '}', ',', '=']))
            {
                self.advance(length);
                vec![Part::Symbol(symbol)]
            } else if self.reader.is_inferring
                && self.rest.starts_with(|c| matches!(c, 'a'..='h' | '0'..='9' | '#'))
            {
                self.reader.collect(&self.rest[..1]);
                self.advance(1);
                Term::new()
            } else if self.name_ahead().is_some_and(|name| matches!(name, "a" | "b" | "c" | "d")) {
                // Books keep these letters for symbols, so one outside the alphabet is a slip and not a variable.
                let here = self.folded.span(&self.rest[..1]);
                self.reader.foreign_symbol(self.rest, here);
                return None;
            } else if self.take(&["rev (", "reverse ("]) {
                self.grow()?;
                let inner = self.term()?;
                self.need(")")?;
                reversed(inner)
            } else if let Some(word) = pattern!(r"^[a-z]{3,}").find(self.rest).map(|word| word.as_str())
                && word.contains(|c| "eio".contains(c) && !self.reader.alphabet.uses(c))
            {
                return self.fail(format!(
                    "`{word}` is not known here. A variable is one letter, and the alphabet is {}",
                    self.reader.alphabet
                ));
            } else if self.name_ahead() == Some("e") {
                self.reader.note(
                    self.folded.span(&self.rest[..1]),
                    "`e` is not in the alphabet, so it was read as ε",
                );
                self.advance(1);
                Term::new()
            } else if let Some(name) = self.name_ahead() {
                vec![Part::Word(self.variable(name, Sort::Word)?)]
            } else if self.rest.starts_with(['Σ', '{']) {
                letters = Some(self.simple_set()?);
                Term::new()
            } else if self.take(&["("]) {
                self.grow()?;
                let inner = self.term()?;
                self.need(")")?;
                inner
            } else if self.take(&["·"]) {
                continue;
            } else {
                break;
            };
            match letters {
                Some(set) => term.push(self.words_of(set)?),
                None => term.extend(self.raised(base)?),
            }
            self.reader.within(
                limits::NESTING,
                term.iter().filter(|part| !matches!(part, Part::Symbol(_))).count(),
                self.folded.span(start),
            )?;
        }
        if start.len() == self.rest.len() {
            self.expected(&format!("a word over {}", self.reader.alphabet))
        } else {
            Some(term)
        }
    }

    /// `Σ*`, `{a,b}^n` and the like inside a pattern, as a variable with no name.
    fn words_of(&mut self, set: Set) -> Option<Part> {
        let var = self.variable("", Sort::Word)?;
        let (word, star) = (vec![Part::Word(var)], Set::Star(Box::new(set.clone())));
        let conditions = if self.take(&["*", "^*", "^{*}"]) {
            vec![Condition::In(word, star)]
        } else if self.take(&["^+", "^{+}"]) {
            vec![Condition::In(word, set.join(Join::Concat, star))]
        } else if self.rest.starts_with('^') {
            let count = self.reader.alphabet.len();
            let longer = Set::such_that(
                word.clone(),
                vec![Number::length_of(var).equals(Number::Constant(1)).negated()],
            )
            .join(Join::Intersection, set);
            if !self.reader.is_inferring && longer.to_dfa(count).is_none_or(|dfa| dfa.live_states()[0]) {
                return self.fail("only a set of single symbols can have an exponent".into());
            }
            self.advance(1);
            vec![Condition::In(word, star), Number::length_of(var).equals(self.exponent()?)]
        } else {
            vec![Condition::In(word, set)]
        };
        self.scope.implied.extend(conditions);
        Some(Part::Word(var))
    }

    fn raised(&mut self, mut base: Term) -> Option<Term> {
        loop {
            let is_mark = |c| self.rest.starts_with(c) && !self.reader.alphabet.uses(c);
            let has_unnamed = Mentions::default()
                .term(&base)
                .all()
                .any(|var| self.scope.variables[var.index()].0.is_empty());
            let least = if is_mark('*') || self.peek("^*").or(self.peek("^{*}")).is_some() {
                Some(0)
            } else {
                (self.peek("^+").or(self.peek("^{+}")).is_some()).then_some(1)
            };
            if least.is_none() && !self.rest.starts_with('^') {
                return Some(base);
            }
            self.grow()?;
            // After a word variable, an r that is nowhere else than in exponents is no number.
            let is_lone_r = self.rest.starts_with("^r")
                && self.sort_of("r").is_none()
                && constant(&base).is_none()
                && !pattern!(r"(?:^|[^\^\p{L}])r\b").is_match(self.rest);
            base = if self.take(&["^{R}", "^{r}", "^{rev}", "^rev", "^T", "^{T}"])
                || (self.rest.starts_with("^R") || is_lone_r) && self.take(&["^"]) && {
                    self.advance(1);
                    true
                } {
                reversed(base)
            } else if has_unnamed || least.is_some() && constant(&base).is_none() {
                return self.fail("this repeats a part that can differ from copy to copy; say `w in …` with a regular expression instead".into());
            } else if let Some(least) = least {
                self.take(&["*", "^*", "^{*}", "^+", "^{+}"]);
                let var = self.variable("", Sort::Number)?;
                self.scope.implied.push(Condition::Compare(
                    Number::Var(var),
                    Relation::AT_LEAST,
                    Number::Constant(least),
                ));
                vec![Part::Power(base, Number::Var(var))]
            } else {
                self.advance(1);
                vec![Part::Power(base, self.exponent()?)]
            };
        }
    }
}

fn reversed(term: Term) -> Term {
    let turn = |part| match part {
        Part::Word(var) => Part::Reversed(var),
        Part::Reversed(var) => Part::Word(var),
        Part::Power(base, exponent) => Part::Power(reversed(base), exponent),
        symbol => symbol,
    };
    term.into_iter().rev().map(turn).collect()
}

fn conjuncts(condition: Condition) -> Vec<Condition> {
    match condition {
        Condition::All(parts) => parts.into_iter().flat_map(conjuncts).collect(),
        Condition::Any(mut parts) if parts.len() == 1 => conjuncts(parts.remove(0)),
        other => vec![other],
    }
}

/// A variable that neither the pattern nor an equation ties to the word. It is most likely a slip.
fn unfixed(pattern: &Term, conditions: &[Condition]) -> Option<Var> {
    fn in_equations(condition: &Condition) -> Vec<Var> {
        match condition {
            Condition::All(parts) | Condition::Any(parts) => parts.iter().flat_map(in_equations).collect(),
            Condition::Compare(_, Relation::EQUAL, _) => Mentions::of(condition).numbers,
            Condition::Has(_, Placement::Whole, _) => Mentions::of(condition).all().collect(),
            _ => Vec::new(),
        }
    }
    let fixed: Vec<Var> =
        Mentions::default().term(pattern).all().chain(conditions.iter().flat_map(in_equations)).collect();
    conditions
        .iter()
        .flat_map(|condition| Mentions::of(condition).all().collect::<Vec<_>>())
        .find(|var| !fixed.contains(var))
}
