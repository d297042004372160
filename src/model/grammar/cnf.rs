//! The Chomsky normal form on which slices, fingerprints and proofs all work.

use super::Variable;
use crate::model::alphabet::Symbol;
use crate::model::graph::Numbering;
use crate::model::limits::optional;

pub(crate) type Pair = (Variable, Variable);

/// The rules of one variable, each list sorted and without repeats.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Bodies {
    pub(crate) terminals: Vec<Symbol>,
    pub(crate) pairs: Vec<Pair>,
}

impl Bodies {
    pub(crate) fn renamed(&self, rename: impl Fn(Variable) -> Variable) -> Bodies {
        let pairs = self.pairs.iter().map(|&(left, right)| (rename(left), rename(right))).collect();
        Bodies { terminals: self.terminals.clone(), pairs }.sorted()
    }

    pub(super) fn sorted(mut self) -> Bodies {
        self.terminals.sort_unstable();
        self.terminals.dedup();
        self.pairs.sort_unstable();
        self.pairs.dedup();
        self
    }
}

/// Rules `A → BC` and `A → a` for the non-empty words, and a flag for ε.
///
/// Every variable is useful, except that the start has no rules when there is no non-empty word.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cnf {
    pub(crate) has_empty_word: bool,
    pub(crate) variables: Vec<Bodies>,
}

impl Cnf {
    pub(crate) const START: Variable = Variable::new(0);

    /// Keeps what `start` reaches, numbered from it.
    pub(super) fn from_start(variables: &[Bodies], start: Variable, has_empty_word: bool) -> Cnf {
        let mut order = Numbering::default();
        order.number(start);
        let mut kept = Vec::new();
        while kept.len() < order.len() {
            let mut bodies = variables[order.values()[kept.len()].index()].clone();
            for (left, right) in &mut bodies.pairs {
                (*left, *right) = (Variable::new(order.number(*left)), Variable::new(order.number(*right)));
            }
            kept.push(bodies.sorted());
        }
        Cnf { has_empty_word, variables: kept }
    }

    pub(crate) fn len(&self) -> usize {
        self.variables.len()
    }

    /// Every rule `A → BC`, as `(A, B, C)`.
    pub(crate) fn binary_rules(&self) -> impl Iterator<Item = (Variable, Variable, Variable)> + Clone + '_ {
        let heads = self.variables.iter().enumerate();
        heads.flat_map(|(head, bodies)| bodies.pairs.iter().map(move |&(b, c)| (Variable::new(head), b, c)))
    }

    /// Each distinct body `BC` with the variables that have it, so that its words are computed once.
    pub(crate) fn shared_pairs(&self) -> Vec<(Pair, Vec<Variable>)> {
        let mut heads = std::collections::BTreeMap::<Pair, Vec<Variable>>::new();
        for (head, left, right) in self.binary_rules() {
            heads.entry((left, right)).or_default().push(head);
        }
        heads.into_iter().collect()
    }
}

/// Groups the variables that have the same rules but for names, and numbers the groups from 0.
///
/// This is the coarsest partition in which a group's members have the same bodies, read as groups. Members
/// derive the same words, by induction on length. If refining takes too long, no variables are grouped.
pub(crate) fn same_rule_classes(variables: &[Bodies]) -> Vec<Variable> {
    let size: usize = variables.iter().map(|bodies| bodies.pairs.len() + 4).sum();
    let mut classes = vec![Variable::new(0); variables.len()];
    let mut count = 1;
    for _ in 0..optional::SAME_RULES / size.max(1) {
        let mut signatures = Numbering::default();
        let signature = |bodies: &Bodies| bodies.renamed(|variable| classes[variable.index()]);
        classes =
            variables.iter().map(|bodies| Variable::new(signatures.number(signature(bodies)))).collect();
        if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
            return classes;
        }
    }
    (0..variables.len()).map(Variable::new).collect()
}
