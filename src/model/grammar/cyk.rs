//! Fast membership for many long words: CYK with the ends of each variable's spans as a bit set.
//!
//! The cost is one row of bits for each span that some variable derives, times that variable's rules.

use super::cnf::Cnf;
use crate::model::alphabet::Symbol;
use crate::model::limits::{Budget, Limit};

impl Cnf {
    pub(crate) fn accepts(&self, word: &[Symbol], budget: &mut Budget) -> Result<bool, Limit> {
        let length = word.len();
        if length == 0 {
            return Ok(self.has_empty_word);
        }
        let (count, width) = (self.len(), length / 64 + 1);
        budget.spend(length * count * width)?;
        let mut by_left = vec![Vec::new(); count];
        for (head, left, right) in self.binary_rules() {
            by_left[left.index()].push((head.index(), right.index()));
        }
        let row = |start: usize, variable: usize| (start * count + variable) * width;
        let mut ends = vec![0u64; row(length + 1, 0)];
        // Spans from the current start that are in `ends`, but not yet tried as a left half.
        let mut fresh = Vec::new();
        for start in (0..length).rev() {
            for (variable, bodies) in self.variables.iter().enumerate() {
                if bodies.terminals.contains(&word[start]) {
                    ends[row(start, variable) + (start + 1) / 64] |= 1 << ((start + 1) % 64);
                    fresh.push((variable, start + 1));
                }
            }
            while let Some((left, middle)) = fresh.pop() {
                budget.spend(1 + by_left[left].len() * width)?;
                for &(head, right) in &by_left[left] {
                    for block in middle / 64..width {
                        let mut added = ends[row(middle, right) + block] & !ends[row(start, head) + block];
                        ends[row(start, head) + block] |= added;
                        while added != 0 {
                            fresh.push((head, block * 64 + added.trailing_zeros() as usize));
                            added &= added - 1;
                        }
                    }
                }
            }
        }
        Ok(ends[row(0, Cnf::START.index()) + length / 64] >> (length % 64) & 1 == 1)
    }
}
