//! Nerode's own notations, as people really type them.

pub(super) mod grammar;
pub(crate) mod lines;
mod machine;
pub(crate) mod regex;
mod roles;
pub(crate) mod set;

use super::fold::Folded;
use super::format::Format;
use super::reader::{GRAMMARS, MACHINES, Reader};
use crate::model::Span;
use crate::model::description::{Description, Kind};

pub(super) const FORMAT: Format = Format { name: "text", recognises: |_| true, read };

/// Finds the kind from the content, and then from what was asked for.
fn read(reader: &mut Reader, source: &str) -> Option<Description> {
    let folded = Folded::new(source, reader.alphabet);
    let lines = lines::of(reader, &folded);
    let Some(first) = lines.first() else {
        return reader.fail(Span::default(), "the file holds no answer: it is empty, or has only comments");
    };
    let as_regex = |reader: &mut Reader| regex::read(reader, &folded, &lines).map(Description::Regex);
    let is_regex = |reader: &Reader| {
        let mut trial = reader.trial();
        as_regex(&mut trial).is_some() && !trial.has_errors()
    };
    let (wants_regex, is_open) = (reader.wants(&[Kind::Regex]), reader.kinds.is_empty());
    let has_arrow = lines.iter().any(|line| line.contains(['>', '→']) || line.contains("::="));
    let has_label = first.contains(['=', ':']);
    if wants_regex && lines.len() == 1 && !has_arrow && !has_label {
        return as_regex(reader);
    }
    // `S = aSb | ε` names its own head, which the label of an expression does not.
    let recurs = first.split_once('=').is_some_and(|(head, body)| {
        head.trim().len() == 1
            && head.starts_with(char::is_uppercase)
            && !head.starts_with('L')
            && body.contains(head.trim())
    });
    // The arrow before a table's row is no sign of a grammar, unless the text reads as one.
    let is_broken_machine = |reader: &Reader| {
        let mut trial = reader.trial();
        let is_grammar = grammar::read(&mut trial, source, &folded, &lines).is_some() && !trial.has_errors();
        !is_grammar
    };
    let wants_only_machine = !is_open && reader.kinds.iter().all(|kind| MACHINES.contains(kind));
    if machine::recognises(reader, &lines) || wants_only_machine && has_arrow && is_broken_machine(reader) {
        machine::read(reader, &folded, &lines)
    } else if is_open && recurs
        || has_arrow
            && grammar::recognises(&lines)
            && !(wants_regex && reader.alphabet.uses('>') && is_regex(reader))
    {
        grammar::read(reader, source, &folded, &lines)
    } else if is_open && set::recognises(&folded.text) {
        set::read(reader, source).map(Description::Set)
    } else if is_open || wants_regex || !has_label && is_regex(reader) {
        as_regex(reader)
    } else if reader.wants(&GRAMMARS) {
        grammar::read(reader, source, &folded, &lines)
    } else {
        machine::read(reader, &folded, &lines)
    }
}
