//! What a description does with one word, step by step.

use itertools::Itertools;
use serde::Serialize;

use crate::formats::diagnostic::counted;
use crate::formats::write::{cell_name, show_stack, text};
use crate::model::alphabet::{Alphabet, Symbol};
use crate::model::automaton::Automaton;
use crate::model::description::{Description, Outcome};
use crate::model::grammar::{Grammar, Item, earley, show_items};
use crate::model::graph::{self, Numbering};
use crate::model::limits::{self, Budget};
use crate::model::regex::{Form, Regex};
use crate::model::run::{Machine, Snapshot};
use crate::model::state::StateId;

/// A trace keeps this many steps at most.
const MOST_STEPS: usize = 600;
const SEARCH_WORK: u64 = 400_000;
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
            Description::Pda(_) | Description::Tm(_) => tracer.run(description, outcome),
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

    fn automaton(&self, automaton: &Automaton) -> Trace {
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

    fn regex(&self, regex: &Regex) -> Trace {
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

    fn derivation(&self, forms: impl Iterator<Item = Vec<Item>>, names: &[String]) -> Trace {
        let step = |(index, form): (usize, Vec<Item>)| Step {
            text: format!(
                "{}{}",
                if index == 0 { "" } else { "⇒ " },
                show_items(&form, names, self.alphabet)
            ),
            ..Step::default()
        };
        let steps = forms.take(MOST_STEPS).enumerate().map(step).collect_vec();
        let ending = if steps.len() == MOST_STEPS {
            "… and so on, until the word is derived"
        } else {
            "so the grammar derives the word"
        };
        Trace { steps, ending: ending.into(), tree: None }
    }

    fn grammar(&self, grammar: &Grammar) -> Option<Trace> {
        const MOST_NODES: usize = 150;
        if self.is_accepted {
            let rules = earley::derivations(grammar, self.word, 1).ok()?.pop()?;
            let tree = (rules.len() <= MOST_NODES).then(|| self.tree(grammar, &mut rules.iter())).flatten();
            return Some(Trace { tree, ..self.derivation(grammar.leftmost_forms(&rules), &grammar.names) });
        }
        let useful = grammar.clone().without_useless();
        let whole = if self.word.is_empty() {
            format!("{} does not derive ε", grammar.names[grammar.start.index()])
        } else {
            "the grammar derives words that start like this one, but none that ends here".into()
        };
        Some(Trace::saying(match useful.rules[..] {
            [] => "the grammar derives no word at all: every derivation keeps a variable for ever".into(),
            _ => self.stuck(
                earley::viable_prefix(&useful, self.word).ok()?,
                &whole,
                "the grammar derives no word that starts with",
                "no word of the grammar goes on with",
            ),
        }))
    }

    fn tree(&self, grammar: &Grammar, rules: &mut std::slice::Iter<usize>) -> Option<Tree> {
        let rule = &grammar.rules[*rules.next()?];
        let leaf = |label: &str| Some(Tree { label: label.to_owned(), children: Vec::new() });
        let child = |item: &Item| {
            item.terminal()
                .map_or_else(|| self.tree(grammar, rules), |symbol| leaf(self.alphabet.name(symbol)))
        };
        let children = if rule.body.is_empty() {
            vec![leaf("ε")?]
        } else {
            rule.body.iter().map(child).collect::<Option<_>>()?
        };
        Some(Tree { label: grammar.names[rule.head.index()].clone(), children })
    }

    /// Searches breadth first for an accepting run, or else for the run that gets furthest.
    fn run(&self, description: &Description, outcome: Outcome) -> Option<Trace> {
        let machine = Machine::new(description, self.word)?;
        let (mut seen, mut parents, mut budget) = (Numbering::default(), vec![0], Budget::of(SEARCH_WORK));
        seen.number(machine.starts().pop()?);
        let progress = |snapshot: &Snapshot| snapshot.position().unwrap_or(0);
        let (mut done, mut best, mut has_choices) = (0, 0, false);
        while let Some(snapshot) =
            seen.values().get(done).cloned().filter(|snapshot| budget.spend(40 + snapshot.size()).is_ok())
        {
            let successors = machine.successors(&snapshot);
            has_choices |= successors.len() > 1;
            if machine.accepts(&snapshot)
                || progress(&snapshot) > progress(&seen.values()[best])
                || progress(&snapshot) == progress(&seen.values()[best])
                    && (successors.is_empty() || !has_choices)
            {
                best = done;
            }
            if machine.accepts(&snapshot) {
                break;
            }
            for next in successors.into_iter().filter(|next| budget.spend(next.size()).is_ok()) {
                if seen.number(next) == parents.len() {
                    parents.push(done);
                }
            }
            done += 1;
        }
        let mut path = std::iter::successors(Some(best), |&at| (at != 0).then(|| parents[at]))
            .map(|at| &seen.values()[at])
            .collect_vec();
        path.reverse();
        let last = path[path.len() - 1];
        let is_over = machine.accepts(last)
            || !self.is_accepted && (machine.successors(last).is_empty() || last.position().is_some());
        let ending = match outcome {
            _ if is_over && path.len() <= MOST_STEPS => {
                self.ending(description, last, has_choices, done == seen.len())
            }
            Outcome::Accept => "… and so on: the machine accepts, but the run is too long to show".into(),
            Outcome::Reject => "… and so on: the machine never accepts".into(),
            Outcome::Loop => "… and so on for ever: the machine never halts, so it does not accept".into(),
            Outcome::Undecided(limit) => format!("… and so on, past {limit}"),
        };
        let shown = if is_over { MOST_STEPS } else { MOST_STEPS / 10 };
        Some(Trace {
            steps: path
                .into_iter()
                .filter_map(|snapshot| self.step(description, snapshot))
                .take(shown)
                .collect(),
            ending,
            tree: None,
        })
    }

    fn state_name<'d>(&self, description: &'d Description, state: StateId) -> Option<&'d str> {
        description.states()?.get(state.index()).map(|state| state.name.as_str())
    }

    fn ending(
        &self,
        description: &Description,
        last: &Snapshot,
        has_choices: bool,
        is_exhausted: bool,
    ) -> String {
        let name = self.state_name(description, last.state()).unwrap_or("the middle of a move");
        let fate = match (last, description) {
            (_, Description::Tm(tm)) if !tm.stacks.is_empty() => {
                return if self.is_accepted {
                    "all input is read, and the machine accepts"
                } else {
                    "no run accepts"
                }
                .into();
            }
            (_, Description::Pda(pda)) if self.is_accepted => {
                return format!("all input is read, and the machine accepts by {}", pda.acceptance.phrase());
            }
            _ if self.is_accepted => return format!("the machine accepts in {name}"),
            (Snapshot::Pushdown(_, read, stack), Description::Pda(pda)) => match self.word.get(*read) {
                Some(&symbol) => format!(
                    "in {name}, with {}, it cannot read {}",
                    stack.last().map_or("an empty stack".into(), |top| format!(
                        "{} on top",
                        pda.stack_names[top.index()]
                    )),
                    self.alphabet.name(symbol)
                ),
                None => {
                    format!("all input is read, but this is not acceptance by {}", pda.acceptance.phrase())
                }
            },
            (Snapshot::Turing(now), Description::Tm(tm)) if !tm.stops_in(now.state) => format!(
                "there is no move from {name} on {}, so it halts and rejects",
                now.tapes.iter().map(|tape| cell_name(tm, tape.read())).join(", ")
            ),
            _ => format!("it rejects in {name}"),
        };
        match (has_choices, is_exhausted && last.position().is_some()) {
            (false, _) => fate,
            (true, true) => format!("no run accepts. This one gets furthest: {fate}"),
            (true, false) => format!("no run accepts. This is one of them: {fate}"),
        }
    }

    fn step(&self, description: &Description, snapshot: &Snapshot) -> Option<Step> {
        let name = self.state_name(description, snapshot.state())?;
        let step =
            Step { states: vec![snapshot.state().index()], read: snapshot.position(), ..Step::default() };
        match (snapshot, description) {
            (Snapshot::Pushdown(_, read, stack), Description::Pda(pda)) => {
                let stack = stack.iter().rev().copied().collect_vec();
                let text = format!(
                    "({name}, {}, {})",
                    self.alphabet.show(&self.word[*read..]),
                    show_stack(pda, &stack)
                );
                Some(Step {
                    text,
                    stack: Some(stack.iter().map(|symbol| pda.stack_names[symbol.index()].clone()).collect()),
                    ..step
                })
            }
            (Snapshot::Turing(now), Description::Tm(tm)) => {
                let mut now = now.clone();
                now.tapes.iter_mut().for_each(|tape| tape.trim());
                let tapes = now
                    .tapes
                    .iter()
                    .map(|tape| Tape {
                        cells: tape.cells.iter().map(|&cell| cell_name(tm, cell).to_owned()).collect(),
                        head: tape.head,
                    })
                    .collect_vec();
                let show = |tape: &Tape| {
                    tape.cells
                        .iter()
                        .enumerate()
                        .map(|(at, cell)| if at == tape.head { format!("[{cell}]") } else { cell.clone() })
                        .join(if self.alphabet.has_tokens() { " " } else { "" })
                };
                Some(Step {
                    text: format!("{name}: {}", tapes.iter().map(show).join("  |  ")),
                    tapes,
                    ..step
                })
            }
            _ => None,
        }
    }
}
