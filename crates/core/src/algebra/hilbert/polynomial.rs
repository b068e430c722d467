//! Polynomials in one variable, with coefficients and exponents of any size.

use std::collections::HashMap;
use std::fmt;

use crate::{Integer, Monitor, Natural};

/// A polynomial in t with integer coefficients. It prints as `1 - 2*t^2 + t^3`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial {
    pub(super) terms: Vec<(Natural, Integer)>,
}

impl Polynomial {
    /// The exponents, ascending, each with its coefficient, which is not zero.
    pub fn terms(&self) -> &[(Natural, Integer)] {
        &self.terms
    }

    /// The coefficient of t^`exponent`.
    pub fn coefficient(&self, exponent: &Natural) -> Integer {
        let found = self.terms.binary_search_by(|term| term.0.cmp(exponent));
        found.map_or(Integer::ZERO, |i| self.terms[i].1.clone())
    }

    /// t^low - t^high, or t^low alone.
    pub(super) fn binomial(low: Natural, high: Option<Natural>) -> Self {
        let high = high.map(|high| (high, Integer::NEG_ONE));
        Self {
            terms: [(low, Integer::ONE)].into_iter().chain(high).collect(),
        }
    }

    /// The sum of the terms. Ascending runs among them are merged in linear time.
    pub(super) fn sum(mut terms: Vec<(Natural, Integer)>) -> Self {
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Self { terms }
    }

    /// The product. It is incomplete if `monitor` is cancelled.
    pub(super) fn times(&self, other: &Self, monitor: &Monitor) -> Self {
        let (short, long) = match self.terms.len() <= other.terms.len() {
            true => (&self.terms, &other.terms),
            false => (&other.terms, &self.terms),
        };
        let (Some(a), Some(b)) = (short.last(), long.last()) else {
            return Self::default();
        };
        let rows = short.iter().take_while(|_| !monitor.is_cancelled());
        let products = rows.flat_map(|(d, c)| long.iter().map(move |(e, k)| (d + e, c * k)));
        let index = |degree: Natural| usize::try_from(degree).unwrap_or(usize::MAX);
        let top = index(&a.0 + &b.0);
        if top < short.len().saturating_mul(long.len()) {
            let mut dense = vec![Integer::ZERO; top + 1];
            products.for_each(|(degree, c)| dense[index(degree)] += c);
            Self::sum((0usize..).map(Natural::from).zip(dense).collect())
        } else if short.len() <= 4 {
            Self::sum(products.collect())
        } else {
            let mut sparse = HashMap::<Natural, Integer>::new();
            products.for_each(|(degree, c)| *sparse.entry(degree).or_default() += c);
            Self::sum(sparse.into_iter().collect())
        }
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.terms.is_empty() {
            return f.write_str("0");
        }
        for (i, (exponent, coefficient)) in self.terms.iter().enumerate() {
            f.write_str(match (i, *coefficient < Integer::ZERO) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            let size = coefficient.clone().into_parts().1;
            match (exponent.is_zero(), size.is_one()) {
                (true, _) => write!(f, "{size}")?,
                (false, true) => f.write_str("t")?,
                (false, false) => write!(f, "{size}*t")?,
            }
            if *exponent > Natural::ONE {
                write!(f, "^{exponent}")?;
            }
        }
        Ok(())
    }
}
