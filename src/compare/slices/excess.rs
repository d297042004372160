//! The first word that one language has and another lacks.

use rustc_hash::FxHashSet;

use super::Slices;
use super::arena::{Arena, Node};
use crate::model::alphabet::{Word, symbols};

/// Finds words that one language accepts and another is known not to, by walking their slices together.
#[derive(Default)]
pub(crate) struct Excess {
    /// Triples of (ours, theirs, unknown to them) below which there is no such word.
    covered: FxHashSet<[Node; 3]>,
}

impl Excess {
    pub(crate) fn first(&mut self, ours: &Slices, theirs: &Slices, length: usize) -> Option<Word> {
        let (our_slice, their_slice) = (ours.by_length[length], theirs.by_length[length]);
        let nodes = [our_slice.accepted, their_slice.accepted, their_slice.unknown];
        let mut word = self.reversed_word(&ours.arena, &theirs.arena, nodes)?;
        word.reverse();
        Some(word)
    }

    fn reversed_word(&mut self, ours: &Arena, theirs: &Arena, nodes: [Node; 3]) -> Option<Word> {
        match nodes {
            [Node::NOTHING, _, _] => return None,
            [Node::EPSILON, accepted, unknown] => {
                return (accepted.max(unknown) == Node::NOTHING).then(Word::new);
            }
            _ if self.covered.contains(&nodes) => return None,
            _ => {}
        }
        for symbol in symbols(ours.symbols()) {
            let below = [
                ours.child(nodes[0], symbol),
                theirs.child(nodes[1], symbol),
                theirs.child(nodes[2], symbol),
            ];
            if let Some(mut word) = self.reversed_word(ours, theirs, below) {
                word.push(symbol);
                return Some(word);
            }
        }
        self.covered.insert(nodes);
        None
    }
}
