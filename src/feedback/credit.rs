//! Partial credit: the better of how far the languages agree and how few edits repair the answer.
//!
//! `docs/feedback.md` gives the formula, with worked scores.

use super::profile::Counts;
use super::repair::Repair;
use crate::formats::diagnostic::counted;

/// The most that a wrong language can earn.
const CEILING: f64 = 0.9;
/// Agreement is taken length by length if the target splits at least this many lengths.
const SPLIT_LENGTHS: usize = 3;

/// A share of the points, and the sentence that defends it.
pub(crate) struct Credit {
    pub(crate) share: f64,
    pub(crate) reason: String,
}

impl Counts {
    fn total(&self) -> f64 {
        self.both + self.only_target + self.only_answer + self.neither
    }

    fn is_split(&self) -> bool {
        self.both + self.only_target > 0.0 && self.only_answer + self.neither > 0.0
    }

    /// Cohen's kappa: 1 for equal verdicts, and 0 for no more agreement than chance gives.
    fn kappa(&self) -> f64 {
        let Counts { both, only_target, only_answer, neither } = *self;
        let spread =
            (both + only_target) * (only_target + neither) + (both + only_answer) * (only_answer + neither);
        if spread == 0.0 {
            1.0
        } else {
            (2.0 * (both * neither - only_target * only_answer) / spread).max(0.0)
        }
    }
}

/// From 0 to 1. A length on which the target accepts all or nothing counts only where the answer gets it wrong.
pub(crate) fn agreement(counts: &[Counts]) -> f64 {
    if counts.iter().filter(|row| row.is_split()).count() >= SPLIT_LENGTHS {
        let kappas: Vec<f64> = counts
            .iter()
            .filter(|row| row.is_split() || row.only_target + row.only_answer > 0.0)
            .map(Counts::kappa)
            .collect();
        return kappas.iter().sum::<f64>() / kappas.len() as f64;
    }
    let share = |part: fn(&Counts) -> f64| counts.iter().map(|row| part(row) / row.total()).sum();
    Counts {
        both: share(|row| row.both),
        only_target: share(|row| row.only_target),
        only_answer: share(|row| row.only_answer),
        neither: share(|row| row.neither),
    }
    .kappa()
}

fn percent(share: f64) -> String {
    format!("{:.0}%", (100.0 * share).min(99.0))
}

/// `counts` are for the lengths up to `length`, or else for the listed words as one row.
pub(crate) fn for_wrong_language(
    counts: &[Counts],
    length: Option<usize>,
    repair: Option<&Repair>,
) -> Credit {
    let accepted = |rows: &[Counts]| rows.iter().map(|row| row.both + row.only_answer).sum::<f64>();
    let range = length.map_or("among the listed words".into(), |length| format!("up to length {length}"));
    if counts.is_empty() {
        return Credit {
            share: 0.0,
            reason: "No partial credit: the answer could not be run on enough words to measure it.".into(),
        };
    } else if accepted(counts) == 0.0 || counts.iter().all(|row| row.only_target + row.neither == 0.0) {
        return Credit {
            share: 0.0,
            reason: format!(
                "No partial credit: {range}, the answer accepts {} word.",
                if accepted(counts) == 0.0 { "no" } else { "every" }
            ),
        };
    }
    let agreed = agreement(counts);
    let by_words = Credit {
        share: (agreed * agreed).min(CEILING),
        reason: format!(
            "Credit for agreement: {range}, the answer agrees with the target to {} beyond chance.",
            percent(agreed)
        ),
    };
    // A list of examples is often one edit from a right answer, but shows none of the idea.
    let longer = &counts[counts.len() / 2..];
    let only_lists =
        length.is_some() && accepted(longer) == 0.0 && longer.iter().any(|row| row.only_target > 0.0);
    let by_edits = repair.filter(|_| !only_lists).map(|repair| Credit {
        share: CEILING * repair.size as f64 / (repair.size + 2 * repair.edits * repair.edits) as f64,
        reason: format!(
            "Credit for closeness: {} would make the answer right, and a right one has {}.",
            counted(repair.edits, "edit"),
            counted(repair.size, "part")
        ),
    });
    by_edits.filter(|by_edits| by_edits.share > by_words.share).unwrap_or(by_words)
}

/// For a function: the square of the share of inputs that get the right output, with every length weighted alike.
pub(crate) fn for_wrong_outputs(right: f64) -> Credit {
    Credit {
        share: (right * right).min(CEILING),
        reason: format!(
            "Credit for agreement: the output is right on {} of the inputs, with each length counted alike.",
            percent(right)
        ),
    }
}
