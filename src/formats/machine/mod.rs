//! A machine as any format gives it, before its labels mean anything, and the way from there to a model.

mod finite;
pub(super) mod label;
mod pushdown;
mod stack_slips;
mod stack_symbols;
pub(super) mod turing;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::label::Label;
use super::fold::Folded;
use super::reader::Reader;
use crate::model::Span;
use crate::model::conventions::Conventions;
use crate::model::description::{Description, Kind};
use crate::model::limits;
use crate::model::state::{State, StateId};

/// Where a machine came from, which decides how freely its labels are read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Origin {
    #[default]
    Text,
    /// A picture, which has no place to name its blank or its first stack.
    Drawing,
    /// A simulator's file, in which every character is one symbol and the blank is known.
    Simulator,
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub(super) from: StateId,
    pub(super) to: StateId,
    pub(super) label: Label,
    pub(super) span: Span,
}

#[derive(Default)]
pub(super) struct Draft {
    pub(super) origin: Origin,
    pub(super) states: Vec<State>,
    pub(super) starts: Vec<StateId>,
    pub(super) rejecting: Vec<StateId>,
    pub(super) edges: Vec<Edge>,
    /// The kind, where the format states it. A finite automaton is `Nfa`.
    pub(super) kind: Option<Kind>,
    pub(super) stack: Option<String>,
    pub(super) blank: Option<String>,
    /// The stack or tape symbols that the file lists.
    pub(super) symbols: Vec<String>,
    pub(super) tapes: Option<usize>,
    /// Where the file sends every move that it does not list.
    pub(super) otherwise: Option<(StateId, Span)>,
    /// Whether the file writes its stack with the top on the right.
    pub(super) has_top_on_right: bool,
    /// What the file says, which the exercise's conventions override.
    pub(super) conventions: Conventions,
    ids: FxHashMap<String, StateId>,
}

impl Draft {
    pub(super) fn new(origin: Origin) -> Draft {
        Draft { origin, ..Draft::default() }
    }

    pub(super) fn find(&self, id: &str) -> Option<StateId> {
        self.ids.get(id).copied()
    }

    /// The state that the file calls `id`, which is also its name unless that is changed.
    pub(super) fn state(&mut self, id: &str, span: Span) -> StateId {
        self.find(id).unwrap_or_else(|| {
            self.ids.insert(id.to_owned(), StateId::new(self.states.len()));
            self.states.push(State { span, ..State::named(id, false) });
            StateId::new(self.states.len() - 1)
        })
    }

    /// Names a state by the text in its circle, unless that is empty or has commands that print who knows what.
    pub(super) fn caption(&mut self, state: StateId, caption: &str) {
        let folded = Folded::new(caption, &Default::default()).text.replace(['$', '\n'], "");
        let name = super::pattern!(r"_([0-9])").replace_all(folded.trim(), "$1");
        if !name.is_empty() && !name.contains('\\') {
            self.states[state.index()].name = name.into_owned();
        }
    }

    pub(super) fn add(&mut self, from: StateId, to: StateId, label: Label, span: Span) {
        self.edges.push(Edge { from, to, label, span });
    }

    /// Adds an arrow of a picture, whose label is free text with one move on each line.
    pub(super) fn add_drawn(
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

    pub(super) fn build(mut self, reader: &mut Reader) -> Option<Description> {
        reader.within(limits::STATES, self.states.len(), Span::default())?;
        reader.within(limits::MOVES, self.edges.len(), Span::default())?;
        self.conventions = reader.conventions.clone().or(std::mem::take(&mut self.conventions));
        self.starts = self.starts.iter().copied().unique().collect();
        let kind = label::settle(reader, &mut self);
        if self.states.is_empty() {
            return reader.fail(Span::default(), "the machine has no states");
        } else if self.starts.is_empty() {
            let advice = match self.origin {
                Origin::Text => "add a line such as `start: q0`, or put `->` before its row in a table",
                Origin::Drawing => "draw an arrow into it from nowhere, or mark it `initial`",
                Origin::Simulator => "mark one state as initial",
            };
            reader.error(Span::default(), format!("the machine has no start state: {advice}"));
            self.starts.push(StateId::new(0));
        } else if let (Some(second), Kind::Pda | Kind::Tm) = (self.starts.get(1), kind) {
            reader.error(
                self.states[second.index()].span,
                format!("{} has one start state, and this is a second", kind.phrase()),
            );
        }
        if let (Some((state, span)), Kind::Pda | Kind::Tm) = (self.otherwise, kind)
            && (self.states[state.index()].accepting
                || self.edges.iter().any(|edge| edge.from == state && edge.to != state))
        {
            reader.error(span, "this does not say what those moves write or push; write each of them out");
        }
        match kind {
            Kind::Pda => pushdown::build(reader, self),
            Kind::Tm => turing::build(reader, self).map(Description::Tm),
            _ => finite::build(reader, self).map(Description::Automaton),
        }
    }

    fn warn_if_none_accepts(&self, reader: &mut Reader) {
        if !self.states.iter().any(|state| state.accepting) {
            reader.warn(Span::default(), "no state is marked as accepting, so the machine accepts nothing");
        }
    }
}
