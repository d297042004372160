//! The conditions of a set.

use itertools::Itertools;

use super::numbers::has_modulo;
use super::patterns::reversed;
use super::sets::{conjuncts, unfixed};
use super::{Parser, Scope, Sort};
use crate::formats::pattern::pattern;
use crate::model::alphabet::symbols;
use crate::model::limits;
use crate::model::regex::{Form, Regex};
use crate::model::set::{Condition, Number, Operator, Part, Placement, Relation, Set, Term, constant};

const RELATIONS: [(&[&str], [bool; 3]); 6] = [
    (&["<=", "≤", "=<"], [true, true, false]),
    (&[">=", "≥"], [false, true, true]),
    (&["!=", "≠", "<>", "/=", "≢"], [true, false, true]),
    (&["==", "=", "≡"], [false, true, false]),
    (&["<"], [true, false, false]),
    (&[">"], [false, false, true]),
];

const PLACEMENTS: [(&[&str], Placement); 4] = [
    (&["contains", "contain"], Placement::Anywhere),
    (&["starts with", "start with", "begins with", "begin with"], Placement::Start),
    (&["ends with", "end with", "ends in", "end in"], Placement::End),
    (&["==", "="], Placement::Whole),
];

fn unless(is_negated: bool, condition: Condition) -> Condition {
    if is_negated { condition.negated() } else { condition }
}

fn is_multiple(number: Number, of: Number) -> Condition {
    let is_zero = (!matches!(of, Number::Constant(1..))).then(|| number.clone().equals(Number::Constant(0)));
    Condition::Any(
        is_zero.into_iter().chain([number.apply(Operator::Modulo, of).equals(Number::Constant(0))]).collect(),
    )
}

/// That a number has some form, said so that it may be negated: as membership of a word of that length.
fn is_power(number: Number, form: impl FnOnce(Number) -> Number) -> Condition {
    let letter = vec![Part::Symbol(Default::default())];
    let powers =
        Set::such_that(vec![Part::Power(letter.clone(), form(Number::Var(Default::default())))], Vec::new());
    Condition::In(vec![Part::Power(letter, number)], powers)
}

impl Parser<'_, '_, '_> {
    /// From loosest to tightest: a comma; `implies`, `iff` and `xor`; `or`; `and`; `not`.
    pub(super) fn condition(&mut self) -> Option<Condition> {
        self.list(&[",", ";", "for some", "where"], Self::implication).map(Condition::All)
    }

    fn list(
        &mut self,
        separators: &[&str],
        item: fn(&mut Self) -> Option<Condition>,
    ) -> Option<Vec<Condition>> {
        let mut items = vec![item(self)?];
        while self.take(separators) {
            self.take(&["and"]);
            items.push(item(self)?);
        }
        Some(items)
    }

    fn implication(&mut self) -> Option<Condition> {
        let disjunction = |parser: &mut Self| {
            let mut parts = parser.list(&["or", "∨"], |parser| {
                parser.list(&["and", "∧", "&&", "&"], Self::simple_condition).map(Condition::All)
            })?;
            if parts.len() == 1 { parts.pop() } else { Some(Condition::Any(parts)) }
        };
        self.take(&["if"]);
        let left = disjunction(self)?;
        if self.take(&["implies", "then", "=>", "→", "->"]) {
            return Some(Condition::Any(vec![left.negated(), disjunction(self)?]));
        }
        let is_xor = self.take(&["xor"]);
        if !is_xor && !self.take(&["iff", "⇔", "↔"]) {
            return Some(left);
        }
        self.size *= 2;
        let right = disjunction(self)?;
        let neither = Condition::All(vec![left.clone().negated(), right.clone().negated()]);
        Some(unless(is_xor, Condition::Any(vec![Condition::All(vec![left, right]), neither])))
    }

    fn simple_condition(&mut self) -> Option<Condition> {
        self.grow()?;
        if self.peek("if").is_some() {
            return self.implication();
        } else if let Some(subject) = self.scope.subject.clone().filter(|_| {
            ["contains", "starts with", "begins with", "ends with", "ends in", "does not"]
                .iter()
                .any(|phrase| self.peek(phrase).is_some())
        }) {
            return self.about(vec![subject]);
        } else if self.take(&["not", "¬"]) {
            return self.simple_condition().map(Condition::negated);
        } else if self.peek("every prefix").or(self.peek("some prefix")).or(self.peek("no prefix")).is_some()
        {
            return self.prefixes();
        } else if let Some(found) =
            pattern!(r"^(?:the\s+)?([0-9]+)(?:st|nd|rd|th)\s+symbol\s+(from\s+the\s+(?:end|right)\s+)?of\b")
                .captures(self.rest)
        {
            let (place, from_end) = (found[1].parse().unwrap_or(usize::MAX), found.get(2).is_some());
            self.advance(found[0].len());
            let term = self.term()?;
            return self.symbol_at(term, place, from_end);
        } else if let Some(name) = ["prime", "even", "odd", "square"]
            .into_iter()
            .find(|name| self.peek(&format!("{name} (")).is_some())
        {
            self.take(&[name]);
            let number = self.simple_number()?;
            return self.property(name, number);
        } else if self.rest.starts_with('(') && !self.brackets_hold_a_number() {
            self.need("(")?;
            let inner = self.condition()?;
            return self.need(")").map(|()| inner);
        }
        let name = self.name_ahead().filter(|_| {
            !pattern!(r"^(binary|length|len)\s*\(|^[nN]_").is_match(self.rest)
                || self.name_ahead().is_some_and(|name| self.sort_of(name).is_some() && name.len() > 1)
        });
        let is_word = name.is_some_and(|name| {
            self.sort_of(name).map_or_else(
                || pattern!(r"^(\w+\s*,\s*)*\w+\s*(in|∈)\s*(Σ|\{[^{}]*\}\s*[*^+])").is_match(self.rest),
                |sort| sort == Sort::Word,
            )
        });
        if is_word { self.about_words() } else { self.about_numbers() }
    }

    /// Whether the bracket ahead is followed by an operator or a relation, and so holds no condition.
    fn brackets_hold_a_number(&self) -> bool {
        crate::formats::latex::group(self.rest, '(', ')').is_some_and(|(_, after)| {
            pattern!(r"^\s*([-+*·^%<>≤≥≠≡!]|=[^>]|mod\b|is\b)").is_match(after)
                && !after.trim_start().starts_with("->")
        })
    }

    /// `every prefix p of w has …`. The condition on p is a set of its own, and sees no other variable.
    fn prefixes(&mut self) -> Option<Condition> {
        let (is_every, is_some) = (self.take(&["every prefix"]), self.take(&["some prefix"]));
        self.take(&["no prefix"]);
        let name = self.name_ahead().unwrap_or("");
        self.advance(name.len());
        let whole = if self.take(&["of"]) { self.term()? } else { self.only_word()? };
        if !self.take(&["has", ":"]) {
            return self.expected("`has`");
        }
        let outer = std::mem::replace(
            &mut self.scope,
            Scope { variables: vec![(name.to_owned(), Sort::Word)], ..Scope::default() },
        );
        let (prefix, condition) = (self.only_word()?, unless(!is_every, self.simple_condition()?));
        let inner = std::mem::replace(&mut self.scope, outer);
        let conditions = conjuncts(condition).into_iter().chain(inner.implied).collect_vec();
        if let Some(var) = unfixed(&prefix, &conditions) {
            return self
                .fail(format!("a condition on prefixes cannot use `{}`", inner.variables[var.index()].0));
        }
        Some(unless(
            is_some,
            Condition::In(whole, Set::EveryPrefix(Box::new(Set::such_that(prefix, conditions)))),
        ))
    }

    /// The word that is meant where none is named.
    pub(super) fn only_word(&mut self) -> Option<Term> {
        match self.scope.variables.iter().positions(|(_, sort)| *sort == Sort::Word).exactly_one().ok() {
            Some(index) => Some(vec![Part::Word(crate::model::set::Var::new(index))]),
            None => self.expected("the word that is meant, as in `#a(w)`"),
        }
    }

    fn symbol_at(&mut self, term: Term, place: usize, from_end: bool) -> Option<Condition> {
        let is_negated = self.take(&["!=", "≠", "is not"]);
        if !is_negated && !self.take(&["==", "=", "is"]) || place == 0 {
            return self.expected("`=` and a symbol, after a place that is counted from 1");
        }
        self.reader.within(limits::EXPONENT, place, self.folded.span(self.rest))?;
        let Some(word) = constant(&self.term()?) else {
            return self.fail("a place is compared with a symbol of the alphabet".into());
        };
        let any = Regex::any_of(symbols(self.reader.alphabet.len()));
        let mut parts =
            vec![any.clone().repeated(place - 1, Some(place - 1)), Regex::word(&word), any.repeated(0, None)];
        if from_end {
            parts.reverse();
        }
        Some(unless(is_negated, Condition::In(term, Set::Regular(Form::Concat(parts).into()))))
    }

    fn about_words(&mut self) -> Option<Condition> {
        let mut terms = vec![self.term()?];
        while self.take(&[","]) {
            terms.push(self.term()?);
        }
        self.about(terms)
    }

    /// What is said of each of some words.
    fn about(&mut self, terms: Vec<Term>) -> Option<Condition> {
        self.scope.subject = terms.last().cloned();
        let each = |is_negated: bool, say: &dyn Fn(Term) -> Condition| {
            Some(Condition::All(terms.iter().map(|term| unless(is_negated, say(term.clone()))).collect()))
        };
        if let Some(found) =
            pattern!(r"^\[\s*(-?)([0-9]+)\s*\]").captures(self.rest).filter(|_| terms.len() == 1)
        {
            self.advance(found[0].len());
            return self.symbol_at(
                terms[0].clone(),
                found[2].parse().unwrap_or(usize::MAX),
                !found[1].is_empty(),
            );
        }
        let is_outside = self.take(&["not in", "is not in", "∉"]);
        if is_outside || self.take(&["in", "is in", "∈", "matches"]) {
            let set = self.language()?;
            return each(is_outside, &|term| Condition::In(term, set.clone()));
        }
        let is_unequal = self.take(&["!=", "≠"]);
        let is_negated = is_unequal || self.take(&["does not", "is not"]);
        self.take(&["is"]);
        if self.take(&["a palindrome"]) {
            return each(is_negated, &|term| Condition::Has(term.clone(), Placement::Whole, reversed(term)));
        }
        let parts = [
            ("a substring of", Placement::Anywhere),
            ("a prefix of", Placement::Start),
            ("a suffix of", Placement::End),
        ];
        if let Some((_, placement)) = parts.into_iter().find(|(phrase, _)| self.take(&[phrase])) {
            let whole = self.term()?;
            return each(is_negated, &|term| Condition::Has(whole.clone(), placement, term));
        }
        let placement = if is_unequal {
            Some(Placement::Whole)
        } else {
            PLACEMENTS.into_iter().find(|(phrases, _)| self.take(phrases)).map(|(_, placement)| placement)
        };
        let Some(placement) = placement else {
            return if self.rest.starts_with('}') {
                Some(Condition::All(Vec::new()))
            } else {
                self.expected("`contains`, `starts with`, `ends with`, `in`, `=` or `!=`")
            };
        };
        self.take(&["the substring", "the symbol"]);
        let mut parts = vec![self.term()?];
        while let Some(other) = pattern!(r"^or\s+([^\s},)]+)\s*(?:[},)]|and\b|or\b)")
            .captures(self.rest)
            .filter(|found| self.reader.alphabet.split(&found[1]).is_ok())
        {
            self.advance(other.get(1)?.start());
            parts.push(self.term()?);
        }
        each(is_negated, &|term| match &parts[..] {
            [only] => Condition::Has(term, placement, only.clone()),
            _ => Condition::Any(
                parts.iter().map(|part| Condition::Has(term.clone(), placement, part.clone())).collect(),
            ),
        })
    }

    fn property(&mut self, name: &str, number: Number) -> Option<Condition> {
        let two = Number::Constant(2);
        Some(match name {
            "prime" => Condition::Prime(number),
            "even" | "odd" => unless(name == "odd", is_multiple(number, two)),
            "square" => is_power(number, |unknown| unknown.apply(Operator::Power, two)),
            _ => return self.expected("`even`, `odd`, `prime`, `a square`, `a power of` or `a multiple of`"),
        })
    }

    fn about_numbers(&mut self) -> Option<Condition> {
        let mut lefts = vec![self.number()?];
        while matches!(lefts[0], Number::Var(_))
            && pattern!(r"^,\s*\p{L}(_?[0-9])?\b").is_match(self.rest)
            && self.take(&[","])
        {
            lefts.push(self.number()?);
        }
        if self.take(&["in N", "∈ N"]) || matches!(lefts[0], Number::Var(_)) && self.rest.starts_with('}') {
            return Some(Condition::All(Vec::new()));
        } else if self.take(&["in {", "∈ {"]) {
            let mut members = vec![self.number()?];
            while self.take(&[","]) {
                members.push(self.number()?);
            }
            let among = |number: Number| {
                Condition::Any(members.iter().map(|member| number.clone().equals(member.clone())).collect())
            };
            return self.need("}").map(|()| Condition::All(lefts.into_iter().map(among).collect()));
        } else if self.take(&["is", "are"]) {
            let is_negated = self.take(&["not"]);
            self.take(&["a perfect", "a"]);
            let (is_factor, is_base) =
                (self.take(&["multiple of", "divisible by"]), self.take(&["power of"]));
            let argument = if is_factor || is_base { Some(self.simple_number()?) } else { None };
            let name = ["prime", "even", "odd", "square"]
                .into_iter()
                .find(|name| argument.is_none() && self.take(&[name]))
                .unwrap_or_default();
            let each = lefts.into_iter().map(|number| match argument.clone() {
                Some(factor) if is_factor => Some(is_multiple(number, factor)),
                Some(base @ Number::Constant(_)) => {
                    Some(is_power(number, |unknown| base.apply(Operator::Power, unknown)))
                }
                _ => self.property(name, number),
            });
            return each
                .map(|condition| Some(unless(is_negated, condition?)))
                .collect::<Option<_>>()
                .map(Condition::All);
        }
        let mut chain = Vec::new();
        while let Some((_, signs)) =
            RELATIONS.into_iter().find(|(spellings, _)| self.peek("=>").is_none() && self.take(spellings))
        {
            let (start, mut right) = (self.rest, self.number()?);
            if self.take(&["( mod"]) {
                right = right.apply(Operator::Modulo, self.number()?);
                self.need(")")?;
            }
            // As in books, `x = 1 mod 3` is a congruence.
            if let Number::Apply(Operator::Modulo, _, modulus) = &right
                && signs[0] == signs[2]
                && !start.starts_with('(')
                && !lefts.iter().any(has_modulo)
            {
                lefts =
                    lefts.into_iter().map(|left| left.apply(Operator::Modulo, (**modulus).clone())).collect();
            }
            let mut rights = vec![right];
            while matches!(lefts[0], Number::Constant(_))
                && pattern!(r"^,\s*\w\s*[,}]").is_match(self.rest)
                && self.take(&[","])
            {
                rights.push(self.number()?);
            }
            if let (Number::Constant(_), Some(next)) =
                (&lefts[0], pattern!(r"^,\s*(\p{L})\s*(?:<=?|≤)\s*[0-9]+\s*[,}]").captures(self.rest))
                && matches!(rights[..], [Number::Var(var)] if self.scope.variables[var.index()].0 != next[1])
                && !signs[2]
            {
                return self.fail("this comma may mean \"and\", or that both bounds hold for both variables; give each variable its own bounds, with `and` between them".into());
            }
            chain.extend(
                lefts
                    .iter()
                    .cartesian_product(&rights)
                    .map(|(left, right)| Condition::Compare(left.clone(), Relation(signs), right.clone())),
            );
            lefts = rights;
        }
        if chain.is_empty() {
            self.expected("a comparison such as `=`, `<` or `>=`")
        } else {
            Some(Condition::All(chain))
        }
    }
}
