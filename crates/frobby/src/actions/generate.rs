//! Actions that make inputs.

use std::hash::{BuildHasher, RandomState};

use monoslice_core::{Ideal, Natural, generate};
use monoslice_formats::Ring;
use monoslice_lattice::Frobenius;

use super::{Action, families};
use crate::failure::{Result, refuse, say};
use crate::options::{Settings, number, one_of, word};
use crate::output::{Style, line};
use crate::rows::Named;

pub(super) const GENFROB: Action = Action {
    name: "genfrob",
    about: "Random numbers with gcd 1, for the Frobenius problem.",
    options: &[&[
        number("entryCount", 4, "How many numbers."),
        number("maxEntryDigits", 2, "The most decimal digits of a number."),
    ]],
    run: genfrob,
};

pub(super) const GENIDEAL: Action = Action {
    name: "genideal",
    about: "A random ideal, or one of a family.\n\
        With n for -varCount and k for -genCount, the types are:\n\
        \x20 random    up to k minimal generators in n variables\n\
        \x20 edge      up to k edges of a random graph on n vertices\n\
        \x20 list      the edges of a path on n vertices\n\
        \x20 king      the moves of a king on an n by n board\n\
        \x20 knight    the moves of a knight on an n by n board\n\
        \x20 rook      the maximal placements of peaceful rooks on an n by k board\n\
        \x20 matching  the maximal matchings of the complete graph on n vertices\n\
        \x20 tree      each product of s of the n variables, to the power n + 1 - s",
    options: &[&[
        number("expRange", 9, "The greatest exponent of a random ideal."),
        number("genCount", 5, "The number k."),
        word(
            "oformat",
            "m2",
            "The format of the output; see `frobby help io`.",
        ),
        word("type", "random", "The kind of ideal."),
        number("varCount", 3, "The number n."),
    ]],
    run: genideal,
};

/// Each `RandomState` has new keys, which start from the system's entropy.
fn random_word() -> u64 {
    RandomState::new().hash_one(())
}

fn genfrob(settings: &Settings) -> Result {
    let (count, digits) = (
        settings.number("entryCount"),
        settings.number("maxEntryDigits"),
    );
    if count == 0 || digits == 0 {
        return refuse("-entryCount and -maxEntryDigits must be at least 1");
    } else if count.saturating_mul(digits) > 100_000_000 {
        return refuse("the numbers could have over 100 million digits");
    } else if count == 1 {
        return line(1);
    }
    let bound = Natural::from(10u8).pow(digits);
    loop {
        // From 2 to 10^digits - 1. The extra word makes the bias negligible.
        let draw = |_| {
            let bytes: Vec<_> = (0..digits / 19 + 2)
                .flat_map(|_| random_word().to_le_bytes())
                .collect();
            Natural::from_le_bytes(&bytes) % (&bound - 2u8) + 2u8
        };
        let mut numbers: Vec<Natural> = (0..count).map(draw).collect();
        numbers.sort();
        if Frobenius::new(numbers.iter().cloned()).is_ok() {
            return line(
                numbers
                    .iter()
                    .map(Natural::to_string)
                    .collect::<Vec<_>>()
                    .join(" "),
            );
        }
    }
}

fn genideal(settings: &Settings) -> Result {
    let (style, kind) = (
        Style::named(settings.word("oformat"))?,
        settings.word("type"),
    );
    let (n, k) = (settings.number("varCount"), settings.number("genCount"));
    let kinds = [
        "random", "edge", "list", "king", "knight", "rook", "matching", "tree",
    ];
    one_of("type of ideal", kind, &kinds)?;
    let ideal = match kind {
        "random" => random(n, k, settings.number("expRange") as u64)?,
        "edge" => generate::graph(
            n,
            k.min(n.saturating_mul(n.saturating_sub(1)) / 2),
            random_word(),
        )?,
        "list" => generate::path(n)?,
        "king" => families::moves(n, [(0, 1), (1, -1), (1, 0), (1, 1)])?,
        "knight" => families::moves(n, [(1, -2), (1, 2), (2, -1), (2, 1)])?,
        "rook" => families::rooks(n.min(k), n.max(k))?,
        "matching" => families::matchings(n)?,
        _ => families::tree(n)?,
    };
    let found = ideal.generators().len();
    if matches!(kind, "random" | "edge") && found < k {
        say(format_args!(
            "NOTE: there was room for only {found} of the {k} generators."
        ));
    }
    let ring = match kind {
        "king" | "knight" => Ring::new((0..n * n).map(|i| format!("r{}c{}", i / n + 1, i % n + 1))),
        _ => Ring::numbered(ideal.variables()),
    };
    style.ideal(&Named { ring, ideal })
}

/// As many of the generators as there is room for. One seed gives one sequence of them, so
/// bisection finds its length.
fn random(variables: usize, generators: usize, top: u64) -> Result<Ideal> {
    if generators > 1 << 16 {
        return refuse("a random ideal has at most 65,536 generators");
    }
    let seed = random_word();
    let first = |count| generate::random(variables, count, top, seed);
    if let Ok(ideal) = first(generators) {
        return Ok(ideal);
    }
    let (mut ideal, mut too_many) = (first(0)?, generators);
    while ideal.generators().len() + 1 < too_many {
        let middle = ideal.generators().len().midpoint(too_many);
        match first(middle) {
            Ok(more) => ideal = more,
            Err(_) => too_many = middle,
        }
    }
    Ok(ideal)
}
