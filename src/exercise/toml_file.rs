//! Reading a TOML file that a person typed, with errors that name the place and suggest the nearest key.

use serde::de::DeserializeOwned;

use crate::diagnostic::wording::nearest;
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::formats::decode::decode;
use crate::formats::pattern::pattern;

/// The text of a file, to be parsed.
pub(crate) fn text(bytes: &[u8]) -> Result<String, Diagnostic> {
    let mut text =
        decode(bytes).map_err(|message| Diagnostic::new(DiagnosticKind::Unreadable, message))?.text;
    if text.parse::<toml::Table>().is_err() {
        // A word processor curls the quotes and hides odd spaces. Only a file that is not TOML as it stands is mended.
        let spaced = text
            .replace(['\u{A0}', '\u{202F}', '\u{3000}', '\u{2009}'], " ")
            .replace(['\u{200B}', '\u{FEFF}', '\u{2060}'], "");
        let straight = spaced.replace(['“', '”', '„'], "\"");
        let mended = [spaced, straight.clone(), straight.replace(['‘', '’'], "'")]
            .into_iter()
            .find(|text| text.parse::<toml::Table>().is_ok());
        text = mended.unwrap_or(text);
    }
    Ok(text)
}

pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Diagnostic> {
    toml::from_str(text).map_err(|error| {
        let span = error.span().map(|span| span.start..span.end.max(span.start + 1)).unwrap_or_default();
        Diagnostic::new(DiagnosticKind::Unreadable, explain(error.message())).at(span.into(), text)
    })
}

pub(crate) fn explain(message: &str) -> String {
    let Some(found) = pattern!(r"(?s)^unknown (field|variant) `([^`]*)`, expected (.*)").captures(message)
    else {
        let advice =
            if message.contains("escape") { "; put text with backslashes between single quotes" } else { "" };
        return format!("{}{advice}", message.trim());
    };
    let (noun, known) = (if &found[1] == "field" { "key" } else { "value" }, found[3].trim());
    match nearest(&found[2], known.split('`').skip(1).step_by(2)) {
        Some(meant) => format!("unknown {noun} `{}`; did you mean `{meant}`?", &found[2]),
        None if noun == "key" && known.contains("`accept`") | known.contains("`tm_tape`") => format!(
            "unknown key `{}` in this table; expected {known}. Keys of the whole exercise go above the first [table]",
            &found[2]
        ),
        None => format!("unknown {noun} `{}`; expected {known}", &found[2]),
    }
}
