//! Each kind of short answer, on the library's exercises.

use nerode::Exercise;

use crate::support::{assert_right, assert_says, exercise, project};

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
        ("a^p b^p a^p b^p", "checked from p = 6 to p = 24"),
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
    with("{ a^n b^n | n >= 10 }", &[("a^p b^p", "checked from p = 10 to")]);
    with("{ a^n b^m | n <= 3m }", &[("a^p b^(3p)", "RIGHT")]);
    with("{ a^n b^m | n <= 20m }", &[("a^p b^p", "RIGHT")]);
    with("{ a^n | prime(n) }", &[("a^(6p+1)", "for p = 8 the word is")]);
    with("{ w w }", &[("(aaab)^(2p)", "pumps")]);
    with("{ w | #a(w) = #b(w) }", &[("a^10 b^10 (ab)^p", "pumps"), ("a^(p+100) b^(p+100)", "undecided")]);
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

#[test]
fn a_space_parts_words_only_where_nothing_else_does() {
    let cases = [
        ("inside: a^2 b^2, a^{10} b^{10}; outside: a and b", "RIGHT"),
        ("inside\n1. ab\n2. aabb\nNot members: [a, b]", "RIGHT"),
        ("inside: a b, a²b²\noutside:\n- a\n- b", "RIGHT"),
        ("inside: ab, aabb\noutside: a^3 b^3", "invalid"),
        ("inside: ab, aabb\noutside: a^3 b^3, b", "aaabbb is in the language"),
    ];
    assert_says(
        &exercise("words", "ab", "given.set = '{ a^n b^n }'\nquestion = { inside = 2, outside = 2 }"),
        &cases,
    );
    assert_says(&library("myhill-nerode"), &[("b b b", "RIGHT")]);
}

#[test]
fn a_trace_is_wrong_only_once_it_is_understood() {
    let dfa = exercise(
        "trace",
        "ab",
        "given.dfa = \"start: q0\\naccept: q0\\nq0 -> q1: a\\nq1 -> q0: b\"\nquestion.word = 'ab'",
    );
    let layouts = [
        "q0\nq1\nq0",
        "(q0, q1, q0)",
        "(q0,ab)\n⊢ (q1,b)\n⊢_M (q0,€)",
        "⟨q₀,ab⟩ |- [q1,b] ⊢ (q0, \"\") (accept)",
        "1) q0, ab\n2) q1 b\nStep 3: q0",
        "q0 -a-> q1 --b--> q0",
    ];
    assert_right(&dfa, &layouts);
    assert_says(
        &dfa,
        &[
            ("{q0}\n{q0,q1}", "invalid"),
            ("(q0,ab) ⊢* (q0,ε)", "invalid"),
            ("(q0,ab) ⊢ (q1,ab)", "step 1: no move"),
        ],
    );
    let machine = "start: q0\naccept: h\nq0 -> q1: 0 / x, R\nq1 -> q2: 1 / _, R\nq2 -> h: 0 / 0, R";
    let tm = exercise("trace", "01", &format!("given.tm = \"\"\"{machine}\"\"\"\nquestion.word = '010'"));
    assert_right(
        &tm,
        &[
            "q0010\nxq110\nxBq20\nxB0h",
            "q0 010, x q1 10, x_ q2 0, x_0 h",
            "1) (q0)010\n2) x(q1)10\n3) x□[q2]0\n4) x□0h□",
        ],
    );
    assert_says(&tm, &[("q0010\nxq110\nx_q20\nx0h", "step 3: no move"), ("q0010\n(q1, x[1]0)", "invalid")]);
}

#[test]
fn labels_and_remarks_are_no_part_of_a_step() {
    let grammar =
        exercise("derivation", "ab", "given.cfg = \"S -> AB\\nA -> aA | ε\\nB -> b\"\nquestion.word = 'ab'");
    let layouts = [
        "Leftmost: S => AB => aAB => aεB => aB => ab",
        "S => AB\nS => aAB\nS => aB\nS => ab",
        "S → AB (S → AB) → aAB (rule 2) → aB (3) → ab [B → b]",
    ];
    assert_right(&grammar, &layouts);
    assert_says(&grammar, &[("S => AB => AB => aAB => aB => ab", "step 2, AB ⇒ AB, is not")]);
    assert_right(
        &exercise("derivation", "a+()", "given.cfg = 'E -> E+E | (E) | a'\nquestion.two = true"),
        &[
            "E => E+E => E+a => E+E+a => E+a+a => a+a+a\nE => E+E => E+E+E => E+E+a => E+a+a => a+a+a",
            "(a) E => E+E => a+E => a+E+E => a+a+E => a+a+a\nb) E => E+E => E+E+E => a+E+E => a+a+E => a+a+a",
        ],
    );
    assert_right(
        &library("correspondence"),
        &["1) 2, 3, 1", "3.\n2, 3, 1", "1. 2\n2. 3\n3. 1", "{2 => 3 => 1}"],
    );
    assert_right(
        &library("cyk-table"),
        &["{A}\n{} {A}\nφ {S} {B}\n{S} {T} {} {B}\na, a, b, b\nSo the word is in the language"],
    );
}
