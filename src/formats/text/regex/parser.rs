//! From tokens to an expression.

use itertools::Itertools;

use super::tokens::{Dialect, Token};
use crate::diagnostic::DiagnosticKind;
use crate::formats::reader::Reader;
use crate::model::conventions::RegexPlus;
use crate::model::regex::{Form, Regex};
use crate::model::{Span, limits};

pub(super) fn parse_tokens(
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
                let message = format!("`+` was read as {taken}; write {other}");
                reader.remark(DiagnosticKind::UnsettledPlus, tokens[first].1, message);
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
