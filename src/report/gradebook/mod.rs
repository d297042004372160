//! Filling in a course's own gradebook export, in its own encoding and with its own ids.
//!
//! Other grade columns are dropped, so that an upload cannot put back marks that have changed since the export.

mod fill;

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use itertools::Itertools;

use crate::diagnostic::wording::quote;
use crate::formats::pattern::pattern;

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
