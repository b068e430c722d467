//! Sets as bits of words, and words as lanes of vectors.

use fearless_simd::{SimdIntElement, prelude::*, u16x32, u32x16, u64x8};

/// The places of the set bits of a word, ascending.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Ones(pub(in crate::engine) u64);

impl Iterator for Ones {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        let place = self.0.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(place as usize)
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.0.count_ones() as usize;
        (len, Some(len))
    }
}

impl ExactSizeIterator for Ones {}

#[inline(always)]
pub(super) fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    let words = set.iter().enumerate();
    words.flat_map(|(index, &word)| Ones(word).map(move |place| 64 * index + place))
}

#[inline(always)]
pub(super) fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

#[inline(always)]
pub(super) fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

#[inline(always)]
pub(super) fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}

#[inline(always)]
pub(super) fn count_common(a: &[u64], b: &[u64]) -> u32 {
    let mut count = 0;
    for i in 0..a.len() {
        count += (a[i] & b[i]).count_ones();
    }
    count
}

#[inline(always)]
pub(super) fn at_most_one(set: u64) -> bool {
    set & set.wrapping_sub(1) == 0
}

/// Moves the bits of a word that are in `mask` to its low end: in round i, the bits whose distance
/// to go has bit i set move down by 2^i.
#[derive(Clone, Copy)]
pub(super) struct Packer {
    mask: u64,
    moves: [u64; 6],
}

impl Packer {
    pub(super) fn new(mask: u64) -> Self {
        let mut moves = [0; 6];
        for (target, source) in Ones(mask).enumerate() {
            let distance = source - target;
            for round in Ones(distance as u64) {
                moves[round] |= 1 << (source - distance % (1 << round));
            }
        }
        Self { mask, moves }
    }

    #[inline(always)]
    pub(super) fn pack(&self, word: u64) -> u64 {
        let mut word = word & self.mask;
        for round in 0..6 {
            let moving = word & self.moves[round];
            word ^= moving ^ moving >> (1 << round);
        }
        word
    }
}

/// A set of variables, as narrow as they allow: the narrower, the more fit in a vector.
pub(super) trait Word: SimdIntElement + Default + Into<u64> {
    type Vector<S: Simd>: SimdInt<S, Element = Self>;
    /// The words in a vector.
    const LANES: usize = 64 / size_of::<Self>();

    fn truncate(bits: u64) -> Self;

    #[inline(always)]
    fn splat<S: Simd>(simd: S, bits: u64) -> Self::Vector<S> {
        SimdBase::splat(simd, Self::truncate(bits))
    }

    #[inline(always)]
    fn load<S: Simd>(simd: S, words: &[Self]) -> Self::Vector<S> {
        SimdBase::from_slice(simd, &words[..Self::LANES])
    }
}

macro_rules! words {
    ($($word:ty: $vector:ident),*) => {$(
        impl Word for $word {
            type Vector<S: Simd> = $vector<S>;


            #[inline(always)]
            fn truncate(bits: u64) -> Self {
                bits as Self
            }
        }
    )*};
}

words!(u16: u16x32, u32: u32x16, u64: u64x8);
