//! Seeded inputs and options.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::answer;

pub const IDEAL_FORMATS: &str = "4ti2 cocoa4 m2 monos newmonos singular";
pub const ALL_FORMATS: &str = "input input 4ti2 cocoa4 count m2 monos newmonos null singular";

pub struct Dice(ChaCha8Rng);

/// `MONOSLICE_TEST_MULTIPLIER` makes a run that many times longer.
pub fn seeds(count: u64) -> impl Iterator<Item = Dice> {
    let multiplier = std::env::var("MONOSLICE_TEST_MULTIPLIER").map_or(1, |m| m.parse().unwrap());
    (0..count * multiplier).map(|seed| Dice(ChaCha8Rng::seed_from_u64(seed)))
}

impl Dice {
    pub fn between(&mut self, least: i64, most: i64) -> i64 {
        self.0.random_range(least..=most)
    }

    pub fn chance(&mut self, percent: i64) -> bool {
        self.between(0, 99) < percent
    }

    pub fn pick<'a>(&mut self, words: &'a str) -> &'a str {
        words
            .split_whitespace()
            .collect::<Vec<_>>()
            .choose(&mut self.0)
            .unwrap()
    }

    /// Some of these options, in which `=` stands for a space.
    pub fn some(&mut self, percent: i64, options: &str) -> String {
        let chosen = options.split_whitespace().filter(|_| self.chance(percent));
        chosen
            .map(|option| format!(" -{}", option.replace('=', " ")))
            .collect()
    }

    pub fn numbers(&mut self, count: usize, least: i64, most: i64) -> String {
        (0..count)
            .map(|_| format!(" {}", self.between(least, most)))
            .collect()
    }

    pub fn names(&mut self) -> Vec<String> {
        let count = self.between(0, 6) as usize;
        if self.chance(30) {
            return (1..=count).map(|i| format!("x{i}")).collect();
        }
        let mut names = [
            "a", "b", "B", "t", "x", "x10", "x2", "y_1", "zz", "R", "I", "p",
        ];
        names.shuffle(&mut self.0);
        names[..count].iter().map(|&name| name.into()).collect()
    }

    /// A 4ti2 matrix. An exponent has the digits of `scale` appended, which keeps the order.
    pub fn matrix(&mut self, names: &[String], top: i64, scale: &str) -> String {
        let rows = self.between(0, 8);
        let mut text = format!("{rows} {}\n", names.len());
        for _ in 0..rows {
            // Pure powers make socles that are not empty.
            let pure = self
                .chance(35)
                .then(|| self.between(0, names.len().max(1) as i64 - 1));
            for i in 0..names.len() as i64 {
                let present = pure.map_or_else(|| self.chance(70), |pure| pure == i);
                text += &if present {
                    format!("{}{scale} ", self.between(1, top))
                } else {
                    "0 ".into()
                };
            }
            text += "\n";
        }
        text + &names.join(" ") + "\n"
    }

    pub fn ideal(&mut self, names: &[String], format: &str) -> String {
        let scale = if self.chance(10) {
            "000000000000000000000"
        } else {
            ""
        };
        convert(&self.matrix(names, 4, scale), format)
    }
}

pub fn convert(ideals: &str, format: &str) -> String {
    match format {
        "4ti2" => ideals.into(),
        _ => answer(&format!("transform -oformat {format}"), ideals),
    }
}
