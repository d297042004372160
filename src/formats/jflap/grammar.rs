//! JFLAP's grammars, in which every capital letter is a variable and the first rule names the start.

use itertools::Itertools;
use roxmltree::Node;

use super::xml::{child, field, span};
use crate::diagnostic::wording::quote;
use crate::formats::reader::Reader;
use crate::formats::text::grammar::into_description;
use crate::model::Span;
use crate::model::description::Description;
use crate::model::grammar::general::{GeneralGrammar, GeneralRule};
use crate::model::grammar::{Item, Variable};
use crate::model::graph::Numbering;

/// `tags` name a rule and its two sides. `declared` is version 8's start variable and list of variables.
pub(super) fn read(
    reader: &mut Reader,
    root: Node,
    tags: [&str; 3],
    declared: Option<(&str, Vec<&str>)>,
) -> Option<Description> {
    let [production, left, right] = tags;
    let nodes = root
        .descendants()
        .filter(|node| node.has_tag_name(production) && !field(*node, left).trim().is_empty())
        .collect_vec();
    for headless in root.descendants().filter(|node| {
        node.has_tag_name(production)
            && field(*node, left).trim().is_empty()
            && !field(*node, right).trim().is_empty()
    }) {
        reader.warn(span(headless), "this rule has no left side, so it is left out, as it is in JFLAP");
    }
    let Some(&first) = nodes.first() else { return reader.fail(span(root), "this grammar has no rules") };
    let (start, long_names) = declared.unwrap_or((field(first, left), Vec::new()));
    let mut variables = Numbering::default();
    let mut items = |reader: &mut Reader, mut text: &str, span: Span| {
        let mut items = Vec::new();
        while let Some(c) = text.chars().next() {
            let declared = long_names
                .iter()
                .filter(|name| !name.is_empty() && text.starts_with(**name))
                .map(|name| name.len())
                .max();
            let terminal = reader.alphabet.longest_prefix(text);
            let is_head = || nodes.iter().any(|node| field(*node, left).trim().chars().eq([c]));
            let length =
                if declared.is_some() || c.is_uppercase() && (terminal.is_none() && c != 'Λ' || is_head()) {
                    let length = declared.unwrap_or(c.len_utf8());
                    items.push(Item::Variable(Variable::new(variables.number(text[..length].to_owned()))));
                    length
                } else if let Some((symbol, length)) = terminal {
                    items.push(Item::Terminal(symbol));
                    length
                } else if c.is_whitespace() || reader.is_empty_word(&text[..c.len_utf8()]) {
                    reader.note(
                        span,
                        "a space or a typed λ was read as nothing, though JFLAP takes it as a terminal",
                    );
                    c.len_utf8()
                } else {
                    reader.foreign_symbol(text, span)
                };
            text = &text[length..];
        }
        items
    };
    let start =
        match items(reader, start, span(first))[..] {
            [Item::Variable(start)] => start,
            _ => return reader.fail(
                span(first),
                format!(
                    "the first rule's left side names the start, so it must be one capital letter, not {}",
                    quote(start)
                ),
            ),
        };
    let mut rules = Vec::new();
    for &node in &nodes {
        let (left_side, at) =
            (items(reader, field(node, left), span(node)), span(child(node, right).unwrap_or(node)));
        let bodies = field(node, right).split(|c| c == '|' && !reader.alphabet.uses(c)).collect_vec();
        if bodies.len() > 1 {
            reader.note(at, "`|` was read as separating alternatives, though JFLAP takes it as a terminal");
        }
        for body in bodies {
            let is_spelled_out = body.trim().len() > 2 && reader.is_empty_word(body.trim())
                || !reader.is_inferring && body == "e" && reader.takes_as_empty_word(body, at);
            rules.push(GeneralRule {
                left: left_side.clone(),
                right: if is_spelled_out { Vec::new() } else { items(reader, body, at) },
                span: at,
            });
        }
    }
    let names = variables.values().to_vec();
    let rewritten: rustc_hash::FxHashSet<Item> =
        rules.iter().flat_map(|rule| rule.left.iter().copied()).collect();
    for rule in &rules {
        for variable in
            rule.right.iter().filter(|item| !rewritten.contains(item)).filter_map(|item| item.variable())
        {
            reader.warn(
                rule.span,
                format!(
                    "{} is a variable, as every capital is in JFLAP, but it has no rule",
                    quote(&names[variable.index()])
                ),
            );
        }
    }
    if names[start.index()] != "S" && names.iter().any(|name| name == "S") {
        reader.note(
            span(first),
            format!("the start is {}, because its rule comes first", quote(&names[start.index()])),
        );
    }
    into_description(reader, GeneralGrammar { names, start, rules })
}
