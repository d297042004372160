//! What is left once a machine is read: lines that were not understood, and states that look like slips.

use itertools::Itertools;

use super::statement::{self, DELTA};
use super::{Parser, headers};
use crate::formats::pattern::pattern;
use crate::formats::reader::look_alike;
use crate::formats::text::lines;
use crate::model::Span;
use crate::model::description::Kind;
use crate::model::state::StateId;

impl Parser<'_, '_, '_> {
    pub(super) fn is_prose(&self, line: &str) -> bool {
        lines::is_ornament(line) && !line.contains([' ', '\t'])
            || lines::has_prose(line, |word| {
                self.find(word).is_some() || self.reader.is_empty_word(word) || word == "delta"
            })
    }

    /// A line that was not understood is skipped only if it is plainly not meant as part of the machine.
    pub(super) fn account_for(&mut self, whole: &str) {
        let (line, span) = (lines::unnumbered(whole), self.folded.span(whole));
        if self.takes_default_move(line, span) {
            return;
        } else if pattern!(r"(?i)\btop\b.*\bright(most)?\b|\bright(most)?\b.*\btop\b").is_match(line)
            && !line.contains("left")
            && self.reader.wants(&[Kind::Pda])
        {
            self.draft.has_top_on_right = true;
            return self
                .reader
                .note(span, "the top of the stack was taken to be on the right, as this line says");
        }
        let words = |text: &str| {
            text.split(|c: char| !c.is_alphanumeric() && c != '_')
                .filter(|word| !word.is_empty())
                .map(|word| self.find(word).is_some())
                .collect_vec()
        };
        let known = words(line);
        if pattern!(r"(?i)^non-? ?(accept|final)|^(dead|trap|sink)\b[\w ]*:").is_match(line) {
            return self.reader.skip(span, whole);
        }
        let has_symbol = line.split([' ', ',', ':']).any(|word| self.reader.alphabet.find(word).is_some());
        let tells_move = known.contains(&true)
            && has_symbol
            && pattern!(r"(?i)\b(loops?|goes|go|moves?)\b").is_match(line)
            && known.len() <= 8
            || line.contains("δ(") && line.contains('=');
        let header = headers::split(line).filter(|(key, _)| !key.contains('('));
        if let Some(meant) = header.and_then(|(key, _)| headers::misspelt(key)) {
            return self
                .reader
                .error(span, format!("this line was not understood; did you mean `{meant}:`?"));
        }
        let lists_states = header.is_some_and(|(key, value)| {
            !value.is_empty()
                && words(value).iter().all(|&is_state| is_state)
                && !pattern!(r"(?i)question|problem|exercise|name|part|task|homework|group").is_match(key)
        });
        let is_move = line.contains(['→', '>']) && known.contains(&true) && !self.is_prose(line)
            || pattern!(format!("^{DELTA}")).is_match(line)
            || known.first() == Some(&true) && known.len() > 1 && known[1..].contains(&true);
        let names_role = pattern!(r"(?i)\b(start|initial|accept\w*|final)\b").is_match(line)
            && line
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .any(|word| word.len() > 1 && self.find(word).is_some());
        let is_aside = self.is_prose(line)
            || lines::is_ornament(whole)
            || line.contains('{') && line.contains('|')
            || line.starts_with(['δ', 'Δ']) && line.contains(':');
        if lists_states || names_role && line.split_whitespace().count() <= 6 {
            self.reader.error(span, "this line names states, but not in a way that is understood. Write `start: q0`, `accept: q1, q2` or `reject: q3`");
        } else if is_move || tells_move || !is_aside {
            self.reader.error(
                span,
                "this line was not understood. A move looks like `q0 -> q1: a` or `δ(q0, a) = q1`",
            );
        } else {
            self.reader.skip(span, whole);
        }
    }

    /// Reads `All other moves go to q3`, and refuses such a line where it says more about the states than that.
    fn takes_default_move(&mut self, line: &str, span: Span) -> bool {
        if !statement::speaks_of_other_moves(line) {
            return false;
        }
        let names = line
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty())
            .collect_vec();
        let states = names
            .iter()
            .enumerate()
            .filter(|&(index, &name)| name != "a" && (index > 0 || name != "A"))
            .filter_map(|(index, name)| Some((index, self.find(name)?)))
            .collect_vec();
        let has_symbol = names.iter().any(|name| {
            *name != "a" && self.find(name).is_none() && self.reader.alphabet.find(name).is_some()
        });
        let is_destination = |index: usize| {
            names[index + 1..].iter().all(|name| *name == "state")
                && (names[..index].contains(&"to") || line.contains(['→', '>', ':', '=']))
        };
        match states[..] {
            _ if line.contains('∅') || states.is_empty() => self.reader.skip(span, line),
            [(index, state)] if is_destination(index) && !has_symbol && self.draft.otherwise.is_none() => {
                self.draft.otherwise = Some((state, span));
                self.reader.note(span, format!("every move that is not listed was taken to lead to `{}`", names[index]));
            }
            _ => self.reader.error(span, "this line describes moves in words. Write them out, as in `q0 -> q1: a`, or put `//` before a remark"),
        }
        true
    }

    /// Finds a state that is spelled in two ways. The first `moving` states are those that moves or rows name.
    pub(super) fn check_spelling(&mut self, moving: usize) {
        let states = &self.draft.states;
        let mut is_source = vec![false; states.len()];
        let mut is_target = is_source.clone();
        self.draft
            .edges
            .iter()
            .for_each(|edge| (is_source[edge.from.index()], is_target[edge.to.index()]) = (true, true));
        let is_start = |index: usize| self.draft.starts.contains(&StateId::new(index));
        let is_meant_as_end = |index: usize| {
            self.draft.rejecting.contains(&StateId::new(index))
                || self.draft.states.iter().all(|state| !state.accepting)
                || pattern!(r"(?i)dead|trap|sink|rej|fail|err|halt|^no$|∅").is_match(&states[index].name)
        };
        let is_loose = |&index: &usize| !(is_source[index] && (is_target[index] || is_start(index)));
        for index in (0..states.len()).filter(is_loose).filter(|&index| states[index].name != "?").take(50) {
            let state = &states[index];
            let twin = states[..moving]
                .iter()
                .find(|other| other.name != state.name && look_alike(&other.name, &state.name));
            match twin {
                Some(twin) if index >= moving && (state.accepting || is_start(index)) => self.reader.error(
                    state.span,
                    format!("no move uses the state `{}`; did you mean `{}`?", state.name, twin.name),
                ),
                Some(twin) => self.reader.warn(
                    state.span,
                    format!(
                        "`{}` and `{}` are two different states; is one a slip for the other?",
                        state.name, twin.name
                    ),
                ),
                None if index >= moving && moving > 0 && (state.accepting || is_start(index)) => {
                    self.reader.warn(state.span, format!("no move uses the state `{}`", state.name))
                }
                None if !is_source[index]
                    && !state.accepting
                    && is_target[index]
                    && !is_meant_as_end(index) =>
                {
                    self.reader.warn(
                        state.span,
                        format!(
                            "the state `{}` has no moves and does not accept; is its name a slip?",
                            state.name
                        ),
                    );
                }
                None => {}
            }
        }
    }
}
