//! Putting a class's marks into a gradebook, with a remark on all that was not plain.

use csv::QuoteStyle;
use rustc_hash::FxHashMap;

use super::Gradebook;
use super::columns::Platform;
use super::roster::{Found, Roster};
use crate::check::result::{ClassResult, StudentResult, Verdict};
use crate::class::submissions::Submissions;
use crate::diagnostic::wording::quote;
use crate::formats::pattern::pattern;
use crate::report::table::label;
use crate::view::printable;

/// The file to upload, and what the instructor should know about it.
pub(crate) struct Filled {
    pub(crate) bytes: Vec<u8>,
    pub(crate) remarks: Vec<String>,
}

/// For each row, the students whose work seems to belong in it.
type Claims<'a> = FxHashMap<usize, Vec<&'a StudentResult>>;

impl Gradebook {
    pub(crate) fn fill(mut self, class: &ClassResult, submissions: &Submissions) -> Result<Filled, String> {
        let mut remarks = Vec::new();
        let roster = Roster::new(&self);
        let claims = self.claims(&roster, class, submissions, &mut remarks);
        let scale = self.scale(class, &mut remarks);
        let decimal_mark = self.decimal_mark();
        for row in roster.people {
            let claimants = claims.get(&row).map_or(&[][..], Vec::as_slice);
            if let Some(score) = self.score_for(row, claimants, &mut remarks) {
                let rounded = (score * scale * 100.0).round() / 100.0;
                self.file.rows[row][self.columns.grade] = rounded.to_string().replace('.', decimal_mark);
            }
        }
        let quoting = if self.columns.platform == Platform::Blackboard {
            QuoteStyle::Always
        } else {
            QuoteStyle::Necessary
        };
        let bytes = self.file.write(&self.columns.dropped, quoting).map_err(|error| error.to_string())?;
        Ok(Filled { bytes, remarks })
    }

    fn claims<'a>(
        &self,
        roster: &Roster,
        class: &'a ClassResult,
        submissions: &Submissions,
        remarks: &mut Vec<String>,
    ) -> Claims<'a> {
        let mut claims = Claims::default();
        for (student, handed) in class.students.iter().zip(&submissions.students) {
            let who = label(student);
            match roster.find(&handed.owner) {
                Found::Rows(rows) => {
                    for &row in rows {
                        claims.entry(row).or_default().push(student);
                    }
                }
                Found::UnderOtherName(row) if self.columns.platform == Platform::Moodle => {
                    remarks.push(format!(
                        "{who} has the number of {}, and was left out",
                        quote(&self.name(row))
                    ));
                }
                Found::UnderOtherName(row) => {
                    remarks.push(format!(
                        "{who} was matched by id to {}; if that is a group, its other members need the mark too",
                        quote(&self.name(row))
                    ));
                    claims.entry(row).or_default().push(student);
                }
                Found::Ambiguous => {
                    remarks.push(format!("{who} fits several rows of the gradebook, and was left out"))
                }
                Found::Nowhere => remarks.push(format!("{who} handed in work, but is not in the gradebook")),
            }
        }
        claims
    }

    /// The score for a row, unless the row is to be left as it is.
    fn score_for(&self, row: usize, claimants: &[&StudentResult], remarks: &mut Vec<String>) -> Option<f64> {
        let cells = &self.file.rows[row];
        let who = printable(&format!("{} ({})", self.name(row), cells[self.columns.ids[0]]));
        let is_excused =
            self.columns.platform == Platform::Canvas && cells[self.columns.grade].trim() == "EX";
        let reason = match claimants {
            [student] if !is_excused => {
                if student
                    .results
                    .iter()
                    .any(|result| result.verdict == Verdict::Undecided && !result.overridden)
                {
                    remarks.push(format!(
                        "{who} has an undecided answer, which counts as 0 until it is overridden"
                    ));
                }
                return Some(student.score);
            }
            [_] => format!("{who} is excused in the gradebook, and was left so"),
            [] => format!("{who} is in the gradebook, but handed in nothing; the row was left as it was"),
            _ => format!("several submissions fit {who}, whose row was left as it was"),
        };
        remarks.push(reason);
        None
    }

    /// The factor from the exercises' points to the gradebook's.
    fn scale(&self, class: &ClassResult, remarks: &mut Vec<String>) -> f64 {
        let points = class.students.first().map_or(0.0, |student| student.points);
        match self.maximum() {
            Some(maximum) if points > 0.0 && maximum != points => {
                remarks.push(format!(
                    "the exercises are worth {points} and the gradebook's column {maximum}, so the scores were scaled"
                ));
                maximum / points
            }
            _ => 1.0,
        }
    }

    /// What the assignment is worth in the gradebook.
    fn maximum(&self) -> Option<f64> {
        let (rows, grade) = (&self.file.rows, self.columns.grade);
        let in_header = pattern!(r"(?:Total Pts: |MaxPoints:)([0-9.,]+)").captures(&rows[0][grade]);
        let in_row = |row: usize| {
            if rows[row][0].trim() == "Points Possible" {
                positive_number(&rows[row][grade])
            } else {
                positive_number(self.cell(row, &["Maximum Grade", "Maximum grade"])?)
            }
        };
        in_header.and_then(|found| positive_number(&found[1])).or_else(|| self.rows().find_map(in_row))
    }

    fn decimal_mark(&self) -> &'static str {
        let with_comma = pattern!(r"^[0-9]+,[0-9]{1,2}$");
        let has_comma = self.file.rows[1..].iter().flatten().any(|cell| with_comma.is_match(cell));
        if self.file.delimiter == b';' || has_comma { "," } else { "." }
    }
}

fn positive_number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0)
}
