//! The marks of LaTeX and Markdown that only say how an answer is printed.

use super::offsets::offset_in;
use super::pattern::pattern;
use crate::model::alphabet::Alphabet;

/// The places of all such marks, in order.
pub(super) fn places(source: &str, alphabet: &Alphabet, is_latex: bool) -> Vec<usize> {
    let mut places = math_delimiters(source, alphabet, is_latex);
    places.extend(bold_marks(source, alphabet));
    places.sort_unstable();
    places
}

/// The stars around bold text. In an expression a star follows something, so a pair after a space can only open.
fn bold_marks(source: &str, alphabet: &Alphabet) -> Vec<usize> {
    if !source.contains("**") {
        return Vec::new();
    }
    let bold = pattern!(r"(?m)(?:^|[\s|])(\*\*\**[^\s*](?:[^\n]*?[^\s*])??\**\*\*)|(\*\*\p{Lu}'?\*\*)");
    let spans = bold.captures_iter(source).filter_map(|found| found.get(1).or(found.get(2)));
    spans
        .filter(|span| !alphabet.uses('*') || span.as_str().ends_with(":**"))
        .flat_map(|span| [span.start(), span.start() + 1, span.end() - 2, span.end() - 1])
        .collect()
}

/// The places of the dollar signs that open and close formulas. Any other is a symbol, as on a PDA's stack.
fn math_delimiters(source: &str, alphabet: &Alphabet, is_latex: bool) -> Vec<usize> {
    let mut places = Vec::new();
    for line in source.lines().map(str::trim).filter(|line| line.contains('$')) {
        let dollars: Vec<usize> =
            line.match_indices('$').map(|(at, _)| at).filter(|&at| !line[..at].ends_with('\\')).collect();
        let is_wrapped = line.starts_with('$')
            && line.trim_end_matches(['\\', '.', ' ']).ends_with('$')
            && dollars.len() > 1;
        let starts_with_formula = dollars.len() > 1
            && line[dollars[0]..dollars[1]].contains('\\')
            && !line[dollars[0] + 1..].trim_start().starts_with([',', ')', '/']);
        let mut delimiters = Vec::new();
        if alphabet.uses('$') {
            delimiters.extend(
                [dollars.first(), dollars.last()]
                    .into_iter()
                    .flatten()
                    .filter(|_| is_wrapped && line.contains('\\')),
            );
        } else if is_wrapped
            || line == "$"
            || is_latex
                && (line.contains("$$")
                    || dollars.len().is_multiple_of(2) && (starts_with_formula || line.contains("\\$")))
        {
            delimiters = dollars;
        } else {
            let mut open = None;
            for at in dollars {
                let (before, after) = (line[..at].chars().next_back(), line[at + 1..].chars().next());
                let opens = before.is_none_or(|c| c.is_whitespace() || "&|:".contains(c))
                    && after.is_some_and(|c| c.is_alphanumeric() || "\\({[<*".contains(c));
                match open.take() {
                    Some(start) if before.is_some_and(|c| !c.is_whitespace()) => {
                        delimiters.extend([start, at])
                    }
                    _ => open = opens.then_some(at),
                }
            }
        }
        places.extend(delimiters.into_iter().map(|at: usize| offset_in(source, line) + at));
    }
    places
}
