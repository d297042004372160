//! What is kept of each file from its check, for the report.
//!
//! A description can be huge and a class can be large, so only its view and what finds similar pairs are kept.

use std::sync::Arc;

use itertools::Itertools;
use maud::Markup;

use crate::check::Understood;
use crate::exercise::Exercise;
use crate::view::answer;

/// Fewer states than this may well be drawn at the same places by chance.
const LEAST_STATES: usize = 3;
/// Places are compared in steps of a tenth.
const STEPS_PER_UNIT: f64 = 10.0;
const LONGEST_TEXT: usize = 4_000;

#[derive(Default)]
pub(crate) struct Exhibit {
    /// The file as it was understood.
    pub(crate) view: Markup,
    /// The places of a drawing's states, in order.
    pub(super) places: Option<Vec<(i64, i64)>>,
    /// A typed description, with its spaces evened out.
    pub(super) text: String,
}

/// One student's exhibits: for each exercise, one for each file that was handed in.
pub(crate) type Exhibits = Vec<Vec<Arc<Exhibit>>>;

impl Exhibit {
    pub(super) fn new(answer: &Understood, exercise: &Exercise) -> Exhibit {
        let states = answer.description.as_ref().and_then(|description| description.states());
        let in_steps = |(x, y): (f64, f64)| ((x * STEPS_PER_UNIT) as i64, (y * STEPS_PER_UNIT) as i64);
        let places = states
            .filter(|states| states.len() >= LEAST_STATES)
            .and_then(|states| states.iter().map(|state| state.position.map(in_steps)).sorted().collect());
        let is_compared = answer.is_typed && !exercise.is_short_answer() && answer.text.len() <= LONGEST_TEXT;
        let text = if is_compared { answer.text.split_whitespace().join(" ") } else { String::new() };
        let mut view = answer::file(answer, &exercise.alphabet);
        view.0.shrink_to_fit();
        Exhibit { view, places, text }
    }
}
