//! `nerode convert`

use std::path::PathBuf;

use anyhow::{anyhow, bail};

use super::options::{Notation, input};
use super::output::{Status, print, tell};
use crate::check::standalone::Answer;
use crate::compare::depth::{Depth, Effort};
use crate::compare::language::Language;
use crate::compare::{Comparison, compare};
use crate::diagnostic::error::Error;
use crate::formats::write;
use crate::model::alphabet::Alphabet;
use crate::model::convert::{Construction, Refusal};
use crate::model::description::Description;
use crate::model::limits;
use crate::report::staging;
use crate::view::answer::picture;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A description in any format, or `-`
    file: PathBuf,
    /// A construction or a format. Give several to apply them in order
    #[arg(long, value_name = "KIND", required = true, value_delimiter = ',', value_parser = steps())]
    to: Vec<String>,
    /// The second automaton of `union`, `intersection` and `difference`
    #[arg(long, value_name = "FILE")]
    with: Option<PathBuf>,
    /// The format to write. The default is that of --out's extension, or text
    #[arg(long, value_enum)]
    format: Option<FileFormat>,
    /// Write to this file
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    notation: Notation,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FileFormat {
    /// Nerode's own notation
    #[value(alias = "txt")]
    Text,
    /// A JFLAP 7 file
    #[value(alias = "jflap")]
    Jff,
    /// Graphviz
    #[value(alias = "gv")]
    Dot,
    /// A TikZ picture
    #[value(alias = "tex")]
    Tikz,
    /// A picture
    Svg,
}

fn steps() -> clap::builder::PossibleValuesParser {
    use clap::ValueEnum;
    Construction::value_variants()
        .iter()
        .filter_map(ValueEnum::to_possible_value)
        .chain(FileFormat::value_variants().iter().filter_map(ValueEnum::to_possible_value))
        .into()
}

pub(super) fn run(args: Args) -> Status {
    use clap::ValueEnum;
    let files = [Some(&args.file), args.with.as_ref()]
        .into_iter()
        .flatten()
        .map(|path| Ok((path, input(path)?)))
        .collect::<Result<Vec<_>, Error>>()?;
    let alphabet = args
        .notation
        .alphabet_of(&files.iter().map(|(_, bytes)| &bytes[..]).collect::<Vec<_>>(), std::iter::empty())?;
    let mut read = Vec::new();
    for (path, bytes) in &files {
        match args.notation.read(bytes, &alphabet)? {
            Ok(Answer { description, diagnostics, .. }) => {
                diagnostics.iter().for_each(|diagnostic| tell(&format!("{}: {diagnostic}", path.display())));
                read.push(description);
            }
            Err(diagnostics) => {
                tell(&Error::with(path, diagnostics).to_string());
                return Ok(false);
            }
        }
    }
    let mut description = read.remove(0);
    for construction in args.to.iter().filter_map(|step| Construction::from_str(step, false).ok()) {
        let made = match construction.apply(&description, read.first(), &alphabet) {
            Err(refusal @ Refusal::NeedsSecond) => bail!("{refusal}; name it with --with"),
            other => other?,
        };
        if construction.keeps_language() {
            confirm(description, &made, &alphabet)?;
        }
        description = made;
    }
    let by_extension =
        args.out.as_ref().and_then(|path| FileFormat::from_str(path.extension()?.to_str()?, true).ok());
    let format = args
        .format
        .or(args.to.iter().rev().find_map(|step| FileFormat::from_str(step, false).ok()))
        .or(by_extension);
    let written = match format.unwrap_or(FileFormat::Text) {
        FileFormat::Text => write::text::write(&description, &alphabet),
        FileFormat::Jff => write::jflap::write(&description, &alphabet),
        FileFormat::Dot => write::dot::write(&description, &alphabet),
        FileFormat::Tikz => write::tikz::write(&description, &alphabet),
        FileFormat::Svg => picture(&description, &alphabet).map(|svg| svg.into_string() + "\n").ok_or(
            format!("only a machine of up to {} states can be drawn", limits::DIAGRAM_STATES.as_usize()),
        ),
    };
    let written = written.map_err(|cause| anyhow!(cause))?;
    match &args.out {
        Some(path) => staging::write_file(path, written)?,
        None => print(&written)?,
    }
    Ok(true)
}

/// Answer keys are made this way, so each construction is compared with what it started from.
fn confirm(before: Description, after: &Description, alphabet: &Alphabet) -> anyhow::Result<()> {
    let depth = Depth { max_length: Some(8), effort: Effort::Quick };
    if let Comparison::Differ(found) = compare(
        &Language::new(before, alphabet.len(), depth),
        &Language::new(after.clone(), alphabet.len(), depth),
    ) {
        bail!(
            "the construction changed the language on {}, which is a fault in Nerode",
            alphabet.show(&found[0].word)
        );
    }
    Ok(())
}
