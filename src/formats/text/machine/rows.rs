//! From the rows of a table to moves.

use super::move_list::Cells;
use super::table::{self, Misfit, Table};
use super::{Parser, means_nothing};
use crate::diagnostic::wording::{counted, quote};
use crate::formats::machine::label::{self, Label};
use crate::formats::text::roles::Roles;
use crate::model::Span;

impl Parser<'_, '_, '_> {
    /// Prose below a table is a row only if it has a mark, or leads to or from a state.
    pub(super) fn is_row(&self, table: &Table, line: &str) -> bool {
        let leads_on = |row: &table::Row| {
            row.cells.iter().any(|cell| {
                *cell == row.state
                    || means_nothing(cell)
                    || cell.starts_with(['{', '('])
                    || self.find(cell).is_some()
            })
        };
        !self.is_prose(line)
            || matches!(table.row(line), Err(Misfit::NeitherYesNorNo(_)))
            || table.row(line).is_ok_and(|row| {
                row.roles != Roles::default() || self.find(&row.state).is_some() || leads_on(&row)
            })
    }

    pub(super) fn row(&mut self, table: &Table, line: &str) {
        let span = self.folded.span(line);
        let row = match table.row(line) {
            Ok(row) => row,
            Err(Misfit::NeitherYesNorNo(cell)) => {
                return self.reader.error(span, format!("{} is neither `yes` nor `no`", quote(&cell)));
            }
            Err(Misfit::Cells(cells)) => {
                let message = format!(
                    "this row has {} after its state, but the table has {}; write `-` where there is no move",
                    counted(cells, "cell"),
                    counted(table.columns.len() + table.extras.len(), "column")
                );
                return self.reader.error(span, message);
            }
        };
        let stem = self.without_accepting_mark(&row.state);
        if let Some(stem) = stem {
            self.reader.note(span, format!("`{}` was read as the accepting state `{stem}`", row.state));
        }
        let from = match stem {
            None if !row.roles.is_start => self.leading_state(&row.state, span),
            _ => self.state(stem.unwrap_or(&row.state), span),
        };
        self.assign(from, Roles { is_accepting: row.roles.is_accepting || stem.is_some(), ..row.roles });
        for (column, cell) in table.columns.iter().zip(&row.cells) {
            self.results(from, &[column], cell.trim_start_matches('*'), span);
        }
    }

    /// The state in Kozen's `q2F`, or in a circled `(q2)`, where moves lead to it only without that mark.
    fn without_accepting_mark<'n>(&self, name: &'n str) -> Option<&'n str> {
        let stem = match name.strip_suffix('F') {
            Some(stem) if !self.is_inner_word(name) => stem.trim_end(),
            _ if name.starts_with('(') && !name.contains(',') && !self.is_inner_word(name) => {
                name.trim_matches(['(', ')'])
            }
            _ => return None,
        };
        (!stem.is_empty() && self.is_inner_word(stem)).then_some(stem)
    }

    pub(super) fn listed_move(&mut self, cells: &Cells, span: Span) {
        let mut roles = Roles::default();
        let from = self.state(table::take_marks(&cells.from, &mut roles), span);
        self.assign(from, roles);
        let label = match (&cells.pop, &cells.push, &cells.shift) {
            (Some(pop), Some(push), _) => Label::Stack(cells.read.clone(), vec![[pop.clone(), push.clone()]]),
            (.., Some(shift)) => match label::shift(shift) {
                Some(shift) => Label::on_tape(&cells.read, cells.write.as_deref(), shift),
                None => {
                    return self
                        .reader
                        .error(span, format!("{} is not a move of the head: L, R or S", quote(shift)));
                }
            },
            _ => {
                let reads: Vec<&str> =
                    std::iter::once(&cells.read).chain(&cells.pop).map(String::as_str).collect();
                return self.results(from, &reads, &cells.to, span);
            }
        };
        for to in self.states(&cells.to, span) {
            self.draft.add(from, to, label.clone(), span);
        }
    }
}
