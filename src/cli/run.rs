//! `nerode run`

use std::path::{Path, PathBuf};

use anyhow::bail;
use rayon::prelude::*;
use serde::Serialize;

use super::options::{Format, Notation, input};
use super::output::{Status, print, print_json};
use crate::check::feedback::trace::Trace;
use crate::check::result::{SCHEMA, Verdict};
use crate::check::standalone::{Answer, Run};
use crate::diagnostic::error::Error;
use crate::diagnostic::wording::quote;
use crate::diagnostic::{Diagnostic, DiagnosticKind};
use crate::formats::decode::decode;
use crate::model::description::Description;
use crate::model::outcome::Outcome;
use crate::report::text;
use crate::view::{printable, shown};

const TRACE_LINES: usize = 200;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A description in any format, or `-`
    file: PathBuf,
    /// Words to try. Write "" or ε for the empty word
    #[arg(value_name = "WORD")]
    given: Vec<String>,
    /// Read words from this file, one on each line; `-` is standard input
    #[arg(long, value_name = "FILE")]
    words: Option<PathBuf>,
    /// Show how each word is accepted or rejected
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    notation: Notation,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Serialize)]
struct Row {
    #[serde(flatten)]
    run: Run,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    trace: Vec<String>,
}

#[derive(Serialize)]
struct Report {
    schema: u32,
    results: Vec<Row>,
    diagnostics: Vec<Diagnostic>,
}

pub(super) fn run(args: Args) -> Status {
    if args.file == Path::new("-") && args.words.as_deref() == Some(Path::new("-")) {
        bail!("standard input cannot hold both the description and the words");
    }
    let (bytes, mut words) = (input(&args.file)?, args.given.clone());
    if let Some(path) = &args.words {
        words.extend(
            decode(&input(path)?).map_err(|cause| Error::new(path, cause))?.text.lines().map(str::to_owned),
        );
    }
    let mut answer =
        args.notation.read(&bytes, &args.notation.alphabet_of(&[&bytes], std::iter::empty())?)?;
    // A Turing machine can accept a symbol that it never names, and so can Σ in an expression.
    if let Ok(found) = &answer
        && let is_tm = found.description.turing_machine().is_some()
        && (is_tm || matches!(found.description, Description::Regex(_) | Description::Set(_)))
    {
        let unknown = words.iter().filter(|word| found.word(word).is_err()).flat_map(|word| word.chars());
        let wider = args.notation.alphabet_of(
            &[&bytes],
            unknown.filter(|&c| c.is_ascii_alphanumeric() || is_tm && c.is_ascii_punctuation() && c != '_'),
        )?;
        answer = args.notation.read(&bytes, &wider)?.or(answer);
    }
    let is_read = answer.is_ok();
    let report = match answer {
        Ok(answer) => try_words(&answer, &words, args.trace),
        Err(diagnostics) => Report { schema: SCHEMA, results: Vec::new(), diagnostics },
    };
    match args.format {
        Format::Text => print(&as_text(&report))?,
        Format::Json => print_json(&report)?,
    }
    Ok(is_read)
}

fn try_words(answer: &Answer, words: &[String], with_trace: bool) -> Report {
    let row = |text: &String| match answer.word(text) {
        Ok(word) => {
            let run = answer.run(&word);
            let trace = if with_trace {
                Trace::of(&answer.description, &word, run.outcome, &answer.alphabet).lines(TRACE_LINES)
            } else {
                Vec::new()
            };
            let note = run.outcome.accepted().err().map(|limit| format!("{} reached {limit}", quote(text)));
            (Row { run, trace }, note)
        }
        Err(cause) => (
            Row {
                run: Run { word: text.clone(), outcome: Outcome::Reject, output: None },
                trace: Vec::new(),
            },
            Some(format!("in the word {}, {cause}", quote(text))),
        ),
    };
    let (results, notes): (Vec<_>, Vec<_>) = words.par_iter().map(row).unzip();
    let notes =
        notes.into_iter().flatten().take(30).map(|note| Diagnostic::new(DiagnosticKind::Information, note));
    Report { schema: SCHEMA, results, diagnostics: answer.diagnostics.iter().cloned().chain(notes).collect() }
}

fn as_text(report: &Report) -> String {
    let mut lines = text::diagnostics(0, &report.diagnostics);
    for Row { run, trace } in &report.results {
        let style = text::colour(run.outcome.accepted().map_or(Verdict::Undecided, |accepts| {
            if accepts { Verdict::Correct } else { Verdict::Incorrect }
        }));
        let output = run.output.as_ref().map_or(String::new(), |output| format!("  ↦ {}", shown(output)));
        lines += &format!(
            "{style}{:9}{style:#} {}\n",
            run.outcome.name(),
            printable(&format!("{}{output}", shown(&run.word)))
        );
        lines.extend(trace.iter().map(|line| text::block(4, text::DIM, line)));
    }
    lines
}
