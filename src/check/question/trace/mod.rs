//! The configurations of a machine on a word. Each one that is written is matched against those that can follow.

mod configuration;

use itertools::Itertools;

use self::configuration::{Configuration, Notation, unbracketed};
use super::sheet::{Flaw, Sheet};
use crate::diagnostic::wording::quote;
use crate::exercise::question::Trace;
use crate::formats::pattern::pattern;
use crate::formats::text::lines;
use crate::model::description::Description;
use crate::model::run::Machine;

/// Some text, and the configurations that it can stand for.
type Written<'t> = (&'t str, Vec<Configuration>);

impl Trace {
    /// The configurations in text that has no `⊢` or arrow in it, if all of it is explained.
    fn split<'t>(&self, sheet: &mut Sheet, notation: &Notation, text: &'t str) -> Option<Vec<Written<'t>>> {
        let has_remark = |text: &&str| {
            pattern!(
                r"(?i)^[(\[]?((accept|reject|halt|stuck)(s|ed)?|(push|pop|read|write|move|by) [^,]*)[)\]]?$"
            )
            .is_match(text)
        };
        let groups = pattern!(r"\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>|[^\s,;(\[<][^(\[<]*|[^\s,;]");
        let ways: [Vec<&str>; 4] = [
            vec![text],
            groups.find_iter(text).map(|group| group.as_str()).collect(),
            unbracketed(text).split([',', ';']).collect(),
            unbracketed(text).split([',', ' ', '\t']).collect(),
        ];
        let is_automaton = matches!(*self.machine, Description::Automaton(_));
        ways.into_iter().take(3 + usize::from(is_automaton)).find_map(|parts| {
            let parts = parts.into_iter().map(str::trim).filter(|part| !part.is_empty());
            let (remarks, written): (Vec<Written>, Vec<Written>) =
                parts.map(|part| (part, notation.read(part))).partition(|(_, meant)| meant.is_empty());
            remarks.iter().all(|(part, _)| has_remark(part)).then(|| {
                remarks.iter().for_each(|(part, _)| sheet.reader.skip(sheet.folded.span(part), part));
                written
            })
        })
    }

    fn read<'t>(&self, sheet: &mut Sheet<'_, '_, 't>) -> Result<Vec<Written<'t>>, Flaw> {
        let notation = Notation::new(&self.machine, sheet.reader.trial());
        let states = self.machine.states().unwrap_or_default();
        sheet.skip_titles(|word| {
            states
                .iter()
                .any(|state| word.contains(state.name.trim_end_matches(|c: char| !c.is_alphabetic())))
        });
        let turnstile = if matches!(*self.machine, Description::Automaton(_)) {
            pattern!(r"(?:[⊢├]|\|-+)(?:_\w)?|-+[^\s>-]+-+>|→|-+>|=>")
        } else {
            pattern!(r"(?:[⊢├]|\|-)(?:_[MP](?:\s|$))?|→|-+>|=>")
        };
        let mut written = Vec::new();
        for line in sheet.lines.clone() {
            let line =
                pattern!(r"^(?i:step)\s*[0-9]+[:.)]?").find(line).map_or(line, |label| &line[label.end()..]);
            let line = if notation.read(line).is_empty() { lines::unnumbered(line) } else { line };
            for text in turnstile.split(line).map(str::trim).filter(|text| !text.is_empty()) {
                let Some(found) = self.split(sheet, &notation, text) else {
                    let advice = self.instructions(sheet.reader.alphabet);
                    return sheet.unreadable(text, format!("{} is not made of the machine's states and symbols in the way that is asked. {advice}", quote(text)));
                };
                written.extend(found);
            }
        }
        if written.is_empty() {
            sheet.unreadable(sheet.lines[0], "no configuration was found")
        } else {
            Ok(written)
        }
    }

    pub(super) fn check(&self, sheet: &mut Sheet) -> Result<(), Flaw> {
        let written = self.read(sheet)?;
        let machine = Machine::new(&self.machine, &self.word).ok_or(Flaw::Unreadable)?;
        let (mut possible, mut current) = (machine.starts(), Vec::new());
        for (index, (text, meant)) in written.iter().enumerate() {
            current = possible
                .into_iter()
                .filter(|snapshot| {
                    meant.iter().any(|one| one.is(snapshot, &self.machine, &self.word, sheet.reader.alphabet))
                })
                .unique()
                .collect();
            if current.is_empty() {
                return sheet.wrong(
                    text,
                    if index == 0 {
                        format!("{text} is not the configuration that the run starts in")
                    } else {
                        format!("step {index}: no move leads from {} to {text}", written[index - 1].0)
                    },
                );
            }
            possible = current.iter().flat_map(|snapshot| machine.successors(snapshot)).collect();
        }
        let last = written[written.len() - 1].0;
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
