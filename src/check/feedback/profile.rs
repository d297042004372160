//! The target's and an answer's short words side by side in one arena, for exact counts and for hints.

use rustc_hash::FxHashMap;

use crate::compare::language::Language;
use crate::compare::slices::arena::{Arena, Node};
use crate::model::alphabet::{Symbol, Word, symbols};
use crate::model::limits::{Budget, Limit, optional};

/// The lengths depend on the target alone: up to `LONGEST`, while its slices are cheap, but at least to `SHORTEST`.
const LONGEST: usize = 32;
const SHORTEST: usize = 8;

pub(crate) struct Profile {
    arena: Arena,
    /// For each length, the target's words and the answer's.
    rows: Vec<[Node; 2]>,
}

/// How many words of one length each side accepts or rejects.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub(crate) both: f64,
    pub(crate) only_target: f64,
    pub(crate) only_answer: f64,
    pub(crate) neither: f64,
}

impl Profile {
    /// It ends early at a length that the answer cannot be followed to.
    pub(crate) fn new(target: &Language, answer: &Language) -> Profile {
        let mut profile = Profile {
            arena: Arena::new(target.symbol_count, Budget::of(optional::PROFILE)),
            rows: Vec::new(),
        };
        let mut copied = [FxHashMap::default(), FxHashMap::default()];
        let mut import = |side: usize, length: usize, arena: &mut Arena| {
            let language = [target, answer][side];
            language.reach(length).ok()?;
            let slices = language.slices_to(length);
            let is_wanted =
                side == 1 || length <= SHORTEST || slices.work_to(length) <= optional::PROFILE_TARGET;
            let slice =
                Some(slices.by_length[length]).filter(|slice| is_wanted && slice.unknown == Node::NOTHING)?;
            arena.import(&slices.arena, slice.accepted, &mut copied[side]).ok()
        };
        for length in 0..=LONGEST.min(target.depth.length()) {
            let Some(row) = import(0, length, &mut profile.arena)
                .and_then(|ours| Some([ours, import(1, length, &mut profile.arena)?]))
            else {
                break;
            };
            profile.rows.push(row);
        }
        profile
    }

    /// The greatest length, if there are enough lengths to say anything.
    pub(crate) fn length(&self) -> Option<usize> {
        self.rows.len().checked_sub(1).filter(|&length| length >= SHORTEST / 2)
    }

    pub(crate) fn counts(&mut self) -> Vec<Counts> {
        let mut known = FxHashMap::from_iter([(Node::NOTHING, 0.0), (Node::EPSILON, 1.0)]);
        let arena = &mut self.arena;
        let row = |(length, &[target, answer]): (usize, &[Node; 2])| -> Result<Counts, Limit> {
            let (all, either) = (arena.everything(length)?, arena.union(target, answer)?);
            let parts = [
                arena.intersection(target, answer)?,
                arena.difference(target, answer)?,
                arena.difference(answer, target)?,
                arena.difference(all, either)?,
            ];
            let [both, only_target, only_answer, neither] =
                parts.map(|node| arena.fold(node, &mut known, &|below| below.iter().sum()));
            Ok(Counts { both, only_target, only_answer, neither })
        };
        let counts: Vec<Counts> = self.rows.iter().enumerate().map(row).map_while(Result::ok).collect();
        self.rows.truncate(counts.len());
        counts
    }

    /// The first words on which the sides differ.
    pub(crate) fn differences(&mut self, most: usize) -> Vec<Word> {
        let mut words = Vec::new();
        for &[target, answer] in &self.rows {
            let (Ok(either), Ok(both)) =
                (self.arena.union(target, answer), self.arena.intersection(target, answer))
            else {
                break;
            };
            let Ok(wrong) = self.arena.difference(either, both) else { break };
            words.extend(self.arena.list(wrong).take(most - words.len()));
        }
        words
    }

    /// Whether the answer's words, written backwards, are the target's.
    pub(crate) fn is_reversal(&mut self) -> bool {
        fn reversed(arena: &mut Arena, node: Node, known: &mut FxHashMap<Node, Node>) -> Result<Node, Limit> {
            if let Some(&found) = known.get(&node) {
                return Ok(found);
            }
            let mut words = Node::NOTHING;
            for symbol in symbols(arena.symbols()) {
                let (rest, last) =
                    (reversed(arena, arena.child(node, symbol), known)?, arena.words(vec![vec![symbol]])?);
                let more = arena.concat(rest, last)?;
                words = arena.union(words, more)?;
            }
            known.insert(node, words);
            Ok(words)
        }
        self.matches_after(reversed)
    }

    /// Whether the answer's words, with the symbols renamed, are the target's.
    pub(crate) fn is_renaming(&mut self, rename: &dyn Fn(Symbol) -> Symbol) -> bool {
        fn renamed(
            arena: &mut Arena,
            node: Node,
            known: &mut FxHashMap<Node, Node>,
            rename: &dyn Fn(Symbol) -> Symbol,
        ) -> Result<Node, Limit> {
            if let Some(&found) = known.get(&node) {
                return Ok(found);
            }
            let words = arena
                .build(|arena, symbol| renamed(arena, arena.child(node, rename(symbol)), known, rename))?;
            known.insert(node, words);
            Ok(words)
        }
        self.matches_after(|arena, node, known| renamed(arena, node, known, rename))
    }

    fn matches_after(
        &mut self,
        change: impl Fn(&mut Arena, Node, &mut FxHashMap<Node, Node>) -> Result<Node, Limit>,
    ) -> bool {
        let mut known = FxHashMap::from_iter([Node::NOTHING, Node::EPSILON].map(|node| (node, node)));
        self.rows.iter().all(|&[target, answer]| change(&mut self.arena, answer, &mut known) == Ok(target))
    }
}
