//! What the edits of every kind of answer share.

use std::ops::ControlFlow;

use crate::model::Span;
use crate::model::description::Description;

/// Which way an answer is wrong. Adding to an answer cannot cure the one, nor can removing cure the other.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    pub(super) more: bool,
    pub(super) fewer: bool,
}

/// Takes a candidate, the place of its edit, and that place in words.
pub(super) type Visit<'a> = dyn FnMut(Description, Span, &dyn Fn() -> String) -> ControlFlow<()> + 'a;

/// The lists that deleting, replacing or inserting one item makes, or swapping two neighbours.
pub(super) fn variants<'a, T: Copy + PartialEq>(
    list: &'a [T],
    items: &'a [T],
) -> impl Iterator<Item = Vec<T>> + 'a {
    let edit = move |at: usize, cut: usize, new: &[T]| [&list[..at], new, &list[at + cut..]].concat();
    let with_item = move |places: usize, cut| {
        (0..places).flat_map(move |at| {
            items
                .iter()
                .filter(move |&item| list.get(at) != Some(item))
                .map(move |&item| edit(at, cut, &[item]))
        })
    };
    let swaps = (1..list.len())
        .filter(move |&at| list[at - 1] != list[at])
        .map(move |at| edit(at - 1, 2, &[list[at], list[at - 1]]));
    (0..list.len())
        .map(move |at| edit(at, 1, &[]))
        .chain(with_item(list.len(), 1))
        .chain(with_item(list.len() + 1, 0))
        .chain(swaps)
}

/// Every list of `length` items.
pub(super) fn lists<T: Copy>(items: &[T], length: usize) -> impl Iterator<Item = Vec<T>> {
    itertools::Itertools::multi_cartesian_product((0..length).map(|_| items.iter().copied()))
}
