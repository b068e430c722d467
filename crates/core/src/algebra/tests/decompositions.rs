use std::collections::BTreeMap;

use super::*;
use crate::Natural;

fn tiny_rows(rng: &mut impl Rng, variables: usize) -> Rows {
    let (count, density) = (rng.random_range(0..7), rng.random_range(0.4..1.0));
    oracle::random_rows(rng, variables, count, 3, density)
}

fn zip_with(a: &[u64], b: &[u64], f: impl Fn(u64, u64) -> u64) -> Vec<u64> {
    a.iter().zip(b).map(|(&a, &b)| f(a, b)).collect()
}

fn all_pairs(a: &Rows, b: &Rows, f: fn(u64, u64) -> u64) -> Rows {
    let pairs = a
        .iter()
        .flat_map(|m| b.iter().map(move |n| zip_with(m, n, f)));
    minimal(pairs.collect())
}

#[test]
fn arithmetic_follows_the_definitions() {
    for mut rng in oracle::seeds(300) {
        let (n, options) = (rng.random_range(0..=4), random_options(&mut rng));
        let (a, b) = (tiny_rows(&mut rng, n), tiny_rows(&mut rng, n));
        let [i, j] = [&a, &b].map(|rows| Ideal::from_rows(n, rows).unwrap());
        let check = |found: Result<Ideal, Error>, member: &dyn Fn(&[u64]) -> bool| {
            let members = grid(n, 3).into_iter().filter(|m| member(m));
            assert_eq!(
                rows_of(&found.unwrap()),
                minimal(members.collect()),
                "{a:?} {b:?}"
            );
        };
        check(i.sum(&j), &|m| is_member(&a, m) || is_member(&b, m));
        check(i.intersection(&j, &options), &|m| {
            is_member(&a, m) && is_member(&b, m)
        });
        let enters = |m: &[u64], k| {
            b.iter()
                .all(|g| is_member(&a, &zip_with(m, g, |m, g| m + k * g)))
        };
        check(i.colon(&j, &options), &|m| enters(m, 1));
        check(i.saturation(&j, &options), &|m| enters(m, 3));
        assert_eq!(
            rows_of(&i.product(&j, &options).unwrap()),
            all_pairs(&a, &b, |a, b| a + b)
        );
        assert_eq!(i.contains_ideal(&j), Ok(b.iter().all(|m| is_member(&a, m))));
        assert_eq!(i.equals(&j), Ok(minimal(a.clone()) == minimal(b.clone())));
        assert_eq!(i.equals(&i.minimize()), Ok(true));
        for m in &b {
            let big: Vec<Natural> = m.iter().map(|&e| e.into()).collect();
            assert_eq!(i.contains(&big), Ok(is_member(&a, m)));
        }
    }
}

#[test]
fn rings_must_agree() {
    let (i, j) = (
        Ideal::from_rows(1, [[1]]).unwrap(),
        Ideal::from_rows(2, [[1, 1]]).unwrap(),
    );
    let error = Some(Error::Rings { left: 1, right: 2 });
    for operation in [
        Ideal::product,
        Ideal::intersection,
        Ideal::colon,
        Ideal::saturation,
    ] {
        assert_eq!(operation(&i, &j, &Options::default()).err(), error);
    }
    assert_eq!(i.contains_ideal(&j).err(), error);
    assert_eq!(i.equals(&j).err(), error);
}

#[test]
fn primary_components_are_intersections_of_irreducible_ones() {
    for mut rng in oracle::seeds(300) {
        let (ideal, rows) = oracle::small_ideal(&mut rng);
        let (n, mut options) = (ideal.variables(), random_options(&mut rng));
        let mut expected = BTreeMap::new();
        for component in oracle::components(n, &rows) {
            let prime: Vec<u64> = component.iter().map(|&e| e.min(1)).collect();
            let power = |i| (0..n).map(|j| component[j] * u64::from(i == j)).collect();
            let generators = (0..n).filter(|&i| component[i] > 0).map(power).collect();
            let primary = expected.entry(prime).or_insert(vec![vec![0; n]]);
            *primary = all_pairs(primary, &generators, u64::max);
        }
        let (primes, primary): (Rows, Vec<Rows>) = expected.into_iter().rev().unzip();
        let found = ideal.primary_decomposition(&options).unwrap();
        assert_eq!(
            found.iter().map(rows_of).collect::<Vec<_>>(),
            primary,
            "{rows:?}"
        );
        let found = ideal.associated_primes(&options).unwrap();
        assert_eq!(found.to_u64_rows().unwrap(), primes, "{rows:?}");
        let found = ideal.minimal_primes().collect(&options).unwrap();
        assert_eq!(found.to_u64_rows().unwrap(), minimal(primes.clone()));

        options.limit = Some(2);
        let found = ideal.primary_decomposition(&options).unwrap();
        let found: Vec<_> = found.iter().map(rows_of).collect();
        assert_eq!(found.len(), primary.len().min(2));
        if ideal.has_squarefree_generators() {
            // The search stops early, so they are any two, in their order.
            assert!(
                primary
                    .iter()
                    .filter(|&component| found.contains(component))
                    .eq(&found)
            );
        } else {
            assert_eq!(found, primary[..found.len()]);
        }
        assert_eq!(
            ideal.associated_primes(&options).unwrap().len(),
            primes.len().min(2)
        );
    }
}

#[test]
fn standard_pairs_are_the_maximal_admissible_pairs() {
    // The exponent 3 stands for a free variable, since no generator has more.
    for mut rng in oracle::seeds(300) {
        let (n, mut options) = (rng.random_range(0..=4), random_options(&mut rng));
        let rows = tiny_rows(&mut rng, n);
        let is_standard = |m: &Vec<u64>| {
            let freed = |i: usize| [&m[..i], &[3], &m[i + 1..]].concat();
            !is_member(&rows, m) && (0..n).all(|i| m[i] == 3 || is_member(&rows, &freed(i)))
        };
        let mut expected: Rows = grid(n, 3).into_iter().filter(is_standard).collect();
        let ideal = Ideal::from_rows(n, &rows).unwrap();
        let encode = |pair: crate::StandardPair| {
            let entry = |v| {
                u64::try_from(&pair.monomial[v]).unwrap() + 3 * u64::from(pair.free.contains(&v))
            };
            (0..n).map(entry).collect()
        };
        let mut found: Rows = ideal
            .standard_pairs(&options)
            .unwrap()
            .iter()
            .map(encode)
            .collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{rows:?}");
        options.limit = Some(3);
        assert_eq!(ideal.arithmetic_degree(&options), Ok(expected.len().into()));
        assert_eq!(
            ideal.standard_pairs(&options).unwrap().iter().count(),
            expected.len().min(3)
        );
    }
}

#[test]
fn standard_pairs_are_counted_without_listing_them() {
    let e = 1u64 << 60;
    let ideal = Ideal::from_rows(2, [[2 * e, 0], [e, e]]).unwrap();
    let expected = Natural::from(e) * e + e;
    assert_eq!(ideal.arithmetic_degree(&Options::default()), Ok(expected));
}
