//! Turing machines as written, with any number of tapes and any number of moves to choose from.

mod branches;
pub(crate) mod fence;
pub(crate) mod output;
mod recurrence;
pub(crate) mod simulator;
pub(crate) mod tape;
#[cfg(test)]
mod tests;

use super::Span;
use super::alphabet::Symbol;
use super::conventions::{TmAccept, TmTape};
use super::state::{State, StateId};

index_type! {
    /// What a tape cell holds: a position in `Tm::cell_names`.
    Cell(u16)
}

impl Cell {
    pub(crate) const BLANK: Cell = Cell(0);
    pub(crate) const LEFT_MARKER: Cell = Cell(1);
    pub(crate) const RIGHT_MARKER: Cell = Cell(2);
    /// An input cell whose symbol has not been chosen yet. No machine can read or write it.
    pub(crate) const UNCHOSEN: Cell = Cell(3);
    /// The names of the cells above. The input alphabet follows them, then the machine's own symbols.
    pub(crate) const RESERVED: [&str; 4] = ["_", "▷", "◁", ""];
}

impl From<Symbol> for Cell {
    fn from(symbol: Symbol) -> Cell {
        Cell::new(Cell::RESERVED.len() + symbol.index())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shift {
    Left = -1,
    Stay = 0,
    Right = 1,
}

/// What a move does on one tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Action {
    /// `None` matches every cell.
    pub(crate) read: Option<Cell>,
    /// `None` leaves the cell as it is.
    pub(crate) write: Option<Cell>,
    pub(crate) shift: Shift,
}

#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub(crate) from: StateId,
    pub(crate) actions: Vec<Action>,
    pub(crate) to: StateId,
    pub(crate) span: Span,
}

impl Move {
    /// Whether some configuration offers both moves.
    pub(crate) fn overlaps(&self, other: &Move) -> bool {
        let same_cell = |(a, b): (&Action, &Action)| a.read.is_none() || b.read.is_none() || a.read == b.read;
        self.from == other.from && self.actions.iter().zip(&other.actions).all(same_cell)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Tm {
    pub(crate) states: Vec<State>,
    pub(crate) start: StateId,
    /// States that halt and reject as soon as they are entered.
    pub(crate) rejecting: Vec<StateId>,
    pub(crate) cell_names: Vec<String>,
    pub(crate) tapes: usize,
    pub(crate) moves: Vec<Move>,
    pub(crate) tape_shape: TmTape,
    pub(crate) acceptance: TmAccept,
}

impl Tm {
    /// Whether the machine stops on entering `state`, whatever moves lead out of it.
    pub(crate) fn stops_in(&self, state: StateId) -> bool {
        self.rejecting.contains(&state)
            || self.acceptance == TmAccept::Enter && self.states[state.index()].accepting
    }

    /// Whether halting in `state` accepts.
    pub(crate) fn accepts_in(&self, state: StateId) -> bool {
        !self.rejecting.contains(&state)
            && (self.acceptance == TmAccept::Halt || self.states[state.index()].accepting)
    }

    /// The moves that a run can take.
    pub(crate) fn live_moves(&self) -> impl Iterator<Item = &Move> + Clone {
        self.moves.iter().filter(|step| !self.stops_in(step.from))
    }

    /// Whether the head starts on `▷`. It does when that is all that the start state can read.
    pub(crate) fn starts_on_marker(&self) -> bool {
        let mut first_moves = self.moves.iter().filter(|step| step.from == self.start).peekable();
        self.tape_shape == TmTape::EndMarkers
            && first_moves.peek().is_some()
            && first_moves.all(|step| step.actions[0].read == Some(Cell::LEFT_MARKER))
    }
}
