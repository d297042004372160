//! Filling in a course's own gradebook export, in its own encoding and with its own ids.
//!
//! Other grade columns are dropped, so that an upload cannot put back marks that have changed since the export.

mod columns;
mod csv_file;
mod fill;
mod roster;

use itertools::Itertools;

use self::columns::{Columns, Platform};
use self::csv_file::CsvFile;
use crate::formats::decode::document_kind;

pub(crate) struct Gradebook {
    file: CsvFile,
    columns: Columns,
}

impl Gradebook {
    /// `column` is all or part of the grade column's header. It is needed where there are several.
    pub(crate) fn read(bytes: &[u8], column: Option<&str>) -> Result<Gradebook, String> {
        if let Some(what) = document_kind(bytes) {
            return Err(format!("this is {what}; export the gradebook as CSV"));
        }
        let file = CsvFile::read(bytes)?;
        let columns = Columns::find(&file.rows, column)?;
        Ok(Gradebook { file, columns })
    }

    /// The rows after the header.
    fn rows(&self) -> std::ops::Range<usize> {
        1..self.file.rows.len()
    }

    /// A row's cell in the first column that has one of these names.
    fn cell(&self, row: usize, names: &[&str]) -> Option<&str> {
        let column = self.file.rows[0].iter().position(|own| names.contains(&own.trim()))?;
        Some(self.file.rows[row][column].trim())
    }

    /// The name of the person that a row is about.
    fn name(&self, row: usize) -> String {
        if let Some(whole) = self.cell(row, &["Student", "Full name"]) {
            return whole.to_owned();
        }
        let parts = [["First Name", "FirstName"], ["Last Name", "LastName"]];
        parts.iter().filter_map(|names| self.cell(row, names)).join(" ")
    }

    /// A row's ids as a download would spell them, the surest first.
    fn ids(&self, row: usize) -> Vec<String> {
        let mut ids = Vec::new();
        for (rank, &column) in self.columns.ids.iter().enumerate() {
            let mut id = self.file.rows[row][column].trim().trim_start_matches('#');
            if self.columns.platform == Platform::Moodle && rank == 0 {
                // This is written as `Participant 12`.
                id = id.trim_start_matches(|c: char| !c.is_ascii_digit());
            }
            ids.push(id.to_lowercase());
        }
        ids
    }
}
