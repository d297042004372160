//! The branches of one run of a Turing machine, in whatever order a search takes them up.
//!
//! Two things keep a search finite where they can. A branch notices when it loops, and a choice that is met a
//! second time is not followed again.

use std::collections::VecDeque;

use super::Move;
use super::recurrence::Watch;
use super::tape::{Configuration, apply};
use crate::model::graph::{self, Numbering};

/// A stretch of a run, from its start or from a choice.
pub(super) struct Branch {
    pub(super) now: Configuration,
    /// The number of that choice.
    parent: Option<usize>,
    /// The steps up to and including that choice, and the steps since.
    steps_before: u64,
    age: u64,
    watch: Option<Watch>,
}

impl Branch {
    /// Most branches end sooner than this, and are not worth watching for a loop.
    const FIRST_SNAPSHOT: u64 = 16;

    /// The steps from the start of the run.
    pub(super) fn steps(&self) -> u64 {
        self.steps_before + self.age
    }

    pub(super) fn follows_a_choice(&self) -> bool {
        self.parent.is_some()
    }

    /// Makes the only move that there is, and says whether the branch is now proved never to end.
    #[inline]
    pub(super) fn step(&mut self, only: &Move) -> bool {
        let hit_edge = apply(only, &mut self.now);
        self.age += 1;
        if self.watch.as_mut().is_some_and(|watch| watch.recurs(&self.now, hit_edge)) {
            return true;
        }
        if self.age >= Self::FIRST_SNAPSHOT && self.age.is_power_of_two() {
            self.watch = Some(Watch::new(&self.now, self.age));
        }
        false
    }

    /// Just after a loop was proved: whether each round of it moves some head further on.
    pub(super) fn drifts(&self) -> bool {
        self.watch.as_ref().is_some_and(|watch| watch.has_drifted(&self.now))
    }
}

pub(super) struct Branches {
    /// The oldest first.
    pub(super) waiting: VecDeque<Branch>,
    /// Each with the steps that led to it, if those matter.
    choices_met: Numbering<(Configuration, Option<u64>)>,
    /// From each choice to the next on the same branch.
    leads_to: Vec<(usize, usize)>,
    steps_matter: bool,
}

impl Branches {
    pub(super) fn new(start: Configuration) -> Branches {
        let first = Branch { now: start, parent: None, steps_before: 0, age: 0, watch: None };
        Branches {
            waiting: VecDeque::from([first]),
            choices_met: Numbering::default(),
            leads_to: Vec::new(),
            steps_matter: false,
        }
    }

    /// Tells choices apart also by the steps that led to them, for a search that bounds those.
    pub(super) fn counting_steps(self) -> Branches {
        Branches { steps_matter: true, ..self }
    }

    /// Starts a branch for each of the moves that `branch` can choose from, unless this choice was met before.
    /// Gives how many were started.
    pub(super) fn fork<'a>(&mut self, branch: &Branch, moves: impl Iterator<Item = &'a Move>) -> usize {
        let (known, waiting) = (self.choices_met.len(), self.waiting.len());
        let number = self.choices_met.number((branch.now.clone(), self.steps_matter.then(|| branch.steps())));
        if let Some(parent) = branch.parent {
            self.leads_to.push((parent, number));
        }
        if number == known {
            for step in moves {
                let mut now = branch.now.clone();
                apply(step, &mut now);
                self.waiting.push_back(Branch {
                    now,
                    parent: Some(number),
                    steps_before: branch.steps() + 1,
                    age: 0,
                    watch: None,
                });
            }
        }
        self.waiting.len() - waiting
    }

    /// Whether some choice leads back to itself, so that a run can go on for ever.
    pub(super) fn choices_form_a_circle(&self) -> bool {
        graph::edge_on_cycle(self.choices_met.len(), &self.leads_to).is_some()
    }
}
