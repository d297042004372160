//! A PDA with several stacks, as a Turing machine with a tape for the input and one for each stack.
//!
//! The head of a stack's tape rests on its top symbol, or on a blank when the stack is empty.

use super::{Action, Cell, Move, Shift, Tm};
use crate::model::Span;
use crate::model::alphabet::Alphabet;
use crate::model::conventions::{TmAccept, TmTape};
use crate::model::pda::{Acceptance, Pda, StackSymbol};
use crate::model::state::{State, StateId};

const IDLE: Action = Action { read: None, write: None, shift: Shift::Stay };

impl Tm {
    /// `stacks` are the same machine but for what each move pops and pushes.
    pub(crate) fn from_stacks(stacks: Vec<Pda>, alphabet: &Alphabet) -> Tm {
        let pda = &stacks[0];
        let mut cell_names: Vec<String> = Cell::RESERVED.map(String::from).into();
        cell_names.extend_from_slice(alphabet.names());
        let first_stack_cell = cell_names.len();
        cell_names.extend_from_slice(&pda.stack_names);
        let cell = |symbol: &StackSymbol| Some(Cell::new(first_stack_cell + symbol.index()));
        let stack_actions = |pop: &[StackSymbol], push: &[StackSymbol]| -> Vec<Action> {
            let pops = pop.iter().map(|top| Action {
                read: cell(top),
                write: Some(Cell::BLANK),
                shift: Shift::Left,
            });
            let pushes = push.iter().rev().flat_map(|new| {
                [Action { shift: Shift::Right, ..IDLE }, Action { write: cell(new), ..IDLE }]
            });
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
            stacks: Vec::new(),
        };
        let first_pushes = stacks.iter().map(|stack| stack_actions(&[], &stack.initial_stack));
        tm.add_chain(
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
            tm.add_chain(
                step.from,
                std::iter::once(reads.collect()).chain(others).collect(),
                step.to,
                step.span,
            );
        }
        for state in (0..pda.states.len()).map(StateId::new).filter(|&state| pda.accepts_in(state, true)) {
            let tested = if pda.acceptance == Acceptance::FinalState { 1 } else { tm.tapes };
            let on_blank = |tape| vec![Action { read: (tape < tested).then_some(Cell::BLANK), ..IDLE }];
            tm.add_chain(state, (0..tm.tapes).map(on_blank).collect(), accept, Span::default());
        }
        Tm { stacks, ..tm }
    }

    /// Makes each tape's actions in turn, through new states that have no name.
    fn add_chain(&mut self, mut from: StateId, by_tape: Vec<Vec<Action>>, end: StateId, span: Span) {
        let steps = by_tape.iter().map(Vec::len).fold(1, usize::max);
        for step in 0..steps {
            let to = if step + 1 == steps { end } else { StateId::new(self.states.len()) };
            self.states.extend((to != end).then(State::default));
            let actions = by_tape.iter().map(|actions| actions.get(step).copied().unwrap_or(IDLE)).collect();
            self.moves.push(Move { from, actions, to, span });
            from = to;
        }
    }
}
