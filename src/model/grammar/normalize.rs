//! From any grammar to Chomsky normal form.
//!
//! Bodies are split into pairs before ε-rules go, so a body of n nullable variables costs n² rules and not 2ⁿ
//! (Lange and Leiß, 2009). No step adds a parse tree, which fingerprints depend on.

use rustc_hash::FxHashMap;

use super::cnf::{Bodies, Cnf, same_rule_classes};
use super::{Grammar, Item, Variable};
use crate::model::graph;
use crate::model::limits::{self, Budget, Limit};

impl Grammar {
    pub(crate) fn to_cnf(&self) -> Result<Cnf, Limit> {
        let mut grammar = self.in_pairs();
        let has_empty_word = grammar.drop_epsilon_from_pairs();
        grammar.remove_useless_rules();
        let cnf = Cnf::from_start(&grammar.bodies_without_units()?, grammar.start, has_empty_word);

        let classes = same_rule_classes(&cnf.variables);
        let mut merged = vec![Bodies::default(); cnf.len()];
        for (bodies, class) in cnf.variables.iter().zip(&classes) {
            merged[class.index()] = bodies.renamed(|variable| classes[variable.index()]);
        }
        Ok(Cnf::from_start(&merged, classes[Cnf::START.index()], has_empty_word))
    }

    /// The same variables and parse trees, with every body empty, one item or two variables.
    pub(crate) fn in_pairs(&self) -> Grammar {
        let mut grammar = Grammar { names: self.names.clone(), start: self.start, rules: Vec::new() };
        let mut helpers = FxHashMap::<Vec<Item>, Item>::default();
        let mut as_variable = |grammar: &mut Grammar, body: Vec<Item>| match body[..] {
            [item @ Item::Variable(_)] => item,
            _ => *helpers.entry(body).or_insert_with_key(|body| {
                let helper = grammar.add_variable();
                grammar.add_rule(helper, body.clone());
                Item::Variable(helper)
            }),
        };
        for rule in &self.rules {
            let mut body = Vec::new();
            for &item in rule.body.iter().rev() {
                body = if body.is_empty() {
                    vec![item]
                } else {
                    vec![as_variable(&mut grammar, vec![item]), as_variable(&mut grammar, body)]
                };
            }
            grammar.add_rule(rule.head, body);
        }
        grammar
    }

    /// Makes every variable derive only its non-empty words, and says whether the start derived ε.
    fn drop_epsilon_from_pairs(&mut self) -> bool {
        let nullable = self.nullable();
        for index in 0..self.rules.len() {
            let head = self.rules[index].head;
            if let [Item::Variable(left), Item::Variable(right)] = self.rules[index].body[..] {
                for (dropped, kept) in [(left, right), (right, left)] {
                    if nullable[dropped.index()] {
                        self.add_rule(head, vec![Item::Variable(kept)]);
                    }
                }
            }
        }
        self.rules.retain(|rule| !rule.body.is_empty());
        nullable[self.start.index()]
    }

    fn bodies_without_units(&self) -> Result<Vec<Bodies>, Limit> {
        let mut bodies = vec![Bodies::default(); self.names.len()];
        let mut units: Vec<Vec<Variable>> = vec![Vec::new(); self.names.len()];
        for rule in &self.rules {
            let head = rule.head.index();
            match rule.body[..] {
                [Item::Terminal(symbol)] => bodies[head].terminals.push(symbol),
                [Item::Variable(only)] => units[head].push(only),
                [Item::Variable(left), Item::Variable(right)] => bodies[head].pairs.push((left, right)),
                _ => unreachable!("bodies are in pairs and not empty"),
            }
        }
        let edges = units.iter().enumerate().flat_map(|(head, to)| to.iter().map(move |v| (head, v.index())));
        let mut rules = Budget::new(limits::NORMAL_FORM_RULES);
        for members in graph::components(bodies.len(), edges) {
            let mut all = Bodies::default();
            let inherited = members.iter().flat_map(|&member| &units[member]).map(|v| v.index());
            for source in inherited.chain(members.iter().copied()) {
                all.terminals.extend(&bodies[source].terminals);
                all.pairs.extend(&bodies[source].pairs);
                limits::NORMAL_FORM_RULES.check(all.pairs.len())?;
            }
            let all = all.sorted();
            for member in members {
                rules.spend(all.pairs.len())?;
                bodies[member] = all.clone();
            }
        }
        Ok(bodies)
    }
}
