//! Sets as bits of words, and words as lanes of vectors.

use fearless_simd::{SimdIntElement, prelude::*, u16x32, u32x16, u64x8};

/// The places of the set bits of a word, ascending.
#[derive(Clone, Copy)]
pub(super) struct Ones(pub(super) u64);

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
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones()).sum()
}

#[inline(always)]
pub(super) fn at_most_one(set: u64) -> bool {
    set & set.wrapping_sub(1) == 0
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
