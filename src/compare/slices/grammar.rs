//! Slices of a grammar: for each length, the union over rules and split points of two shorter slices.

use super::arena::{Arena, Node};
use crate::model::grammar::Variable;
use crate::model::grammar::cnf::{Bodies, Cnf, Pair};
use crate::model::limits::Limit;

pub(crate) struct GrammarSlices {
    has_empty_word: bool,
    variables: Vec<Bodies>,
    pairs: Vec<(Pair, Vec<Variable>)>,
    /// For each variable, its non-empty words by length.
    pub(crate) table: Vec<Vec<Node>>,
}

impl GrammarSlices {
    pub(crate) fn new(cnf: &Cnf) -> Self {
        GrammarSlices {
            has_empty_word: cnf.has_empty_word,
            variables: cnf.variables.clone(),
            pairs: cnf.shared_pairs(),
            table: vec![vec![Node::NOTHING]; cnf.len()],
        }
    }

    pub(crate) fn slice(&mut self, arena: &mut Arena, length: usize) -> Result<Node, Limit> {
        while self.table[0].len() <= length {
            self.extend(arena)?;
        }
        Ok(if length == 0 && self.has_empty_word {
            Node::EPSILON
        } else {
            self.table[Cnf::START.index()][length]
        })
    }

    fn extend(&mut self, arena: &mut Arena) -> Result<(), Limit> {
        let length = self.table[0].len();
        let mut slices = vec![Node::NOTHING; self.table.len()];
        if length == 1 {
            for (slice, bodies) in slices.iter_mut().zip(&self.variables) {
                let derived =
                    |symbol| if bodies.terminals.contains(&symbol) { Node::EPSILON } else { Node::NOTHING };
                *slice = arena.build(|_, symbol| Ok(derived(symbol)))?;
            }
        }
        for ((left, right), heads) in &self.pairs {
            arena.budget.spend((length + heads.len()) / 16)?;
            let words = arena.convolve(&self.table[left.index()], &self.table[right.index()], length)?;
            for head in heads {
                slices[head.index()] = arena.union(slices[head.index()], words)?;
            }
        }
        self.table.iter_mut().zip(slices).for_each(|(row, slice)| row.push(slice));
        Ok(())
    }
}
