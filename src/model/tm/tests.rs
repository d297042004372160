//! Fenced runs against a search of every configuration.

use std::collections::HashSet;

use super::Tm;
use super::fence::{Fence, Fenced};
use super::simulator::Simulator;
use crate::model::alphabet::{Symbol, words_up_to};
use crate::model::conventions::TmAccept;
use crate::model::description::Description;
use crate::model::limits::{self, Budget};
use crate::testing::plain_tm::PlainConfiguration;
use crate::testing::{self, seeds, show};

/// Searches one step deeper at a time. Inside either fence there are only so many configurations.
fn breaks_out(machine: &Tm, word: &[Symbol], fence: &Fence) -> bool {
    let mut now = HashSet::from([PlainConfiguration::start(machine, word)]);
    let mut seen = HashSet::new();
    for steps in 0.. {
        let mut next = HashSet::new();
        for configuration in now {
            if machine.acceptance == TmAccept::Enter && machine.states[configuration.state.index()].accepting
            {
                continue;
            }
            let onward = configuration.next(machine);
            let may_move = match fence {
                Fence::Steps(most) => steps < *most,
                Fence::Cells(cells) => configuration.tapes.iter().all(|tape| cells.contains(&tape.head)),
            };
            if !may_move && !onward.is_empty() {
                return true;
            }
            if matches!(fence, Fence::Steps(_)) || seen.insert(configuration) {
                next.extend(onward);
            }
        }
        if next.is_empty() {
            break;
        }
        now = next;
    }
    false
}

#[test]
fn a_fence_is_broken_exactly_where_some_branch_breaks_it() {
    let (mut kept, mut broken) = (0, 0);
    for mut rng in seeds(400) {
        let description = testing::tm(&mut rng);
        let Description::Tm(machine) = &description else { unreachable!() };
        let simulator = Simulator::for_halting(machine);
        for word in words_up_to(3, 2) {
            for fence in [Fence::Steps(rng.u64(..12)), Fence::Cells(-1..=word.len() as isize)] {
                let found = simulator.run_fenced(&word, 0, &fence, &mut Budget::new(limits::BOUND_STEPS));
                let is_broken = matches!(found.unwrap(), Fenced::Breaks(_));
                assert_eq!(is_broken, breaks_out(machine, &word, &fence), "{word:?}\n{}", show(&description));
                *if is_broken { &mut broken } else { &mut kept } += 1;
            }
        }
    }
    assert!(kept > 1_000 && broken > 1_000, "{kept} kept, {broken} broken");
}
