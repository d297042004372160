//! A word for a pumping argument. For each small p, every split must have a pumped word outside the language.

use itertools::iproduct;

use super::{Certainty, Flaw, Sheet};
use crate::compare::language::Language;
use crate::exercise::spec::Lemma;
use crate::formats::diagnostic::Severity;
use crate::formats::text::set::read_family;
use crate::model::alphabet::{Symbol, Word};
use crate::model::limits::{self, Budget};
use crate::model::set::word_at;

pub(crate) struct Pumping {
    pub(super) language: Language,
    pub(super) lemma: Lemma,
}

const LARGEST_P: usize = 7;
/// A choice is only called good once it has held for this p.
const LEAST_P: usize = 4;
/// Longer words are not tried.
const LONGEST_WORD: usize = 200;
/// A split is said to pump once this many copies have stayed in the language, or as many as the word has symbols.
const MOST_COPIES: usize = 12;
const WORK: u64 = 60_000_000;

/// The ends of v and of y in uvxyz. For the regular lemma, y is empty.
type Split = [usize; 4];

fn pumped(word: &[Symbol], [a, b, c, d]: Split, copies: usize) -> Word {
    [&word[..a], &word[a..b].repeat(copies), &word[b..c], &word[c..d].repeat(copies), &word[d..]].concat()
}

impl Pumping {
    fn splits(&self, length: usize, p: usize) -> Vec<Split> {
        match self.lemma {
            Lemma::Regular => {
                iproduct!(0..p, 1..=p).filter(|(a, b)| a < b).map(|(a, b)| [a, b, b, b]).collect()
            }
            Lemma::ContextFree => iproduct!(0..length, 0..=p, 0..=p, 1..=p)
                .filter(|&(a, b, c, d)| b <= c && c <= d && a + d <= length && b + d - c > 0)
                .map(|(a, b, c, d)| [a, a + b, a + c, a + d])
                .collect(),
        }
    }

    pub(super) fn check(&self, sheet: &mut Sheet) -> Result<Certainty, Flaw> {
        sheet.skip_titles(|word| word.contains('p') && word.len() < 4);
        let (line, known) = (sheet.lines[0], sheet.reader.remarks.len());
        if let Some(second) = sheet.lines.get(1) {
            return sheet
                .unreadable(second, "give only the word, on one line, and start other lines with `//`");
        }
        let family = read_family(sheet.reader, line);
        sheet.reader.remarks[known..].iter_mut().for_each(|remark| remark.span = sheet.folded.span(line));
        let family = family
            .filter(|_| sheet.reader.remarks.iter().all(|remark| remark.severity != Severity::Error))
            .ok_or(Flaw::Unreadable)?;
        let (alphabet, mut budget) =
            (sheet.reader.alphabet, Budget::new(limits::Limit { name: "work to pump a word", value: WORK }));
        let mut accepts = |word: Word| {
            self.language.accepts(&word, &mut budget).map_err(|limit| Flaw::Undecided(word, limit))
        };
        // The lemma's p may be taken as large as one likes, so only the largest that are tried decide.
        let mut words: Vec<(usize, Word)> = (1..=LARGEST_P)
            .filter_map(|p| Some((p, word_at(&family, p).filter(|word| word.len() <= LONGEST_WORD)?)))
            .collect();
        let largest = words.last().map_or(0, |(p, _)| *p);
        if largest < LEAST_P {
            return Err(Flaw::Undecided(
                words.pop().unwrap_or_default().1,
                limits::Limit { name: "symbols in a word to pump", value: LONGEST_WORD as u64 },
            ));
        }
        for (p, word) in words.into_iter().filter(|(p, _)| p + 2 > largest) {
            let at_p = format!("for p = {p} the word is {}", alphabet.show(&word));
            if !accepts(word.clone())? {
                return sheet.wrong(line, format!("{at_p}, which is not in the language"));
            } else if word.len() < p {
                return sheet.wrong(line, format!("{at_p}, which is shorter than p"));
            }
            'splits: for split in self.splits(word.len(), p) {
                let most = MOST_COPIES.max(word.len() + 2);
                for copies in [2, 0].into_iter().chain(3..=most) {
                    if !accepts(pumped(&word, split, copies))? {
                        continue 'splits;
                    }
                }
                let [u, v, x, y, z] = [
                    0..split[0],
                    split[0]..split[1],
                    split[1]..split[2],
                    split[2]..split[3],
                    split[3]..word.len(),
                ]
                .map(|part| alphabet.show(&word[part]));
                let parts = if self.lemma == Lemma::Regular {
                    format!("x = {u}, y = {v}, z = {z}")
                } else {
                    format!("u = {u}, v = {v}, x = {x}, y = {y}, z = {z}")
                };
                return sheet.wrong(line, format!("{at_p}, and the split {parts} pumps: the word stays in the language with 0 to {most} copies"));
            }
        }
        Ok(Certainty::ToPumpingLength(largest))
    }
}
