//! JFLAP's regular expressions.

use roxmltree::Node;

use super::xml::{span, value};
use crate::formats::reader::Reader;
use crate::formats::text::regex;
use crate::formats::text::regex::tokens::Dialect;
use crate::model::Span;
use crate::model::description::Description;

pub(super) fn expression(reader: &mut Reader, node: Node) -> Option<Description> {
    let folded = crate::formats::fold::Folded::new(value(node), reader.alphabet);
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
