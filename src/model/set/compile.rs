//! A whole set as a DFA or as a grammar, where its parts allow that.

use std::cell::RefCell;

use itertools::Itertools;

use super::follower::Follower;
use super::lazy::LazyAutomaton;
use super::{Builder, Condition, Join, Mentions, Number, Part, Placement, Set, Var};
use crate::model::alphabet::symbols;
use crate::model::dfa::Dfa;
use crate::model::grammar::{Grammar, Item, Variable};
use crate::model::limits::{self, Budget, optional};
use crate::model::nfa::Nfa;

impl Builder {
    /// The same set in parts that compile, where `{ w | … }` says that w is a palindrome, is none, or has a shape.
    pub(crate) fn in_parts(&self, symbol_count: usize) -> Option<Set> {
        let [Part::Word(w)] = self.pattern[..] else { return None };
        let shape_in = |condition: &Condition| match condition {
            Condition::Has(left, Placement::Whole, right) => [(left, right), (right, left)]
                .into_iter()
                .find(|(side, _)| **side == self.pattern)
                .map(|(_, shape)| shape.clone()),
            _ => None,
        };
        let (u, v) = (Var::new(0), Var::new(1));
        let around = |middle: Vec<Part>, conditions| {
            Set::such_that([vec![Part::Word(u)], middle, vec![Part::Reversed(u)]].concat(), conditions)
        };
        for (at, condition) in self.conditions.iter().enumerate() {
            let others = [&self.conditions[..at], &self.conditions[at + 1..]].concat();
            let negated = if let Condition::Not(inner) = condition { shape_in(inner) } else { None };
            let (shaped, rest) = if shape_in(condition) == Some(vec![Part::Reversed(w)]) {
                let odd = around(vec![Part::Word(v)], vec![Number::length_of(v).equals(Number::Constant(1))]);
                (around(Vec::new(), Vec::new()).join(Join::Union, odd), others)
            } else if negated == Some(vec![Part::Reversed(w)]) && symbol_count <= 12 {
                let mismatches = symbols(symbol_count).permutations(2).map(|ends| {
                    around(vec![Part::Symbol(ends[0]), Part::Word(v), Part::Symbol(ends[1])], Vec::new())
                });
                (mismatches.reduce(|all, next| all.join(Join::Union, next))?, others)
            } else if let Some(shape) = shape_in(condition).filter(|shape| {
                !Mentions::default().term(shape).words.contains(&w) && super::constant(shape).is_none()
            }) {
                let (on_w, on_shape): (Vec<_>, Vec<_>) =
                    others.into_iter().partition(|other| Mentions::of(other).words.contains(&w));
                if on_w.iter().any(|other| Mentions::of(other).all().any(|var| var != w)) {
                    return None;
                }
                (Set::such_that(shape, on_shape), on_w)
            } else {
                continue;
            };
            return Some(if rest.is_empty() {
                shaped
            } else {
                shaped.join(Join::Intersection, Set::such_that(self.pattern.clone(), rest))
            });
        }
        None
    }
}

impl Set {
    pub(crate) fn in_parts(&self, symbol_count: usize) -> Option<Set> {
        if let Set::Builder(builder) = self { builder.in_parts(symbol_count) } else { None }
    }

    /// The minimal DFA, if one is found.
    pub(crate) fn to_dfa(&self, symbol_count: usize) -> Option<Dfa> {
        if let Some(parts) = self.in_parts(symbol_count) {
            return parts.to_dfa(symbol_count);
        }
        let (mut nfa, start, end) = Nfa::with_ends();
        match self {
            Set::Regular(regex) => nfa = regex.to_nfa(),
            Set::Not(inner) => return Some(inner.to_dfa(symbol_count)?.complement()),
            Set::Join(join, left, right) => {
                let (left, right) = (left.to_dfa(symbol_count)?, right.to_dfa(symbol_count)?);
                if *join != Join::Concat {
                    return Some(
                        left.product(&right, |a, b| if *join == Join::Union { a || b } else { a && b })
                            .ok()?
                            .minimize(),
                    );
                }
                let middle = nfa.add_state();
                nfa.add_language(start, &left, middle);
                nfa.add_language(middle, &right, end);
            }
            Set::Star(inner) => {
                nfa.add_path(start, &[], end);
                nfa.add_language(end, &inner.to_dfa(symbol_count)?, end);
            }
            Set::Builder(_) | Set::EveryPrefix(_) => {
                let follower = Follower::new(self, symbol_count)?;
                let budget = Budget::of(if follower.is_finite() {
                    limits::SET_WORK.value
                } else {
                    optional::SET_STATES
                });
                let (shared, mut failed) = (RefCell::new((follower, budget)), false);
                let step = |&state: &_, symbol| {
                    let (follower, budget) = &mut *shared.borrow_mut();
                    follower.next(state, symbol, budget)
                };
                let accepts = |&state: &_| {
                    shared
                        .borrow_mut()
                        .0
                        .accepts(state, &mut Budget::new(limits::SET_WORK))
                        .inspect_err(|_| failed = true)
                        .unwrap_or(false)
                };
                let dfa = Dfa::explore(symbol_count, Dfa::START, step, accepts).ok()?;
                return (!failed).then(|| dfa.minimize());
            }
        }
        nfa.minimal_dfa(symbol_count).ok()
    }

    pub(crate) fn to_grammar(&self, symbol_count: usize) -> Option<Grammar> {
        if let Some(parts) = self.in_parts(symbol_count) {
            return parts.to_grammar(symbol_count);
        } else if let Some(dfa) = self.to_dfa(symbol_count).filter(|dfa| dfa.len() <= 500) {
            return Some(Grammar::from_dfa(&dfa));
        }
        let mut grammar = Grammar::default();
        let start = grammar.add_variable();
        let bodies = match self {
            Set::Builder(builder) => return builder.nested_grammar(symbol_count),
            Set::Join(Join::Intersection, left, right) => {
                let (dfa, other) = [(right, left), (left, right)]
                    .into_iter()
                    .find_map(|(regular, other)| Some((regular.to_dfa(symbol_count)?, other)))?;
                return intersection(&other.to_grammar(symbol_count)?, &dfa);
            }
            Set::Join(join, left, right) => {
                let [left, right] = [
                    grammar.import(&left.to_grammar(symbol_count)?),
                    grammar.import(&right.to_grammar(symbol_count)?),
                ];
                if *join == Join::Union { vec![vec![left], vec![right]] } else { vec![vec![left, right]] }
            }
            Set::Star(inner) => vec![
                Vec::new(),
                vec![grammar.import(&inner.to_grammar(symbol_count)?), Item::Variable(start)],
            ],
            _ => return None,
        };
        bodies.into_iter().for_each(|body| grammar.add_rule(start, body));
        Some(grammar)
    }
}

impl Grammar {
    /// Adds another grammar's variables and rules, and gives its start.
    fn import(&mut self, other: &Grammar) -> Item {
        let offset = self.names.len();
        let moved = |variable: Variable| Variable::new(variable.index() + offset);
        self.names.extend_from_slice(&other.names);
        for rule in &other.rules {
            self.add_rule(
                moved(rule.head),
                rule.body
                    .iter()
                    .map(|&item| item.variable().map_or(item, |variable| Item::Variable(moved(variable))))
                    .collect(),
            );
        }
        Item::Variable(moved(other.start))
    }
}

/// Bar-Hillel's product, with a variable for each old variable and pair of states.
fn intersection(grammar: &Grammar, dfa: &Dfa) -> Option<Grammar> {
    let (cnf, states) = (grammar.to_cnf().ok()?, dfa.len());
    limits::NORMAL_FORM_RULES
        .check((cnf.binary_rules().count() + cnf.len()).saturating_mul(states.checked_pow(3)?))
        .ok()?;
    let mut product =
        Grammar { names: vec![String::new(); cnf.len() * states * states], ..Grammar::default() };
    let triple =
        |variable: usize, from: usize, to: usize| Variable::new((variable * states + from) * states + to);
    for ((variable, bodies), from) in cnf.variables.iter().enumerate().cartesian_product(dfa.states()) {
        for &symbol in &bodies.terminals {
            product.add_rule(
                triple(variable, from.index(), dfa.next(from, symbol).index()),
                vec![Item::Terminal(symbol)],
            );
        }
        for ((left, right), middle, to) in itertools::iproduct!(&bodies.pairs, 0..states, 0..states) {
            let body = [triple(left.index(), from.index(), middle), triple(right.index(), middle, to)];
            product.add_rule(triple(variable, from.index(), to), body.map(Item::Variable).into());
        }
    }
    product.start = product.add_variable();
    for end in dfa.states().filter(|&state| dfa.is_accepting(state)) {
        product.add_rule(product.start, vec![Item::Variable(triple(0, 0, end.index()))]);
    }
    if cnf.has_empty_word && dfa.is_accepting(Dfa::START) {
        product.add_rule(product.start, Vec::new());
    }
    product.remove_useless_rules();
    Some(product)
}
