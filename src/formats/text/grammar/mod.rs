//! Grammars. A variable is whatever heads a rule, and the longest known name wins.

mod asides;
mod rules;
mod symbols;

use itertools::Itertools;

use super::lines;
use crate::diagnostic::wording::quote;
use crate::formats::fold::Folded;
use crate::formats::pattern::pattern;
use crate::formats::reader::Reader;
use crate::model::description::{Description, Kind};
use crate::model::grammar::general::{GeneralGrammar, GeneralRule};
use crate::model::grammar::{Grammar, Item, Rule, Variable};
use crate::model::{Span, limits};

const ARROW: &str = r"→|::=|-+ ?>|=+>";
/// What the arrow of Word's symbol font becomes as plain text.
const PASTED_ARROW: &str = " à ";
/// One variable's name, by its shape.
const NAME: &str = r"<[^<>|]+>|\[[^\[\]|]+\]|\p{L}[\w']*";

pub(super) fn recognises(lines: &[&str]) -> bool {
    lines.iter().any(|line| pattern!(ARROW).find(line).is_some_and(|arrow| arrow.start() > 0))
}

/// A rule before its sides are split into symbols. A continued rule has one body for each line.
struct Written<'t> {
    left: &'t str,
    bodies: Vec<&'t str>,
}

struct Parser<'r, 'a, 't> {
    reader: &'r mut Reader<'a>,
    folded: &'t Folded,
    names: Vec<String>,
    /// Each way to write each variable, the longest first.
    spellings: Vec<(String, Variable)>,
    /// Whether the text quotes a bar somewhere, which shows that its bare ones are not terminals.
    quotes_bars: bool,
}

pub(super) fn read(
    reader: &mut Reader,
    source: &str,
    folded: &Folded,
    lines: &[&str],
) -> Option<Description> {
    let arrow = if recognises(lines) { pattern!(ARROW) } else { pattern!(format!(":=|=|:|{PASTED_ARROW}")) };
    let mut parser = Parser {
        reader,
        folded,
        names: Vec::new(),
        spellings: Vec::new(),
        quotes_bars: folded.text.contains("'|'") || folded.text.contains("\"|\""),
    };
    let (mut written, mut others, mut start) = (Vec::<Written>::new(), Vec::new(), None);
    let (mut has_single_arrows, mut is_among_examples) = (false, false);
    for &whole in lines {
        let line = lines::unnumbered(whole);
        is_among_examples |= !written.is_empty() && lines::heads_examples(line);
        if let Some(named) = named_start(line).filter(|_| !arrow.is_match(line) || arrow.as_str() != ARROW) {
            start = Some(named);
        } else if let Some(found) = line
            .starts_with('G')
            .then(|| {
                pattern!(format!(r"\{{([^{{}}]*(?:{ARROW})[^{{}}]*)\}}\s*(?:,\s*([^\s)]+))?")).captures(line)
            })
            .flatten()
        {
            start = found.get(2).map(|name| (name.as_str(), true)).or(start);
            written.extend(
                found.get(1).and_then(|rules| parser.rules_on(rules.as_str(), arrow)).into_iter().flatten(),
            );
        } else if parser.is_derivation(source, line, &written) {
            parser.reader.skip(folded.span(whole), whole);
        } else if let Some(rules) = parser.rules_on(line, arrow) {
            let is_double = parser.has_only_double_arrows(source, line);
            let may_be_step = has_single_arrows && is_double && !line.contains('|');
            has_single_arrows |= !is_double;
            if may_be_step && is_among_examples || parser.explains_known_rule(&rules, &written) {
                parser.reader.skip(folded.span(whole), whole);
            } else {
                if may_be_step {
                    parser.reader.warn(
                        folded.span(line),
                        "this was read as a rule; start the line with `//` if it is a step of a derivation",
                    );
                }
                written.extend(rules);
            }
        } else if let Some(rule) = written.last_mut().filter(|rule| parser.continues(rule, line)) {
            rule.bodies.push(line);
        } else {
            others.push(whole);
        }
    }
    parser.reader.within(limits::RULES, written.len(), Span::default())?;
    parser.name_variables(&written);
    others.into_iter().for_each(|line| parser.account_for(line));
    if written.is_empty() {
        return parser
            .reader
            .fail(folded.span(lines[0]), "no rule was found. A rule looks like `S -> aSb | ε`");
    }
    let mut rules = Vec::new();
    for rule in &written {
        let left = parser.items(rule.left);
        for body in parser.alternatives(rule) {
            let is_empty = parser.variable_at(body).is_none()
                && parser.reader.takes_as_empty_word(body, folded.span(body));
            if body == "∅" && !parser.reader.alphabet.has('∅') {
                parser.reader.note(folded.span(body), "`∅` derives no word; write ε for the empty word");
                continue;
            }
            let right = if is_empty { Vec::new() } else { parser.items(body) };
            rules.push(GeneralRule { left: left.clone(), right, span: folded.span(body) });
            parser.reader.within(limits::RULES, rules.len(), folded.span(body))?;
        }
        // Some books let an unrestricted grammar rewrite a string of terminals.
        let is_string = left.len() > 1 && parser.reader.wants(&[Kind::Grammar]);
        if left.iter().all(|item| item.variable().is_none()) && !is_string && !parser.reader.has_errors() {
            parser.reader.error(
                folded.span(rule.left),
                format!("{} is in the alphabet, so it cannot head a rule", quote(rule.left)),
            );
        } else if left.len() > 1
            && parser.reader.wants(&[Kind::Cfg])
            && !parser.reader.wants(&[Kind::Grammar])
        {
            parser.reader.error(
                folded.span(rule.left),
                "a rule of a context-free grammar has one variable on its left, and nothing else",
            );
        }
    }
    let start = parser.start(start, written[0].left)?;
    let grammar = GeneralGrammar { names: parser.names, start, rules };
    into_description(reader, grammar)
}

/// The start variable that a line names, and whether that is in a tuple, where it may be only a placeholder.
fn named_start(line: &str) -> Option<(&str, bool)> {
    const ROLE: &str = r"(?i:start(?:ing)?|initial)(?: (?i:symbol|variable|non-?terminal))";
    let stated = || {
        pattern!(format!(r"(?:^|[\s;,])(?:{ROLE}(?:\s*[:=]|\s+is)?|(?i:start)\s*[:=])\s*(\S+?)\.?$|^(\S+) is the {ROLE}\.?$")).captures(line)
    };
    let in_tuple =
        || pattern!(r"^G\w*\s*=\s*[(<].*,\s*([^,{}\sPR][^,{}\s]*)\s*(?:,\s*[PR]\s*)?[)>]").captures(line);
    let found = (line.contains("tart") || line.contains("nitial") || line.contains("TART"))
        .then(stated)
        .flatten()
        .or_else(|| line.starts_with('G').then(in_tuple).flatten())?;
    Some((found.iter().skip(1).flatten().next()?.as_str(), line.starts_with('G')))
}

/// A context-free grammar if the rules allow it. Repeated rules count once.
pub(in crate::formats) fn into_description(
    reader: &mut Reader,
    mut grammar: GeneralGrammar,
) -> Option<Description> {
    reader.within(limits::RULES, grammar.rules.len(), Span::default())?;
    reader.within(
        limits::EXPANDED_SIZE,
        grammar.rules.iter().map(|rule| rule.left.len() + rule.right.len()).sum(),
        Span::default(),
    )?;
    grammar.rules = grammar
        .rules
        .into_iter()
        .filter(|rule| !rule.left.is_empty())
        .unique_by(|rule| (rule.left.clone(), rule.right.clone()))
        .collect();
    let context_free = grammar.rules.iter().map(|rule| match rule.left[..] {
        [Item::Variable(head)] => Some(Rule { head, body: rule.right.clone(), span: rule.span }),
        _ => None,
    });
    Some(match context_free.collect() {
        Some(rules) => Description::Cfg(Grammar { names: grammar.names, start: grammar.start, rules }),
        None => Description::General(grammar),
    })
}

impl<'t> Parser<'_, '_, 't> {
    fn is_mark(&self, c: char, marks: &str) -> bool {
        marks.contains(c) && (!self.reader.alphabet.uses(c) || c == '|' && self.quotes_bars)
    }

    /// `named` is from a `start:` line, or else from a tuple, where it may be only a placeholder.
    fn start(&mut self, named: Option<(&str, bool)>, first_head: &str) -> Option<Variable> {
        let whole = |name: &str| {
            self.variable_at(name).filter(|&(_, length)| length == name.len()).map(|(variable, _)| variable)
        };
        let name = named
            .filter(|&(name, in_tuple)| !in_tuple || whole(name).is_some())
            .map_or(first_head, |(name, _)| name);
        let Some(start) = whole(name) else {
            return if self.reader.has_errors() {
                None
            } else {
                self.reader.fail(
                    self.folded.span(name),
                    format!("the start, {}, must be one variable that has a rule", quote(name)),
                )
            };
        };
        if named.is_none() && !name.starts_with('S') && whole("S").is_some() {
            self.reader.note(
                self.folded.span(name),
                format!(
                    "the start is {}, because its rule comes first; add `start: S` to start from S",
                    quote(name)
                ),
            );
        }
        Some(start)
    }
}
