//! Context-free grammars as written, and what can be read off their rules.

pub(crate) mod cnf;
pub(crate) mod cyk;
pub(crate) mod earley;
pub(crate) mod general;
mod normalize;
pub(crate) mod regular;

use super::alphabet::{Alphabet, Symbol, symbols};
use super::dfa::Dfa;
use super::nfa::Nfa;
use super::{Span, graph};

index_type! {
    /// A variable's position in its grammar.
    Variable(u32)
}

/// One symbol of a rule's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Item {
    Terminal(Symbol),
    Variable(Variable),
}

impl Item {
    pub(crate) fn terminal(self) -> Option<Symbol> {
        match self {
            Item::Terminal(symbol) => Some(symbol),
            Item::Variable(_) => None,
        }
    }

    pub(crate) fn variable(self) -> Option<Variable> {
        match self {
            Item::Variable(variable) => Some(variable),
            Item::Terminal(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) head: Variable,
    pub(crate) body: Vec<Item>,
    pub(crate) span: Span,
}

impl Rule {
    pub(crate) fn variables(&self) -> impl Iterator<Item = Variable> + '_ {
        self.body.iter().filter_map(|item| item.variable())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Grammar {
    /// The variables' names. Those of a constructed grammar are empty.
    pub(crate) names: Vec<String>,
    pub(crate) start: Variable,
    pub(crate) rules: Vec<Rule>,
}

impl Grammar {
    pub(crate) fn add_variable(&mut self) -> Variable {
        self.names.push(String::new());
        Variable::new(self.names.len() - 1)
    }

    pub(crate) fn add_rule(&mut self, head: Variable, body: Vec<Item>) {
        self.rules.push(Rule { head, body, span: Span::default() });
    }

    /// The right-linear grammar with a variable for each state. It has one parse tree for each word.
    pub(crate) fn from_dfa(dfa: &Dfa) -> Grammar {
        let mut grammar = Grammar::default();
        for state in dfa.states() {
            let head = grammar.add_variable();
            if dfa.is_accepting(state) {
                grammar.add_rule(head, Vec::new());
            }
            for symbol in symbols(dfa.symbols()) {
                let next = Variable::new(dfa.next(state, symbol).index());
                grammar.add_rule(head, vec![Item::Terminal(symbol), Item::Variable(next)]);
            }
        }
        grammar
    }

    /// The right-linear grammar with a variable for each state, and a new start.
    pub(crate) fn from_nfa(nfa: &Nfa) -> Grammar {
        let mut grammar = Grammar::default();
        let item = |state: super::state::StateId| Item::Variable(Variable::new(state.index()));
        for state in 0..nfa.len() {
            let head = grammar.add_variable();
            if nfa.accepting[state] {
                grammar.add_rule(head, Vec::new());
            }
            for &(symbol, to) in &nfa.moves[state] {
                grammar.add_rule(head, vec![Item::Terminal(symbol), item(to)]);
            }
            for &to in &nfa.epsilon_moves[state] {
                grammar.add_rule(head, vec![item(to)]);
            }
        }
        grammar.start = grammar.add_variable();
        for &state in &nfa.starts {
            grammar.add_rule(grammar.start, vec![item(state)]);
        }
        grammar
    }

    /// For each variable, the indexes of its rules.
    pub(crate) fn rules_by_head(&self) -> Vec<Vec<usize>> {
        let mut rules = vec![Vec::new(); self.names.len()];
        for (index, rule) in self.rules.iter().enumerate() {
            rules[rule.head.index()].push(index);
        }
        rules
    }

    /// Which variables derive ε.
    pub(crate) fn nullable(&self) -> Vec<bool> {
        self.deriving(|rule| rule.body.iter().all(|item| item.variable().is_some()))
    }

    /// Which variables derive some word.
    pub(crate) fn productive(&self) -> Vec<bool> {
        self.deriving(|_| true)
    }

    /// Which variables occur in the derivation of some word from the start.
    pub(crate) fn useful(&self) -> Vec<bool> {
        let productive = self.productive();
        let rules = self.rules.iter().filter(|rule| rule.variables().all(|v| productive[v.index()]));
        let edges = rules.flat_map(|rule| rule.variables().map(|v| (rule.head.index(), v.index())));
        let start = self.start.index();
        graph::reachable(self.names.len(), edges, productive[start].then_some(start))
    }

    /// Drops the rules that no derivation of a word uses.
    pub(crate) fn remove_useless_rules(&mut self) {
        let useful = self.useful();
        self.rules.retain(|rule| useful[rule.head.index()] && rule.variables().all(|v| useful[v.index()]));
    }

    /// The variables that derive a word by `allowed` rules alone, in linear time.
    fn deriving(&self, allowed: impl Fn(&Rule) -> bool) -> Vec<bool> {
        let mut waiting_for = vec![0; self.rules.len()];
        let mut used_by = vec![Vec::new(); self.names.len()];
        let mut pending = Vec::new();
        for (index, rule) in self.rules.iter().enumerate().filter(|(_, rule)| allowed(rule)) {
            for variable in rule.variables() {
                waiting_for[index] += 1;
                used_by[variable.index()].push(index);
            }
            pending.extend((waiting_for[index] == 0).then_some(rule.head));
        }
        let mut derives = vec![false; self.names.len()];
        while let Some(variable) = pending.pop() {
            if !std::mem::replace(&mut derives[variable.index()], true) {
                for &index in &used_by[variable.index()] {
                    waiting_for[index] -= 1;
                    pending.extend((waiting_for[index] == 0).then_some(self.rules[index].head));
                }
            }
        }
        derives
    }

    /// The sentential forms of the leftmost derivation that uses these rules in order.
    pub(crate) fn leftmost_forms(&self, rules: &[usize]) -> impl Iterator<Item = Vec<Item>> {
        let mut rules = rules.iter();
        std::iter::successors(Some(vec![Item::Variable(self.start)]), move |form| {
            let at = form.iter().position(|item| item.variable().is_some())?;
            Some([&form[..at], &self.rules[*rules.next()?].body, &form[at + 1..]].concat())
        })
    }

    pub(crate) fn show_rule(&self, rule: &Rule, alphabet: &Alphabet) -> String {
        format!("{} → {}", self.names[rule.head.index()], show_items(&rule.body, &self.names, alphabet))
    }
}

/// A sentential form, with spaces only where a name has several characters.
pub(crate) fn show_items(items: &[Item], variables: &[String], alphabet: &Alphabet) -> String {
    let name = |item: &Item| match *item {
        Item::Terminal(symbol) => alphabet.name(symbol),
        Item::Variable(variable) => &variables[variable.index()],
    };
    let names: Vec<&str> = items.iter().map(name).collect();
    let spaced = names.iter().any(|name| name.chars().nth(1).is_some());
    if names.is_empty() { "ε".into() } else { names.join(if spaced { " " } else { "" }) }
}
