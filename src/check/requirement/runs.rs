//! The requirements on how a Turing machine runs: that it halts, and within what space and time.

use super::fault::{Fault, Searched};
use crate::compare::language::Language;
use crate::compare::{Doubt, Side};
use crate::exercise::{Exercise, Task};
use crate::model::Span;
use crate::model::alphabet::{Alphabet, Word, symbols};
use crate::model::conventions::TmTape;
use crate::model::limits::{self, Budget, Limit};
use crate::model::set::Number;
use crate::model::set::numbers::number_at;
use crate::model::tm::simulator::{End, Simulator, apply};
use crate::model::tm::tape::Configuration;
use crate::model::tm::{Cell, Tm};

/// Lengths that are searched even where the comparison ended sooner.
const LEAST_LENGTH: usize = 6;

/// The exercise's own words that are longer than `length`.
fn listed_beyond(exercise: &Exercise, length: usize) -> impl Iterator<Item = &Word> {
    let listed = if let Task::Language(target) = &exercise.task { &target.listed[..] } else { &[] };
    let is_own = exercise.spec.sealed.is_none();
    listed.iter().map(|listed| &listed.word).filter(move |word| is_own && word.len() > length)
}

pub(super) fn halting(exercise: &Exercise, answer: &Language, tm: &Tm, length: usize) -> Option<Searched> {
    let never_halts = |word: &Word| {
        Some(Searched::Fault((
            format!("the machine never halts on {}", exercise.alphabet.show(word)),
            Span::default(),
        )))
    };
    let (mut doubt, mut reached) = (None, None);
    for length in (0..=length.max(LEAST_LENGTH)).take_while(|&length| answer.reach(length).is_ok()) {
        let slices = answer.slices_to(length);
        let slice = slices.by_length[length];
        if let Some(word) = slices.arena.first_word(slice.looping) {
            return never_halts(&word);
        }
        doubt = doubt.or(slices.arena.first_word(slice.may_loop)).or(slices.arena.first_word(slice.unknown));
        reached = Some(length);
    }
    let simulator = Simulator::for_halting(tm);
    for word in listed_beyond(exercise, reached.unwrap_or(0)) {
        match simulator.run(word, 0, limits::RUN_STEPS.value).end {
            End::Loop => return never_halts(word),
            End::OutOfSteps => {
                doubt.get_or_insert_with(|| word.clone());
                break;
            }
            _ => {}
        }
    }
    doubt
        .map(|word| Searched::Doubt(Doubt::Word { word, side: Side::Answer, limit: limits::RUN_STEPS }))
        .or(reached.map(Searched::HoldsTo))
}

#[derive(Clone, Copy)]
pub(super) enum Bound<'a> {
    /// The input's cells, and the one beyond each end.
    Space,
    Steps(&'a Number),
}

enum Verdict {
    Keeps,
    Breaks(Span),
    NeedsCell,
}

struct Search<'a> {
    simulator: Simulator<'a>,
    bound: Bound<'a>,
    budget: Budget,
}

/// Follows every branch on every word up to `length` and on the listed ones, or on every input of a function.
pub(super) fn within(exercise: &Exercise, tm: &Tm, bound: Bound, length: usize) -> Searched {
    let budget = || {
        Budget::new(limits::BOUND_STEPS.with_value(exercise.depth().effort.scale(limits::BOUND_STEPS.value)))
    };
    let mut search = Search { simulator: Simulator::for_halting(tm), bound, budget: budget() };
    // Each start is a prefix, and how many cells after it are still to be chosen.
    let starts: Vec<(Word, usize)> = match &exercise.task {
        Task::Function(function) => function.pairs.iter().map(|(input, _)| (input.clone(), 0)).collect(),
        _ => (0..=length.max(LEAST_LENGTH)).map(|length| (Word::new(), length)).collect(),
    };
    let fault = |(word, span)| Searched::Fault(explain(bound, &word, span, &exercise.alphabet));
    let mut reached = 0;
    for (prefix, unchosen) in starts {
        reached = prefix.len() + unchosen;
        match search.first_break(prefix, unchosen, exercise.alphabet.len()) {
            Ok(None) => {}
            Ok(Some(found)) => return fault(found),
            Err(limit) if reached <= LEAST_LENGTH => return Searched::Doubt(Doubt::Limit(limit)),
            Err(_) => {
                reached -= 1;
                break;
            }
        }
    }
    search.budget = budget();
    for word in listed_beyond(exercise, reached) {
        match search.first_break(word.clone(), 0, exercise.alphabet.len()) {
            Ok(None) => {}
            Ok(Some(found)) => return fault(found),
            Err(limit) => {
                return Searched::Doubt(Doubt::Word { word: word.clone(), side: Side::Answer, limit });
            }
        }
    }
    Searched::HoldsTo(reached)
}

fn explain(bound: Bound, word: &Word, span: Span, alphabet: &Alphabet) -> Fault {
    let what = match bound {
        Bound::Space => "works on a cell beyond the input and the one cell at each of its ends".to_owned(),
        Bound::Steps(steps) => format!(
            "takes more than the {} steps that are allowed at length {}",
            number_at(steps, word.len()).unwrap_or(0),
            word.len()
        ),
    };
    (format!("on {}, the machine {what}", alphabet.show(word)), span)
}

impl Search<'_> {
    fn first_break(
        &mut self,
        mut prefix: Word,
        unchosen: usize,
        symbol_count: usize,
    ) -> Result<Option<(Word, Span)>, Limit> {
        match self.run(&prefix, unchosen)? {
            Verdict::Keeps => Ok(None),
            Verdict::Breaks(span) => {
                prefix.resize(prefix.len() + unchosen, Default::default());
                Ok(Some((prefix, span)))
            }
            Verdict::NeedsCell => symbols(symbol_count)
                .map(|symbol| self.first_break([&prefix[..], &[symbol]].concat(), unchosen - 1, symbol_count))
                .find(|found| *found != Ok(None))
                .unwrap_or(Ok(None)),
        }
    }

    fn run(&mut self, prefix: &Word, unchosen: usize) -> Result<Verdict, Limit> {
        let (tm, length) = (self.simulator.tm, prefix.len() + unchosen);
        let first_cell = isize::from(tm.tape_shape == TmTape::EndMarkers);
        let (cells, most_steps) = match self.bound {
            Bound::Space => (first_cell - 1..=first_cell + length as isize, u64::MAX),
            Bound::Steps(steps) => (isize::MIN..=isize::MAX, number_at(steps, length).unwrap_or(u64::MAX)),
        };
        let mut seen = rustc_hash::FxHashSet::default();
        let mut pending = vec![(Configuration::initial(tm, prefix, unchosen), 0)];
        while let Some((mut now, mut steps)) = pending.pop() {
            while !tm.stops_in(now.state) {
                self.budget.spend(1)?;
                if now.tapes[0].read() == Cell::UNCHOSEN {
                    return Ok(Verdict::NeedsCell);
                }
                let mut choices = self.simulator.choices(&now);
                let Some(step) = choices.next() else { break };
                if steps >= most_steps || now.tapes.iter().any(|tape| !cells.contains(&tape.position())) {
                    return Ok(Verdict::Breaks(step.span));
                }
                let others: Vec<_> = choices.collect();
                // Within bounded space a run that never halts repeats itself, and is caught at one of these checks.
                if !others.is_empty() || steps % 256 == 255 {
                    self.budget.spend(
                        (1 + others.len())
                            * (32 + now.tapes.iter().map(|tape| tape.cells.len()).sum::<usize>()),
                    )?;
                    if !seen.insert((now.clone(), if most_steps == u64::MAX { 0 } else { steps })) {
                        break;
                    }
                }
                steps += 1;
                for other in others {
                    let mut branch = now.clone();
                    apply(other, &mut branch);
                    pending.push((branch, steps));
                }
                apply(step, &mut now);
            }
        }
        Ok(Verdict::Keeps)
    }
}
