//! Lists of states, whose members may themselves be sets or tuples.

use crate::formats::machine::label;

/// Splits off the state that a list starts with, which may itself be a set or a tuple.
pub(super) fn first_state(text: &str) -> (&str, &str) {
    // Brackets after the name hold its roles.
    let name =
        text.find(" (").filter(|&at| !text[..at].contains([',', '{', '(', '['])).map_or(0, |at| at + 1);
    let from = label::tuple(&text[name..]).map_or(0, |(_, length)| name + length);
    text[from..]
        .find(',')
        .map_or((text.trim(), ""), |at| (text[..from + at].trim(), text[from + at + 1..].trim()))
}

pub(super) fn list(mut text: &str) -> Vec<&str> {
    let mut items = Vec::new();
    while !text.is_empty() {
        let (item, rest) = first_state(text);
        items.extend((!item.is_empty()).then_some(item));
        text = rest;
    }
    items
}
