//! Proof that a run with no choices never ends (the partial recurrence of Lin and Rado, 1965).
//!
//! A snapshot is kept, and renewed at doubling intervals as in Brent's cycle search. The run repeats for ever if
//! it returns to the snapshot's state and, on each tape, sees the same cells from its head as it did then: all
//! that it has visited since, and all that lie further on in the direction in which the head has drifted. With no
//! drift this is a repeated configuration; with drift it covers a head that runs off over blanks.

use super::tape::{Configuration, Tape};

pub(super) struct Watch {
    snapshot: Configuration,
    /// For each tape, the lowest and highest position since the snapshot.
    visited: Vec<(isize, isize)>,
    /// Whether a tape's edge has held a head back, which a shifted repeat would not do again.
    hit_edge: bool,
    /// Cells that may still be compared, which keeps the cost in proportion to the steps.
    credit: i64,
}

impl Watch {
    pub(super) fn new(now: &Configuration, steps_to_come: u64) -> Watch {
        let visited = now.tapes.iter().map(|tape| (tape.position(), tape.position())).collect();
        Watch { snapshot: now.clone(), visited, hit_edge: false, credit: 4 * steps_to_come as i64 }
    }

    /// Called after each step.
    #[inline]
    pub(super) fn recurs(&mut self, now: &Configuration, hit_edge: bool) -> bool {
        self.hit_edge |= hit_edge;
        for (tape, (low, high)) in now.tapes.iter().zip(&mut self.visited) {
            (*low, *high) = (tape.position().min(*low), tape.position().max(*high));
        }
        now.state == self.snapshot.state
            && self.credit > 0
            && now.tapes.iter().zip(&self.snapshot.tapes).all(|(now, then)| now.read() == then.read())
            && now.tapes.iter().enumerate().all(|(index, tape)| self.tape_recurs(index, tape))
    }

    /// Whether some head is not where it was at the snapshot.
    pub(super) fn has_drifted(&self, now: &Configuration) -> bool {
        now.tapes.iter().zip(&self.snapshot.tapes).any(|(now, then)| now.position() != then.position())
    }

    fn tape_recurs(&mut self, index: usize, now: &Tape) -> bool {
        let then = &self.snapshot.tapes[index];
        let drift = now.position() - then.position();
        let (mut low, mut high) = self.visited[index];
        if drift != 0 && self.hit_edge || drift < 0 && !now.two_way {
            return false;
        } else if drift > 0 {
            high = high.max(now.extent().end);
        } else if drift < 0 {
            low = low.min(now.extent().start);
        }
        (low..=high).all(|position| {
            self.credit -= 1;
            now.at(position + drift) == then.at(position)
        })
    }
}
