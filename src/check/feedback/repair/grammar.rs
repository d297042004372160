//! The single edits of a grammar, and a membership test that is quick on short words.

use std::ops::ControlFlow;

use itertools::Itertools;

use super::edits::{Needs, Visit, lists, variants};
use crate::model::alphabet::{Alphabet, Symbol, symbols};
use crate::model::description::Description;
use crate::model::grammar::{Grammar, Item, Variable};

const LONGEST_NEW_BODY: usize = 4;
/// The quick test gives up on a grammar that needs more passes over its rules for one position.
const MOST_PASSES: usize = 12;

pub(super) fn edits(
    grammar: &Grammar,
    alphabet: &Alphabet,
    needs: Needs,
    visit: &mut Visit,
) -> ControlFlow<()> {
    let variables = (0..grammar.names.len()).map(Variable::new);
    let items = symbols(alphabet.len())
        .map(Item::Terminal)
        .chain(variables.clone().map(Item::Variable))
        .collect_vec();
    let edited = |edit: &dyn Fn(&mut Grammar)| {
        let mut candidate = grammar.clone();
        edit(&mut candidate);
        Description::Cfg(candidate)
    };
    let add_rules = |length: usize, visit: &mut Visit| {
        for (body, head) in lists(&items, length)
            .filter(|_| !needs.fewer)
            .flat_map(|body| variables.clone().map(move |head| (body.clone(), head)))
        {
            let span =
                grammar.rules.iter().find(|rule| rule.head == head).map(|rule| rule.span).unwrap_or_default();
            visit(edited(&|candidate| candidate.add_rule(head, body.clone())), span, &|| {
                format!("the rules for {}: one is missing", grammar.names[head.index()])
            })?;
        }
        ControlFlow::Continue(())
    };
    (0..=1).try_for_each(|length| add_rules(length, visit))?;
    for (index, rule) in grammar.rules.iter().enumerate() {
        let mut offer = |edit: &dyn Fn(&mut Grammar)| {
            visit(edited(edit), rule.span, &|| format!("the rule {}", grammar.show_rule(rule, alphabet)))
        };
        if !needs.more {
            offer(&|candidate| _ = candidate.rules.remove(index))?;
        }
        variants(&rule.body, &items)
            .try_for_each(|body| offer(&|candidate| candidate.rules[index].body.clone_from(&body)))?;
        variables
            .clone()
            .filter(|&head| head != rule.head)
            .try_for_each(|head| offer(&|candidate| candidate.rules[index].head = head))?;
    }
    for start in variables.clone().filter(|&start| start != grammar.start) {
        visit(edited(&|candidate| candidate.start = start), Default::default(), &|| {
            "which variable is the start".into()
        })?;
    }
    (2..=LONGEST_NEW_BODY).try_for_each(|length| add_rules(length, visit))
}

/// For a word of under 64 symbols. The ends of a variable's spans from one start are the bits of one number.
pub(super) fn derives(grammar: &Grammar, word: &[Symbol]) -> Option<bool> {
    let count = grammar.names.len();
    let mut ends = vec![0u64; count * (word.len() + 1)];
    for start in (0..=word.len()).rev() {
        let (mut has_grown, mut passes) = (true, 0..MOST_PASSES);
        while std::mem::take(&mut has_grown) {
            passes.next()?;
            for rule in &grammar.rules {
                let reached = rule.body.iter().fold(1u64 << start, |mut places, item| {
                    let mut next = 0;
                    while places != 0 {
                        let at = places.trailing_zeros() as usize;
                        places &= places - 1;
                        next |= match *item {
                            Item::Terminal(symbol) if word.get(at) == Some(&symbol) => 2 << at,
                            Item::Terminal(_) => 0,
                            Item::Variable(variable) => ends[at * count + variable.index()],
                        };
                    }
                    next
                });
                let own = &mut ends[start * count + rule.head.index()];
                has_grown |= reached & !*own != 0;
                *own |= reached;
            }
        }
    }
    Some(ends[grammar.start.index()] >> word.len() & 1 == 1)
}
