//! JUnit XML, for CI systems: one suite, with a case for each exercise under a name that never changes.

use super::platform::{Platform, Sheet, feedback};
use crate::check::result::Verdict;
use crate::view::printable;

pub(super) const PLATFORM: Platform = Platform { name: "junit", render, bundle: None };

fn escaped(text: &str) -> String {
    text.lines()
        .map(|line| html_escape::encode_double_quoted_attribute(&printable(line)).into_owned())
        .collect::<Vec<_>>()
        .join("&#10;")
}

fn render(sheet: &Sheet) -> String {
    let cases = sheet.rows().map(|(exercise, result)| {
        let text = escaped(&feedback(result));
        let failure = if result.verdict == Verdict::Correct {
            String::new()
        } else {
            format!("<failure type=\"{}\" message=\"{text}\">{text}</failure>", result.verdict)
        };
        format!("<testcase classname=\"nerode\" name=\"{}\">{failure}</testcase>\n", escaped(&exercise.id))
    });
    let failures = sheet.rows().filter(|(_, result)| result.verdict != Verdict::Correct).count();
    let suite = format!(
        "<testsuite name=\"nerode\" tests=\"{}\" failures=\"{failures}\">\n{}<system-out>{}</system-out>\n</testsuite>",
        sheet.exercises.len(),
        cases.collect::<String>(),
        escaped(&sheet.headline())
    );
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n{suite}\n</testsuites>\n")
}
