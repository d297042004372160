//! From a comparison to an explanation, hints and a score. Nothing here spells out the target.

pub(crate) mod credit;
pub(crate) mod hints;
pub(crate) mod nearest;
pub(crate) mod profile;
pub(crate) mod repair;
#[cfg(test)]
mod tests;
pub(crate) mod trace;

use serde::{Deserialize, Serialize};

use crate::exercise::spec::spelling;

/// A word on which an answer is wrong.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// The word. ε is empty, and tokens are joined by a space.
    pub word: String,
    /// What the target does with it.
    pub expected: Expected,
    /// What the answer does with it, step by step.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub trace: Vec<String>,
    /// A word close to it that the target treats the other way.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nearest: Option<String>,
    /// For a function: the right output.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expected_output: Option<String>,
    /// For a function: the answer's output, unless it never halts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub output: Option<String>,
    /// From `word` to `nearest`, or from `output` to `expected_output`, with `[-removed-]` and `{+added+}` parts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub diff: Option<String>,
}

/// What the target does with a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Expected {
    /// The word is in the language.
    Accept,
    /// The word is not in the language.
    Reject,
    /// The word is an input, for which there is one right output.
    Output,
}

/// A finding about why an answer is wrong.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Hint {
    /// The kind of finding, such as `repair` or `subset`.
    pub kind: String,
    /// The finding, as plain text.
    pub message: String,
}

impl Counterexample {
    pub(crate) fn new(word: String, expected: Expected) -> Counterexample {
        Counterexample {
            word,
            expected,
            trace: Vec::new(),
            nearest: None,
            expected_output: None,
            output: None,
            diff: None,
        }
    }
}

/// The kinds of hint, which a result spells in kebab case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum HintKind {
    FiniteDifference,
    Complement,
    Reversal,
    SymbolsSwapped,
    Subset,
    Superset,
    Convention,
    UselessVariable,
    UnreachableState,
    Repair,
    SameState,
}

impl Hint {
    fn new(kind: HintKind, message: String) -> Hint {
        Hint { kind: spelling(kind), message }
    }
}
