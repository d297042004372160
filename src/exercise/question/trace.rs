//! The configurations of a machine on a word. Each one that is written is matched against those that can follow.

use std::sync::Arc;

use itertools::Itertools;

use super::{Flaw, Sheet};
use crate::exercise::build::Builder;
use crate::exercise::spec::QuestionSpec;
use crate::formats::pattern;
use crate::formats::text::lines;
use crate::model::alphabet::{Alphabet, Word};
use crate::model::description::Description;
use crate::model::run::{Machine, Snapshot};
use crate::model::tm::Cell;

pub(crate) struct Trace {
    machine: Arc<Description>,
    word: Word,
    is_accepted: bool,
}

/// Spaces, underscores in names and outer brackets make no difference, nor does how ε is spelled.
fn plain(text: &str) -> String {
    let text = pattern!(r"(\p{L})_([0-9])").replace_all(text, "$1$2");
    pattern!(r"\s|epsilon|lambda|eps|[ελΛ]").replace_all(&text, "").into_owned()
}

impl Trace {
    pub(super) fn build(
        builder: &mut Builder,
        spec: &QuestionSpec,
        machine: Arc<Description>,
    ) -> Option<Trace> {
        let has_one_tape = !matches!(&*machine, Description::Tm(tm) if tm.tapes > 1);
        builder.ensure(
            machine.states().is_some() && has_one_tape,
            "answer",
            "a trace needs an automaton, a PDA or a Turing machine with one tape",
        )?;
        let word = super::required_word(builder, spec)?;
        let outcome = match &*machine {
            Description::Tm(tm) => crate::exercise::function::simulator(tm)
                .run(&word, 0, crate::model::limits::RUN_STEPS.value)
                .end
                .outcome(),
            other => other.test(&word),
        };
        let is_accepted =
            outcome.accepted().ok().filter(|_| outcome != crate::model::description::Outcome::Loop);
        Some(Trace {
            is_accepted: is_accepted
                .or_else(|| builder.fail("word", "the machine does not halt on this word"))?,
            machine,
            word,
        })
    }

    pub(super) fn instructions(&self, alphabet: &Alphabet) -> String {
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

    fn is_written(&self, snapshot: &Snapshot, text: &str, alphabet: &Alphabet) -> bool {
        let (name, text) =
            (plain(&self.machine.states().unwrap_or_default()[snapshot.state().index()].name), plain(text));
        let text = if alphabet.uses('e') {
            text
        } else {
            pattern!(r",e([,)\]>]|$)")
                .replace_all(&pattern!(r",e([,)\]>]|$)").replace_all(&text, ",$1"), ",$1")
                .into_owned()
        };
        let bare = [('(', ')'), ('[', ']'), ('<', '>')]
            .iter()
            .find_map(|(open, close)| text.strip_prefix(*open)?.strip_suffix(*close))
            .unwrap_or(&text);
        match (snapshot, &*self.machine) {
            (Snapshot::Finite(_, position), _) => {
                text == name || bare == format!("{name},{}", plain(&alphabet.spell(&self.word[*position..])))
            }
            (Snapshot::Pushdown(_, position, stack), Description::Pda(pda)) => {
                bare == plain(&format!(
                    "{name},{},{}",
                    alphabet.spell(&self.word[*position..]),
                    stack.iter().rev().map(|symbol| &pda.stack_names[symbol.index()]).join("")
                ))
            }
            (Snapshot::Turing(now), Description::Tm(tm)) => {
                let tape = &now.tapes[0];
                let spell = |cells: &[Cell]| {
                    plain(
                        &cells
                            .iter()
                            .map(|&cell| if cell == Cell::BLANK { "□" } else { &tm.cell_names[cell.index()] })
                            .join(""),
                    )
                };
                let blanks = |text: &str| {
                    text.replace(tm.cell_names[0].as_str(), "□")
                        .replace(|c| "_⊔␣".contains(c) && !alphabet.uses(c), "□")
                };
                let fits = |left: &str, right: &str| {
                    blanks(left).trim_start_matches('□')
                        == spell(&tape.cells[..tape.head]).trim_start_matches('□')
                        && blanks(right).trim_end_matches('□')
                            == spell(&tape.cells[tape.head..]).trim_end_matches('□')
                };
                [format!("[{name}]"), name].iter().any(|name| {
                    text.match_indices(name.as_str())
                        .any(|(at, _)| fits(&text[..at], &text[at + name.len()..]))
                })
            }
            _ => false,
        }
    }

    pub(super) fn check(&self, sheet: &mut Sheet) -> Result<(), Flaw> {
        let (alphabet, states) = (sheet.reader.alphabet, self.machine.states().unwrap_or_default());
        sheet.skip_titles(|word| {
            states
                .iter()
                .any(|state| word.contains(state.name.trim_end_matches(|c: char| !c.is_alphabetic())))
        });
        let machine = Machine::new(&self.machine, &self.word).ok_or(Flaw::Unreadable)?;
        let mut written = Vec::new();
        for line in
            sheet.lines.iter().map(|line| if line.contains(". ") { lines::unnumbered(line) } else { line })
        {
            if line.starts_with('(') && !alphabet.uses('(') && !alphabet.uses(')') {
                written.extend(pattern!(r"\([^()]*\)?").find_iter(line).map(|found| found.as_str()));
            } else if matches!(*self.machine, Description::Automaton(_)) && !line.starts_with('(') {
                written.extend(pattern!(r"⊢|\|-|-+[^\s>-]+-+>|→|-+>|=>|,|\s").split(line));
            } else {
                written.extend(pattern!(r"⊢|\|-|→|-+>|=>").split(line));
            }
        }
        let is_comment = |text: &str| {
            pattern!(r"(?i)^(accept|reject|halt|stuck)(s|ed)?$").is_match(text)
                && states.iter().all(|state| !text.contains(&state.name) || state.name.len() < 3)
        };
        let written = written
            .into_iter()
            .map(str::trim)
            .filter(|text| !text.is_empty() && !is_comment(text))
            .collect_vec();
        let (mut possible, mut current) = (machine.starts(), Vec::new());
        for (index, text) in written.iter().enumerate() {
            if !states.iter().any(|state| plain(text).contains(&plain(&state.name))) {
                return sheet.unreadable(
                    text,
                    format!(
                        "this configuration names no state of the machine. {}",
                        self.instructions(alphabet)
                    ),
                );
            }
            current = possible
                .into_iter()
                .filter(|snapshot| self.is_written(snapshot, text, alphabet))
                .unique()
                .collect();
            if current.is_empty() {
                return sheet.wrong(
                    text,
                    if index == 0 {
                        format!("{text} is not the configuration that the run starts in")
                    } else {
                        format!("step {index}: no move leads from {} to {text}", written[index - 1])
                    },
                );
            }
            possible = current.iter().flat_map(|snapshot| machine.successors(snapshot)).collect();
        }
        let last = written.last().copied().unwrap_or_default();
        if self.is_accepted && !current.iter().any(|snapshot| machine.accepts(snapshot)) {
            sheet.wrong(last, format!("the trace stops at {last}, where the machine has not accepted"))
        } else if !self.is_accepted
            && !current.iter().any(|snapshot| {
                machine.successors(snapshot).is_empty() || snapshot.position() == Some(self.word.len())
            })
        {
            sheet.wrong(last, format!("the trace stops at {last}, but the machine goes on"))
        } else {
            Ok(())
        }
    }
}
