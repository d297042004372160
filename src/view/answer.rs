//! An answer as HTML. `maud` escapes all text.

use maud::{Markup, html};

use super::diagram;
use crate::check::Understood;
use crate::formats::write::{self, Graph};
use crate::model::alphabet::Alphabet;
use crate::model::description::Description;
use crate::model::grammar::general::GeneralGrammar;
use crate::model::limits;

/// A file or a listing is cut after this many characters.
const MOST_SHOWN: usize = 6_000;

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
    let is_small =
        description.states().is_some_and(|states| states.len() <= limits::DIAGRAM_STATES.as_usize());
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
