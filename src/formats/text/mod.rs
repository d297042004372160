//! Nerode's own notations, as people really type them.

mod grammar;
pub(crate) mod lines;
mod machine;
pub(crate) mod regex;
pub(crate) mod set;

use super::Format;
use super::fold::Folded;
use super::reader::Reader;
use crate::model::Span;
use crate::model::description::{Description, Kind};

pub(super) use self::grammar::into_description;

pub(super) const FORMAT: Format = Format { name: "text", recognises: |_| true, read };

const MACHINES: [Kind; 4] = [Kind::Dfa, Kind::Nfa, Kind::Pda, Kind::Tm];
const GRAMMARS: [Kind; 2] = [Kind::Cfg, Kind::Grammar];

/// Finds the kind from the content, and then from what was asked for.
fn read(reader: &mut Reader, source: &str) -> Option<Description> {
    let folded = Folded::new(source, reader.alphabet);
    let lines = lines::of(&folded, reader.alphabet);
    if lines.is_empty() {
        return reader.fail(Span::default(), "the file holds no answer: it is empty, or has only comments");
    }
    let as_regex = |reader: &mut Reader| regex::read(reader, &folded, &lines).map(Description::Regex);
    let is_regex = |reader: &Reader| {
        let mut trial = reader.trial();
        as_regex(&mut trial).is_some() && !trial.has_errors()
    };
    let has_arrow = lines.iter().any(|line| line.contains(['>', '→']) || line.contains("::="));
    if reader.wants(&[Kind::Regex]) && lines.len() == 1 && !has_arrow && !lines[0].contains(['=', ':']) {
        return as_regex(reader);
    }
    if machine::recognises(reader, &lines) {
        machine::read(reader, &folded, &lines)
    } else if has_arrow
        && grammar::recognises(&lines)
        && !(reader.wants(&[Kind::Regex]) && reader.alphabet.uses('>') && is_regex(reader))
    {
        grammar::read(reader, &folded, &lines)
    } else if reader.kinds.is_empty()
        && lines[0].split_once('=').is_some_and(|(head, body)| {
            head.trim().len() == 1
                && head.starts_with(char::is_uppercase)
                && !head.starts_with('L')
                && body.contains(head.trim())
        })
    {
        grammar::read(reader, &folded, &lines)
    } else if lines[0].starts_with(['{', 'n']) && set::recognises(&folded.text) && reader.kinds.is_empty() {
        set::read(reader, source).map(Description::Set)
    } else if reader.kinds.is_empty()
        || reader.wants(&[Kind::Regex])
        || is_regex(reader) && !lines[0].contains(['=', ':'])
    {
        as_regex(reader)
    } else if reader.wants(&GRAMMARS) {
        grammar::read(reader, &folded, &lines)
    } else {
        machine::read(reader, &folded, &lines)
    }
}
