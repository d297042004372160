//! What readers say about a file, first with a span and then with a line and a column.

pub(crate) mod error;
pub(crate) mod wording;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthStr;

use crate::model::Span;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// The file cannot be used.
    Error,
    /// The file was read, but probably does not say what its author meant.
    Warning,
    /// A guess that was made, or a line that was skipped.
    Note,
}

#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) span: Span,
}

/// A message about a file, with its place where it has one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// The cause, as plain text.
    pub message: String,
    /// The line, counted from 1.
    pub line: Option<usize>,
    /// The column in characters, counted from 1.
    pub column: Option<usize>,
    /// Two lines: the text at that place, and carets under the part that is meant.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub excerpt: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity, message: message.into(), line: None, column: None, excerpt: None }
    }

    pub(crate) fn at(self, span: Span, text: &str) -> Diagnostic {
        const CONTEXT_CHARS: usize = 50;
        let Some((before, after)) = text.split_at_checked(span.start).filter(|_| span != Span::default())
        else {
            return self;
        };
        let lead = before.rsplit('\n').next().unwrap_or_default();
        let rest = after.split('\n').next().unwrap_or_default();
        let column = lead.chars().count() + 1;
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let cut = column.saturating_sub(CONTEXT_CHARS + 1);
        let lead: String =
            (cut > 0).then_some('…').into_iter().chain(lead.chars().skip(cut).map(visible)).collect();
        let shown = rest.char_indices().take(CONTEXT_CHARS + 20);
        let marked: String =
            shown.clone().filter(|&(at, _)| span.start + at < span.end).map(|(_, c)| visible(c)).collect();
        let shown: String = shown.map(|(_, c)| visible(c)).collect();
        let more = if shown.chars().count() < rest.chars().count() { "…" } else { "" };
        let excerpt =
            format!("{lead}{shown}{more}\n{}{}", " ".repeat(lead.width()), "^".repeat(marked.width().max(1)));
        Diagnostic { line: line_of(span, text), column: Some(column), excerpt: Some(excerpt), ..self }
    }
}

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        })?;
        if let (Some(line), Some(column)) = (self.line, self.column) {
            write!(f, " at line {line}, column {column}")?;
        }
        write!(f, ": {}", self.message)?;
        self.excerpt.iter().flat_map(|excerpt| excerpt.lines()).try_for_each(|line| write!(f, "\n    {line}"))
    }
}

/// The line on which a span starts, unless no file spelled it out.
pub(crate) fn line_of(span: Span, text: &str) -> Option<usize> {
    let before = text.get(..span.start).filter(|_| span != Span::default())?;
    Some(before.matches('\n').count() + 1)
}

/// Errors first, each kind in the order of the file. A long list is cut short, and says so.
pub(crate) fn locate(remarks: &[Remark], text: &str) -> Vec<Diagnostic> {
    const MOST: usize = 30;
    let sorted = remarks.iter().sorted_by_key(|remark| (remark.severity, remark.span)).take(MOST);
    let located =
        sorted.map(|remark| Diagnostic::new(remark.severity, &remark.message).at(remark.span, text));
    located
        .chain(
            (remarks.len() > MOST).then(|| Diagnostic::new(Severity::Note, "further messages are left out")),
        )
        .collect()
}
