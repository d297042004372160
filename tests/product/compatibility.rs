//! Files that version 0.1 wrote or read. They are never edited: every later version must take them as they are.

use nerode::{CheckResult, ClassResult, Exercise};

use crate::support::{Scratch, assert_has, project};

fn fixture(name: &str) -> String {
    project(&format!("tests/fixtures/0.1/{name}"))
}

#[test]
fn an_exercise_and_its_sealed_copy_judge_as_they_did() {
    for path in ["exercises/q1.toml", "sealed/q1.toml"] {
        let exercise = Exercise::load(fixture(path)).unwrap();
        assert_eq!(exercise.check("S -> aT | ε\nT -> Sb").score, 10.0);
        assert_eq!(exercise.check("S -> aSb | ab").counterexamples[0].word, "");
    }
    assert!(Exercise::load(fixture("sealed/q2.toml")).unwrap().check("(b*a)*b*ab").proved);
}

#[test]
fn results_read_back_whole_and_overrides_still_apply() {
    let text = std::fs::read_to_string(fixture("results.json")).unwrap();
    let stored: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(serde_json::to_value(serde_json::from_str::<ClassResult>(&text).unwrap()).unwrap(), stored);
    assert_eq!(
        serde_json::from_value::<CheckResult>(stored["students"][0]["results"][0].clone()).unwrap().score,
        7.5
    );
    let scratch = Scratch::new();
    scratch.write("out/results.json", text);
    let done = scratch.run_with(
        &[
            "grade",
            &fixture("exercises"),
            &fixture("submissions"),
            "--overrides",
            &fixture("overrides.toml"),
            "--out",
            "out",
        ],
        "",
    );
    assert_has(&done.err, "No marks changed");
}
