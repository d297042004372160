//! The last resort for a set: list every word of one length that has the shape of its pattern.

use itertools::Itertools;

use super::numbers::Values;
use super::{Part, Set, Var};
use crate::model::alphabet::{Word, symbols};
use crate::model::limits::{Budget, Limit};

impl Set {
    /// Each word of `length`, in no order and perhaps more than once.
    pub(crate) fn generate(
        &self,
        length: usize,
        symbol_count: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Word>, Limit> {
        let anything = [Part::Word(Var::new(0))];
        let (pattern, is_exact) = match self {
            Set::Builder(builder) => (
                &builder.pattern[..],
                builder.conditions.is_empty()
                    && !builder.pattern.iter().any(|part| matches!(part, Part::Power(..))),
            ),
            _ => (&anything[..], false),
        };
        let mut words = Vec::new();
        for (word, _) in shapes(pattern, (Word::new(), Values::default()), length, symbol_count, budget)? {
            if word.len() == length && (is_exact || self.contains(&word, budget)?) {
                words.push(word);
            }
        }
        Ok(words)
    }
}

type Partial = (Word, Values);

/// The ways to go on with `pattern` within `length`. Exponents take any value, so this gives too many words.
fn shapes(
    pattern: &[Part],
    start: Partial,
    length: usize,
    symbol_count: usize,
    budget: &mut Budget,
) -> Result<Vec<Partial>, Limit> {
    let mut partials = vec![start];
    for (at, part) in pattern.iter().enumerate() {
        let mut longer = Vec::new();
        for (word, values) in partials {
            let room = length - word.len();
            let mut add = |more: &[_], values, budget: &mut Budget| {
                longer.extend((more.len() <= room).then(|| ([&word[..], more].concat(), values)));
                budget.spend(8 + word.len() / 4)
            };
            match (part, values.term(std::slice::from_ref(part))) {
                (_, Ok(known)) => add(&known, values, budget)?,
                (Part::Word(var) | Part::Reversed(var), _) => {
                    let copies = pattern[at..]
                        .iter()
                        .filter(|other| matches!(other, Part::Word(own) | Part::Reversed(own) if own == var))
                        .count();
                    for piece in (0..=room / copies)
                        .flat_map(|size| (0..size).map(|_| symbols(symbol_count)).multi_cartesian_product())
                    {
                        let mut values = values.clone();
                        values.words.push((
                            *var,
                            if matches!(part, Part::Word(_)) {
                                piece.clone()
                            } else {
                                piece.iter().rev().copied().collect()
                            },
                        ));
                        add(&piece, values, budget)?;
                    }
                }
                (Part::Power(base, _), _) => {
                    add(&[], values.clone(), budget)?;
                    for (unit, values) in shapes(base, (Word::new(), values), room, symbol_count, budget)? {
                        (1..=room / unit.len().max(1))
                            .try_for_each(|copies| add(&unit.repeat(copies), values.clone(), budget))?;
                    }
                }
                (Part::Symbol(_), _) => unreachable!("a symbol is always known"),
            }
        }
        partials = longer;
    }
    Ok(partials)
}
