//! Moodle's CodeRunner: the one JSON object of a combinator template grader, which allows no other keys.

use maud::html;
use serde_json::json;

use super::platform::{Platform, Sheet, feedback};
use crate::check::result::Verdict;
use crate::view::to_json;

pub(super) const PLATFORM: Platform = Platform { name: "coderunner", render, bundle: None };

fn render(sheet: &Sheet) -> String {
    let rows = sheet.rows().map(|(exercise, result)| {
        json!([
            u8::from(result.verdict == Verdict::Correct),
            exercise.title(),
            format!("{} of {}", result.score, result.points),
            feedback(result)
        ])
    });
    let table: Vec<_> =
        std::iter::once(json!(["iscorrect", "Exercise", "Score", "Feedback"])).chain(rows).collect();
    to_json(
        &json!({"fraction": sheet.fraction(), "testresults": table, "columnformats": ["%s", "%s", "%s"], "epiloguehtml": html! { p { (sheet.headline()) } }.into_string()}),
    )
}
