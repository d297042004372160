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
const LATEST_START: usize = 24;
const LONGEST_PUMPED: usize = 1_500;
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
        let word_for = |p: usize| word_at(&family, p).filter(|word| word.len() <= LONGEST_WORD);
        if let Some(p) = [2 * LONGEST_WORD, LONGEST_WORD, LARGEST_P]
            .into_iter()
            .rfind(|&p| word_at(&family, p).is_some_and(|word| word.len() < p))
        {
            return sheet.wrong(line, format!("for p = {p} the word is shorter than p. It must grow with p"));
        }
        let Some(usual) = (LEAST_P..=LARGEST_P).rev().find(|&p| word_for(p).is_some()) else {
            return sheet.unreadable(line, format!("for p = {LEAST_P} this word has more than {LONGEST_WORD} symbols, which is too long to try; a person must look at it"));
        };
        // The lemma's p may be taken as large as one likes, so a word may enter the language only from some p on.
        let first = (usual - 1..=LATEST_START)
            .find(|&p| {
                word_for(p + 1).is_some() && word_for(p).is_some_and(|word| matches!(accepts(word), Ok(true)))
            })
            .unwrap_or(usual - 1);
        let largest = first + 1;
        for (p, word) in [first, largest].into_iter().filter_map(|p| Some((p, word_for(p)?))) {
            let at_p = format!("for p = {p} the word is {}", alphabet.show(&word));
            if !accepts(word.clone())? {
                return sheet.wrong(line, format!("{at_p}, which is not in the language"));
            }
            'splits: for split in self.splits(word.len(), p) {
                let most = MOST_COPIES.max(word.len() + 2);
                let further = std::iter::successors(Some(2 * most), |copies| Some(2 * copies))
                    .take_while(|&copies| word.len() + copies * p <= LONGEST_PUMPED);
                for copies in [2, 0].into_iter().chain(3..=most).chain(further) {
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
                return sheet.wrong(line, format!("{at_p}, and the split {parts} pumps: the word stays in the language with 0 to {most} copies, and with the larger numbers that were tried"));
            }
        }
        Ok(Certainty::ToPumpingLength(largest))
    }
}
