//! Machines as text: headers, then moves as arrows, as values of δ, or in a table.

mod headers;
mod leftovers;
mod move_list;
mod rows;
mod settings;
mod state_list;
mod statement;
mod table;

use std::cell::OnceCell;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::headers::{Header, PartNames};
use self::move_list::MoveList;
use self::state_list::{first_state, list};
use self::statement::{DELTA, STATE, Statement};
use self::table::Table;
use super::lines;
use super::roles::Roles;
use crate::diagnostic::wording::quote;
use crate::formats::fold::Folded;
use crate::formats::machine::draft::{Draft, Origin};
use crate::formats::machine::label::{self, Label};
use crate::formats::pattern::pattern;
use crate::formats::reader::{GRAMMARS, MACHINES, Reader};
use crate::model::Span;
use crate::model::description::{Description, Kind};
use crate::model::state::StateId;
use crate::model::tm::Shift;

pub(super) fn recognises(reader: &Reader, lines: &[&str]) -> bool {
    let wants_machine = reader.wants(&MACHINES);
    let is_sign = |line: &&str| match statement::parse(lines::unnumbered(line)) {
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
        || wants_machine && lines.iter().any(|line| MoveList::starting(line).is_some())
        || lines.iter().any(is_marked)
            && rows.tuple_windows().any(|(header, row)| Table::starting(reader, header, row).is_some())
}

struct Parser<'r, 'a, 't> {
    reader: &'r mut Reader<'a>,
    folded: &'t Folded,
    draft: Draft,
    /// Whether some move starts from a state named by a set, so that `{p, q}` is one state everywhere.
    has_set_names: bool,
    /// The words that stand somewhere other than first on a line.
    inner_words: OnceCell<FxHashSet<String>>,
}

pub(super) fn read(reader: &mut Reader, folded: &Folded, lines: &[&str]) -> Option<Description> {
    let lines = lines.iter().copied().filter(|line| !table::is_rule(line)).collect_vec();
    let has_set_names = lines.iter().any(|line| {
        line.contains('{')
            && pattern!(format!(r"^(?:{DELTA}\s*\{{|[-→>*|\s\x22]*\{{[^{{}}]*\}}\*?\x22?\s*[^\s,}}])"))
                .is_match(lines::unnumbered(line))
    });
    let mut parser = Parser {
        reader,
        folded,
        draft: Draft::new(Origin::Text),
        has_set_names,
        inner_words: OnceCell::new(),
    };
    let (part_names, mut move_list) = (PartNames::of(&lines), None::<MoveList>);
    let (mut stated, mut others, mut table) = (Vec::new(), Vec::new(), None::<Table>);
    // A header whose list goes on in the next line.
    let mut open = None;
    for (index, &line) in lines.iter().enumerate() {
        let mut body = lines::unnumbered(line);
        if let Some((Header::Moves, rest)) = headers::parse(body) {
            body = rest;
        }
        let next = lines
            .get(index + 1)
            .filter(|next| !next.contains(['=', ':']) || statement::parse(next).is_none());
        let starts_table = || next.and_then(|next| Table::starting(parser.reader, line, next));
        let read_piece = |piece| {
            let defined = part_names.header(piece).map(|(header, value)| Statement::Header(header, value));
            let loose = || {
                statement::loose_move(parser.reader, piece)
                    .filter(|_| table.is_none() && move_list.is_none() && starts_table().is_none())
            };
            defined.or_else(|| statement::parse(piece)).or_else(loose).map(|found| (found, piece))
        };
        let statements: Option<Vec<_>> = match statement::moves_from_one_state(parser.reader, body) {
            Some(moves) => Some(moves.into_iter().map(|found| (found, body)).collect()),
            None => statement::clauses(statement::without_lead(body))
                .into_iter()
                .flat_map(|clause| statement::pieces(parser.reader, clause))
                .map(read_piece)
                .collect(),
        };
        let open_header = open.take();
        if body.trim_matches(['{', '}', ' ']).is_empty() || line.starts_with("sep=") {
            continue;
        } else if statement::speaks_of_other_moves(line)
            && (line.contains('∅') || !line.contains(['δ', '>', '→']) || line.starts_with("All"))
        {
            others.push(line);
        } else if let Some(found) = MoveList::starting(line) {
            (table, move_list) = (None, Some(found));
        } else if let Some(cells) = move_list.as_ref().and_then(|list| list.cells(line)) {
            parser.listed_move(&cells, folded.span(line));
        } else if let Some(statements) = statements.filter(|found| {
            !found.is_empty()
                && (table.is_none()
                    || matches!(found[0].0, Statement::Header(..))
                    || body.contains(['=', ':']))
        }) {
            for (statement, piece) in statements {
                match statement {
                    Statement::Header(header, value) => {
                        open = (value.is_empty() || line.ends_with(',')).then_some(header);
                        stated.push((header, value, folded.span(piece)));
                    }
                    Statement::Delta(arguments, value) => parser.delta(arguments, value, folded.span(piece)),
                    Statement::Arrow(from, to, label) => parser.arrow(from, to, label),
                }
            }
        } else if let Some(table) =
            table.as_ref().filter(|table| open_header.is_none() && parser.is_row(table, line))
        {
            parser.row(table, line);
        } else if let Some(found) = next.and_then(|next| Table::starting(parser.reader, line, next)) {
            (table, move_list) = (Some(found), None);
        } else if let Some(header) =
            open_header.filter(|_| body.split(',').all(|name| !name.trim().contains(' ')))
        {
            open = (body != line || line.ends_with(',')).then_some(header);
            stated.push((header, body, folded.span(body)));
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
        let name = self
            .reader
            .quoted(name)
            .map_or(name, |(inner, _)| inner)
            .replace(|c: char| c.is_whitespace() || c == '_' && name != "_", "");
        match name.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
            Some("") => "∅".into(),
            Some(members) => format!("{{{}}}", members.split(',').sorted().join(",")),
            None => name,
        }
    }

    fn find(&self, name: &str) -> Option<StateId> {
        self.draft.find(&self.canonical(name))
    }

    fn is_inner_word(&self, name: &str) -> bool {
        let words = || {
            let lines = self.folded.text.lines().map(lines::unnumbered);
            let word = pattern!(r"\(+\w+\)+|\w+");
            let words = lines.flat_map(|line| word.find_iter(line).skip(1)).map(|found| found.as_str());
            let words = words.flat_map(|word| [word, word.trim_matches(['(', ')'])]);
            words.map(|word| self.canonical(word)).collect()
        };
        self.inner_words.get_or_init(words).contains(&self.canonical(name))
    }

    fn assign(&mut self, state: StateId, roles: Roles) {
        self.draft.starts.extend(roles.is_start.then_some(state));
        self.draft.states[state.index()].accepting |= roles.is_accepting;
    }

    /// The state that a line starts with, to which a word processor may have given a capital.
    fn leading_state(&mut self, name: &str, span: Span) -> StateId {
        let lowered = name.get(..1).filter(|_| name.len() > 1).map(|first| first.to_lowercase() + &name[1..]);
        match lowered
            .filter(|lowered| lowered != name && self.is_inner_word(lowered) && !self.is_inner_word(name))
        {
            Some(lowered) => {
                self.reader.note(span, format!("`{name}` at the start of a line was read as `{lowered}`"));
                self.state(&lowered, span)
            }
            None => self.state(name, span),
        }
    }

    fn state(&mut self, name: &str, span: Span) -> StateId {
        if let Some((name, roles)) =
            (name.ends_with(')') && name.len() < 200).then(|| Roles::taken_from(name)).flatten()
        {
            let state = self.state(&name, span);
            self.assign(state, roles);
            return state;
        }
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
        let (known, state) = (self.draft.states.len(), self.draft.state(&self.canonical(name), span));
        if state.index() == known && is_plain && !name.ends_with(|c: char| c.is_ascii_digit()) {
            name.clone_into(&mut self.draft.states[known].name);
        }
        state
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
        let (from, span) = (self.leading_state(from, self.folded.span(from)), self.folded.span(label));
        if label.is_empty() {
            self.reader.error(span, "this move has no label; write ε if it reads nothing");
        }
        for to in self.states(to, self.folded.span(to)) {
            self.draft.add(from, to, Label::Free(label.to_owned()), span);
        }
    }

    fn delta(&mut self, arguments: &str, value: &str, span: Span) {
        // In `δ(p, a) = δ(p, b) = q`, both have the last value.
        let chained = pattern!(format!(r"^{DELTA}(.+?,.+?)\)\s*=\s*"));
        let (mut all, mut value) = (vec![arguments], value);
        while let Some(found) = value.contains('=').then(|| chained.captures(value)).flatten() {
            all.extend(found.get(1).map(|more| more.as_str()));
            value = &value[found[0].len()..];
        }
        all.into_iter().for_each(|arguments| self.value_of(arguments, value, span));
    }

    fn value_of(&mut self, arguments: &str, value: &str, span: Span) {
        let (from, rest) = first_state(arguments);
        let from = self.leading_state(from, self.folded.span(from));
        if pattern!(r"[\w)}],? (?:for|where|if|when|∀) ?\w").is_match(value) {
            return self
                .reader
                .error(span, "a move cannot have a condition or a variable; write it out for each symbol");
        }
        // Some books put a move's results between square brackets.
        let has_square_states = self.draft.states[from.index()].name.starts_with('[');
        let is_square = value.trim_start_matches(['{', ' ']).starts_with('[')
            && !has_square_states
            && self.reader.wants(&[Kind::Pda, Kind::Tm])
            && !self.reader.alphabet.uses('[');
        let rounded = is_square.then(|| pattern!(r"\[([^\[\]]*)\]").replace_all(value, "($1)"));
        let value = rounded.as_deref().unwrap_or(value);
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
                .states(&value.replace(" or ", ","), span)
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
}
