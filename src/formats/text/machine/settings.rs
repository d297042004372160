//! Applying a machine's headers, once its moves have shown which states there are.

use itertools::Itertools;

use super::Parser;
use super::headers::Header;
use super::state_list::list;
use crate::diagnostic::wording::quote;
use crate::formats::machine::label::Label;
use crate::formats::pattern::pattern;
use crate::formats::text::lines;
use crate::formats::text::roles::Roles;
use crate::model::Span;
use crate::model::conventions::{PdaAccept, TmAccept, TmTape};
use crate::model::description::Kind;
use crate::model::state::StateId;

impl Parser<'_, '_, '_> {
    /// The states in a list that may have commas, spaces or "and" between them, or that says "all".
    fn listed(&mut self, value: &str, span: Span) -> Vec<StateId> {
        let value = pattern!(r"^(?:(?:the )?states? +|[A-Z]\w* *= *)|,?\s+and$").replace_all(value, "");
        if pattern!(r"\s\((?:and|or|also|plus) [\w', ]+\)$").is_match(&value)
            && Roles::taken_from(&value).is_none()
        {
            let joined = pattern!(r"\s\((?:(?:and|or|also|plus) )+|\)$").replace_all(&value, ",");
            return self.states(&joined.replace(" and ", ","), span);
        }
        let all = pattern!(r"^(?:Q|(?i:all|every))(?: states?)?(?:\s*(?:except|but|-|\\|∖)\s*(.+))?$")
            .captures(&value)
            .filter(|_| self.find(&value).is_none());
        if let Some(found) = all {
            let excepted = found.get(1).map_or(Vec::new(), |names| self.states(names.as_str(), span));
            return (0..self.draft.states.len())
                .map(StateId::new)
                .filter(|state| !excepted.contains(state))
                .collect();
        }
        let is_spaced = value.contains(' ') && !value.contains([',', '{', '(', '[']);
        if is_spaced
            && !self.draft.edges.is_empty()
            && lines::has_prose(&value, |word| {
                word == "and" || self.draft.states.iter().any(|state| state.name.contains(word))
            })
        {
            self.reader
                .error(span, format!("{} is not a list of states; put a remark after `//`", quote(&value)));
            return Vec::new();
        }
        self.states(
            &if is_spaced {
                value.split_whitespace().filter(|word| *word != "and").join(",")
            } else {
                if value.ends_with(')') { value.into_owned() } else { value.replace(" and ", ",") }
            },
            span,
        )
    }

    /// A list of final or halting states may have the rejecting one in it.
    fn accept(&mut self, state: StateId, span: Span) {
        let own = &mut self.draft.states[state.index()];
        if own.name.to_lowercase().contains("rej") && self.reader.wants(&[Kind::Tm]) {
            self.reader.note(span, format!("`{}` was taken to halt and reject, as its name says", own.name));
            self.draft.rejecting.push(state);
        } else {
            own.accepting = true;
        }
    }

    pub(super) fn header(&mut self, header: Header, value: &str, span: Span) {
        let bare = self.reader.quoted(value).map_or_else(
            || pattern!(r"\s+\(\p{L}+\)$").replace(value, "").into_owned(),
            |(inner, _)| inner.to_owned(),
        );
        let has = |word: &str| value.to_lowercase().contains(word);
        let value = value.trim_end_matches('.');
        match header {
            Header::Start => {
                let states = self.listed(value, span);
                self.draft.starts.extend(states);
            }
            Header::StartAndAccept => {
                self.header(Header::Start, value, span);
                self.header(Header::Accept, value, span);
            }
            Header::Reject => {
                let states = self.listed(value, span);
                self.draft.rejecting.extend(states);
            }
            Header::Accept if matches!(value, "∅" | "{}") => {}
            Header::Accept => self.listed(value, span).into_iter().for_each(|state| self.accept(state, span)),
            // `q0 = even` names the start only if `even` is a state and `q0` is not. Otherwise it is a legend.
            Header::StartByName if self.find(value).is_some() => self.header(Header::Start, value, span),
            Header::StartByName => self.reader.skip(span, value),
            Header::Stack | Header::Blank if value.is_empty() => {}
            Header::Stack
                if value.matches(' ').count() >= 2 && lines::has_prose(value, |word| word.len() < 4) =>
            {
                self.reader.skip(span, value)
            }
            Header::States if value.parse::<usize>().is_err() && !value.contains("..") => {
                let value = value.split_once('=').map_or(value, |(_, set)| set.trim());
                let listed = if value.contains([',', '(']) {
                    value.to_owned()
                } else {
                    value.split_whitespace().join(",")
                };
                self.states(&listed, span);
            }
            Header::Symbols => {
                self.draft.symbols = list(value.trim_matches(['{', '}', ' ']))
                    .into_iter()
                    .flat_map(str::split_whitespace)
                    .map(str::to_owned)
                    .collect()
            }
            Header::Stack => self.draft.stack = Some(if bare == "empty" { String::new() } else { bare }),
            Header::Blank => self.draft.blank = Some(if bare.trim().is_empty() { "_".into() } else { bare }),
            Header::AcceptBy if has("halt") => {
                self.draft.conventions.tm_accept =
                    Some(if has("final") { TmAccept::HaltInFinal } else { TmAccept::Halt })
            }
            Header::AcceptBy if has("enter") => self.draft.conventions.tm_accept = Some(TmAccept::Enter),
            Header::AcceptBy if has("both") || has("final") && has("empty") && !has(" or ") => {
                self.draft.conventions.pda_accept = Some(PdaAccept::Both)
            }
            Header::AcceptBy if has("final") != has("empty") => {
                self.draft.conventions.pda_accept =
                    Some(if has("final") { PdaAccept::FinalState } else { PdaAccept::EmptyStack })
            }
            Header::AcceptBy => self
                .reader
                .error(span, "write `accept by: final state`, `accept by: empty stack` or `accept by: both`"),
            Header::Tape if has("one") && has("way") => self.draft.conventions.tm_tape = Some(TmTape::OneWay),
            Header::Tape if has("two") && has("way") => self.draft.conventions.tm_tape = Some(TmTape::TwoWay),
            Header::Tape if has("marker") => self.draft.conventions.tm_tape = Some(TmTape::EndMarkers),
            Header::Tape => self.reader.skip(span, value),
            Header::Tapes => self.draft.tapes = value.parse().ok().filter(|&tapes| tapes > 0),
            Header::Tuple => self.tuple(value, span),
            Header::Alphabet if self.reader.is_inferring => value
                .chars()
                .filter(|c| !"{}, ε".contains(*c))
                .for_each(|c| self.reader.collect(&c.to_string())),
            Header::States | Header::Alphabet | Header::Moves => {}
        }
    }

    /// After δ come the start state, then accepting and rejecting states, or the first stack symbol or the blank.
    fn tuple(&mut self, value: &str, span: Span) {
        let parts =
            list(value[..value.rfind([')', '>']).unwrap_or(value.len())].trim_start_matches(['(', '<']));
        let delta =
            parts.iter().position(|part| part.starts_with(['δ', 'Δ']) || matches!(*part, "d" | "delta"));
        let Some(delta) = delta else { return self.reader.skip(span, value) };
        let rest = if delta + 1 < parts.len() { &parts[delta + 1..] } else { &parts[2.min(delta)..delta] };
        let Some((start, rest)) = rest.split_first() else { return };
        let is_placeholder =
            self.find(start).is_none() && !start.starts_with('{') && !self.draft.edges.is_empty();
        if self.draft.starts.is_empty() && !is_placeholder {
            self.header(Header::Start, start, span);
        }
        let mut has_accepting = self.draft.states.iter().any(|state| state.accepting);
        let is_pda = self.reader.wants(&[Kind::Pda])
            || self.draft.edges.iter().any(|edge| matches!(edge.label, Label::Stack(..)));
        for (index, part) in rest.iter().enumerate() {
            let is_last = index + 1 == rest.len();
            if part.starts_with('{')
                || self.find(part).is_some()
                    && (is_last || !rest[index + 1].starts_with(['{', 'F']))
                    && !(has_accepting && *part == "F")
            {
                let header = if index == 1 && self.find(rest[0]).is_some() && !part.starts_with('{') {
                    Header::Reject
                } else {
                    Header::Accept
                };
                if header == Header::Reject || !has_accepting {
                    self.header(header, part, span);
                }
                has_accepting = true;
            } else if index == 0 && !matches!(*part, "F" | "A" | "∅") && !part.starts_with('q') {
                let slot = if is_pda { &mut self.draft.stack } else { &mut self.draft.blank };
                slot.get_or_insert_with(|| (*part).to_owned());
            }
        }
    }
}
