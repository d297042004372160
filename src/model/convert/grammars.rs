//! Constructions that give a grammar. Each keeps the language, ε included, and the names that it can.

use itertools::Itertools;

use crate::model::alphabet::Alphabet;
use crate::model::automaton::Automaton;
use crate::model::grammar::{Grammar, Item, Variable};
use crate::model::graph;
use crate::model::limits::{self, Limit};

impl Grammar {
    /// The right-linear grammar with a variable for each state.
    pub(crate) fn from_automaton(automaton: &Automaton) -> Grammar {
        let automaton = automaton.clone().with_one_start();
        let names = automaton.states.iter().map(|state| state.name.to_uppercase()).collect();
        let mut grammar =
            Grammar { names, start: Variable::new(automaton.starts[0].index()), rules: Vec::new() };
        for step in &automaton.moves {
            let body = step
                .read
                .iter()
                .map(|&symbol| Item::Terminal(symbol))
                .chain([Item::Variable(Variable::new(step.to.index()))]);
            grammar.add_rule(Variable::new(step.from.index()), body.collect());
        }
        automaton
            .states
            .iter()
            .positions(|state| state.accepting)
            .for_each(|state| grammar.add_rule(Variable::new(state), Vec::new()));
        grammar
    }

    /// Drops repeated rules, and gives each variable a name of its own that reads back as a variable.
    pub(crate) fn tidied(mut self, alphabet: &Alphabet) -> Grammar {
        self.rules = self.rules.into_iter().unique_by(|rule| (rule.head, rule.body.clone())).collect();
        let mut taken: rustc_hash::FxHashSet<String> = alphabet.names().iter().cloned().collect();
        let is_plain = |name: &str| {
            name.starts_with(char::is_uppercase)
                && name.chars().all(|c| c.is_alphanumeric() || c == '\'')
                && name != "Λ"
        };
        let keeps = self.names.iter().map(|name| is_plain(name) && taken.insert(name.clone())).collect_vec();
        let used = self.rules.iter().flat_map(|rule| std::iter::once(rule.head).chain(rule.variables()));
        let mut letters = ('A'..='Z').map(String::from).chain((1..).map(|number| format!("X{number}")));
        for variable in
            std::iter::once(self.start).chain(used).unique().filter(|variable| !keeps[variable.index()])
        {
            let start_names = ["S", "S0"].into_iter().map(String::from).filter(|_| variable == self.start);
            self.names[variable.index()] = start_names
                .chain(letters.by_ref())
                .find(|name| taken.insert(name.clone()))
                .unwrap_or_default();
        }
        self
    }

    pub(crate) fn without_useless(mut self) -> Grammar {
        self.remove_useless_rules();
        self
    }

    /// Only a start that no body uses may still derive ε.
    pub(crate) fn without_epsilon(self) -> Result<Grammar, Limit> {
        let has_empty_word = self.nullable()[self.start.index()];
        Ok(self.nonempty_part()?.with_empty_word(has_empty_word))
    }

    fn nonempty_part(mut self) -> Result<Grammar, Limit> {
        let nullable = self.nullable();
        for rule in std::mem::take(&mut self.rules) {
            let choices = rule.body.iter().map(|&item| {
                std::iter::once(Some(item))
                    .chain(item.variable().filter(|variable| nullable[variable.index()]).map(|_| None))
            });
            for (count, body) in choices
                .multi_cartesian_product()
                .map(|kept| kept.into_iter().flatten().collect_vec())
                .enumerate()
            {
                limits::RULES.check(count.max(self.rules.len()))?;
                if !body.is_empty() && body != [Item::Variable(rule.head)] {
                    self.add_rule(rule.head, body);
                }
            }
        }
        Ok(self.without_useless())
    }

    fn bodies_of(&self, head: Variable) -> Vec<Vec<Item>> {
        self.rules.iter().filter(|rule| rule.head == head).map(|rule| rule.body.clone()).unique().collect()
    }

    fn set_bodies(&mut self, head: Variable, bodies: Vec<Vec<Item>>) -> Result<(), Limit> {
        self.rules.retain(|rule| rule.head != head);
        bodies.into_iter().unique().for_each(|body| self.add_rule(head, body));
        limits::RULES.check(self.rules.len())
    }

    /// A new start copies the old one's rules, so that no unit rule is added.
    fn with_empty_word(mut self, has_empty_word: bool) -> Grammar {
        if has_empty_word {
            if self.rules.iter().any(|rule| rule.variables().contains(&self.start)) {
                let bodies = self.bodies_of(self.start);
                self.start = self.add_variable();
                bodies.into_iter().for_each(|body| self.add_rule(self.start, body));
            }
            self.add_rule(self.start, Vec::new());
        }
        self
    }

    pub(crate) fn without_units(mut self) -> Result<Grammar, Limit> {
        let (units, others): (Vec<_>, Vec<_>) = std::mem::take(&mut self.rules)
            .into_iter()
            .partition(|rule| matches!(rule.body[..], [Item::Variable(_)]));
        let edges = units
            .iter()
            .flat_map(|rule| rule.variables().map(|only| (rule.head.index(), only.index())))
            .collect_vec();
        for head in units.iter().chain(&others).map(|rule| rule.head).unique() {
            let reached = graph::reachable(self.names.len(), edges.iter().copied(), [head.index()]);
            others
                .iter()
                .filter(|rule| reached[rule.head.index()])
                .for_each(|rule| self.add_rule(head, rule.body.clone()));
            limits::RULES.check(self.rules.len())?;
        }
        Ok(self.without_useless())
    }

    /// Runs `construct` on the grammar without ε-rules and unit rules, and then puts ε back.
    fn through_proper_form(
        self,
        construct: impl FnOnce(&mut Grammar) -> Result<(), Limit>,
    ) -> Result<Grammar, Limit> {
        let has_empty_word = self.nullable()[self.start.index()];
        let mut grammar = self.nonempty_part()?.without_units()?;
        construct(&mut grammar)?;
        Ok(grammar.without_useless().with_empty_word(has_empty_word))
    }

    pub(crate) fn chomsky_form(self) -> Result<Grammar, Limit> {
        self.in_pairs().through_proper_form(|_| Ok(()))
    }

    pub(crate) fn without_left_recursion(self) -> Result<Grammar, Limit> {
        self.through_proper_form(Grammar::order_left_corners)
    }

    /// The bodies of `head`, with the rules of a first variable that is `chosen` put in its place.
    fn expand_first(&mut self, head: Variable, chosen: impl Fn(Variable) -> bool) -> Result<bool, Limit> {
        let (mut bodies, mut changed) = (Vec::new(), false);
        for body in self.bodies_of(head) {
            match body[0].variable().filter(|&first| chosen(first)) {
                Some(first) => {
                    bodies.extend(
                        self.bodies_of(first).into_iter().map(|start| [&start[..], &body[1..]].concat()),
                    );
                    changed = true;
                }
                None => bodies.push(body),
            }
            limits::RULES.check(bodies.len())?;
        }
        self.set_bodies(head, bodies).map(|()| changed)
    }

    /// Paull's algorithm: afterwards no variable's body starts with itself or an earlier variable.
    fn order_left_corners(&mut self) -> Result<(), Limit> {
        for head in self.rules.iter().map(|rule| rule.head).sorted().dedup().collect_vec() {
            while self.expand_first(head, |first| first < head)? {}
            let (recursive, others): (Vec<_>, Vec<_>) =
                self.bodies_of(head).into_iter().partition(|body| body[0] == Item::Variable(head));
            if !recursive.is_empty() {
                let tail = self.add_variable();
                self.names[tail.index()] = format!("{}'", self.names[head.index()]);
                let with_and_without =
                    |body: &[Item]| [body.to_vec(), [body, &[Item::Variable(tail)]].concat()];
                self.set_bodies(head, others.iter().flat_map(|body| with_and_without(body)).collect())?;
                self.set_bodies(
                    tail,
                    recursive.iter().flat_map(|body| with_and_without(&body[1..])).collect(),
                )?;
            }
        }
        Ok(())
    }

    /// By left corners (Rosenkrantz, 1967), which stays polynomial. A/B derives what follows a leftmost B in an A.
    pub(crate) fn greibach_form(self) -> Result<Grammar, Limit> {
        self.in_pairs().through_proper_form(|grammar| {
            let old = std::mem::take(&mut grammar.rules);
            let heads = old.iter().map(|rule| rule.head).unique().collect_vec();
            let corners = old
                .iter()
                .filter_map(|rule| Some((rule.head.index(), rule.body[0].variable()?.index())))
                .collect_vec();
            let count = grammar.names.len();
            let mut rests = std::collections::BTreeMap::new();
            for &whole in &heads {
                let below = graph::reachable(count, corners.iter().copied(), [whole.index()]);
                let mut rest = |grammar: &mut Grammar, corner: Variable| {
                    *rests.entry((whole, corner)).or_insert_with(|| grammar.add_variable())
                };
                for rule in old.iter().filter(|rule| below[rule.head.index()]) {
                    let (head, first) = rule.body[0]
                        .variable()
                        .map_or((whole, rule.body[0]), |corner| (rest(grammar, corner), rule.body[1]));
                    let after = Item::Variable(rest(grammar, rule.head));
                    grammar.add_rule(head, vec![first, after]);
                    if rule.head == whole {
                        grammar.add_rule(head, vec![first]);
                    }
                }
                limits::RULES.check(grammar.rules.len())?;
            }
            grammar.remove_useless_rules();
            rests.into_values().try_for_each(|rest| grammar.expand_first(rest, |_| true).map(drop))
        })
    }
}
