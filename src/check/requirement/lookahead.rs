//! Whether one symbol of lookahead always picks the rule, by FIRST and FOLLOW sets.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::fault::Fault;
use crate::model::alphabet::{Alphabet, Symbol};
use crate::model::grammar::{Grammar, Item};

/// `None` is the end of the input.
type Lookaheads = BTreeSet<Option<Symbol>>;

/// Two rules of one variable that the same next symbol allows. Rules that no word uses are left out.
pub(super) fn conflict(written: &Grammar, alphabet: &Alphabet) -> Option<Fault> {
    let grammar = written.clone().without_useless();
    let nullable = grammar.nullable();
    let (mut first, mut follow) =
        (vec![Lookaheads::new(); grammar.names.len()], vec![Lookaheads::new(); grammar.names.len()]);
    follow[grammar.start.index()].insert(None);
    let before = |item: &Item, after: Lookaheads, first: &[Lookaheads]| match *item {
        Item::Terminal(symbol) => Lookaheads::from([Some(symbol)]),
        Item::Variable(variable) if nullable[variable.index()] => &first[variable.index()] | &after,
        Item::Variable(variable) => first[variable.index()].clone(),
    };
    let starts = |body: &[Item], after: Lookaheads, first: &[Lookaheads]| {
        body.iter().rev().fold(after, |after, item| before(item, after, first))
    };
    let size = |sets: &[Lookaheads]| sets.iter().map(BTreeSet::len).sum::<usize>();
    for round in 0.. {
        let known = size(&first) + size(&follow);
        // Sweeping in both directions by turns settles long chains in a few rounds.
        for rule in (0..grammar.rules.len())
            .map(|index| &grammar.rules[if round % 2 == 0 { index } else { grammar.rules.len() - 1 - index }])
        {
            let own = starts(&rule.body, Lookaheads::new(), &first);
            first[rule.head.index()].extend(own);
            rule.body.iter().rev().fold(follow[rule.head.index()].clone(), |after, item| {
                item.variable().into_iter().for_each(|variable| follow[variable.index()].extend(&after));
                before(item, after, &first)
            });
        }
        if size(&first) + size(&follow) == known {
            break;
        }
    }
    let mut chosen = std::collections::BTreeMap::new();
    let mut choices = grammar.rules.iter().flat_map(|rule| {
        starts(&rule.body, follow[rule.head.index()].clone(), &first)
            .into_iter()
            .map(move |next| (rule, next))
    });
    let (earlier, rule, next) =
        choices.find_map(|(rule, next)| Some((chosen.insert((rule.head, next), rule)?, rule, next)))?;
    let when = next.map_or("at the end of the input".into(), |symbol| {
        format!("when the next symbol is {}", alphabet.name(symbol))
    });
    Some((
        format!(
            "{when}, both {} apply",
            [earlier, rule].map(|rule| grammar.show_rule(rule, alphabet)).iter().join(" and ")
        ),
        rule.span,
    ))
}
