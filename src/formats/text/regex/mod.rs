//! Regular expressions: finding the one in a file.

mod parser;
pub(in crate::formats) mod tokens;

use itertools::Itertools;

use self::parser::parse_tokens;
use self::tokens::{Dialect, Token, tokenize};
use super::lines;
use crate::diagnostic::wording::quote;
use crate::formats::fold::Folded;
use crate::formats::offsets::offset_in;
use crate::formats::pattern::pattern;
use crate::formats::reader::Reader;
use crate::model::Span;
use crate::model::regex::Regex;

pub(super) fn read(reader: &mut Reader, folded: &Folded, lines: &[&str]) -> Option<Regex> {
    let bodies = lines.iter().map(|line| without_label(reader, folded, line)).collect_vec();
    let is_aside = |index: &usize| {
        let (line, body) = (lines[*index], bodies[*index]);
        let has_operator = body.contains(['*', '|', '∪', '+']);
        let is_notation = |word: &str| {
            reader.is_empty_word(word) || word.chars().all(|c| reader.alphabet.uses(c) || "UεΣλ".contains(c))
        };
        let is_statement = pattern!(r"\{.*[|:].*\}").is_match(body) && !body.contains('*')
            || line.starts_with(['Σ', 'L']) && body.starts_with('{');
        let prose = if reader.is_inferring {
            !has_operator && body.contains(' ')
        } else {
            lines::has_prose(body, is_notation)
        };
        let is_sentence = pattern!(r"\p{L}{3,} \p{L}{2,} \p{L}{2,}").is_match(body);
        let goes_on = body.starts_with(['+', '∪', '|'])
            && !body.ends_with('|')
            && body.split([' ', ',']).nth(1).is_some_and(|first| {
                first.contains(|c| reader.alphabet.uses(c)) && !lines::has_prose(first, is_notation)
            });
        if goes_on && *index > 0 {
            return false;
        }
        body.is_empty()
            || is_statement
            || lines::is_ornament(line) && (!has_operator || !line.contains(char::is_alphanumeric))
            || prose && (!has_operator || is_sentence)
            || pattern!(r"(?i)^(explanation|examples?|e\.g\.|note|reason|idea)\b").is_match(line)
            || !has_operator
                && pattern!(r"(?i)^(student|id|name|date|question|problem|exercise)\b.*:").is_match(line)
    };
    let mut kept = (0..lines.len()).filter(|index| lines.len() == 1 || !is_aside(index)).collect_vec();
    if let Some(&first) = kept.first()
        && let Some(heading) = (first + 1..lines.len()).find(|&index| lines::heads_examples(lines[index]))
    {
        let is_word = |word| reader.is_empty_word(word) || reader.alphabet.split(word).is_ok();
        let lists_words = |index: usize| lines::unnumbered(lines[index]).split([',', ' ']).all(is_word);
        kept.retain(|&index| index < heading || !lists_words(index));
    }
    if kept.is_empty() {
        let is_readable =
            |index: &usize| !bodies[*index].is_empty() && reader.alphabet.split(bodies[*index]).is_ok();
        kept.push((0..lines.len()).filter(is_readable).exactly_one().unwrap_or(lines.len() - 1));
    }
    for index in (0..lines.len()).filter(|index| !kept.contains(index)) {
        reader.skip(folded.span(lines[index]), lines[index]);
    }
    let mut tokens: Vec<(Token, Span)> = Vec::new();
    let mut depth = 0;
    for (count, &index) in kept.iter().enumerate() {
        let more = tokenize(reader, bodies[index], Dialect::Text, &|part| folded.span(part));
        let joins = |token: Option<&(Token, Span)>| {
            matches!(token, Some((Token::Union | Token::Plus | Token::Dot, _)))
        };
        if count > 0 && depth <= 0 && !joins(tokens.last()) && !joins(more.first()) {
            return reader.fail(
                folded.span(lines[index]),
                "this looks like a second expression. Hand in one, and start other lines with `//`",
            );
        }
        depth += more
            .iter()
            .map(|(token, _)| {
                i32::from(matches!(token, Token::Open(_))) - i32::from(matches!(token, Token::Close(_)))
            })
            .sum::<i32>();
        tokens.extend(more);
    }
    parse_tokens(reader, tokens, Dialect::Text, folded.span(lines[kept[0]]))
}

/// The line without `R =`, `Answer:` or a number that cannot be part of an expression.
fn without_label<'t>(reader: &mut Reader, folded: &Folded, line: &'t str) -> &'t str {
    let mut body = line;
    if line.contains([' ', '\t']) && lines::unnumbered(line) != line {
        let rest = lines::unnumbered(line);
        let number = line[..offset_in(line, rest)].trim();
        let could_be_symbols = reader.alphabet.split(&number.replace(['(', ')', '.', '[', ']'], "")).is_ok()
            && number.ends_with(')') == number.contains('(');
        if could_be_symbols && !number.starts_with('[') && !(number.ends_with('.') && rest.contains('.')) {
            reader.warn(
                folded.span(number),
                format!(
                    "{} was read as part of the expression; remove it if it is the question's number",
                    quote(number)
                ),
            );
        } else if !could_be_symbols {
            reader.skip(folded.span(number), number);
            body = rest;
        }
    }
    if let Some((_, rest)) = body.split_once(" is ").filter(|(lead, rest)| {
        !lead.contains(['*', '|', '('])
            && rest.contains(['*', '|', '+', '∪'])
            && !lines::has_prose(rest, |word| {
                reader.is_empty_word(word) || reader.alphabet.split(word).is_ok()
            })
    }) {
        body = rest.trim_start_matches([':', ' ']);
    }
    while let Some(label) = body
        .contains([':', '='])
        .then(|| pattern!(r"^\p{L}[\w .'()#-]*?\s*(:=|[:=])\s*").captures(body))
        .flatten()
    {
        if label[1].chars().any(|c| reader.alphabet.uses(c)) {
            break;
        }
        body = &body[label[0].len()..];
    }
    let is_operator = |c| "*|+∪".contains(c) && !reader.alphabet.uses(c);
    match reader.quoted(body) {
        Some((inner, length)) if length == body.len() && inner.contains(is_operator) => inner,
        _ if body.starts_with("L(") && !reader.alphabet.uses('L') && !reader.is_inferring => &body[1..],
        _ => body,
    }
}

/// Parses text that is one expression and nothing else.
pub(crate) fn parse(
    reader: &mut Reader,
    text: &str,
    dialect: Dialect,
    span_of: &dyn Fn(&str) -> Span,
) -> Option<Regex> {
    let tokens = tokenize(reader, text, dialect, span_of);
    parse_tokens(reader, tokens, dialect, span_of(text))
}
