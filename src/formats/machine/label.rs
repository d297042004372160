//! The labels of moves: their three shapes, and which shape a machine's free text has.

use itertools::Itertools;

use crate::formats::reader::Reader;
use crate::model::description::Kind;
use crate::model::tm::Shift;

#[derive(Clone, Debug)]
pub(in crate::formats) enum Label {
    /// Text whose shape is not known yet.
    Free(String),
    Read(String),
    /// What is read, and for each stack what is popped and pushed.
    Stack(String, Vec<[String; 2]>),
    /// An action for each tape. The move applies only where none of a lower rank does.
    Tape(Vec<TapeAction>, usize),
}

#[derive(Clone, Debug)]
pub(in crate::formats) struct TapeAction {
    pub(in crate::formats) read: Pattern,
    pub(in crate::formats) write: Option<String>,
    pub(in crate::formats) shift: Shift,
}

#[derive(Clone, Debug)]
pub(in crate::formats) enum Pattern {
    Is(String),
    Any,
    Not(String),
}

impl Label {
    pub(super) fn kind(&self) -> Option<Kind> {
        match self {
            Label::Free(_) => None,
            Label::Read(_) => Some(Kind::Nfa),
            Label::Stack(..) => Some(Kind::Pda),
            Label::Tape(..) => Some(Kind::Tm),
        }
    }

    /// A move from what it reads on each tape, and its results: symbols then moves, or pairs of them.
    pub(in crate::formats) fn on_tapes(reads: &[&str], results: &[&str]) -> Option<Label> {
        let count = reads.len();
        let layouts: [(usize, usize, usize); 3] = [(0, count, 1), (0, 1, 2), (1, 0, 2)];
        let actions = layouts.into_iter().filter(|_| results.len() == 2 * count).find_map(
            |(writes, shifts, stride)| {
                let action = |(tape, read): (usize, &&str)| {
                    let (write, shift) =
                        (results[writes + tape * stride], shift(results[shifts + tape * stride])?);
                    Some(TapeAction {
                        read: Pattern::Is((*read).to_owned()),
                        write: Some(write.to_owned()),
                        shift,
                    })
                };
                reads.iter().enumerate().map(action).collect::<Option<Vec<_>>>()
            },
        );
        Some(Label::Tape(actions?, 0))
    }

    pub(in crate::formats) fn on_tape(read: &str, write: Option<&str>, shift: Shift) -> Label {
        Label::Tape(
            vec![TapeAction { read: Pattern::Is(read.to_owned()), write: write.map(str::to_owned), shift }],
            0,
        )
    }
}

pub(in crate::formats) fn shift(text: &str) -> Option<Shift> {
    match text.to_lowercase().as_str() {
        "l" | "left" | "<" | "←" | "<-" | "-1" => Some(Shift::Left),
        "r" | "right" | ">" | "→" | "->" | "+1" => Some(Shift::Right),
        "s" | "n" | "stay" | "-" | "↓" => Some(Shift::Stay),
        _ => None,
    }
}

/// The length of the symbol or tuple that a field starts with, inside which no separator counts.
fn protected(reader: &Reader, text: &str) -> usize {
    if let Some((_, length)) = reader.quoted(text) {
        return length;
    }
    let symbol = reader.alphabet.longest_prefix(text).map(|(_, length)| length);
    symbol.or_else(|| tuple(text).map(|(_, length)| length)).unwrap_or(0)
}

/// The parts of the `(a, b)`, `[a, b]` or `{a, b}` that `text` starts with, and its length.
pub(in crate::formats) fn tuple(text: &str) -> Option<(Vec<&str>, usize)> {
    let (mut depth, mut start, mut parts) = (0usize, 1, Vec::new());
    for (at, c) in text.char_indices().take_while(|_| text.starts_with(['(', '[', '{'])) {
        match c {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
        if depth == 0 || c == ',' && depth == 1 {
            parts.push(text[start..at].trim());
            start = at + 1;
        }
        if depth == 0 {
            return parts.iter().all(|part| !part.is_empty()).then_some((parts, at + 1));
        }
    }
    None
}

/// Splits at the first of `separators` that does not belong to the first field.
pub(in crate::formats) fn split_once<'t>(
    reader: &Reader,
    text: &'t str,
    separators: &[&str],
) -> Option<(&'t str, &'t str)> {
    let text = text.trim();
    let from = protected(reader, text);
    let places = text[from..].char_indices().map(|(at, _)| from + at);
    let found = places
        .flat_map(|at| separators.iter().map(move |separator| (at, separator)))
        .find(|(at, separator)| text[*at..].starts_with(**separator));
    found.map(|(at, separator)| (text[..at].trim(), text[at + separator.len()..].trim()))
}

pub(in crate::formats) fn fields<'t>(
    reader: &Reader,
    mut text: &'t str,
    separators: &[&str],
) -> Vec<&'t str> {
    let mut found = Vec::new();
    while let Some((field, rest)) = split_once(reader, text, separators) {
        found.push(field);
        text = rest;
    }
    found.push(text.trim());
    found
}

const ARROWS: [&str; 7] = ["→", "-->", "->", "/", ";", "|", ":"];

fn without_brackets<'t>(reader: &Reader, text: &'t str) -> &'t str {
    let is_whole = tuple(text).is_some_and(|(parts, length)| {
        length == text.len() && (parts.len() > 1 || text.contains(['/', '→', '>']))
    });
    if is_whole && text.starts_with('(') && !reader.alphabet.uses('(') {
        &text[1..text.len() - 1]
    } else {
        text
    }
}

/// `a, X / YZ`, `a, X -> YZ`, `a, X; YZ` or `a, X, YZ`; then a further `, X / YZ` for each other stack.
fn stack_label(reader: &Reader, text: &str) -> Option<Vec<Label>> {
    let (read, mut rest) = split_once(reader, without_brackets(reader, text), &[",", ";"])?;
    if read.len() > 1 && read.contains('/') && !reader.alphabet.uses('/') && reader.quoted(read).is_none() {
        return None;
    }
    let has_arrow = split_once(reader, rest, &ARROWS).is_some();
    let mut stacks = Vec::new();
    loop {
        let (pop, after) = split_once(reader, rest, if has_arrow { &ARROWS } else { &[","] })?;
        let (push, more) = split_once(reader, after, &[","]).unwrap_or((after, ""));
        let push_and_more = reader.alphabet.uses(',') && split_once(reader, more, &ARROWS).is_none();
        let (push, more) = if push_and_more { (after, "") } else { (push, more) };
        let is_plain = |field: &str| {
            tuple(field).is_some() || !field.contains(|c| ",/;|→".contains(c) && !reader.alphabet.uses(c))
        };
        if !is_plain(pop) || !is_plain(push) || push.contains("->") {
            return None;
        }
        stacks.push([pop.to_owned(), push.to_owned()]);
        if more.is_empty() {
            return Some(vec![Label::Stack(read.to_owned(), stacks)]);
        }
        rest = more;
    }
}

/// `a / X, R`, `a -> X, R`, `a; X, R`, `a, X, R`, `a, b -> R`, or `a, b / X, Y, R, L` for two tapes.
fn tape_label(reader: &Reader, text: &str) -> Option<Vec<Label>> {
    let text = without_brackets(reader, text);
    let sides = split_once(reader, text, &ARROWS[..3])
        .filter(|(reads, results)| {
            !results.is_empty() && reads.contains('|') && !reads.contains(['/', ';', ','])
        })
        .or_else(|| split_once(reader, text, &ARROWS));
    let (reads, results) = match sides.filter(|(_, results)| !results.is_empty()) {
        Some((reads, results)) => {
            (fields(reader, reads, &[",", "|"]), fields(reader, results, &[",", "/", ";", " "]))
        }
        None => {
            let mut results = fields(reader, text, &[",", " "]);
            (vec![results.remove(0)], results)
        }
    };
    let members = |field| {
        tuple(field).filter(|(_, length)| *length == str::len(field)).map_or(vec![field], |(parts, _)| parts)
    };
    let is_per_tape = results.last().is_some_and(|last| tuple(last).is_some());
    let results = results
        .into_iter()
        .filter(|field| !field.is_empty())
        .flat_map(|field| if is_per_tape { members(field) } else { vec![field] })
        .collect_vec();
    let alternatives = |field| match field {
        "Σ" if !reader.alphabet.uses('Σ') => reader.alphabet.names().iter().map(String::as_str).collect(),
        _ if is_per_tape || str::starts_with(field, '{') => members(field),
        _ => vec![field],
    };
    let reads = reads.into_iter().flat_map(alternatives).collect_vec();
    let is_symbol = |field: &&str| {
        !field.is_empty()
            && (tuple(field).is_some() || reader.quoted(field).is_some() || !field.contains(' '))
    };
    if !reads.iter().all(is_symbol) {
        return None;
    }
    let on_each = |write, shift| Some(reads.iter().map(|read| Label::on_tape(read, write, shift)).collect());
    match results[..] {
        [only] => on_each(None, shift(only)?),
        [write, last] => on_each(Some(write), shift(last)?),
        _ => Label::on_tapes(&reads, &results).map(|label| vec![label]),
    }
}

/// The moves that free text stands for in a machine of `kind`, if it has that shape.
pub(super) fn parse(reader: &Reader, text: &str, kind: Kind, tapes: Option<usize>) -> Option<Vec<Label>> {
    let one = match kind {
        Kind::Pda => stack_label,
        Kind::Tm => tape_label,
        _ => {
            let has_arrow = text.contains(|c| "/→".contains(c) && !reader.alphabet.uses(c))
                || text.contains("->") && reader.alphabet.split("->").is_err();
            return (!has_arrow).then(|| vec![Label::Read(text.to_owned())]);
        }
    };
    let several = |parts: Vec<&str>| -> Option<Vec<Label>> {
        let labels: Option<Vec<_>> =
            parts.iter().filter(|_| parts.len() > 1).map(|part| one(reader, part)).collect();
        labels.filter(|labels| !labels.is_empty()).map(|labels| labels.concat())
    };
    let by = |mark: char| {
        several(text.split(mark).filter(|part| !part.trim().is_empty()).collect())
            .filter(|_| !reader.alphabet.uses(mark))
    };
    let per_tape = |labels: Vec<Label>| {
        let actions = labels
            .into_iter()
            .flat_map(|label| if let Label::Tape(actions, _) = label { actions } else { Vec::new() });
        vec![Label::Tape(actions.collect(), 0)]
    };
    let is_per_tape = kind == Kind::Tm && (tapes > Some(1) || text.contains(';') && text.contains('|'));
    let by_commas = || {
        let ends = text.match_indices(',').map(|(at, _)| at).skip(1).step_by(2).chain([text.len()]);
        let parts = std::iter::once(0)
            .chain(ends)
            .tuple_windows()
            .map(|(start, end)| text[start..end].trim_start_matches(','))
            .collect_vec();
        several(parts.clone()).filter(|_| parts.iter().all(|part| part.contains(['/', '→', '>'])))
    };
    let by_spaces = || {
        several(text.split_whitespace().collect())
            .filter(|_| text.split_whitespace().all(|part| part.contains(',') && !part.ends_with(',')))
    };
    by('|')
        .or_else(|| by(';'))
        .map(|labels| if is_per_tape { per_tape(labels) } else { labels })
        .or_else(by_spaces)
        .or_else(|| one(reader, text))
        .or_else(by_commas)
}
