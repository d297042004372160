//! Constructions that give a finite automaton.

use itertools::Itertools;

use crate::model::Span;
use crate::model::alphabet::{Word, symbols};
use crate::model::automaton::{Automaton, Move};
use crate::model::dfa::Dfa;
use crate::model::grammar::Grammar;
use crate::model::limits::{self, Limit};
use crate::model::nfa::Nfa;
use crate::model::state::{State, StateId};

fn step(from: StateId, read: Word, to: StateId) -> Move {
    Move { from, read, to, span: Span::default() }
}

impl Automaton {
    /// States take their names from `named`, as far as it goes.
    pub(crate) fn from_nfa(nfa: &Nfa, named: &[State]) -> Automaton {
        let mut automaton = Automaton { starts: nfa.starts.clone(), ..Automaton::default() };
        for (index, &accepting) in nfa.accepting.iter().enumerate() {
            let unnamed = || {
                State::named(
                    super::fresh(&format!("q{index}"), |name| named.iter().any(|state| state.name == name)),
                    false,
                )
            };
            automaton.states.push(State { accepting, ..named.get(index).cloned().unwrap_or_else(unnamed) });
            let moves = nfa.moves[index]
                .iter()
                .map(|&(symbol, to)| (vec![symbol], to))
                .chain(nfa.epsilon_moves[index].iter().map(|&to| (Word::new(), to)));
            automaton.moves.extend(moves.unique().map(|(read, to)| step(StateId::new(index), read, to)));
        }
        automaton
    }

    pub(crate) fn from_dfa(dfa: &Dfa) -> Automaton {
        Automaton {
            states: dfa
                .states()
                .map(|state| State::named(format!("q{}", state.index()), dfa.is_accepting(state)))
                .collect(),
            starts: vec![Dfa::START],
            moves: dfa
                .states()
                .cartesian_product(symbols(dfa.symbols()))
                .map(|(state, symbol)| step(state, vec![symbol], dfa.next(state, symbol)))
                .collect(),
        }
    }

    /// A state for each variable and one to end in, if every body is terminals and then at most one variable.
    pub(crate) fn from_right_linear(grammar: &Grammar) -> Option<Automaton> {
        let end = StateId::new(grammar.names.len());
        let names = grammar.names.iter().map(|name| State::named(name, false));
        let states = names
            .chain([State::named(
                super::fresh("end", |name| grammar.names.iter().any(|own| own == name)),
                true,
            )])
            .collect();
        let moves = grammar.rules.iter().map(|rule| {
            let next = rule.body.last().and_then(|item| item.variable());
            let read = rule.body[..rule.body.len() - usize::from(next.is_some())]
                .iter()
                .map(|item| item.terminal())
                .collect::<Option<_>>()?;
            Some(step(
                StateId::new(rule.head.index()),
                read,
                next.map_or(end, |variable| StateId::new(variable.index())),
            ))
        });
        Some(Automaton {
            states,
            starts: vec![StateId::new(grammar.start.index())],
            moves: moves.collect::<Option<_>>()?,
        })
    }

    pub(crate) fn without_epsilon(&self) -> Result<Automaton, Limit> {
        let old = self.to_nfa();
        let mut nfa = Nfa { starts: old.starts.clone(), ..Nfa::default() };
        let mut count = 0;
        for _ in 0..old.len() {
            let state = nfa.add_state();
            for reached in old.closure(vec![state]) {
                nfa.accepting[state.index()] |= old.accepting[reached.index()];
                nfa.moves[state.index()].extend(&old.moves[reached.index()]);
            }
            count += nfa.moves[state.index()].len();
            limits::MOVES.check(count)?;
        }
        Ok(Automaton::from_nfa(&nfa, &self.states))
    }

    /// The subset construction, with each state named by its whole subset.
    pub(crate) fn subsets(&self, symbol_count: usize) -> Result<Automaton, Limit> {
        let nfa = self.to_nfa();
        let inner = Automaton::from_nfa(&nfa, &self.states).states;
        let (mut names, mut budget) = (Vec::new(), limits::Budget::new(limits::SUBSET_WORK));
        let accepts = |subset: &Vec<StateId>| {
            names.push(if subset.is_empty() {
                "∅".into()
            } else {
                format!("{{{}}}", subset.iter().map(|state| &inner[state.index()].name).join(","))
            });
            subset.iter().any(|state| nfa.accepting[state.index()])
        };
        let dfa = Dfa::explore(
            symbol_count,
            nfa.closure(nfa.starts.clone()),
            |subset, symbol| budget.spend(400 + 8 * subset.len()).map(|()| nfa.step(subset, symbol)),
            accepts,
        )?;
        let mut automaton = Automaton::from_dfa(&dfa);
        automaton.states.iter_mut().zip(names).for_each(|(state, name)| state.name = name);
        Ok(automaton)
    }

    /// The same language with one start state.
    pub(crate) fn with_one_start(mut self) -> Automaton {
        if self.starts.len() > 1 {
            let start = StateId::new(self.states.len());
            self.states.push(State::named(
                super::fresh("s", |name| self.states.iter().any(|state| state.name == name)),
                false,
            ));
            self.moves.extend(
                std::mem::replace(&mut self.starts, vec![start])
                    .into_iter()
                    .map(|old| step(start, Word::new(), old)),
            );
        }
        self
    }
}
