//! Grammars whose rules may rewrite any string, and the search through their sentential forms.
//!
//! Some symbols are *lasting*: no rule lowers their total count, and they include the terminals. A form with more
//! than n of them derives no word of length n, so it is dropped. In a context-sensitive grammar every symbol is
//! lasting and the search is finite. Elsewhere it is exact if it ends without having cut off a long form.

use std::collections::BinaryHeap;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Item, Variable, show_items};
use crate::model::Span;
use crate::model::alphabet::{Alphabet, Symbol, Word};
use crate::model::graph::Numbering;
use crate::model::limits::{self, Budget, Limit};

#[derive(Clone, Debug)]
pub(crate) struct GeneralRule {
    pub(crate) left: Vec<Item>,
    pub(crate) right: Vec<Item>,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct GeneralGrammar {
    pub(crate) names: Vec<String>,
    pub(crate) start: Variable,
    pub(crate) rules: Vec<GeneralRule>,
}

/// The forms that a search met, each with the number of the one that it came from.
#[derive(Default)]
struct Forms {
    seen: Numbering<Rc<[Item]>>,
    parents: Vec<usize>,
    cut_off: bool,
}

impl From<&super::Grammar> for GeneralGrammar {
    fn from(grammar: &super::Grammar) -> Self {
        let general = |rule: &super::Rule| GeneralRule {
            left: vec![Item::Variable(rule.head)],
            right: rule.body.clone(),
            span: rule.span,
        };
        GeneralGrammar {
            names: grammar.names.clone(),
            start: grammar.start,
            rules: grammar.rules.iter().map(general).collect(),
        }
    }
}

impl GeneralRule {
    fn uses<'a>(&'a self, form: &'a [Item]) -> impl Iterator<Item = (usize, Vec<Item>)> + 'a {
        let places = form.windows(self.left.len()).positions(|window| window == self.left);
        places.map(|at| (at, [&form[..at], &self.right, &form[at + self.left.len()..]].concat()))
    }
}

impl GeneralGrammar {
    pub(crate) fn show_rule(&self, rule: &GeneralRule, alphabet: &Alphabet) -> String {
        let [left, right] = [&rule.left, &rule.right].map(|side| show_items(side, &self.names, alphabet));
        format!("{left} → {right}")
    }

    /// Each form that one rule makes of `form`, with the place that was rewritten.
    pub(crate) fn successors<'a>(
        &'a self,
        form: &'a [Item],
    ) -> impl Iterator<Item = (usize, Vec<Item>)> + 'a {
        self.rules.iter().flat_map(move |rule| rule.uses(form))
    }

    /// Whether a rule turns a variable into terminals that no rule reads. Its uses can all wait until the end.
    fn can_wait(&self, rule: &GeneralRule) -> bool {
        let is_inert = |item: &Item| {
            item.terminal().is_some() && self.rules.iter().all(|other| !other.left.contains(item))
        };
        matches!(rule.left[..], [Item::Variable(_)])
            && !rule.right.is_empty()
            && rule.right.iter().unique().all(is_inert)
    }

    /// The sentential forms from the start to `word`, if there are any.
    pub(crate) fn derivation(
        &self,
        word: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Vec<Item>>>, Limit> {
        let goal: Rc<[Item]> = word.iter().map(|&symbol| Item::Terminal(symbol)).collect();
        let forms = self.search(word.len(), Some(&goal), budget)?;
        let Some(last) = forms.seen.find(&goal) else {
            return if forms.cut_off { Err(limits::FORM_LENGTH) } else { Ok(None) };
        };
        let backwards = std::iter::successors(Some(last), |&form| (form != 0).then(|| forms.parents[form]));
        let mut steps: Vec<Vec<Item>> = backwards.map(|form| forms.seen.values()[form].to_vec()).collect();
        steps.reverse();
        Ok(Some(steps))
    }

    /// Words of `length`, and whether they are all that there are.
    pub(crate) fn words(&self, length: usize, budget: &mut Budget) -> Result<(Vec<Word>, bool), Limit> {
        let forms = self.search(length, None, budget)?;
        let of_length = forms.seen.values().iter().filter(|form| form.len() == length);
        Ok((
            of_length.filter_map(|form| form.iter().map(|item| item.terminal()).collect()).collect(),
            !forms.cut_off,
        ))
    }

    /// Searches short forms first. With a goal, it stops there and skips forms whose fixed ends differ from it.
    fn search(&self, length: usize, goal: Option<&[Item]>, budget: &mut Budget) -> Result<Forms, Limit> {
        let lasting = self.lasting_variables();
        let weight = |form: &[Item]| lasting.as_ref().map_or(0, |lasting| count_lasting(form, lasting));
        let ends_are_fixed = self.rules.iter().all(keeps_outer_terminals);
        let (last_rules, early_rules): (Vec<_>, Vec<_>) =
            self.rules.iter().partition(|rule| self.can_wait(rule));
        let can_end: FxHashSet<Item> = last_rules.iter().map(|rule| rule.left[0]).collect();
        let mut forms = Forms { parents: vec![0], ..Forms::default() };
        forms.seen.number(Rc::new([Item::Variable(self.start)]));
        let mut pending = BinaryHeap::from([(std::cmp::Reverse(1), 0)]);
        while let Some((_, parent)) = pending.pop() {
            let form = forms.seen.values()[parent].clone();
            if let Err(limit) = budget.spend(form.len() * self.rules.len() / 4) {
                return if forms.cut_off { Ok(forms) } else { Err(limit) };
            }
            // The rules that can wait are used from left to right, and only once they could end the derivation.
            let first = form.iter().position(|item| item.variable().is_some());
            let first =
                first.filter(|_| form.iter().all(|item| is_terminal(&item) || can_end.contains(item)));
            let last_steps = last_rules
                .iter()
                .filter_map(|rule| rule.uses(&form).next())
                .filter(|&(at, _)| Some(at) == first);
            let steps = early_rules.iter().flat_map(|rule| rule.uses(&form)).chain(last_steps);
            for (_, next) in steps.filter(|(_, next)| weight(next) <= length) {
                let _ = budget.spend(next.len() + 8);
                if goal.is_some_and(|goal| ends_are_fixed && !ends_fit(&next, goal)) {
                    continue;
                } else if next.len() > length + limits::FORM_LENGTH.as_usize() {
                    forms.cut_off = true;
                    continue;
                }
                let (size, is_goal) = (next.len(), goal == Some(&next[..]));
                if forms.seen.number(next.into()) == forms.parents.len() {
                    // Memory is what a new form costs.
                    let _ = budget.spend(3 * size);
                    pending.push((std::cmp::Reverse(size.max(length)), forms.parents.len()));
                    forms.parents.push(parent);
                }
                if is_goal {
                    return Ok(forms);
                }
            }
        }
        Ok(forms)
    }

    /// As many lasting variables as a greedy choice keeps, or `None` if it finds no way to keep the terminals.
    fn lasting_variables(&self) -> Option<Vec<bool>> {
        let mut lasting = vec![true; self.names.len()];
        while let Some(rule) = self
            .rules
            .iter()
            .find(|rule| count_lasting(&rule.left, &lasting) > count_lasting(&rule.right, &lasting))
        {
            let occurrences = |side: &[Item], item| side.iter().filter(|&other| other == item).count();
            let lost = rule
                .left
                .iter()
                .filter(|&item| occurrences(&rule.left, item) > occurrences(&rule.right, item));
            let variable =
                lost.filter_map(|item| item.variable()).find(|variable| lasting[variable.index()])?;
            lasting[variable.index()] = false;
        }
        Some(lasting)
    }
}

fn count_lasting(form: &[Item], lasting: &[bool]) -> usize {
    form.iter().filter(|item| item.variable().is_none_or(|variable| lasting[variable.index()])).count()
}

fn is_terminal(item: &&Item) -> bool {
    item.variable().is_none()
}

/// Whether the terminals before the first variable, and after the last, are still there after the rule.
fn keeps_outer_terminals(rule: &GeneralRule) -> bool {
    rule.left.iter().any(|item| item.variable().is_some()) && ends_fit(&rule.left, &rule.right)
}

/// Whether `whole` starts and ends with the terminals that `form` does.
fn ends_fit(form: &[Item], whole: &[Item]) -> bool {
    let (first, last) =
        (form.iter().take_while(is_terminal).count(), form.iter().rev().take_while(is_terminal).count());
    whole.starts_with(&form[..first]) && whole.ends_with(&form[form.len() - last..])
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::model::description::{Description, Kind};
    use crate::testing::{ab, read_as, seeds};

    #[test]
    fn the_search_finds_what_every_order_of_rules_does() {
        const LENGTH: usize = 5;
        let mut with_words = 0;
        for mut rng in seeds(300) {
            let mut some = |count: usize, from: &str| -> String {
                (0..count).filter_map(|_| rng.choice(from.chars().collect_vec())).collect()
            };
            let rules = [
                (1, "S", 3, "SABab"),
                (1, "S", 2, "AB"),
                (1, "A", 1, "aab"),
                (1, "B", 1, "bbA"),
                (2, "AB", 2, "ABab"),
                (2, "Ba", 3, "ABa"),
            ];
            let rules = rules.map(|(left, heads, right, items)| {
                format!("{} -> {}", some(left, heads).replace("aa", "aA"), some(right, items))
            });
            let Description::General(grammar) = read_as(&rules.join("\n"), &ab(), &[Kind::Grammar]) else {
                unreachable!()
            };
            let mut forms = BTreeSet::from([vec![Item::Variable(grammar.start)]]);
            let mut pending = Vec::from_iter(forms.clone());
            while let Some(form) = pending.pop() {
                pending.extend(
                    grammar
                        .successors(&form)
                        .map(|(_, next)| next)
                        .filter(|next| next.len() <= LENGTH && forms.insert(next.clone())),
                );
            }
            let expected: BTreeSet<Word> =
                forms.iter().filter_map(|form| form.iter().map(|item| item.terminal()).collect()).collect();
            let found = (0..=LENGTH)
                .flat_map(|length| grammar.words(length, &mut Budget::new(limits::FORM_WORK)).unwrap().0);
            assert_eq!(found.collect::<BTreeSet<_>>(), expected, "{rules:?}");
            with_words += usize::from(expected.len() > 2);
        }
        assert!(with_words > 100, "{with_words}");
    }
}
