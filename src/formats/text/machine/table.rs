//! Transition tables, in plain columns, Markdown or CSV.

use itertools::Itertools;

use crate::formats::pattern::pattern;
use crate::formats::reader::Reader;
use crate::formats::text::roles::Roles;

pub(super) const REMARK_HEADS: &str =
    "comment,comments,meaning,description,note,notes,explanation,remark,remarks";

/// How the cells of a table are told apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Divider {
    Spaces,
    Bar,
    Csv(u8),
}

pub(super) struct Table {
    divider: Divider,
    /// How many cells of a row come before the first column of moves.
    lead: usize,
    pub(super) columns: Vec<String>,
    /// The columns after those of moves. Each says whether a state has some roles, or else is a remark.
    pub(super) extras: Vec<Option<Roles>>,
}

#[derive(Default)]
pub(super) struct Row {
    pub(super) state: String,
    pub(super) roles: Roles,
    pub(super) cells: Vec<String>,
}

/// Why a line is no row of its table.
pub(super) enum Misfit {
    /// It has this many cells after its state.
    Cells(usize),
    NeitherYesNorNo(String),
}

fn extra_column(head: &str) -> Option<Option<Roles>> {
    let head = head.trim_end_matches('?').to_lowercase();
    if REMARK_HEADS.split(',').contains(&head.as_str()) { Some(None) } else { Roles::named(&head).map(Some) }
}

pub(super) fn is_rule(line: &str) -> bool {
    line.contains(['-', '=', '_'])
        && line.len() >= 3
        && line.chars().all(|c| "-=_+|:┼├┤┌┐└┘┬┴ \t".contains(c))
}

pub(super) fn split(line: &str, divider: Divider) -> Vec<String> {
    match divider {
        Divider::Bar => {
            let inner = line.strip_prefix('|').unwrap_or(line);
            inner.strip_suffix('|').unwrap_or(inner).split('|').map(|cell| cell.trim().to_owned()).collect()
        }
        Divider::Csv(delimiter) => {
            let mut records = csv::ReaderBuilder::new()
                .has_headers(false)
                .delimiter(delimiter)
                .trim(csv::Trim::All)
                .from_reader(line.as_bytes())
                .into_records();
            let cells = records.next().and_then(Result::ok).unwrap_or_default();
            regroup(cells.iter(), char::from(delimiter), |_| false)
        }
        Divider::Spaces => {
            regroup(line.split([' ', '\t', '|']).filter(|cell| !cell.is_empty()), ' ', |cell| {
                cell.ends_with(',') && cell.len() > 1
            })
        }
    }
}

/// Joins again the pieces of a cell that was split inside its brackets.
fn regroup<'t>(pieces: impl Iterator<Item = &'t str>, glue: char, goes_on: fn(&str) -> bool) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    let mut depth = 0;
    for piece in pieces {
        match cells.last_mut().filter(|cell| depth > 0 || goes_on(cell)) {
            Some(cell) => cell.extend([glue].into_iter().chain(piece.chars())),
            None => cells.push(piece.to_owned()),
        }
        if depth > 0 || piece.len() > 1 {
            depth += piece.matches(['{', '(', '[']).count() as isize
                - piece.matches(['}', ')', ']']).count() as isize;
        }
    }
    cells
}

/// The symbol in `a`, `Input a`, `Next state on a`, `x = a` or `δ(q, a)`.
fn column_name(cell: &str) -> &str {
    let shapes = || {
        pattern!(r"^(?:(?i:next(?: state)? )?(?:(?i:input|on|read|for|with)[ :=]+|[xσ] ?= ?)+(\S+)|(?i:next(?: state)?) ?\((\S+)\)|δ\(\w+, ?(.+)\))$").captures(cell)
    };
    let dressed = (cell.len() > 2).then(shapes).flatten();
    dressed.and_then(|found| found.iter().skip(1).flatten().next()).map_or(cell, |symbol| symbol.as_str())
}

/// Takes the marks for start and accepting states off the front of `text`.
pub(super) fn take_marks<'t>(mut text: &'t str, roles: &mut Roles) -> &'t str {
    loop {
        text = text.trim_start_matches([' ', '\t']);
        if let Some(rest) = ["↔", "<->"].iter().find_map(|mark| text.strip_prefix(mark)) {
            (text, roles.is_start, roles.is_accepting) = (rest, true, true);
        } else if let Some(rest) =
            ["-->", "->", "=>", "→", ">", "▷"].iter().find_map(|mark| text.strip_prefix(mark))
        {
            (text, roles.is_start) = (rest, true);
        } else if let Some(rest) = ["*", "+", "←", "<-"].iter().find_map(|mark| text.strip_prefix(mark)) {
            (text, roles.is_accepting) = (rest, true);
        } else {
            return text;
        }
    }
}

impl Table {
    /// The table that `header` starts, if it names symbols and `first_row` fits under it.
    pub(super) fn starting(reader: &Reader, header: &str, first_row: &str) -> Option<Table> {
        let dividers = [
            (Divider::Bar, '|'),
            (Divider::Csv(b';'), ';'),
            (Divider::Csv(b','), ','),
            (Divider::Spaces, ' '),
        ];
        let mut present = dividers.into_iter().filter(|&(divider, mark)| {
            divider == Divider::Spaces || header.contains(mark) && first_row.contains(mark)
        });
        present.find_map(|(divider, _)| Table::divided_by(reader, divider, header, first_row))
    }

    fn divided_by(reader: &Reader, divider: Divider, header: &str, first_row: &str) -> Option<Table> {
        let is_input = |cell: &str| {
            !cell.is_empty()
                && cell
                    .split(',')
                    .map(str::trim)
                    .all(|name| reader.alphabet.find(name).is_some() || reader.is_empty_word(name))
        };
        let is_symbol = |cell: &&String| is_input(cell) || cell.chars().count() == 1 || *cell == "blank";
        let mut cells: Vec<String> =
            split(header, divider).iter().map(|cell| column_name(cell).to_owned()).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        let mut extras = Vec::new();
        while let Some(extra) = cells.last().and_then(|head| extra_column(head)) {
            cells.pop();
            extras.insert(0, extra);
        }
        cells.first()?;
        let mut count = cells.iter().rev().take_while(is_symbol).count();
        let row_cells = split(
            if divider == Divider::Spaces { take_marks(first_row, &mut Roles::default()) } else { first_row },
            divider,
        )
        .len()
        .saturating_sub(extras.len());
        // Under a header of symbols alone, a row has one more cell. Otherwise the lines are triples, such as `1, 0, 2`.
        let is_triple = count == 3
            && cells.len() == 3
            && row_cells == 3
            && !first_row.contains('\t')
            && (is_input(&cells[0]) || cells[0].parse::<u32>().is_ok());
        if count == cells.len() && !is_input(&cells[0]) && (row_cells == count || "δΔQ".contains(&cells[0]))
        {
            count -= 1;
        }
        let lead = if divider == Divider::Spaces { 1 } else { (cells.len() - count).max(1) };
        let names_input =
            reader.is_inferring || cells[cells.len() - count..].iter().any(|cell| is_input(cell));
        let has_corner = cells.len() - count <= 3
            && cells[..cells.len() - count]
                .iter()
                .all(|cell| divider == Divider::Spaces || !cell.split_whitespace().skip(1).any(is_input));
        let is_titled = divider == Divider::Spaces
            && count < cells.len()
            && row_cells != count + 1
            && !first_row.contains('\t');
        let fits = !is_triple && count > 0 && names_input && has_corner && row_cells > lead && !is_titled;
        fits.then(|| Table { divider, lead, columns: cells[cells.len() - count..].to_vec(), extras })
    }

    pub(super) fn row(&self, line: &str) -> Result<Row, Misfit> {
        let mut row = Row::default();
        let line = if self.divider == Divider::Spaces { take_marks(line, &mut row.roles) } else { line };
        let (line, named) = line
            .contains('(')
            .then(|| Roles::taken_from(line))
            .flatten()
            .unwrap_or((line.to_owned(), Roles::default()));
        let line = &line;
        row.roles.add(named);
        let mut cells = split(line, self.divider);
        let wanted = self.lead + self.columns.len() + self.extras.len();
        // Kozen writes `3 F` for an accepting state.
        if cells.len() == wanted + 1 && cells[1] == "F" && cells[0].parse::<u32>().is_ok() {
            cells.remove(1);
            row.roles.is_accepting = true;
        }
        if self.extras.last() == Some(&None) {
            cells.truncate(wanted);
        }
        let is_delimited = self.divider != Divider::Spaces || line.contains('\t') && cells.len() != wanted;
        if self.divider == Divider::Spaces && is_delimited {
            cells = line.split('\t').map(|cell| cell.trim().to_owned()).collect();
        }
        while cells.len() > wanted && cells.pop_if(|cell| cell.is_empty()).is_some() {}
        if cells.len() > wanted
            || cells.len() < wanted && !is_delimited && cells.len() > 1
            || cells.len() < self.lead
        {
            return Err(Misfit::Cells(cells.len().saturating_sub(self.lead)));
        }
        row.cells = cells.split_off(self.lead);
        for (cell, roles) in row.cells.iter().skip(self.columns.len()).zip(&self.extras) {
            match (cell.to_lowercase().as_str(), roles) {
                ("no" | "n" | "false" | "0" | "" | "-" | "✗" | "✘" | "❌", _) | (_, None) => {}
                ("yes" | "y" | "true" | "1" | "*" | "✓" | "✔" | "✅", Some(roles)) => {
                    row.roles.add(*roles)
                }
                _ => return Err(Misfit::NeitherYesNorNo(cell.clone())),
            }
        }
        row.cells.truncate(self.columns.len());
        let lead = cells.iter().join(" ");
        let name = take_marks(&lead, &mut row.roles).trim();
        let name = &name.replace("^{*}", "*").replace("^*", "*");
        row.roles.is_accepting |= name.ends_with('*');
        row.state = name.trim_end_matches(['*', ':', ' ']).to_owned();
        Ok(row)
    }
}
