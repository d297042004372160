//! Slices of a set that has no DFA or grammar as a whole: each part by its own best means, then combined.

use std::sync::Arc;

use super::arena::{Arena, Node};
use super::grammar::GrammarSlices;
use super::walk::Unrolling;
use crate::model::dfa::Dfa;
use crate::model::limits::Limit;
use crate::model::set::follower::Follower;
use crate::model::set::{Join, Set};

enum Means {
    Dfa(Unrolling<Arc<Dfa>>),
    Grammar(GrammarSlices),
    Walk(Unrolling<Follower>),
    Generation(Set),
    Not(Box<SetSlices>),
    Join(Join, Box<SetSlices>, Box<SetSlices>),
    Star(Box<SetSlices>),
}

pub(crate) struct SetSlices {
    means: Means,
    made: Vec<Node>,
}

impl SetSlices {
    pub(crate) fn new(set: &Set, symbol_count: usize) -> SetSlices {
        let part = |inner: &Set| Box::new(SetSlices::new(inner, symbol_count));
        let means = if let Some(parts) = set.in_parts(symbol_count) {
            return SetSlices::new(&parts, symbol_count);
        } else if let Some(dfa) = set.to_dfa(symbol_count) {
            Means::Dfa(Unrolling::new(dfa.into()))
        } else if let Some(cnf) = set.to_grammar(symbol_count).and_then(|grammar| grammar.to_cnf().ok()) {
            Means::Grammar(GrammarSlices::new(&cnf))
        } else {
            match set {
                Set::Not(inner) => Means::Not(part(inner)),
                Set::Join(join, left, right) => Means::Join(*join, part(left), part(right)),
                Set::Star(inner) => Means::Star(part(inner)),
                _ => Follower::new(set, symbol_count).map_or_else(
                    || Means::Generation(set.clone()),
                    |follower| Means::Walk(Unrolling::new(follower)),
                ),
            }
        };
        SetSlices { means, made: Vec::new() }
    }

    /// The slice of the next length.
    pub(crate) fn next(&mut self, arena: &mut Arena) -> Result<Node, Limit> {
        let length = self.made.len();
        let slice = match &mut self.means {
            Means::Dfa(unrolling) => unrolling.slice(arena, length)?,
            Means::Grammar(grammar) => grammar.slice(arena, length)?,
            Means::Walk(unrolling) => unrolling.slice(arena, length)?,
            Means::Generation(set) => {
                let words = set.generate(length, arena.symbols(), &mut arena.budget)?;
                arena.words(words)?
            }
            Means::Not(inner) => {
                let (all, inside) = (arena.everything(length)?, inner.next(arena)?);
                arena.difference(all, inside)?
            }
            Means::Join(join, left, right) => match (join, left.next(arena)?, right.next(arena)?) {
                (Join::Union, ours, theirs) => arena.union(ours, theirs)?,
                (Join::Intersection, ours, theirs) => arena.intersection(ours, theirs)?,
                (Join::Concat, ..) => arena.convolve(&left.made, &right.made, length)?,
            },
            Means::Star(inner) => {
                inner.next(arena)?;
                if length == 0 { Node::EPSILON } else { arena.convolve(&inner.made, &self.made, length)? }
            }
        };
        self.made.push(slice);
        Ok(slice)
    }
}
