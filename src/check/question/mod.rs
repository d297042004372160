//! Short answers. Each is checked exactly, and its first wrong step is named.

mod cyk;
mod derivation;
mod pcp;
mod pumping;
mod sheet;
mod trace;
mod words;

use self::sheet::{Certainty, Flaw, Sheet};
use super::conclusion::{undecided, unreadable};
use super::result::{CheckResult, Verdict};
use super::violation::{Breach, ViolationKind};
use crate::compare::{Doubt, Side};
use crate::diagnostic;
use crate::exercise::Exercise;
use crate::exercise::question::Question;
use crate::formats::fold::Folded;
use crate::formats::reader::Reader;
use crate::formats::text::lines;
use crate::model::Span;

/// `text` is what `reader` made of the answer's bytes, if they are text.
pub(super) fn check(
    exercise: &Exercise,
    question: &Question,
    mut reader: Reader,
    text: Option<&str>,
) -> CheckResult {
    let mut result = match text.map_or(Err(Flaw::Unreadable), |text| judge(question, &mut reader, text)) {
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
            let breach = Breach {
                kind: ViolationKind::WrongStep(exercise.spec.answers()[0]),
                message,
                line: diagnostic::line_of(span, text.unwrap_or_default()),
            };
            // That a split pumps is only tried for so many copies.
            CheckResult {
                violations: vec![breach.into()],
                proved: !matches!(question, Question::Pumping(_)),
                ..CheckResult::new(exercise, Verdict::Incorrect, "The answer has a wrong step.")
            }
        }
    };
    result.diagnostics.splice(0..0, diagnostic::locate(&reader.remarks, text.unwrap_or_default()));
    result
}

fn judge(question: &Question, reader: &mut Reader, text: &str) -> Result<Certainty, Flaw> {
    let folded = Folded::new(text, reader.alphabet);
    let mut sheet = Sheet {
        lines: lines::of(reader, &folded)
            .into_iter()
            .map(|line| {
                line.strip_suffix('.')
                    .filter(|rest| !rest.is_empty() && !reader.alphabet.uses('.'))
                    .unwrap_or(line)
            })
            .collect(),
        reader,
        folded: &folded,
    };
    if sheet.lines.is_empty() {
        return sheet.unreadable("", "the file holds no answer: it is empty, or has only comments");
    }
    sheet
        .reader
        .within(crate::model::limits::EXPANDED_SIZE, folded.text.len(), Span::default())
        .ok_or(Flaw::Unreadable)?;
    match question {
        Question::Words(question) => question.check(&mut sheet),
        Question::Derivation(question) => question.check(&mut sheet),
        Question::Trace(question) => question.check(&mut sheet),
        Question::Cyk(question) => question.check(&mut sheet),
        Question::Pumping(question) => return question.check(&mut sheet),
        Question::Pcp(question) => question.check(&mut sheet),
    }
    .map(|()| Certainty::Exact)
}
