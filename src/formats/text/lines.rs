//! Lines, and what surrounds an answer in them: comments, fences, numbers and prose.

use crate::formats::fold::Folded;
use crate::formats::pattern;
use crate::model::alphabet::Alphabet;

/// The lines that say something, without comments and outer spaces.
pub(crate) fn of<'t>(folded: &'t Folded, alphabet: &Alphabet) -> Vec<&'t str> {
    let has_slash = alphabet.uses('/');
    let lines = folded.text.lines().map(str::trim).filter(|line| !is_comment(line, alphabet));
    let lines =
        lines.map(|line| if has_slash { line } else { line.split("//").next().unwrap_or(line).trim_end() });
    lines.map(|line| without_remark(line, alphabet)).filter(|line| !line.is_empty()).collect()
}

/// Drops prose after a `#` or `%`, or in brackets, at the end of a line.
fn without_remark<'t>(line: &'t str, alphabet: &Alphabet) -> &'t str {
    let may_have_one = line.contains(" # ")
        || line.contains(" % ")
        || line.ends_with(')') && line.contains(" (") && alphabet.len() > 0;
    let remark = may_have_one
        .then(|| pattern!(r"\s([#%]\s+[a-zA-Z]{3,}[^,;]*|\([a-z']+(?: [\w']+)+\))$").captures(line))
        .flatten()
        .and_then(|found| found.get(1));
    let is_prose = |text: &str| {
        !text.starts_with(|c| alphabet.uses(c))
            && has_prose(text, |word| {
                alphabet.split(word).is_ok() || word.starts_with("eps") || word == "lambda"
            })
    };
    remark.filter(|remark| is_prose(remark.as_str())).map_or(line, |remark| line[..remark.start()].trim_end())
}

fn is_comment(line: &str, alphabet: &Alphabet) -> bool {
    let is_notation = || line.chars().all(|c| alphabet.uses(c) || " \t()|+*∪ε?".contains(c));
    match line.as_bytes() {
        [b'/', b'/', ..] => !(alphabet.uses('/') && is_notation()),
        [b'#'] | [b'#', b' ' | b'\t' | b'#', ..] => !(alphabet.uses('#') && is_notation()),
        _ => false,
    }
}

/// The line without a bullet or a number such as `1.`, `(2)` or `b)`.
pub(crate) fn unnumbered(line: &str) -> &str {
    let number = pattern!(
        r"^(?:\(?[0-9]{1,3}[a-z]?[.)]\s*|[0-9]{1,3}:\s+|\(?[a-z]\)\s+|[a-z]\.\s+|\[[0-9]{1,3}\]\s+|[-·]\s+|(?:Q[0-9]+[a-z]?[.)]|\([ivx]+\))\s+)"
    );
    let is_decimal = |found: &regex::Match| {
        found.as_str().ends_with('.') && line[found.end()..].starts_with(|c: char| c.is_ascii_digit())
    };
    number.find(line).filter(|found| !is_decimal(found)).map_or(line, |found| &line[found.end()..])
}

/// Whether the line is only a heading's number or a rule drawn across the page.
pub(crate) fn is_ornament(line: &str) -> bool {
    pattern!(r"^(?:(?:[QqPp#]|HW|hw|Ex)\.? ?[0-9][0-9.]* ?\(?[a-z]?\)?[.:)]?|(?:[A-Z]{2,5}:?[ -]?|[a-z]{1,3})[0-9]{3,}[A-Z]?|\(?[0-9][0-9.]*[a-z]?[.):]|\(?[a-z]\)|[-=_*~+|: ]{3,}|[0-9][0-9 /.-]{4,})$").is_match(line)
}

/// Whether the line has a word in it that `is_notation` does not explain.
pub(crate) fn has_prose(line: &str, is_notation: impl Fn(&str) -> bool) -> bool {
    let is_long = |word: &&str| word.chars().count() >= 3 || word.chars().any(|c| c >= '\u{2E80}');
    line.split(|c: char| !c.is_alphabetic()).filter(is_long).any(|word| !is_notation(word))
}
