//! The single edits of a machine: of one state's role, or of one move.

use std::ops::ControlFlow;

use itertools::{Itertools, iproduct};

use super::edits::{Needs, Visit, lists, variants};
use crate::model::Span;
use crate::model::alphabet::{Alphabet, Word, symbols};
use crate::model::automaton::{self, Automaton};
use crate::model::description::Description;
use crate::model::pda::{self, Pda, StackSymbol};
use crate::model::state::{State, StateId};
use crate::model::tm::{self, Action, Cell, Shift, Tm};

const LONGEST_NEW_PUSH: usize = 3;

/// Offers edited copies of one machine.
struct Editor<'a, 'v, M> {
    machine: &'a M,
    states: &'a [State],
    wrap: fn(M) -> Description,
    visit: &'a mut Visit<'v>,
}

impl<M: Clone> Editor<'_, '_, M> {
    fn ids(&self) -> impl Iterator<Item = StateId> + Clone + use<M> {
        (0..self.states.len()).map(StateId::new)
    }

    /// `place` holds `{}` where the state's name goes.
    fn offer(
        &mut self,
        (place, state, span): (&str, StateId, Span),
        edit: impl FnOnce(&mut M),
    ) -> ControlFlow<()> {
        let mut candidate = self.machine.clone();
        edit(&mut candidate);
        (self.visit)((self.wrap)(candidate), span, &|| {
            place.replacen("{}", &self.states[state.index()].name, 1)
        })
    }

    fn roles(
        &mut self,
        states: fn(&mut M) -> &mut Vec<State>,
        set_start: fn(&mut M, StateId),
    ) -> ControlFlow<()> {
        self.ids().try_for_each(|state| {
            self.offer(("whether state {} accepts", state, Span::default()), |machine| {
                states(machine)[state.index()].accepting ^= true
            })
        })?;
        let marks = self
            .ids()
            .array_combinations()
            .filter(|[a, b]: &[StateId; 2]| {
                self.states[a.index()].accepting != self.states[b.index()].accepting
            })
            .collect_vec();
        for pair in marks {
            self.offer(("which states accept", pair[0], Span::default()), |machine| {
                pair.iter().for_each(|state| states(machine)[state.index()].accepting ^= true)
            })?;
        }
        self.ids().try_for_each(|state| {
            self.offer(("which state is the start", state, Span::default()), |machine| {
                set_start(machine, state)
            })
        })
    }
}

const MOVE: &str = "the moves out of state {}";
const MISSING: &str = "the moves out of state {}: one is missing";

fn reads(alphabet: &Alphabet) -> Vec<Word> {
    symbols(alphabet.len()).map(|symbol| vec![symbol]).chain([Word::new()]).collect()
}

pub(super) fn of_automaton(
    automaton: &Automaton,
    alphabet: &Alphabet,
    needs: Needs,
    visit: &mut Visit,
) -> ControlFlow<()> {
    let mut editor =
        Editor { machine: automaton, states: &automaton.states, wrap: Description::Automaton, visit };
    editor.roles(|machine| &mut machine.states, |machine, start| machine.starts = vec![start])?;
    let is_dfa = automaton.table(alphabet.len()).is_some();
    let is_free = |from, read: &Word| {
        !is_dfa
            || !read.is_empty() && automaton.moves.iter().all(|step| step.from != from || step.read != *read)
    };
    for (index, step) in automaton.moves.iter().enumerate() {
        let place = (MOVE, step.from, step.span);
        editor
            .ids()
            .filter(|&to| to != step.to)
            .try_for_each(|to| editor.offer(place, |machine| machine.moves[index].to = to))?;
        reads(alphabet)
            .into_iter()
            .filter(|read| is_free(step.from, read))
            .try_for_each(|read| editor.offer(place, |machine| machine.moves[index].read = read))?;
        if !needs.more {
            editor.offer(place, |machine| _ = machine.moves.remove(index))?;
        }
    }
    // An NFA that happens to be deterministic may need a move that makes it not so, but those come last.
    let additions = iproduct!([true, false], editor.ids(), reads(alphabet))
        .filter(|(first, from, read)| !needs.fewer && is_free(*from, read) == *first);
    for ((_, from, read), to) in additions.cartesian_product(editor.ids()) {
        editor.offer((MISSING, from, Span::default()), |machine| {
            machine.moves.push(automaton::Move { from, read, to, span: Span::default() })
        })?;
    }
    ControlFlow::Continue(())
}

pub(super) fn of_pda(pda: &Pda, alphabet: &Alphabet, needs: Needs, visit: &mut Visit) -> ControlFlow<()> {
    let mut editor = Editor { machine: pda, states: &pda.states, wrap: Description::Pda, visit };
    editor.roles(|machine| &mut machine.states, |machine, start| machine.start = start)?;
    let stack = (0..pda.stack_names.len()).map(StackSymbol::new).collect_vec();
    for (index, step) in pda.moves.iter().enumerate() {
        let place = (MOVE, step.from, step.span);
        if !needs.more {
            editor.offer(place, |machine| _ = machine.moves.remove(index))?;
        }
        editor
            .ids()
            .filter(|&to| to != step.to)
            .try_for_each(|to| editor.offer(place, |machine| machine.moves[index].to = to))?;
        editor
            .ids()
            .filter(|&from| from != step.from)
            .try_for_each(|from| editor.offer(place, |machine| machine.moves[index].from = from))?;
        reads(alphabet)
            .into_iter()
            .filter(|read| *read != step.read)
            .try_for_each(|read| editor.offer(place, |machine| machine.moves[index].read = read))?;
        variants(&step.pop, &stack)
            .filter(|pop| pop.len() <= step.pop.len().max(1))
            .try_for_each(|pop| editor.offer(place, |machine| machine.moves[index].pop = pop))?;
        variants(&step.push, &stack)
            .try_for_each(|push| editor.offer(place, |machine| machine.moves[index].push = push))?;
    }
    for push in (0..=LONGEST_NEW_PUSH).filter(|_| !needs.fewer).flat_map(|length| lists(&stack, length)) {
        // A long push nearly always puts back what was popped, under the new symbols.
        let pops = (0..=1)
            .flat_map(|length| lists(&stack, length))
            .filter(|pop| push.len() < 2 || !pop.is_empty() && push.ends_with(pop))
            .collect_vec();
        for (from, to, read, pop) in iproduct!(editor.ids(), editor.ids(), reads(alphabet), pops) {
            editor.offer((MISSING, from, Span::default()), |machine| {
                machine.moves.push(pda::Move {
                    from,
                    read,
                    pop,
                    push: push.clone(),
                    to,
                    span: Span::default(),
                })
            })?;
        }
    }
    ControlFlow::Continue(())
}

pub(super) fn of_tm(tm: &Tm, visit: &mut Visit) -> ControlFlow<()> {
    let mut editor = Editor { machine: tm, states: &tm.states, wrap: Description::Tm, visit };
    editor.roles(|machine| &mut machine.states, |machine, start| machine.start = start)?;
    let cells = (0..tm.cell_names.len())
        .map(Cell::new)
        .filter(|&cell| cell == Cell::BLANK || cell > Cell::UNCHOSEN)
        .map(Some);
    let shifts = [Shift::Right, Shift::Left];
    for (index, step) in tm.moves.iter().enumerate() {
        let (place, old) = ((MOVE, step.from, step.span), step.actions[0]);
        editor.offer(place, |machine| _ = machine.moves.remove(index))?;
        editor
            .ids()
            .filter(|&to| to != step.to)
            .try_for_each(|to| editor.offer(place, |machine| machine.moves[index].to = to))?;
        let actions = cells
            .clone()
            .map(|write| Action { write, ..old })
            .chain(shifts.map(|shift| Action { shift, ..old }));
        actions
            .filter(|&action| action != old)
            .try_for_each(|action| editor.offer(place, |machine| machine.moves[index].actions[0] = action))?;
    }
    let gaps = iproduct!(editor.ids(), cells.clone()).filter(|&(from, read)| {
        !tm.stops_in(from)
            && tm.moves.iter().all(|step| {
                step.from != from || step.actions[0].read.is_some() && step.actions[0].read != read
            })
    });
    for (write, (from, read), to, shift) in
        iproduct!(std::iter::once(None).chain(cells), gaps.collect_vec(), editor.ids(), shifts)
    {
        editor.offer((MISSING, from, Span::default()), |machine| {
            machine.moves.push(tm::Move {
                from,
                actions: vec![Action { read, write, shift }],
                to,
                span: Span::default(),
            })
        })?;
    }
    ControlFlow::Continue(())
}
