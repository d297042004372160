//! Constructions that give a pushdown automaton.

use super::fresh;
use crate::model::Span;
use crate::model::alphabet::{Alphabet, Word, symbols};
use crate::model::grammar::{Grammar, Item};
use crate::model::limits::{self, Limit};
use crate::model::pda::{Acceptance, Move, Pda, StackSymbol};
use crate::model::state::{State, StateId};

impl Pda {
    /// The one-state machine that makes a leftmost derivation on its stack, and accepts when that is empty.
    pub(crate) fn from_grammar(grammar: &Grammar, alphabet: &Alphabet) -> Result<Pda, Limit> {
        limits::MACHINE_SYMBOLS.check(alphabet.len() + grammar.names.len())?;
        let on_stack = |item: &Item| match item {
            Item::Terminal(symbol) => StackSymbol::new(symbol.index()),
            Item::Variable(variable) => StackSymbol::new(alphabet.len() + variable.index()),
        };
        let only = StateId::new(0);
        let step = |read, pop: Item, push: &[Item]| Move {
            from: only,
            read,
            pop: vec![on_stack(&pop)],
            push: push.iter().map(on_stack).collect(),
            to: only,
            span: Span::default(),
        };
        let expansions =
            grammar.rules.iter().map(|rule| step(Word::new(), Item::Variable(rule.head), &rule.body));
        Ok(Pda {
            states: vec![State::named("q", false)],
            start: only,
            stack_names: [alphabet.names(), &grammar.names].concat(),
            initial_stack: vec![on_stack(&Item::Variable(grammar.start))],
            moves: expansions
                .chain(symbols(alphabet.len()).map(|symbol| step(vec![symbol], Item::Terminal(symbol), &[])))
                .collect(),
            acceptance: Acceptance::EmptyStack,
        })
    }

    fn add_state(&mut self, stem: &str, accepting: bool) -> StateId {
        self.states.push(State::named(
            fresh(stem, |name| self.states.iter().any(|state| state.name == name)),
            accepting,
        ));
        StateId::new(self.states.len() - 1)
    }

    fn add_silent_move(&mut self, from: StateId, pop: Vec<StackSymbol>, push: Vec<StackSymbol>, to: StateId) {
        self.moves.push(Move { from, read: Word::new(), pop, push, to, span: Span::default() });
    }

    /// The same language, accepted in any of the three modes alike, from a stack that holds one new symbol.
    pub(crate) fn accepting_by(mut self, acceptance: Acceptance) -> Pda {
        let (old_symbols, old_states) = (self.stack_names.len(), self.states.len());
        let ends: Vec<StateId> =
            (0..old_states).map(StateId::new).filter(|&state| self.accepts_in(state, true)).collect();
        self.states.iter_mut().for_each(|state| state.accepting = false);
        let bottom = StackSymbol::new(old_symbols);
        self.stack_names.push(fresh("Z", |name| self.stack_names.iter().any(|own| own == name)));
        let (start, end) =
            (self.add_state("begin", false), self.add_state("end", acceptance != Acceptance::EmptyStack));
        let first = [&std::mem::replace(&mut self.initial_stack, vec![bottom])[..], &[bottom]].concat();
        self.add_silent_move(start, vec![bottom], first, self.start);
        if self.acceptance == Acceptance::FinalState {
            let drain = self.add_state("drain", false);
            ends.into_iter().for_each(|state| self.add_silent_move(state, Vec::new(), Vec::new(), drain));
            (0..old_symbols).for_each(|symbol| {
                self.add_silent_move(drain, vec![StackSymbol::new(symbol)], Vec::new(), drain)
            });
            self.add_silent_move(drain, vec![bottom], Vec::new(), end);
        } else {
            ends.into_iter().for_each(|state| self.add_silent_move(state, vec![bottom], Vec::new(), end));
        }
        Pda { start, acceptance, ..self }
    }
}
