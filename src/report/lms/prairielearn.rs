//! PrairieLearn's external grader: `results.json`, and the folder of one question.

use maud::html;
use serde_json::json;

use super::platform::{Bundle, Platform, Sheet, feedback};
use crate::check::result::Verdict;
use crate::report::bundle::{Entry, Payload};
use crate::view::to_json;

pub(super) const PLATFORM: Platform =
    Platform { name: "prairielearn", render, bundle: Some(Bundle { entries: bundle, is_always_zip: false }) };

const RUN: &str = r#"#!/bin/sh
# This lies in tests/, beside student/.
set -eu
cd "$(dirname "$0")/.."
chmod +x tests/nerode
exec tests/nerode check tests/exercises student -j 1 --format prairielearn --out results/results.json
"#;

/// Where no file could be read at all, the attempt is not used up.
fn render(sheet: &Sheet) -> String {
    if sheet.rows().all(|(_, result)| matches!(result.verdict, Verdict::Invalid | Verdict::Missing)) {
        let errors = sheet
            .rows()
            .map(|(exercise, result)| format!("{}: {}", exercise.id, feedback(result)))
            .chain(sheet.strays.clone());
        return to_json(&json!({"gradable": false, "score": 0, "format_errors": errors.collect::<Vec<_>>()}));
    }
    let tests = sheet.rows().map(|(exercise, result)| json!({"name": exercise.title(), "points": result.score, "max_points": result.points, "message": feedback(result)}));
    to_json(
        &json!({"gradable": true, "score": sheet.fraction(), "message": sheet.headline(), "tests": tests.collect::<Vec<_>>()}),
    )
}

fn bundle(payload: Payload) -> std::io::Result<Vec<Entry>> {
    let exercises = payload.course.exercises();
    let hash = blake3::hash(
        format!(
            "{}{:?}",
            payload.course.title,
            exercises.iter().map(|exercise| (&exercise.id, &exercise.spec.prompt)).collect::<Vec<_>>()
        )
        .as_bytes(),
    )
    .to_hex();
    let uuid =
        format!("{}-{}-4{}-8{}-{}", &hash[..8], &hash[8..12], &hash[12..15], &hash[15..18], &hash[18..30]);
    let options = json!({"enabled": true, "image": "ubuntu:22.04", "entrypoint": "/grade/tests/run.sh", "timeout": 120});
    let info = json!({"uuid": uuid, "title": payload.course.title, "topic": "Automata", "type": "v3", "singleVariant": true, "gradingMethod": "External", "externalGradingOptions": options});
    let question = html! {
        pl-question-panel { @for exercise in exercises {
            h4 { (exercise.title()) }
            p style="white-space: pre-line" { (exercise.spec.prompt.as_deref().unwrap_or_default()) }
            @if let Some(given) = exercise.given_text() { pre { (given) } }
            p { (exercise.terms().join(" ")) " Type it here, or paste the content of a .jff file." }
            pl-file-editor file-name={ (exercise.id) ".txt" } allow-blank="true" {}
        } }
        pl-submission-panel { pl-external-grader-results {} }
    };
    // The page is a Mustache template, in which two braces would start a tag.
    let files = [
        Entry::file("info.json", to_json(&info)),
        Entry::file("question.html", question.into_string().replace('{', "&#123;")),
        Entry::program("tests/run.sh", RUN),
    ];
    Ok(files.into_iter().chain(payload.under("tests/")).collect())
}
