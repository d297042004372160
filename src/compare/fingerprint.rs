//! Fingerprints: compares two grammars on every word up to a length without listing or storing any.
//!
//! Each (position, symbol) gets a value in a prime field. For one length, the sum over all parse trees of the
//! product of their leaves' values is a polynomial with one term for each word, whose coefficient is the word's
//! number of trees. Unequal polynomials of degree n agree at a random point with chance at most n/p (Schwartz and
//! Zippel). Positions count from the end, so one CYK-shaped pass gives the sums of all lengths. The prime and the
//! values come from a hash of both sides: results repeat, and an answer cannot be aimed at them.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::language::Language;
use super::slices::arena::{Arena, Node};
use crate::model::alphabet::{Symbol, Word, symbols};
use crate::model::grammar::cnf::Cnf;
use crate::model::limits::{Budget, Limit, optional};

pub(super) struct Agreement {
    /// Every word up to this length has as many parse trees on one side as on the other.
    pub(super) length: usize,
    /// The first word for which that is not so. It is a difference, or else one side is ambiguous.
    pub(super) uneven_word: Option<Word>,
}

/// Compares the non-empty words up to `length`. Those up to `covered` are known to agree.
pub(super) fn compare(sides: [&Language; 2], covered: usize, length: usize) -> Option<Agreement> {
    let work = sides[0].depth.effort.scale(optional::FINGERPRINT_PASS);
    let mut point = Point::drawn_from(sides, length);
    // Ambiguity nearly always shows in short words, which spares the long pass.
    if point.agreeing_length(sides, covered, work) < covered {
        return None;
    }
    let [ours, theirs] = sides.map(|side| point.sums(side, length, &mut Budget::of(work / 2)));
    let agreed = ours.iter().zip(&theirs).take_while(|(ours, theirs)| ours == theirs).count();
    let differs = agreed < ours.len().min(theirs.len());
    let uneven_word =
        if differs { point.descend(sides, agreed + 1, &mut Budget::of(10 * work)) } else { None };
    Some(Agreement { length: agreed, uneven_word })
}

struct Point {
    prime: u64,
    symbol_count: usize,
    /// By distance from the last position, then by symbol.
    values: Vec<u64>,
}

/// Feeds integers to BLAKE3 in one width and byte order, whatever the machine.
struct PortableHasher(blake3::Hasher);

impl Hasher for PortableHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn write_u16(&mut self, value: u16) {
        self.write(&value.to_le_bytes());
    }

    fn write_u32(&mut self, value: u32) {
        self.write(&value.to_le_bytes());
    }

    fn write_usize(&mut self, value: usize) {
        self.write(&(value as u64).to_le_bytes());
    }

    fn finish(&self) -> u64 {
        next_u64(&mut self.0.finalize_xof())
    }
}

fn next_u64(stream: &mut blake3::OutputReader) -> u64 {
    let mut bytes = [0; 8];
    stream.fill(&mut bytes);
    u64::from_le_bytes(bytes)
}

impl Point {
    fn drawn_from(sides: [&Language; 2], length: usize) -> Point {
        let mut hasher = PortableHasher(blake3::Hasher::new());
        sides.iter().filter_map(|side| side.cnf()).for_each(|cnf| cnf.hash(&mut hasher));
        let mut stream = hasher.0.finalize_xof();
        let mut draw = |accept: &dyn Fn(u64) -> bool| loop {
            let candidate = next_u64(&mut stream) >> 3;
            if accept(candidate) {
                break candidate;
            }
        };
        let prime = draw(&|n| n >> 60 == 1 && n % 2 == 1 && n % 3 != 0 && primal_check::miller_rabin(n));
        let symbol_count = sides[0].symbol_count;
        Point {
            prime,
            symbol_count,
            values: (0..length * symbol_count).map(|_| draw(&|n| n < prime)).collect(),
        }
    }

    fn value(&self, from_end: usize, symbol: Symbol) -> u64 {
        self.values[from_end * self.symbol_count + symbol.index()]
    }

    fn reduce(&self, sum: u128) -> u64 {
        (sum % u128::from(self.prime)) as u64
    }

    /// The sum of the products of two rows. Products are below 2¹²², so 32 of them cannot overflow.
    #[inline]
    fn dot(&self, left: &[u64], right: &[u64]) -> u64 {
        left.chunks(32).zip(right.chunks(32)).fold(0, |sum, (left, right)| {
            let products = left.iter().zip(right).map(|(&a, &b)| u128::from(a) * u128::from(b));
            self.reduce(u128::from(sum) + products.sum::<u128>())
        })
    }

    fn agreeing_length(&self, sides: [&Language; 2], length: usize, work: u64) -> usize {
        let [ours, theirs] = sides.map(|side| self.sums(side, length, &mut Budget::of(work / 2)));
        ours.iter().zip(&theirs).take_while(|(ours, theirs)| ours == theirs).count()
    }

    /// The sums for lengths 1 to `length`, or for as many as the budget allows.
    fn sums(&self, side: &Language, length: usize, budget: &mut Budget) -> Vec<u64> {
        let mut sums = Vec::new();
        if let Some(cnf) = side.cnf() {
            let length = length.min((optional::FINGERPRINT_ENTRIES / cnf.len()).isqrt().saturating_sub(1));
            let _ = self.grammar_sums(cnf, length, budget, &mut sums);
        } else {
            let (slices, mut known) = (side.slices_to(length), FxHashMap::default());
            let by_length = slices.by_length.iter().enumerate().take(length + 1).skip(1);
            let decided = by_length.take_while(|(_, slice)| slice.unknown == Node::NOTHING);
            sums.extend(
                decided
                    .map(|(length, slice)| self.slice_sum(&slices.arena, slice.accepted, length, &mut known)),
            );
        }
        sums
    }

    fn slice_sum(&self, arena: &Arena, node: Node, length: usize, known: &mut FxHashMap<Node, u64>) -> u64 {
        if node <= Node::EPSILON {
            return u64::from(node == Node::EPSILON);
        } else if let Some(&sum) = known.get(&node) {
            return sum;
        }
        let below: Vec<u64> =
            arena.children(node).iter().map(|&c| self.slice_sum(arena, c, length - 1, known)).collect();
        let sum = self.dot(&self.values[(length - 1) * self.symbol_count..][..self.symbol_count], &below);
        known.insert(node, sum);
        sum
    }

    fn grammar_sums(
        &self,
        cnf: &Cnf,
        length: usize,
        budget: &mut Budget,
        sums: &mut Vec<u64>,
    ) -> Result<(), Limit> {
        let (side, pairs) = (length + 1, cnf.shared_pairs());
        let row = |variable: usize, position: usize| (variable * side + position) * side;
        // Each span is stored twice, so that both factors of a split are read in order.
        let (mut by_start, mut by_end) = (vec![0; row(cnf.len(), 0)], vec![0; row(cnf.len(), 0)]);
        // For each variable, its shortest and longest span so far.
        let mut widths: Vec<Option<(usize, usize)>> = vec![None; cnf.len()];
        for width in 1..=length {
            let add =
                |by_start: &mut [u64], by_end: &mut [u64], variable: usize, start: usize, value: u64| {
                    let sum = by_start[row(variable, start) + start + width] + value;
                    let sum = if sum >= self.prime { sum - self.prime } else { sum };
                    by_start[row(variable, start) + start + width] = sum;
                    by_end[row(variable, start + width) + start] = sum;
                };
            let mut derived = Vec::new();
            for (variable, bodies) in cnf.variables.iter().enumerate().filter(|_| width == 1) {
                for (start, &symbol) in
                    (0..length).flat_map(|start| bodies.terminals.iter().map(move |s| (start, s)))
                {
                    add(&mut by_start, &mut by_end, variable, start, self.value(length - 1 - start, symbol));
                }
                derived.extend((!bodies.terminals.is_empty()).then_some(variable));
            }
            for ((left, right), heads) in &pairs {
                let (Some(of_left), Some(of_right)) = (widths[left.index()], widths[right.index()]) else {
                    continue;
                };
                let splits = of_left.0.max(width - of_right.1)..of_left.1.min(width - of_right.0) + 1;
                if splits.is_empty() {
                    continue;
                }
                budget.spend((side - width) * (splits.len() + 8 + heads.len()))?;
                for start in 0..side - width {
                    let middles = start + splits.start..start + splits.end;
                    let firsts = &by_start[row(left.index(), start)..][middles.clone()];
                    let value = self.dot(firsts, &by_end[row(right.index(), start + width)..][middles]);
                    heads.iter().for_each(|head| add(&mut by_start, &mut by_end, head.index(), start, value));
                }
                derived.extend(heads.iter().map(|head| head.index()));
            }
            for variable in derived {
                widths[variable].get_or_insert((width, width)).1 = width;
            }
            sums.push(by_end[row(Cnf::START.index(), length) + length - width]);
        }
        Ok(())
    }

    /// Fixes one position after another to the first symbol that keeps the sums of `length` unequal.
    fn descend(&mut self, sides: [&Language; 2], length: usize, budget: &mut Budget) -> Option<Word> {
        let count = self.symbol_count;
        let mut word = Word::new();
        for from_end in (0..length).rev() {
            let drawn = self.values[from_end * count..][..count].to_vec();
            for symbol in symbols(count) {
                let values = &mut self.values[from_end * count..][..count];
                values.fill(0);
                values[symbol.index()] = drawn[symbol.index()];
                let mut sum = |side| self.sums(side, length, budget).get(length - 1).copied();
                if symbol.index() + 1 == count || sum(sides[0])? != sum(sides[1])? {
                    word.push(symbol);
                    break;
                }
            }
        }
        Some(word)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compare::depth::Depth;
    use crate::testing::{ab, read};

    fn language(text: &str) -> Language {
        Language::new(read(text, &ab()), 2, Depth::default())
    }

    #[test]
    fn the_point_is_drawn_from_both_sides_in_a_field_of_61_bits() {
        let sides =
            ["S -> aSb | ε", "S -> bSa | ε", "S -> aSb | ab", "S -> aSbS | ε", "S -> SaSb | ε"].map(language);
        let primes = itertools::iproduct!(&sides, &sides)
            .map(|(ours, theirs)| Point::drawn_from([ours, theirs], 1).prime);
        let primes: std::collections::BTreeSet<u64> = primes.collect();
        assert!(
            primes.len() == 25
                && primes.iter().all(|&prime| prime.ilog2() == 60 && primal_check::miller_rabin(prime))
        );
    }

    #[test]
    fn a_sum_has_one_product_for_each_word() {
        for side in ["S -> aSa | bSb | a | b | ε", "S -> aSbS | ε", "{ w w }", "{ w | #a(w) = 2 #b(w) }"]
            .map(language)
        {
            let point = Point::drawn_from([&side, &side], 8);
            let mut expected = [0; 9];
            for word in crate::model::alphabet::words_up_to(8, 2)
                .filter(|word| side.description.test(word).accepted() == Ok(true))
            {
                let values =
                    word.iter().rev().enumerate().map(|(from_end, &symbol)| point.value(from_end, symbol));
                let product =
                    values.fold(1, |product, value| point.reduce(u128::from(product) * u128::from(value)));
                expected[word.len()] = (expected[word.len()] + product) % point.prime;
            }
            assert_eq!(point.sums(&side, 8, &mut Budget::of(optional::FINGERPRINT_PASS)), expected[1..]);
        }
    }
}
