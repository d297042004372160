//! The ways in which two languages are found to agree.

use serde::{Deserialize, Serialize};

/// How two languages were found to agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// A proof: both sides have the same canonical minimal DFA.
    MinimalDfa,
    /// The same, where a grammar or PDA is regular because it has no self-embedding.
    NoSelfEmbedding,
    /// The same, where a grammar or PDA is regular because its self-embedding is over one letter.
    OneLetter,
    /// A proof: both grammars have the same normal form but for names.
    SameRules,
    /// A proof: each side derives all that the other does.
    MutualInclusion,
    /// Every word up to a length, compared exactly.
    Slices,
    /// Every word up to a length, with a chance of error below 2⁻⁵⁰.
    Fingerprints,
    /// Only the words that the exercise lists.
    ListedWords,
}
