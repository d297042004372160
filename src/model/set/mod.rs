//! Languages in set notation. `reading` says what a set means; the other modules compile it to faster forms.

pub(crate) mod compile;
pub(crate) mod follower;
pub(crate) mod generate;
pub(crate) mod lazy;
mod linear;
mod nested;
pub(crate) mod numbers;
mod range;
mod reading;
#[cfg(test)]
mod tests;
pub(crate) mod tracker;

use super::alphabet::{Symbol, Word};
use super::regex::Regex;

#[derive(Clone, Debug)]
pub(crate) enum Set {
    Builder(Builder),
    Regular(Regex),
    Not(Box<Set>),
    Join(Join, Box<Set>, Box<Set>),
    Star(Box<Set>),
    /// The words all of whose prefixes, from ε to the whole, are in the set.
    EveryPrefix(Box<Set>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Join {
    Union,
    Intersection,
    Concat,
}

/// `{ pattern | conditions }`: the values of the pattern, for all values of the variables that meet the conditions.
#[derive(Clone, Debug)]
pub(crate) struct Builder {
    pub(crate) pattern: Term,
    pub(crate) conditions: Vec<Condition>,
}

index_type! {
    /// A variable for a natural number or for a word. The two kinds share one numbering.
    Var(u8)
}

pub(crate) type Term = Vec<Part>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Part {
    Symbol(Symbol),
    Word(Var),
    Reversed(Var),
    Power(Term, Number),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Number {
    Constant(i64),
    Var(Var),
    /// How often a word occurs in a term, overlaps included. With an empty word, the term's length.
    Count(Word, Term),
    /// The value of a term in base 2, with the given symbol as the digit 1.
    Binary(Symbol, Term),
    Apply(Operator, Box<Number>, Box<Number>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Modulo,
    Power,
    /// The size of the difference.
    Distance,
    /// Of the left side. The right side is 1.
    Factorial,
}

/// Which of less, equal and greater make a comparison true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Relation(pub(crate) [bool; 3]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    Whole,
    Start,
    End,
    Anywhere,
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Compare(Number, Relation, Number),
    Prime(Number),
    /// The second term stands in the first.
    Has(Term, Placement, Term),
    In(Term, Set),
}

impl Relation {
    pub(crate) const EQUAL: Relation = Relation([false, true, false]);
    pub(crate) const AT_LEAST: Relation = Relation([false, true, true]);

    fn holds(self, order: std::cmp::Ordering) -> bool {
        self.0[(order as i8 + 1) as usize]
    }
}

impl Set {
    pub(crate) fn join(self, join: Join, other: Set) -> Set {
        Set::Join(join, Box::new(self), Box::new(other))
    }

    pub(crate) fn complement(self) -> Set {
        Set::Not(Box::new(self))
    }

    pub(crate) fn such_that(pattern: Term, conditions: Vec<Condition>) -> Set {
        Set::Builder(Builder { pattern, conditions })
    }
}

impl Number {
    pub(crate) fn apply(self, operator: Operator, other: Number) -> Number {
        Number::Apply(operator, Box::new(self), Box::new(other))
    }

    pub(crate) fn length_of(word: Var) -> Number {
        Number::Count(Word::new(), vec![Part::Word(word)])
    }

    pub(crate) fn equals(self, other: Number) -> Condition {
        Condition::Compare(self, Relation::EQUAL, other)
    }
}

impl Condition {
    pub(crate) fn negated(self) -> Condition {
        Condition::Not(Box::new(self))
    }
}

/// What a term, number or condition mentions, with repeats.
#[derive(Default)]
pub(crate) struct Mentions {
    pub(crate) numbers: Vec<Var>,
    pub(crate) words: Vec<Var>,
    /// The sum of the constants.
    constants: i64,
}

impl Mentions {
    pub(crate) fn of(condition: &Condition) -> Mentions {
        Mentions::default().condition(condition)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Var> + '_ {
        self.numbers.iter().chain(&self.words).copied()
    }

    pub(crate) fn term(self, term: &[Part]) -> Mentions {
        term.iter().fold(self, |mut found, part| match part {
            Part::Symbol(_) => found,
            Part::Word(var) | Part::Reversed(var) => {
                found.words.push(*var);
                found
            }
            Part::Power(base, exponent) => found.term(base).number(exponent),
        })
    }

    fn number(mut self, number: &Number) -> Mentions {
        match number {
            Number::Constant(value) => self.constants = self.constants.saturating_add(value.abs()),
            Number::Var(var) => self.numbers.push(*var),
            Number::Count(_, term) | Number::Binary(_, term) => return self.term(term),
            Number::Apply(_, left, right) => return self.number(left).number(right),
        }
        self
    }

    fn condition(self, condition: &Condition) -> Mentions {
        match condition {
            Condition::Not(inner) => self.condition(inner),
            Condition::All(parts) | Condition::Any(parts) => parts.iter().fold(self, Mentions::condition),
            Condition::Compare(left, _, right) => self.number(left).number(right),
            Condition::Prime(number) => self.number(number),
            Condition::Has(whole, _, part) => self.term(whole).term(part),
            Condition::In(term, _) => self.term(term),
        }
    }
}

/// The word that a term stands for, if it has no variable and is not huge.
pub(crate) fn constant(term: &[Part]) -> Option<Word> {
    term.iter().try_fold(Word::new(), |mut word, part| {
        match part {
            Part::Symbol(symbol) => word.push(*symbol),
            Part::Power(base, Number::Constant(times)) => word.extend(repeat(&constant(base)?, *times)?),
            _ => return None,
        }
        Some(word)
    })
}

fn repeat(word: &[Symbol], times: i64) -> Option<Word> {
    let times = usize::try_from(times).ok()?;
    super::limits::WORD_LENGTH.check(word.len().saturating_mul(times)).ok().map(|()| word.repeat(times))
}
