//! Searches over a directed graph whose vertices are `0..count`.

use petgraph::graph::{DiGraph, NodeIndex};

/// Which vertices can be reached from `roots`.
pub(crate) fn reachable(
    count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    roots: impl IntoIterator<Item = usize>,
) -> Vec<bool> {
    let mut successors = vec![Vec::new(); count];
    for (from, to) in edges {
        successors[from].push(to);
    }
    let mut seen = vec![false; count];
    let mut pending: Vec<usize> = roots.into_iter().collect();
    while let Some(vertex) = pending.pop() {
        if !std::mem::replace(&mut seen[vertex], true) {
            pending.extend(&successors[vertex]);
        }
    }
    seen
}

/// The strongly connected components, each after all those that it reaches.
pub(crate) fn components(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, 0);
    for _ in 0..count {
        graph.add_node(());
    }
    graph.extend_with_edges(edges.into_iter().map(|(from, to)| (NodeIndex::new(from), NodeIndex::new(to))));
    let found = petgraph::algo::kosaraju_scc(&graph);
    found.into_iter().map(|members| members.into_iter().map(NodeIndex::index).collect()).collect()
}

/// The index of the first edge that lies on a cycle.
pub(crate) fn edge_on_cycle(count: usize, edges: &[(usize, usize)]) -> Option<usize> {
    let mut component = vec![0; count];
    for (number, members) in components(count, edges.iter().copied()).iter().enumerate() {
        for &member in members {
            component[member] = number;
        }
    }
    edges.iter().position(|&(from, to)| component[from] == component[to])
}

/// Gives each distinct value a number, in order of first sight.
#[derive(Clone, Debug)]
pub(crate) struct Numbering<T> {
    numbers: rustc_hash::FxHashMap<T, usize>,
    values: Vec<T>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Numbering { numbers: Default::default(), values: Vec::new() }
    }
}

impl<T: Clone + Eq + std::hash::Hash> Numbering<T> {
    pub(crate) fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }

    pub(crate) fn find(&self, value: &T) -> Option<usize> {
        self.numbers.get(value).copied()
    }

    pub(crate) fn values(&self) -> &[T] {
        &self.values
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }
}
