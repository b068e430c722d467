//! Edges of at most two vertices. A component is the complement of a maximal independent set, and
//! the labels of a vertex are its neighbours that may yet be left out. The search is that of Bron
//! and Kerbosch, with the pivot of Tomita, Tanaka and Takahashi.

use std::array::from_fn;

use fearless_simd::prelude::*;

use super::bits::{Ones, count_common, insert, members, remove};
use super::{IN, OUT};
use crate::engine::batch::Segment;
use crate::engine::search::Search;
use crate::engine::slice::Slice;
use crate::engine::trail::Rest;

/// The matrix of neighbours then takes 2 MB.
pub(in crate::engine) const MOST_VERTICES: usize = 4096;

pub(in crate::engine) fn solve<S: Simd>(simd: S, search: &mut Search, slice: &Slice) {
    match slice.variables() {
        0..=128 => Graph::<S, 2>::solve(simd, search, slice),
        129..=256 => Graph::<S, 4>::solve(simd, search, slice),
        257..=1024 => Graph::<S, 16>::solve(simd, search, slice),
        _ => Graph::<S, 64>::solve(simd, search, slice),
    }
}

struct Graph<'s, 'a, S, const WORDS: usize> {
    simd: S,
    search: &'s mut Search<'a>,
    /// Each vertex with its neighbours.
    closed: Vec<[u64; WORDS]>,
    row: Vec<Segment>,
}

#[derive(Clone, Copy)]
struct State<const WORDS: usize> {
    /// All but the vertices that were left out.
    cover: [u64; WORDS],
    undecided: [u64; WORDS],
    /// In the cover, and with no neighbour left out so far.
    unlabelled: [u64; WORDS],
}

impl<S: Simd, const WORDS: usize> Graph<'_, '_, S, WORDS> {
    fn solve(simd: S, search: &mut Search, slice: &Slice) {
        let none = [0; WORDS];
        let mut closed = vec![none; slice.variables()];
        let mut state = State {
            cover: none,
            undecided: none,
            unlabelled: none,
        };
        for (vertex, &needed) in slice.needed.iter().enumerate() {
            insert(&mut closed[vertex], vertex);
            insert(&mut state.cover, vertex);
            insert(
                if needed {
                    &mut state.unlabelled
                } else {
                    &mut state.undecided
                },
                vertex,
            );
        }
        for edge in slice.rows().rows() {
            let (v, w) = (edge[0] as usize, edge[edge.len() - 1] as usize);
            insert(&mut closed[v], w);
            insert(&mut closed[w], v);
            if v == w {
                remove(&mut state.undecided, v);
                remove(&mut state.unlabelled, v);
            }
        }
        let row = Segment::row(slice.origin.iter().copied());
        Graph {
            simd,
            search,
            closed,
            row,
        }
        .split(state);
    }

    fn split(&mut self, state: State<WORDS>) {
        self.simd.vectorize(
            #[inline(always)]
            || self.split_inlined(state),
        );
    }

    #[inline(always)]
    fn split_inlined(&mut self, mut state: State<WORDS>) {
        if self.search.interrupted_or_deep(WORDS as i64) {
            return;
        }
        // Some vertex among the pivot and its neighbours is left out.
        let (mut fewest, mut pivot) = (u32::MAX, 0);
        for word in 0..WORDS {
            for vertex in
                Ones(state.undecided[word] | state.unlabelled[word]).map(|v| 64 * word + v)
            {
                let choices = count_common(&self.closed[vertex], &state.undecided);
                (fewest, pivot) = (fewest, pivot).min((choices, vertex));
            }
        }
        if fewest == u32::MAX {
            return self
                .search
                .batch
                .push_set(self.simd, &self.row, &state.cover);
        }
        let choices: [u64; WORDS] = from_fn(|i| self.closed[pivot][i] & state.undecided[i]);
        let mark = self.search.trail.len();
        for (done, vertex) in members(&choices).enumerate() {
            let closed = &self.closed[vertex];
            let mut child = State {
                cover: state.cover,
                undecided: from_fn(|i| state.undecided[i] & !closed[i]),
                unlabelled: from_fn(|i| state.unlabelled[i] & !closed[i]),
            };
            remove(&mut child.cover, vertex);
            if child.undecided != [0; WORDS] {
                self.search
                    .trail
                    .enter(vertex, OUT, Rest::Below, (done as u32, fewest));
                self.split(child);
                if !self.search.trail.leave() {
                    break;
                }
            } else if child.unlabelled == [0; WORDS] {
                self.search
                    .batch
                    .push_set(self.simd, &self.row, &child.cover);
            }
            self.search.trail.assume(vertex, IN);
            remove(&mut state.undecided, vertex);
            insert(&mut state.unlabelled, vertex);
        }
        self.search.trail.truncate(mark);
    }
}
