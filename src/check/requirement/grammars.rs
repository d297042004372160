//! The requirements on the shape of a grammar's rules.

use itertools::Itertools;

use super::fault::Fault;
use crate::exercise::requirement::Requirement;
use crate::model::alphabet::Alphabet;
use crate::model::grammar::general::GeneralGrammar;
use crate::model::grammar::{Grammar, Item, Rule, show_items};
use crate::model::graph;

const START_RULE: &str = "only a start variable that no body uses may have an ε-rule";

pub(super) fn fault(requirement: Requirement, grammar: &Grammar, alphabet: &Alphabet) -> Option<Fault> {
    let start_is_used = grammar.rules.iter().any(|rule| rule.body.contains(&Item::Variable(grammar.start)));
    let is_variable = |item: &Item| item.variable().is_some();
    let objection = |rule: &Rule| match (requirement, &rule.body[..]) {
        (Requirement::EpsilonFree | Requirement::Cnf | Requirement::Gnf, []) => {
            (rule.head != grammar.start || start_is_used).then_some(START_RULE)
        }
        (Requirement::UnitFree, [Item::Variable(_)]) => Some("it is a unit rule"),
        (Requirement::Cnf, [Item::Terminal(_)] | [Item::Variable(_), Item::Variable(_)]) => None,
        (Requirement::Cnf, _) => Some("a body in Chomsky normal form is two variables or one terminal"),
        (Requirement::Gnf, [first, rest @ ..]) if is_variable(first) || !rest.iter().all(is_variable) => {
            Some("a body in Greibach normal form is one terminal and then only variables")
        }
        (Requirement::RightLinear, [before @ .., _]) if before.iter().any(is_variable) => {
            Some("a variable may only stand last")
        }
        (Requirement::LeftLinear, [_, after @ ..]) if after.iter().any(is_variable) => {
            Some("a variable may only stand first")
        }
        _ => None,
    };
    match requirement {
        Requirement::NoUseless => useless_variables(grammar).next(),
        Requirement::NoLeftRecursion => left_recursion(grammar, alphabet),
        _ => grammar.rules.iter().find_map(|rule| {
            objection(rule).map(|reason| {
                (
                    format!("the rule {} is not allowed: {reason}", grammar.show_rule(rule, alphabet)),
                    rule.span,
                )
            })
        }),
    }
}

/// Each variable that no derivation of a word uses, and why.
pub(crate) fn useless_variables(grammar: &Grammar) -> impl Iterator<Item = Fault> {
    let (productive, useful) = (grammar.productive(), grammar.useful());
    let useless = (0..grammar.names.len())
        .filter(|&variable| !useful[variable])
        .sorted_by_key(|&variable| productive[variable]);
    useless.filter_map(move |variable| {
        let own = grammar.rules.iter().find(|rule| rule.head.index() == variable);
        let rule = own.or_else(|| {
            grammar.rules.iter().find(|rule| rule.variables().any(|used| used.index() == variable))
        })?;
        let reason = match own {
            None => "has no rule",
            Some(_) if productive[variable] => "is never reached in the derivation of a word",
            Some(_) => "derives no word: it has no base case, so its derivations never end",
        };
        Some((format!("the variable {} {reason}", grammar.names[variable]), rule.span))
    })
}

fn left_recursion(grammar: &Grammar, alphabet: &Alphabet) -> Option<Fault> {
    let nullable = grammar.nullable();
    let (mut edges, mut rules) = (Vec::new(), Vec::new());
    for rule in &grammar.rules {
        for (place, variable) in rule.body.iter().map_while(|item| item.variable()).enumerate() {
            edges.push((rule.head.index(), variable.index()));
            rules.push((rule, place));
            if !nullable[variable.index()] {
                break;
            }
        }
    }
    let (rule, place) = rules[graph::edge_on_cycle(grammar.names.len(), &edges)?];
    let hidden = if place > 0 {
        format!(", since {} can derive ε", show_items(&rule.body[..place], &grammar.names, alphabet))
    } else {
        String::new()
    };
    Some((
        format!(
            "by the rule {}, {1} derives a form that starts with {1}{hidden}",
            grammar.show_rule(rule, alphabet),
            grammar.names[rule.head.index()]
        ),
        rule.span,
    ))
}

pub(super) fn shrinking_rule(grammar: &GeneralGrammar, alphabet: &Alphabet) -> Option<Fault> {
    let start = Item::Variable(grammar.start);
    let start_is_used = grammar.rules.iter().any(|rule| rule.right.contains(&start));
    let rule = grammar
        .rules
        .iter()
        .find(|rule| rule.right.len() < rule.left.len() && (rule.left != [start] || start_is_used))?;
    let reason = if rule.left == [start] { START_RULE } else { "its right side is shorter than its left" };
    Some((format!("the rule {} is not allowed: {reason}", grammar.show_rule(rule, alphabet)), rule.span))
}
