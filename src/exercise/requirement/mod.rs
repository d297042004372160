//! What an answer must be, besides right. Each violation names the rule, state or move at fault.

mod ambiguity;
mod automata;
pub(crate) mod grammars;
mod lookahead;
mod runs;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Exercise;
use super::spec::spelling;
use crate::compare::Doubt;
use crate::compare::language::Language;
use crate::diagnostic::line_of;
use crate::diagnostic::wording::counted;
use crate::model::Span;
use crate::model::description::{Description, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Requirement {
    Complete,
    Minimal,
    EpsilonFree,
    UnitFree,
    NoUseless,
    NoLeftRecursion,
    Cnf,
    Gnf,
    RightLinear,
    LeftLinear,
    Ll1,
    Unambiguous,
    Deterministic,
    Halts,
    SingleTape,
    LinearBounded,
    ContextSensitive,
}

/// A requirement that an answer does not meet, or the first wrong step of a short answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    /// The requirement, as an exercise spells it; or the kind of the short answer.
    pub rule: String,
    /// What is at fault, as plain text that may have several lines.
    pub message: String,
    /// The line of the answer that it is on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
}

/// A message and its place.
type Fault = (String, Span);

/// What a search through words found.
enum Searched {
    Fault(Fault),
    HoldsTo(usize),
    Doubt(Doubt),
}

#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) violations: Vec<Violation>,
    /// Requirements that were only checked up to a length.
    pub(crate) bounded: Vec<(String, usize)>,
    pub(crate) doubt: Option<Doubt>,
}

impl Requirement {
    pub(crate) fn applies_to(self, kinds: &[Kind]) -> bool {
        let own: &[Kind] = match self {
            Requirement::Complete | Requirement::Minimal => &[Kind::Dfa],
            Requirement::EpsilonFree => &[Kind::Dfa, Kind::Nfa, Kind::Cfg],
            Requirement::Deterministic => &[Kind::Dfa, Kind::Nfa, Kind::Pda, Kind::Tm],
            Requirement::Halts | Requirement::SingleTape | Requirement::LinearBounded => &[Kind::Tm],
            Requirement::ContextSensitive => &[Kind::Grammar, Kind::Cfg],
            _ => &[Kind::Cfg],
        };
        kinds.iter().any(|kind| own.contains(kind))
    }

    /// `length` is how far the answer's language was compared.
    fn check(self, exercise: &Exercise, answer: &Language, length: usize) -> Option<Searched> {
        let alphabet = &exercise.alphabet;
        let fault = match (self, &*answer.description) {
            (Requirement::Deterministic, Description::Automaton(automaton)) => {
                automata::choice(automaton, alphabet)
            }
            (Requirement::Deterministic, Description::Pda(pda)) => {
                automata::pushdown_choice(std::slice::from_ref(pda), alphabet)
            }
            (Requirement::Deterministic, Description::Tm(tm)) if !tm.stacks.is_empty() => {
                automata::pushdown_choice(&tm.stacks, alphabet)
            }
            (Requirement::Deterministic, Description::Tm(tm)) => automata::turing_choice(tm),
            (Requirement::Complete, Description::Automaton(automaton)) => automata::gap(automaton, alphabet),
            (Requirement::Minimal, Description::Automaton(automaton)) => {
                // Where only a DFA will do, a choice is already reported under its own name.
                let choice =
                    || automata::choice(automaton, alphabet).filter(|_| exercise.kinds.contains(&Kind::Nfa));
                let as_fault = |(message, span)| (format!("only a DFA can be minimal, but {message}"), span);
                automata::redundancy(automaton, alphabet).or_else(|| choice().map(as_fault))
            }
            (Requirement::EpsilonFree, Description::Automaton(automaton)) => {
                automata::epsilon_move(automaton)
            }
            (Requirement::SingleTape, Description::Tm(tm)) => {
                (tm.tapes > 1 && tm.stacks.is_empty()).then(|| {
                    (
                        format!("the machine has {} tapes", tm.tapes),
                        tm.moves.first().map_or(Span::default(), |step| step.span),
                    )
                })
            }
            (Requirement::Halts, Description::Tm(tm))
                if !matches!(exercise.task, super::Task::Function(_)) =>
            {
                return runs::halting(exercise, answer, tm, length);
            }
            (Requirement::LinearBounded, Description::Tm(tm)) => {
                return Some(runs::within(exercise, tm, runs::Bound::Space, length));
            }
            (Requirement::ContextSensitive, Description::General(grammar)) => {
                grammars::shrinking_rule(grammar, alphabet)
            }
            (Requirement::ContextSensitive, Description::Cfg(grammar)) => {
                grammars::shrinking_rule(&grammar.into(), alphabet)
            }
            (Requirement::Ll1, Description::Cfg(grammar)) => lookahead::conflict(grammar, alphabet),
            (Requirement::Unambiguous, Description::Cfg(grammar)) => {
                return ambiguity::search(grammar, alphabet, answer.depth);
            }
            (_, Description::Cfg(grammar)) => grammars::fault(self, grammar, alphabet),
            (_, Description::General(grammar)) if self.applies_to(&[Kind::Cfg]) => {
                let rule = grammar.rules.iter().find(|rule| rule.left.len() > 1);
                rule.map(|rule| {
                    (
                        "this rule has a string on its left, so the grammar is not context-free".into(),
                        rule.span,
                    )
                })
            }
            _ => None,
        };
        fault.map(Searched::Fault)
    }
}

/// `text` is the answer's file, and `length` is how far its language was compared.
pub(crate) fn check(exercise: &Exercise, answer: &Language, text: &str, length: usize) -> Findings {
    let (description, spec) = (&*answer.description, &exercise.spec);
    let must_be_dfa = description.is(Kind::Dfa)
        && spec.answer.is_some()
        && exercise.kinds.contains(&Kind::Dfa)
        && !exercise.kinds.contains(&Kind::Nfa)
        && !exercise.requirements().contains(&Requirement::Deterministic);
    let required = must_be_dfa
        .then_some(Requirement::Deterministic)
        .into_iter()
        .chain(exercise.requirements().iter().copied());
    let mut searched: Vec<(String, Searched)> = required
        .filter_map(|rule| rule.check(exercise, answer, length).map(|found| (spelling(rule), found)))
        .collect();
    let (rules, stacks) = match description {
        Description::Cfg(grammar) => (grammar.rules.len(), 0),
        Description::General(grammar) => (grammar.rules.len(), 0),
        Description::Tm(tm) => (0, tm.stacks.len()),
        _ => (0, 0),
    };
    let max_stacks = spec.max_stacks.or(spec.answer.as_ref().map(|_| 1));
    for (noun, count, most) in [
        ("state", description.states().map_or(0, <[_]>::len), spec.max_states),
        ("rule", rules, spec.max_rules),
        ("stack", stacks, max_stacks),
    ] {
        let too_many = most.filter(|&most| count > most).map(|most| {
            (format!("the answer has {}, and may have {most}", counted(count, noun)), Span::default())
        });
        searched.extend(too_many.map(|fault| (format!("max_{noun}s"), Searched::Fault(fault))));
    }
    if let (Some(steps), Description::Tm(tm)) = (&exercise.max_steps, description) {
        searched.push(("max_steps".into(), runs::within(exercise, tm, runs::Bound::Steps(steps), length)));
    }
    let mut findings = Findings::default();
    for (rule, found) in searched {
        match found {
            Searched::Fault((message, span)) => {
                findings.violations.push(Violation { rule, message, line: line_of(span, text) })
            }
            Searched::HoldsTo(length) => findings.bounded.push((rule, length)),
            Searched::Doubt(doubt) => findings.doubt = Some(doubt),
        }
    }
    findings
}
