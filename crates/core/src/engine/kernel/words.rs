//! The search of `hypergraph` when an edge is one word, so that a vector filters 8 or 16 at a time.

use fearless_simd::prelude::*;

use super::bits::{Ones, Word, insert, remove};
use super::hypergraph::Chosen;
use super::{IN, OUT};
use crate::engine::search::Search;
use crate::engine::trail::Rest;

/// A run of `Words::edges`. Up to a whole vector it is followed by words with every bit set: they
/// change no intersection, and every filter drops them.
#[derive(Clone, Copy, Default)]
struct List {
    start: usize,
    len: usize,
}

#[derive(Default)]
pub(super) struct Words<W> {
    edges: Vec<W>,
    /// A stack of the lists of labels.
    labels: Vec<List>,
    /// The slice's vertex for each bit.
    vertices: Vec<usize>,
}

struct Kernel<'k, 'a, S, W> {
    simd: S,
    search: &'k mut Search<'a>,
    chosen: &'k mut Chosen,
    words: &'k mut Words<W>,
}

/// What a filter learns about the edges that it keeps.
struct Kept {
    list: List,
    common: u64,
    /// Whether one of them has no candidate.
    bare: bool,
}

impl<W: Word> Words<W> {
    /// Searches the slice of `lists`: the edges that are not hit, of which there are some, and
    /// then the labels of each chosen vertex, no vertex being in all of them.
    #[inline(always)]
    pub(super) fn solve<S: Simd>(
        &mut self,
        simd: S,
        search: &mut Search,
        chosen: &mut Chosen,
        vertices: impl Iterator<Item = usize>,
        lists: impl Iterator<Item = impl Iterator<Item = u64>>,
        room: usize,
    ) {
        self.vertices.clear();
        self.vertices.extend(vertices);
        self.edges.clear();
        self.labels.clear();
        for list in lists {
            let start = self.edges.len();
            self.edges.extend(list.map(W::truncate));
            self.labels.push(List {
                start,
                len: self.edges.len() - start,
            });
            self.edges
                .resize(self.edges.len().next_multiple_of(W::LANES), W::truncate(!0));
        }
        let candidates = ((1u128 << self.vertices.len()) - 1) as u64;
        let (unhit, top) = (self.labels[0], self.edges.len());
        let last = self.edges[..unhit.len]
            .iter()
            .fold(candidates, |set, &edge| set & edge.into());
        Kernel {
            simd,
            search,
            chosen,
            words: self,
        }
        .split(unhit, 1, top, candidates & !last, last, room);
    }
}

impl<S: Simd, W: Word> Kernel<'_, '_, S, W> {
    /// Searches the slice of the edges `unhit` and the labels from `first` on, which lie below `top`
    /// in the stack of edges. Each vertex of `last` completes a component; no candidate does.
    fn split(
        &mut self,
        unhit: List,
        first: usize,
        top: usize,
        candidates: u64,
        last: u64,
        room: usize,
    ) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                if self.search.interrupted(2 + unhit.len as i64 / 32) {
                    return;
                }
                // The components of `last` come last, so that they belong to the rest of every branch.
                if room == 1 || self.branch(unhit, first, top, candidates, room) {
                    self.emit(last);
                }
            },
        );
    }

    #[inline(always)]
    fn emit(&mut self, last: u64) {
        for bit in Ones(last) {
            self.chosen
                .emit_with(self.simd, self.search, self.words.vertices[bit]);
        }
    }

    /// Tries each vertex of the shortest edge. Returns whether the rest of the slice is still ours.
    #[inline(always)]
    fn branch(
        &mut self,
        unhit: List,
        first: usize,
        top: usize,
        mut candidates: u64,
        room: usize,
    ) -> bool {
        let edges = &self.words.edges[unhit.start..][..unhit.len];
        let (mut shortest, mut used) = (u32::MAX, 0);
        for (index, &edge) in edges.iter().enumerate() {
            // Only the first 2^24 edges can be named, which costs nothing but a better choice.
            shortest = shortest
                .min((edge.into() & candidates).count_ones() << 24 | index as u32 & 0xff_ffff);
            used |= edge.into();
        }
        let choices = edges[shortest as usize & 0xff_ffff].into() & candidates;
        candidates &= used;
        if choices == 0 || room < unhit.len && disjoint_edges(edges, candidates) > room {
            return true;
        }
        let (mark, labels) = (self.search.trail.len(), self.words.labels.len());
        // A branch has no more edges than the slice, but one more list.
        let needed = 2 * top - unhit.start + 3 * W::LANES;
        if self.words.edges.len() < needed {
            self.words.edges.resize(needed, W::default());
        }
        let mut ours = true;
        for (done, bit) in Ones(choices).enumerate() {
            let vertex = self.words.vertices[bit];
            candidates &= !(1 << bit);
            insert(&mut self.chosen.set, vertex);
            self.search
                .trail
                .enter(vertex, IN, Rest::Above, (done as u32, choices.count_ones()));
            self.choose(1 << bit, unhit, first, top, candidates, room - 1);
            ours = self.search.trail.leave();
            remove(&mut self.chosen.set, vertex);
            self.words.labels.truncate(labels);
            if !ours {
                break;
            }
            self.search.trail.assume(vertex, OUT);
        }
        self.search.trail.truncate(mark);
        ours
    }

    #[inline(always)]
    fn choose(
        &mut self,
        vertex: u64,
        unhit: List,
        first: usize,
        top: usize,
        mut candidates: u64,
        room: usize,
    ) {
        let still = self.filter(unhit, vertex, 0, candidates, top);
        if still.bare {
            return;
        }
        let end = |list: List| list.start + list.len.next_multiple_of(W::LANES);
        let (mut top, labels) = (end(still.list), self.words.labels.len());
        for index in first..=labels {
            let kept = match index < labels {
                true => self.filter(self.words.labels[index], vertex, 0, candidates, top),
                false => self.filter(unhit, vertex, vertex, candidates, top),
            };
            candidates &= !kept.common;
            // A label without candidates will stay one, so its list needs no more care.
            if !kept.bare {
                self.words.labels.push(kept.list);
                top = end(kept.list);
            }
        }
        let (last, others) = (candidates & still.common, candidates & !still.common);
        if others == 0 || still.list.len == 1 {
            self.emit(last);
        } else {
            self.split(still.list, labels, top, others, last, room);
        }
    }

    /// Writes at `start` the edges of `list` whose bit `vertex` is as in `wanted`.
    #[inline(always)]
    fn filter(
        &mut self,
        list: List,
        vertex: u64,
        wanted: u64,
        candidates: u64,
        start: usize,
    ) -> Kept {
        let simd = self.simd;
        let (below, target) = self.words.edges.split_at_mut(start);
        let (all, candidates) = (W::splat(simd, !0), W::splat(simd, candidates));
        let (mut common, mut fewest, mut len) = (all, all, 0);
        for vector in 0..list.len.div_ceil(W::LANES) {
            let edges = W::load(simd, &below[list.start + vector * W::LANES..]);
            let keep = (edges & W::splat(simd, vertex)).simd_eq(W::splat(simd, wanted));
            let kept = keep.select(edges, all);
            common &= kept;
            fewest = fewest.min(kept & candidates);
            edges
                .compress(keep)
                .store_slice(&mut target[len..len + W::LANES]);
            len += keep.to_bitmask().count_ones() as usize;
        }
        all.store_slice(&mut target[len..len + W::LANES]);
        Kept {
            list: List { start, len },
            common: common
                .as_slice()
                .iter()
                .fold(!0, |set, &word| set & word.into()),
            bare: fewest.simd_eq(W::splat(simd, 0)).to_bitmask() != 0,
        }
    }
}

/// A lower bound on the vertices that are still to be chosen.
#[inline(always)]
fn disjoint_edges<W: Word>(edges: &[W], candidates: u64) -> usize {
    let (mut taken, mut count) = (0, 0);
    for edge in edges.iter().map(|&edge| edge.into() & candidates) {
        if edge & taken == 0 {
            taken |= edge;
            count += 1;
        }
    }
    count
}
