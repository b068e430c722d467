//! Squarefree ideals, with edges as bit sets of any length.
//!
//! A slice is a list of the edges that no chosen vertex hits and, for each chosen vertex, a list of
//! the edges that it alone hits: its labels, the critical edges of Murakami and Uno. A vertex that
//! is in all labels of another cannot be chosen. The split is on the vertices of the shortest edge.
//! As soon as the candidates fit in one word, `words` takes over.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::bits::{Ones, Packer, contains, count_common, insert, members, remove, unite};
use super::words::Words;
use super::{IN, OUT};
use crate::engine::batch::Segment;
use crate::engine::search::Search;
use crate::engine::slice::{Bound, Slice};
use crate::engine::trail::Rest;

/// The component so far.
pub(super) struct Chosen {
    pub(super) row: Vec<Segment>,
    pub(super) set: Vec<u64>,
}

impl Chosen {
    #[inline(always)]
    pub(super) fn emit<S: Simd>(&self, simd: S, search: &mut Search) {
        search.batch.push_set(simd, &self.row, &self.set);
    }

    #[inline(always)]
    pub(super) fn emit_with<S: Simd>(&mut self, simd: S, search: &mut Search, vertex: usize) {
        insert(&mut self.set, vertex);
        self.emit(simd, search);
        remove(&mut self.set, vertex);
    }
}

struct Hypergraph<'s, 'a, S> {
    simd: S,
    search: &'s mut Search<'a>,
    chosen: Chosen,
    words: usize,
    edges: &'s [u64],
    uses: &'s [Vec<u64>],
    /// A stack of lists of edges. Those of a slice are the unhit edges, and then the labels.
    lists: Vec<Range<usize>>,
    entries: Vec<u32>,
    /// Bit sets to use again.
    spare: Vec<Vec<u64>>,
    /// For each word with candidates: its place, its packer, and the candidates before it.
    packers: Vec<(usize, Packer, u32)>,
    short: Words<u32>,
    long: Words<u64>,
}

/// The edges of a slice as bits. All tasks on the slice share it.
pub(in crate::engine) struct Incidence {
    edges: Vec<u64>,
    /// For each vertex, the bit set of its edges.
    uses: Vec<Vec<u64>>,
}

impl Incidence {
    fn new(slice: &Slice, words: usize) -> Self {
        let mut edges = vec![0; words * slice.rows().len()];
        let mut uses = vec![vec![0; slice.rows().len().div_ceil(64)]; slice.variables()];
        for (index, row) in slice.rows().rows().enumerate() {
            for &vertex in row {
                insert(&mut edges[index * words..], vertex as usize);
                insert(&mut uses[vertex as usize], index);
            }
        }
        Self { edges, uses }
    }
}

/// Searches the part of the slice inside `bounds`.
pub(in crate::engine) fn solve<S: Simd>(
    simd: S,
    search: &mut Search,
    slice: &Slice,
    bounds: &[Bound],
) {
    let words = slice.variables().div_ceil(64).max(1);
    let Incidence { edges, uses } = slice.incidence.get_or_init(|| Incidence::new(slice, words));
    let mut ranks: Vec<_> = slice
        .needed
        .iter()
        .map(|&needed| (1, 2 - u32::from(needed)))
        .collect();
    for &Bound {
        variable,
        least,
        most,
    } in bounds
    {
        let ranks = &mut ranks[variable as usize];
        *ranks = (ranks.0.max(least), ranks.1.min(most));
        search.trail.assume(variable as usize, (least, most));
    }
    let mut chosen = Chosen {
        row: Segment::row(slice.origin.iter().copied()),
        set: vec![0; words],
    };
    let mut candidates = vec![0; words];
    for (vertex, &ranks) in ranks.iter().enumerate() {
        match ranks {
            IN => insert(&mut chosen.set, vertex),
            OUT => {}
            (1, 2) => insert(&mut candidates, vertex),
            _ => return,
        }
    }
    let mut owned = vec![Vec::new(); slice.variables() + 1];
    for (index, edge) in edges.chunks_exact(words).enumerate() {
        let mut hits =
            (0..words).flat_map(|i| Ones(edge[i] & chosen.set[i]).map(move |v| 64 * i + v));
        if let (hit, None) = (hits.next(), hits.next()) {
            owned[hit.map_or(0, |vertex| vertex + 1)].push(index as u32);
        }
    }
    let (mut lists, mut entries) = (Vec::new(), Vec::new());
    for list in [0]
        .into_iter()
        .chain(members(&chosen.set).map(|v| v + 1))
        .map(|i| &owned[i])
    {
        lists.push(entries.len()..entries.len() + list.len());
        entries.extend(list);
    }
    let room = search.job.max_size.checked_sub(lists.len() - 1);
    if let Some(room) = room.filter(|_| lists[1..].iter().all(|labels| !labels.is_empty())) {
        let (spare, packers, short, long) = Default::default();
        Hypergraph {
            simd,
            search,
            chosen,
            words,
            edges,
            uses,
            lists,
            entries,
            spare,
            packers,
            short,
            long,
        }
        .split(0, &candidates, room);
    }
}

#[inline(always)]
fn push_kept(
    entries: &mut Vec<u32>,
    list: &Range<usize>,
    keeps: impl Fn(usize) -> bool,
) -> Range<usize> {
    let start = entries.len();
    entries.extend_from_within(list.clone());
    let (copy, mut len) = (&mut entries[start..], 0);
    for index in 0..copy.len() {
        let edge = copy[index];
        copy[len] = edge;
        len += usize::from(keeps(edge as usize));
    }
    entries.truncate(start + len);
    start..start + len
}

impl<S: Simd> Hypergraph<'_, '_, S> {
    #[inline(always)]
    fn list(&self, list: usize) -> impl Iterator<Item = &[u64]> {
        let entries = self.entries[self.lists[list].clone()].iter();
        entries.map(|&edge| &self.edges[edge as usize * self.words..][..self.words])
    }

    #[inline(always)]
    fn copy(&mut self, set: &[u64]) -> Vec<u64> {
        let mut copy = self.spare.pop().unwrap_or_default();
        set.clone_into(&mut copy);
        copy
    }

    /// Keeps in `set` the vertices that are in every edge of a list.
    #[inline(always)]
    fn intersect(&self, set: &mut [u64], list: usize) {
        for edge in self.list(list) {
            let mut any = 0;
            for i in 0..set.len() {
                set[i] &= edge[i];
                any |= set[i];
            }
            if any == 0 {
                return;
            }
        }
    }

    /// Searches the slice of the lists from `first` on, for at most `room` more vertices.
    fn split(&mut self, first: usize, candidates: &[u64], room: usize) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                if self.lists[first].is_empty() {
                    return self.chosen.emit(self.simd, self.search);
                }
                let size = self.entries.len() - self.lists[first].start;
                if room == 0 || self.search.interrupted_or_deep(1 + size as i64 / 16) {
                    return;
                }
                let mut sets = [
                    self.copy(candidates),
                    self.copy(candidates),
                    self.copy(candidates),
                ];
                let [candidates, last, choices] = &mut sets;
                self.narrow_candidates(first, candidates, choices);
                if count_common(candidates, candidates) as usize
                    <= self.search.job.tuning.word_vertices
                {
                    self.hand_over(first, candidates, room);
                } else {
                    last.copy_from_slice(candidates);
                    self.intersect(last, first);
                    candidates
                        .iter_mut()
                        .zip(&*last)
                        .for_each(|(word, last)| *word &= !last);
                    if room == 1 || self.branch(first, candidates, choices, room) {
                        members(last)
                            .for_each(|v| self.chosen.emit_with(self.simd, self.search, v));
                    }
                }
                self.spare.extend(sets);
            },
        );
    }

    /// Drops the candidates that hit no new edge, or all labels of a chosen vertex.
    #[inline(always)]
    fn narrow_candidates(&self, first: usize, candidates: &mut [u64], scratch: &mut [u64]) {
        scratch.fill(0);
        for edge in self.list(first) {
            unite(scratch, edge);
        }
        candidates
            .iter_mut()
            .zip(&*scratch)
            .for_each(|(word, used)| *word &= used);
        for labels in first + 1..self.lists.len() {
            scratch.copy_from_slice(candidates);
            self.intersect(scratch, labels);
            candidates
                .iter_mut()
                .zip(&*scratch)
                .for_each(|(word, barred)| *word &= !barred);
        }
    }

    /// Tries each vertex of the shortest edge. Returns whether the rest of the slice is still ours.
    #[inline(always)]
    fn branch(
        &mut self,
        first: usize,
        candidates: &mut [u64],
        choices: &mut [u64],
        room: usize,
    ) -> bool {
        let (mut fewest, mut forced) = (u32::MAX, false);
        for edge in self.list(first) {
            let count = count_common(edge, candidates);
            if count < fewest {
                (fewest, forced) = (count, count == 1);
                choices.copy_from_slice(edge);
            } else if forced && count == 1 {
                unite(choices, edge);
            }
        }
        for i in 0..choices.len() {
            choices[i] &= candidates[i];
        }
        if room < self.lists[first].len() && self.disjoint_edges(first, candidates) > room {
            return true;
        }
        let (mark, lists, entries) = (
            self.search.trail.len(),
            self.lists.len(),
            self.entries.len(),
        );
        let mut ours = true;
        let mut taken = self.copy(choices);
        // Vertices that are alone in an edge are all taken in one branch.
        for (done, vertex) in members(choices).take(fewest as usize).enumerate() {
            if !forced {
                taken.fill(0);
                insert(&mut taken, vertex);
            }
            for list in first..lists {
                // A label without candidates will stay one, so its list needs no more care.
                let is_at_risk = |edge| count_common(edge, candidates) > 0;
                if list == first || self.list(list).take(4).all(is_at_risk) {
                    match forced {
                        true => self.push_missed(list, &taken),
                        false => self.push_filtered(list, vertex, false),
                    }
                }
            }
            if !forced {
                self.push_filtered(first, vertex, true);
            }
            for i in 0..taken.len() {
                candidates[i] &= !taken[i];
                self.chosen.set[i] |= taken[i];
            }
            self.search
                .trail
                .enter(vertex, IN, Rest::Above, (done as u32, fewest));
            if self.lists[lists + 1..]
                .iter()
                .all(|labels| !labels.is_empty())
                && let Some(room) = room.checked_sub(count_common(&taken, &taken) as usize)
            {
                self.split(lists, candidates, room);
            }
            ours = self.search.trail.leave();
            members(&taken).for_each(|vertex| remove(&mut self.chosen.set, vertex));
            self.lists.truncate(lists);
            self.entries.truncate(entries);
            if !ours {
                break;
            }
            self.search.trail.assume(vertex, OUT);
        }
        self.spare.push(taken);
        self.search.trail.truncate(mark);
        ours
    }

    /// A lower bound on the vertices that are still to be chosen.
    #[inline(always)]
    fn disjoint_edges(&mut self, list: usize, candidates: &[u64]) -> usize {
        let (mut taken, mut count) = (self.copy(candidates), 0);
        taken.fill(0);
        for edge in self.list(list) {
            if count_common(edge, &taken) == 0 {
                (0..self.words).for_each(|i| taken[i] |= edge[i] & candidates[i]);
                count += 1;
            }
        }
        self.spare.push(taken);
        count
    }

    /// Pushes the list of those edges of `list` that have `vertex`, or that lack it.
    #[inline(always)]
    fn push_filtered(&mut self, list: usize, vertex: usize, with: bool) {
        let uses = &self.uses[vertex];
        let kept = push_kept(&mut self.entries, &self.lists[list], |edge| {
            contains(uses, edge) == with
        });
        self.lists.push(kept);
    }

    /// Pushes the list of those edges of `list` that have none of `vertices`.
    #[inline(always)]
    fn push_missed(&mut self, list: usize, vertices: &[u64]) {
        let misses = |edge: usize| count_common(vertices, &self.edges[edge * self.words..]) == 0;
        let kept = push_kept(&mut self.entries, &self.lists[list], misses);
        self.lists.push(kept);
    }

    #[inline(always)]
    fn hand_over(&mut self, first: usize, candidates: &[u64], room: usize) {
        self.packers.clear();
        let mut before = 0;
        for (word, &mask) in candidates
            .iter()
            .enumerate()
            .filter(|(_, mask)| **mask != 0)
        {
            self.packers.push((word, Packer::new(mask), before));
            before += mask.count_ones();
        }
        let pack = |&edge: &u32| {
            let (edge, mut packed) = (&self.edges[edge as usize * self.words..], 0);
            for (word, packer, before) in &self.packers {
                packed |= packer.pack(edge[*word]) << before;
            }
            packed
        };
        let lists = self.lists[first..]
            .iter()
            .map(|list| self.entries[list.clone()].iter().map(pack));
        let (simd, vertices) = (self.simd, members(candidates));
        if count_common(candidates, candidates) <= 32 {
            self.short
                .solve(simd, self.search, &mut self.chosen, vertices, lists, room);
        } else {
            self.long
                .solve(simd, self.search, &mut self.chosen, vertices, lists, room);
        }
    }
}
