//! Finding things in the XML of a JFLAP file.

use roxmltree::Node;

use crate::formats::reader::Reader;
use crate::model::Span;
use crate::model::description::Description;

/// How deep the elements go, counted before a parser recurses into them.
pub(super) fn nesting(text: &str) -> usize {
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

pub(super) fn span(node: Node) -> Span {
    node.range().into()
}

pub(super) fn children<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

/// Of repeated children, the last counts.
pub(super) fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    children(node, name).last()
}

pub(super) fn descendant<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    node.descendants().find(|inner| inner.has_tag_name(name))
}

pub(super) fn value<'a>(node: Node<'a, '_>) -> &'a str {
    node.children().find(Node::is_text).and_then(|text| text.text()).unwrap_or_default()
}

/// The text of a child, which is empty if the child is missing.
pub(super) fn field<'a>(node: Node<'a, '_>, name: &str) -> &'a str {
    child(node, name).map_or("", value)
}

pub(super) fn unsupported(reader: &mut Reader, node: Node, kind: &str) -> Option<Description> {
    let what = if kind.starts_with("mealy") || kind.starts_with("moore") {
        "a machine with output".into()
    } else {
        format!("of the type {}", crate::diagnostic::wording::quote(kind))
    };
    reader.fail(
        span(node),
        format!("this JFLAP file is {what}, which does not describe a language that Nerode can check"),
    )
}
