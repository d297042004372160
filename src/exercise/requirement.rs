//! What an exercise can require of an answer, besides that it is right.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::description::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Requirement {
    Complete,
    Minimal,
    EpsilonFree,
    UnitFree,
    NoUseless,
    NoLeftRecursion,
    Cnf,
    Gnf,
    RightLinear,
    LeftLinear,
    Ll1,
    Unambiguous,
    Deterministic,
    Halts,
    SingleTape,
    LinearBounded,
    ContextSensitive,
}

impl Requirement {
    pub(crate) fn applies_to(self, kinds: &[Kind]) -> bool {
        let own: &[Kind] = match self {
            Requirement::Complete | Requirement::Minimal => &[Kind::Dfa],
            Requirement::EpsilonFree => &[Kind::Dfa, Kind::Nfa, Kind::Cfg],
            Requirement::Deterministic => &[Kind::Dfa, Kind::Nfa, Kind::Pda, Kind::Tm],
            Requirement::Halts | Requirement::SingleTape | Requirement::LinearBounded => &[Kind::Tm],
            Requirement::ContextSensitive => &[Kind::Grammar, Kind::Cfg],
            _ => &[Kind::Cfg],
        };
        kinds.iter().any(|kind| own.contains(kind))
    }
}
