//! The patterns of a set, such as `a^n w w^R`.

use super::{KEYWORDS, Parser, Sort};
use crate::formats::pattern::pattern;
use crate::model::limits;
use crate::model::set::{Condition, Join, Mentions, Number, Part, Relation, Set, Term, constant};

impl Parser<'_, '_, '_> {
    pub(super) fn term(&mut self) -> Option<Term> {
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

    pub(super) fn raised(&mut self, mut base: Term) -> Option<Term> {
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

pub(super) fn reversed(term: Term) -> Term {
    let turn = |part| match part {
        Part::Word(var) => Part::Reversed(var),
        Part::Reversed(var) => Part::Word(var),
        Part::Power(base, exponent) => Part::Power(reversed(base), exponent),
        symbol => symbol,
    };
    term.into_iter().rev().map(turn).collect()
}
