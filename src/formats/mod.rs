//! From bytes to descriptions, with a remark for every error and every guess; and from descriptions to text.

pub(crate) mod decode;
pub(crate) mod diagnostic;
pub(crate) mod file;
pub(crate) mod fold;
pub(crate) mod html;
mod jflap;
pub(crate) mod latex;
mod machine;
mod markup;
pub(crate) mod reader;
pub(crate) mod text;
mod tools;
pub(crate) mod write;
pub(crate) mod yaml;

use itertools::Itertools;

use self::diagnostic::{Diagnostic, Remark, Severity};
use self::reader::Reader;
use crate::model::Span;
use crate::model::alphabet::Alphabet;
use crate::model::conventions::Conventions;
use crate::model::description::{Description, Kind};

/// Compiles a pattern once, on first use.
macro_rules! pattern {
    ($source:expr) => {{
        static PATTERN: std::sync::LazyLock<::regex::Regex> =
            std::sync::LazyLock::new(|| $crate::formats::compile(&$source));
        &*PATTERN
    }};
}
pub(crate) use pattern;

/// Unicode's exact letters take a millisecond to compile at each use. Whole blocks of scripts serve as well here.
pub(crate) fn compile(source: &str) -> regex::Regex {
    const LETTER: &str = r"[A-Za-zÀ-ÖØ-öø-\x{1FFF}\x{3040}-\x{D7FF}]";
    regex::Regex::new(&source.replace(r"\w", r"[0-9_\p{L}]").replace(r"\p{L}", LETTER))
        .expect("the pattern is valid")
}

/// What is known of a file before it is read.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) alphabet: &'a Alphabet,
    /// What the exercise asks for. It settles doubts, and may be empty.
    pub(crate) kinds: &'a [Kind],
    pub(crate) conventions: &'a Conventions,
}

/// A file format that is known by its content.
struct Format {
    name: &'static str,
    recognises: fn(&str) -> bool,
    read: fn(&mut Reader, &str) -> Option<Description>,
}

/// The first that recognises a file reads it.
const FORMATS: [Format; 9] = [
    jflap::FORMAT,
    tools::designer_json::FORMAT,
    tools::designer_latex::FORMAT,
    tools::tikz::FORMAT,
    tools::dot::FORMAT,
    tools::turingmachine_io::FORMAT,
    tools::turingmachinesimulator::FORMAT,
    tools::morphett::FORMAT,
    text::FORMAT,
];

/// A file as it was understood.
pub(crate) struct Reading {
    /// What the spans refer to.
    pub(crate) text: String,
    pub(crate) format: &'static str,
    /// `None` exactly when a remark is an error.
    pub(crate) description: Option<Description>,
    pub(crate) remarks: Vec<Remark>,
    /// The symbols that the file uses and the alphabet lacks.
    foreign: Vec<String>,
}

impl Reading {
    pub(crate) fn diagnostics(&self) -> Vec<Diagnostic> {
        diagnostic::locate(&self.remarks, &self.text)
    }

    pub(crate) fn refuse(&mut self, message: String) {
        self.description = None;
        self.remarks.push(Remark { severity: Severity::Error, message, span: Span::default() });
    }
}

pub(crate) fn read(bytes: &[u8], context: Context) -> Reading {
    read_with(bytes, Reader::new(context))
}

fn read_with(bytes: &[u8], mut reader: Reader) -> Reading {
    let text = reader.decode(bytes).unwrap_or_default();
    let format = FORMATS.iter().find(|format| (format.recognises)(&text)).unwrap_or(&text::FORMAT);
    let description = if reader.has_errors() { None } else { (format.read)(&mut reader, &text) };
    if description.is_none() && !reader.has_errors() {
        reader.error(
            Span::default(),
            format!("this looks like {}, but it cannot be read as that", format.name),
        );
    }
    let description = description.filter(|_| !reader.has_errors());
    Reading { text, format: format.name, description, remarks: reader.remarks, foreign: reader.foreign }
}

/// The symbols that some files use as input, in sorted order, for when nobody has named an alphabet.
pub(crate) fn infer_alphabet(
    files: &[&[u8]],
    kinds: &[Kind],
    conventions: &Conventions,
) -> Result<Alphabet, String> {
    let context = Context { alphabet: &Alphabet::default(), kinds, conventions };
    let symbols = files.iter().flat_map(|bytes| read_with(bytes, Reader::inferring(context)).foreign);
    // Descriptions that use no symbol at all still need one to be compared over.
    Alphabet::new(symbols.sorted().dedup().pad_using(1, |_| "a".into()).collect())
}
