//! Finding the rules on a line, and the alternatives of each.

use super::{ARROW, NAME, PASTED_ARROW, Parser, Written};
use crate::formats::pattern::pattern;
use crate::formats::text::lines;
use crate::model::description::Kind;

impl<'t> Parser<'_, '_, 't> {
    /// The rules on a line, if it starts with one.
    pub(super) fn rules_on(&mut self, line: &'t str, arrow: &regex::Regex) -> Option<Vec<Written<'t>>> {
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
                || lead == "*" && !self.reader.wants(&[Kind::Grammar])
                || lead.chars().all(|c| (c.is_ascii_digit() || c == '*') && !self.reader.alphabet.uses(c)))
                && !is_prose(rest)
            {
                left = found.get(2)?.as_str();
                self.reader.skip(self.folded.span(lead), lead);
            }
        }
        let is_sentence = left.contains(' ') && !left.starts_with(['<', '[']) && is_prose(left);
        let is_weak = matches!(first.as_str(), "=" | ":" | PASTED_ARROW);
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
            if gap.start() == 0 && gap.as_str() == " " {
                self.reader.error(
                    self.folded.span(next.as_str()),
                    "a rule has one arrow. Put `|` between alternatives, and `//` before a derivation",
                );
                rest = &rest[..next.start()];
                break;
            }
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

    pub(super) fn continues(&self, rule: &Written, line: &str) -> bool {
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

    pub(super) fn alternatives(&mut self, rule: &Written<'t>) -> Vec<&'t str> {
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
                if rest.starts_with(" or ")
                    && !self.reader.is_inferring
                    && !self.reader.alphabet.uses('o')
                    && self.variable_at(&rest[1..]).is_none()
                {
                    found.push(body[start..at].trim());
                    at += " or ".len();
                    start = at;
                    continue;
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
}
