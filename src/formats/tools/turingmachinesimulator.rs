//! Programs for turingmachinesimulator.com: `init:` and `accept:` lines, then rules of two lines each.

use itertools::Itertools;

use crate::formats::format::Format;
use crate::formats::machine::draft::{Draft, Origin};
use crate::formats::machine::label::Label;
use crate::formats::offsets::span_in;
use crate::formats::reader::Reader;
use crate::model::conventions::TmAccept;
use crate::model::description::{Description, Kind};

pub(in crate::formats) const FORMAT: Format =
    Format { name: "a turingmachinesimulator program", recognises, read };

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.split("//").next()).map(str::trim).filter(|line| !line.is_empty())
}

fn recognises(text: &str) -> bool {
    let is_result = |line: &str| {
        line.rsplit_once(',').is_some_and(|(_, shift)| matches!(shift.trim(), "<" | ">" | "-"))
            && !line.contains([':', '('])
    };
    text.contains("init")
        && lines(text).any(|line| line.replace(' ', "").starts_with("init:"))
        && lines(text).any(is_result)
}

fn read(reader: &mut Reader, text: &str) -> Option<Description> {
    let mut draft = Draft::new(Origin::Simulator);
    (draft.kind, draft.blank) = (Some(Kind::Tm), Some("_".into()));
    draft.conventions.tm_accept = Some(TmAccept::HaltInFinal);
    let mut seen = rustc_hash::FxHashMap::default();
    let mut rest = lines(text);
    while let Some(line) = rest.next() {
        let span = span_in(text, line);
        match line.split_once(':').map(|(key, value)| (key.trim(), value.trim())) {
            Some(("name", _)) => {}
            Some(("init", name)) => {
                let start = draft.state(name, span);
                draft.starts.push(start);
            }
            Some(("accept", names)) => {
                for name in names.split(',').map(str::trim).filter(|name| !name.is_empty()) {
                    let state = draft.state(name, span);
                    draft.states[state.index()].accepting = true;
                }
            }
            _ => {
                let [condition, result] = [line, rest.next().unwrap_or_default()]
                    .map(|line| line.split(',').map(str::trim).collect_vec());
                let label = Label::on_tapes(&condition[1..], &result[1..]).filter(|_| condition.len() > 1);
                let label = label.or_else(|| reader.fail(span, "a rule takes two lines: the state and what it reads; then the next state, what it writes, and `<`, `>` or `-`"))?;
                if seen.insert(condition.clone(), result.clone()).is_some_and(|earlier| earlier != result) {
                    reader.error(
                        span,
                        format!(
                            "an earlier rule says something else for `{}`, and the simulator allows only one",
                            condition.join(",")
                        ),
                    );
                }
                let (from, to) = (draft.state(condition[0], span), draft.state(result[0], span));
                draft.add(from, to, label, span);
            }
        }
    }
    draft.build(reader)
}
