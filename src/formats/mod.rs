//! From bytes to descriptions, with a remark for every error and every guess; and from descriptions to text.

pub(crate) mod decode;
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
use crate::diagnostic::{self, Diagnostic, DiagnosticKind, Remark};
use crate::model::Span;
use crate::model::alphabet::Alphabet;
use crate::model::conventions::Conventions;
use crate::model::description::{Description, Kind};

/// The first that recognises a file reads it. A file that none does is read as typed text.
const FORMATS: [Format; 8] = [
    jflap::FORMAT,
    tools::designer_json::FORMAT,
    tools::designer_latex::FORMAT,
    tools::tikz::FORMAT,
    tools::dot::FORMAT,
    tools::turingmachine_io::FORMAT,
    tools::turingmachinesimulator::FORMAT,
    tools::morphett::FORMAT,
];

/// A file as it was understood.
pub(crate) struct Reading {
    /// What the spans refer to.
    pub(crate) text: String,
    /// Whether it is in Nerode's own notations, and not a file of some tool.
    pub(crate) is_typed: bool,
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

    /// Refuses a description for its kind.
    pub(crate) fn refuse(&mut self, message: String) {
        self.description = None;
        self.remarks.push(Remark { kind: DiagnosticKind::WrongKind, message, span: Span::default() });
    }
}

pub(crate) fn read(bytes: &[u8], context: Context) -> Reading {
    read_with(bytes, Reader::new(context))
}

fn read_with(bytes: &[u8], mut reader: Reader) -> Reading {
    let text = reader.decode(bytes).unwrap_or_default();
    let of_tool = FORMATS.iter().find(|format| (format.recognises)(&text));
    let format = of_tool.unwrap_or(&text::FORMAT);
    let description = if reader.has_errors() { None } else { (format.read)(&mut reader, &text) };
    if description.is_none() && !reader.has_errors() {
        reader.error(
            Span::default(),
            format!("this looks like {}, but it cannot be read as that", format.name),
        );
    }
    let description = description.filter(|_| !reader.has_errors());
    Reading {
        text,
        is_typed: of_tool.is_none(),
        description,
        remarks: reader.remarks,
        foreign: reader.foreign,
    }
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
