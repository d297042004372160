//! Which names are variables, and splitting the side of a rule into symbols.

use itertools::Itertools;

use super::{NAME, Parser, Written};
use crate::diagnostic::wording::quote;
use crate::formats::offsets::offset_in;
use crate::formats::pattern::pattern;
use crate::formats::reader::look_alike;
use crate::model::Span;
use crate::model::description::Kind;
use crate::model::grammar::{Item, Variable};

impl<'t> Parser<'_, '_, 't> {
    /// Variables are the heads. Where a left side may be a string, its capitals are variables too.
    pub(super) fn name_variables(&mut self, written: &[Written<'t>]) {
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

    pub(super) fn variable_at(&self, text: &str) -> Option<(Variable, usize)> {
        self.spellings
            .iter()
            .find(|(spelling, _)| text.starts_with(spelling.as_str()))
            .map(|(spelling, variable)| (*variable, spelling.len()))
    }

    pub(super) fn items(&mut self, side: &str) -> Vec<Item> {
        let (mut items, mut text) = (Vec::new(), side);
        if side.starts_with('*')
            && side.ends_with('*')
            && side.contains(char::is_alphabetic)
            && self.reader.alphabet.uses('*')
        {
            self.reader.warn(
                self.folded.span(side),
                "`*` is in the alphabet, so these stars are terminals, and not bold or italic type",
            );
        }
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
}
