//! Errors in an exercise stand at their places, however its file is written.

use std::path::Path;

use fastrand::Rng;

use crate::exercise::files::Files;
use crate::exercise::spec::Spec;
use crate::testing::seeds;
use crate::{Diagnostic, Error, Exercise, Severity, Verdict};

/// Has one file, `target.txt`.
struct InMemory;

impl Files for InMemory {
    fn read(&self, name: &str) -> Result<Vec<u8>, String> {
        if name == "target.txt" { Ok("S -> aSb | ε".into()) } else { Err("no such file".into()) }
    }
}

fn in_course(course: &str, text: &str) -> Result<Exercise, Error> {
    let defaults: Spec = toml::from_str(course).unwrap();
    super::exercise(Path::new("q.toml"), "q", text.as_bytes(), &defaults, &InMemory)
}

fn alone(text: &str) -> Result<Exercise, Error> {
    in_course("", text)
}

#[track_caller]
fn only_error(loaded: Result<Exercise, Error>) -> Diagnostic {
    let error = loaded.unwrap_err();
    let errors: Vec<_> =
        error.diagnostics().map(|(_, found)| found).filter(|found| found.is_error()).collect();
    assert_eq!(errors.len(), 1, "{error}");
    errors[0].clone()
}

const GRAMMAR_FOR_A: &str = "answer = 'cfg'\nalphabet = 'ab'\ntarget.cfg = 'S -> a'\n";

#[test]
fn a_key_in_a_comment_or_a_string_is_not_set() {
    for mention in ["# max_states = 3", "points = 2 # max_states = 3", "prompt = '''\nmax_states = 3\n'''"] {
        let exercise = alone(&format!("{mention}\n{GRAMMAR_FOR_A}")).unwrap();
        assert_eq!(exercise.check("S -> a").verdict, Verdict::Correct);
    }
    let error = only_error(alone(&format!("# max_states = 3\n{GRAMMAR_FOR_A}max_states = 3")));
    assert_eq!((error.line, error.column), (Some(5), Some(1)));
}

#[test]
fn a_quoted_bound_that_cannot_apply_is_only_a_warning() {
    let exercise = alone(&format!("{GRAMMAR_FOR_A}\"max_states\" = 3")).unwrap();
    let [remark] = &exercise.remarks[..] else { panic!("{:?}", exercise.remarks) };
    assert_eq!((remark.severity, remark.line), (Severity::Warning, Some(4)));
}

/// An exercise in a random style. Its one mistake is the `!` after `a|`, and other text looks just like it.
fn exercise_with_one_mistake(rng: &mut Rng) -> (String, usize) {
    const MISTAKE: &str = "(a|!)";
    let decoys = [
        format!("# regex = '{MISTAKE}'"),
        format!("prompt = '''\n[target]\nregex = \"{MISTAKE}\"\n'''"),
        format!("title = \"Σ: {MISTAKE}\""),
        "given.regex = 'a'".into(),
    ];
    let mut lines = vec!["answer = 'regex'".to_owned(), "alphabet = 'ab'".to_owned()];
    lines.extend(decoys.into_iter().filter(|_| rng.bool()));
    rng.shuffle(&mut lines);
    let quote = ["'", "\"", "'''", "\"\"\""][rng.usize(..4)];
    let first_break = if quote.len() == 3 && rng.bool() { "\n" } else { "" };
    let (before, after) = [
        ("target.regex = ", ""),
        ("target . \"regex\"=", " # regex"),
        ("target = { accept = ['a'], regex = ", " }"),
        ("[target]\n  regex = ", ""),
        ("['target'] # regex = 'a'\naccept = []\n'regex' = ", ""),
    ][rng.usize(..5)];
    let line_end = ["\n", "\r\n"][rng.usize(..2)];
    let lead = format!("{}\n{before}{quote}{first_break}(a|", lines.join("\n")).replace('\n', line_end);
    (format!("{lead}!){quote}{after}{line_end}"), lead.len())
}

#[test]
fn a_mistake_is_found_at_its_line_and_column_in_any_style() {
    for mut rng in seeds(300) {
        let (text, offset) = exercise_with_one_mistake(&mut rng);
        let lines_before: Vec<&str> = text[..offset].split('\n').collect();
        let place = (Some(lines_before.len()), Some(lines_before.last().unwrap().chars().count() + 1));
        let error = only_error(alone(&text));
        assert_eq!((error.line, error.column), place, "{text}\n{error}");
    }
}

#[test]
fn keys_of_one_name_are_told_apart_by_their_tables() {
    let with = |given: &str, target: &str| {
        let text = format!("answer = 'cfg'\nalphabet = 'ab'\n[given]\n{given}\n[target]\n{target}");
        only_error(alone(&text)).line
    };
    assert_eq!(with("file = 'lost.txt'", "file = 'target.txt'"), Some(4));
    assert_eq!(with("file = 'target.txt'", "file = 'lost.txt'"), Some(6));
}

#[test]
fn a_member_of_a_list_is_found_on_its_own_line() {
    let listed =
        "answer = 'dfa'\nalphabet = 'ab'\n[target]\nregex = 'a*'\nreject = ['b']\naccept = [\n'a',\n'ab',\n]";
    assert_eq!(only_error(alone(listed)).line, Some(8));
    let required = format!("{GRAMMAR_FOR_A}require = [\n'cnf',\n'minimal',\n]");
    assert_eq!(only_error(alone(&required)).line, Some(6));
    let misspelled = only_error(alone(&required.replace("minimal", "unambigous")));
    assert_eq!(misspelled.line, Some(6));
    assert_eq!(misspelled.message, "unknown value `unambigous`; did you mean `unambiguous`?");
}

#[test]
fn a_mistake_in_a_default_names_the_course_file() {
    let error = only_error(in_course("points = -1", &format!("# points = 1\n{GRAMMAR_FOR_A}")));
    assert!(error.message.ends_with("(this is set in course.toml)") && error.line.is_none(), "{error}");
}

#[test]
fn a_bound_of_the_course_holds_only_where_it_can_apply() {
    let exercise = in_course("max_states = 3\nmax_rules = 1", GRAMMAR_FOR_A).unwrap();
    assert_eq!(exercise.terms()[1..], ["It may have at most 1 rules."]);
    let packed = alone(&exercise.whole_toml().unwrap()).unwrap();
    assert_eq!(packed.check("S -> a").verdict, Verdict::Correct);
    assert_eq!(packed.check("S -> A\nA -> a").violations[0].rule, "max_rules");
}

#[test]
fn a_file_comes_through_the_resolver_and_stays_in_the_exercise() {
    let exercise = alone("answer = 'cfg'\nalphabet = 'ab'\ntarget.file = 'target.txt'").unwrap();
    let packed = Exercise::from_toml("q", &exercise.whole_toml().unwrap()).unwrap();
    assert_eq!(packed.check("S -> aSb | ab | ε").verdict, Verdict::Correct);
}
