//! Each construction keeps the language, and gives the form that it promises.

use super::Construction;
use crate::Exercise;
use crate::formats::write;
use crate::model::alphabet::words_up_to;
use crate::model::description::Description;
use crate::testing::{self, ab, brute_force, read, seeds, show};

fn assert_same_words(before: &Description, after: &Description, context: &str) {
    for (word, expected) in
        brute_force(before, 4).into_iter().filter_map(|(word, accepts)| Some((word, accepts?)))
    {
        assert_eq!(
            after.test(&word).accepted(),
            Ok(expected),
            "{word:?} {context}\n{}\n{}",
            show(before),
            show(after)
        );
    }
}

/// The kind of answer and the requirements that a construction's result must meet.
fn promise(construction: Construction, made: &Description) -> (&'static str, &'static str) {
    match construction {
        Construction::EpsilonFree if made.states().is_some() => ("nfa", "'epsilon-free'"),
        Construction::EpsilonFree => ("cfg", "'epsilon-free'"),
        Construction::Dfa => ("dfa", "'complete'"),
        Construction::MinimalDfa => ("dfa", "'complete', 'minimal'"),
        Construction::RightLinear => ("cfg", "'right-linear'"),
        Construction::NoUseless => ("cfg", "'no-useless'"),
        Construction::UnitFree => ("cfg", "'unit-free'"),
        Construction::NoLeftRecursion => ("cfg", "'no-left-recursion'"),
        Construction::Cnf => ("cfg", "'cnf'"),
        Construction::Gnf => ("cfg", "'gnf'"),
        Construction::Nfa => ("nfa", ""),
        Construction::Regex => ("regex", ""),
        Construction::Cfg => ("cfg", ""),
        _ => ("pda", ""),
    }
}

#[test]
fn each_construction_keeps_the_language_and_meets_its_form() {
    let makers = [testing::automaton, testing::regex, testing::grammar, testing::grammar, testing::pda];
    for construction in Construction::ALL.iter().filter(|construction| construction.keeps_language()) {
        let mut made_count = 0;
        for (mut rng, make) in seeds(60).zip(makers.into_iter().cycle()) {
            let before = make(&mut rng);
            let Ok(made) = construction.apply(&before, None, &ab()) else { continue };
            made_count += 1;
            assert_same_words(&before, &made, &format!("{construction:?}"));
            assert_same_words(&before, &read(&show(&made), &ab()), &format!("{construction:?}, read back"));
            // Text has to spell an empty language with a rule that leads nowhere, which is in no normal form.
            if matches!(&made, Description::Cfg(grammar) if !grammar.productive()[grammar.start.index()]) {
                continue;
            }
            let (answer, require) = promise(*construction, &made);
            let exercise = Exercise::from_toml(
                "q",
                &format!(
                    "answer = '{answer}'\nalphabet = 'ab'\nrequire = [{require}]\ntarget.accept = ['a']"
                ),
            )
            .unwrap();
            let result = exercise.check(show(&made));
            assert!(
                result.violations.is_empty() && result.verdict != crate::check::result::Verdict::Invalid,
                "{construction:?}\n{}\n{result:?}",
                show(&made)
            );
        }
        assert!(made_count >= 24, "{construction:?} was made only {made_count} times");
    }
}

#[test]
fn products_and_complements_have_the_right_words() {
    type Law = fn(bool, bool) -> bool;
    let laws: [(Construction, Law); 4] = [
        (Construction::Complement, |a, _| !a),
        (Construction::Union, |a, b| a || b),
        (Construction::Intersection, |a, b| a && b),
        (Construction::Difference, |a, b| a && !b),
    ];
    for (mut rng, (construction, law)) in seeds(80).zip(laws.into_iter().cycle()) {
        let (first, second) = (testing::automaton(&mut rng), testing::regex(&mut rng));
        let made = construction.apply(&first, Some(&second), &ab()).unwrap();
        for ((word, (_, a)), (_, b)) in
            words_up_to(5, 2).zip(brute_force(&first, 5)).zip(brute_force(&second, 5))
        {
            assert_eq!(made.test(&word).accepted(), Ok(law(a.unwrap(), b.unwrap())));
        }
    }
}

#[test]
fn what_is_written_reads_back_the_same() {
    let makers = [testing::automaton, testing::regex, testing::grammar, testing::pda, testing::tm];
    for writer in [write::text::write, write::jflap::write, write::dot::write, write::tikz::write] {
        let mut written_count = 0;
        for (mut rng, make) in seeds(250).zip(makers.into_iter().cycle()) {
            let description = make(&mut rng);
            if let Ok(text) = writer(&description, &ab()) {
                written_count += 1;
                assert_same_words(&description, &read(&text, &ab()), &text);
            }
        }
        assert!(written_count >= 100);
    }
}
