//! Whether every branch of a run keeps within a bound on its cells or on its steps.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::branches::{Branch, Branches};
use super::simulator::Simulator;
use super::tape::Configuration;
use super::{Cell, Move};
use crate::model::alphabet::Symbol;
use crate::model::limits::{Budget, Limit};

/// What a copy of a configuration costs besides its cells, in steps.
const COPY_COST: usize = 32;

pub(crate) enum Fence {
    /// No move may be made while a head is outside these positions. A run may go on for ever inside them.
    Cells(RangeInclusive<isize>),
    /// No branch may make more moves than this.
    Steps(u64),
}

pub(crate) enum Fenced<'a> {
    Keeps,
    /// Some branch makes this move when it may not.
    Breaks(&'a Move),
    /// A head reached a cell that has not been chosen.
    NeedsCell,
}

impl Fence {
    fn allows_a_move(&self, branch: &Branch) -> bool {
        match self {
            Fence::Cells(cells) => branch.now.tapes.iter().all(|tape| cells.contains(&tape.position())),
            Fence::Steps(most) => branch.steps() < *most,
        }
    }

    /// Whether a branch that is proved to loop keeps within. Any other is followed to the move that breaks out.
    fn holds_loop(&self, branch: &Branch) -> bool {
        matches!(self, Fence::Cells(_)) && !branch.drifts()
    }
}

fn copy_cost(now: &Configuration) -> usize {
    COPY_COST + now.tapes.iter().map(|tape| tape.cells.len()).sum::<usize>()
}

impl<'a> Simulator<'a> {
    /// Runs on `input` followed by `unchosen` cells. The fence ends every branch, so each is followed to its end
    /// before the next, and one that accepts does not excuse the others.
    pub(crate) fn run_fenced(
        &self,
        input: &[Symbol],
        unchosen: usize,
        fence: &Fence,
        budget: &mut Budget,
    ) -> Result<Fenced<'a>, Limit> {
        let mut branches = Branches::new(Configuration::initial(self.tm, input, unchosen));
        if let Fence::Steps(_) = fence {
            branches = branches.counting_steps();
        }
        while let Some(mut branch) = branches.waiting.pop_back() {
            while !self.tm.stops_in(branch.now.state) {
                budget.spend(1)?;
                if branch.now.tapes[0].read() == Cell::UNCHOSEN {
                    return Ok(Fenced::NeedsCell);
                }
                let mut choices = self.choices(&branch.now);
                let Some(first) = choices.next() else { break };
                if !fence.allows_a_move(&branch) {
                    return Ok(Fenced::Breaks(first));
                }
                let others = choices.collect_vec();
                if !others.is_empty() {
                    budget.spend((1 + others.len()) * copy_cost(&branch.now))?;
                    // The newest branch is taken up next, and that is to be the first move's.
                    branches.fork(&branch, others.into_iter().chain([first]));
                    break;
                }
                // One copy in each turn pays for watching the branch.
                if (branch.steps() + 1).is_multiple_of(Self::TURN) {
                    budget.spend(copy_cost(&branch.now))?;
                }
                if branch.step(first) && fence.holds_loop(&branch) {
                    break;
                }
            }
        }
        Ok(Fenced::Keeps)
    }
}
