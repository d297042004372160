//! JFLAP's XML files, versions 4 to 8. The meaning is JFLAP's, without its known bugs.

mod automaton;
mod grammar;
mod turing;
mod version8;

use roxmltree::{Document, Node};

use super::Format;
use super::reader::Reader;
use super::text::regex::{self, Dialect};
use crate::model::Span;
use crate::model::description::{Description, Kind};
use crate::model::limits;

pub(super) const FORMAT: Format = Format { name: "JFLAP", recognises, read };

fn recognises(text: &str) -> bool {
    let text = text.trim_start();
    ["<?xml", "<!--", "<!DOCTYPE"].iter().any(|start| text.starts_with(start))
        || text.starts_with("<structure") && !text.contains("::=")
}

fn read(reader: &mut Reader, text: &str) -> Option<Description> {
    // Blank lines before the declaration come from pasting, and XML forbids them.
    let declaration = super::pattern!(r"^\s*<\?xml[^>]*\?>").find(text).map_or("", |found| found.as_str());
    let blanked = " ".repeat(declaration.len()) + &text[declaration.len()..];
    reader.within(limits::NESTING, nesting(text), Span::default())?;
    let document = match Document::parse(&blanked) {
        Ok(document) => document,
        Err(roxmltree::Error::DtdDetected) => {
            return reader.fail(
                Span::default(),
                "this XML file has a DTD, which JFLAP never writes and Nerode does not read",
            );
        }
        Err(error) => {
            let line_start: usize =
                blanked.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum();
            let start = blanked[line_start..]
                .char_indices()
                .nth(error.pos().col as usize - 1)
                .map_or(blanked.len(), |(at, _)| line_start + at);
            let is_cut =
                matches!(error, roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode);
            let start = if is_cut {
                text.trim_end().char_indices().next_back().map_or(0, |(at, _)| at)
            } else {
                start
            };
            let cause = if is_cut { "it ends too early".to_owned() } else { error.to_string() };
            return reader.fail(
                Span { start, end: start + 1 },
                format!("this JFLAP file is damaged: {cause}. Save it again from JFLAP"),
            );
        }
    };
    let root = document.root_element();
    if root.has_attribute("type") {
        return version8::read(reader, root);
    }
    let kind = descendant(root, "type").map(|node| value(node).trim());
    match kind {
        _ if descendant(root, "tapes").or(descendant(root, "block")).is_some() => turing::read(reader, root),
        Some("turing" | "turingbb") => turing::read(reader, root),
        Some("fa") => automaton::read(reader, root, Kind::Nfa),
        Some("pda") => automaton::read(reader, root, Kind::Pda),
        Some("grammar") => grammar::read(reader, root, ["production", "left", "right"], None),
        Some("re") => expression(reader, descendant(root, "expression").unwrap_or(root)),
        Some(other) => unsupported(reader, root, other),
        None => reader.fail(span(root), "this XML file has no `<type>`, so it is not one that JFLAP saved"),
    }
}

/// How deep the elements go, counted before a parser recurses into them.
fn nesting(text: &str) -> usize {
    let steps =
        text.split('<').skip(1).map(|tag| match tag.split('>').next().unwrap_or_default().as_bytes() {
            [b'/', ..] => -1,
            [b'!' | b'?', ..] | [.., b'/'] => 0,
            _ => 1,
        });
    steps
        .scan(0usize, |depth, step| {
            *depth = depth.saturating_add_signed(step);
            Some(*depth)
        })
        .max()
        .unwrap_or(0)
}

fn unsupported(reader: &mut Reader, node: Node, kind: &str) -> Option<Description> {
    let what = if kind.starts_with("mealy") || kind.starts_with("moore") {
        "a machine with output".into()
    } else {
        format!("of the type {}", super::diagnostic::quote(kind))
    };
    reader.fail(
        span(node),
        format!("this JFLAP file is {what}, which does not describe a language that Nerode can check"),
    )
}

fn expression(reader: &mut Reader, node: Node) -> Option<Description> {
    let folded = super::fold::Folded::new(value(node), reader.alphabet);
    let whole = node.first_child().map_or(span(node), span);
    let is_verbatim = whole.end - whole.start == value(node).len();
    let span_of = |part: &str| {
        if is_verbatim {
            Span { start: whole.start + folded.span(part).start, end: whole.start + folded.span(part).end }
        } else {
            whole
        }
    };
    if folded.text.contains(|c| " |?".contains(c) && !reader.alphabet.uses(c)) {
        reader.note(whole, "spaces, `|` and `?` were read as in other regular expressions, though JFLAP takes them as symbols");
    }
    regex::parse(reader, &folded.text, Dialect::Jflap, &span_of).map(Description::Regex)
}

fn span(node: Node) -> Span {
    node.range().into()
}

fn children<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

/// Of repeated children, the last counts.
fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    children(node, name).last()
}

fn descendant<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    node.descendants().find(|inner| inner.has_tag_name(name))
}

fn value<'a>(node: Node<'a, '_>) -> &'a str {
    node.children().find(Node::is_text).and_then(|text| text.text()).unwrap_or_default()
}

/// The text of a child, which is empty if the child is missing.
fn field<'a>(node: Node<'a, '_>, name: &str) -> &'a str {
    child(node, name).map_or("", value)
}
