//! What an answer's language is compared with: a language, a seal of one, or only lists of words.

use crate::compare::language::Language;
use crate::compare::seal::Seal;
use crate::compare::{self, Comparison, Difference};
use crate::model::alphabet::Symbol;
use crate::model::limits::Budget;

pub(crate) struct Target {
    pub(crate) language: Option<Language>,
    pub(crate) seal: Option<Seal>,
    /// The exercise's own examples, in order.
    pub(crate) listed: Vec<Difference>,
}

impl Target {
    pub(crate) fn of(language: Language) -> Target {
        Target { language: Some(language), seal: None, listed: Vec::new() }
    }

    pub(crate) fn compare(&self, answer: &Language) -> Comparison {
        let comparison = match (&self.language, &self.seal) {
            (Some(language), _) => compare::compare(language, answer),
            (None, Some(seal)) => return seal.compare(&self.listed, answer),
            (None, None) => return compare::compare_on_words(&self.listed, answer),
        };
        // An example may be longer than anything that the comparison tried.
        match comparison {
            Comparison::Agree { .. } | Comparison::Undecided { .. }
                if let found @ Comparison::Differ(_) = compare::compare_on_words(&self.listed, answer) =>
            {
                found
            }
            comparison => comparison,
        }
    }

    /// `None` where that is not known, or not within the budget.
    pub(crate) fn accepts(&self, word: &[Symbol], symbol_count: usize, budget: &mut Budget) -> Option<bool> {
        budget.spend(1).ok()?;
        match &self.language {
            Some(language) => language.accepts(word, budget).ok(),
            None => self
                .seal
                .as_ref()
                .and_then(|seal| seal.accepts(word, symbol_count))
                .or_else(|| Some(self.listed.iter().find(|listed| listed.word == word)?.in_target)),
        }
    }
}
