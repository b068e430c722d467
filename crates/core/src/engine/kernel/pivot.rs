//! The paper's pivot splits and simplification, on a divisibility index.
//!
//! A slice is a bit set of generators and an interval for each variable, so nothing is copied to
//! make one. The index is rebuilt narrower as the slice shrinks, and `sweep` takes the last steps.

use fearless_simd::{prelude::*, u64x8};

use super::index::{self, Block, Index, Interval, any, count_common, is_subset, meet, subtract};
use super::sweep::Sweeps;
use crate::engine::batch::Segment;
use crate::engine::search::Search;
use crate::engine::slice::{ABSENT, Slice};
use crate::engine::trail::Rest;
use crate::engine::tuning::Tuning;

/// Each variable has lines for the rank 0, for absence, and for the empty set above that.
fn lines(slice: &Slice) -> usize {
    1 + slice.origin.len() + 3 * slice.variables()
}

pub(in crate::engine) fn fits(slice: &Slice, tuning: &Tuning) -> bool {
    let rows = slice.rows().len();
    let small = rows <= 512 || lines(slice) * rows / 8 <= tuning.index_bytes;
    let short = (0..slice.variables()).all(|v| slice.ranks(v) < u16::MAX.into());
    small && short && rows <= tuning.index_rows
}

#[derive(Default)]
struct Frame {
    alive: Vec<Block>,
    /// The variables that still occur. The others have their final power in `Pivots::row`.
    intervals: Vec<Interval>,
}

struct Pivots<'s, 'a, S> {
    simd: S,
    search: &'s mut Search<'a>,
    /// The output power of each line of the index.
    output: Vec<u32>,
    row: Vec<Segment>,
    sweeps: Sweeps,
    /// The generators whose support has shrunk: only they can newly divide others.
    shrunk: Vec<Block>,
    maximal: Vec<Block>,
    scratch: Vec<Block>,
    members: Vec<u32>,
    lines: Vec<usize>,
    spare_frames: Vec<Frame>,
    spare_indexes: Vec<Index>,
}

#[inline(always)]
pub(in crate::engine) fn solve<S: Simd>(simd: S, search: &mut Search, slice: &Slice) {
    let (rows, variables) = (slice.rows().len(), slice.variables());
    let mut frame = Frame::default();
    let mut output = vec![ABSENT];
    for (variable, &needed) in slice.needed.iter().enumerate() {
        let (line, ranks) = (output.len() as u32, slice.ranks(variable));
        let most = ranks + u32::from(!needed);
        frame.intervals.push(Interval {
            variable: variable as u32,
            line,
            least: 1,
            most,
            needed,
        });
        output.push(ABSENT);
        output.extend((1..=ranks + 2).map(|rank| slice.output(variable, rank)));
    }
    let mut index = Index {
        variables,
        ranks: vec![0; rows * variables],
        ..Index::default()
    };
    for (place, row) in slice.rows().rows().enumerate() {
        for &power in row {
            index.ranks[place * variables + slice.powers().variable(power)] =
                slice.powers().rank(power) as u16;
        }
    }
    index.build(simd, rows, output.len(), &frame.intervals);
    index::fill(&mut frame.alive, rows);
    let mut pivots = Pivots {
        simd,
        search,
        output,
        row: Segment::row((0..variables).map(|_| ABSENT)),
        sweeps: Sweeps::default(),
        shrunk: frame.alive.clone(),
        maximal: frame.alive.clone(),
        scratch: frame.alive.clone(),
        members: Vec::new(),
        lines: vec![0; variables + 1],
        spare_frames: Vec::new(),
        spare_indexes: Vec::new(),
    };
    pivots.search(&index, &mut frame);
}

/// An index whose width is known at compile time when it is `ONE` block.
#[derive(Clone, Copy)]
struct View<'i, const ONE: bool>(&'i Index);

impl<'i, const ONE: bool> View<'i, ONE> {
    #[inline(always)]
    fn blocks(self) -> usize {
        if ONE { 1 } else { self.0.blocks }
    }

    #[inline(always)]
    fn at_least(self, interval: &Interval, rank: u32) -> &'i [Block] {
        &self.0.sets[(interval.line + rank) as usize * self.blocks()..][..self.blocks()]
    }
}

/// The greatest rank from `least` to `most` for which the test holds. It holds for `least`, and
/// for no rank after the first that fails. A macro, so that the test is always inlined.
macro_rules! last_rank {
    ($least:expr, $most:expr, $rank:ident => $holds:expr) => {{
        let (mut last, mut span): (u32, u32) = ($least, $most + 1 - $least);
        while span > 1 {
            let $rank = last + span / 2;
            last = std::hint::select_unpredictable($holds, $rank, last);
            span -= span / 2;
        }
        last
    }};
}

impl<S: Simd> Pivots<'_, '_, S> {
    fn search(&mut self, index: &Index, frame: &mut Frame) {
        let mark = self.search.trail.len();
        if index.blocks == 1 {
            self.simd.vectorize(
                #[inline(always)]
                || self.split(View::<true>(index), frame),
            );
        } else {
            self.simd.vectorize(
                #[inline(always)]
                || self.split(View::<false>(index), frame),
            );
        }
        self.search.trail.truncate(mark);
    }

    /// Searches the outer slice of each split by recursion, and goes on with the inner one.
    #[inline(always)]
    fn split<const ONE: bool>(&mut self, view: View<ONE>, frame: &mut Frame) {
        let (simd, blocks) = (self.simd, view.blocks());
        loop {
            if self.search.interrupted_or_deep(8 * blocks as i64) || !self.simplify(view, frame) {
                self.shrunk[..blocks].fill(Block::default());
                return;
            }
            let alive = &frame.alive[..blocks];
            let rows = count_common(simd, alive, alive);
            if rows == 0 {
                return self.search.batch.push_row(simd, &self.row);
            }
            if rows <= self.search.job.tuning.table_rows && Sweeps::fit(&frame.intervals) {
                index::list_members(alive, &mut self.members);
                let start = (view.0, &self.members[..], &frame.intervals[..]);
                return self
                    .sweeps
                    .solve(simd, self.search, start, &self.output, &self.row);
            }
            if !ONE && (rows <= 512 || 3 * rows <= 512 * blocks) {
                return self.narrow(view.0, frame);
            }
            let (place, pivot) = self.choose(view, frame);
            let Interval {
                variable, least, ..
            } = frame.intervals[place];
            let mut outer = self.spare_frames.pop().unwrap_or_default();
            outer.alive.clone_from(&frame.alive);
            outer.intervals.clone_from(&frame.intervals);
            lower_most(
                simd,
                view,
                &mut outer.alive[..blocks],
                &mut outer.intervals[place],
                pivot,
            );
            self.search
                .trail
                .enter(variable as usize, (least, pivot), Rest::Above, (0, 2));
            self.search(view.0, &mut outer);
            self.spare_frames.push(outer);
            if !self.search.trail.leave() {
                return;
            }
            self.search.trail.enter(
                variable as usize,
                (pivot + 1, u32::MAX),
                Rest::Nothing,
                (1, 2),
            );
            raise_least(
                simd,
                view,
                &mut self.shrunk[..blocks],
                &mut frame.intervals[place],
                pivot + 1,
            );
        }
    }

    #[inline(always)]
    fn narrow(&mut self, index: &Index, frame: &mut Frame) {
        let mut narrow = self.spare_indexes.pop().unwrap_or_default();
        index::list_members(&frame.alive, &mut self.members);
        narrow.variables = index.variables;
        narrow.ranks.clear();
        for &row in &self.members {
            narrow.ranks.extend_from_slice(index.row(row as usize));
        }
        narrow.build(
            self.simd,
            self.members.len(),
            self.output.len(),
            &frame.intervals,
        );
        index::fill(&mut frame.alive, self.members.len());
        self.search(&narrow, frame);
        self.spare_indexes.push(narrow);
    }

    /// The place of the pivot's variable among the intervals, and its rank: a much used variable
    /// with a wide interval, cut a little below the median, since the inner slice shrinks faster.
    #[inline(always)]
    fn choose<const ONE: bool>(&self, view: View<ONE>, frame: &Frame) -> (usize, u32) {
        let (simd, alive) = (self.simd, &frame.alive[..view.blocks()]);
        let (mut best, mut place, mut uses) = (0, 0, 0);
        for (i, interval) in frame.intervals.iter().enumerate() {
            let count = count_common(simd, alive, view.at_least(interval, interval.least));
            let score = count * (interval.most - interval.least) as usize;
            if score > best {
                (best, place, uses) = (score, i, count);
            }
        }
        let interval = &frame.intervals[place];
        let pivot = last_rank!(interval.least, interval.most - 1, rank => {
            8 * count_common(simd, alive, view.at_least(interval, rank)) >= 5 * uses
        });
        (place, pivot)
    }

    /// Brings the slice to the fixed point of section 4.1. False if it proves empty.
    #[inline(always)]
    fn simplify<const ONE: bool>(&mut self, view: View<ONE>, frame: &mut Frame) -> bool {
        loop {
            if !self.minimize(view, frame) || !self.prune_maximal(view, frame) {
                return false;
            }
            match self.raise_to_labels(view, frame) {
                None => return false,
                Some(false) => break,
                Some(true) => {}
            }
        }
        let (alive, mut kept) = (&frame.alive[..view.blocks()], 0);
        for place in 0..frame.intervals.len() {
            let interval = frame.intervals[place];
            let power = self.output[(interval.line + interval.most) as usize];
            Segment::set(&mut self.row, interval.variable as usize, power);
            frame.intervals[kept] = interval;
            kept += usize::from(meet(
                self.simd,
                alive,
                view.at_least(&interval, interval.least),
            ));
        }
        frame.intervals.truncate(kept);
        true
    }

    /// Removes the multiples of the shrunk generators, and turns pure powers into upper bounds.
    /// False if a generator has become 1.
    #[inline(always)]
    fn minimize<const ONE: bool>(&mut self, view: View<ONE>, frame: &mut Frame) -> bool {
        let (simd, blocks) = (self.simd, view.blocks());
        let (alive, sets) = (&mut frame.alive[..blocks], &view.0.sets[..]);
        for word in 0..8 * blocks {
            let mut pending = std::mem::take(&mut self.shrunk[word / 8].0[word % 8]);
            loop {
                pending &= alive[word / 8].0[word % 8];
                if pending == 0 {
                    break;
                }
                let bit = pending & pending.wrapping_neg();
                pending ^= bit;
                let ranks = view.0.row(64 * word + bit.trailing_zeros() as usize);
                let (mut support, mut last) = (0, 0);
                let mut multiples = u64x8::splat(simd, !0);
                for (place, interval) in frame.intervals.iter().enumerate() {
                    let rank = u32::from(ranks[interval.variable as usize]);
                    let occurs = rank >= interval.least;
                    let line = (interval.line + rank) as usize;
                    if ONE {
                        multiples &=
                            sets[std::hint::select_unpredictable(occurs, line, 0)].load(simd);
                    } else {
                        self.lines[support] = line * blocks;
                    }
                    support += usize::from(occurs);
                    last = std::hint::select_unpredictable(occurs, place, last);
                }
                for (block, alive) in alive.iter_mut().enumerate() {
                    if !ONE {
                        multiples = alive.load(simd);
                        for line in &self.lines[..support] {
                            multiples &= sets[line + block].load(simd);
                        }
                    }
                    alive.store(alive.load(simd) & !multiples);
                }
                match support {
                    0 => return false,
                    1 => {
                        let interval = &mut frame.intervals[last];
                        interval.most = ranks[interval.variable as usize].into();
                        interval.needed = false;
                    }
                    _ => alive[word / 8].0[word % 8] |= bit,
                }
            }
        }
        true
    }

    /// Lowers `most` of each needed variable to a rank that occurs, and removes the generators that
    /// have this rank in two variables (Corollary 17). False if a needed variable does not occur.
    #[inline(always)]
    fn prune_maximal<const ONE: bool>(&mut self, view: View<ONE>, frame: &mut Frame) -> bool {
        let (simd, blocks) = (self.simd, view.blocks());
        let alive = &mut frame.alive[..blocks];
        let (once, twice) = (&mut self.maximal[..blocks], &mut self.scratch[..blocks]);
        loop {
            once.fill(Block::default());
            twice.fill(Block::default());
            for interval in frame
                .intervals
                .iter_mut()
                .filter(|interval| interval.needed)
            {
                if !meet(simd, alive, view.at_least(interval, interval.most)) {
                    if !meet(simd, alive, view.at_least(interval, interval.least)) {
                        return false;
                    }
                    interval.most = last_rank!(interval.least, interval.most, rank => {
                        meet(simd, alive, view.at_least(interval, rank))
                    });
                }
                let maximal = view.at_least(interval, interval.most);
                for block in 0..blocks {
                    let (before, maximal) = (once[block].load(simd), maximal[block].load(simd));
                    twice[block].store(twice[block].load(simd) | before & maximal);
                    once[block].store(before | maximal);
                }
            }
            if !meet(simd, alive, twice) {
                return true;
            }
            subtract(simd, alive, twice);
        }
    }

    /// Raises the lower bounds to the gcd of the possible labels of each needed variable
    /// (Corollary 18). Returns whether a support has shrunk, or `None` if a variable has no label.
    #[inline(always)]
    fn raise_to_labels<const ONE: bool>(
        &mut self,
        view: View<ONE>,
        frame: &mut Frame,
    ) -> Option<bool> {
        let (simd, blocks) = (self.simd, view.blocks());
        let (alive, shrunk) = (&frame.alive[..blocks], &mut self.shrunk[..blocks]);
        let (maximal, labels) = (&self.maximal[..blocks], &mut self.scratch[..blocks]);
        for place in 0..frame.intervals.len() {
            let own = frame.intervals[place];
            if !own.needed {
                continue;
            }
            let (occurs, top) = (
                view.at_least(&own, own.least),
                view.at_least(&own, own.most),
            );
            let mut all = u64x8::splat(simd, 0);
            for block in 0..blocks {
                let free = !maximal[block].load(simd) | top[block].load(simd);
                labels[block].store(alive[block].load(simd) & occurs[block].load(simd) & free);
                all |= labels[block].load(simd);
            }
            if !any(all) {
                return None;
            }
            for (other, interval) in frame.intervals.iter_mut().enumerate() {
                // A label reaches the exponent in its own variable, and stays below it in the others.
                let step = u32::from(other != place);
                if is_subset(
                    simd,
                    labels,
                    view.at_least(interval, interval.least + 1 - step),
                ) {
                    let gcd = last_rank!(interval.least, interval.most, rank => {
                        is_subset(simd, labels, view.at_least(interval, rank))
                    });
                    raise_least(simd, view, shrunk, interval, gcd + step);
                }
            }
        }
        Some(meet(simd, alive, shrunk))
    }
}

/// The outer slice of a pivot split.
#[inline(always)]
fn lower_most<S: Simd, const ONE: bool>(
    simd: S,
    view: View<ONE>,
    alive: &mut [Block],
    interval: &mut Interval,
    most: u32,
) {
    subtract(simd, alive, view.at_least(interval, most + 1));
    (interval.most, interval.needed) = (most, true);
}

/// The inner slice of a pivot split, yet to be minimized.
#[inline(always)]
fn raise_least<S: Simd, const ONE: bool>(
    simd: S,
    view: View<ONE>,
    shrunk: &mut [Block],
    interval: &mut Interval,
    least: u32,
) {
    let (before, after) = (
        view.at_least(interval, interval.least),
        view.at_least(interval, least),
    );
    for block in 0..view.blocks() {
        let lost = before[block].load(simd) & !after[block].load(simd);
        shrunk[block].store(shrunk[block].load(simd) | lost);
    }
    interval.least = least;
}
