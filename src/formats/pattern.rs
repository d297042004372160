//! The patterns with which readers look through text.

/// Compiles a pattern once, on first use.
macro_rules! pattern {
    ($source:expr) => {{
        static PATTERN: std::sync::LazyLock<::regex::Regex> =
            std::sync::LazyLock::new(|| $crate::formats::pattern::compile(&$source));
        &*PATTERN
    }};
}
pub(crate) use pattern;

/// Unicode's exact letters take a millisecond to compile at each use. Whole blocks of scripts serve as well here.
pub(crate) fn compile(source: &str) -> regex::Regex {
    const LETTER: &str = r"[A-Za-zÀ-ÖØ-öø-\x{1FFF}\x{3040}-\x{D7FF}]";
    regex::Regex::new(&source.replace(r"\w", r"[0-9_\p{L}]").replace(r"\p{L}", LETTER))
        .expect("the pattern is valid")
}
