//! A way in which an answer is not what was asked, other than a wrong word.

use serde::{Deserialize, Serialize};

use crate::exercise::requirement::Requirement;
use crate::exercise::spec::{Answer, spelling};

/// A requirement that an answer does not meet, or the first wrong step of a short answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    /// The requirement, as an exercise spells it; or the kind of the short answer.
    pub rule: String,
    /// What is at fault, as plain text that may have several lines.
    pub message: String,
    /// The line of the answer that it is on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
}

/// The rule that a violation is of. Code that must tell violations apart asks this, and never reads a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ViolationKind {
    Requirement(Requirement),
    MaxStates,
    MaxRules,
    MaxStacks,
    MaxSteps,
    /// A step of this kind of short answer is wrong.
    WrongStep(Answer),
    /// The language is wrong on a word that a sealed exercise cannot name.
    Language,
}

/// The kind's name, as an exercise and a result spell it.
impl std::fmt::Display for ViolationKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            ViolationKind::Requirement(requirement) => f.write_str(&spelling(requirement)),
            ViolationKind::MaxStates => f.write_str("max_states"),
            ViolationKind::MaxRules => f.write_str("max_rules"),
            ViolationKind::MaxStacks => f.write_str("max_stacks"),
            ViolationKind::MaxSteps => f.write_str("max_steps"),
            ViolationKind::WrongStep(answer) => f.write_str(&spelling(answer)),
            ViolationKind::Language => f.write_str("language"),
        }
    }
}

/// A violation while its check is under way. The result keeps only the name of its kind.
pub(crate) struct Breach {
    pub(crate) kind: ViolationKind,
    pub(crate) message: String,
    pub(crate) line: Option<usize>,
}

impl From<Breach> for Violation {
    fn from(Breach { kind, message, line }: Breach) -> Violation {
        Violation { rule: kind.to_string(), message, line }
    }
}
