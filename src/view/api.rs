//! What each address of the API answers.

use maud::html;
use serde_json::{Value, json};

use super::answer::understood;
use super::to_json;
use crate::check::feedback::trace::Trace;
use crate::check::result::SCHEMA;
use crate::exercise::Exercise;
use crate::exercise::spec::spelling;
use crate::formats::decode::decode;
use crate::model::description::Description;
use crate::model::limits;

#[derive(Default, serde::Deserialize)]
pub(crate) struct Query {
    #[serde(default)]
    word: String,
}

/// From an answer's bytes to JSON, or to why the request makes no sense.
pub(crate) type Action = fn(&Exercise, &[u8], &Query) -> Result<String, String>;

pub(crate) fn action(name: &str) -> Option<Action> {
    match name {
        "check" => Some(|exercise, answer, _| Ok(to_json(&exercise.check(answer).for_student(exercise)))),
        "read" => Some(read),
        "run" => Some(run),
        _ => None,
    }
}

pub(crate) fn listing(title: &str, exercises: &[Exercise]) -> Value {
    let entry = |exercise: &Exercise| {
        let given = exercise.given.as_deref().map(|given| match given {
            Description::Set(_) => html! { pre { (exercise.given_text().unwrap_or_default()) } },
            other => understood(other, &exercise.alphabet),
        });
        json!({
            "id": exercise.id,
            "title": exercise.title(),
            "prompt": exercise.spec.prompt,
            "terms": exercise.terms(),
            "answer": exercise.spec.answers().iter().map(spelling).collect::<Vec<_>>(),
            "alphabet": exercise.alphabet.names(),
            "points": exercise.points(),
            "given": given.map(maud::Markup::into_string),
        })
    };
    json!({"schema": SCHEMA, "title": title, "exercises": exercises.iter().map(entry).collect::<Vec<_>>()})
}

fn read(exercise: &Exercise, answer: &[u8], _: &Query) -> Result<String, String> {
    let (view, diagnostics) = match (!exercise.is_short_answer()).then(|| exercise.read(answer)) {
        Some(Ok(answer)) => {
            (Some(understood(&answer.description, &exercise.alphabet).into_string()), answer.diagnostics)
        }
        Some(Err(diagnostics)) => (None, diagnostics),
        None => (None, Vec::new()),
    };
    Ok(to_json(
        &json!({"schema": SCHEMA, "text": decode(answer).ok().map(|decoded| decoded.text), "view": view, "diagnostics": diagnostics}),
    ))
}

fn run(exercise: &Exercise, answer: &[u8], query: &Query) -> Result<String, String> {
    let answer = exercise
        .read(answer)
        .map_err(|diagnostics| format!("the answer cannot be read: {}", diagnostics[0].message))?;
    let word = answer.word(&query.word)?;
    if word.len() > limits::STEPPED_WORD.as_usize() {
        return Err(format!("a word may have {} symbols here", limits::STEPPED_WORD.value));
    }
    let run = answer.run(&word);
    let (symbols, trace): (Vec<&str>, _) = (
        word.iter().map(|&symbol| answer.alphabet.name(symbol)).collect(),
        Trace::of(&answer.description, &word, run.outcome, &answer.alphabet),
    );
    Ok(to_json(
        &json!({"schema": SCHEMA, "word": run.word, "symbols": symbols, "result": run.outcome, "output": run.output, "trace": trace}),
    ))
}
