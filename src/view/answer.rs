//! An answer as HTML. `maud` escapes all text.

use maud::{Markup, html};

use super::diagram;
use crate::check::Understood;
use crate::check::standalone::Answer;
use crate::formats::write::{self, Graph};
use crate::model::alphabet::Alphabet;
use crate::model::description::Description;
use crate::model::grammar::general::GeneralGrammar;
use crate::model::limits;

/// A file or a listing is cut after this many characters.
const MOST_SHOWN: usize = 6_000;

impl Answer {
    /// Its state diagram, as an SVG picture. `None` if it is not a machine, or is too large to draw.
    pub fn svg(&self) -> Option<String> {
        picture(&self.description, &self.alphabet).map(Markup::into_string)
    }
}

/// The state diagram of a machine that is small enough for one.
pub(crate) fn picture(description: &Description, alphabet: &Alphabet) -> Option<Markup> {
    limits::DIAGRAM_STATES.check(description.states()?.len()).ok()?;
    diagram::svg(&Graph::of(description, alphabet)?)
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
    match (description, picture(description, alphabet)) {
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

/// A file as it was understood, or as it is where it could not be.
pub(crate) fn file(answer: &Understood, alphabet: &Alphabet) -> Markup {
    match &answer.description {
        Some(description) => {
            html! { (understood(description, alphabet)) details { summary { "The file" } (listing(&answer.text)) } }
        }
        None if answer.text.is_empty() => Markup::default(),
        None => listing(&answer.text),
    }
}
