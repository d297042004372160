//! Regular expressions: finding the one in a file, and parsing it.

use itertools::Itertools;

use super::lines;
use crate::formats::diagnostic::quote;
use crate::formats::fold::{Folded, offset_in};
use crate::formats::pattern;
use crate::formats::reader::Reader;
use crate::model::Span;
use crate::model::alphabet::{Symbol, symbols};
use crate::model::conventions::RegexPlus;
use crate::model::limits;
use crate::model::regex::{Form, Regex};

/// How the note about an unsettled `+` starts, so that `validate` can find it.
pub(crate) const PLUS_NOTE: &str = "`+` was read as";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    Text,
    /// `+` is union and `!` is ε.
    Jflap,
}

#[derive(Clone, Debug)]
enum Token {
    Atom(Form),
    Open(char),
    Close(char),
    Union,
    Plus,
    Dot,
    Repeat(usize, Option<usize>),
}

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
        body.is_empty()
            || is_statement
            || lines::is_ornament(line) && (!has_operator || !line.contains(char::is_alphanumeric))
            || prose && (!has_operator || is_sentence)
            || pattern!(r"(?i)^(explanation|examples?|e\.g\.|note|reason|idea)\b").is_match(line)
            || !has_operator
                && pattern!(r"(?i)^(student|id|name|date|question|problem|exercise)\b.*:").is_match(line)
    };
    let mut kept = (0..lines.len()).filter(|index| lines.len() == 1 || !is_aside(index)).collect_vec();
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
        let could_be_symbols = reader.alphabet.split(number.trim_matches(['(', ')', '.', '[', ']'])).is_ok()
            && number.ends_with(')') == number.starts_with('(');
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
    body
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

fn tokenize(
    reader: &mut Reader,
    mut text: &str,
    dialect: Dialect,
    span_of: &dyn Fn(&str) -> Span,
) -> Vec<(Token, Span)> {
    let mut tokens = Vec::new();
    let mut open_braces = 0usize;
    // Programmers put an expression between anchors or slashes.
    let is_anchored = text.starts_with('^') && !reader.alphabet.uses('^');
    text = text
        .strip_prefix('/')
        .and_then(|rest| rest.strip_suffix('/'))
        .filter(|_| !reader.alphabet.uses('/'))
        .unwrap_or(&text[usize::from(is_anchored)..]);
    while let Some(c) = text.chars().next() {
        let here = span_of(&text[..c.len_utf8()]);
        let atom = |form| Some(Token::Atom(form));
        let (token, length) = if let Some(length) = reader.empty_word_at(text) {
            (atom(Form::Concat(Vec::new())), length)
        } else if let Some((symbol, length)) = reader.alphabet.longest_prefix(text) {
            (atom(Form::Symbol(symbol)), length)
        } else if let Some((inner, length)) = reader.quoted(text) {
            (atom(Regex::word(&reader.literal(inner, here)).form), length)
        } else if let Some((token, length)) = longer_token(reader, text, here) {
            (Some(token), length)
        } else {
            let token = match c {
                _ if c.is_whitespace() => None,
                '.' | ';' if text.len() == 1 => None,
                '(' | '[' | '{' => Some(Token::Open(c)),
                ')' | ']' | '}' => Some(Token::Close(c)),
                '|' | '∪' | '∨' => Some(Token::Union),
                ',' if open_braces > 0 => Some(Token::Union),
                'U' | 'u' if c == 'U' || !reader.is_inferring => {
                    reader.note(here, format!("`{c}` is not in the alphabet, so it was read as union"));
                    Some(Token::Union)
                }
                '+' => Some(Token::Plus),
                '*' => Some(Token::Repeat(0, None)),
                '?' => Some(Token::Repeat(0, Some(1))),
                '.' | '·' | '×' => Some(Token::Dot),
                '$' if text.len() == 1 && !reader.is_inferring && is_anchored => None,
                '∅' | 'Ø' | 'ø' | 'φ' | 'Φ' => atom(Form::Union(Vec::new())),
                'Σ' => atom(Regex::any_of(symbols(reader.alphabet.len())).form),
                '!' if dialect == Dialect::Jflap => atom(Form::Concat(Vec::new())),
                'e' | '∈'
                    if !reader.is_inferring
                        && !text[c.len_utf8()..].starts_with(char::is_alphabetic)
                        && reader.takes_as_empty_word(&text[..c.len_utf8()], here) =>
                {
                    atom(Form::Concat(Vec::new()))
                }
                _ => {
                    text = &text[reader.foreign_symbol(text, here)..];
                    tokens.push((Token::Atom(Form::Union(Vec::new())), here));
                    continue;
                }
            };
            open_braces = (open_braces + usize::from(c == '{')).saturating_sub(usize::from(c == '}'));
            (token, c.len_utf8())
        };
        tokens.extend(token.map(|token| (token, span_of(&text[..length]))));
        text = &text[length..];
    }
    tokens
}

/// An exponent, a count in braces, a class, or `{}`.
fn longer_token(reader: &mut Reader, text: &str, here: Span) -> Option<(Token, usize)> {
    let number = |digits: &str| digits.parse().unwrap_or(usize::MAX);
    if text.starts_with("(?:") {
        return Some((Token::Open('('), 3));
    } else if text.starts_with('^') {
        let Some(found) = pattern!(r"^\^\s*(?:([*+?]|[0-9]+)|[{(]\s*([*+?]|[0-9]+)\s*[})])").captures(text)
        else {
            reader.error(here, "`^` must be followed by `*`, `+` or a number: an expression cannot have a variable in an exponent");
            return Some((Token::Repeat(1, Some(1)), pattern!(r"^\^(\{[^}]*\}|\w)?").find(text)?.len()));
        };
        let exponent = found.get(1).or(found.get(2))?.as_str();
        if found.get(1).is_some() && exponent.len() > 1 && exponent.ends_with(|c| reader.alphabet.has(c)) {
            reader.warn(here, format!("all of `{exponent}` was read as the exponent; put a space after the exponent if that is not meant"));
        }
        let token = match exponent {
            "*" => Token::Repeat(0, None),
            "+" => Token::Repeat(1, None),
            "?" => Token::Repeat(0, Some(1)),
            _ => Token::Repeat(number(exponent), Some(number(exponent))),
        };
        return Some((token, found[0].len()));
    } else if text.starts_with('{') {
        let found = pattern!(r"^\{\s*(?:([0-9]+)\s*(,\s*([0-9]*))?\s*)?\}").captures(text)?;
        let Some(min) = found.get(1).map(|min| number(min.as_str())) else {
            return Some((Token::Atom(Form::Union(Vec::new())), found[0].len()));
        };
        let is_set = reader.is_inferring && min < 2
            || found[0].chars().filter(char::is_ascii_digit).all(|c| reader.alphabet.uses(c))
                && found.get(3).is_none_or(|max| !max.is_empty());
        let max = found.get(3).map_or(Some(min), |max| (!max.is_empty()).then(|| number(max.as_str())));
        if is_set && !reader.is_inferring && !text[found[0].len()..].starts_with(['*', '^', '+']) {
            reader.note(here, format!("`{}` was read as a set of words, since its digits are in the alphabet; write a count as `^{min}`", &found[0]));
        }
        return (!is_set).then(|| (Token::Repeat(min, max), found[0].len()));
    }
    let inner = text.strip_prefix('[')?.split_once(']')?.0;
    let is_group = inner.contains(|c| "*+|∪([?ε".contains(c) && !reader.alphabet.uses(c));
    (!is_group).then(|| (Token::Atom(Regex::any_of(class(reader, inner, here)).form), inner.len() + 2))
}

/// The symbols that the inside of `[a-c]` or `[^ab]` stands for.
pub(crate) fn class(reader: &mut Reader, inner: &str, span: Span) -> Vec<Symbol> {
    let alphabet = reader.alphabet;
    let negated = inner.strip_prefix('^').filter(|_| !alphabet.uses('^'));
    let mut rest = negated.unwrap_or(inner);
    let mut members = Vec::new();
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if let Some((_, '-', high)) =
            rest.chars().next_tuple().filter(|&(low, _, high)| low <= high && low.is_alphanumeric())
        {
            length += 1 + high.len_utf8();
            let in_range =
                |name: &str| name.chars().exactly_one().is_ok_and(|only| (c..=high).contains(&only));
            members.extend(symbols(alphabet.len()).filter(|&symbol| in_range(alphabet.name(symbol))));
            if reader.is_inferring {
                (c..=high).take(300).for_each(|member| reader.collect(&member.to_string()));
            } else if !alphabet.names().iter().any(|name| in_range(name)) {
                reader.foreign_symbol(rest, span);
            }
        } else if let Some((symbol, symbol_length)) = alphabet.longest_prefix(rest) {
            members.push(symbol);
            length = symbol_length;
        } else if c != ',' && !c.is_whitespace() {
            length = reader.foreign_symbol(rest, span);
        }
        rest = &rest[length..];
    }
    symbols(alphabet.len()).filter(|symbol| members.contains(symbol) == negated.is_none()).collect()
}

fn parse_tokens(
    reader: &mut Reader,
    mut tokens: Vec<(Token, Span)>,
    dialect: Dialect,
    whole: Span,
) -> Option<Regex> {
    if tokens.is_empty() {
        return reader
            .fail(whole, "the expression is empty; write ε for the empty word, or ∅ for no word at all");
    }
    settle_plus(reader, &mut tokens, dialect);
    tokens.reverse();
    let mut parser = Parser { reader, last: whole, tokens };
    let regex = parser.union(0)?;
    if let Some((_, span)) = parser.tokens.pop() {
        return reader.fail(span, "this bracket closes nothing");
    }
    reader.within(limits::EXPANDED_SIZE, regex.expanded_size(), whole)?;
    Some(regex)
}

/// Turns every `+` into a union, or every one into "one or more".
fn settle_plus(reader: &mut Reader, tokens: &mut [(Token, Span)], dialect: Dialect) {
    let pluses = tokens.iter().positions(|(token, _)| matches!(token, Token::Plus)).collect_vec();
    let Some(&first) = pluses.first() else { return };
    let has_operand = |&at: &usize| matches!(tokens.get(at + 1), Some((Token::Atom(_) | Token::Open(_), _)));
    let is_postfix = match reader.conventions.regex_plus.unwrap_or_default() {
        _ if dialect == Dialect::Jflap => false,
        RegexPlus::Union => false,
        RegexPlus::Postfix => true,
        RegexPlus::Auto => {
            let is_postfix = !pluses.iter().all(has_operand)
                || tokens.iter().any(|(token, _)| matches!(token, Token::Union));
            if pluses.iter().any(has_operand) {
                let (taken, other) = if is_postfix {
                    ("\"one or more\"", "`|` for union")
                } else {
                    ("union", "`^+` for \"one or more\"")
                };
                reader.note(tokens[first].1, format!("{PLUS_NOTE} {taken}; write {other}"));
            }
            is_postfix
        }
    };
    pluses
        .into_iter()
        .for_each(|at| tokens[at].0 = if is_postfix { Token::Repeat(1, None) } else { Token::Union });
}

struct Parser<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// Those not yet read, the next one last.
    tokens: Vec<(Token, Span)>,
    last: Span,
}

impl Parser<'_, '_> {
    fn take_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token> {
        let (token, span) = self.tokens.pop_if(|(token, _)| wanted(token))?;
        self.last = span;
        Some(token)
    }

    fn union(&mut self, depth: usize) -> Option<Regex> {
        let mut parts = vec![self.concatenation(depth)?];
        while self.take_if(|token| matches!(token, Token::Union)).is_some() {
            parts.push(self.concatenation(depth)?);
        }
        Some(joined(parts, Form::Union))
    }

    fn concatenation(&mut self, depth: usize) -> Option<Regex> {
        let mut parts = vec![self.repetition(depth)?];
        while self.take_if(|token| matches!(token, Token::Dot)).is_some()
            || matches!(self.tokens.last(), Some((Token::Atom(_) | Token::Open(_), _)))
        {
            parts.push(self.repetition(depth)?);
        }
        Some(joined(parts, Form::Concat))
    }

    fn repetition(&mut self, mut depth: usize) -> Option<Regex> {
        let mut regex = self.atom(depth)?;
        while let Some(Token::Repeat(min, max)) = self.take_if(|token| matches!(token, Token::Repeat(..))) {
            depth += 1;
            self.reader.within(limits::NESTING, depth + height(&regex) / 2, self.last)?;
            self.reader.within(limits::EXPONENT, max.unwrap_or(min), self.last)?;
            if max.is_some_and(|max| max < min) {
                return self
                    .reader
                    .fail(self.last, "the first of these two counts is larger than the second");
            }
            regex = Regex { span: regex.span.to(self.last), ..regex.repeated(min, max) };
        }
        Some(regex)
    }

    fn atom(&mut self, depth: usize) -> Option<Regex> {
        let before = self.last;
        match self.take_if(|_| true) {
            Some(Token::Atom(form)) => Some(Regex { form, span: self.last }),
            Some(Token::Open(open)) => {
                let opened = self.last;
                self.reader.within(limits::NESTING, depth + 1, opened)?;
                let close = match open {
                    '(' => ')',
                    '[' => ']',
                    _ => '}',
                };
                let closes = |token: &Token| matches!(token, Token::Close(found) if *found == close);
                if self.take_if(closes).is_some() {
                    self.reader.note(opened, "empty brackets were read as ε");
                    return Some(Regex { form: Form::Concat(Vec::new()), span: opened.to(self.last) });
                }
                let inner = self.union(depth + 1)?;
                match self.take_if(closes) {
                    Some(_) => Some(inner),
                    None => self.reader.fail(opened, format!("this `{open}` is never closed by a `{close}`")),
                }
            }
            Some(Token::Repeat(..)) => {
                self.reader.fail(self.last, "this operator has nothing before it to repeat")
            }
            Some(Token::Union | Token::Plus | Token::Dot) => self
                .reader
                .fail(self.last, "this operator has nothing on its left; write ε for the empty word"),
            Some(Token::Close(_)) if depth == 0 => self.reader.fail(self.last, "this bracket closes nothing"),
            Some(Token::Close(_)) | None => self.reader.fail(
                before,
                "something must follow this; write ε for the empty word, or `^+` for \"one or more\"",
            ),
        }
    }
}

fn height(regex: &Regex) -> usize {
    match &regex.form {
        Form::Symbol(_) => 0,
        Form::Union(parts) | Form::Concat(parts) => 1 + parts.iter().map(height).max().unwrap_or(0),
        Form::Repeat { inner, .. } => 1 + height(inner),
    }
}

fn joined(parts: Vec<Regex>, form: fn(Vec<Regex>) -> Form) -> Regex {
    let span = parts[0].span.to(parts[parts.len() - 1].span);
    <[Regex; 1]>::try_from(parts).map_or_else(|parts| Regex { form: form(parts), span }, |[only]| only)
}
