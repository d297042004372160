//! The requirements that can be read off a machine's moves.

use itertools::Itertools;

use super::fault::Fault;
use crate::formats::write::{cell_name, show_stack};
use crate::model::alphabet::{Alphabet, symbols};
use crate::model::automaton::Automaton;
use crate::model::dfa::Dfa;
use crate::model::pda::Pda;
use crate::model::state::StateId;
use crate::model::tm::Tm;

/// The first two moves out of one state that `clash`.
fn clashing<T>(
    moves: impl Iterator<Item = T>,
    from: impl Fn(&T) -> StateId,
    clash: impl Fn(&T, &T) -> bool,
) -> Option<(T, T)>
where
    T: Copy,
{
    let sorted = moves.sorted_by_key(&from).collect_vec();
    sorted
        .chunk_by(|a, b| from(a) == from(b))
        .flat_map(|moves| moves.iter().copied().array_combinations().map(|[a, b]| (a, b)))
        .find(|(a, b)| clash(a, b))
}

pub(super) fn choice(automaton: &Automaton, alphabet: &Alphabet) -> Option<Fault> {
    let name = |state: StateId| &automaton.states[state.index()].name;
    if let [first, second, ..] = automaton.starts[..] {
        return Some((
            format!("both {} and {} are start states, and a DFA has one", name(first), name(second)),
            automaton.states[second.index()].span,
        ));
    } else if let Some(step) = automaton.moves.iter().find(|step| step.read.len() != 1) {
        return Some((
            format!(
                "the move from {} to {} reads {}, but a DFA's move reads exactly one symbol",
                name(step.from),
                name(step.to),
                alphabet.show(&step.read)
            ),
            step.span,
        ));
    }
    let (first, second) = clashing(automaton.moves.iter(), |step| step.from, |a, b| a.read == b.read)?;
    Some((
        format!(
            "state {} has two moves on {}: to {} and to {}",
            name(first.from),
            alphabet.show(&first.read),
            name(first.to),
            name(second.to)
        ),
        second.span,
    ))
}

pub(super) fn pushdown_choice(stacks: &[Pda], alphabet: &Alphabet) -> Option<Fault> {
    fn overlap<T: PartialEq>(a: &[T], b: &[T]) -> bool {
        a.starts_with(b) || b.starts_with(a)
    }
    let pda = &stacks[0];
    let clash = |&a: &usize, &b: &usize| {
        overlap(&pda.moves[a].read, &pda.moves[b].read)
            && stacks.iter().all(|stack| overlap(&stack.moves[a].pop, &stack.moves[b].pop))
    };
    let (first, second) = clashing(0..pda.moves.len(), |&index| pda.moves[index].from, clash)?;
    let show = |index: usize| {
        format!(
            "reads {} and pops {}",
            alphabet.show(&pda.moves[index].read),
            stacks.iter().map(|stack| show_stack(stack, &stack.moves[index].pop)).join(" and ")
        )
    };
    Some((
        format!(
            "in state {}, two moves can apply at once: one {}, and the other {}",
            pda.states[pda.moves[first].from.index()].name,
            show(first),
            show(second)
        ),
        pda.moves[second].span,
    ))
}

pub(super) fn turing_choice(tm: &Tm) -> Option<Fault> {
    let (first, second) = clashing(tm.live_moves(), |step| step.from, |a, b| a.overlaps(b))?;
    let read = first
        .actions
        .iter()
        .zip(&second.actions)
        .map(|(a, b)| a.read.or(b.read).map_or("any symbol", |cell| cell_name(tm, cell)))
        .join(", ");
    Some((format!("state {} has two moves on {read}", tm.states[first.from.index()].name), second.span))
}

pub(super) fn epsilon_move(automaton: &Automaton) -> Option<Fault> {
    let step = automaton.moves.iter().find(|step| step.read.is_empty())?;
    Some((
        format!(
            "the move from {} to {} reads ε",
            automaton.states[step.from.index()].name,
            automaton.states[step.to.index()].name
        ),
        step.span,
    ))
}

pub(super) fn gap(automaton: &Automaton, alphabet: &Alphabet) -> Option<Fault> {
    let present: rustc_hash::FxHashSet<_> =
        automaton.moves.iter().map(|step| (step.from.index(), &step.read[..])).collect();
    let (index, symbol) = (0..automaton.states.len())
        .cartesian_product(symbols(alphabet.len()))
        .find(|(state, symbol)| !present.contains(&(*state, std::slice::from_ref(symbol))))?;
    let state = &automaton.states[index];
    Some((format!("state {} has no move on {}", state.name, alphabet.name(symbol)), state.span))
}

/// A state that no word reaches, or two that no word tells apart. One dead state may be there or not.
pub(super) fn redundancy(automaton: &Automaton, alphabet: &Alphabet) -> Option<Fault> {
    let table = automaton.table(alphabet.len())?;
    if let Some(state) =
        automaton.reachable().iter().position(|reached| !reached).map(|index| &automaton.states[index])
    {
        return Some((format!("no word reaches state {}, so it can go", state.name), state.span));
    }
    let mut drawn = Vec::new();
    let accepts = |state: &Option<StateId>| {
        drawn.push(state.map(|state| &automaton.states[state.index()]));
        state.is_some_and(|state| automaton.states[state.index()].accepting)
    };
    let dfa = Dfa::explore(
        alphabet.len(),
        Some(automaton.starts[0]),
        |state, symbol| Ok(state.and_then(|state| table[state.index()][symbol.index()])),
        accepts,
    )
    .ok()?;
    let mut first_of_class = rustc_hash::FxHashMap::default();
    let mut classes = drawn.into_iter().zip(dfa.classes()).filter_map(|(state, class)| Some((state?, class)));
    let (first, second) =
        classes.find_map(|(state, class)| Some((first_of_class.insert(class, state)?, state)))?;
    Some((
        format!("no word tells states {} and {} apart, so they can be merged", first.name, second.name),
        second.span,
    ))
}
