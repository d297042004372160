//! A result as HTML, and the sentences that its text shares. `maud` escapes all text.

use maud::{Markup, html};

use super::shown;
use crate::check::feedback::{Counterexample, Expected};
use crate::check::result::{CheckResult, Verdict};
use crate::exercise::spec::spelling;
use crate::formats::pattern::pattern;

/// What is wrong with a word, as a heading.
pub(crate) fn heading(counterexample: &Counterexample) -> &'static str {
    match counterexample.expected {
        Expected::Accept => "Wrongly rejected",
        Expected::Reject => "Wrongly accepted",
        Expected::Output => "Wrong on the input",
    }
}

/// What a counterexample is set beside, as sentences.
pub(crate) fn contrast(counterexample: &Counterexample) -> Vec<String> {
    let diff = counterexample.diff.as_deref().unwrap_or_default();
    let near = counterexample.nearest.iter().map(|near| {
        let side = if counterexample.expected == Expected::Accept { "outside" } else { "in" };
        format!("A word close to it that is {side} the language: {}   (the change: {diff})", shown(near))
    });
    let outputs = [
        ("Expected", &counterexample.expected_output),
        ("Actual  ", &counterexample.output),
        ("Diff    ", &counterexample.diff.clone().filter(|_| counterexample.output.is_some())),
    ]
    .map(|(label, tape)| tape.as_ref().map(|tape| format!("{label}  {}", shown(tape))));
    near.chain(outputs.into_iter().flatten()).collect()
}

/// A message, with what it quotes in backticks set as code.
pub(crate) fn prose(message: &str) -> Markup {
    let is_paired = message.matches('`').count().is_multiple_of(2) && !message.contains("``");
    html! {
        @if is_paired { @for (index, part) in message.split('`').enumerate() { @if index % 2 == 1 { code { (part) } } @else { (part) } } }
        @else { (message) }
    }
}

/// A line, with the `[-…-]` and `{+…+}` of a difference struck out and underlined.
fn with_changes(line: &str) -> Markup {
    let marks = pattern!(r"\[-.+?-\]|\{\+.+?\+\}");
    let mut changes = marks.find_iter(line).map(|change| change.as_str());
    html! { @for plain in marks.split(line) {
        (plain)
        @if let Some(change) = changes.next() {
            @let inner = &change[2..change.len() - 2];
            @if change.starts_with('[') { del { (inner) } } @else { ins { (inner) } }
        }
    } }
}

pub(crate) fn badge(verdict: Verdict) -> Markup {
    html! { span.badge.(verdict.to_string()) { (verdict) } }
}

/// All of a result but its verdict and score.
pub(crate) fn findings(result: &CheckResult) -> Markup {
    html! {
        p { (prose(&result.summary)) }
        @for diagnostic in &result.diagnostics { pre.diagnostic.(spelling(diagnostic.severity)) { (diagnostic) } }
        @for found in &result.counterexamples {
            h4 { (heading(found)) ": " code { (shown(&found.word)) } }
            pre.wrap { (found.trace.join("\n")) }
            @for line in contrast(found) { p.quiet { (with_changes(&line)) } }
        }
        @for violation in &result.violations { h4 { "Not met: " (violation.rule) } pre.wrap { (violation.message) } }
        @for hint in &result.hints { p.hint { (prose(&hint.message)) } }
        @if let Some(reason) = &result.score_reason { p.quiet { (prose(reason)) } }
        @if let Some(comment) = &result.comment { p.hint { "Comment: " (comment) } }
    }
}
