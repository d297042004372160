//! How hard to look where a comparison cannot be decided.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How much work a check may spend beyond what it needs for the usual depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Effort {
    /// An eighth of the usual work.
    Quick,
    /// The usual work.
    #[default]
    Normal,
    /// Sixteen times the usual work.
    Thorough,
}

impl Effort {
    pub(crate) fn scale(self, work: u64) -> u64 {
        match self {
            Effort::Quick => work / 8,
            Effort::Normal => work,
            Effort::Thorough => work * 16,
        }
    }

    /// Scales a limit that also bounds memory, and so cannot grow as far.
    pub(crate) fn scale_memory(self, work: u64) -> u64 {
        self.scale(work).min(work + work / 4)
    }

    pub(crate) fn scale_promise(self, length: usize) -> usize {
        if self == Effort::Quick { length * 2 / 3 } else { length }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Depth {
    /// The length to cover, even at a cost. Without it, cheap lengths up to `DEFAULT_LENGTH` are covered.
    pub(crate) max_length: Option<usize>,
    pub(crate) effort: Effort,
}

impl Depth {
    const DEFAULT_LENGTH: usize = 100;

    pub(crate) fn length(self) -> usize {
        self.max_length.unwrap_or(Depth::DEFAULT_LENGTH)
    }

    /// The least length that may be called a check: the first with a thousand words, and at most 10.
    pub(crate) fn least_length(self, symbol_count: usize) -> usize {
        let enough = (0..10).find(|&length| (symbol_count as u64).saturating_pow(length) >= 1_000);
        (enough.unwrap_or(10) as usize).min(self.length())
    }
}
