//! Decides whether a context-free language lies inside a regular one.
//!
//! For each variable and pair of DFA states it finds the first word that the variable derives and that leads from
//! one state to the other (Bar-Hillel's product, searched in Knuth's extension of Dijkstra's order). The cost is
//! the number of rules times the cube of the number of states at worst.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::model::alphabet::{Symbol, Word};
use crate::model::dfa::Dfa;
use crate::model::grammar::Variable;
use crate::model::grammar::cnf::Cnf;
use crate::model::limits::{self, Budget, Limit};
use crate::model::state::StateId;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Inclusion {
    Holds,
    /// The first word of the grammar that the DFA rejects.
    Fails(Word),
    /// There is such a word, but it is too long to write down.
    FailsOnHugeWord,
}

/// A word, ordered by length and then by symbols. Past the limit on length, only the length is kept.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Witness {
    length: u64,
    symbols: Rc<[Symbol]>,
}

type Triple = (Variable, StateId, StateId);

pub(crate) fn decide(cnf: &Cnf, dfa: &Dfa, budget: &mut Budget) -> Result<Inclusion, Limit> {
    if cnf.has_empty_word && !dfa.is_accepting(Dfa::START) {
        return Ok(Inclusion::Fails(Word::new()));
    }
    let (mut as_left, mut as_right) = (vec![Vec::new(); cnf.len()], vec![Vec::new(); cnf.len()]);
    for (head, left, right) in cnf.binary_rules() {
        as_left[left.index()].push((head, right));
        as_right[right.index()].push((head, left));
    }
    let mut queue = Queue { best: FxHashMap::default(), heap: BinaryHeap::new(), budget };
    let nothing = Witness { length: 0, symbols: Rc::new([]) };
    for (variable, bodies) in cnf.variables.iter().enumerate() {
        for (state, &symbol) in
            dfa.states().flat_map(|state| bodies.terminals.iter().map(move |s| (state, s)))
        {
            let triple = (Variable::new(variable), state, dfa.next(state, symbol));
            queue.offer(triple, &Witness { length: 1, symbols: Rc::new([symbol]) }, &nothing)?;
        }
    }
    let mut leaving = FxHashMap::<(Variable, StateId), Vec<(StateId, Witness)>>::default();
    let mut entering = leaving.clone();
    while let Some(Reverse((word, triple))) = queue.heap.pop() {
        let (variable, from, to) = triple;
        if queue.best[&triple] != word {
            continue;
        } else if (variable, from) == (Cnf::START, Dfa::START) && !dfa.is_accepting(to) {
            let spelled = word.symbols.len() as u64 == word.length;
            return Ok(if spelled {
                Inclusion::Fails(word.symbols.to_vec())
            } else {
                Inclusion::FailsOnHugeWord
            });
        }
        leaving.entry((variable, from)).or_default().push((to, word.clone()));
        entering.entry((variable, to)).or_default().push((from, word.clone()));
        queue.budget.spend(as_left[variable.index()].len() + as_right[variable.index()].len())?;
        for &(head, right) in &as_left[variable.index()] {
            for (end, after) in leaving.get(&(right, to)).into_iter().flatten() {
                queue.offer((head, from, *end), &word, after)?;
            }
        }
        for &(head, left) in &as_right[variable.index()] {
            for (start, before) in entering.get(&(left, from)).into_iter().flatten() {
                queue.offer((head, *start, to), before, &word)?;
            }
        }
    }
    Ok(Inclusion::Holds)
}

struct Queue<'a> {
    best: FxHashMap<Triple, Witness>,
    heap: BinaryHeap<Reverse<(Witness, Triple)>>,
    budget: &'a mut Budget,
}

impl Queue<'_> {
    fn offer(&mut self, triple: Triple, first: &Witness, second: &Witness) -> Result<(), Limit> {
        self.budget.spend(1)?;
        let length = first.length.saturating_add(second.length);
        let best = self.best.get(&triple);
        if best.is_some_and(|best| best.length < length) {
            return Ok(());
        }
        let spelled = length <= limits::WORD_LENGTH.value;
        let symbols = if spelled { [&*first.symbols, &*second.symbols].concat() } else { Vec::new() };
        self.budget.spend(8 + symbols.len() / 8)?;
        let word = Witness { length, symbols: symbols.into() };
        if best.is_none_or(|best| word < *best) {
            self.best.insert(triple, word.clone());
            self.heap.push(Reverse((word, triple)));
        }
        Ok(())
    }
}
