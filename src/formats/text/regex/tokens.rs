//! The symbols and operators of an expression, in all their spellings.

use crate::formats::pattern::pattern;
use crate::formats::reader::Reader;
use crate::formats::symbol_class::class;
use crate::model::Span;
use crate::model::alphabet::symbols;
use crate::model::regex::{Form, Regex};

#[derive(Clone, Debug)]
pub(super) enum Token {
    Atom(Form),
    Open(char),
    Close(char),
    Union,
    Plus,
    Dot,
    Repeat(usize, Option<usize>),
}

pub(super) fn tokenize(
    reader: &mut Reader,
    mut text: &str,
    dialect: Dialect,
    span_of: &dyn Fn(&str) -> Span,
) -> Vec<(Token, Span)> {
    let mut tokens = Vec::new();
    let mut open_braces = 0usize;
    // Programmers put an expression between anchors or slashes.
    let between_slashes = text.strip_prefix('/').and_then(|rest| rest.strip_suffix('/'));
    text = between_slashes.filter(|_| !reader.alphabet.uses('/')).unwrap_or(text);
    let is_anchored = text.starts_with('^') && !reader.alphabet.uses('^');
    text = &text[usize::from(is_anchored)..];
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
    } else if text.starts_with("or ") && !reader.is_inferring {
        return Some((Token::Union, 2));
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

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    Text,
    /// `+` is union and `!` is ε.
    Jflap,
}
