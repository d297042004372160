//! What a description does with one word, step by step.

mod derivation;
mod regular;
mod run;

use itertools::Itertools;
use serde::Serialize;

use crate::diagnostic::wording::counted;
use crate::model::alphabet::{Alphabet, Symbol};
use crate::model::description::Description;
use crate::model::limits::{self, Budget};
use crate::model::outcome::Outcome;

/// A counterexample's trace is cut to this many lines.
pub(crate) const TRACE_LINES: usize = 14;

/// A trace keeps this many steps at most.
const MOST_STEPS: usize = 600;
/// Longer words are not traced.
const LONGEST_WORD: usize = 400;

#[derive(Default, Serialize)]
pub(crate) struct Trace {
    pub(crate) steps: Vec<Step>,
    /// How it ends, as a sentence.
    pub(crate) ending: String,
    pub(crate) tree: Option<Tree>,
}

#[derive(Default, Serialize)]
pub(crate) struct Step {
    pub(crate) text: String,
    /// The positions of the states that the machine is in.
    states: Vec<usize>,
    /// How many symbols have been read.
    read: Option<usize>,
    /// Top first.
    stack: Option<Vec<String>>,
    tapes: Vec<Tape>,
}

#[derive(Serialize)]
struct Tape {
    cells: Vec<String>,
    head: usize,
}

#[derive(Serialize)]
pub(crate) struct Tree {
    label: String,
    children: Vec<Tree>,
}

impl Trace {
    /// `outcome` is what the description does with the word.
    pub(crate) fn of(
        description: &Description,
        word: &[Symbol],
        outcome: Outcome,
        alphabet: &Alphabet,
    ) -> Trace {
        let tracer = Tracer { word, alphabet, is_accepted: outcome == Outcome::Accept };
        let trace = match description {
            _ if word.len() > LONGEST_WORD => None,
            Description::Automaton(automaton) => Some(tracer.automaton(automaton)),
            Description::Regex(regex) => Some(tracer.regex(regex)),
            Description::Cfg(grammar) => tracer.grammar(grammar),
            Description::General(grammar) => {
                grammar.derivation(word, &mut Budget::new(limits::FORM_WORK)).ok().map(|forms| match forms {
                    Some(forms) => tracer.derivation(forms.into_iter(), &grammar.names),
                    None => Trace::saying("no sequence of rules leads to this word".into()),
                })
            }
            Description::Pda(_) | Description::MultiStack(_) | Description::Tm(_) => {
                tracer.run(description, outcome)
            }
            Description::Set(_) => None,
        };
        trace.unwrap_or_default()
    }

    fn saying(ending: String) -> Trace {
        Trace { ending, ..Trace::default() }
    }

    /// One line for each step, with the middle of a long trace left out, and then the ending.
    pub(crate) fn lines(&self, most: usize) -> Vec<String> {
        let mut lines = self.steps.iter().map(|step| step.text.clone()).collect_vec();
        if lines.len() > most {
            let cut = most / 2..lines.len() - (most - 1 - most / 2);
            lines.splice(cut.clone(), [format!("… {} …", counted(cut.len(), "more step"))]);
        }
        lines.extend((!self.ending.is_empty()).then(|| self.ending.clone()));
        lines
    }
}

struct Tracer<'a> {
    word: &'a [Symbol],
    alphabet: &'a Alphabet,
    is_accepted: bool,
}

impl Tracer<'_> {
    /// Says where reading has to stop, once `read` symbols are behind.
    fn stuck(&self, read: usize, whole: &str, start: &str, next: &str) -> String {
        match self.word.get(read).map(|&symbol| self.alphabet.name(symbol)) {
            None => whole.to_owned(),
            Some(symbol) if read == 0 => format!("{start} {symbol}"),
            Some(symbol) => format!("after {}, {next} {symbol}", self.alphabet.show(&self.word[..read])),
        }
    }
}
