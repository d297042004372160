//! Checking one answer: from its bytes to a result.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::result::{CheckResult, Verdict};
use super::{function, language};
use crate::compare::{Doubt, Side};
use crate::diagnostic::{self, Diagnostic, Severity, wording};
use crate::exercise::question::{Certainty, Flaw, Question};
use crate::exercise::requirement::{Findings, Violation};
use crate::exercise::spec::{Credit, spelling};
use crate::exercise::{Exercise, Task};
use crate::feedback::credit;
use crate::formats::Reading;
use crate::formats::reader::{Context, Reader};
use crate::model::limits;

const DEFAULT_VIOLATION_COST: f64 = 0.5;

impl Exercise {
    /// Checks the content of an answer file. The result is the instructor's: see [`CheckResult::for_student`].
    pub fn check(&self, answer: impl AsRef<[u8]>) -> CheckResult {
        check(self, answer.as_ref(), false)
    }
}

/// `with_likeness` also notes which short words a wrong answer accepts, so that a report can group it with others.
pub(crate) fn check(exercise: &Exercise, answer: &[u8], with_likeness: bool) -> CheckResult {
    guarded(exercise, || {
        let (reading, result) = match &exercise.task {
            Task::Question(question) => return short_answer(exercise, question, answer),
            Task::Language(target) => {
                let reading = exercise.reading(answer, &exercise.conventions);
                let result = language::check(exercise, target, &reading, with_likeness);
                (reading, result)
            }
            Task::Function(cases) => {
                let reading = exercise.reading(answer, &exercise.conventions);
                let result = function::check(exercise, cases, &reading);
                (reading, result)
            }
        };
        with_remarks(result.unwrap_or_else(|| unreadable(exercise)), &reading)
    })
}

/// A panic is Nerode's fault and never the student's, so it sets the answer aside.
pub(super) fn guarded(exercise: &Exercise, check: impl FnOnce() -> CheckResult) -> CheckResult {
    catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|panic| {
        let cause = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied())
            .unwrap_or("no message");
        let mut result = CheckResult::new(
            exercise,
            Verdict::Undecided,
            "Nerode failed on this answer. The fault is Nerode's own, and a person must grade it.",
        );
        result.diagnostics.push(Diagnostic::new(
            Severity::Error,
            format!("internal error: {cause}. Please report it, with this answer"),
        ));
        result
    })
}

fn with_remarks(mut result: CheckResult, reading: &Reading) -> CheckResult {
    result.diagnostics.splice(0..0, reading.diagnostics());
    result
}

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
    let message = if exercise.feedback() == crate::exercise::spec::FeedbackLevel::Verdict {
        "a budget ran out before the answer was decided".into()
    } else {
        cause
    };
    result.diagnostics.push(Diagnostic::new(Severity::Warning, message));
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
    if !findings.violations.is_empty() {
        let rules = itertools::join(
            findings.violations.iter().map(|violation| format!("`{}`", violation.rule)),
            " and ",
        );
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
        (result.verdict, result.proved, result.score, result.violations) =
            (Verdict::Incorrect, true, 0.0, findings.violations);
    } else if let Some(doubt) = findings.doubt.filter(|_| is_right) {
        return CheckResult { checked_to: result.checked_to, ..undecided(exercise, &doubt) };
    } else if is_right {
        for (rule, length) in findings.bounded {
            let words =
                if matches!(exercise.task, Task::Function(_)) { "those inputs" } else { "every word" };
            result.summary += &format!(" `{rule}` holds on {words} up to length {length}.");
            // These bounds are promised on every word that was checked.
            result.checked_to = result
                .checked_to
                .map(|checked| if rule == "unambiguous" { checked } else { checked.min(length) });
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

fn short_answer(exercise: &Exercise, question: &Question, answer: &[u8]) -> CheckResult {
    let mut reader =
        Reader::new(Context { alphabet: &exercise.alphabet, kinds: &[], conventions: &exercise.conventions });
    let text = reader.decode(answer);
    let mut result = match text
        .as_ref()
        .map_or(Err(Flaw::Unreadable), |text| question.check(&mut reader, text))
    {
        Ok(Certainty::Exact) => CheckResult {
            proved: true,
            ..CheckResult::new(exercise, Verdict::Correct, "Every step is right.")
        },
        Ok(Certainty::ForPumpingLengths(least, p)) => CheckResult {
            checked_to: Some(p),
            ..CheckResult::new(
                exercise,
                Verdict::Correct,
                format!(
                    "No split of this word pumps, checked from p = {least} to p = {p}. That is evidence, not a proof."
                ),
            )
        },
        Err(Flaw::Unreadable) => unreadable(exercise),
        Err(Flaw::Undecided(word, limit)) => {
            undecided(exercise, &Doubt::Word { word, side: Side::Target, limit })
        }
        Err(Flaw::TooLarge(limit)) => undecided(exercise, &Doubt::Limit(limit)),
        Err(Flaw::Wrong(message, span)) => {
            let violation = Violation {
                rule: spelling(exercise.answers()[0]),
                message,
                line: diagnostic::line_of(span, text.as_deref().unwrap_or_default()),
            };
            // That a split pumps is only tried for so many copies.
            CheckResult {
                violations: vec![violation],
                proved: !matches!(question, Question::Pumping(_)),
                ..CheckResult::new(exercise, Verdict::Incorrect, "The answer has a wrong step.")
            }
        }
    };
    result.diagnostics.splice(0..0, diagnostic::locate(&reader.remarks, &text.unwrap_or_default()));
    result
}
