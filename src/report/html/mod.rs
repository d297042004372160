//! The HTML report, and the pieces that the self-check page shares with it. `maud` escapes all text.

pub(super) mod answers;
pub(super) mod index;

use maud::{DOCTYPE, Markup, html};

use super::text::{contrast, heading};
use super::{diagram, shown};
use crate::formats::pattern::pattern;
use crate::formats::write::{self, Graph};
use crate::grading::result::{CheckResult, Verdict};
use crate::model::alphabet::Alphabet;
use crate::model::description::Description;
use crate::model::grammar::general::GeneralGrammar;

pub(crate) const STYLE: &str = include_str!("style.css");
/// A file or a listing is cut after this many characters.
const MOST_SHOWN: usize = 6_000;

fn page(title: &str, style: Markup, body: Markup) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline' 'self' file:";
                title { (title) }
                (style)
            }
            body { main.report { (body) } }
        }
    }
}

fn listing(text: &str) -> Markup {
    html! { pre { (text.chars().take(MOST_SHOWN).collect::<String>()) @if text.chars().nth(MOST_SHOWN).is_some() { "\n…" } } }
}

/// How a description was understood: its diagram, or its numbered rules.
pub(crate) fn understood(description: &Description, alphabet: &Alphabet) -> Markup {
    const MOST_RULES: usize = 300;
    let rules = |grammar: &GeneralGrammar| {
        html! {
            p.quiet { "The start variable is " code { (grammar.names[grammar.start.index()]) } "." }
            ol.rules { @for rule in grammar.rules.iter().take(MOST_RULES) { li { (grammar.show_rule(rule, alphabet)) } } }
            @if grammar.rules.len() > MOST_RULES { p.quiet { "and " (grammar.rules.len() - MOST_RULES) " more" } }
        }
    };
    let is_small = description.states().is_some_and(|states| states.len() <= diagram::MOST_STATES);
    match (description, is_small.then(|| diagram::svg(&Graph::of(description, alphabet)?)).flatten()) {
        (_, Some(picture)) => html! {
            figure { (picture) }
            @if let Description::Pda(pda) = description {
                p.quiet { "The stack starts " @if pda.initial_stack.is_empty() { "empty" } @else { "with " code { (write::show_stack(pda, &pda.initial_stack)) } } ". It accepts by " (pda.acceptance.phrase()) "." }
            }
        },
        (Description::Cfg(grammar), _) => rules(&grammar.into()),
        (Description::General(grammar), _) => rules(grammar),
        _ => write::text::write(description, alphabet).map(|text| listing(&text)).unwrap_or_default(),
    }
}

/// A message, with what it quotes in backticks set as code.
fn prose(message: &str) -> Markup {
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

fn badge(verdict: Verdict) -> Markup {
    html! { span.badge.(verdict.to_string()) { (verdict) } }
}

/// All of a result but its verdict and score.
fn findings(result: &CheckResult) -> Markup {
    html! {
        p { (prose(&result.summary)) }
        @for diagnostic in &result.diagnostics { pre.diagnostic.(crate::exercise::spec::spelling(diagnostic.severity)) { (diagnostic) } }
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

/// A file as it was understood, or as it is where it could not be.
fn answer(exercise: &crate::exercise::Exercise, file: &crate::grading::submissions::Candidate) -> Markup {
    let Ok(bytes) = file.content.bytes() else { return Markup::default() };
    let reading = exercise.reading(&bytes, &exercise.conventions);
    match reading.description.filter(|_| !exercise.kinds.is_empty()) {
        Some(description) => {
            html! { (understood(&description, &exercise.alphabet)) details { summary { "The file" } (listing(&reading.text)) } }
        }
        None if reading.text.is_empty() => Markup::default(),
        None => listing(&reading.text),
    }
}
