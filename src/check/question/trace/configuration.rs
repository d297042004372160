//! Reading one configuration as books write it. Text that is none is unreadable, and never a wrong step.

use itertools::Itertools;

use crate::formats::reader::Reader;
use crate::model::alphabet::{Alphabet, Word};
use crate::model::description::Description;
use crate::model::run::Snapshot;
use crate::model::state::StateId;
use crate::model::tm::{Cell, Tm};

/// How many places in one tape are tried as the state.
const MOST_PLACES: usize = 100;

/// Stands for the blank, whatever the machine calls it.
const BLANK: &str = "\0";

/// A state with the input left and the stack, or with the tape on each side of it. Symbols are run together.
#[derive(PartialEq)]
pub(super) struct Configuration {
    state: StateId,
    /// An automaton's may be left out.
    parts: Option<[String; 2]>,
}

impl Configuration {
    fn on_tape(state: StateId, left: &str, right: &str) -> Configuration {
        let parts = [left.trim_start_matches(BLANK), right.trim_end_matches(BLANK)];
        Configuration { state, parts: Some(parts.map(str::to_owned)) }
    }

    pub(super) fn is(
        &self,
        snapshot: &Snapshot,
        machine: &Description,
        word: &Word,
        alphabet: &Alphabet,
    ) -> bool {
        let state = snapshot.state();
        let with_stack = |position: usize, stack: String| Configuration {
            state,
            parts: Some([word[position..].iter().map(|&symbol| alphabet.name(symbol)).collect(), stack]),
        };
        let actual = match (snapshot, machine) {
            (Snapshot::Pushdown(_, position, stack), Description::Pda(pda)) => with_stack(
                *position,
                stack.iter().rev().map(|symbol| &pda.stack_names[symbol.index()]).join(""),
            ),
            (Snapshot::Turing(now), Description::Tm(tm)) => {
                let (left, right) = now.tapes[0].cells.split_at(now.tapes[0].head);
                let [left, right] =
                    [left, right].map(|cells| cells.iter().map(|&cell| cell_name(tm, cell)).join(""));
                Configuration::on_tape(state, &left, &right)
            }
            _ => with_stack(snapshot.position().unwrap_or(0), String::new()),
        };
        *self == actual || self.parts.is_none() && self.state == state
    }
}

fn cell_name(tm: &Tm, cell: Cell) -> &str {
    if cell == Cell::BLANK { BLANK } else { &tm.cell_names[cell.index()] }
}

/// A name as it stands, and with or without an underscore before its index.
fn spellings(name: &str) -> impl Iterator<Item = String> {
    let name = name.replace(' ', "");
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let lowered = (!stem.is_empty() && stem != name).then(|| format!("{stem}_{}", &name[stem.len()..]));
    let raised = Some(name.replace('_', "")).filter(|raised| !raised.is_empty());
    [Some(name), lowered, raised].into_iter().flatten().dedup()
}

/// The text inside the brackets around all of it, or else the text.
pub(super) fn unbracketed(text: &str) -> &str {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    [('(', ')'), ('[', ']'), ('<', '>')].into_iter().find_map(inside).map_or(text, str::trim)
}

/// The ways to write one machine's states and symbols.
pub(super) struct Notation<'a> {
    machine: &'a Description,
    reader: Reader<'a>,
    states: Vec<(String, StateId)>,
    /// Of the stack or the tape, the longest first.
    symbols: Vec<(String, &'a str)>,
}

impl<'a> Notation<'a> {
    pub(super) fn new(machine: &'a Description, reader: Reader<'a>) -> Notation<'a> {
        let states = machine.states().unwrap_or_default().iter().enumerate();
        let states = states
            .flat_map(|(index, state)| spellings(&state.name).map(move |name| (name, StateId::new(index))));
        let names = match machine {
            Description::Pda(pda) => {
                pda.stack_names.iter().map(|name| (name.as_str(), name.as_str())).collect()
            }
            Description::Tm(tm) => {
                let cells = (0..tm.cell_names.len()).map(Cell::new).filter(|&cell| cell != Cell::UNCHOSEN);
                let own = cells.map(|cell| (tm.cell_names[cell.index()].as_str(), cell_name(tm, cell)));
                own.chain(["_", "□", "⊔", "␣", "B"].map(|name| (name, BLANK))).collect()
            }
            _ => Vec::new(),
        };
        let symbols =
            names.into_iter().flat_map(|(name, meant)| spellings(name).map(move |name| (name, meant)));
        let symbols = symbols
            .filter(|(name, _)| !name.is_empty())
            .sorted_by_key(|(name, _)| std::cmp::Reverse(name.len()));
        Notation { machine, reader, states: states.collect(), symbols: symbols.collect() }
    }

    /// Every configuration that `text` can stand for. `q10` may be the state q1 before a 0.
    pub(super) fn read(&self, text: &str) -> Vec<Configuration> {
        if let Description::Tm(_) = self.machine {
            return [text, unbracketed(text)]
                .into_iter()
                .dedup()
                .flat_map(|text| self.on_tape(&text.replace([' ', '\t'], "")))
                .collect();
        }
        let is_pda = matches!(self.machine, Description::Pda(_));
        let mut found = Vec::new();
        for (name, state) in &self.states {
            if !is_pda && [text, unbracketed(text)].iter().any(|text| text.replace(' ', "") == *name) {
                found.push(Configuration { state: *state, parts: None });
            }
            let rest =
                after_name(unbracketed(text), name).and_then(|rest| rest.strip_prefix([',', ' ', '\t']));
            let parts = rest.map(|rest| rest.trim_start_matches([',', ' '])).and_then(|rest| {
                let (input, stack) = if is_pda { rest.rsplit_once(',')? } else { (rest, "") };
                Some([self.input(input.trim())?, self.cells(stack.trim())?])
            });
            found.extend(parts.map(|parts| Configuration { state: *state, parts: Some(parts) }));
        }
        found
    }

    fn on_tape(&self, text: &str) -> Vec<Configuration> {
        let mut found = Vec::new();
        for (name, state) in &self.states {
            for name in [name.clone(), format!("[{name}]"), format!("({name})")] {
                let places = text.match_indices(name.as_str()).take(MOST_PLACES);
                found.extend(places.filter_map(|(at, _)| {
                    let (left, right) = (self.cells(&text[..at])?, self.cells(&text[at + name.len()..])?);
                    Some(Configuration::on_tape(*state, &left, &right))
                }));
            }
        }
        found
    }

    fn input(&self, text: &str) -> Option<String> {
        let mut trial = self.reader.trial();
        let is_empty = trial.takes_as_empty_word(text, Default::default());
        let word = if is_empty { Word::new() } else { trial.word(text, Default::default()) };
        (!trial.has_errors()).then(|| word.iter().map(|&symbol| trial.alphabet.name(symbol)).collect())
    }

    fn cells(&self, whole: &str) -> Option<String> {
        let (mut cells, mut text) = (String::new(), whole);
        while !text.is_empty() {
            let Some((name, meant)) = self.symbols.iter().find(|(name, _)| text.starts_with(name.as_str()))
            else {
                return self.reader.trial().takes_as_empty_word(whole, Default::default()).then(String::new);
            };
            cells.push_str(meant);
            text = text[name.len()..].trim_start();
        }
        Some(cells)
    }
}

/// What follows a name that has no spaces of its own, though the text may have some in it.
fn after_name<'t>(text: &'t str, name: &str) -> Option<&'t str> {
    name.chars().try_fold(text, |rest, c| rest.trim_start().strip_prefix(c))
}
