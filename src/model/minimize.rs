//! Hopcroft's minimisation (1971), in O(k n log n) for n states and k symbols.
//!
//! States in different blocks are told apart by some word. A block that splits keeps its number for its
//! larger half, and the smaller half is queued to split others.

use super::alphabet::symbols;
use super::dfa::Dfa;

impl Dfa {
    /// The canonical minimal DFA.
    pub(crate) fn minimize(&self) -> Dfa {
        self.quotient(&self.classes())
    }

    /// For each state, a number that it shares with just those states from which no word tells it apart.
    pub(crate) fn classes(&self) -> Vec<u32> {
        let sources = Sources::new(self);
        let mut partition = Partition::new(self.len());
        for state in self.states().filter(|&state| self.is_accepting(state)) {
            partition.mark(state.index() as u32);
        }
        let mut pending = Vec::new();
        partition.split_marked(&mut pending);
        let mut splitter = Vec::new();
        while let Some(block) = pending.pop() {
            splitter.clear();
            splitter.extend_from_slice(partition.members(block));
            for symbol in 0..self.symbols() {
                for &state in &splitter {
                    for &source in sources.of(state as usize * self.symbols() + symbol) {
                        partition.mark(source);
                    }
                }
                partition.split_marked(&mut pending);
            }
        }
        partition.block_of
    }
}

/// For each (state, symbol) cell, the states that move to that state on that symbol.
struct Sources {
    starts: Vec<u32>,
    states: Vec<u32>,
}

impl Sources {
    fn new(dfa: &Dfa) -> Self {
        let count = dfa.symbols();
        let moves = dfa.states().flat_map(|from| {
            symbols(count).map(move |symbol| (dfa.next(from, symbol).index() * count + symbol.index(), from))
        });
        let mut starts = vec![0u32; dfa.len() * count + 1];
        moves.clone().for_each(|(cell, _)| starts[cell] += 1);
        for cell in 1..starts.len() {
            starts[cell] += starts[cell - 1];
        }
        let mut states = vec![0; dfa.len() * count];
        moves.for_each(|(cell, from)| {
            starts[cell] -= 1;
            states[starts[cell] as usize] = from.index() as u32;
        });
        Sources { starts, states }
    }

    fn of(&self, cell: usize) -> &[u32] {
        &self.states[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }
}

/// A range of `Partition::order`, whose marked states come first.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    first_unmarked: u32,
    end: u32,
}

impl Block {
    fn new(start: u32, end: u32) -> Self {
        Block { start, first_unmarked: start, end }
    }
}

struct Partition {
    order: Vec<u32>,
    place: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

impl Partition {
    fn new(states: usize) -> Self {
        let order: Vec<u32> = (0..states as u32).collect();
        let blocks = vec![Block::new(0, states as u32)];
        Partition { place: order.clone(), order, block_of: vec![0; states], blocks, touched: Vec::new() }
    }

    fn members(&self, block: u32) -> &[u32] {
        let Block { start, end, .. } = self.blocks[block as usize];
        &self.order[start as usize..end as usize]
    }

    /// A state is marked at most once between splits, because it has one move on each symbol.
    fn mark(&mut self, state: u32) {
        let number = self.block_of[state as usize];
        let block = &mut self.blocks[number as usize];
        if block.first_unmarked == block.start {
            self.touched.push(number);
        }
        let (from, to) = (self.place[state as usize], block.first_unmarked);
        self.place[self.order[to as usize] as usize] = from;
        self.place[state as usize] = to;
        self.order.swap(from as usize, to as usize);
        block.first_unmarked += 1;
    }

    fn split_marked(&mut self, pending: &mut Vec<u32>) {
        while let Some(number) = self.touched.pop() {
            let Block { start, first_unmarked: middle, end } = self.blocks[number as usize];
            let (marked, unmarked) = (Block::new(start, middle), Block::new(middle, end));
            let (small, large) =
                if middle - start < end - middle { (marked, unmarked) } else { (unmarked, marked) };
            self.blocks[number as usize] = large;
            if small.start < small.end {
                for &state in &self.order[small.start as usize..small.end as usize] {
                    self.block_of[state as usize] = self.blocks.len() as u32;
                }
                pending.push(self.blocks.len() as u32);
                self.blocks.push(small);
            }
        }
    }
}
