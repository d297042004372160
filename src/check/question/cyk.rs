//! The CYK table of a word.

use itertools::Itertools;

use super::sheet::{Flaw, Sheet};
use crate::diagnostic::wording::{counted, quote};
use crate::exercise::question::{Cyk, Variables};
use crate::formats::pattern::pattern;
use crate::formats::text::lines;

/// From the last index, and a substring's length less one and its start, to its row and column. The widest row is 0.
type Layout = fn(usize, usize, usize) -> (usize, usize);

/// Books give a row to each length, each start or each end. The one that fits an answer best is taken.
const LAYOUTS: [Layout; 5] = [
    |_, length, start| (length, start),
    |_, length, start| (start, length),
    |last, length, start| (start, last - start - length),
    |last, length, start| (last - start - length, start),
    |last, length, start| (last - start - length, length),
];

impl Cyk {
    fn cell(&self, sheet: &mut Sheet, text: &str) -> Result<Variables, Flaw> {
        let (mut variables, mut rest) = (Variables::new(), text);
        loop {
            rest = rest.trim_start_matches(['{', '}', ',', ' ', '-', '∅', 'Ø', 'φ', 'Φ', 'ø']);
            match self
                .names
                .iter()
                .enumerate()
                .filter(|(_, name)| rest.starts_with(name.as_str()))
                .max_by_key(|(_, name)| name.len())
            {
                _ if rest.is_empty() => return Ok(variables),
                Some((index, name)) => {
                    variables.insert(index);
                    rest = &rest[name.len()..];
                }
                None => {
                    return sheet.unreadable(
                        rest,
                        format!("{} is not a set of the grammar's variables", quote(text)),
                    );
                }
            }
        }
    }

    pub(super) fn check(&self, sheet: &mut Sheet) -> Result<(), Flaw> {
        let alphabet = sheet.reader.alphabet;
        sheet.skip_titles(|word| word.chars().all(|c| self.names.iter().any(|name| name.contains(c))));
        let mut rows = Vec::new();
        for line in sheet.lines.clone() {
            let body = pattern!(r"^(?:(?i:length|row)\s*)?[0-9]+\s*[:.)]\s*")
                .find(line)
                .map_or(line, |label| &line[label.end()..]);
            let cells = pattern!(r"\{[^{}]*\}|[^\s|{},;]+(?:,\s?[^\s|{},;]+)*")
                .find_iter(body)
                .map(|cell| cell.as_str())
                .collect_vec();
            let is_word =
                alphabet.split(&cells.concat().replace([',', ' '], "")).is_ok_and(|word| word == self.word);
            let is_notation =
                |word: &str| word.chars().all(|c| self.names.iter().any(|name| name.contains(c)));
            if !is_word && !line.contains('{') && lines::has_prose(body, is_notation) {
                sheet.reader.skip(sheet.folded.span(line), line);
            } else if !is_word && !pattern!(r"^[|: ]*(---+[|:+ ]*)+$").is_match(line) {
                rows.push((
                    line,
                    cells
                        .into_iter()
                        .map(|text| Ok((self.cell(sheet, text)?, text)))
                        .collect::<Result<Vec<_>, Flaw>>()?,
                ));
            }
        }
        if rows.first().map(|(_, cells)| cells.len()) < rows.last().map(|(_, cells)| cells.len()) {
            rows.reverse();
        }
        if rows.len() != self.word.len() {
            return sheet.unreadable(
                sheet.lines[0],
                format!(
                    "the table has {}, and needs {}: one for each length",
                    counted(rows.len(), "row"),
                    self.word.len()
                ),
            );
        } else if let Some(((line, cells), right)) =
            rows.iter().zip(&self.table).find(|((_, cells), right)| cells.len() != right.len())
        {
            return sheet.unreadable(
                line,
                format!(
                    "this row has {}, and needs {}; write {{}} for an empty one",
                    counted(cells.len(), "cell"),
                    right.len()
                ),
            );
        }
        let last = rows.len() - 1;
        let by_length = |layout: Layout| {
            let cell = |length, start| {
                let (row, column) = layout(last, length, start);
                &rows[row].1[column]
            };
            (0..=last)
                .map(|length| (0..=last - length).map(|start| cell(length, start)).collect_vec())
                .collect_vec()
        };
        let faults = |rows: &Vec<Vec<&(Variables, &str)>>| {
            rows.iter()
                .flatten()
                .zip(self.table.iter().flatten())
                .filter(|((given, _), right)| given != *right)
                .count()
        };
        let rows = LAYOUTS.map(by_length).into_iter().min_by_key(faults).unwrap_or_default();
        for (index, (cells, right)) in rows.iter().zip(&self.table).enumerate() {
            if let Some((start, ((given, text), right))) =
                cells.iter().zip(right).enumerate().find(|(_, ((given, _), right))| given != *right)
            {
                let part = alphabet.show(&self.word[start..=start + index]);
                let fault = given
                    .difference(right)
                    .next()
                    .map_or("lacks a variable that derives it".into(), |&extra| {
                        format!("has {}, which does not derive it", self.names[extra])
                    });
                return sheet.wrong(
                    text,
                    format!(
                        "the cell for {part} (length {}, from position {}) {fault}",
                        index + 1,
                        start + 1
                    ),
                );
            }
        }
        Ok(())
    }
}
