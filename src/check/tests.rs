//! A fault of Nerode's own costs nobody their mark.

use rayon::prelude::*;

use super::{Purpose, check};
use crate::exercise::spec::Spec;
use crate::model::description::Description;
use crate::model::state::StateId;
use crate::testing::{ab, read};
use crate::{Exercise, Severity, Verdict};

/// Its target starts in a state that does not exist, so comparing any answer with it panics.
fn corrupt_exercise() -> Exercise {
    let Description::Automaton(mut target) = read("start: p\naccept: p\np -> p: a", &ab()) else {
        unreachable!()
    };
    target.starts = vec![StateId::new(99)];
    Exercise::comparing(Description::Automaton(target), ab(), &[], Spec::default())
}

#[test]
fn a_panic_sets_the_answer_aside_and_keeps_it_for_the_report() {
    let (result, understood) = check(&corrupt_exercise(), b"a*", Purpose::Report);
    assert_eq!((result.verdict, result.proved, result.score), (Verdict::Undecided, false, 0.0));
    assert!(result.summary.contains("The fault is Nerode's own"), "{}", result.summary);
    let [cause] = &result.diagnostics[..] else { panic!("{:?}", result.diagnostics) };
    assert_eq!(cause.severity, Severity::Error);
    assert!(cause.message.starts_with("internal error: index out of bounds"), "{cause}");
    assert_eq!(understood.text, "a*");
    assert!(matches!(understood.description, Some(Description::Regex(_))));
}

#[test]
fn other_answers_are_still_checked_after_a_panic() {
    let exercise = corrupt_exercise();
    let verdicts: Vec<Verdict> =
        ["a*", "((", "b", "S -> aS | ε"].par_iter().map(|answer| exercise.check(answer).verdict).collect();
    assert_eq!(verdicts, [Verdict::Undecided, Verdict::Invalid, Verdict::Undecided, Verdict::Undecided]);
}
