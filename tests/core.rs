//! What the library does with no features: it reads, checks and draws.

use nerode::{CheckResult, Exercise, Severity, Verdict};

const ONLY_A: &str = "start: p\naccept: p\np -> p: a";

fn exercise(target: &str) -> Result<Exercise, nerode::Error> {
    Exercise::from_toml("q", &format!("answer = ['dfa', 'regex']\nalphabet = 'ab'\n{target}"))
}

#[test]
fn it_reads() {
    let exercise = exercise("target.regex = 'a*'").unwrap();
    let answer = exercise.read(ONLY_A).unwrap();
    assert_eq!([answer.accepts("aa"), answer.accepts("ab")], [Some(true), Some(false)]);
    assert_eq!(exercise.read("(a").unwrap_err()[0].severity, Severity::Error);
}

#[test]
fn it_checks() {
    let right = exercise("target.regex = 'a*'").unwrap().check(ONLY_A);
    assert_eq!((right.verdict, right.proved), (Verdict::Correct, true));
    let wrong = exercise("target.regex = 'a*|b'").unwrap().check(ONLY_A);
    assert_eq!((wrong.verdict, wrong.counterexamples[0].word.as_str()), (Verdict::Incorrect, "b"));
}

#[test]
fn it_draws() {
    let exercise = exercise("target.regex = 'a*'").unwrap();
    let svg = exercise.read(ONLY_A).unwrap().svg().unwrap();
    let picture = roxmltree::Document::parse(&svg).unwrap();
    assert!(picture.root_element().has_tag_name(("http://www.w3.org/2000/svg", "svg")), "{svg}");
    let labels = picture.descendants().filter(|node| node.has_tag_name("text"));
    let mut labels: Vec<&str> = labels
        .flat_map(|label| label.descendants())
        .filter(|node| node.is_text())
        .filter_map(|node| node.text())
        .collect();
    labels.sort_unstable();
    assert_eq!(labels, ["a", "p"]);
    assert_eq!(exercise.read("a*").unwrap().svg(), None);
}

#[test]
fn a_result_equals_the_one_that_is_read_from_its_json() {
    let result = exercise("target.regex = 'a*'").unwrap().check("(a");
    assert!(!result.diagnostics.is_empty());
    let json = serde_json::to_string(&result).unwrap();
    assert_eq!(serde_json::from_str::<CheckResult>(&json).unwrap(), result);
}

#[cfg(not(feature = "class"))]
#[test]
fn it_opens_no_file() {
    let error = exercise("target.file = 'Cargo.toml'").unwrap_err().to_string();
    assert!(error.contains("line 3") && error.contains("this build of Nerode opens no files"), "{error}");
}
