//! Partial credit: the better of how far the languages agree and how few edits repair the answer.
//!
//! `docs/feedback.md` gives the formula, with worked scores.

use super::profile::Counts;
use super::repair::Repair;
use crate::diagnostic::wording::counted;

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

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(rows: &[[u32; 4]]) -> Vec<Counts> {
        let row = |row: &[u32; 4]| {
            let [both, only_target, only_answer, neither] = row.map(f64::from);
            Counts { both, only_target, only_answer, neither }
        };
        rows.iter().map(row).collect()
    }

    /// Kappa as it is defined: agreement beyond chance, as a share of what chance leaves.
    fn kappa(row: [f64; 4]) -> f64 {
        let [both, only_target, only_answer, neither] = row.map(|count| count / row.iter().sum::<f64>());
        let (target, answer) = (both + only_target, both + only_answer);
        let chance = target * answer + (1.0 - target) * (1.0 - answer);
        ((both + neither - chance) / (1.0 - chance)).max(0.0)
    }

    #[test]
    fn agreement_is_the_mean_kappa_of_the_lengths() {
        for mut rng in crate::testing::seeds(200) {
            let counts = [(); 3].map(|()| [(); 4].map(|()| rng.u32(1..6)));
            let expected = counts.map(|row| kappa(row.map(f64::from))).iter().sum::<f64>() / 3.0;
            assert!((agreement(&rows(&counts)) - expected).abs() < 1e-9, "{counts:?}");
        }
    }

    #[test]
    fn lengths_that_are_not_split_are_pooled_with_equal_weights() {
        let pooled = agreement(&rows(&[[3, 1, 0, 0], [0, 0, 4, 12], [0, 0, 0, 64], [5, 1, 2, 2]]));
        assert!((pooled - kappa([0.75 + 0.5, 0.25 + 0.1, 0.25 + 0.2, 0.75 + 1.0 + 0.2])).abs() < 1e-9);
    }

    #[test]
    fn the_better_measure_is_taken_and_named() {
        let credit = |counts: &[[u32; 4]], edits| {
            let repair = Repair {
                edits,
                place: String::new(),
                span: Default::default(),
                size: 10,
                checked_to: None,
                is_complete: true,
            };
            let credit = for_wrong_language(&rows(counts), Some(counts.len() - 1), Some(&repair));
            format!("{:.2} {}", credit.share, credit.reason)
        };
        let (half, close) = ([[3, 1, 1, 3]; 4], [[19, 1, 1, 19]; 4]);
        assert!(credit(&half, 1).starts_with("0.75 Credit for closeness: 1 edit"));
        assert!(credit(&half, 2).starts_with("0.50 Credit for closeness: 2 edits"));
        assert_eq!(
            credit(&close, 1),
            "0.81 Credit for agreement: up to length 3, the answer agrees with the target to 90% beyond chance."
        );
        assert!(credit(&[[1, 1, 1, 1]; 4], 1).starts_with("0.75"));
        let listing = [[1, 0, 0, 1], [1, 0, 0, 1], [0, 1, 0, 1], [0, 1, 0, 1]];
        assert!(credit(&listing, 1).starts_with("0.25 Credit for agreement"));
        let finite = [[1, 1, 1, 1], [1, 1, 1, 1], [0, 0, 0, 1], [0, 0, 0, 1]];
        assert!(credit(&finite, 1).starts_with("0.75 Credit for closeness"));
    }
}
