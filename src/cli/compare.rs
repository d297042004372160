//! `nerode compare`

use std::path::PathBuf;

use super::options::{Format, Notation, input};
use super::output::{Status, print, print_json};
use crate::check::result::Verdict;
use crate::check::standalone::compare_as;
use crate::compare::depth::Effort;
use crate::exercise::spec::Spec;
use crate::model::limits;
use crate::report::text;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The target, as a file or `-`
    a: PathBuf,
    /// The answer, as a file or `-`
    b: PathBuf,
    #[command(flatten)]
    notation: Notation,
    /// Compare words up to this length where nothing is proved
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=limits::MAX_LENGTH.value as i64))]
    max_length: Option<u16>,
    /// How much work to spend
    #[arg(long, value_enum)]
    effort: Option<Effort>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(super) fn run(args: Args) -> Status {
    let spec = Spec {
        conventions: Some(args.notation.conventions()?),
        max_length: args.max_length.map(usize::from),
        effort: args.effort,
        ..Spec::default()
    };
    let result = compare_as(
        (&args.a, &input(&args.a)?),
        &input(&args.b)?,
        args.notation.given_alphabet(),
        &args.notation.kinds,
        spec,
    )?;
    match args.format {
        Format::Text => print(&text::result(&result, ""))?,
        Format::Json => print_json(&result)?,
    }
    Ok(result.verdict == Verdict::Correct)
}
