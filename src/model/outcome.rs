//! What a description does with one word.

use super::limits::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Accept,
    Reject,
    /// Proved never to halt, and so not accepted.
    Loop,
    Undecided(Limit),
}

impl Outcome {
    /// The word for it, in text and in JSON.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Outcome::Accept => "accept",
            Outcome::Reject => "reject",
            Outcome::Loop => "loop",
            Outcome::Undecided(_) => "undecided",
        }
    }

    /// Whether the word is in the language, or the limit that kept that unknown.
    pub(crate) fn accepted(self) -> Result<bool, Limit> {
        match self {
            Outcome::Accept => Ok(true),
            Outcome::Reject | Outcome::Loop => Ok(false),
            Outcome::Undecided(limit) => Err(limit),
        }
    }
}

impl From<Result<bool, Limit>> for Outcome {
    fn from(accepted: Result<bool, Limit>) -> Self {
        match accepted {
            Ok(true) => Outcome::Accept,
            Ok(false) => Outcome::Reject,
            Err(limit) => Outcome::Undecided(limit),
        }
    }
}

impl serde::Serialize for Outcome {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
