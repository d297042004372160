//! The word next to a counterexample that the target treats the other way, and the difference between two words.

use itertools::Itertools;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::compare::Difference;
use crate::exercise::target::Target;
use crate::model::alphabet::{Symbol, Word, symbols};
use crate::model::limits::{Budget, optional};

const MOST_EDITS: usize = 3;

/// The words that deleting, replacing or inserting one symbol makes.
fn neighbours(word: &[Symbol], symbol_count: usize) -> impl Iterator<Item = Word> {
    let edit = move |at: usize, cut: usize, new: Option<Symbol>| {
        [&word[..at], new.as_slice(), &word[at + cut..]].concat()
    };
    let with_symbol = move |places: usize, cut| {
        (0..places)
            .rev()
            .cartesian_product(symbols(symbol_count))
            .map(move |(at, symbol)| edit(at, cut, Some(symbol)))
    };
    (0..word.len())
        .rev()
        .map(move |at| edit(at, 1, None))
        .chain(with_symbol(word.len(), 1))
        .chain(with_symbol(word.len() + 1, 0))
}

pub(crate) fn find(
    target: &Target,
    Difference { word, in_target }: &Difference,
    symbol_count: usize,
) -> Option<Word> {
    let (mut budget, mut seen) =
        (Budget::of(optional::NEAREST_WORD), rustc_hash::FxHashSet::from_iter([word.clone()]));
    let mut ring = vec![word.clone()];
    for _ in 0..MOST_EDITS {
        let inner = std::mem::take(&mut ring);
        for near in inner.iter().flat_map(|word| neighbours(word, symbol_count)) {
            budget.spend(8 + near.len()).ok()?;
            if seen.insert(near.clone()) {
                if target.accepts(&near, symbol_count, &mut budget) == Some(!in_target) {
                    return Some(near);
                }
                ring.push(near);
            }
        }
    }
    None
}

/// `new`, with `[-what it lacks-]` and `{+what it adds+}` marked. Words with spaces are compared token by token.
pub(crate) fn marked(old: &str, new: &str) -> String {
    const MOST_PARTS: usize = 2_000;
    let glue = if old.contains(' ') || new.contains(' ') { " " } else { "" };
    let [old, new] = [old, new]
        .map(|word| word.split(glue).filter(|part| !part.is_empty()).take(MOST_PARTS).collect_vec());
    let parts = capture_diff_slices(Algorithm::Myers, &old, &new).into_iter().map(|operation| {
        let (removed, added) = (old[operation.old_range()].join(glue), new[operation.new_range()].join(glue));
        match operation.tag() {
            DiffTag::Equal => added,
            DiffTag::Delete => format!("[-{removed}-]"),
            DiffTag::Insert => format!("{{+{added}+}}"),
            DiffTag::Replace => format!("[-{removed}-]{{+{added}+}}"),
        }
    });
    parts.into_iter().join(glue)
}
