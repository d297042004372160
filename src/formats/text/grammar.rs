//! Grammars. A variable is whatever heads a rule, and the longest known name wins.

use itertools::Itertools;

use super::lines;
use crate::formats::diagnostic::quote;
use crate::formats::fold::{Folded, offset_in};
use crate::formats::pattern;
use crate::formats::reader::{Reader, look_alike};
use crate::model::Span;
use crate::model::description::{Description, Kind};
use crate::model::grammar::general::{GeneralGrammar, GeneralRule};
use crate::model::grammar::{Grammar, Item, Rule, Variable};
use crate::model::limits;

const ARROW: &str = r"→|::=|-+ ?>|=+>";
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

pub(super) fn read(reader: &mut Reader, folded: &Folded, lines: &[&str]) -> Option<Description> {
    let arrow = if recognises(lines) { pattern!(ARROW) } else { pattern!(":=|=|:") };
    let mut parser = Parser {
        reader,
        folded,
        names: Vec::new(),
        spellings: Vec::new(),
        quotes_bars: folded.text.contains("'|'") || folded.text.contains("\"|\""),
    };
    let (mut written, mut others, mut start) = (Vec::<Written>::new(), Vec::new(), None);
    for &whole in lines {
        let line = lines::unnumbered(whole);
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
        } else if let Some(rules) = parser.rules_on(line, arrow) {
            written.extend(rules);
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
        if left.iter().all(|item| item.variable().is_none()) && !parser.reader.has_errors() {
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

    /// The rules on a line, if it starts with one.
    fn rules_on(&mut self, line: &'t str, arrow: &regex::Regex) -> Option<Vec<Written<'t>>> {
        let first = arrow.find(line)?;
        let mut left = line[..first.start()].trim();
        let mut rest = &line[first.end()..];
        let (alphabet, trial) = (self.reader.alphabet, self.reader.trial());
        let is_prose = |text: &str| {
            lines::has_prose(text, |word| {
                trial.is_empty_word(word) || alphabet.split(&word.replace(char::is_uppercase, "")).is_ok()
            })
        };
        if left.contains([' ', ':', '=', '{']) {
            if pattern!(r"(?i)^(for )?(example|e\.g\.|derivation|check|test)\b").is_match(left) {
                return None;
            }
            let label = pattern!(r"^(?:[*\p{L}0-9 .#()]+:\**|[PR]\s*=)\s*\{?\s*|^\{\s*")
                .find(left)
                .filter(|label| label.len() < left.len());
            rest = label
                .filter(|label| label.as_str().contains('{'))
                .and_then(|_| rest.trim_end().strip_suffix('}'))
                .unwrap_or(rest);
            left = label.map_or(left, |label| &left[label.end()..]);
        }
        // Words or a number may stand before a rule. With prose after the arrow too, the line only talks about one.
        if let Some(found) = left
            .contains(' ')
            .then(|| pattern!(r"^(.+)\s(\p{Lu}[_0-9']*|<[^<>]+>)$").captures(left))
            .flatten()
        {
            let lead = found.get(1)?.as_str();
            if (is_prose(lead)
                || lead.chars().all(|c| (c.is_ascii_digit() || c == '*') && !self.reader.alphabet.uses(c)))
                && !is_prose(rest)
            {
                left = found.get(2)?.as_str();
                self.reader.skip(self.folded.span(lead), lead);
            }
        }
        let is_sentence = left.contains(' ') && !left.starts_with(['<', '[']) && is_prose(left);
        let is_weak = matches!(first.as_str(), "=" | ":");
        let is_remark =
            || rest.trim_start().starts_with('{') || left.chars().count() > 2 && !left.starts_with('<');
        if left.is_empty() || is_sentence || is_weak && is_remark() {
            return None;
        }
        let mut rules = Vec::new();
        let next_head = pattern!(format!(r"([;,]\s*|\s+)(?:[0-9]+[.)]\s*)?({NAME})\s*$"));
        let mut searched = 0;
        while let Some(next) = arrow.find_at(rest, searched) {
            searched = next.end();
            let is_symbols = self.reader.alphabet.split(next.as_str()).is_ok()
                || rest[..next.start()].ends_with(['\'', '"']) && rest[next.end()..].starts_with(['\'', '"']);
            let Some(head) = next_head.captures(&rest[..next.start()]).filter(|_| !is_symbols) else {
                continue;
            };
            let (gap, name) = (head.get(1)?, head.get(2)?.as_str());
            let keeps_mark = gap.as_str().starts_with(|c| c != ' ' && self.reader.alphabet.uses(c));
            if keeps_mark {
                self.reader.note(self.folded.span(gap.as_str()), "this is in the alphabet, so it is part of the rule before it; give each rule its own line");
            }
            rules.push(Written {
                left,
                bodies: vec![self.without_closers(&rest[..gap.start() + usize::from(keeps_mark)])],
            });
            (left, rest, searched) = (name, &rest[next.end()..], 0);
        }
        rules.push(Written { left, bodies: vec![self.without_closers(rest)] });
        Some(rules)
    }

    fn without_closers(&self, body: &'t str) -> &'t str {
        let closes_set = !body.contains('{');
        body.trim_end_matches(|c: char| {
            c.is_whitespace() || self.is_mark(c, if closes_set { ";,.}" } else { ";,." })
        })
        .trim()
    }

    fn continues(&self, rule: &Written, line: &str) -> bool {
        let is_open = rule
            .bodies
            .last()
            .is_some_and(|body| body.is_empty() || body.ends_with(|c| self.is_mark(c, "|")));
        let is_body = |part: &str| {
            self.reader.is_empty_word(part)
                || part.chars().all(|c| c.is_uppercase() || self.reader.alphabet.uses(c))
        };
        line.starts_with('|')
            || pattern!(format!("^(?:{ARROW})")).is_match(line)
            || is_open && !lines::is_ornament(line) && line.split([' ', '|']).all(is_body)
    }

    /// Variables are the heads. Where a left side may be a string, its capitals are variables too.
    fn name_variables(&mut self, written: &[Written<'t>]) {
        let alphabet = self.reader.alphabet;
        let is_name = |left: &str| {
            pattern!(format!(r"^(?:{NAME}|[\p{{L}}][\w-]*)$")).is_match(left) && alphabet.split(left).is_err()
        };
        let heads = written.iter().map(|rule| rule.left).unique().collect_vec();
        let used_alone = |c: char| heads.iter().any(|head| head.chars().eq([c])) || alphabet.has(c);
        let wants_strings = self.reader.wants(&[Kind::Grammar])
            || self.reader.kinds.is_empty()
                && heads
                    .iter()
                    .any(|head| head.starts_with(char::is_lowercase) && head.contains(char::is_uppercase));
        let is_inferring = self.reader.is_inferring;
        let is_string = |left: &str| {
            // In a string, an index or a prime belongs to the capital before it.
            let indexed = pattern!(r"(\p{Lu})(?:_\w|'+|[0-9]+)");
            let stripped = indexed.replace_all(left, |found: &regex::Captures| {
                if alphabet.split(&found[0][found[1].len()..]).is_ok() {
                    found[0].to_owned()
                } else {
                    found[1].to_owned()
                }
            });
            let left = if wants_strings { &*stripped } else { left };
            let of_symbols = left
                .chars()
                .all(|c| c.is_uppercase() || alphabet.uses(c) || is_inferring && c.is_lowercase())
                && left.chars().count() > 1;
            let is_indexed = pattern!(r"^\p{Lu}[0-9]+$").is_match(left)
                && written.iter().any(|rule| rule.bodies.iter().any(|body| body.contains(left)))
                && !wants_strings;
            of_symbols
                && !is_indexed
                && (wants_strings || left.starts_with(|c| alphabet.has(c)) && left.chars().all(used_alone))
        };
        let (mut names, strings): (Vec<&str>, Vec<&str>) =
            heads.iter().partition(|left| is_name(left) && !is_string(left));
        if wants_strings && !strings.is_empty() {
            let sides = written.iter().flat_map(|rule| rule.bodies.iter().copied()).chain(strings);
            let shaped = sides
                .flat_map(|side| pattern!(r"<[^<>|]+>|\p{Lu}(?:_\w|[0-9]+|\p{Ll}*)'*").find_iter(side))
                .map(|found| found.as_str());
            let capitals = shaped.map(|name| {
                if names.contains(&name)
                    || name.contains(|c: char| {
                        matches!(c, '<' | '_' | '\'') || c.is_ascii_digit() && !alphabet.uses(c)
                    })
                {
                    name
                } else {
                    &name[..name.chars().next().map_or(0, char::len_utf8)]
                }
            });
            let capitals = capitals
                .filter(|name| alphabet.split(name).is_err() && !self.reader.is_empty_word(name))
                .collect_vec();
            names.extend(capitals);
            let markers = heads
                .iter()
                .flat_map(|left| left.matches(['#', '$', '[', ']', '@', '⊢', '⊣']))
                .filter(|marker| alphabet.split(marker).is_err());
            names.extend(markers.collect_vec());
        }
        let plain = |name: &str| name.replace('_', "");
        self.names = names.iter().unique_by(|name| plain(name)).map(|&name| name.to_owned()).collect();
        for (index, name) in self.names.iter().enumerate() {
            let digits = name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
            let lowered = (digits < name.len() && !name.contains('_'))
                .then(|| format!("{}_{}", &name[..digits], &name[digits..]));
            let stem_is_variable = name
                .split_once('_')
                .is_some_and(|(stem, index)| names.contains(&stem) && alphabet.split(index).is_ok());
            let raised = (!stem_is_variable || names.contains(&plain(name).as_str())).then(|| plain(name));
            self.spellings.extend(
                [Some(name.clone()), lowered, raised]
                    .into_iter()
                    .flatten()
                    .map(|spelling| (spelling, Variable::new(index))),
            );
        }
        self.spellings.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len()));
        self.spellings.dedup();
    }

    fn variable_at(&self, text: &str) -> Option<(Variable, usize)> {
        self.spellings
            .iter()
            .find(|(spelling, _)| text.starts_with(spelling.as_str()))
            .map(|(spelling, variable)| (*variable, spelling.len()))
    }

    /// A line that holds no rule is skipped only if it is plainly not meant as one.
    fn account_for(&mut self, whole: &str) {
        let line = lines::unnumbered(whole);
        let after_head = self.variable_at(line).map(|(_, length)| line[length..].trim_start());
        let has_bad_arrow = after_head.is_some_and(|rest| {
            rest.starts_with(['-', '>', '=', ':', '<', '←', '?', '~']) && !rest.contains('{')
        });
        let is_notation = |word: &str| {
            self.reader.is_empty_word(word)
                || self.variable_at(word).is_some_and(|(_, length)| length == word.len())
                || word
                    .chars()
                    .all(|c| self.reader.alphabet.uses(c) || self.names.iter().any(|name| name.contains(c)))
        };
        let is_declaration = pattern!(r"^\w+\s*=\s*[({<]|^[PR]\s*[:=]$|^[{}]+$").is_match(line);
        let is_aside = lines::is_ornament(whole)
            || is_declaration
            || lines::has_prose(line, is_notation)
            || after_head.is_none()
                && !line.chars().any(|c| self.reader.alphabet.uses(c) || "|ελ".contains(c));
        let has_verb = after_head
            .and_then(|rest| {
                ["goes to ", "produces ", "gives ", "yields "]
                    .into_iter()
                    .find_map(|verb| rest.strip_prefix(verb))
            })
            .is_some_and(|body| !lines::has_prose(body, is_notation));
        if has_bad_arrow || has_verb || !is_aside {
            self.reader.error(self.folded.span(line), "this looks like a rule, but it has no arrow after its head. A rule looks like `S -> aSb | ε`");
        } else {
            self.reader.skip(self.folded.span(whole), whole);
        }
    }

    fn alternatives(&mut self, rule: &Written<'t>) -> Vec<&'t str> {
        let mut found = Vec::new();
        for (index, &line) in rule.bodies.iter().enumerate() {
            let mut body = line;
            if index > 0 {
                body = self.without_closers(
                    pattern!(format!(r"^(?:\||{ARROW})?"))
                        .find(line)
                        .map_or(line, |mark| &line[mark.end()..]),
                );
                // A bar at the end of one line and the start of the next is one bar.
                found.pop_if(|last: &mut &str| last.is_empty());
            }
            let (mut start, mut at) = (0, 0);
            while let Some(c) = body[at..].chars().next() {
                let rest = &body[at..];
                let is_bar = self.is_mark(c, "|")
                    || self.is_mark(c, "/")
                        && (!self.reader.is_inferring
                            || rest.starts_with("/ ") && body.ends_with(['ε', 'λ']))
                        && !body.contains('|');
                if c == '/' && is_bar {
                    self.reader.note(self.folded.span(&rest[..1]), "`/` was read as `|`");
                } else if c == '|' && !is_bar && rest[1..].starts_with(' ') {
                    self.reader.note(
                        self.folded.span(&rest[..1]),
                        "`|` is in the alphabet, so it is a terminal; give each alternative its own line",
                    );
                }
                let name = self.variable_at(rest).map(|(_, length)| length);
                at += name.or(self.reader.quoted(rest).map(|(_, length)| length)).unwrap_or(c.len_utf8());
                if is_bar {
                    found.push(body[start..at - 1].trim());
                    start = at;
                }
            }
            found.push(body[start..].trim());
        }
        found
    }

    fn items(&mut self, side: &str) -> Vec<Item> {
        let (mut items, mut text) = (Vec::new(), side);
        while let Some(c) = text.chars().next() {
            let here = self.folded.span(&text[..c.len_utf8()]);
            let terminal = self.reader.alphabet.longest_prefix(text);
            let known = terminal.map_or(0, |(_, length)| length);
            let variable = self.variable_at(text).filter(|&(_, length)| length > known);
            let empty = self
                .reader
                .empty_word_at(text)
                .filter(|&length| variable.is_none_or(|(_, name)| name < length));
            let length = if let Some(length) = empty {
                length
            } else if let Some((variable, length)) = variable {
                self.note_other_split(&text[..length]);
                items.push(Item::Variable(variable));
                length
            } else if let Some((symbol, length)) = terminal {
                items.push(Item::Terminal(symbol));
                length
            } else if let Some((inner, length)) = self.reader.quoted(text) {
                items.extend(self.reader.literal(inner, here).into_iter().map(Item::Terminal));
                length
            } else if matches!(c, '·' | '×') && !self.reader.is_inferring {
                let times = self.reader.alphabet.find("*").or(self.reader.alphabet.find("×"));
                self.reader.note(
                    here,
                    format!(
                        "`{c}` was read as {}",
                        if times.is_some() { "the terminal for multiplication" } else { "concatenation" }
                    ),
                );
                items.extend(times.map(Item::Terminal));
                c.len_utf8()
            } else if c.is_whitespace() {
                c.len_utf8()
            } else {
                self.unknown(side, text, here)
            };
            text = &text[length..];
        }
        items
    }

    fn note_other_split(&mut self, name: &str) {
        let stem = self
            .spellings
            .iter()
            .find(|(stem, _)| stem.len() < name.len() && name.starts_with(stem.as_str()));
        let Some(tail) = stem.map(|(stem, _)| &name[stem.len()..]) else { return };
        if self.reader.alphabet.split(tail).is_ok() || self.names.iter().any(|other| other == tail) {
            let stem = &name[..name.len() - tail.len()];
            self.reader.note(
                self.folded.span(name),
                format!("`{name}` was read as one variable; write `{stem} {tail}` for two symbols"),
            );
        }
    }

    /// Reports what is neither a terminal nor a variable, and gives its length.
    fn unknown(&mut self, side: &str, text: &str, here: Span) -> usize {
        let shaped =
            pattern!(r"^(?:<[^<>|\s]+>|\p{Lu}(?:_?[0-9]+)?'*)").find(text).map(|found| found.as_str());
        let is_slip = |name: &&str| {
            self.reader
                .alphabet
                .names()
                .iter()
                .any(|symbol| look_alike(symbol, name) && !symbol.eq_ignore_ascii_case(name))
        };
        if let Some(name) = shaped.filter(|name| !is_slip(name)) {
            let known = self.names.iter().chain(self.reader.alphabet.names());
            let advice = known
                .into_iter()
                .find(|known| look_alike(known, name))
                .map_or(String::new(), |known| format!("; did you mean `{known}`?"));
            self.reader.error(
                self.folded.span(name),
                format!("{} has no rule, and is not in the alphabet{advice}", quote(name)),
            );
            return name.len();
        }
        let first = &text[..text.chars().next().map_or(0, char::len_utf8)];
        if let Some(name) =
            self.names.iter().find(|name| look_alike(name, first)).filter(|_| !self.reader.is_inferring)
        {
            self.reader.error(
                here,
                format!("{} is neither a variable nor in the alphabet; did you mean `{name}`?", quote(first)),
            );
        } else if "*+?^".contains(first) && offset_in(side, text) > 0 && !self.reader.is_inferring {
            self.reader.error(here, format!("`{first}` is not in the alphabet, and a rule cannot repeat by an operator; use a variable that recurs"));
        } else {
            return self.reader.foreign_symbol(text, here);
        }
        first.len()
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
