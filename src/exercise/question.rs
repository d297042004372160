//! What a short-answer exercise asks, as data, and how it says so to a student.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;

use super::spec::{Lemma, Order, spelling};
use crate::compare::language::Language;
use crate::diagnostic::wording::counted;
use crate::model::alphabet::{Alphabet, Word};
use crate::model::description::Description;
use crate::model::grammar::general::GeneralGrammar;

pub(crate) enum Question {
    Words(Words),
    Derivation(Derivation),
    Trace(Trace),
    Cyk(Cyk),
    Pumping(Box<Pumping>),
    Pcp(Pcp),
}

impl Question {
    /// How to write an answer, for a student to read.
    pub(crate) fn instructions(&self, alphabet: &Alphabet) -> String {
        match self {
            Question::Words(question) => question.instructions(alphabet),
            Question::Derivation(question) => question.instructions(alphabet),
            Question::Trace(question) => question.instructions(alphabet),
            Question::Cyk(question) => question.instructions(alphabet),
            Question::Pumping(_) => "Give one word in terms of p, such as a^p b^(2p).".into(),
            Question::Pcp(question) => question.instructions(alphabet),
        }
    }
}

pub(crate) struct Words {
    pub(crate) target: Arc<Description>,
    pub(crate) wanted: WantedWords,
    pub(crate) min_length: usize,
}

pub(crate) enum WantedWords {
    /// How many inside, and how many outside.
    Examples([usize; 2]),
    Difference(Arc<Description>),
    Suffix([Word; 2]),
}

pub(crate) const SIDES: [&str; 2] = ["inside", "outside"];

impl Words {
    fn instructions(&self, alphabet: &Alphabet) -> String {
        let length = if self.min_length > 0 {
            format!(" Each has at least {}.", counted(self.min_length, "symbol"))
        } else {
            String::new()
        };
        match &self.wanted {
            WantedWords::Examples(counts) => {
                let asked = counts
                    .iter()
                    .zip(SIDES)
                    .filter(|(count, _)| **count > 0)
                    .map(|(&count, side)| format!("{} after `{side}:`", counted(count, "word")));
                format!("List {}, with commas between them.{length}", asked.format(" and "))
            }
            WantedWords::Difference(_) => {
                format!("Give one word that is in exactly one of the two languages.{length}")
            }
            WantedWords::Suffix([first, second]) => format!(
                "Give one suffix that tells {} and {} apart.{length}",
                alphabet.show(first),
                alphabet.show(second)
            ),
        }
    }
}

pub(crate) struct Derivation {
    pub(crate) grammar: GeneralGrammar,
    pub(crate) word: Option<Word>,
    /// Every derivation of an answer must keep to one of these, and all to the same.
    pub(crate) orders: Vec<Order>,
    pub(crate) two: bool,
}

impl Derivation {
    fn instructions(&self, alphabet: &Alphabet) -> String {
        let order = if self.orders[0] == Order::Any { String::new() } else { spelling(self.orders[0]) + " " };
        let word = self.word.as_ref().map_or("one word of your choice".into(), |word| alphabet.show(word));
        let what = if self.two {
            format!("two different {order}derivations of {word}, each on its own line")
        } else {
            format!("a {order}derivation of {word}")
        };
        format!("Give {what}. Write every step, with => between the forms.")
    }
}

pub(crate) struct Trace {
    pub(crate) machine: Arc<Description>,
    pub(crate) word: Word,
    pub(crate) is_accepted: bool,
}

impl Trace {
    pub(crate) fn instructions(&self, alphabet: &Alphabet) -> String {
        let shape = match &*self.machine {
            Description::Pda(_) => "(state, input left, stack)",
            Description::Tm(_) => "the tape, with the state before the cell under the head",
            _ => "(state, input left), or only the state",
        };
        format!(
            "List the configurations of {} run on {}, one on each line, as {shape}.",
            if self.is_accepted { "an accepting" } else { "a whole" },
            alphabet.show(&self.word)
        )
    }
}

pub(crate) type Variables = BTreeSet<usize>;

pub(crate) struct Cyk {
    pub(crate) names: Vec<String>,
    pub(crate) word: Word,
    /// By length less one, then by start.
    pub(crate) table: Vec<Vec<Variables>>,
}

impl Cyk {
    fn instructions(&self, alphabet: &Alphabet) -> String {
        format!(
            "Give the table for {}, with one row for each length of substring. Write a cell as {{A, B}}, and an empty one as {{}}.",
            alphabet.show(&self.word)
        )
    }
}

pub(crate) struct Pumping {
    pub(crate) language: Language,
    pub(crate) lemma: Lemma,
}

pub(crate) struct Pcp {
    pub(crate) tiles: Vec<[Word; 2]>,
}

impl Pcp {
    fn instructions(&self, alphabet: &Alphabet) -> String {
        let tiles = self.tiles.iter().enumerate().map(|(index, [top, bottom])| {
            format!("{}: {}/{}", index + 1, alphabet.show(top), alphabet.show(bottom))
        });
        format!(
            "The tiles are {}. List the numbers of a match, with commas between them.",
            tiles.format("; ")
        )
    }
}
