//! Matching a class's students to the rows of a gradebook, and putting in their marks.

use itertools::Itertools;

use super::{Filled, Gradebook, Platform, number};
use crate::check::result::ClassResult;
use crate::class::submissions::Submissions;
use crate::diagnostic::wording::quote;
use crate::formats::pattern::pattern;
use crate::report::table::label;

/// A name's words in any order, case and punctuation.
fn name_key(name: &str) -> String {
    name.to_lowercase()
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .sorted()
        .join(" ")
}

/// Whether every word of one name is in the other, which a download may have run together or hidden.
fn may_be_one_person(downloaded: &str, listed: &str) -> bool {
    let [downloaded, listed] = [downloaded, listed].map(name_key);
    let within = |words: &str, whole: &str| words.split(' ').all(|word| whole.contains(word));
    matches!(downloaded.as_str(), "participant" | "anon")
        || within(&downloaded, &listed)
        || within(&listed, &downloaded)
}

impl Gradebook {
    fn cell<'r>(&self, row: &'r [String], names: &[&str]) -> Option<&'r str> {
        self.rows[0].iter().position(|own| names.contains(&own.trim())).map(|index| row[index].trim())
    }

    fn name(&self, row: &[String]) -> String {
        let whole = self.cell(row, &["Student", "Full name"]).map(str::to_owned);
        whole.unwrap_or_else(|| {
            [["First Name", "FirstName"], ["Last Name", "LastName"]]
                .iter()
                .filter_map(|names| self.cell(row, names))
                .join(" ")
        })
    }

    fn keys(&self, row: &[String]) -> Vec<String> {
        let key = |(rank, &index): (usize, &usize)| {
            let text = row[index].trim().trim_start_matches('#');
            if self.platform == Platform::Moodle && rank == 0 {
                text.trim_start_matches(|c: char| !c.is_ascii_digit())
            } else {
                text
            }
            .to_lowercase()
        };
        self.ids.iter().enumerate().map(key).collect()
    }

    /// What the assignment is worth in the gradebook.
    fn maximum(&self) -> Option<f64> {
        let in_header = pattern!(r"(?:Total Pts: |MaxPoints:)([0-9.,]+)")
            .captures(&self.rows[0][self.grade])
            .and_then(|found| number(&found[1]));
        let in_rows = self.rows[1..].iter().find_map(|row| {
            if row[0].trim() == "Points Possible" {
                number(&row[self.grade])
            } else {
                number(self.cell(row, &["Maximum Grade", "Maximum grade"])?)
            }
        });
        in_header.or(in_rows)
    }

    pub(crate) fn fill(mut self, class: &ClassResult, submissions: &Submissions) -> Result<Filled, String> {
        let people = (1..self.rows.len())
            .filter(|&row| self.keys(&self.rows[row]).iter().any(|key| !key.is_empty()))
            .collect_vec();
        let by_id = people
            .iter()
            .flat_map(|&row| self.keys(&self.rows[row]).into_iter().enumerate().map(move |key| (key, row)))
            .into_group_map();
        let by_name = people.iter().map(|&row| (name_key(&self.name(&self.rows[row])), row)).into_group_map();
        let by_group = people
            .iter()
            .filter_map(|&row| Some((name_key(self.cell(&self.rows[row], &["Group"])?), row)))
            .filter(|(group, _)| !group.is_empty())
            .into_group_map();
        let (mut remarks, mut claims) = (Vec::new(), Vec::new());
        for (student, handed) in class.students.iter().zip(&submissions.students) {
            // Brightspace's download has an internal id that its gradebook lacks, and that could equal someone else's.
            let is_internal = self.platform == Platform::Brightspace
                && student.id != student.name
                && handed.owner.aliases.is_empty();
            let own = [if is_internal { &student.name } else { &student.id }]
                .into_iter()
                .chain(&handed.owner.aliases)
                .map(|key| key.to_lowercase())
                .collect_vec();
            // Another system's student number says nothing of Canvas's own ids, or of Moodle's participants.
            let is_foreign = !handed.owner.aliases.is_empty()
                && matches!(self.platform, Platform::Canvas | Platform::Moodle);
            let by_key = (usize::from(is_foreign)..self.ids.len())
                .cartesian_product(own)
                .find_map(|key| by_id.get(&key));
            let may_use_name =
                (is_internal || student.id == student.name || !handed.owner.aliases.is_empty())
                    && !name_key(&student.name).is_empty();
            // The number of a Moodle team is its group's, and may equal a participant's.
            if let Some(members) =
                by_group.get(&name_key(&student.name)).filter(|_| self.platform == Platform::Moodle)
            {
                claims.extend(members.iter().map(|&row| (row, student)));
                continue;
            }
            match by_key
                .or_else(|| by_name.get(&name_key(&student.name)).filter(|_| may_use_name))
                .map(Vec::as_slice)
            {
                Some(&[row])
                    if student.id == student.name
                        || may_be_one_person(&student.name, &self.name(&self.rows[row])) =>
                {
                    claims.push((row, student))
                }
                Some(&[row]) if self.platform == Platform::Moodle => remarks.push(format!(
                    "{} has the number of {}, and was left out",
                    label(student),
                    quote(&self.name(&self.rows[row]))
                )),
                Some(&[row]) => {
                    remarks.push(format!(
                        "{} was matched by id to {}; if that is a group, its other members need the mark too",
                        label(student),
                        quote(&self.name(&self.rows[row]))
                    ));
                    claims.push((row, student));
                }
                Some(_) => remarks
                    .push(format!("{} fits several rows of the gradebook, and was left out", label(student))),
                None => {
                    remarks.push(format!("{} handed in work, but is not in the gradebook", label(student)))
                }
            }
        }
        let (maximum, points) =
            (self.maximum(), class.students.first().map_or(0.0, |student| student.points));
        let scale = maximum.filter(|_| points > 0.0).map_or(1.0, |maximum| maximum / points);
        remarks.extend(maximum.filter(|_| scale != 1.0).map(|maximum| format!("the exercises are worth {points} and the gradebook's column {maximum}, so the scores were scaled")));
        let has_comma = self.delimiter == b';'
            || self.rows[1..].iter().flatten().any(|cell| pattern!(r"^[0-9]+,[0-9]{1,2}$").is_match(cell));
        let mut claims = claims.into_iter().into_group_map();
        for row in people {
            let who = crate::view::printable(&format!(
                "{} ({})",
                self.name(&self.rows[row]),
                self.rows[row][self.ids[0]]
            ));
            match claims.remove(&row).as_deref() {
                Some([_])
                    if self.platform == Platform::Canvas && self.rows[row][self.grade].trim() == "EX" =>
                {
                    remarks.push(format!("{who} is excused in the gradebook, and was left so"))
                }
                Some([student]) => {
                    self.rows[row][self.grade] = ((student.score * scale * 100.0).round() / 100.0)
                        .to_string()
                        .replace('.', if has_comma { "," } else { "." });
                    remarks.extend(
                        student
                            .results
                            .iter()
                            .any(|result| {
                                result.verdict == crate::check::result::Verdict::Undecided
                                    && !result.overridden
                            })
                            .then(|| {
                                format!(
                                    "{who} has an undecided answer, which counts as 0 until it is overridden"
                                )
                            }),
                    );
                }
                Some(_) => {
                    remarks.push(format!("several submissions fit {who}, whose row was left as it was"))
                }
                None => remarks.push(format!(
                    "{who} is in the gradebook, but handed in nothing; the row was left as it was"
                )),
            }
        }
        Ok(Filled { bytes: self.write().map_err(|error| error.to_string())?, remarks })
    }
}
