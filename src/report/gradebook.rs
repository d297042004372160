//! Filling in a course's own gradebook export, in its own encoding and with its own ids.
//!
//! Other grade columns are dropped, so that an upload cannot put back marks that have changed since the export.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use itertools::Itertools;

use super::table::label;
use crate::formats::diagnostic::quote;
use crate::formats::pattern;
use crate::grading::result::ClassResult;
use crate::grading::submissions::Submissions;

#[derive(Clone, Copy, PartialEq)]
enum Platform {
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
}

pub(crate) struct Gradebook {
    platform: Platform,
    encoding: &'static Encoding,
    mark: Vec<u8>,
    delimiter: u8,
    has_crlf: bool,
    /// The header first.
    rows: Vec<Vec<String>>,
    /// The columns that say who a row is about, the surest first.
    ids: Vec<usize>,
    grade: usize,
    dropped: Vec<usize>,
}

/// The file to upload, and what the instructor should know about it.
pub(crate) struct Filled {
    pub(crate) bytes: Vec<u8>,
    pub(crate) remarks: Vec<String>,
}

fn number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0)
}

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
    /// `column` is all or part of the grade column's header. It is needed where there are several.
    pub(crate) fn read(bytes: &[u8], column: Option<&str>) -> Result<Gradebook, String> {
        if let Some(what) = crate::formats::decode::document_kind(bytes) {
            return Err(format!("this is {what}; export the gradebook as CSV"));
        }
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((
            if bytes.get(1) == Some(&0) {
                UTF_16LE
            } else if str::from_utf8(bytes).is_ok() {
                UTF_8
            } else {
                WINDOWS_1252
            },
            0,
        ));
        let text = encoding.decode_without_bom_handling(&bytes[mark..]).0;
        let header = text.trim_start().split(['\r', '\n']).next().unwrap_or_default();
        let delimiter = [b';', b'\t', b',']
            .into_iter()
            .max_by_key(|&delimiter| {
                header
                    .split('"')
                    .step_by(2)
                    .map(|outside| outside.matches(char::from(delimiter)).count())
                    .sum::<usize>()
            })
            .unwrap_or(b',');
        let records = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(text.as_bytes())
            .into_records();
        let mut rows: Vec<Vec<String>> = records
            .map_ok(|record| record.iter().map(str::to_owned).collect())
            .try_collect()
            .map_err(|error| error.to_string())?;
        let header =
            rows.first().ok_or("the file is empty")?.iter().map(|name| name.trim().to_owned()).collect_vec();
        if let Some(line) =
            rows.iter().position(|row| row.iter().skip(header.len()).any(|cell| !cell.trim().is_empty()))
        {
            return Err(format!("row {} has more cells than the header", line + 1));
        }
        rows.iter_mut().for_each(|row| row.resize(header.len(), String::new()));
        let named = |names: &[&str]| {
            names
                .iter()
                .filter_map(|name| header.iter().position(|own| own.eq_ignore_ascii_case(name)))
                .collect_vec()
        };
        let matching =
            |pattern: &regex::Regex| header.iter().positions(|name| pattern.is_match(name)).collect_vec();
        let is_worksheet = rows.get(1).is_some_and(|row| pattern!(r"^\D+\s?[0-9]+$").is_match(&row[0]))
            && column.is_some()
            || !named(&["Identifier"]).is_empty();
        let (platform, ids, grades, others): (_, _, Vec<usize>, Range<usize>) = if let (
            Some(&section),
            false,
        ) =
            (named(&["Section"]).first(), named(&["ID"]).is_empty())
        {
            let grades = header.iter().enumerate().skip(section + 1).filter(|(_, name)| {
                !pattern!(r"(Current|Final|Override) (Score|Points|Grade)").is_match(name)
            });
            (
                Platform::Canvas,
                named(&["ID", "SIS User ID", "SIS Login ID"]),
                grades.map(|(index, _)| index).collect(),
                section + 1..header.len(),
            )
        } else if !named(&["End-of-Line Indicator", "OrgDefinedId"]).is_empty() {
            (
                Platform::Brightspace,
                named(&["OrgDefinedId", "Username", "Email"]),
                matching(pattern!(r" Points Grade")),
                0..0,
            )
        } else if !named(&["Username"]).is_empty() {
            (
                Platform::Blackboard,
                named(&["Username", "Student ID"]),
                matching(pattern!(r"\|\s*[0-9]+$"))
                    .into_iter()
                    .filter(|&index| !header[index].contains("Total Pts: up to"))
                    .collect(),
                0..0,
            )
        } else if is_worksheet {
            (
                Platform::Moodle,
                [
                    vec![named(&["Identifier"]).first().copied().unwrap_or(0)],
                    named(&["Email address", "ID number"]),
                ]
                .concat(),
                if column.is_some() { (1..header.len()).collect() } else { named(&["Grade"]) },
                0..0,
            )
        } else {
            return Err("this is not a gradebook export of Canvas, Moodle, Blackboard or Brightspace: its header has none of their id columns".into());
        };
        let exact = grades
            .iter()
            .copied()
            .filter(|&index| {
                column.is_some_and(|column| {
                    header[index].eq_ignore_ascii_case(column)
                        || pattern!(r" (\(|\[|Points Grade).*")
                            .replace(&header[index], "")
                            .eq_ignore_ascii_case(column)
                })
            })
            .exactly_one()
            .ok();
        let fitting = grades
            .iter()
            .copied()
            .filter(|&index| {
                column.is_none_or(|column| header[index].to_lowercase().contains(&column.to_lowercase()))
            })
            .exactly_one()
            .ok();
        let choices = || grades.iter().map(|&index| quote(&header[index])).join(", ");
        let grade = exact.or(fitting).ok_or_else(|| {
            if grades.is_empty() {
                "the export has no grade column; create the assignment first, and export again".into()
            } else {
                format!("name one grade column with --column: {}", choices())
            }
        })?;
        let marks = if platform == Platform::Moodle {
            Vec::new()
        } else {
            matching(pattern!(
                r"\|\s*[0-9]+$| (Points Grade|Grade Symbol|Text Grade|Numerator|Denominator|Scheme Symbol)"
            ))
        };
        let dropped = others.chain(marks).filter(|&index| index != grade).collect();
        Ok(Gradebook {
            platform,
            encoding,
            mark: bytes[..mark].to_vec(),
            delimiter,
            has_crlf: text.contains("\r\n"),
            rows,
            ids,
            grade,
            dropped,
        })
    }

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
            let who = super::printable(&format!(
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
                            .any(|result| result.verdict == crate::Verdict::Undecided && !result.overridden)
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

    fn write(&self) -> std::io::Result<Vec<u8>> {
        let quoting = if self.platform == Platform::Blackboard {
            csv::QuoteStyle::Always
        } else {
            csv::QuoteStyle::Necessary
        };
        let terminator = if self.has_crlf { csv::Terminator::CRLF } else { csv::Terminator::Any(b'\n') };
        let mut writer = csv::WriterBuilder::new()
            .delimiter(self.delimiter)
            .quote_style(quoting)
            .terminator(terminator)
            .from_writer(Vec::new());
        self.rows.iter().try_for_each(|row| {
            writer.write_record(
                row.iter()
                    .enumerate()
                    .filter(|(index, _)| !self.dropped.contains(index))
                    .map(|(_, cell)| cell),
            )
        })?;
        let bytes = writer.into_inner().map_err(|error| error.into_error())?;
        let text = String::from_utf8_lossy(&bytes);
        let body = match self.encoding {
            encoding if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding => encoding.encode(&text).0.into_owned(),
        };
        Ok([self.mark.clone(), body].concat())
    }
}
