//! A divisibility index: for each power, the bit set of the generators that it divides.

use fearless_simd::{prelude::*, u64x8};

use crate::engine::kernel::bits::Ones;

/// A set of 512 generators.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Block(pub(super) [u64; 8]);

impl Block {
    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> u64x8<S> {
        u64x8::from_slice(simd, &self.0)
    }

    #[inline(always)]
    pub(super) fn store<S: Simd>(&mut self, bits: u64x8<S>) {
        bits.store_slice(&mut self.0);
    }
}

#[inline(always)]
pub(super) fn any<S: Simd>(bits: u64x8<S>) -> bool {
    bits.simd_ne(0).any_true()
}

#[inline(always)]
pub(super) fn meet<S: Simd>(simd: S, a: &[Block], b: &[Block]) -> bool {
    for (a, b) in a.iter().zip(b) {
        if any(a.load(simd) & b.load(simd)) {
            return true;
        }
    }
    false
}

#[inline(always)]
pub(super) fn is_subset<S: Simd>(simd: S, a: &[Block], b: &[Block]) -> bool {
    for (a, b) in a.iter().zip(b) {
        if any(a.load(simd) & !b.load(simd)) {
            return false;
        }
    }
    true
}

#[inline(always)]
pub(super) fn count_common<S: Simd>(simd: S, a: &[Block], b: &[Block]) -> usize {
    let mut counts = u64x8::splat(simd, 0);
    for (a, b) in a.iter().zip(b) {
        counts += (a.load(simd) & b.load(simd)).count_ones();
    }
    counts.reduce_sum() as usize
}

/// Takes the members of `b` out of `a`.
#[inline(always)]
pub(super) fn subtract<S: Simd>(simd: S, a: &mut [Block], b: &[Block]) {
    for (a, b) in a.iter_mut().zip(b) {
        a.store(a.load(simd) & !b.load(simd));
    }
}

#[inline(always)]
pub(super) fn list_members(set: &[Block], list: &mut Vec<u32>) {
    list.clear();
    for (index, &word) in (0..).zip(set.iter().flat_map(|block| &block.0)) {
        list.extend(Ones(word).map(|place| 64 * index + place as u32));
    }
}

/// Makes `set` the first `len` generators.
pub(super) fn fill(set: &mut Vec<Block>, len: usize) {
    let word = |index: usize| ((1u128 << len.saturating_sub(64 * index).min(64)) - 1) as u64;
    set.clear();
    set.extend(
        (0..len.div_ceil(512).max(1)).map(|b| Block(std::array::from_fn(|i| word(8 * b + i)))),
    );
}

/// The ranks that the exponent of a variable may have in the components of a slice.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub(super) variable: u32,
    /// The index's line for rank 0 of this variable. Line 0 holds every generator.
    pub(super) line: u32,
    pub(super) least: u32,
    pub(super) most: u32,
    /// Whether the variable needs a label among the generators. Otherwise it has one for the rank
    /// `most`: a pure power that has left the generators, or its absence.
    pub(super) needed: bool,
}

impl Interval {
    #[inline(always)]
    pub(super) fn is_fixed(&self) -> bool {
        self.least == self.most
    }
}

#[derive(Default)]
pub(super) struct Index {
    pub(super) blocks: usize,
    pub(super) variables: usize,
    /// The generators, row by row.
    pub(super) ranks: Vec<u16>,
    pub(super) sets: Vec<Block>,
}

impl Index {
    /// Fills in the lines that a slice with these intervals can ask for. No generator may have a
    /// rank above `most`.
    #[inline(always)]
    pub(super) fn build<S: Simd>(
        &mut self,
        simd: S,
        rows: usize,
        lines: usize,
        intervals: &[Interval],
    ) {
        let blocks = rows.div_ceil(512).max(1);
        self.blocks = blocks;
        self.sets
            .resize(self.sets.len().max(lines * blocks), Block::default());
        self.sets[..blocks].fill(Block([!0; 8]));
        for interval in intervals {
            let (least, most) = (interval.least as usize, interval.most as usize);
            let sets = &mut self.sets[interval.line as usize * blocks..][..(most + 2) * blocks];
            sets[least * blocks..].fill(Block::default());
            let ranks = self
                .ranks
                .iter()
                .skip(interval.variable as usize)
                .step_by(self.variables);
            for (row, &rank) in ranks.enumerate() {
                sets[usize::from(rank) * blocks + row / 512].0[row / 64 % 8] |= 1 << (row % 64);
            }
            for place in (least * blocks..most * blocks).rev() {
                let union = sets[place].load(simd) | sets[place + blocks].load(simd);
                sets[place].store(union);
            }
        }
    }

    #[inline(always)]
    pub(super) fn row(&self, row: usize) -> &[u16] {
        &self.ranks[row * self.variables..][..self.variables]
    }
}
