use fastrand::Rng;

use crate::model::alphabet::{Symbol, Word};
use crate::model::description::Description;
use crate::testing::{self, ab, brute_force, edited, read, seeds, show};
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
fn every_claim_in_a_hint_is_true() {
    let mut seen = std::collections::BTreeMap::<String, usize>::new();
    for (mut rng, (kind, make)) in seeds(700).zip(
        [("dfa", testing::dfa as fn(&mut Rng) -> _), ("cfg", testing::grammar), ("dfa", testing::dfa)]
            .into_iter()
            .cycle(),
    ) {
        let target = make(&mut rng);
        let mut answer = edited(&target, &mut rng);
        match (rng.u8(..6), &target, &mut answer) {
            (0, Description::Cfg(right), Description::Cfg(own)) => {
                own.rules = right
                    .rules
                    .iter()
                    .cloned()
                    .map(|mut rule| {
                        rule.body.reverse();
                        rule
                    })
                    .collect()
            }
            (1, Description::Automaton(right), Description::Automaton(own)) => {
                *own = crate::model::automaton::Automaton {
                    states: right
                        .states
                        .iter()
                        .map(|state| crate::model::state::State::named(&state.name, !state.accepting))
                        .collect(),
                    ..right.clone()
                }
            }
            (2, ..) => {
                answer = read(
                    &show(&target)
                        .replace(": a", ": x")
                        .replace(": b", ": a")
                        .replace(": x", ": b")
                        .replace("b, b", "a, b")
                        .replace("accept: a", "accept: b"),
                    &ab(),
                )
            }
            _ => {}
        }
        let result = exercise(kind, &show(&target)).check(show(&answer));
        let [ours, theirs] = [&target, &answer].map(|side| {
            brute_force(side, 7)
                .into_iter()
                .map(|(word, accepts)| (word, accepts.unwrap()))
                .collect::<std::collections::BTreeMap<_, _>>()
        });
        let parsed = |text: &str| -> Word { ab().split(text.trim_matches(['ε', '.', ','])).unwrap() };
        for found in &result.hints {
            let all = |holds: &dyn Fn(&Word) -> bool| ours.keys().all(holds);
            let words: Vec<&str> = found.message.split(' ').collect();
            let before = |marker: &str, distance: usize| {
                parsed(words[words.iter().position(|word| word.starts_with(marker)).unwrap() - distance])
            };
            let is_true = match found.kind.as_str() {
                "subset" => all(&|word| ours[word] || !theirs[word]),
                "superset" => all(&|word| !ours[word] || theirs[word]),
                "complement" => all(&|word| ours[word] != theirs[word]),
                "reversal" => {
                    all(&|word| ours[word] == theirs[&word.iter().rev().copied().collect::<Word>()])
                }
                "symbols-swapped" => all(&|word| {
                    ours[word]
                        == theirs
                            [&word.iter().map(|symbol| Symbol::new(1 - symbol.index())).collect::<Word>()]
                }),
                "finite-difference" => {
                    let listed: Vec<Word> = found
                        .message
                        .split("only on ")
                        .nth(1)
                        .unwrap()
                        .split('.')
                        .next()
                        .unwrap()
                        .split(", ")
                        .map(parsed)
                        .collect();
                    all(&|word| (ours[word] != theirs[word]) == listed.contains(word))
                }
                "same-state" => {
                    let (inside, outside) = (before("must", 1), before("rejected", 1));
                    target.test(&inside).accepted() == Ok(true)
                        && target.test(&outside).accepted() == Ok(false)
                        && answer.test(&inside) == answer.test(&outside)
                }
                "unreachable-state" => !show(&answer)
                    .lines()
                    .any(|line| line.starts_with("q0 ->") && line.contains(&format!("> {}", words[5]))),
                "useless-variable" => {
                    let Description::Cfg(mut grammar) = read(&show(&answer), &ab()) else { unreachable!() };
                    grammar.rules.retain(|rule| grammar.names[rule.head.index()] != words[5]);
                    brute_force(&Description::Cfg(grammar), 7)
                        .iter()
                        .all(|(word, accepts)| *accepts == Some(theirs[word]))
                }
                _ => continue,
            };
            assert!(is_true, "{found:?}\n{}\n{}", show(&target), show(&answer));
            assert!(
                !found.message.contains("always")
                    || result.hints.iter().all(|other| !other.message.contains("On words up to"))
            );
            *seen.entry(found.kind.clone()).or_default() += 1;
        }
        for found in &result.counterexamples {
            assert!(
                found
                    .nearest
                    .iter()
                    .all(|near| target.test(&parsed(near)) != target.test(&parsed(&found.word)))
            );
        }
        assert_eq!(result.score == 100.0, result.verdict == Verdict::Correct);
    }
    assert!(seen.len() == 9 && seen.values().all(|&count| count >= 3), "{seen:?}");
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
    assert_eq!(super::nearest::marked("aab", "abb").replace("[-a-]", "").replace(['{', '+', '}'], ""), "abb");
}
