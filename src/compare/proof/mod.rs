//! Proofs about context-free languages. Each is sound; where one finds nothing, nothing follows.

pub(super) mod in_regular;
pub(super) mod induction;

use crate::model::grammar::Variable;
use crate::model::grammar::cnf::{Cnf, same_rule_classes};

/// Both grammars as one, and the second one's start in it. The first one's start stays the start.
fn side_by_side(first: &Cnf, second: &Cnf) -> (Cnf, Variable) {
    let shifted = |variable: Variable| Variable::new(variable.index() + first.len());
    let mut both = first.clone();
    both.variables.extend(second.variables.iter().map(|bodies| bodies.renamed(shifted)));
    (both, shifted(Cnf::START))
}

/// Whether the normal forms are the same but for the names of variables, and for copies of them.
pub(super) fn have_same_rules(first: &Cnf, second: &Cnf) -> bool {
    let (both, second_start) = side_by_side(first, second);
    let classes = same_rule_classes(&both.variables);
    first.has_empty_word == second.has_empty_word
        && classes[Cnf::START.index()] == classes[second_start.index()]
}
