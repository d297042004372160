//! The compiled forms of a set against its plain reading.

use fastrand::Rng;

use super::Set;
use crate::compare::depth::Depth;
use crate::compare::language::Language;
use crate::compare::slices::arena::Arena;
use crate::compare::slices::set::SetSlices;
use crate::formats::reader::{Context, Reader};
use crate::model::alphabet::{Alphabet, words_up_to};
use crate::model::description::Description;
use crate::model::limits::{self, Budget};
use crate::testing::{ab, seeds};

fn parse(text: &str, alphabet: &Alphabet) -> Result<Set, String> {
    let conventions = Default::default();
    let mut reader = Reader::new(Context { alphabet, kinds: &[], conventions: &conventions });
    let set = crate::formats::text::set::read(&mut reader, text);
    set.ok_or_else(|| format!("{}: {}", reader.remarks[0].span.start, reader.remarks[0].message))
}

/// The runs of a's and b's, if the word is a's and then b's.
fn runs(word: &str) -> Option<(usize, usize)> {
    let rest = word.trim_start_matches('a');
    (!rest.contains('a')).then(|| (word.len() - rest.len(), rest.len()))
}

fn count(word: &str, part: &str) -> usize {
    (0..word.len()).filter(|&at| word[at..].starts_with(part)).count()
}

fn is_palindrome(word: &str) -> bool {
    word.chars().eq(word.chars().rev())
}

#[test]
fn the_direct_reading_is_what_the_notation_says() {
    type Meaning = fn(&str) -> bool;
    let cases: [(&str, Meaning); 39] = [
        ("{ a^n b^n | n >= 0 }", |w| runs(w).is_some_and(|(a, b)| a == b)),
        ("{ a^n b^m : n ≤ m ≤ 2n }", |w| runs(w).is_some_and(|(a, b)| a <= b && b <= 2 * a)),
        ("{ a^n b^m | n, m >= 1, n != m }", |w| runs(w).is_some_and(|(a, b)| a.min(b) >= 1 && a != b)),
        ("{ a^(2n+1) b^{n} }", |w| runs(w).is_some_and(|(a, b)| a == 2 * b + 1)),
        ("{ a^(n-2) b^n }", |w| runs(w).is_some_and(|(a, b)| a + 2 == b)),
        ("{ a^(i*j) b^i | j > 1 }", |w| {
            runs(w).is_some_and(|(a, b)| if b == 0 { a == 0 } else { a % b == 0 && a > b })
        }),
        ("{ a^(n^2) }", |w| ["", "a", "aaaa"].contains(&w)),
        ("{ a^(2^n) }", |w| ["a", "aa", "aaaa", "aaaaaaaa"].contains(&w)),
        ("{ a^p | prime(p) }", |w| !w.contains('b') && [2, 3, 5, 7].contains(&w.len())),
        ("{ a^n | n is not a power of 2 }", |w| !w.contains('b') && !w.len().is_power_of_two()),
        ("{ (ab)^n a* }", |w| !w.trim_start_matches("ab").contains('b')),
        ("{ a^2^n }", |w| !w.contains('b') && w.len().is_power_of_two()),
        ("{ a^{n!} }", |w| ["a", "aa", "aaaaaa"].contains(&w)),
        ("{ w | |w| = 1 mod 3 }", |w| w.len() % 3 == 1),
        ("{ a^n b^m | n + m mod 2 = 0 }", |w| runs(w).is_some() && w.len() % 2 == 0),
        ("{ a^n b^m | |n - m| <= 1, n ∈ {1, 2} }", |w| {
            runs(w).is_some_and(|(a, b)| a.abs_diff(b) <= 1 && (a == 1 || a == 2))
        }),
        ("{ a^i b^j | i, j >= 0 and if i = 1 then j = 2 }", |w| {
            runs(w).is_some_and(|(a, b)| a != 1 || b == 2)
        }),
        ("{ w_1 b w2 | w_1, w2 ∈ {a}* }", |w| count(w, "b") == 1),
        ("{ x y | x, y != ε }", |w| w.len() >= 2),
        ("{ w | w starts with a and ends with b or w contains aa or bb }", |w| {
            w.starts_with('a') && w.ends_with('b') || w.contains("aa") || w.contains("bb")
        }),
        ("{ a^n b^m | m is a multiple of n }", |w| runs(w).is_some_and(|(a, b)| b.is_multiple_of(a))),
        ("{ w w }", |w| w[..w.len() / 2] == w[w.len() / 2..]),
        ("not { w w^R }", |w| w.len() % 2 == 1 || !is_palindrome(w)),
        ("{ w | w = w^R and |w| is odd }", |w| w.len() % 2 == 1 && is_palindrome(w)),
        ("{ w | w is not a palindrome }", |w| !is_palindrome(w)),
        ("{ w ∈ {a,b}* | #a(w) > 2 #b(w) }", |w| count(w, "a") > 2 * count(w, "b")),
        ("{ w | #aa(w) mod 2 = 1 }", |w| count(w, "aa") % 2 == 1),
        ("{ w | |w| = 3k + 1 for some k }", |w| w.len() % 3 == 1),
        ("{ w | w starts with ab and w does not end with a or w = ε }", |w| {
            w.starts_with("ab") && !w.ends_with('a') || w.is_empty()
        }),
        ("{ w | if w contains aa then w contains bb }", |w| !w.contains("aa") || w.contains("bb")),
        ("{ w | w[2] = b xor the 3rd symbol from the end of w is a }", |w| {
            (w.chars().nth(1) == Some('b')) != (w.chars().rev().nth(2) == Some('a'))
        }),
        ("{ w | every prefix p of w has #a(p) >= #b(p) }", |w| {
            (0..=w.len()).all(|end| count(&w[..end], "a") >= count(&w[..end], "b"))
        }),
        ("{ w | some prefix has #b > #a + 1 }", |w| {
            (0..=w.len()).any(|end| count(&w[..end], "b") > count(&w[..end], "a") + 1)
        }),
        ("{ u b v | |u| = |v| }", |w| w.len() % 2 == 1 && w[w.len() / 2..].starts_with('b')),
        ("{ a^n Σ^n }", |w| w.len() % 2 == 0 && !w[..w.len() / 2].contains('b')),
        ("{ w | w = u u u }", |w| w == w[..w.len() / 3].repeat(3)),
        ("{ w | w in a*b* and |w| ≡ 1 (mod 3) }", |w| runs(w).is_some() && w.len() % 3 == 1),
        ("{ a^n b^n } ∪ { b^n a^n } \\ { ε }", |w| {
            [w.to_owned(), w.chars().rev().collect()]
                .iter()
                .any(|w| runs(w).is_some_and(|(a, b)| a == b && a > 0))
        }),
        ("{ab, b}* {a}", |w| w.ends_with('a') && !w.contains("aa")),
    ];
    for (text, meaning) in cases {
        let set = parse(text, &ab()).unwrap_or_else(|error| panic!("{text}: {error}"));
        for word in words_up_to(8, 2) {
            assert_eq!(
                set.contains(&word, &mut Budget::new(limits::SET_WORK)),
                Ok(meaning(&ab().spell(&word))),
                "{text} on {}",
                ab().show(&word)
            );
        }
        assert_compiled_forms_agree(text, &set);
    }
}

/// Says which of a DFA and a grammar the set has.
fn assert_compiled_forms_agree(text: &str, set: &Set) -> [bool; 2] {
    let (dfa, grammar) = (set.to_dfa(2), set.to_grammar(2).map(Description::Cfg));
    let (mut arena, mut slices) = (Arena::new(2, Budget::new(limits::SLICE_WORK)), SetSlices::new(set, 2));
    for length in 0..=6 {
        let words = || words_up_to(length, 2).filter(|word| word.len() == length);
        let expected: Vec<_> =
            words().filter(|word| set.contains(word, &mut Budget::new(limits::SET_WORK)).unwrap()).collect();
        let slice = slices.next(&mut arena).unwrap();
        assert_eq!(arena.list(slice).collect::<Vec<_>>(), expected, "slices of {text}");
        assert_eq!(
            arena.words(set.generate(length, 2, &mut Budget::new(limits::PARSE_WORK)).unwrap()),
            Ok(slice),
            "generation of {text}"
        );
        for word in words() {
            assert!(
                dfa.as_ref().is_none_or(|dfa| dfa.accepts(&word) == expected.contains(&word)),
                "DFA of {text} on {word:?}"
            );
            assert!(
                grammar
                    .as_ref()
                    .is_none_or(|grammar| grammar.test(&word).accepted() == Ok(expected.contains(&word))),
                "grammar of {text} on {word:?}"
            );
        }
    }
    [dfa.is_some(), dfa.is_none() && grammar.is_some()]
}

fn random_set(rng: &mut Rng) -> String {
    let pick = |rng: &mut Rng, options: &[&'static str]| options[rng.usize(..options.len())];
    let parts = ["a^i", "b^i", "b^j", "a^j", "(ab)^j", "a^(i+j)", "b^(2i+1)", "u", "v", "u", "u^R", "a", "b"];
    let pattern: Vec<&str> = (0..rng.usize(1..=3)).map(|_| pick(rng, &parts)).collect();
    let pattern = pattern.join(" ");
    let numbers: Vec<&str> =
        ["i", "j", "2i", "i + j", "|u|", "|v|", "#a(u)", "#ab(u)", "#b(v)", "|u| mod 2", "j mod 3", "1", "2"]
            .into_iter()
            .filter(|number| number.chars().all(|c| !"ijuv".contains(c) || pattern.contains(c)))
            .collect();
    let simple = |rng: &mut Rng| match rng.u8(..4) {
        0 if pattern.contains('u') => format!(
            "u {}",
            pick(
                rng,
                &[
                    "contains ab",
                    "starts with b",
                    "ends with aa",
                    "in a*b*",
                    "= u^R",
                    "!= u^R",
                    "in {a^k b^k}"
                ]
            )
        ),
        _ => format!(
            "{} {} {}",
            pick(rng, &numbers),
            pick(rng, &["=", "=", "!=", "<", ">="]),
            pick(rng, &numbers)
        ),
    };
    let condition = match rng.u8(..5) {
        0 => return format!("{{ {pattern} }}"),
        1 | 2 => simple(rng),
        _ => format!("{} {} {}", simple(rng), pick(rng, &["and", "and", "or", "and not"]), simple(rng)),
    };
    format!("{{ {pattern} | {condition} }}")
}

#[test]
fn every_compiled_form_agrees_with_the_direct_reading() {
    let mut forms = [0; 2];
    for mut rng in seeds(250) {
        let text = match rng.u8(..10) {
            0 => format!("not {}", random_set(&mut rng)),
            1 => format!("{}*", random_set(&mut rng)),
            2 => format!(
                "{} {} {}",
                random_set(&mut rng),
                ["∪", "∩", "\\", ""][rng.usize(..4)],
                random_set(&mut rng)
            ),
            _ => random_set(&mut rng),
        };
        let has = assert_compiled_forms_agree(
            &text,
            &parse(&text, &ab()).unwrap_or_else(|error| panic!("{text}: {error}")),
        );
        forms.iter_mut().zip(has).for_each(|(count, has)| *count += usize::from(has));
    }
    assert!(forms[0] > 50 && forms[1] > 15, "{forms:?}");
}

#[test]
fn regular_sets_get_a_dfa_and_nested_ones_a_grammar() {
    let bits = Alphabet::from_text("01").unwrap();
    let language = |text| Language::new(Description::Set(parse(text, &bits).unwrap()), 2, Depth::default());
    assert_eq!(language("{ w | binary(w) mod 7 = 0 }").dfa().unwrap().len(), 7);
    assert_eq!(language("{ w | w[-4] = 1 }").dfa().unwrap().len(), 16);
    assert!(
        [
            "{ w | #01(w) = #10(w) }",
            "{ w | binary(w) > 5 }",
            "{ 0^n 1^m | n + m = 2k }",
            "{ 0^n 1^n | n <= 9 }"
        ]
        .iter()
        .all(|text| language(text).dfa().is_some())
    );
    assert!(
        ["{ w w^R }", "{ w | w = w^R and |w| > 3 }", "{ 0^i 1^j 0^(i+j) }", "{ u 1 v | |u| = |v| }"]
            .iter()
            .all(|text| language(text).cnf().is_some())
    );
    let long = bits.split(&"110".repeat(60)).unwrap();
    assert_eq!(
        parse("{ w | binary(w) mod 3 = 0 }", &bits)
            .unwrap()
            .contains(&long, &mut Budget::new(limits::SET_WORK)),
        Ok(true)
    );
}

#[test]
fn errors_point_at_the_place() {
    let error = |text| parse(text, &ab()).unwrap_err();
    assert_eq!(error("{ a^n b^n | n >= }"), "17: expected a number, but found `}`");
    assert!(error("{ a^n | m > 1 }").starts_with("0: nothing in this set fixes `m`"));
    assert!(error("{ w | #c(w) = 1 }").starts_with("7: `c` is not in the alphabet"));
    assert!(error("{ a^n c^n }").contains("`c`"));
    assert!(error("{ w | w contains two }").contains("`two` is not known"));
    assert!(error("{ w | w contains x }").contains("nothing in this set fixes"));
    assert!(error("{ w | |w|/2 = 1 }").starts_with("9: division"));
}
