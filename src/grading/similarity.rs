//! Pairs of answers that a person may want to look at. Equal right answers mean nothing by themselves.

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use similar::TextDiff;

use super::result::ClassResult;
use super::submissions::Submissions;
use crate::exercise::Exercise;

/// What more students than this share is taken to come from a handout.
const MOST_SHARING: usize = 4;
/// Text is compared in overlapping pieces of this many characters.
const PIECE: usize = 12;
/// How many rare pieces two texts must share, and how alike they must be as a whole.
const RARE_PIECES: usize = 25;
const LEAST_RATIO: f32 = 0.9;
const LONGEST_TEXT: usize = 4_000;
const MOST_PAIRS: usize = 200;

pub(crate) struct Pair {
    pub(crate) exercise: usize,
    pub(crate) students: [usize; 2],
    pub(crate) reason: String,
}

#[derive(Default)]
struct Sample {
    path: String,
    /// The places of a drawing's states.
    places: Option<Vec<(i64, i64)>>,
    /// A typed answer, with its spaces evened out.
    text: String,
    /// Whether it has something that a right answer would not lead to: a mistake, or a comment.
    is_unusual: bool,
}

pub(crate) fn pairs(exercises: &[Exercise], submissions: &Submissions, class: &ClassResult) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (index, exercise) in exercises.iter().enumerate().filter(|(_, exercise)| !exercise.kinds.is_empty()) {
        let sample = |(student, graded): (&super::submissions::Student, &super::result::StudentResult)| {
            let file = student.answers[index].files.first()?;
            let reading = exercise.reading(&file.content.bytes().ok()?, &exercise.conventions);
            let states = reading
                .description
                .as_ref()
                .and_then(|description| description.states())
                .filter(|states| states.len() >= 3);
            let places = states.and_then(|states| {
                states
                    .iter()
                    .map(|state| state.position.map(|(x, y)| ((x * 10.0) as i64, (y * 10.0) as i64)))
                    .sorted()
                    .collect()
            });
            let text = if reading.format == "text" && reading.text.len() <= LONGEST_TEXT {
                reading.text.split_whitespace().join(" ")
            } else {
                String::new()
            };
            let is_unusual = graded.results[index].verdict != super::result::Verdict::Correct
                || text.contains("//")
                || text.contains("# ");
            Some(Sample { path: file.path.clone(), places, text, is_unusual })
        };
        let samples: Vec<Sample> = submissions
            .students
            .par_iter()
            .zip(&class.students)
            .map(|pair| sample(pair).unwrap_or_default())
            .collect();
        let drawn = sharing(
            samples
                .iter()
                .enumerate()
                .filter_map(|(student, sample)| Some((sample.places.as_ref()?, student))),
        );
        let mut found = drawn
            .map(|students| (students, "their states are drawn at exactly the same coordinates".to_owned()))
            .collect_vec();
        let pieces = samples.iter().enumerate().flat_map(|(student, sample)| {
            sample.text.as_bytes().windows(PIECE).unique().map(move |piece| (piece, student))
        });
        for (students, _) in sharing(pieces)
            .counts()
            .into_iter()
            .filter(|&(students, rare)| {
                rare >= RARE_PIECES && students.iter().all(|&student| samples[student].is_unusual)
            })
            .sorted()
            .take(MOST_PAIRS)
        {
            let ratio = TextDiff::from_chars(&samples[students[0]].text, &samples[students[1]].text).ratio();
            found.extend((ratio >= LEAST_RATIO).then(|| {
                (
                    students,
                    format!("their text is {:.0}% the same, in ways that few others share", 100.0 * ratio),
                )
            }));
        }
        // Members of a group hand in one file together.
        let separate = found
            .into_iter()
            .filter(|([first, second], _)| samples[*first].path != samples[*second].path)
            .sorted()
            .take(MOST_PAIRS);
        pairs.extend(separate.map(|(students, reason)| Pair { exercise: index, students, reason }));
    }
    pairs
}

/// Each pair of students for each thing that they share with only a few others.
fn sharing<T: std::hash::Hash + Eq>(
    things: impl Iterator<Item = (T, usize)>,
) -> impl Iterator<Item = [usize; 2]> {
    let mut holders = FxHashMap::<T, Vec<usize>>::default();
    for (thing, student) in things {
        let known = holders.entry(thing).or_default();
        known.extend((known.len() <= MOST_SHARING).then_some(student));
    }
    holders
        .into_values()
        .filter(|students| students.len() <= MOST_SHARING)
        .flat_map(|students| students.into_iter().array_combinations())
}
