//! Repairs, scores, traces and marks.

mod claims;
mod single_edits;

use fastrand::Rng;

use super::nearest::marked;
use crate::model::description::Description;
use crate::testing::{self, ab, edited, read, seeds, show};
use crate::{CheckResult, Exercise, Verdict};

fn exercise(kind: &str, target: &str) -> Exercise {
    let text = format!(
        "answer = '{kind}'\nalphabet = 'ab'\npoints = 100\ncredit = 'partial'\nfeedback = 'hints'\nmax_length = 12\ntarget.text = '''\n{target}'''"
    );
    Exercise::from_toml("q", &text).unwrap()
}

fn hint<'a>(result: &'a CheckResult, kind: &str) -> Option<&'a str> {
    result.hints.iter().find(|hint| hint.kind == kind).map(|hint| hint.message.as_str())
}

fn assert_repairs_are_found(kind: &str, make: impl Fn(&mut Rng) -> Description) {
    let (mut wrong, mut repaired) = (0, 0);
    for mut rng in seeds(220) {
        let right = make(&mut rng);
        let result = exercise(kind, &show(&right)).check(show(&edited(&right, &mut rng)));
        wrong += usize::from(result.verdict == Verdict::Incorrect);
        repaired += usize::from(hint(&result, "repair").is_some());
    }
    println!("{kind}: {repaired} of {wrong} repaired");
    assert!(wrong >= 80 && 100 * repaired >= 95 * wrong, "{kind}: {repaired} of {wrong}");
}

#[test]
fn single_edits_of_dfas_are_repaired() {
    assert_repairs_are_found("dfa", testing::dfa);
}

#[test]
fn single_edits_of_grammars_are_repaired() {
    let textbook =
        ["S -> aSbS | bSaS | ε", "S -> aSa | bSb | a | b | ε", "S -> aSb | A | B\nA -> aA | a\nB -> bB | b"];
    assert_repairs_are_found("cfg", |rng| {
        if rng.bool() { testing::grammar(rng) } else { read(textbook[rng.usize(..3)], &ab()) }
    });
}

#[test]
fn single_edits_of_pdas_are_repaired() {
    let textbook = [
        "start: p\naccept: f\np -> q: ε, ε / $\nq -> q: a, ε / A\nq -> r: ε, ε / ε\nr -> r: b, A / ε\nr -> f: ε, $ / ε",
        "start: p\nstack: Z\naccept: f\np -> p: a, ε / A\np -> p: b, ε / B\np -> q: ε, ε / ε\nq -> q: a, A / ε\nq -> q: b, B / ε\nq -> f: ε, Z / Z",
    ];
    assert_repairs_are_found("pda", |rng| {
        if rng.bool() { testing::pda(rng) } else { read(textbook[rng.usize(..2)], &ab()) }
    });
}

#[test]
fn equal_languages_agree_equally() {
    let mut compared = 0;
    for mut rng in seeds(150) {
        let (target, answer) = (testing::dfa(&mut rng), testing::dfa(&mut rng));
        let same = crate::model::convert::Construction::Cnf.apply(&answer, None, &ab()).unwrap();
        let [first, second] = [("dfa", &answer), ("cfg", &same)]
            .map(|(kind, answer)| exercise(kind, &show(&target)).check(show(answer)));
        if [&first, &second]
            .iter()
            .all(|result| result.score_reason.as_ref().is_some_and(|reason| reason.contains("agreement")))
        {
            assert_eq!((first.score, first.score_reason), (second.score, second.score_reason));
            compared += 1;
        }
    }
    assert!(compared > 20);
}

#[test]
fn trivial_answers_earn_nothing() {
    for (mut rng, make) in seeds(60).zip([testing::dfa, testing::grammar].into_iter().cycle()) {
        let exercise = exercise("regex", &show(&make(&mut rng)));
        for result in ["∅", "(a|b)*"].map(|answer| exercise.check(answer)) {
            assert!(result.score == 0.0 || result.verdict == Verdict::Correct, "{result:?}");
        }
    }
}

#[test]
fn a_repair_is_only_claimed_where_one_exists() {
    let far = exercise("cfg", "S -> aSa | bSb | a | b | ε").check("S -> aSb | ab");
    assert_eq!((hint(&far, "repair"), far.verdict), (None, Verdict::Incorrect));
    let near = exercise("regex", "(a|b)*abb").check("(a|b)*aba");
    assert_eq!(hint(&near, "repair"), Some("One edit makes your answer right. Look at the part a."));
    let machine = exercise("tm", "a*").check("start: p\naccept: f\np -> p: a / a, L\np -> f: _ / _, R");
    assert_eq!(
        hint(&machine, "repair"),
        Some(
            "One edit makes your answer right, at least on all words up to length 12. Look at the moves out of state p (line 3)."
        )
    );
}

#[test]
fn traces_show_the_answers_own_steps() {
    let trace = |kind, target, answer: &str| {
        exercise(kind, target).check(answer).counterexamples.remove(0).trace.join(" / ")
    };
    assert_eq!(
        trace("dfa", "b*", "start: p\naccept: p, q\np -> q: a\np -> p: b"),
        "start in p / read a → q / the word ends in q, which is accepting"
    );
    assert_eq!(
        trace("nfa", "ab", "start: p\naccept: r\np -> q: a\nq -> r: a, a\n".replace("a, a", "aaa").as_str()),
        "start in p / read a → q / there is no move from q on b, so the word is rejected"
    );
    assert_eq!(trace("cfg", "ε", "S -> aSb | ε"), "S / ⇒ aSb / ⇒ ab / so the grammar derives the word");
    assert_eq!(trace("cfg", "ab|ba", "S -> ab"), "the grammar derives no word that starts with b");
    assert_eq!(
        trace("regex", "b", "b|a(b*)"),
        "a matches a / b* matches ε / so the expression matches the word"
    );
    assert_eq!(
        trace("pda", "ab", "start: p\nstack: Z\naccept: f\np -> p: a, Z / AZ\nf -> f: b, Z / Z"),
        "(p, ab, Z) / (p, b, AZ) / in p, with A on top, it cannot read b"
    );
    assert_eq!(
        trace("tm", "a", "start: p\naccept: f\np -> q: a / X, R"),
        "p: [a] / q: X[_] / there is no move from q on _, so it halts and rejects"
    );
}

#[test]
fn marks_show_what_was_removed_and_added() {
    assert_eq!(marked("abc", "ac"), "a[-b-]c");
    assert_eq!(marked("ac", "abc"), "a{+b+}c");
    assert_eq!(marked("abc", "axc"), "a[-b-]{+x+}c");
    assert_eq!(marked("", "ab"), "{+ab+}");
    assert_eq!(marked("id + id", "id * id"), "id [-+-]{+*+} id");
}

#[test]
fn both_words_can_be_read_from_the_marks() {
    let [removed, added] = [r"\[-(.*?)-\]", r"\{\+(.*?)\+\}"].map(|mark| regex::Regex::new(mark).unwrap());
    for mut rng in seeds(200) {
        let mut word = || (0..rng.usize(..8)).map(|_| rng.char('a'..='c')).collect::<String>();
        let (old, new) = (word(), word());
        let both = marked(&old, &new);
        assert_eq!(removed.replace_all(&added.replace_all(&both, ""), "$1"), old);
        assert_eq!(added.replace_all(&removed.replace_all(&both, ""), "$1"), new);
    }
}
