//! Machines as text: headers, then moves as arrows, as values of δ, or in a table.

use itertools::Itertools;

use super::headers::{self, Header};
use super::table::{self, Table};
use super::{GRAMMARS, MACHINES, lines};
use crate::formats::diagnostic::{counted, quote};
use crate::formats::fold::Folded;
use crate::formats::machine::label::{self, Label};
use crate::formats::machine::{Draft, Origin};
use crate::formats::pattern;
use crate::formats::reader::{Reader, look_alike};
use crate::model::Span;
use crate::model::conventions::{PdaAccept, TmAccept, TmTape};
use crate::model::description::{Description, Kind};
use crate::model::state::StateId;
use crate::model::tm::Shift;

const STATE: &str = r"\{[^{}]*\}|\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>|[\w'∅.+]+(?:-[\w']+)*";
const DELTA: &str = r"(?:δ|Δ|∂|[dD]elta|d|T|f)(?:_\w+)?\s*\(";

enum Statement<'t> {
    Header(Header, &'t str),
    /// The arguments between the brackets, and the value.
    Delta(&'t str, &'t str),
    /// From, to, and the label.
    Arrow(&'t str, &'t str, &'t str),
}

fn statement(line: &str) -> Option<Statement<'_>> {
    let part = |found: &regex::Captures, index| found.get(index).map(|part| part.range());
    let group = |found: &regex::Captures, index| part(found, index).map(|range| line[range].trim());
    if line.contains('(')
        && let Some(found) =
            pattern!(format!(r"^(?:{DELTA}|\()(.+?,.+?)\)\s*(?:=+>?|→|-+>|∋|⊢|contains)\s*(.*)$"))
                .captures(line)
    {
        return Some(Statement::Delta(group(&found, 1)?, group(&found, 2)?));
    } else if let Some((header, value)) = headers::parse(line) {
        return Some(Statement::Header(header, value));
    } else if let Some(found) = pattern!(format!(
        r"^({STATE})\s*(?:-+>|→|=>)\s*({STATE}|(?:[\w']+\s*,\s*)+[\w']+)\s*(?::|\son\s|\[label\s*=)\s*(.*)$"
    ))
    .captures(line)
    {
        let label = group(&found, 3)?;
        return Some(Statement::Arrow(
            group(&found, 1)?,
            group(&found, 2)?,
            if line.contains("[label") { label.trim_matches([']', '"']) } else { label },
        ));
    } else if let Some(found) =
        pattern!(format!(r"^({STATE})\s*-+\s*(.+?)\s*(?:-+>|-*→)\s*({STATE})$")).captures(line)
    {
        let label = group(&found, 2)?;
        let bare =
            label.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(|inner| !inner.is_empty());
        return Some(Statement::Arrow(group(&found, 1)?, group(&found, 3)?, bare.unwrap_or(label)));
    }
    let found = pattern!(format!(r"^((?:{STATE})\s*,.+?)\s*(?:-+>|→|=>?)\s*(.+)$")).captures(line)?;
    Some(Statement::Delta(group(&found, 1)?, group(&found, 2)?))
}

/// Splits a line that holds several statements.
fn pieces<'t>(reader: &Reader, line: &'t str) -> Vec<&'t str> {
    let next = pattern!(format!(
        r"(?:[;,]\s*|\s+)({DELTA})|(?:[;,]\s*|\s\s+|\t)([\w']+\s*(?:-+>|→)\s*[\w']+\s*:|[\w']+\s*-+[^\s>-]+-+>|\p{{L}}[\w ]*[:=])|;\s*(\([\w']+,[^()]*\)\s*(?:=|→|->)|[\w']+\s*,[^;,]*(?:→|->))"
    ));
    let (mut found, mut start) = (Vec::new(), 0);
    for cut in line.contains([';', ',', ' ', '\t']).then(|| next.captures_iter(line)).into_iter().flatten() {
        let (Some(gap), Some(piece)) = (cut.get(0), cut.get(1).or(cut.get(2)).or(cut.get(3))) else {
            continue;
        };
        let is_header = !piece.as_str().contains(['>', '→', '(']);
        let is_whole = statement(&line[start..gap.start()])
            .is_some_and(|before| cut.get(3).is_none() || matches!(before, Statement::Delta(..)));
        if is_whole && (!is_header || headers::parse(&line[piece.start()..]).is_some()) {
            found.push(&line[start..gap.start()]);
            start = piece.start();
        }
    }
    found.push(&line[start..]);
    found
        .into_iter()
        .map(|piece| {
            piece
                .trim_end_matches(|c: char| c.is_whitespace() || ";,".contains(c) && !reader.alphabet.uses(c))
        })
        .collect()
}

pub(super) fn recognises(reader: &Reader, lines: &[&str]) -> bool {
    let wants_machine = reader.wants(&MACHINES);
    let is_sign = |line: &&str| match statement(lines::unnumbered(line)) {
        Some(Statement::Delta(..)) => {
            line.contains(['δ', 'Δ']) || line.contains("d(") || line.contains("delta") || wants_machine
        }
        Some(Statement::Arrow(..)) => wants_machine || !reader.alphabet.uses(':') && !reader.wants(&GRAMMARS),
        Some(Statement::Header(Header::Start, _)) => wants_machine && !line.contains('='),
        Some(Statement::Header(Header::Accept, _)) => wants_machine || line.starts_with("accept"),
        _ => false,
    };
    let is_marked = |row: &&str| {
        row.trim_start_matches(['|', ' ', '*', '"']).starts_with(['→', '-', '>']) && !table::is_rule(row)
    };
    let rows = lines.iter().filter(|line| !table::is_rule(line));
    lines.iter().any(is_sign)
        || lines.iter().any(is_marked)
            && rows.tuple_windows().any(|(header, row)| Table::starting(reader, header, row).is_some())
}

struct Parser<'r, 'a, 't> {
    reader: &'r mut Reader<'a>,
    folded: &'t Folded,
    draft: Draft,
    /// Whether some move starts from a state named by a set, so that `{p, q}` is one state everywhere.
    has_set_names: bool,
}

pub(super) fn read(reader: &mut Reader, folded: &Folded, lines: &[&str]) -> Option<Description> {
    let lines = lines.iter().copied().filter(|line| !table::is_rule(line)).collect_vec();
    let has_set_names = lines.iter().any(|line| {
        line.contains('{')
            && pattern!(format!(r"^(?:{DELTA}\s*\{{|[-→>*|\s\x22]*\{{[^{{}}]*\}}\*?\x22?\s*[^\s,}}])"))
                .is_match(lines::unnumbered(line))
    });
    let mut parser = Parser { reader, folded, draft: Draft::new(Origin::Text), has_set_names };
    let (mut stated, mut others, mut table) = (Vec::new(), Vec::new(), None::<Table>);
    for (index, &line) in lines.iter().enumerate() {
        let mut body = lines::unnumbered(line);
        if let Some((Header::Moves, rest)) = headers::parse(body) {
            body = rest;
        }
        let statements: Option<Vec<_>> =
            pieces(parser.reader, body).into_iter().map(|piece| Some((statement(piece)?, piece))).collect();
        if body.trim_matches(['{', '}', ' ']).is_empty() {
            continue;
        } else if let Some(statements) = statements.filter(|found| {
            table.is_none() || matches!(found[0].0, Statement::Header(..)) || body.contains(['=', ':'])
        }) {
            for (statement, piece) in statements {
                match statement {
                    Statement::Header(header, value) => stated.push((header, value, folded.span(piece))),
                    Statement::Delta(arguments, value) => parser.delta(arguments, value, folded.span(piece)),
                    Statement::Arrow(from, to, label) => parser.arrow(from, to, label),
                }
            }
        } else if let Some(table) = table.as_ref().filter(|table| {
            !parser.is_prose(line)
                || table.row(line).is_ok_and(|row| {
                    row.is_start
                        || row.is_accepting
                        || parser.find(&row.state).is_some()
                        || parser.leads_on(&row)
                })
        }) {
            parser.row(table, line);
        } else if let Some(found) = lines
            .get(index + 1)
            .filter(|next| statement(next).is_none())
            .and_then(|next| Table::starting(parser.reader, line, next))
        {
            table = Some(found);
        } else {
            others.push(line);
        }
    }
    let moving = parser.draft.states.len();
    // A tuple only fills in what no header says, so it comes last.
    stated.sort_by_key(|&(header, ..)| header == Header::Tuple);
    stated.into_iter().for_each(|(header, value, span)| parser.header(header, value, span));
    others.into_iter().for_each(|line| parser.account_for(line));
    parser.check_spelling(moving);
    if parser.draft.states.is_empty() {
        return reader.fail(folded.span(lines.first()?), "no state or move was found. A machine has lines such as `start: q0`, `accept: q1` and `q0 -> q1: a`");
    }
    parser.draft.build(reader)
}

fn means_nothing(text: &str) -> bool {
    matches!(
        text.to_lowercase().as_str(),
        "" | "-" | "--" | "∅" | "ø" | "φ" | "{}" | "{ }" | "none" | "undefined" | "/"
    )
}

impl Parser<'_, '_, '_> {
    /// One spelling for `q_0` and `q0`, and for a set in any order.
    fn canonical(&self, name: &str) -> String {
        let name = self.reader.quoted(name).map_or(name, |(inner, _)| inner);
        let name: String = name
            .chars()
            .enumerate()
            .filter(|&(at, c)| {
                !(c.is_whitespace()
                    || c == '_' && name.chars().nth(at + 1).is_some_and(|next| next.is_ascii_digit()))
            })
            .map(|(_, c)| c)
            .collect();
        match name.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
            Some("") => "∅".into(),
            Some(members) => format!("{{{}}}", members.split(',').sorted().join(",")),
            None => name,
        }
    }

    fn find(&self, name: &str) -> Option<StateId> {
        self.draft.find(&self.canonical(name))
    }

    fn state(&mut self, name: &str, span: Span) -> StateId {
        let is_plain = name.chars().all(|c| c.is_alphanumeric() || c == '_') && !name.is_empty();
        if name.len() > 200
            || !is_plain
                && !pattern!(format!(r#"^(?:{STATE}|"[^"]+"|[\w']+[(\[{{][^(\[{{]*[)\]}}])$"#)).is_match(name)
        {
            self.reader.error(
                span,
                format!("{} cannot be a state's name; use letters, digits and `_`", quote(name)),
            );
            return self.draft.state("?", span);
        }
        self.draft.state(&self.canonical(name), span)
    }

    /// The states in `p`, `p, q` or `{p, q}`.
    fn states(&mut self, text: &str, span: Span) -> Vec<StateId> {
        if means_nothing(text)
            && !(self.has_set_names && matches!(text, "∅" | "{}"))
            && self.find(text).is_none()
        {
            return Vec::new();
        }
        let set = label::tuple(text).filter(|(_, length)| {
            *length == text.len()
                && (text.starts_with('{')
                    || text.starts_with('[')
                        && self.draft.states.iter().all(|state| !state.name.starts_with('[')))
        });
        let names = match set {
            Some((members, _))
                if !self.has_set_names || members.iter().any(|member| member.starts_with('{')) =>
            {
                members
            }
            _ => list(text),
        };
        names.into_iter().map(|name| self.state(name, span)).collect()
    }

    fn arrow(&mut self, from: &str, to: &str, label: &str) {
        let (from, span) = (self.state(from, self.folded.span(from)), self.folded.span(label));
        if label.is_empty() {
            self.reader.error(span, "this move has no label; write ε if it reads nothing");
        }
        for to in self.states(to, self.folded.span(to)) {
            self.draft.add(from, to, Label::Free(label.to_owned()), span);
        }
    }

    fn delta(&mut self, arguments: &str, value: &str, span: Span) {
        let (from, rest) = first_state(arguments);
        let from = self.state(from, self.folded.span(from));
        let value =
            if value.ends_with(").") || value.ends_with("}.") { &value[..value.len() - 1] } else { value };
        if value.is_empty() {
            self.reader.error(span, "this move has no result; write ∅ if there is none");
        }
        self.results(from, &label::fields(self.reader, rest, &[","]), value, span);
    }

    /// Adds the moves that `value` lists for one state and what it reads.
    fn results(&mut self, from: StateId, reads: &[&str], value: &str, span: Span) {
        let inner = value.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).map_or(value, str::trim);
        let arity = |name: &str| label::tuple(name).map(|(parts, _)| parts.len());
        let name = &self.draft.states[from.index()].name;
        let names_state = name.starts_with('(') && arity(inner) == arity(name) && !inner.starts_with("((");
        let is_bare_tuple = !value.starts_with('{')
            && (reads.len() > 1
                || self.reader.wants(&[Kind::Tm, Kind::Pda])
                || self.reader.kinds.is_empty() && value.ends_with(['L', 'R']))
            && value.contains([',', ' ']);
        if means_nothing(value) && reads.len() > 1 {
            return;
        } else if !(inner.starts_with('(') && inner.contains(',') && !names_state || is_bare_tuple) {
            if reads.len() > 1 {
                return self
                    .reader
                    .error(span, "this move reads and pops, so its result is a pair such as `(q1, AZ)`");
            }
            return self
                .states(value, span)
                .into_iter()
                .for_each(|to| self.draft.add(from, to, Label::Read(reads[0].to_owned()), span));
        }
        let next_tuple = pattern!(r"\)\s*(?:,|\||or)\s*(\((?:[\w']|[({\[][\w']))");
        let cuts = next_tuple
            .captures_iter(inner)
            .filter_map(|found| Some((found.get(0)?.start() + 1, found.get(1)?.start())));
        let cuts = cuts.filter(|&(end, _)| {
            self.reader.alphabet.uses('(')
                || self.reader.alphabet.uses(')')
                || inner[..end].matches('(').count() <= inner[..end].matches(')').count()
                || self.reader.is_inferring && !inner.contains("))")
        });
        let (ends, starts): (Vec<_>, Vec<_>) = cuts.unzip();
        for (start, end) in std::iter::once(0).chain(starts).zip(ends.into_iter().chain([inner.len()])) {
            let tuple = &inner[start..end];
            let bare = match tuple.strip_prefix('(') {
                Some(rest) => rest.strip_suffix(')'),
                None => Some(tuple),
            };
            let Some(bare) = bare else {
                return self.reader.error(span, "a `(` in this move is never closed");
            };
            let spaced = bare.split_whitespace().join(",");
            let (to, rest) = first_state(if bare.contains(',') { bare } else { &spaced });
            let to = self.state(to, span);
            match self.label(reads, rest) {
                Some(label) => self.draft.add(from, to, label, span),
                None => self.reader.error(span, "this is neither a PDA's move, as in `δ(p, a, X) = (q, YX)`, nor a Turing machine's, as in `δ(p, a) = (q, X, R)`"),
            }
        }
    }

    fn label(&self, reads: &[&str], rest: &str) -> Option<Label> {
        let results = label::fields(self.reader, rest, &[","]);
        let has_tuple_of_shifts = results.iter().any(|field| {
            label::tuple(field).is_some_and(|(parts, _)| {
                parts.len() > 1 && parts.last().is_some_and(|last| label::shift(last).is_some())
            })
        });
        if has_tuple_of_shifts && results.iter().all(|field| label::tuple(field).is_some()) {
            let flat = |fields: &[&str]| {
                fields
                    .iter()
                    .flat_map(|field| label::tuple(field).map_or(vec![*field], |(parts, _)| parts))
                    .map(str::to_owned)
                    .collect_vec()
            };
            let (reads, results) = (flat(reads), flat(&results));
            return Label::on_tapes(
                &reads.iter().map(String::as_str).collect_vec(),
                &results.iter().map(String::as_str).collect_vec(),
            );
        }
        match (reads, &results[..]) {
            ([read, pop], _)
                if results.len() == 1 || results.len() != 4 && self.reader.alphabet.uses(',') =>
            {
                Some(Label::Stack((*read).to_owned(), vec![[(*pop).to_owned(), rest.trim().to_owned()]]))
            }
            ([_], [_]) if !self.reader.wants(&[Kind::Tm]) => None,
            ([read], [only]) => {
                Some(label::shift(only).filter(|_| self.reader.alphabet.find(only).is_none()).map_or_else(
                    || Label::on_tape(read, Some(only), Shift::Stay),
                    |shift| Label::on_tape(read, None, shift),
                ))
            }
            ([read, pops @ ..], pushes) if pops.len() == pushes.len() => Some(Label::Stack(
                (*read).to_owned(),
                pops.iter().zip(pushes).map(|(&pop, &push)| [pop.to_owned(), push.to_owned()]).collect(),
            )),
            _ => Label::on_tapes(reads, &results),
        }
    }

    fn leads_on(&self, row: &table::Row) -> bool {
        row.cells.iter().any(|cell| {
            *cell == row.state
                || means_nothing(cell)
                || cell.starts_with(['{', '('])
                || self.find(cell).is_some()
        })
    }

    fn row(&mut self, table: &Table, line: &str) {
        let span = self.folded.span(line);
        let row = match table.row(line) {
            Ok(row) => row,
            Err(cells) => {
                let message = format!(
                    "this row has {} after its state, but the table has {}; write `-` where there is no move",
                    counted(cells, "cell"),
                    counted(table.columns.len(), "column")
                );
                return self.reader.error(span, message);
            }
        };
        let from = self.state(&row.state, span);
        self.draft.starts.extend(row.is_start.then_some(from));
        self.draft.states[from.index()].accepting |= row.is_accepting;
        for (column, cell) in table.columns.iter().zip(&row.cells) {
            self.results(from, &[column], cell.trim_start_matches('*'), span);
        }
    }

    fn header(&mut self, header: Header, value: &str, span: Span) {
        let bare = self.reader.quoted(value).map_or(value, |(inner, _)| inner).to_owned();
        let has = |word: &str| value.to_lowercase().contains(word);
        let value = value.trim_end_matches('.');
        match header {
            Header::Start | Header::Accept | Header::Reject => {
                let is_list = value.contains(' ') && !value.contains([',', '{', '(', '[']);
                let listed = if is_list {
                    value.split_whitespace().filter(|word| *word != "and").join(",")
                } else {
                    value.replace(" and ", ",")
                };
                let states = if header == Header::Accept && matches!(value, "∅" | "{}") {
                    Vec::new()
                } else {
                    self.states(&listed, span)
                };
                match header {
                    Header::Start => self.draft.starts.extend(states),
                    Header::Reject => self.draft.rejecting.extend(states),
                    _ => {
                        states.into_iter().for_each(|state| self.draft.states[state.index()].accepting = true)
                    }
                }
            }
            Header::States if value.parse::<usize>().is_err() && !value.contains("..") => {
                let listed =
                    if value.contains(',') { value.to_owned() } else { value.split_whitespace().join(",") };
                self.states(&listed, span);
            }
            Header::Symbols => {
                self.draft.symbols = list(value.trim_matches(['{', '}', ' ']))
                    .into_iter()
                    .flat_map(str::split_whitespace)
                    .map(str::to_owned)
                    .collect()
            }
            Header::Stack => self.draft.stack = Some(if bare == "empty" { String::new() } else { bare }),
            Header::Blank => self.draft.blank = Some(if bare.trim().is_empty() { "_".into() } else { bare }),
            Header::AcceptBy if has("halt") => {
                self.draft.conventions.tm_accept =
                    Some(if has("final") { TmAccept::HaltInFinal } else { TmAccept::Halt })
            }
            Header::AcceptBy if has("enter") => self.draft.conventions.tm_accept = Some(TmAccept::Enter),
            Header::AcceptBy if has("both") || has("final") && has("empty") && !has(" or ") => {
                self.draft.conventions.pda_accept = Some(PdaAccept::Both)
            }
            Header::AcceptBy if has("final") != has("empty") => {
                self.draft.conventions.pda_accept =
                    Some(if has("final") { PdaAccept::FinalState } else { PdaAccept::EmptyStack })
            }
            Header::AcceptBy => self
                .reader
                .error(span, "write `accept by: final state`, `accept by: empty stack` or `accept by: both`"),
            Header::Tape if has("one") && has("way") => self.draft.conventions.tm_tape = Some(TmTape::OneWay),
            Header::Tape if has("two") && has("way") => self.draft.conventions.tm_tape = Some(TmTape::TwoWay),
            Header::Tape if has("marker") => self.draft.conventions.tm_tape = Some(TmTape::EndMarkers),
            Header::Tape => self.reader.skip(span, value),
            Header::Tapes => self.draft.tapes = value.parse().ok().filter(|&tapes| tapes > 0),
            Header::Tuple => self.tuple(value, span),
            Header::Alphabet if self.reader.is_inferring => value
                .chars()
                .filter(|c| !"{}, ε".contains(*c))
                .for_each(|c| self.reader.collect(&c.to_string())),
            Header::States | Header::Alphabet | Header::Moves => {}
        }
    }

    /// After δ come the start state, then accepting and rejecting states, or the first stack symbol or the blank.
    fn tuple(&mut self, value: &str, span: Span) {
        let parts = list(value.trim_start_matches(['(', '<']).trim_end_matches([')', '>']));
        let delta =
            parts.iter().position(|part| part.starts_with(['δ', 'Δ']) || matches!(*part, "d" | "delta"));
        let Some(delta) = delta else { return self.reader.skip(span, value) };
        let rest = if delta + 1 < parts.len() { &parts[delta + 1..] } else { &parts[2.min(delta)..delta] };
        let Some((start, rest)) = rest.split_first() else { return };
        if self.draft.starts.is_empty() {
            self.header(Header::Start, start, span);
        }
        let mut has_accepting = self.draft.states.iter().any(|state| state.accepting);
        let is_pda = self.reader.wants(&[Kind::Pda])
            || self.draft.edges.iter().any(|edge| matches!(edge.label, Label::Stack(..)));
        for (index, part) in rest.iter().enumerate() {
            let is_last = index + 1 == rest.len();
            if part.starts_with('{')
                || self.find(part).is_some()
                    && (is_last || !rest[index + 1].starts_with(['{', 'F']))
                    && !(has_accepting && *part == "F")
            {
                let header = if index == 1 && self.find(rest[0]).is_some() && !part.starts_with('{') {
                    Header::Reject
                } else {
                    Header::Accept
                };
                if header == Header::Reject || !has_accepting {
                    self.header(header, part, span);
                }
                has_accepting = true;
            } else if index == 0 && !matches!(*part, "F" | "A" | "∅") && !part.starts_with('q') {
                let slot = if is_pda { &mut self.draft.stack } else { &mut self.draft.blank };
                slot.get_or_insert_with(|| (*part).to_owned());
            }
        }
    }

    fn is_prose(&self, line: &str) -> bool {
        lines::is_ornament(line) && !line.contains([' ', '\t'])
            || lines::has_prose(line, |word| {
                self.find(word).is_some() || self.reader.is_empty_word(word) || word == "delta"
            })
    }

    /// A line that was not understood is skipped only if it is plainly not meant as part of the machine.
    fn account_for(&mut self, whole: &str) {
        let (line, span) = (lines::unnumbered(whole), self.folded.span(whole));
        let words = |text: &str| {
            text.split(|c: char| !c.is_alphanumeric() && c != '_')
                .filter(|word| !word.is_empty())
                .map(|word| self.find(word).is_some())
                .collect_vec()
        };
        let known = words(line);
        let header = headers::split(line).filter(|(key, _)| !key.contains('('));
        if let Some(meant) = header.and_then(|(key, _)| headers::misspelt(key)) {
            return self
                .reader
                .error(span, format!("this line was not understood; did you mean `{meant}:`?"));
        }
        let lists_states = header.is_some_and(|(key, value)| {
            !value.is_empty()
                && words(value).iter().all(|&is_state| is_state)
                && !pattern!(r"(?i)question|problem|exercise|name|part|task|homework|group").is_match(key)
        });
        let is_move = line.contains(['→', '>']) && known.contains(&true) && !self.is_prose(line)
            || pattern!(format!("^{DELTA}")).is_match(line)
            || known.first() == Some(&true) && known.len() > 1 && known[1..].contains(&true);
        let names_role = pattern!(r"(?i)\b(start|initial|accept\w*|final)\b").is_match(line)
            && line
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .any(|word| word.len() > 1 && self.find(word).is_some());
        let is_aside = self.is_prose(line)
            || lines::is_ornament(whole)
            || line.contains('{') && line.contains('|')
            || line.starts_with(['δ', 'Δ']) && line.contains(':');
        if lists_states || names_role && line.split_whitespace().count() <= 6 {
            self.reader.error(span, "this line names states, but not in a way that is understood. Write `start: q0`, `accept: q1, q2` or `reject: q3`");
        } else if is_move || !is_aside {
            self.reader.error(
                span,
                "this line was not understood. A move looks like `q0 -> q1: a` or `δ(q0, a) = q1`",
            );
        } else {
            self.reader.skip(span, whole);
        }
    }

    /// Finds a state that is spelled in two ways. The first `moving` states are those that moves or rows name.
    fn check_spelling(&mut self, moving: usize) {
        let states = &self.draft.states;
        let mut is_source = vec![false; states.len()];
        let mut is_target = is_source.clone();
        self.draft
            .edges
            .iter()
            .for_each(|edge| (is_source[edge.from.index()], is_target[edge.to.index()]) = (true, true));
        let is_start = |index: usize| self.draft.starts.contains(&StateId::new(index));
        let is_loose = |&index: &usize| !(is_source[index] && (is_target[index] || is_start(index)));
        for index in (0..states.len()).filter(is_loose).take(50) {
            let state = &states[index];
            let twin = states[..moving]
                .iter()
                .find(|other| other.name != state.name && look_alike(&other.name, &state.name));
            match twin {
                Some(twin) if index >= moving && (state.accepting || is_start(index)) => self.reader.error(
                    state.span,
                    format!("no move uses the state `{}`; did you mean `{}`?", state.name, twin.name),
                ),
                Some(twin) => self.reader.warn(
                    state.span,
                    format!(
                        "`{}` and `{}` are two different states; is one a slip for the other?",
                        state.name, twin.name
                    ),
                ),
                None if index >= moving && moving > 0 && (state.accepting || is_start(index)) => {
                    self.reader.warn(state.span, format!("no move uses the state `{}`", state.name))
                }
                None => {}
            }
        }
    }
}

/// Splits off the state that a list starts with, which may itself be a set or a tuple.
fn first_state(text: &str) -> (&str, &str) {
    let from = label::tuple(text).map_or(0, |(_, length)| length);
    text[from..]
        .find(',')
        .map_or((text.trim(), ""), |at| (text[..from + at].trim(), text[from + at + 1..].trim()))
}

fn list(mut text: &str) -> Vec<&str> {
    let mut items = Vec::new();
    while !text.is_empty() {
        let (item, rest) = first_state(text);
        items.extend((!item.is_empty()).then_some(item));
        text = rest;
    }
    items
}
