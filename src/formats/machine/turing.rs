//! From a draft to a Turing machine: the blank, tracks, wildcards, and moves that yield to others.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::draft::{Draft, Origin};
use super::label::{self, Label, Pattern, TapeAction};
use crate::diagnostic::wording::quote;
use crate::formats::pattern::pattern;
use crate::formats::reader::{Reader, look_alike};
use crate::model::conventions::{TmAccept, TmTape};
use crate::model::tm::{Action, Cell, Move, Tm};
use crate::model::{Span, limits};

const BLANKS: [&str; 7] = ["_", "□", "⊔", "␣", "␢", "blank", "Blank"];
/// What other books write for the blank.
pub(in crate::formats) const LIKELY_BLANKS: [&str; 8] = ["B", "#", "Δ", "β", "ε", "λ", "b", "Λ"];

pub(super) fn build(reader: &mut Reader, mut draft: Draft) -> Option<Tm> {
    let edges = std::mem::take(&mut draft.edges);
    let labels = edges
        .iter()
        .filter_map(|edge| {
            if let Label::Tape(actions, rank) = &edge.label { Some((edge, actions, *rank)) } else { None }
        })
        .collect_vec();
    let tapes = labels.first().map(|(_, actions, _)| actions.len()).or(draft.tapes).unwrap_or(1);
    reader.within(limits::TAPES, tapes, Span::default())?;
    if let Some((edge, ..)) = labels.iter().find(|(_, actions, _)| actions.len() != tapes) {
        return reader.fail(edge.span, "this move uses another number of tapes than the first move does");
    }
    let tape_shape = draft.conventions.tm_tape.unwrap_or_default();
    let all_actions = labels
        .iter()
        .flat_map(|(edge, actions, _)| actions.iter().map(|action| (action, edge.span)))
        .collect_vec();
    let mut cells = Cells::new(reader, &draft, tape_shape, &all_actions)?;
    for &(action, span) in &all_actions {
        let read = if let Pattern::Is(name) | Pattern::Not(name) = &action.read { Some(name) } else { None };
        for name in read.into_iter().chain(&action.write) {
            cells.add(reader, name, span)?;
        }
    }
    let is_stranded = |name: &String| {
        draft.find(name).is_some_and(|state| {
            draft.states[state.index()].accepting && edges.iter().all(|edge| edge.to != state)
        })
    };
    if let Some((_, span)) = all_actions.iter().take(1_000).find(|(action, _)| {
        draft.origin == Origin::Text
            && action.write.iter().any(|name| reader.alphabet.find(name).is_none() && is_stranded(name))
    }) {
        return reader.fail(*span, "this move writes the name of a state. Its result is the next state, the symbol to write, then L, R or S, in this order");
    }
    let mut moves: Vec<Move> = Vec::new();
    for (_, from_one_state) in
        &labels.iter().sorted_by_key(|(edge, _, rank)| (edge.from, *rank)).chunk_by(|(edge, ..)| edge.from)
    {
        let first = moves.len();
        for (_, of_one_rank) in &from_one_state.chunk_by(|(_, _, rank)| *rank) {
            let preferred = first..moves.len();
            for (edge, actions, _) in of_one_rank {
                let choices =
                    actions.iter().map(|action| cells.expand(action, !preferred.is_empty())).collect_vec();
                reader.within(
                    limits::MOVES,
                    choices.iter().map(Vec::len).fold(1, usize::saturating_mul).saturating_add(moves.len()),
                    edge.span,
                )?;
                for actions in choices.into_iter().multi_cartesian_product() {
                    let step = Move { from: edge.from, actions, to: edge.to, span: edge.span };
                    if !moves[preferred.clone()].iter().any(|other| other.overlaps(&step)) {
                        moves.push(step);
                    }
                }
            }
        }
    }
    let moves = moves
        .into_iter()
        .unique_by(|step| (step.from, step.actions.clone(), step.to))
        .sorted_by_key(|step| step.span)
        .collect();
    let acceptance = draft.conventions.tm_accept.unwrap_or_default();
    if acceptance != TmAccept::Halt {
        accept_by_name(reader, &mut draft);
        draft.warn_if_none_accepts(reader);
    }
    if let Some(both) =
        draft.rejecting.iter().map(|state| &draft.states[state.index()]).find(|state| state.accepting)
    {
        reader.error(both.span, format!("`{}` cannot both accept and reject", both.name));
    }
    let tm = Tm {
        states: draft.states,
        start: draft.starts[0],
        rejecting: draft.rejecting,
        cell_names: cells.names,
        tapes,
        moves,
        tape_shape,
        acceptance,
    };
    account_for_unwritten(reader, &tm, draft.origin);
    Some(tm)
}

/// Some books mark no state in a diagram, since its name says that it accepts.
fn accept_by_name(reader: &mut Reader, draft: &mut Draft) {
    if draft.origin == Origin::Simulator || draft.states.iter().any(|state| state.accepting) {
        return;
    }
    for state in &mut draft.states {
        state.accepting = pattern!(r"(?i)^(?:[qh]?_?acc(?:ept)?|h_?a)$").is_match(&state.name);
        if state.accepting {
            reader.note(state.span, format!("`{}` was taken to accept, as its name says", state.name));
        }
    }
}

struct Cells {
    names: Vec<String>,
    by_name: FxHashMap<String, Cell>,
    is_literal: bool,
}

impl Cells {
    fn new(
        reader: &mut Reader,
        draft: &Draft,
        shape: TmTape,
        actions: &[(&TapeAction, Span)],
    ) -> Option<Cells> {
        let alphabet = reader.alphabet;
        let is_read = |name: &str| {
            actions.iter().any(|(action, _)| matches!(&action.read, Pattern::Is(read) if read == name))
        };
        let mut blanks = match &draft.blank {
            Some(blank) => vec![blank.as_str()],
            None => draft
                .conventions
                .tm_blank
                .as_deref()
                .into_iter()
                .chain(BLANKS)
                .filter(|name| alphabet.find(name).is_none())
                .collect(),
        };
        if draft.origin == Origin::Text && alphabet.find(blanks.first()?).is_some() {
            return reader.fail(
                Span::default(),
                format!("the blank cannot be `{}`, which is in the alphabet", blanks[0]),
            );
        }
        let likely = LIKELY_BLANKS.into_iter().filter(|name| {
            is_read(name) && alphabet.find(name).is_none() && !(reader.is_inferring && *name == "b")
        });
        if let Some(name) = likely.into_iter().next().filter(|_| !blanks.iter().any(|blank| is_read(blank))) {
            match draft.origin {
                Origin::Drawing => {
                    reader.note(Span::default(), format!("`{name}` was read as the blank"));
                    blanks.insert(0, name);
                }
                Origin::Text if draft.blank.is_none() => reader.warn(
                    Span::default(),
                    format!(
                        "no move reads a blank (`_`). If `{name}` is your blank, add the line `blank: {name}`"
                    ),
                ),
                _ => {}
            }
        }
        let is_marker = |name: &str| {
            actions.iter().any(|(action, _)| {
                action.write.as_deref() == Some(name)
                    && !matches!(&action.read, Pattern::Is(read) if read == name)
            })
        };
        if draft.origin == Origin::Simulator
            && !reader.is_inferring
            && !blanks.iter().any(|blank| is_read(blank))
            && let Some(typed) = ["_", " ", "⊔", "␣"]
                .into_iter()
                .find(|name| is_read(name) && alphabet.find(name).is_none() && !is_marker(name))
        {
            reader.note(
                Span::default(),
                format!("`{typed}` was read as the blank, though the simulator takes it as a symbol"),
            );
            blanks.push(typed);
        }
        let mut names: Vec<String> = Cell::RESERVED.map(String::from).into();
        names[Cell::BLANK.index()] =
            (*blanks.iter().find(|blank| is_read(blank)).or(blanks.first())?).to_owned();
        let markers = [
            ("▷", Cell::LEFT_MARKER),
            ("⊢", Cell::LEFT_MARKER),
            ("◁", Cell::RIGHT_MARKER),
            ("⊣", Cell::RIGHT_MARKER),
            (">", Cell::LEFT_MARKER),
            ("<", Cell::RIGHT_MARKER),
        ];
        let markers = markers.into_iter().filter(|_| shape == TmTape::EndMarkers);
        let inputs = alphabet
            .names()
            .iter()
            .enumerate()
            .map(|(index, name)| (name.as_str(), Cell::new(names.len() + index)));
        let by_name = markers
            .chain(inputs)
            .chain(blanks.iter().map(|&blank| (blank, Cell::BLANK)))
            .map(|(name, cell)| (name.to_owned(), cell))
            .collect();
        names.extend_from_slice(alphabet.names());
        Some(Cells { names, by_name, is_literal: draft.origin == Origin::Simulator })
    }

    /// A tuple is a symbol of a tape with several tracks. The input stands on the first, with blanks below it.
    fn add(&mut self, reader: &mut Reader, name: &str, span: Span) -> Option<()> {
        if self.by_name.contains_key(name) {
            return Some(());
        }
        let mut canonical = name.to_owned();
        if let Some((inner, _)) =
            reader.quoted(name).filter(|&(_, length)| length == name.len() && !self.is_literal)
        {
            canonical = if inner.trim().is_empty() {
                self.names[Cell::BLANK.index()].clone()
            } else {
                inner.to_owned()
            };
        } else if let Some((tracks, _)) = label::tuple(name).filter(|&(_, length)| length == name.len()) {
            let tracks = tracks
                .into_iter()
                .map(|track| self.by_name.get(track).map_or(track, |cell| &self.names[cell.index()]))
                .collect_vec();
            let is_plain = self.by_name.contains_key(tracks[0])
                && tracks[1..].iter().all(|track| self.by_name.get(*track) == Some(&Cell::BLANK));
            canonical = if is_plain { tracks[0].to_owned() } else { format!("[{}]", tracks.join(",")) };
            if reader.is_inferring
                && tracks[1..].iter().all(|track| self.by_name.get(*track) == Some(&Cell::BLANK))
                && !is_plain
            {
                reader.collect(tracks[0]);
            }
        } else if name.starts_with('\\') && name.len() > 1 {
            reader.foreign_symbol(name, span);
        } else if name.is_empty() || !self.is_literal && name.contains(' ') {
            return reader.fail(
                span,
                format!("a move reads and writes one symbol on a tape, and {} is not one", quote(name)),
            );
        }
        let cell = self.by_name.get(&canonical).copied().unwrap_or_else(|| {
            self.names.push(canonical.clone());
            Cell::new(self.names.len() - 1)
        });
        self.by_name.extend([(canonical, cell), (name.to_owned(), cell)]);
        reader.within(limits::MACHINE_SYMBOLS, self.names.len(), span)
    }

    /// The actions that one pattern stands for. A wildcard is spelled out only where other moves come first.
    fn expand(&self, action: &TapeAction, spell_out: bool) -> Vec<Action> {
        let every = (0..self.names.len()).map(Cell::new).filter(|&cell| {
            cell != Cell::UNCHOSEN
                && (cell.index() >= Cell::RESERVED.len() || self.by_name.values().contains(&cell))
        });
        let reads = match &action.read {
            Pattern::Is(name) => vec![Some(self.by_name[name])],
            Pattern::Any if !spell_out => vec![None],
            Pattern::Any => every.map(Some).collect(),
            Pattern::Not(name) => every.filter(|&cell| cell != self.by_name[name]).map(Some).collect(),
        };
        let write = action.write.as_ref().map(|name| self.by_name[name]);
        reads.into_iter().map(|read| Action { read, write, shift: action.shift }).collect()
    }
}

/// A symbol that is read, but never written in place of another, can only be input. So it must be in the alphabet.
fn account_for_unwritten(reader: &mut Reader, tm: &Tm, origin: Origin) {
    let own = Cell::RESERVED.len() + reader.alphabet.len();
    let mut is_written = vec![false; tm.cell_names.len()];
    let changes = tm
        .moves
        .iter()
        .flat_map(|step| &step.actions)
        .filter_map(|action| action.write.filter(|_| action.write != action.read));
    changes.for_each(|cell| is_written[cell.index()] = true);
    for step in &tm.moves {
        let Some(cell) = step.actions[0].read.filter(|cell| cell.index() >= own) else { continue };
        let name = &tm.cell_names[cell.index()];
        let looks_like_input = name.chars().all(|c| c.is_lowercase() || c.is_ascii_digit())
            && !matches!(name.as_str(), "x" | "y" | "z")
            || step.from == tm.start && !name.starts_with(|c: char| c.is_uppercase() || "xyz".contains(c));
        if reader.is_inferring && name.chars().count() == 1 && (!is_written[cell.index()] || looks_like_input)
        {
            reader.collect(name);
        } else if !reader.is_inferring && !is_written[cell.index()] {
            let advice = match reader.alphabet.names().iter().find(|symbol| look_alike(symbol, name)) {
                Some(symbol) => format!("; did you mean `{symbol}`?"),
                None if origin == Origin::Simulator && tm.cell_names[Cell::BLANK.index()] == "□" => {
                    "; for a blank, leave the field empty".into()
                }
                None => String::new(),
            };
            reader.warn(step.span, format!("moves that read {} can never be made: it is not in the alphabet {}, and no move puts it on the tape{advice}", quote(name), reader.alphabet));
        }
    }
}
