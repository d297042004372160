//! From bytes to descriptions, with a remark for every error and every guess; and from descriptions to text.

pub(crate) mod decode;
pub(crate) mod file;
pub(crate) mod fold;
mod format;
pub(crate) mod html;
mod jflap;
pub(crate) mod latex;
mod machine;
mod markup;
mod offsets;
pub(crate) mod pattern;
pub(crate) mod reader;
mod symbol_class;
pub(crate) mod text;
mod tools;
pub(crate) mod write;
pub(crate) mod yaml;

use itertools::Itertools;

use self::format::Format;
use self::reader::{Context, Reader};
use crate::diagnostic::{self, Diagnostic, Remark, Severity};
use crate::model::Span;
use crate::model::alphabet::Alphabet;
use crate::model::conventions::Conventions;
use crate::model::description::{Description, Kind};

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
