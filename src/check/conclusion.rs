//! The last steps of every check: from what was found to a verdict and a score.

use super::feedback::credit;
use super::requirement::Findings;
use super::result::{CheckResult, Verdict};
use super::violation::{Violation, ViolationKind};
use crate::compare::{Doubt, Side};
use crate::diagnostic::{Diagnostic, DiagnosticKind, wording};
use crate::exercise::requirement::Requirement;
use crate::exercise::spec::{Credit, FeedbackLevel};
use crate::exercise::{Exercise, Task};
use crate::model::limits;

const DEFAULT_VIOLATION_COST: f64 = 0.5;

pub(super) fn unreadable(exercise: &Exercise) -> CheckResult {
    CheckResult::new(exercise, Verdict::Invalid, "The file cannot be read as an answer to this exercise.")
}

pub(super) fn undecided(exercise: &Exercise, doubt: &Doubt) -> CheckResult {
    let show = |word| wording::quote(&exercise.alphabet.show(word));
    let cause = match doubt {
        Doubt::Word { word, side: Side::Answer, limit } => {
            format!("on {} the answer reached {limit} without a result", show(word))
        }
        Doubt::Word { word, side: Side::Target, limit } => {
            format!("on {} the target reached {limit} without a result", show(word))
        }
        Doubt::Limit(limit) => format!("the check reached {limit} too early to mean much"),
        Doubt::HugeWord => {
            format!("the languages differ only on words past {}, which cannot be shown", limits::WORD_LENGTH)
        }
        Doubt::Unconfirmed(word) => {
            format!("two of Nerode's methods disagree on {}, which is Nerode's own fault", show(word))
        }
    };
    let mut result = CheckResult::new(
        exercise,
        Verdict::Undecided,
        format!("Not decided: {cause}. A person must look at it."),
    );
    if let Doubt::Word { word, .. } | Doubt::Unconfirmed(word) = doubt {
        result.undecided_word = Some(exercise.alphabet.spell(word));
    }
    let message = if exercise.feedback() == FeedbackLevel::Verdict {
        "a budget ran out before the answer was decided".into()
    } else {
        cause
    };
    result.diagnostics.push(Diagnostic::new(DiagnosticKind::Undecided, message));
    result
}

/// Adds what the requirements showed to a result that so far speaks only of the language, and settles its score.
pub(super) fn conclude(
    exercise: &Exercise,
    mut result: CheckResult,
    findings: Findings,
    credit: Option<credit::Credit>,
) -> CheckResult {
    let is_right = result.verdict == Verdict::Correct;
    let mut credit =
        credit.or(is_right.then(|| credit::Credit { share: 1.0, reason: "No wrong word was found.".into() }));
    if !findings.breaches.is_empty() {
        let rules =
            itertools::join(findings.breaches.iter().map(|breach| format!("`{}`", breach.kind)), " and ");
        let cost = exercise.spec.violation_cost.unwrap_or(DEFAULT_VIOLATION_COST);
        result.summary = match result.verdict {
            Verdict::Correct => format!("The answer does not meet {rules}, though no wrong word was found."),
            Verdict::Undecided => format!("The answer does not meet {rules}. Its language was not decided."),
            _ => format!("{} It also does not meet {rules}.", result.summary),
        };
        credit = credit.map(|credit| credit::Credit {
            share: credit.share * (1.0 - cost),
            reason: if credit.share > 0.0 {
                format!("{} Not meeting {rules} costs {:.0}% of the score.", credit.reason, 100.0 * cost)
            } else {
                credit.reason
            },
        });
        (result.verdict, result.proved, result.score) = (Verdict::Incorrect, true, 0.0);
        result.violations = findings.breaches.into_iter().map(Violation::from).collect();
    } else if let Some(doubt) = findings.doubt.filter(|_| is_right) {
        return CheckResult { checked_to: result.checked_to, ..undecided(exercise, &doubt) };
    } else if is_right {
        for (rule, length) in findings.bounded {
            let words =
                if matches!(exercise.task, Task::Function(_)) { "those inputs" } else { "every word" };
            result.summary += &format!(" `{rule}` holds on {words} up to length {length}.");
            // A bound on runs is promised on every word that was checked. That no word is ambiguous is not.
            if rule != ViolationKind::Requirement(Requirement::Unambiguous) {
                result.checked_to = result.checked_to.map(|checked| checked.min(length));
            }
        }
    }
    if let (Some(credit), Verdict::Incorrect, Some(Credit::Partial)) =
        (credit, result.verdict, exercise.spec.credit)
    {
        // Rounding down to a hundredth keeps a wrong answer below full marks.
        result.score = (credit.share.min(0.99) * result.points * 100.0 + 1e-6).floor() / 100.0;
        result.score_reason = Some(credit.reason);
    }
    result
}
