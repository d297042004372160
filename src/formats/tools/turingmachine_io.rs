//! Programs for turingmachine.io, bare or inside the wrapper that the site downloads.

use crate::diagnostic::wording::quote;
use crate::formats::format::Format;
use crate::formats::machine::draft::{Draft, Origin};
use crate::formats::machine::label::Label;
use crate::formats::offsets::span_in;
use crate::formats::pattern::pattern;
use crate::formats::reader::Reader;
use crate::formats::yaml::{self, Node};
use crate::model::Span;
use crate::model::description::{Description, Kind};
use crate::model::tm::Shift;

pub(in crate::formats) const FORMAT: Format = Format { name: "a turingmachine.io program", recognises, read };

fn recognises(text: &str) -> bool {
    text.contains("start state")
        && text.contains("blank")
        && pattern!(r"(?m)^\s*table\s*:\s*(#.*)?\n|^source code:").is_match(text)
        && pattern!(r"[:{,]\s*[LR]\b").is_match(text)
}

fn read(reader: &mut Reader, text: &str) -> Option<Description> {
    let lines: Vec<&str> = text.lines().collect();
    let line_span = |line: usize| {
        lines.get(line.saturating_sub(1)).map_or(Span::default(), |line| span_in(text, line.trim()))
    };
    let mut parse = |source: &str, above: usize| {
        yaml::parse(source)
            .map_err(|(line, cause)| {
                reader.error(line_span(above + line), format!("this is not valid YAML: {cause}"))
            })
            .ok()
    };
    let (mut program, mut above) = (parse(text, 0)?, 0);
    if let Some((key, source)) = program.entries().iter().find(|(key, _)| key.text() == Some("source code")) {
        above = key.line;
        program = parse(source.text()?, above)?;
    }
    let at = |node: &Node| line_span(above + node.line);
    let mut required = |key: &str| {
        program.get(key).or_else(|| reader.fail(Span::default(), format!("the program has no `{key}:`")))
    };
    let (blank, start, table) = (required("blank")?, required("start state")?, required("table")?);
    let mut draft = Draft::new(Origin::Simulator);
    (draft.kind, draft.blank) = (Some(Kind::Tm), blank.text().map(str::to_owned));
    table.entries().iter().for_each(|(name, _)| _ = draft.state(name.text().unwrap_or_default(), at(name)));
    let find = |draft: &Draft, reader: &mut Reader, name: &Node| {
        let text = name.text().unwrap_or_default();
        draft
            .find(text)
            .or_else(|| reader.fail(at(name), format!("the state {} is not in the table", quote(text))))
    };
    let start = find(&draft, reader, start)?;
    draft.starts.push(start);
    for (name, entries) in table.entries() {
        let from = find(&draft, reader, name)?;
        for (key, written) in entries.entries() {
            let instruction =
                written.text().and_then(|name| program.get("synonyms")?.get(name)).unwrap_or(written);
            let directions = [("L", Shift::Left), ("R", Shift::Right)].into_iter();
            let mut given = directions
                .filter(|(name, _)| instruction.text() == Some(name) || instruction.get(name).is_some());
            let is_known = |(key, _): &(Node, Node)| matches!(key.text(), Some("L" | "R" | "write"));
            let (Some((direction, shift)), None, true) =
                (given.next(), given.next(), instruction.entries().iter().all(is_known))
            else {
                reader.error(
                    at(key),
                    "an instruction is `L`, `R`, a synonym, or a map such as `{write: x, R: next}`",
                );
                continue;
            };
            let next =
                instruction.get(direction).filter(|next| !matches!(next.text(), Some("" | "~" | "null")));
            let Some(to) = next.map_or(Some(from), |next| find(&draft, reader, next)) else { continue };
            let symbols = match key.text() {
                Some(",") => vec![","],
                Some(list) => list.split(',').collect(),
                None => key.items().iter().filter_map(Node::text).collect(),
            };
            symbols.into_iter().for_each(|read| {
                draft.add(
                    from,
                    to,
                    Label::on_tape(read, instruction.get("write").and_then(Node::text), shift),
                    at(key),
                )
            });
        }
    }
    super::halting_names::mark_by_name(reader, &mut draft);
    draft.build(reader)
}
