//! Seeded random problems, for the tests of every module.

use std::ops::RangeInclusive;

use monoslice_core::Integer;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::linear::{Vector, gcd};

/// The seeds of a property test. `MONOSLICE_TEST_MULTIPLIER` makes the run that many times longer.
pub(crate) fn seeds(count: u64) -> impl Iterator<Item = ChaCha8Rng> {
    let multiplier = std::env::var("MONOSLICE_TEST_MULTIPLIER").map_or(1, |m| m.parse().unwrap());
    (0..count * multiplier).map(ChaCha8Rng::seed_from_u64)
}

/// Two or more numbers with gcd 1.
pub(crate) fn coprime_numbers(
    rng: &mut impl Rng,
    count: usize,
    digits: RangeInclusive<u32>,
) -> Vector {
    loop {
        let mut number = |_| {
            let (digits, first) = (rng.random_range(digits.clone()), rng.random_range(1..10u8));
            (1..digits).fold(Integer::from(first), |a, _| {
                a * 10 + rng.random_range(0..10u8)
            })
        };
        let numbers: Vector = (0..count).map(&mut number).collect();
        if gcd(&numbers).is_one() {
            return numbers;
        }
    }
}

pub(crate) fn matrix(
    rng: &mut impl Rng,
    rows: usize,
    columns: usize,
    entries: RangeInclusive<i64>,
) -> Vec<Vec<i64>> {
    let mut row = |_| {
        (0..columns)
            .map(|_| rng.random_range(entries.clone()))
            .collect()
    };
    (0..rows).map(&mut row).collect()
}

pub(crate) fn big(v: &[i64]) -> Vector {
    v.iter().map(|&a| a.into()).collect()
}
