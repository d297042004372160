//! Which kind of machine a draft is, and what its free labels then say.

use itertools::Itertools;

use super::draft::{Draft, Edge};
use super::label::{Label, parse};
use crate::diagnostic::wording::quote;
use crate::formats::reader::Reader;
use crate::model::description::Kind;

/// Finds the machine's kind, gives every label that shape, and reports those that have another.
pub(super) fn settle(reader: &mut Reader, draft: &mut Draft) -> Kind {
    let as_kind = |reader: &Reader, edge: &Edge, kind: Kind| match &edge.label {
        Label::Free(text) => parse(reader, text, kind, draft.tapes),
        label => (label.kind() == Some(kind)).then(|| vec![label.clone()]),
    };
    let asked = reader.kinds.iter().filter_map(|kind| match kind {
        Kind::Dfa | Kind::Nfa => Some(Kind::Nfa),
        Kind::Pda | Kind::Tm => Some(*kind),
        _ => None,
    });
    let stated =
        draft.stack.as_ref().map(|_| Kind::Pda).into_iter().chain(draft.blank.as_ref().map(|_| Kind::Tm));
    let has_capital_shift = |edge: &Edge| !matches!(&edge.label, Label::Free(text) if !text.trim_end_matches(')').ends_with(['L', 'R', 'S', 'N']));
    let likely =
        draft.edges.iter().all(has_capital_shift).then_some(Kind::Tm).filter(|_| !draft.edges.is_empty());
    let candidates = asked
        .sorted_by_key(|&kind| kind == Kind::Pda)
        .chain(stated)
        .chain(likely)
        .chain([Kind::Nfa, Kind::Tm, Kind::Pda])
        .collect_vec();
    let misfits =
        |kind: &Kind| draft.edges.iter().filter(|edge| as_kind(reader, edge, *kind).is_none()).count();
    let fitting = || {
        candidates
            .iter()
            .copied()
            .find(|kind| misfits(kind) == 0 && (*kind != Kind::Nfa || !looks_mistyped(reader, draft)))
    };
    let closest = || {
        candidates
            .iter()
            .copied()
            .filter(|&kind| kind != Kind::Nfa || !looks_mistyped(reader, draft))
            .min_by_key(misfits)
    };
    let kind = draft.kind.or_else(fitting).or_else(closest).unwrap_or(Kind::Nfa);
    let mut edges = Vec::new();
    for edge in &draft.edges {
        match as_kind(reader, edge, kind) {
            Some(labels) => edges.extend(labels.into_iter().map(|label| Edge {
                from: edge.from,
                to: edge.to,
                label,
                span: edge.span,
            })),
            None => {
                let shape = match kind {
                    Kind::Pda => "a pushdown automaton: what it reads, pops and pushes, as in `a, X / YX`",
                    Kind::Tm => {
                        "a Turing machine: what it reads and writes, then L, R or S, as in `a / X, R`"
                    }
                    _ => "a finite automaton: only what it reads, as in `a, b`, and no output",
                };
                let subject = if let Label::Free(text) = &edge.label { quote(text) } else { "this".into() };
                reader.error(edge.span, format!("{subject} does not have the shape of a move of {shape}"));
            }
        }
    }
    let is_listed = |edge: &&Edge| matches!(&edge.label, Label::Free(text) if text.matches(['/', '→', '>']).count() > 1 && !text.ends_with(['→', '>']));
    if let Some(edge) = draft.edges.first().filter(|_| {
        kind == Kind::Tm && draft.tapes.is_none() && draft.edges.iter().all(|edge| is_listed(&edge))
    }) {
        reader.warn(edge.span, "the parts of each label were read as moves of their own; if they are for several tapes, add the line `tapes: 2`");
    }
    draft.edges = edges;
    kind
}

/// Lists such as `a, X, R` can be read as a finite automaton's, but are not meant so where another kind is wanted.
fn looks_mistyped(reader: &Reader, draft: &Draft) -> bool {
    let is_triple =
        |edge: &Edge| matches!(&edge.label, Label::Free(text) if text.matches([',', ';']).count() == 2);
    reader.wants(&[Kind::Pda, Kind::Tm])
        && !reader.wants(&[Kind::Dfa, Kind::Nfa])
        && 2 * draft.edges.iter().filter(|edge| is_triple(edge)).count() > draft.edges.len()
}
