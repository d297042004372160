//! The trace of a finite automaton or an expression.

use itertools::Itertools;

use super::{MOST_STEPS, Step, Trace, Tracer};
use crate::formats::write::text;
use crate::model::alphabet::Symbol;
use crate::model::automaton::Automaton;
use crate::model::graph;
use crate::model::regex::{Form, Regex};

impl Tracer<'_> {
    pub(super) fn automaton(&self, automaton: &Automaton) -> Trace {
        let nfa = automaton.to_nfa();
        let mut current = nfa.closure(nfa.starts.clone());
        let (mut steps, mut names) = (Vec::new(), String::new());
        for read in 0..=self.word.len() {
            let states = current
                .iter()
                .map(|state| state.index())
                .filter(|&state| state < automaton.states.len())
                .collect_vec();
            names = match states[..] {
                [] => "the middle of a move".into(),
                [only] => automaton.states[only].name.clone(),
                _ => format!(
                    "{{{}}}",
                    states.iter().take(30).map(|&state| &automaton.states[state].name).join(", ")
                ),
            };
            let text = if read == 0 {
                format!("start in {names}")
            } else {
                format!("read {} → {names}", self.alphabet.name(self.word[read - 1]))
            };
            steps.push(Step { text, states, read: Some(read), ..Step::default() });
            let Some(&symbol) = self.word.get(read) else { break };
            current = nfa.step(&current, symbol);
            if current.is_empty() {
                return Trace {
                    steps,
                    ending: format!(
                        "there is no move from {names} on {}, so the word is rejected",
                        self.alphabet.name(symbol)
                    ),
                    tree: None,
                };
            }
        }
        let verdict = match (self.is_accepted, current.len() > 1) {
            (true, false) => "which is accepting",
            (true, true) => "of which one at least is accepting",
            (false, false) => "which is not accepting",
            (false, true) => "none of which is accepting",
        };
        Trace { steps, ending: format!("the word ends in {names}, {verdict}"), tree: None }
    }

    pub(super) fn regex(&self, regex: &Regex) -> Trace {
        const LARGEST: usize = 2_000;
        if regex.expanded_size() > LARGEST {
            return Trace::default();
        } else if self.is_accepted {
            let mut steps = Vec::new();
            self.explain_match(regex, self.word, &mut steps);
            return Trace { steps, ending: "so the expression matches the word".into(), tree: None };
        }
        let nfa = regex.to_nfa();
        let targets = |state: usize| {
            nfa.moves[state].iter().map(|&(_, to)| to).chain(nfa.epsilon_moves[state].iter().copied())
        };
        let live = graph::reachable(
            nfa.len(),
            (0..nfa.len()).flat_map(|from| targets(from).map(move |to| (to.index(), from))),
            nfa.accepting.iter().positions(|&accepts| accepts),
        );
        let reached = self.word.iter().scan(nfa.closure(nfa.starts.clone()), |current, &symbol| {
            *current = nfa.step(current, symbol);
            current.iter().any(|state| live[state.index()]).then_some(())
        });
        let whole = if self.word.is_empty() {
            "the expression does not match the empty word"
        } else {
            "the word is only the start of a match: the expression needs more after it"
        };
        Trace::saying(self.stuck(
            reached.count(),
            whole,
            "no match of the expression starts with",
            "no match of the expression can go on with",
        ))
    }

    /// Names the alternative that matches, and the piece of the word that each of its factors takes.
    fn explain_match(&self, regex: &Regex, word: &[Symbol], steps: &mut Vec<Step>) {
        match &regex.form {
            Form::Union(parts) if parts.len() > 1 => parts
                .iter()
                .find(|part| part.to_nfa().accepts(word))
                .into_iter()
                .for_each(|part| self.explain_match(part, word, steps)),
            form => {
                let factors = match form {
                    Form::Concat(parts) if parts.len() > 1 => parts,
                    _ => std::slice::from_ref(regex),
                };
                let mut from = 0;
                for (index, factor) in factors.iter().enumerate().take(MOST_STEPS / 10) {
                    let (own, rest) =
                        (factor.to_nfa(), Regex::from(Form::Concat(factors[index + 1..].to_vec())).to_nfa());
                    let Some(to) = (from..=word.len())
                        .find(|&to| own.accepts(&word[from..to]) && rest.accepts(&word[to..]))
                    else {
                        return;
                    };
                    steps.push(Step {
                        text: format!(
                            "{} matches {}",
                            text::regex(factor, self.alphabet),
                            self.alphabet.show(&word[from..to])
                        ),
                        read: Some(to),
                        ..Step::default()
                    });
                    from = to;
                }
            }
        }
    }
}
