//! Lines that are no rules: worked derivations, explanations, and what may be a broken rule.

use super::{ARROW, Parser, Written};
use crate::formats::pattern::pattern;
use crate::formats::text::lines;

/// Rules this far back are searched for the one that a line explains.
const RECENT_RULES: usize = 100;

impl Parser<'_, '_, '_> {
    /// Whether the line derives a word, as in `S ⇒ aSb ⇒ ab` or `S ⇒* ab`, below the rules that it uses.
    pub(super) fn is_derivation(&self, source: &str, line: &str, written: &[Written]) -> bool {
        let arrow = pattern!(ARROW);
        let steps: Vec<&str> = arrow.split(line).map(str::trim).collect();
        let is_starred = |step: &&str| {
            step.starts_with("^*") || step.starts_with("^{*}") || step.starts_with(|c| self.is_mark(c, "*"))
        };
        let is_chain = steps.len() > 2
            && steps[1..].iter().all(|step| !step.contains(|c| self.is_mark(c, ",;|")))
            && self.reader.alphabet.split(steps[steps.len() - 1].trim_end_matches('.')).is_ok()
            && !steps[1].contains("  ");
        (is_chain || steps.len() > 1 && is_starred(&steps[1]))
            && self.has_only_double_arrows(source, line)
            && written.iter().take(RECENT_RULES).any(|rule| rule.left == steps[0])
    }

    pub(super) fn has_only_double_arrows(&self, source: &str, line: &str) -> bool {
        pattern!(ARROW).find_iter(line).all(|arrow| {
            let span = self.folded.span(arrow.as_str());
            source.get(span.start..span.end).is_some_and(|typed| typed.contains(['⇒', '⟹', '=', 'R']))
        })
    }

    /// Whether a line only repeats a rule from above, with prose after it.
    pub(super) fn explains_known_rule(&self, found: &[Written], written: &[Written]) -> bool {
        let [Written { left, bodies }] = found else { return false };
        let Some(prose) =
            bodies[0].contains(' ').then(|| pattern!(r":?(?:\s+[\w',.-]+){2,}$").find(bodies[0])).flatten()
        else {
            return false;
        };
        let is_notation = |word: &str| {
            self.reader.is_empty_word(word)
                || self.reader.alphabet.split(&word.replace(char::is_uppercase, "")).is_ok()
        };
        let recent = written.iter().rev().take(RECENT_RULES).filter(|rule| rule.left == *left);
        let mut known = recent.flat_map(|rule| &rule.bodies).flat_map(|body| body.split('|')).map(str::trim);
        known.any(|body| {
            bodies[0].strip_prefix(body).filter(|_| body.len() >= prose.start()).is_some_and(|rest| {
                let mut words = rest.split([' ', ':']).filter(|word| !word.is_empty());
                rest.starts_with([' ', ':'])
                    && words.next().is_some_and(|first| {
                        first == "is"
                            || lines::has_prose(first, is_notation) && !matches!(first, "and" | "also")
                    })
                    && !rest.contains(" or ")
            })
        })
    }

    /// A line that holds no rule is skipped only if it is plainly not meant as one.
    pub(super) fn account_for(&mut self, whole: &str) {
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
        let is_declaration = pattern!(r"^(?:\w+|L\(\w+\))\s*=\s*[({<]|^[PR]\s*[:=]$|^[{};]+$").is_match(line);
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
        if pattern!(r"^\S+ [?\u{FFFD}] ").is_match(line) {
            self.reader
                .error(self.folded.span(line), "if this rule had an →, it was lost in saving: write `->`");
        } else if has_bad_arrow || has_verb || !is_aside {
            self.reader.error(self.folded.span(line), "this looks like a rule, but it has no arrow after its head. A rule looks like `S -> aSb | ε`");
        } else {
            self.reader.skip(self.folded.span(whole), whole);
        }
    }
}
