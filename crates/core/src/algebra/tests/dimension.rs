use super::*;

fn check_prime(ideal: &Ideal, size: Option<usize>, options: &Options) {
    let (prime, rows) = (ideal.smallest_prime(options).unwrap(), rows_of(ideal));
    assert_eq!(prime.as_ref().map(Vec::len), size, "{rows:?}");
    if let Some(prime) = prime {
        assert!(prime.is_sorted_by(|a, b| a < b));
        assert!(rows.iter().all(|row| prime.iter().any(|&v| row[v] > 0)));
    }
}

#[test]
fn the_smallest_prime_is_that_of_brute_force() {
    for mut rng in oracle::seeds(400) {
        let (ideal, rows) = oracle::small_ideal(&mut rng);
        let sets = grid(ideal.variables(), 1).into_iter();
        let covers = sets.filter(|set| rows.iter().all(|row| oracle::contains(set, row)));
        let size = covers.map(|set| set.iter().sum::<u64>() as usize).min();
        check_prime(&ideal, size, &random_options(&mut rng));
    }
}

/// Blocks with few edges between them, so that searches fall into parts.
#[test]
fn the_dimension_is_that_of_the_hilbert_series() {
    for mut rng in oracle::seeds(200) {
        let (blocks, width) = (rng.random_range(1..=4), rng.random_range(5..=10));
        let (variables, size) = (blocks * width, rng.random_range(2..=4));
        let mut sets = Vec::new();
        for i in 0..rng.random_range(variables..3 * variables) {
            let start = i % blocks * width;
            let range = if i < 4 {
                0..variables
            } else {
                start..start + width
            };
            let set = rand::seq::index::sample(&mut rng, range.len(), size);
            sets.push(set.into_iter().map(move |v| range.start + v));
        }
        let ideal = from_sets(variables, sets.into_iter());
        let dimension = ideal
            .hilbert_series(&Options::default())
            .unwrap()
            .dimension();
        check_prime(
            &ideal,
            Some(variables - dimension as usize),
            &random_options(&mut rng),
        );
    }
}

#[test]
fn cycles_at_every_width() {
    for n in [63, 64, 65, 128, 129, 512, 514] {
        for size in [2, 3] {
            let arcs = (0..n).map(|i| (i..i + size).map(move |v| v % n));
            check_prime(
                &from_sets(n, arcs),
                Some(n.div_ceil(size)),
                &Options::default(),
            );
        }
    }
}

#[test]
fn a_path_in_many_variables() {
    let path = from_sets(5001, (0..5000).map(|i| [i, i + 1]));
    assert_eq!(path.dimension(&Options::default()), Ok(2501));
}
