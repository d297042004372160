//! From an automaton to a regular expression, by eliminating the state with fewest paths through it first.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::model::automaton::Automaton;
use crate::model::limits::{self, Limit};
use crate::model::regex::{Form, Regex};

fn concat(parts: impl IntoIterator<Item = Regex>) -> Regex {
    let flat = parts
        .into_iter()
        .flat_map(|part| if let Form::Concat(inner) = part.form { inner } else { vec![part] });
    flat.exactly_one().unwrap_or_else(|parts| Form::Concat(parts.collect()).into())
}

fn union(first: Regex, second: Regex) -> Regex {
    Form::Union(
        [first, second]
            .into_iter()
            .flat_map(|part| if let Form::Union(inner) = part.form { inner } else { vec![part] })
            .collect(),
    )
    .into()
}

impl Automaton {
    pub(crate) fn to_regex(&self) -> Result<Regex, Limit> {
        let (source, sink) = (self.states.len(), self.states.len() + 1);
        let mut labels = BTreeMap::<(usize, usize), Regex>::new();
        let add = |labels: &mut BTreeMap<_, Regex>, ends, label| {
            let label = labels.remove(&ends).into_iter().fold(label, |new, old| union(old, new));
            labels.insert(ends, label);
        };
        self.starts.iter().for_each(|start| add(&mut labels, (source, start.index()), concat([])));
        self.states
            .iter()
            .positions(|state| state.accepting)
            .for_each(|state| add(&mut labels, (state, sink), concat([])));
        self.moves.iter().for_each(|step| {
            add(&mut labels, (step.from.index(), step.to.index()), concat([Regex::word(&step.read)]))
        });
        let mut left = (0..self.states.len()).collect_vec();
        while !left.is_empty() {
            let mut degrees = vec![[0usize; 2]; sink + 1];
            labels.keys().for_each(|&(from, to)| {
                (degrees[from][0], degrees[to][1]) = (degrees[from][0] + 1, degrees[to][1] + 1)
            });
            let state = left.swap_remove(
                left.iter()
                    .map(|&state| (degrees[state][0] * degrees[state][1], state))
                    .position_min()
                    .unwrap_or(0),
            );
            let around = labels
                .remove(&(state, state))
                .filter(|label| !matches!(&label.form, Form::Concat(parts) if parts.is_empty()))
                .map(|label| label.repeated(0, None));
            let touching =
                labels.keys().copied().filter(|&(from, to)| from == state || to == state).collect_vec();
            let (into, out): (Vec<_>, Vec<_>) = touching
                .into_iter()
                .filter_map(|ends| labels.remove_entry(&ends))
                .partition(|((_, to), _)| *to == state);
            let mut size: usize = labels.values().map(Regex::expanded_size).sum();
            for (((from, _), first), ((_, to), last)) in into.iter().cartesian_product(&out) {
                let path = concat([first.clone()].into_iter().chain(around.clone()).chain([last.clone()]));
                size += path.expanded_size();
                limits::EXPANDED_SIZE.check(size)?;
                add(&mut labels, (*from, *to), path);
            }
        }
        Ok(labels.remove(&(source, sink)).unwrap_or_else(|| Regex::any_of([])))
    }
}
