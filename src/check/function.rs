//! Checking a Turing machine that computes a function.

use itertools::Itertools;

use super::conclusion::{conclude, undecided};
use super::feedback::trace::{TRACE_LINES, Trace};
use super::feedback::{Counterexample, Expected, credit, nearest};
use super::requirement;
use super::result::{CheckResult, Verdict};
use crate::compare::method::Method;
use crate::compare::{Doubt, Side};
use crate::diagnostic::wording::counted;
use crate::exercise::Exercise;
use crate::exercise::function::Function;
use crate::formats::Reading;
use crate::model::description::Description;
use crate::model::limits::{self, Budget};
use crate::model::tm::output::{Computed, compute};
use crate::model::tm::simulator::Simulator;

/// `None` if the reading has no machine.
pub(super) fn check(exercise: &Exercise, function: &Function, reading: &Reading) -> Option<CheckResult> {
    let description @ Description::Tm(tm) = reading.description.as_ref()? else { return None };
    let (simulator, alphabet) = (Simulator::for_halting(tm), &exercise.alphabet);
    let mut budget = Budget::new(limits::FUNCTION_STEPS);
    let (mut first_wrong, mut doubt, mut verdicts) = (None, None, Vec::new());
    for (input, expected) in &function.pairs {
        let (computed, steps) = compute(&simulator, input);
        let is_right = matches!(&computed, Computed::Output(output) if output == expected);
        verdicts.push((input.len(), is_right));
        if computed == Computed::OutOfSteps {
            doubt.get_or_insert(Doubt::Word {
                word: input.clone(),
                side: Side::Answer,
                limit: limits::RUN_STEPS,
            });
        } else if !is_right {
            first_wrong.get_or_insert((input, expected, computed));
        }
        if let Err(limit) = budget.spend(steps as usize) {
            doubt.get_or_insert(Doubt::Word { word: input.clone(), side: Side::Answer, limit });
            break;
        }
    }
    verdicts.extend(function.pairs[verdicts.len()..].iter().map(|(input, _)| (input.len(), false)));
    let shares = verdicts
        .chunk_by(|a, b| a.0 == b.0)
        .map(|same| same.iter().filter(|(_, is_right)| *is_right).count() as f64 / same.len() as f64)
        .collect_vec();
    let credit = first_wrong
        .is_some()
        .then(|| credit::for_wrong_outputs(shares.iter().sum::<f64>() / shares.len() as f64));
    let result = match (first_wrong, doubt, function.complete_to) {
        (Some((input, expected, computed)), ..) => {
            let has_choices = matches!(computed, Computed::Outputs(_));
            let (output, fault) = match computed {
                Computed::Output(output) => (Some(output), "leaves the wrong output"),
                Computed::Outputs(outputs) => (
                    outputs.into_iter().find(|output| output != expected),
                    "leaves different outputs on different branches",
                ),
                _ => (None, "runs for ever"),
            };
            let outcome = simulator.run(input, 0, limits::RUN_STEPS.value).end.outcome();
            // A trace follows one branch, which need not be the wrong one.
            let trace = if has_choices {
                Vec::new()
            } else {
                Trace::of(description, input, outcome, alphabet).lines(TRACE_LINES)
            };
            let summary = format!("On the input `{}`, the machine {fault}.", alphabet.show(input));
            let (diff, word) =
                (output.as_ref().map(|output| nearest::marked(output, expected)), alphabet.spell(input));
            let counterexample = Counterexample {
                trace,
                diff,
                output,
                expected_output: Some(expected.clone()),
                ..Counterexample::new(word, Expected::Output)
            };
            CheckResult {
                counterexamples: vec![counterexample],
                ..CheckResult::new(exercise, Verdict::Incorrect, summary)
            }
        }
        (None, Some(doubt), _) => undecided(exercise, &doubt),
        (None, None, Some(length)) => CheckResult {
            checked_to: Some(length),
            method: Some(Method::Slices),
            ..CheckResult::new(
                exercise,
                Verdict::Correct,
                format!("Right on every legal input up to length {length}."),
            )
        },
        (None, None, None) => {
            let summary = format!(
                "Right on the {} that the exercise lists. No other was tried.",
                counted(function.pairs.len(), "input")
            );
            CheckResult {
                method: Some(Method::ListedWords),
                ..CheckResult::new(exercise, Verdict::Correct, summary)
            }
        }
    };
    Some(conclude(
        exercise,
        result,
        requirement::check(exercise, &exercise.language(description.clone()), &reading.text, 0),
        credit,
    ))
}
