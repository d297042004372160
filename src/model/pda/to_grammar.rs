//! The grammar of a PDA, by the triple construction.
//!
//! The variable (p, X, q) derives what can be read from state p, with X on top, until X is popped on reaching
//! q. Only triples that can be reached and popped are made. A private bottom symbol and a state that drains the
//! stack turn every acceptance mode into popping that symbol. Parse trees and accepting runs match one to one.

use rustc_hash::FxHashMap;

use super::Pda;
use crate::model::alphabet::Symbol;
use crate::model::grammar::{Grammar, Item, Variable};
use crate::model::limits::{self, Limit};
use crate::model::state::StateId;

/// A state and the stack symbol on top, both as numbers that include the private ones.
type Top = (usize, usize);

/// A move that pops one symbol, or leaves the top alone.
struct Move<'a> {
    read: &'a [Symbol],
    pop: Option<usize>,
    push: Vec<usize>,
    to: usize,
}

/// A move made at `top`, after which the first `popped` symbols that it left have gone again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Progress {
    top: Top,
    step: usize,
    popped: usize,
    state: usize,
}

#[derive(Default)]
struct Summary {
    /// The states in which the symbol can be gone, each with its triple.
    exits: Vec<(usize, Variable)>,
    /// The moves that wait for it to go, each with what derives the input so far.
    waiting: Vec<(Progress, Vec<Item>)>,
}

struct Builder<'a> {
    moves: Vec<Vec<Move<'a>>>,
    grammar: Grammar,
    summaries: FxHashMap<Top, Summary>,
    triples: FxHashMap<(Top, usize), Variable>,
    partial: FxHashMap<Progress, Variable>,
    pending: Vec<(Progress, Vec<Item>)>,
}

impl Pda {
    pub(crate) fn to_grammar(&self) -> Result<Grammar, Limit> {
        let (entry, drain, bottom) = (self.states.len(), self.states.len() + 1, self.stack_names.len());
        let mut builder = Builder {
            moves: self.single_pop_moves(entry, drain, bottom),
            grammar: Grammar::default(),
            summaries: FxHashMap::default(),
            triples: FxHashMap::default(),
            partial: FxHashMap::default(),
            pending: Vec::new(),
        };
        builder.summary((entry, bottom));
        while let Some((progress, body)) = builder.pending.pop() {
            limits::NORMAL_FORM_RULES.check(builder.grammar.rules.len() + builder.pending.len())?;
            builder.advance(progress, body);
        }
        let Builder { mut grammar, triples, .. } = builder;
        grammar.start =
            triples.get(&((entry, bottom), drain)).copied().unwrap_or_else(|| grammar.add_variable());
        grammar.remove_useless_rules();
        Ok(grammar)
    }

    fn single_pop_moves(&self, entry: usize, drain: usize, bottom: usize) -> Vec<Vec<Move<'_>>> {
        let numbers = |symbols: &[super::StackSymbol]| symbols.iter().map(|s| s.index()).collect::<Vec<_>>();
        let pop_only = |symbol, to| Move { read: &[], pop: Some(symbol), push: Vec::new(), to };
        let mut moves: Vec<Vec<Move>> = (0..=drain).map(|_| Vec::new()).collect();
        moves[entry].push(Move {
            read: &[],
            pop: None,
            push: numbers(&self.initial_stack),
            to: self.start.index(),
        });
        for step in &self.moves {
            let (mut from, mut pops) = (step.from.index(), numbers(&step.pop));
            let pop = pops.pop();
            for symbol in pops {
                let next = moves.len();
                moves.push(Vec::new());
                moves[from].push(pop_only(symbol, next));
                from = next;
            }
            moves[from].push(Move { read: &step.read, pop, push: numbers(&step.push), to: step.to.index() });
        }
        for state in (0..self.states.len()).chain([drain]) {
            let may_end =
                |&top: &usize| state == drain || self.accepts_in(StateId::new(state), top == bottom);
            moves[state].extend((0..=bottom).filter(may_end).map(|top| pop_only(top, drain)));
        }
        moves
    }
}

impl Builder<'_> {
    /// The summary of `top`. The first call starts every move that applies there.
    fn summary(&mut self, top: Top) -> &mut Summary {
        self.summaries.entry(top).or_insert_with(|| {
            for (index, step) in self.moves[top.0].iter().enumerate() {
                if step.pop.is_none_or(|symbol| symbol == top.1) {
                    let progress = Progress { top, step: index, popped: 0, state: step.to };
                    self.pending.push((progress, step.read.iter().map(|&s| Item::Terminal(s)).collect()));
                }
            }
            Summary::default()
        })
    }

    /// Records that `body` derives input that leads to `progress`.
    fn advance(&mut self, progress: Progress, mut body: Vec<Item>) {
        let step = &self.moves[progress.top.0][progress.step];
        let kept = (step.pop.is_none() && progress.popped == step.push.len()).then_some(progress.top.1);
        let Some(next) = step.push.get(progress.popped).copied().or(kept) else {
            return self.finish(progress.top, progress.state, body);
        };
        if progress.popped > 0 {
            let known = self.partial.get(&progress).copied();
            let variable = known.unwrap_or_else(|| self.grammar.add_variable());
            self.grammar.add_rule(variable, body);
            if self.partial.insert(progress, variable).is_some() {
                return;
            }
            body = vec![Item::Variable(variable)];
        }
        let summary = self.summary((progress.state, next));
        let continued: Vec<_> = summary.exits.iter().map(|&exit| resumed(progress, &body, exit)).collect();
        summary.waiting.push((progress, body));
        self.pending.extend(continued);
    }

    fn finish(&mut self, top: Top, state: usize, body: Vec<Item>) {
        let triple = *self.triples.entry((top, state)).or_insert_with(|| {
            let exit = (state, self.grammar.add_variable());
            let summary = self.summaries.entry(top).or_default();
            summary.exits.push(exit);
            self.pending
                .extend(summary.waiting.iter().map(|(progress, body)| resumed(*progress, body, exit)));
            exit.1
        });
        self.grammar.add_rule(triple, body);
    }
}

fn resumed(progress: Progress, body: &[Item], (state, triple): (usize, Variable)) -> (Progress, Vec<Item>) {
    (Progress { popped: progress.popped + 1, state, ..progress }, [body, &[Item::Variable(triple)]].concat())
}
