//! The one error of the library.

use std::path::{Path, PathBuf};

use super::{Diagnostic, DiagnosticKind};

/// A fault of the caller's: a path that cannot be read, or a broken exercise. A bad answer is never one.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.lines().join("\n"))]
pub struct Error {
    faults: Vec<(PathBuf, Diagnostic)>,
}

impl Error {
    pub(crate) fn new(path: &Path, message: impl ToString) -> Error {
        Error::with(path, vec![Diagnostic::new(DiagnosticKind::Unreadable, message.to_string())])
    }

    pub(crate) fn with(path: &Path, diagnostics: Vec<Diagnostic>) -> Error {
        Error { faults: diagnostics.into_iter().map(|diagnostic| (path.to_owned(), diagnostic)).collect() }
    }

    pub(crate) fn and(mut self, other: Error) -> Error {
        self.faults.extend(
            other.faults.into_iter().filter(|fault| !self.faults.contains(fault)).collect::<Vec<_>>(),
        );
        self
    }

    /// Each thing that is wrong, with the file that it is in.
    pub fn diagnostics(&self) -> impl Iterator<Item = (&Path, &Diagnostic)> {
        self.faults.iter().map(|(path, diagnostic)| (path.as_path(), diagnostic))
    }

    fn lines(&self) -> Vec<String> {
        self.diagnostics().map(|(path, diagnostic)| format!("{}: {diagnostic}", path.display())).collect()
    }
}
