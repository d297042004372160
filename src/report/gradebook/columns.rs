//! Which platform wrote a gradebook, and what its columns are for.

use itertools::Itertools;
use regex::Regex;

use crate::diagnostic::wording::quote;
use crate::formats::pattern::pattern;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Platform {
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
}

pub(super) struct Columns {
    pub(super) platform: Platform,
    /// Those that say who a row is about, the surest first.
    pub(super) ids: Vec<usize>,
    /// The one to fill.
    pub(super) grade: usize,
    /// Those with other marks, which an upload must not put back.
    pub(super) dropped: Vec<usize>,
}

/// What a platform's header says, before one grade column is chosen.
struct Layout {
    platform: Platform,
    ids: Vec<usize>,
    /// The columns that could be filled.
    grades: Vec<usize>,
    /// All columns with marks, totals included.
    marks: Vec<usize>,
}

/// The names of the columns, trimmed.
struct Header<'a>(Vec<&'a str>);

impl Columns {
    /// `rows` start with the header. `wanted` is all or part of the grade column's name.
    pub(super) fn find(rows: &[Vec<String>], wanted: Option<&str>) -> Result<Columns, String> {
        let header = Header(rows[0].iter().map(|name| name.trim()).collect());
        let layout = canvas(&header)
            .or_else(|| brightspace(&header))
            .or_else(|| blackboard(&header))
            .or_else(|| moodle(&header, rows.get(1), wanted.is_some()));
        let Some(Layout { platform, ids, grades, mut marks }) = layout else {
            return Err("this is not a gradebook export of Canvas, Moodle, Blackboard or Brightspace: \
                        its header has none of their id columns"
                .into());
        };
        let grade = header.choose(&grades, wanted)?;
        marks.retain(|&column| column != grade);
        Ok(Columns { platform, ids, grade, dropped: marks })
    }
}

fn canvas(header: &Header) -> Option<Layout> {
    header.find("ID")?;
    let marks = (header.find("Section")? + 1..header.0.len()).collect_vec();
    let total = pattern!(r"(Current|Final|Override) (Score|Points|Grade)");
    Some(Layout {
        platform: Platform::Canvas,
        ids: header.find_all(&["ID", "SIS User ID", "SIS Login ID"]),
        grades: marks.iter().copied().filter(|&column| !total.is_match(header.0[column])).collect(),
        marks: marks.into_iter().chain(header.named_like_marks()).collect(),
    })
}

fn brightspace(header: &Header) -> Option<Layout> {
    header.find("End-of-Line Indicator").or(header.find("OrgDefinedId"))?;
    Some(Layout {
        platform: Platform::Brightspace,
        ids: header.find_all(&["OrgDefinedId", "Username", "Email"]),
        grades: header.matching(pattern!(r" Points Grade")),
        marks: header.named_like_marks(),
    })
}

fn blackboard(header: &Header) -> Option<Layout> {
    header.find("Username")?;
    let mut grades = header.matching(pattern!(r"\|\s*[0-9]+$"));
    grades.retain(|&column| !header.0[column].contains("Total Pts: up to"));
    Some(Layout {
        platform: Platform::Blackboard,
        ids: header.find_all(&["Username", "Student ID"]),
        grades,
        marks: header.named_like_marks(),
    })
}

/// A worksheet in another language is known by a first cell such as `Teilnehmer/in 12`, once its column is named.
fn moodle(header: &Header, first_row: Option<&Vec<String>>, is_column_named: bool) -> Option<Layout> {
    let starts_with_participant = first_row.is_some_and(|row| pattern!(r"^\D+\s?[0-9]+$").is_match(&row[0]));
    let participant =
        header.find("Identifier").or((starts_with_participant && is_column_named).then_some(0))?;
    Some(Layout {
        platform: Platform::Moodle,
        ids: [vec![participant], header.find_all(&["Email address", "ID number"])].concat(),
        grades: if is_column_named { (1..header.0.len()).collect() } else { header.find_all(&["Grade"]) },
        marks: Vec::new(),
    })
}

impl Header<'_> {
    fn find(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|own| own.eq_ignore_ascii_case(name))
    }

    /// Those of these columns that are there, in the order of `names`.
    fn find_all(&self, names: &[&str]) -> Vec<usize> {
        names.iter().filter_map(|name| self.find(name)).collect()
    }

    fn matching(&self, pattern: &Regex) -> Vec<usize> {
        self.0.iter().positions(|name| pattern.is_match(name)).collect()
    }

    /// The columns that are named as Blackboard and Brightspace name those with marks.
    fn named_like_marks(&self) -> Vec<usize> {
        self.matching(pattern!(
            r"\|\s*[0-9]+$| (Points Grade|Grade Symbol|Text Grade|Numerator|Denominator|Scheme Symbol)"
        ))
    }

    /// The only one of `grades` that is called `wanted`, or else the only one with that in its name.
    fn choose(&self, grades: &[usize], wanted: Option<&str>) -> Result<usize, String> {
        if grades.is_empty() {
            return Err(
                "the export has no grade column; create the assignment first, and export again".into()
            );
        }
        let only = |fits: &dyn Fn(&str) -> bool| {
            grades.iter().copied().filter(|&column| fits(self.0[column])).exactly_one().ok()
        };
        let chosen = match wanted {
            None => only(&|_| true),
            Some(wanted) => only(&|name| is_called(name, wanted))
                .or_else(|| only(&|name| name.to_lowercase().contains(&wanted.to_lowercase()))),
        };
        chosen.ok_or_else(|| {
            let choices = grades.iter().map(|&column| quote(self.0[column])).join(", ");
            format!("name one grade column with --column: {choices}")
        })
    }
}

/// Whether a column's name is `wanted`, with or without the id and the points that the platform adds to it.
fn is_called(name: &str, wanted: &str) -> bool {
    let title = pattern!(r" (\(|\[|Points Grade).*").replace(name, "");
    name.eq_ignore_ascii_case(wanted) || title.eq_ignore_ascii_case(wanted)
}
