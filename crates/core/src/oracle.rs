//! Brute force and seeded random ideals, for the tests of every module.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::Ideal;

/// The seeds of a property test. `MONOSLICE_TEST_MULTIPLIER` makes the run that many times longer.
pub(crate) fn seeds(count: u64) -> impl Iterator<Item = ChaCha8Rng> {
    let multiplier = std::env::var("MONOSLICE_TEST_MULTIPLIER").map_or(1, |m| m.parse().unwrap());
    (0..count * multiplier).map(ChaCha8Rng::seed_from_u64)
}

/// `count` exponent vectors, in which an entry is in `1..=top` with probability `density`.
pub(crate) fn random_rows(
    rng: &mut impl Rng,
    variables: usize,
    count: usize,
    top: u64,
    density: f64,
) -> Vec<Vec<u64>> {
    let mut entry = |_| u64::from(rng.random_bool(density)) * rng.random_range(1..=top);
    (0..count)
        .map(|_| (0..variables).map(&mut entry).collect())
        .collect()
}

/// An ideal that brute force can decompose, with its generators. Degenerate ones are common.
pub(crate) fn small_ideal(rng: &mut impl Rng) -> (Ideal, Vec<Vec<u64>>) {
    let top = [1, 1, 2, 3, 9][rng.random_range(0..5)];
    let variables = rng.random_range(0..=if top == 1 { 8 } else { 5 });
    let (count, density) = (rng.random_range(0..=12), rng.random_range(0.3..1.0));
    let mut rows = random_rows(rng, variables, count, top, density);
    if rng.random_bool(0.9) {
        rows.retain(|row| row.iter().any(|&e| e > 0));
    }
    if rng.random_bool(0.3) {
        let power = |i| {
            (0..variables)
                .map(|j| u64::from(i == j) * (top + 1))
                .collect()
        };
        rows.extend((0..variables).map(power));
    }
    (Ideal::from_rows(variables, &rows).unwrap(), rows)
}

pub(crate) fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(x, y)| x <= y)
}

/// Whether the irreducible ideal `component`, with 0 for an absent variable, contains `monomial`.
pub(crate) fn contains(component: &[u64], monomial: &[u64]) -> bool {
    component
        .iter()
        .zip(monomial)
        .any(|(&a, &e)| 0 < a && a <= e)
}

/// The components by definition, in the canonical order: the irreducible ideals that contain every
/// generator and stop doing so when any one exponent is raised.
pub(crate) fn components(variables: usize, rows: &[Vec<u64>]) -> Vec<Vec<u64>> {
    let mut all = vec![vec![]];
    for i in 0..variables {
        let mut values: Vec<u64> = rows.iter().map(|row| row[i]).chain([0]).collect();
        values.sort_unstable_by(|a, b| b.cmp(a));
        values.dedup();
        let extend = |a: &Vec<u64>| {
            values
                .iter()
                .map(|&e| [&a[..], &[e]].concat())
                .collect::<Vec<_>>()
        };
        all = all.iter().flat_map(extend).collect();
    }
    let covers = |a: &[u64]| rows.iter().all(|row| contains(a, row));
    let is_tight = |a: &[u64], i: usize| {
        let mut raised = a.to_vec();
        raised[i] += 1;
        a[i] == 0 || !covers(&raised)
    };
    all.retain(|a| covers(a) && (0..variables).all(|i| is_tight(a, i)));
    all
}
