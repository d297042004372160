//! Slices of a Turing machine, by running it on an input whose cells are chosen only when first read.
//!
//! A run that ends early settles every word with the prefix it read. Long lengths are cut into subtrees that run
//! in parallel. The cut and all limits depend only on counted steps, so the threads never change a result.

use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;
use rayon::prelude::*;

use super::arena::{Arena, Node};
use super::one_tape::{Head, Table};
use super::slice::Slice;
use crate::model::alphabet::{Word, symbols};
use crate::model::conventions::TmTape;
use crate::model::limits::{self, Budget, Limit, optional};
use crate::model::tm::simulator::{End, Goal, Simulator};
use crate::model::tm::{Cell, Tm};

/// What choosing a cell costs, and a step of the general simulator, in steps of the fast path.
const CHOICE_COST: u64 = 12;
const GENERAL_STEP_COST: u64 = 4;

/// Whether a machine's subtrees may run in parallel. They may not while other checks can wait for the result: a
/// thread that waits for a subtree takes up other checks meanwhile, and would then wait for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Threads {
    All,
    One,
}

/// What the lengths so far have shown.
#[derive(Clone, Copy, Default)]
pub(crate) struct History {
    /// The steps that the last length took.
    pub(crate) steps: u64,
    /// The longest run that ended.
    pub(crate) longest_run: u64,
    pub(crate) stuck: bool,
}

/// One length of one machine.
pub(super) struct Enumeration<'a> {
    simulator: Simulator<'a>,
    goal: Goal,
    table: Option<Table>,
    symbol_count: usize,
    length: usize,
    before: History,
    spent: AtomicU64,
}

impl<'a> Enumeration<'a> {
    pub(super) fn new(tm: &'a Tm, goal: Goal, symbol_count: usize, length: usize, before: History) -> Self {
        let simulator = Simulator::new(tm, goal);
        let table = Table::new(&simulator);
        Enumeration { simulator, goal, table, symbol_count, length, before, spent: AtomicU64::new(0) }
    }

    pub(super) fn slice(&self, arena: &mut Arena, threads: Threads) -> Result<(Slice, History), Limit> {
        let is_large = self.before.steps > 100_000 && self.symbol_count > 1 && !self.before.stuck;
        let depth = if is_large { (256usize.ilog(self.symbol_count) as usize).min(self.length) } else { 0 };
        let prefixes = (0..depth).map(|_| symbols(self.symbol_count)).multi_cartesian_product().collect_vec();
        let subtrees: Result<Vec<_>, Limit> = match threads {
            Threads::All => prefixes.into_par_iter().map(|prefix| self.subtree(prefix)).collect(),
            Threads::One => prefixes.into_iter().map(|prefix| self.subtree(prefix)).collect(),
        };
        let mut after = History { steps: 0, ..self.before };
        let mut level = Vec::new();
        // Which limit a thread meets first is a race, so every failure is reported alike.
        for (subtree, slice) in subtrees.map_err(|_| limits::LENGTH_STEPS)? {
            after.steps += subtree.history.steps;
            after.longest_run = after.longest_run.max(subtree.history.longest_run);
            after.stuck |= subtree.history.stuck;
            let mut copied = Default::default();
            level.push(Slice::try_from_fn(|part| arena.import(&subtree.arena, part(&slice), &mut copied))?);
        }
        for _ in 0..depth {
            level = level.chunks(self.symbol_count).map(|children| join(arena, children)).try_collect()?;
        }
        Ok((level[0], after))
    }

    /// The first word of this length on which the machine neither ends nor is proved to loop, as far as one
    /// thread gets. It is asked after a length has failed, which must not hide such a word.
    pub(super) fn first_stuck_word(&self) -> Option<Word> {
        self.spent.store(0, Ordering::Relaxed);
        let mut subtree = Subtree::new(self, Word::new());
        subtree.stop_when_stuck = true;
        let _ = subtree.explore_root();
        subtree.history.stuck.then(|| {
            subtree.prefix.resize(self.length, Default::default());
            subtree.prefix
        })
    }

    fn subtree(&self, prefix: Word) -> Result<(Subtree<'_>, Slice), Limit> {
        let mut subtree = Subtree::new(self, prefix);
        let slice = subtree.explore_root()?;
        subtree.report()?;
        Ok((subtree, slice))
    }
}

fn join(arena: &mut Arena, children: &[Slice]) -> Result<Slice, Limit> {
    Slice::try_from_fn(|part| {
        if children.iter().all(|child| part(child) == Node::NOTHING) {
            return Ok(Node::NOTHING);
        }
        arena.build(|_, symbol| Ok(part(&children[symbol.index()])))
    })
}

struct Subtree<'a> {
    of: &'a Enumeration<'a>,
    arena: Arena,
    prefix: Word,
    /// The fast path's tapes, one for each level of the search.
    tapes: Vec<Cell>,
    tape_length: usize,
    children: Vec<Slice>,
    history: History,
    reported: u64,
    stop_when_stuck: bool,
}

impl<'a> Subtree<'a> {
    fn new(of: &'a Enumeration<'a>, prefix: Word) -> Self {
        Subtree {
            of,
            arena: Arena::new(of.symbol_count, Budget::new(limits::SLICE_WORK)),
            prefix,
            tapes: Vec::new(),
            tape_length: 0,
            children: Vec::new(),
            history: History { steps: 0, ..of.before },
            reported: 0,
            stop_when_stuck: false,
        }
    }

    fn unchosen(&self) -> usize {
        self.of.length - self.prefix.len()
    }

    fn explore_root(&mut self) -> Result<Slice, Limit> {
        let head = self.of.table.as_ref().map(|table| {
            let (head, tape) = table.start(&self.of.simulator, &self.prefix, self.unchosen());
            self.tape_length = tape.len();
            self.tapes = tape.repeat(self.of.length + 1);
            head
        });
        self.explore(head)
    }

    /// The words that start with the prefix. `head` is the fast path's run on it, if that is still going.
    fn explore(&mut self, mut head: Option<Head>) -> Result<Slice, Limit> {
        let tape = self.prefix.len() * self.tape_length..(self.prefix.len() + 1) * self.tape_length;
        let mut end = End::OutOfSteps;
        if let (Some(table), Some(head)) = (&self.of.table, &mut head) {
            let (before, two_way) = (head.steps, self.of.simulator.tm.tape_shape == TmTape::TwoWay);
            end =
                table.run(head, &mut self.tapes[tape.clone()], 64 + 2 * self.of.before.longest_run, two_way);
            self.history.steps += CHOICE_COST + head.steps - before;
            if end != End::OutOfSteps {
                self.history.longest_run = self.history.longest_run.max(head.steps);
            }
        }
        if end == End::OutOfSteps {
            head = None;
            end = self.run_in_general()?;
        }
        if self.history.steps - self.reported > 1 << 16 {
            self.report()?;
        }
        if end != End::NeedsCell {
            return self.settle(end);
        }
        let base = self.children.len();
        for symbol in symbols(self.of.symbol_count) {
            if let Some(head) = head {
                self.tapes.copy_within(tape.clone(), tape.end);
                self.tapes[tape.end + head.at] = symbol.into();
            }
            self.prefix.push(symbol);
            let child = self.explore(head)?;
            self.prefix.pop();
            self.children.push(child);
        }
        let slice = join(&mut self.arena, &self.children[base..]);
        self.children.truncate(base);
        slice
    }

    fn run_in_general(&mut self) -> Result<End, Limit> {
        let allowed = if self.history.stuck { optional::STEPS_ONCE_STUCK } else { limits::RUN_STEPS.value };
        let run = self.of.simulator.run(&self.prefix, self.unchosen(), allowed);
        self.history.steps += (CHOICE_COST + run.steps) * GENERAL_STEP_COST;
        if run.end == End::OutOfSteps || run.end == End::Hopeless && self.of.goal == Goal::Halting {
            self.history.stuck = true;
            if self.stop_when_stuck {
                return Err(limits::RUN_STEPS);
            }
        } else {
            self.history.longest_run = self.history.longest_run.max(run.steps);
        }
        Ok(run.end)
    }

    fn settle(&mut self, end: End) -> Result<Slice, Limit> {
        let mut slice = Slice::default();
        let part = match end {
            End::Accept => &mut slice.accepted,
            End::OutOfSteps | End::NeedsCell => &mut slice.unknown,
            End::Loop if self.of.goal == Goal::Halting => &mut slice.looping,
            End::Hopeless if self.of.goal == Goal::Halting => &mut slice.may_loop,
            End::Reject | End::Loop | End::Hopeless => return Ok(slice),
        };
        *part = self.arena.everything(self.unchosen())?;
        Ok(slice)
    }

    /// Adds this subtree's steps to the length's. Whether the sum passes the limit does not depend on the order.
    fn report(&mut self) -> Result<(), Limit> {
        let new = self.history.steps - std::mem::replace(&mut self.reported, self.history.steps);
        limits::LENGTH_STEPS.check((self.of.spent.fetch_add(new, Ordering::Relaxed) + new) as usize)
    }
}
