//! Programs for the simulator at morphett.info: one rule a line, as state, read, write, move and next state.

use itertools::Itertools;

use crate::formats::format::Format;
use crate::formats::machine::draft::{Draft, Origin};
use crate::formats::machine::label::{Label, Pattern, TapeAction};
use crate::formats::offsets::span_in;
use crate::formats::pattern::pattern;
use crate::formats::reader::Reader;
use crate::model::conventions::TmTape;
use crate::model::description::{Description, Kind};
use crate::model::limits;
use crate::model::tm::Shift;

pub(in crate::formats) const FORMAT: Format = Format { name: "a morphett program", recognises, read };

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.split(';').next()).map(str::trim).filter(|line| !line.is_empty())
}

fn rule(line: &str) -> Option<([&str; 4], Shift)> {
    let (state, read, write, shift, next) = line.trim_end_matches(" !").split_whitespace().collect_tuple()?;
    let shift = match shift {
        "l" | "L" => Shift::Left,
        "r" | "R" => Shift::Right,
        "*" => Shift::Stay,
        _ => return None,
    };
    (read.chars().count() == 1 && write.chars().count() == 1).then_some(([state, read, write, next], shift))
}

fn recognises(text: &str) -> bool {
    // `S → a R T` has the same shape, and is a rule of a grammar.
    let is_plain = |([_, read, write, _], _): &([&str; 4], Shift)| {
        read == write || !matches!(*read, "→" | "=" | "|" | ":")
    };
    let rules = lines(text).filter_map(rule).filter(is_plain).collect_vec();
    2 * rules.len() > lines(text).count() && (rules.len() > 1 || rules[0].0[3].starts_with("halt"))
}

fn read(reader: &mut Reader, text: &str) -> Option<Description> {
    let mut draft = Draft::new(Origin::Simulator);
    (draft.kind, draft.blank) = (Some(Kind::Tm), Some("_".into()));
    draft.conventions.tm_tape = (text.lines().next().map(str::trim) == Some(";S")).then_some(TmTape::OneWay);
    let mut rules = Vec::new();
    for line in lines(text) {
        match rule(line) {
            Some((parts, shift)) => rules.push((parts, shift, span_in(text, line))),
            None => reader.error(span_in(text, line), "a rule has five parts: state, one symbol read, one symbol written, `l`, `r` or `*`, and the next state"),
        }
    }
    let mut seen = rustc_hash::FxHashSet::default();
    rules.reverse();
    rules.retain(|&([state, read, ..], _, span)| {
        let is_last = seen.insert((state, read));
        if !is_last {
            reader.warn(
                span,
                format!(
                    "a later rule for `{state}` and `{read}` replaces this one, as it does in the simulator"
                ),
            );
        }
        is_last
    });
    rules.reverse();
    for &([state, _, _, next], _, span) in &rules {
        [state, next].into_iter().filter(|&name| name != "*").for_each(|name| _ = draft.state(name, span));
    }
    let named = pattern!(r"(?im);.*(?:initial|start(?:ing)?)[ _]state\W+(?:is\s+|to\s+)?([\w-]+)")
        .captures(text)
        .and_then(|found| draft.find(&found[1]));
    let start = named.or(draft.find("0")).unwrap_or_else(|| {
        let first = rules.iter().map(|(parts, ..)| parts[0]).find(|&name| name != "*").unwrap_or("0");
        reader.note(Default::default(), format!("there is no state `0`, so the machine starts in `{first}`"));
        draft.state(first, Default::default())
    });
    draft.starts.push(start);
    let running = draft
        .states
        .iter()
        .filter(|state| !state.name.to_lowercase().starts_with("halt"))
        .map(|state| state.name.clone())
        .collect_vec();
    for ([state, read, write, next], shift, span) in rules {
        let pattern = if read == "*" { Pattern::Any } else { Pattern::Is(read.into()) };
        let label = Label::Tape(
            vec![TapeAction { read: pattern, write: (write != "*").then(|| write.into()), shift }],
            2 * usize::from(state == "*") + usize::from(read == "*"),
        );
        for source in running.iter().filter(|&name| state == "*" || name == state) {
            let from = draft.find(source)?;
            draft.add(from, draft.find(next).unwrap_or(from), label.clone(), span);
        }
        reader.within(limits::MOVES, draft.edges.len(), span)?;
    }
    super::halting_names::mark_by_name(reader, &mut draft);
    draft.build(reader)
}
