//! The numbers in a set's conditions and exponents.

use super::{Parser, Sort};
use crate::formats::pattern::pattern;
use crate::model::set::{Number, Operator, Part, Term};

pub(super) fn has_modulo(number: &Number) -> bool {
    matches!(number, Number::Apply(operator, left, right) if *operator == Operator::Modulo || has_modulo(left) || has_modulo(right))
}

impl Parser<'_, '_, '_> {
    /// From loosest to tightest: `+` and `-`; `*`, `mod` and juxtaposition; `^`.
    pub(super) fn number(&mut self) -> Option<Number> {
        let mut sum = self.product()?;
        while let Some((_, operator)) = [("+", Operator::Add), ("-", Operator::Subtract)]
            .into_iter()
            .find(|(sign, _)| self.peek("->").is_none() && self.take(&[sign]))
        {
            let is_bracketed = self.rest.starts_with('(');
            sum = match self.product()? {
                // As in books, the only `mod` of a sum, at its end, is of all of it.
                Number::Apply(Operator::Modulo, last, modulus)
                    if !is_bracketed && !has_modulo(&sum) && !self.rest.starts_with(['+', '-']) =>
                {
                    sum.apply(operator, *last).apply(Operator::Modulo, *modulus)
                }
                product => sum.apply(operator, product),
            };
        }
        Some(sum)
    }

    fn product(&mut self) -> Option<Number> {
        let mut product = self.simple_number()?;
        loop {
            let is_factor = self.name_ahead().is_some()
                || self.rest.starts_with('#')
                || self.rest.starts_with('(') && self.peek("( mod").is_none()
                || matches!(product, Number::Constant(_)) && pattern!(r"^\|\w+\|").is_match(self.rest);
            let operator = if self.take(&["mod", "%"]) {
                Operator::Modulo
            } else if self.take(&["*", "·", "×"]) || is_factor {
                Operator::Multiply
            } else if self.rest.starts_with('/') && self.peek("/=").is_none() {
                return self.fail(
                    "division is left out, since books round it differently; multiply the other side instead"
                        .into(),
                );
            } else {
                return Some(product);
            };
            product = product.apply(operator, self.simple_number()?);
        }
    }

    pub(super) fn simple_number(&mut self) -> Option<Number> {
        self.grow()?;
        let mut base = self.atom()?;
        if self.peek("!=").is_none() && self.take(&["!"]) {
            base = base.apply(Operator::Factorial, Number::Constant(1));
        }
        if self.take(&["^"]) { Some(base.apply(Operator::Power, self.simple_number()?)) } else { Some(base) }
    }

    /// What follows `^` in a pattern. `a^2n` is twice n, and `a^2b` is two a's and a b.
    pub(super) fn exponent(&mut self) -> Option<Number> {
        let is_multiple = pattern!(r"^[0-9]+[i-np-t]")
            .find(self.rest)
            .is_some_and(|found| !found.as_str().ends_with(|c| self.reader.alphabet.uses(c)));
        let first = self.atom()?;
        if is_multiple {
            Some(first.apply(Operator::Multiply, self.atom()?))
        } else if pattern!(r"^\^[^R*+]").is_match(self.rest)
            && self.peek("^{R}").is_none()
            && self.take(&["^"])
        {
            self.grow()?;
            Some(first.apply(Operator::Power, self.exponent()?))
        } else {
            Some(first)
        }
    }

    fn atom(&mut self) -> Option<Number> {
        if let Some(digits) = pattern!(r"^[0-9]+").find(self.rest) {
            let value = digits
                .as_str()
                .parse::<i32>()
                .ok()
                .or_else(|| self.fail("this number is too large".into()))?;
            self.advance(digits.len());
            return Some(Number::Constant(value.into()));
        } else if let Some((_, close)) =
            [("(", ")"), ("{", "}")].into_iter().find(|(open, _)| self.take(&[open]))
        {
            let inner = self.number()?;
            return self.need(close).map(|()| inner);
        } else if self.rest.starts_with('|')
            && pattern!(r"^\|[^|]*-[^|]*\|").is_match(self.rest)
            && !self.reader.alphabet.uses('-')
            && self.take(&["|"])
        {
            let inner = self.number()?;
            return self.need("|").map(|()| inner.apply(Operator::Distance, Number::Constant(0)));
        } else if self.take(&["|"]) {
            let term = self.term()?;
            self.need("|")?;
            let counted = if self.take(&["_"]) { self.counted()? } else { Vec::new() };
            return Some(Number::Count(counted, term));
        } else if pattern!(r"^[nN]_[^\s(]+\(").is_match(self.rest) || self.rest.starts_with('#') {
            self.advance(1);
            self.take(&["_"]);
            let counted = self.counted()?;
            return Some(Number::Count(
                counted,
                if self.rest.starts_with('(') { self.argument()? } else { self.only_word()? },
            ));
        } else if self.take(&["length", "len"]) {
            return Some(Number::Count(Vec::new(), self.argument()?));
        } else if self.take(&["binary"]) {
            ["0", "1"].into_iter().for_each(|digit| self.reader.collect(digit));
            let one = self
                .reader
                .alphabet
                .find("1")
                .filter(|_| self.reader.alphabet.has('0'))
                .or(self.reader.is_inferring.then(Default::default));
            let one = one.or_else(|| self.fail("`binary` needs 0 and 1 in the alphabet".into()))?;
            return Some(Number::Binary(one, self.argument()?));
        }
        match self.name_ahead() {
            Some(name) => self.variable(name, Sort::Number).map(Number::Var),
            None => self.expected("a number"),
        }
    }

    fn argument(&mut self) -> Option<Term> {
        let inner = pattern!(r"^\(\s*(\p{L}(?:_[0-9]|'+)?)\s*\)")
            .captures(self.rest)
            .filter(|_| self.reader.alphabet.uses(')'));
        self.need("(")?;
        let term = match inner {
            Some(found) => vec![Part::Word(self.variable(&found[1], Sort::Word)?)],
            None => self.term()?,
        };
        self.need(")").map(|()| term)
    }

    /// The word after `#`, up to its argument. A bracket that is a symbol may stand first.
    fn counted(&mut self) -> Option<Vec<crate::model::alphabet::Symbol>> {
        let text =
            pattern!(r#"^(?:'[^']+'|"[^"]+"|\S[\w]*)"#).find(self.rest).map_or("", |found| found.as_str());
        let word = self.reader.word(text, self.folded.span(text));
        if word.is_empty() && !self.reader.is_inferring {
            return self.expected("the symbol or word to count");
        }
        self.advance(text.len());
        Some(word)
    }
}
