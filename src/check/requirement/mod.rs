//! What an answer must be, besides right. Each violation names the rule, state or move at fault.

mod ambiguity;
mod automata;
mod fault;
pub(crate) mod grammars;
mod lookahead;
mod runs;

use self::fault::Searched;
use super::violation::{Breach, ViolationKind};
use crate::compare::Doubt;
use crate::compare::language::Language;
use crate::diagnostic::line_of;
use crate::diagnostic::wording::counted;
use crate::exercise::requirement::Requirement;
use crate::exercise::{Exercise, Task, Wanted};
use crate::model::Span;
use crate::model::description::{Description, Kind};

#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) breaches: Vec<Breach>,
    /// Requirements that were only checked up to a length.
    pub(crate) bounded: Vec<(ViolationKind, usize)>,
    pub(crate) doubt: Option<Doubt>,
}

/// `text` is the answer's file, and `length` is how far its language was compared.
pub(crate) fn check(exercise: &Exercise, answer: &Language, text: &str, length: usize) -> Findings {
    let description = &*answer.description;
    let mut searched = Vec::new();
    for requirement in required_of(description, exercise) {
        if let Some(found) = check_one(requirement, exercise, answer, length) {
            searched.push((ViolationKind::Requirement(requirement), found));
        }
    }
    for (kind, message) in excess_parts(description, exercise) {
        searched.push((kind, Searched::Fault((message, Span::default()))));
    }
    if let (Some(steps), Some(tm)) = (&exercise.max_steps, description.turing_machine()) {
        searched
            .push((ViolationKind::MaxSteps, runs::within(exercise, tm, runs::Bound::Steps(steps), length)));
    }
    let mut findings = Findings::default();
    for (kind, found) in searched {
        match found {
            Searched::Fault((message, span)) => {
                findings.breaches.push(Breach { kind, message, line: line_of(span, text) })
            }
            Searched::HoldsTo(length) => findings.bounded.push((kind, length)),
            Searched::Doubt(doubt) => findings.doubt = Some(doubt),
        }
    }
    findings
}

/// The exercise's requirements. Where only a DFA will do, an automaton must also be deterministic.
fn required_of(description: &Description, exercise: &Exercise) -> Vec<Requirement> {
    let mut required = exercise.requirements().to_vec();
    if let Wanted::OneOf(kinds) = &exercise.wanted
        && description.is(Kind::Dfa)
        && kinds.contains(&Kind::Dfa)
        && !kinds.contains(&Kind::Nfa)
        && !required.contains(&Requirement::Deterministic)
    {
        required.insert(0, Requirement::Deterministic);
    }
    required
}

/// The bounds on states, rules and stacks that a description is past, each with a message.
fn excess_parts(description: &Description, exercise: &Exercise) -> Vec<(ViolationKind, String)> {
    let states = description.states().map_or(0, <[_]>::len);
    let (rules, stacks) = match description {
        Description::Cfg(grammar) => (grammar.rules.len(), 0),
        Description::General(grammar) => (grammar.rules.len(), 0),
        Description::MultiStack(pda) => (0, pda.stacks.len()),
        _ => (0, 0),
    };
    let max_stacks = match exercise.wanted {
        Wanted::Anything { .. } => exercise.spec.max_stacks,
        _ => exercise.spec.max_stacks.or(Some(1)),
    };
    let mut excess = Vec::new();
    for (kind, noun, count, most) in [
        (ViolationKind::MaxStates, "state", states, exercise.spec.max_states),
        (ViolationKind::MaxRules, "rule", rules, exercise.spec.max_rules),
        (ViolationKind::MaxStacks, "stack", stacks, max_stacks),
    ] {
        if let Some(most) = most.filter(|&most| count > most) {
            excess.push((kind, format!("the answer has {}, and may have {most}", counted(count, noun))));
        }
    }
    excess
}

/// `length` is how far the answer's language was compared.
fn check_one(
    requirement: Requirement,
    exercise: &Exercise,
    answer: &Language,
    length: usize,
) -> Option<Searched> {
    let alphabet = &exercise.alphabet;
    let fault = match (requirement, &*answer.description) {
        (Requirement::Deterministic, Description::Automaton(automaton)) => {
            automata::choice(automaton, alphabet)
        }
        (Requirement::Deterministic, Description::Pda(pda)) => {
            automata::pushdown_choice(std::slice::from_ref(pda), alphabet)
        }
        (Requirement::Deterministic, Description::MultiStack(pda)) => {
            automata::pushdown_choice(&pda.stacks, alphabet)
        }
        (Requirement::Deterministic, Description::Tm(tm)) => automata::turing_choice(tm),
        (Requirement::Complete, Description::Automaton(automaton)) => automata::gap(automaton, alphabet),
        (Requirement::Minimal, Description::Automaton(automaton)) => {
            // Where only a DFA will do, a choice is already reported under its own name.
            let choice = || {
                automata::choice(automaton, alphabet).filter(|_| exercise.wanted.kinds().contains(&Kind::Nfa))
            };
            let as_fault = |(message, span)| (format!("only a DFA can be minimal, but {message}"), span);
            automata::redundancy(automaton, alphabet).or_else(|| choice().map(as_fault))
        }
        (Requirement::EpsilonFree, Description::Automaton(automaton)) => automata::epsilon_move(automaton),
        (Requirement::SingleTape, Description::Tm(tm)) => (tm.tapes > 1).then(|| {
            (
                format!("the machine has {} tapes", tm.tapes),
                tm.moves.first().map_or(Span::default(), |step| step.span),
            )
        }),
        (Requirement::Halts, description)
            if let Some(tm) = description.turing_machine()
                && !matches!(exercise.task, Task::Function(_)) =>
        {
            return runs::halting(exercise, answer, tm, length);
        }
        (Requirement::LinearBounded, description) if let Some(tm) = description.turing_machine() => {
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
        (_, Description::Cfg(grammar)) => grammars::fault(requirement, grammar, alphabet),
        (_, Description::General(grammar)) if requirement.applies_to(&[Kind::Cfg]) => {
            let rule = grammar.rules.iter().find(|rule| rule.left.len() > 1);
            rule.map(|rule| {
                ("this rule has a string on its left, so the grammar is not context-free".into(), rule.span)
            })
        }
        _ => None,
    };
    fault.map(Searched::Fault)
}
