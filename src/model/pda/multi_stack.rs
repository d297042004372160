//! A PDA with several stacks. It is as strong as a Turing machine, and is run as one.
//!
//! That machine has a tape for the input and one for each stack. The head of a stack's tape rests on its top symbol,
//! or on a blank when the stack is empty.

use super::{Acceptance, Pda, StackSymbol};
use crate::model::Span;
use crate::model::alphabet::Alphabet;
use crate::model::conventions::{TmAccept, TmTape};
use crate::model::state::{State, StateId};
use crate::model::tm::{Action, Cell, Move, Shift, Tm};

const IDLE: Action = Action { read: None, write: None, shift: Shift::Stay };

#[derive(Clone, Debug)]
pub(crate) struct MultiStackPda {
    /// The machine as each stack sees it. These differ only in what each move pops and pushes.
    pub(crate) stacks: Vec<Pda>,
    /// The Turing machine with the same language. Its first states are those of the PDA, in their order.
    pub(crate) simulation: Tm,
}

impl MultiStackPda {
    pub(crate) fn new(stacks: Vec<Pda>, alphabet: &Alphabet) -> MultiStackPda {
        MultiStackPda { simulation: simulation(&stacks, alphabet), stacks }
    }
}

fn simulation(stacks: &[Pda], alphabet: &Alphabet) -> Tm {
    let pda = &stacks[0];
    let mut cell_names: Vec<String> = Cell::RESERVED.map(String::from).into();
    cell_names.extend_from_slice(alphabet.names());
    let first_stack_cell = cell_names.len();
    cell_names.extend_from_slice(&pda.stack_names);
    let cell = |symbol: &StackSymbol| Some(Cell::new(first_stack_cell + symbol.index()));
    let stack_actions = |pop: &[StackSymbol], push: &[StackSymbol]| -> Vec<Action> {
        let pops =
            pop.iter().map(|top| Action { read: cell(top), write: Some(Cell::BLANK), shift: Shift::Left });
        let pushes = push
            .iter()
            .rev()
            .flat_map(|new| [Action { shift: Shift::Right, ..IDLE }, Action { write: cell(new), ..IDLE }]);
        pops.chain(pushes).collect()
    };
    let mut states: Vec<State> =
        pda.states.iter().map(|state| State { accepting: false, ..state.clone() }).collect();
    let (start, accept) = (StateId::new(states.len()), StateId::new(states.len() + 1));
    states.extend([State::default(), State::named("", true)]);
    let mut tm = Tm {
        states,
        start,
        rejecting: Vec::new(),
        cell_names,
        tapes: 1 + stacks.len(),
        moves: Vec::new(),
        tape_shape: TmTape::TwoWay,
        acceptance: TmAccept::Enter,
    };
    let first_pushes = stacks.iter().map(|stack| stack_actions(&[], &stack.initial_stack));
    add_chain(
        &mut tm,
        start,
        std::iter::once(Vec::new()).chain(first_pushes).collect(),
        pda.start,
        Span::default(),
    );
    for (index, step) in pda.moves.iter().enumerate() {
        let reads = step.read.iter().map(|&symbol| Action {
            read: Some(symbol.into()),
            write: None,
            shift: Shift::Right,
        });
        let others =
            stacks.iter().map(|stack| stack_actions(&stack.moves[index].pop, &stack.moves[index].push));
        add_chain(
            &mut tm,
            step.from,
            std::iter::once(reads.collect()).chain(others).collect(),
            step.to,
            step.span,
        );
    }
    for state in (0..pda.states.len()).map(StateId::new).filter(|&state| pda.accepts_in(state, true)) {
        let tested = if pda.acceptance == Acceptance::FinalState { 1 } else { tm.tapes };
        let on_blank = |tape| vec![Action { read: (tape < tested).then_some(Cell::BLANK), ..IDLE }];
        let by_tape = (0..tm.tapes).map(on_blank).collect();
        add_chain(&mut tm, state, by_tape, accept, Span::default());
    }
    tm
}

/// Makes each tape's actions in turn, through new states that have no name.
fn add_chain(tm: &mut Tm, mut from: StateId, by_tape: Vec<Vec<Action>>, end: StateId, span: Span) {
    let steps = by_tape.iter().map(Vec::len).fold(1, usize::max);
    for step in 0..steps {
        let to = if step + 1 == steps { end } else { StateId::new(tm.states.len()) };
        if to != end {
            tm.states.push(State::default());
        }
        let actions = by_tape.iter().map(|actions| actions.get(step).copied().unwrap_or(IDLE)).collect();
        tm.moves.push(Move { from, actions, to, span });
        from = to;
    }
}
