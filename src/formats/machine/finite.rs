//! From a draft to a finite automaton.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::draft::{Draft, Origin};
use super::label::Label;
use crate::diagnostic::wording::quote;
use crate::formats::pattern::pattern;
use crate::formats::reader::Reader;
use crate::formats::symbol_class::class;
use crate::model::alphabet::{Word, symbols};
use crate::model::automaton::{Automaton, Move};
use crate::model::description::Kind;
use crate::model::state::StateId;
use crate::model::{Span, limits};

pub(super) fn build(reader: &mut Reader, draft: Draft) -> Option<Automaton> {
    let mut moves = Vec::new();
    for edge in &draft.edges {
        let Label::Read(text) = &edge.label else { continue };
        let words = alternatives(reader, text, draft.origin, edge.span);
        moves.extend(words.into_iter().map(|read| Move {
            from: edge.from,
            read,
            to: edge.to,
            span: edge.span,
        }));
        reader.within(limits::MOVES, moves.len(), edge.span)?;
    }
    if let Some((to, span)) = draft.otherwise {
        reader.within(limits::MOVES, draft.states.len() * reader.alphabet.len(), span)?;
        let given: FxHashSet<(StateId, Word)> =
            moves.iter().map(|step| (step.from, step.read.clone())).collect();
        let all = (0..draft.states.len()).map(StateId::new).cartesian_product(symbols(reader.alphabet.len()));
        let missing = all.map(|(from, symbol)| (from, vec![symbol])).filter(|cell| !given.contains(cell));
        moves.extend(missing.map(|(from, read)| Move { from, read, to, span }));
    }
    reader.within(limits::EXPANDED_SIZE, moves.iter().map(|step| step.read.len()).sum(), Span::default())?;
    draft.warn_if_none_accepts(reader);
    let moves = moves.into_iter().unique_by(|step| (step.from, step.read.clone(), step.to)).collect();
    Some(Automaton { states: draft.states, starts: draft.starts, moves })
}

/// The words that a label lists.
pub(super) fn alternatives(reader: &mut Reader, label: &str, origin: Origin, span: Span) -> Vec<Word> {
    let alphabet = reader.alphabet;
    let is_literal = origin == Origin::Simulator;
    let single = |members: Vec<_>| members.into_iter().map(|symbol| vec![symbol]).collect();
    if let Some(symbol) = alphabet.find(label) {
        return vec![vec![symbol]];
    } else if is_literal
        && label.contains('[')
        && pattern!(r"\[\w-\w\]").is_match(label)
        && alphabet.split(label).is_err()
    {
        let inner = label
            .trim()
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'))
            .filter(|inner| inner.chars().count() == 3);
        if inner.is_none() {
            reader.warn(
                span,
                format!("JFLAP reads only the first range in {}, and ignores the rest", quote(label)),
            );
        }
        return single(class(
            reader,
            &label.chars().skip_while(|&c| c != '[').skip(1).take(3).collect::<String>(),
            span,
        ));
    } else if is_literal && reader.is_inferring && !label.contains(',') && !reader.is_empty_word(label.trim())
    {
        return vec![reader.literal(label, span)];
    }
    let text = if alphabet.uses(' ') && is_literal { label } else { label.trim() };
    let enclosed = |open, close| {
        text.strip_prefix(open)?
            .strip_suffix(close)
            .filter(|inner: &&str| !alphabet.uses(open) && !inner.is_empty())
    };
    if let Some(inner) = enclosed('[', ']') {
        return single(class(reader, inner, span));
    } else if text == "Σ" && !alphabet.uses('Σ') {
        return single(symbols(alphabet.len()).collect());
    }
    let text = enclosed('{', '}').unwrap_or(text);
    let listed = (text.contains(" or ") && !alphabet.uses(',') && alphabet.split("or").is_err())
        .then(|| text.replace(" or ", ","));
    let text = listed.as_deref().unwrap_or(text);
    let is_separator = |c: char| ",|+∪;".contains(c) && !alphabet.uses(c) && text.chars().count() > 1;
    let mut parts = if reader.quoted(text).is_some() && !reader.is_empty_word(text) {
        super::label::fields(reader, text, &[","])
    } else {
        text.split(is_separator).collect_vec()
    };
    // Tokens need spaces to make a word, but letters do not. So spaced letters are a choice.
    let spaced = text.split_whitespace().collect_vec();
    if spaced.len() > 1
        && spaced.iter().all_unique()
        && spaced.iter().all(|part| alphabet.find(part).is_some())
        && alphabet.names().iter().all(|name| name.chars().count() == 1 && name != " ")
        && (!is_literal || reader.wants(&[Kind::Dfa]) && !reader.wants(&[Kind::Nfa]))
    {
        reader.note(
            span,
            format!("{} was read as a choice of symbols; leave out the spaces for one word", quote(label)),
        );
        parts = spaced;
    }
    if parts.len() > 1 {
        parts.retain(|part| !part.trim().is_empty());
        parts.iter_mut().for_each(|part| *part = part.trim());
    }
    if is_literal && parts.len() > 1 {
        reader.note(
            span,
            format!("{} was read as a choice of symbols, though JFLAP takes it as one string", quote(label)),
        );
    } else if is_literal && !label.is_empty() && reader.is_empty_word(text) {
        reader.note(
            span,
            format!("{} was read as the empty word, though JFLAP takes it as a symbol", quote(label)),
        );
    } else if is_literal && label.contains(' ') && !alphabet.uses(' ') {
        reader.note(
            span,
            format!("the space in {} was ignored, though JFLAP takes it as a symbol", quote(label)),
        );
    }
    // Every character of a simulator's label may be a symbol, until there is an alphabet.
    let is_collected = is_literal && reader.is_inferring;
    let word = |part: &str| {
        if reader.takes_as_empty_word(part, span) {
            return Word::new();
        } else if part.contains(['*', '('])
            && part.len() > 1
            && !is_collected
            && !alphabet.uses('*')
            && !alphabet.uses('(')
        {
            reader.error(
                span,
                format!("{} is a regular expression, but a move reads only symbols", quote(label)),
            );
            return Word::new();
        }
        let word = reader.word(part, span);
        if word.len() > 1 && (!is_literal || part.trim().contains(' ')) {
            reader.note(
                span,
                format!(
                    "{} was read as one word, symbol after symbol; put commas between symbols for a choice",
                    quote(part)
                ),
            );
        }
        word
    };
    parts.into_iter().map(word).collect()
}
