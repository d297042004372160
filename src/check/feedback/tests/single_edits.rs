//! All that one edit can make of an answer, at the place that a hint names. It shares no code with the repair search.

use itertools::{Itertools, iproduct};

use crate::model::Span;
use crate::model::alphabet::{symbols, words_up_to};
use crate::model::description::Description;
use crate::model::grammar::{Grammar, Item, Variable};
use crate::model::pda::StackSymbol;
use crate::model::state::{State, StateId};
use crate::model::tm::{Action, Cell, Shift};
use crate::model::{automaton, pda, tm};
use crate::testing::ab;

/// `place` is as in "Look at the moves out of state q1", without a line number.
pub(super) fn at(place: &str, answer: &Description) -> Vec<Description> {
    let (place, is_missing) = match place.strip_suffix(": one is missing") {
        Some(place) => (place, true),
        None => (place, false),
    };
    if let Description::Cfg(grammar) = answer {
        return of_grammar(place, grammar).into_iter().map(Description::Cfg).collect();
    }
    let states = answer.states().unwrap();
    let ids = (0..states.len()).map(StateId::new);
    let named = |name: &str| ids.clone().find(|id| states[id.index()].name == name).unwrap();
    match place.split(' ').collect_vec()[..] {
        ["whether", "state", name, "accepts"] => vec![with_marks_flipped(answer, &[named(name)])],
        ["which", "states", "accept"] => iproduct!(ids.clone(), ids.clone())
            .filter(|(from, to)| states[from.index()].accepting && !states[to.index()].accepting)
            .map(|(from, to)| with_marks_flipped(answer, &[from, to]))
            .collect(),
        ["which", "state", "is", "the", "start"] => ids.map(|start| with_start(answer, start)).collect(),
        ["the", "moves", "out", "of", "state", name] => of_moves(answer, named(name), is_missing),
        _ => panic!("no such place: {place}"),
    }
}

fn with_marks_flipped(machine: &Description, flipped: &[StateId]) -> Description {
    let mut machine = machine.clone();
    let states: &mut Vec<State> = match &mut machine {
        Description::Automaton(automaton) => &mut automaton.states,
        Description::Pda(pda) => &mut pda.states,
        Description::Tm(tm) => &mut tm.states,
        _ => unreachable!(),
    };
    for state in flipped {
        states[state.index()].accepting ^= true;
    }
    machine
}

fn with_start(machine: &Description, start: StateId) -> Description {
    let mut machine = machine.clone();
    match &mut machine {
        Description::Automaton(automaton) => automaton.starts = vec![start],
        Description::Pda(pda) => pda.start = start,
        Description::Tm(tm) => tm.start = start,
        _ => unreachable!(),
    }
    machine
}

fn lists_up_to<T: Clone>(length: usize, items: &[T]) -> Vec<Vec<T>> {
    let of_length = |length| std::iter::repeat_n(items.iter().cloned(), length).multi_cartesian_product();
    (0..=length).flat_map(of_length).collect()
}

/// One symbol is added, dropped or replaced, or two neighbours are swapped.
fn is_one_slip_apart(old: &[Item], new: &[Item]) -> bool {
    strsim::generic_damerau_levenshtein(old, new) == 1
}

/// The lists of moves with one from `state` added, or else with one from there dropped or changed in one field.
fn edited_moves<Move: Clone>(
    moves: &[Move],
    every_move: &[Move],
    is_from_state: impl Fn(&Move) -> bool,
    fields_that_differ: impl Fn(&Move, &Move) -> Vec<bool>,
    is_missing: bool,
) -> Vec<Vec<Move>> {
    let with = |moves: &[Move], new: &Move| [moves, std::slice::from_ref(new)].concat();
    if is_missing {
        return every_move.iter().filter(|new| is_from_state(new)).map(|new| with(moves, new)).collect();
    }
    let mut edits = Vec::new();
    for (index, old) in moves.iter().enumerate().filter(|(_, old)| is_from_state(old)) {
        let others = [&moves[..index], &moves[index + 1..]].concat();
        let is_close =
            |new: &&Move| fields_that_differ(old, new).iter().filter(|&&differs| differs).count() == 1;
        edits.extend(every_move.iter().filter(is_close).map(|new| with(&others, new)));
        edits.push(others);
    }
    edits
}

fn of_moves(machine: &Description, state: StateId, is_missing: bool) -> Vec<Description> {
    let ids = (0..machine.states().unwrap().len()).map(StateId::new).collect_vec();
    let (reads, span) = (words_up_to(1, 2).collect_vec(), Span::default());
    match machine {
        Description::Automaton(own) => {
            let every_move = iproduct!(ids.clone(), reads, ids)
                .map(|(from, read, to)| automaton::Move { from, read, to, span })
                .collect_vec();
            let differ = |a: &automaton::Move, b: &automaton::Move| {
                vec![a.from != b.from, a.read != b.read, a.to != b.to]
            };
            edited_moves(&own.moves, &every_move, |step| step.from == state, differ, is_missing)
                .into_iter()
                .map(|moves| Description::Automaton(automaton::Automaton { moves, ..own.clone() }))
                .collect()
        }
        Description::Pda(own) => {
            let stack = (0..own.stack_names.len()).map(StackSymbol::new).collect_vec();
            let every_move =
                iproduct!(ids.clone(), reads, lists_up_to(2, &stack), lists_up_to(4, &stack), ids)
                    .map(|(from, read, pop, push, to)| pda::Move { from, read, pop, push, to, span })
                    .collect_vec();
            let differ = |a: &pda::Move, b: &pda::Move| {
                vec![a.from != b.from, a.read != b.read, a.pop != b.pop, a.push != b.push, a.to != b.to]
            };
            edited_moves(&own.moves, &every_move, |step| step.from == state, differ, is_missing)
                .into_iter()
                .map(|moves| Description::Pda(pda::Pda { moves, ..own.clone() }))
                .collect()
        }
        Description::Tm(own) => {
            let cells = (0..own.cell_names.len()).map(|cell| Some(Cell::new(cell))).chain([None]);
            let shifts = [Shift::Left, Shift::Stay, Shift::Right];
            let every_move = iproduct!(cells.clone(), cells, shifts, ids)
                .map(|(read, write, shift, to)| tm::Move {
                    from: state,
                    actions: vec![Action { read, write, shift }],
                    to,
                    span,
                })
                .collect_vec();
            let differ = |a: &tm::Move, b: &tm::Move| {
                let (old, new) = (a.actions[0], b.actions[0]);
                vec![old.read != new.read, old.write != new.write, old.shift != new.shift, a.to != b.to]
            };
            edited_moves(&own.moves, &every_move, |step| step.from == state, differ, is_missing)
                .into_iter()
                .map(|moves| Description::Tm(tm::Tm { moves, ..own.clone() }))
                .collect()
        }
        _ => unreachable!(),
    }
}

fn of_grammar(place: &str, grammar: &Grammar) -> Vec<Grammar> {
    let variables = (0..grammar.names.len()).map(Variable::new);
    let items = symbols(2).map(Item::Terminal).chain(variables.clone().map(Item::Variable)).collect_vec();
    let with_rule = |grammar: &Grammar, head, body| {
        let mut grammar = grammar.clone();
        grammar.add_rule(head, body);
        grammar
    };
    if place == "which variable is the start" {
        return variables.map(|start| Grammar { start, ..grammar.clone() }).collect();
    }
    if let Some(name) = place.strip_prefix("the rules for ") {
        let head = variables.clone().find(|variable| grammar.names[variable.index()] == name).unwrap();
        return lists_up_to(4, &items).into_iter().map(|body| with_rule(grammar, head, body)).collect();
    }
    let is_named = |rule: &_| place == format!("the rule {}", grammar.show_rule(rule, &ab()));
    let mut others = grammar.clone();
    let old = others.rules.remove(grammar.rules.iter().position(is_named).unwrap());
    let bodies = lists_up_to(old.body.len() + 1, &items).into_iter();
    let new_bodies = bodies.filter(|body| is_one_slip_apart(&old.body, body)).map(|body| (old.head, body));
    let new_heads = variables.map(|head| (head, old.body.clone()));
    new_bodies
        .chain(new_heads)
        .map(|(head, body)| with_rule(&others, head, body))
        .chain([others.clone()])
        .collect()
}
