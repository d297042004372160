//! What a page shows: diagrams, pieces of HTML, and the page's API. Users' text stays text in all.

pub(crate) mod answer;
pub(crate) mod api;
pub(crate) mod diagram;
pub(crate) mod result;

/// One line that cannot steer a terminal, turn the text around it, or be illegal in XML.
pub(crate) fn printable(text: &str) -> String {
    let is_unsafe = |c: char| {
        c.is_control()
            || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}')
    };
    text.replace('\t', " ").replace(is_unsafe, "\u{FFFD}")
}

/// A word as people read it.
pub(crate) fn shown(word: &str) -> &str {
    if word.is_empty() { "ε" } else { word }
}

pub(crate) fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("results have only string keys") + "\n"
}

pub(crate) const STYLE: &str = include_str!("style.css");
