//! Each kind of short answer, on the library's exercises.

use nerode::Exercise;

use crate::support::{assert_says, exercise, project};

fn library(id: &str) -> Exercise {
    Exercise::load(project(&format!("exercises/library/short-answers/{id}.toml"))).unwrap()
}

#[test]
fn words() {
    let cases = [
        ("In: ab abab\nOut: {ba, bb}", "RIGHT"),
        ("inside: ab, aab\noutside: ba, bb", "aab is not in the language"),
        ("inside: ab, ab\noutside: ba, bb", "1 different word inside"),
        ("inside: ab, abab\noutside: a, bb", "a has fewer than 2"),
        ("ab, abab", "start each list"),
    ];
    assert_says(&library("members"), &cases);
    assert_says(
        &library("tell-apart"),
        &[("w = ba", "RIGHT"), ("ε", "ε is in both languages"), ("ab, ba", "exactly one word")],
    );
    assert_says(&library("myhill-nerode"), &[("bbb", "RIGHT"), ("b", "aab and aaab are both outside")]);
}

#[test]
fn derivations() {
    let right = "E ⇒ E+T\n⇒ T+T ⇒ F+T ⇒ a+T ⇒ a+T*F ⇒\na+F*F ⇒ a+a*F\na+a*F ⇒ a+a*a";
    let cases = [
        (right, "RIGHT"),
        ("E => E+T => E+T*F", "step 2, E+T ⇒ E+T*F, does not rewrite the leftmost"),
        ("E => a", "step 1, E ⇒ a, is not one use"),
        ("E => T => F => a", "ends in a, not in a+a*a"),
        ("E => T", "still has a variable"),
        ("T => F", "starts from E"),
    ];
    assert_says(&library("leftmost"), &cases);
    let once = "S => aS => aaSb => aab\n";
    assert_says(
        &library("ambiguity"),
        &[
            (once, "two are needed"),
            (&once.repeat(2), "are the same"),
            (&format!("{once}S => ε"), "different words"),
        ],
    );
    assert_says(
        &exercise(
            "derivation",
            "ab",
            "given.cfg = \"S -> AA\\nA -> a\"\nquestion = { word = 'aa', order = 'rightmost' }",
        ),
        &[("S\nAA\nAa\naa", "RIGHT"), ("S\nAA\naA\naa", "rightmost")],
    );
}

#[test]
fn traces() {
    let start = "(p, abba, Z) ⊢ (p, bba, AZ)";
    assert_says(
        &library("pda-run"),
        &[
            (start, "has not accepted"),
            (&format!("{start} ⊢ (p, ba, ABZ)"), "step 2: no move leads"),
            ("(q, abba, Z)", "not the configuration that the run starts in"),
        ],
    );
    assert_says(
        &library("tm-run"),
        &[("q₀ab |- Xq1b |- q2XY |- Xq0Y |- XYq3 |- XY□yes", "RIGHT"), ("q0ab\nXbq1", "step 1")],
    );
    let dfa =
        exercise("trace", "ab", "given.dfa = \"start: p\\np -> q: a\\nq -> p: b\"\nquestion.word = 'ab'");
    assert_says(
        &dfa,
        &[("p, q, p", "RIGHT"), ("(p, ab) ⊢ (q, b) ⊢ (p, λ)", "RIGHT"), ("p -> q", "the machine goes on")],
    );
}

#[test]
fn cyk_tables() {
    let cases = [
        ("S\n∅ T\n- S -\nA A B B\na a b b", "RIGHT"),
        ("A A B B\n{} S {}\nS T\nS", "the cell for aab (length 3, from position 1) has S"),
        ("A A B B\n{} {} {}\n{} T\nS", "lacks a variable"),
        ("A A B B\nS\nT\nS", "this row has 1 cell, and needs 3"),
    ];
    assert_says(&library("cyk-table"), &cases);
}

#[test]
fn pumping() {
    let cases = [
        ("a^p b^p a^p b^p", "checked to p = 7"),
        ("a^(2p)", "the split x = ε, y = aa"),
        ("a^p b", "not in the language"),
        ("abab", "shorter than p"),
        ("a^p b^q", "exponents in p"),
    ];
    assert_says(&library("not-regular"), &cases);
    assert!(!library("not-regular").check("a^p b a^p b").proved);
    let squares = exercise("pumping", "ab", "given.set = '{ w w }'\nquestion.lemma = 'context-free'");
    assert_says(&squares, &[("a^p b^p a^p b^p", "RIGHT"), ("a^p b a^p b", "pumps")]);
}

#[test]
fn correspondence() {
    assert_says(
        &library("correspondence"),
        &[
            ("231", "RIGHT"),
            ("Tiles 2-3-1.", "RIGHT"),
            ("2, 1", "after step 2, tile 1, the tops spell bbab and the bottoms spell bab"),
            ("2", "at the end"),
            ("1 4", "numbers 1 to 3"),
        ],
    );
}

#[test]
fn pumping_tries_large_p_and_many_copies() {
    let with = |set: &str, cases: &[(&str, &str)]| {
        assert_says(&exercise("pumping", "ab", &format!("given.set = '{set}'")), cases)
    };
    with("{ a^n b^n }", &[("a^10 b^10", "It must grow with p")]);
    with("{ a^n b^n | n >= 10 }", &[("a^p b^p", "checked to p = 11")]);
    with("{ a^n b^m | n <= 3m }", &[("a^p b^(3p)", "RIGHT")]);
    with("{ a^n b^m | n != m }", &[("a^p b^(p+p!)", "RIGHT"), ("a^p b^(p+1)", "pumps")]);
}

#[test]
fn other_books_layouts_are_right_too() {
    assert_says(&library("cyk-table"), &[("{A} {} {} {S}\n{A} {S} {T}\n{B} {}\n{B}", "RIGHT")]);
    assert_says(
        &library("pda-run"),
        &[("(p,abba,Z) (p,bba,AZ) (p,ba,BAZ) (q,ba,BAZ) (q,a,AZ) (q,e,Z) (f,e,Z)\naccept", "RIGHT")],
    );
    assert_says(&library("tell-apart"), &[("ab^2.", "RIGHT")]);
    assert_says(
        &exercise("derivation", "ab", "given.cfg = 'S -> aSb | ε'\nquestion.word = 'ab'"),
        &[("S => aSb (S -> aSb)\n=> ab [by S → ε]", "RIGHT"), ("1. S\n2. aSb\n3. ab.", "RIGHT")],
    );
}
