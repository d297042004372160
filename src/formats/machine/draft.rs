//! A machine as any format gives it, before its labels mean anything.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::label::Label;
use crate::formats::fold::Folded;
use crate::formats::pattern::pattern;
use crate::formats::reader::Reader;
use crate::model::Span;
use crate::model::conventions::Conventions;
use crate::model::description::Kind;
use crate::model::state::{State, StateId};

/// Where a machine came from, which decides how freely its labels are read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::formats) enum Origin {
    #[default]
    Text,
    /// A picture, which has no place to name its blank or its first stack.
    Drawing,
    /// A simulator's file, in which every character is one symbol and the blank is known.
    Simulator,
}

#[derive(Clone, Debug)]
pub(in crate::formats) struct Edge {
    pub(in crate::formats) from: StateId,
    pub(in crate::formats) to: StateId,
    pub(in crate::formats) label: Label,
    pub(in crate::formats) span: Span,
}

#[derive(Default)]
pub(in crate::formats) struct Draft {
    pub(in crate::formats) origin: Origin,
    pub(in crate::formats) states: Vec<State>,
    pub(in crate::formats) starts: Vec<StateId>,
    pub(in crate::formats) rejecting: Vec<StateId>,
    pub(in crate::formats) edges: Vec<Edge>,
    /// The kind, where the format states it. A finite automaton is `Nfa`.
    pub(in crate::formats) kind: Option<Kind>,
    pub(in crate::formats) stack: Option<String>,
    pub(in crate::formats) blank: Option<String>,
    /// The stack or tape symbols that the file lists.
    pub(in crate::formats) symbols: Vec<String>,
    pub(in crate::formats) tapes: Option<usize>,
    /// Where the file sends every move that it does not list.
    pub(in crate::formats) otherwise: Option<(StateId, Span)>,
    /// Whether the file writes its stack with the top on the right.
    pub(in crate::formats) has_top_on_right: bool,
    /// What the file says, which the exercise's conventions override.
    pub(in crate::formats) conventions: Conventions,
    ids: FxHashMap<String, StateId>,
}

impl Draft {
    pub(in crate::formats) fn new(origin: Origin) -> Draft {
        Draft { origin, ..Draft::default() }
    }

    pub(in crate::formats) fn find(&self, id: &str) -> Option<StateId> {
        self.ids.get(id).copied()
    }

    /// The state that the file calls `id`, which is also its name unless that is changed.
    pub(in crate::formats) fn state(&mut self, id: &str, span: Span) -> StateId {
        self.find(id).unwrap_or_else(|| {
            self.ids.insert(id.to_owned(), StateId::new(self.states.len()));
            self.states.push(State { span, ..State::named(id, false) });
            StateId::new(self.states.len() - 1)
        })
    }

    /// Names a state by the text in its circle, unless that is empty or has commands that print who knows what.
    pub(in crate::formats) fn caption(&mut self, state: StateId, caption: &str) {
        let folded = Folded::new(caption, &Default::default()).text.replace(['$', '\n'], "");
        let name = pattern!(r"_([0-9])").replace_all(folded.trim(), "$1");
        if !name.is_empty() && !name.contains('\\') {
            self.states[state.index()].name = name.into_owned();
        }
    }

    pub(in crate::formats) fn add(&mut self, from: StateId, to: StateId, label: Label, span: Span) {
        self.edges.push(Edge { from, to, label, span });
    }

    /// Adds an arrow of a picture, whose label is free text with one move on each line.
    pub(in crate::formats) fn add_drawn(
        &mut self,
        reader: &mut Reader,
        (from, to): (StateId, StateId),
        label: &str,
        span: Span,
    ) {
        let folded = Folded::new(label, reader.alphabet);
        let lines = folded.text.lines().map(str::trim).filter(|line| !line.is_empty()).collect_vec();
        if lines.is_empty() {
            let [from, to] = [from, to].map(|state| &self.states[state.index()].name);
            reader.error(
                span,
                format!("the arrow from `{from}` to `{to}` has no label; write ε on it if it reads nothing"),
            );
        }
        lines.into_iter().for_each(|line| self.add(from, to, Label::Free(line.to_owned()), span));
    }

    pub(super) fn warn_if_none_accepts(&self, reader: &mut Reader) {
        if !self.states.iter().any(|state| state.accepting) {
            reader.warn(Span::default(), "no state is marked as accepting, so the machine accepts nothing");
        }
    }
}
