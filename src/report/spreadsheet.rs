//! `grades.csv`: one row for each student.

use itertools::Itertools;

use crate::check::result::ClassResult;
use crate::exercise::Exercise;
use crate::view::printable;

/// A spreadsheet runs a cell that starts like a formula, and shows one that starts with an apostrophe.
fn as_text(text: &str) -> String {
    let text = printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        format!("'{text}")
    } else {
        text
    }
}

pub(super) fn grades(class: &ClassResult, exercises: &[Exercise]) -> std::io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let ids = exercises.iter().map(|exercise| as_text(&exercise.id));
    writer.write_record(
        ["id", "name"]
            .map(String::from)
            .into_iter()
            .chain(ids)
            .chain(["score", "points", "late", "review"].map(String::from)),
    )?;
    for student in &class.students {
        let review = student
            .results
            .iter()
            .filter(|result| result.needs_a_person())
            .map(|result| &result.exercise)
            .join(" ");
        let scores = student
            .results
            .iter()
            .map(|result| result.score)
            .chain([student.score, student.points])
            .map(|score| score.to_string());
        writer.write_record(
            [as_text(&student.id), as_text(&student.name)]
                .into_iter()
                .chain(scores)
                .chain([if student.late { "late" } else { "" }.into(), as_text(&review)]),
        )?;
    }
    writer.into_inner().map_err(|error| error.into_error())
}
