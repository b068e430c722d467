//! Rearranging lists of monomials and their variables.

use std::cmp::Reverse;

use monoslice_core::{Builder, Ideal, Monomial, Monomials, Natural};
use monoslice_formats::Ring;

use crate::failure::Result;

/// The monomials that have these variables and exponents as their factors.
pub(crate) fn build<R: IntoIterator<Item = (usize, Natural)>>(
    variables: usize,
    rows: impl IntoIterator<Item = R>,
) -> Result<Monomials> {
    let mut builder = Builder::new();
    for row in rows {
        row.into_iter()
            .for_each(|(variable, e)| builder.multiply_big(variable, &e));
        builder.end_monomial();
    }
    Ok(builder.build(variables)?)
}

/// Ascending keys give the order of [`Monomials::sort`].
pub(crate) fn key(monomial: Monomial) -> Reverse<Vec<(Reverse<usize>, Natural)>> {
    Reverse(
        monomial
            .factors()
            .map(|(variable, e)| (Reverse(variable), e))
            .collect(),
    )
}

/// Monomials with the names of their variables.
#[derive(Clone)]
pub(crate) struct Named {
    pub ring: Ring,
    pub ideal: Ideal,
}

impl Named {
    pub fn new(ring: Ring, list: Monomials) -> Self {
        let ideal = list.into();
        Self { ring, ideal }
    }

    /// No monomials.
    pub fn zero(ring: Ring) -> Result<Self> {
        let list = Builder::new().build(ring.names().len())?;
        Ok(Self::new(ring, list))
    }

    pub fn list(&self) -> &Monomials {
        self.ideal.generators()
    }

    pub fn variables(&self) -> usize {
        self.ideal.variables()
    }

    /// Other monomials in the same ring.
    pub fn with_rows<R: IntoIterator<Item = (usize, Natural)>>(
        &self,
        rows: impl IntoIterator<Item = R>,
    ) -> Result<Self> {
        Ok(Self::new(self.ring.clone(), build(self.variables(), rows)?))
    }

    /// The monomials in a ring where variable i is `places[i]`. One without a place is set to 1.
    pub fn moved(&self, ring: Ring, places: &[Option<usize>]) -> Result<Self> {
        let place = |(variable, e): (usize, Natural)| Some((places[variable]?, e));
        let rows = self.list().iter().map(|m| m.factors().filter_map(place));
        let list = build(ring.names().len(), rows)?;
        Ok(Self::new(ring, list))
    }

    /// The monomials in the ring of just these variables, in this order.
    pub fn select(&self, variables: &[usize]) -> Result<Self> {
        if variables.iter().copied().eq(0..self.variables()) {
            return Ok(self.clone());
        }
        let mut places = vec![None; self.variables()];
        for (place, &variable) in variables.iter().enumerate() {
            places[variable] = Some(place);
        }
        let names = variables.iter().map(|&i| &self.ring.names()[i]);
        self.moved(Ring::new(names), &places)
    }

    /// The variables from `first` on. The canonical order is by the bytes of their names.
    pub fn order(&self, first: usize, canonical: bool) -> Vec<usize> {
        let mut order: Vec<usize> = (first..self.variables()).collect();
        if canonical {
            order.sort_by_key(|&i| &self.ring.names()[i]);
        }
        order
    }

    /// The same monomials, with the variables in the canonical order if that is wanted.
    pub fn arranged(&self, canonical: bool) -> Result<Self> {
        self.select(&self.order(0, canonical))
    }

    pub fn sorted(&self) -> Self {
        let mut list = self.list().clone();
        list.sort();
        Self::new(self.ring.clone(), list)
    }

    /// The greatest exponent of each variable, in all generators, minimal or not.
    pub fn greatest_exponents(&self) -> Vec<Natural> {
        let mut greatest = vec![Natural::ZERO; self.variables()];
        for (variable, e) in self.list().iter().flat_map(|m| m.factors()) {
            if e > greatest[variable] {
                greatest[variable] = e;
            }
        }
        greatest
    }

    /// Exchanges the exponents 0 and 1.
    pub fn swap01(&self) -> Result<Self> {
        let swap = |e: Natural| {
            if e > Natural::ONE {
                e
            } else {
                Natural::ONE - e
            }
        };
        let rows = self.list().iter().map(|m| m.exponents());
        self.with_rows(rows.map(|row| row.into_iter().map(swap).enumerate()))
    }
}

/// Sorts a list of ideals, each sorted already: by their rings, then by their generators.
pub(crate) fn sort_ideals(ideals: &mut [Named]) {
    ideals.sort_by_cached_key(|named| {
        let generators: Vec<_> = named.list().iter().map(|m| key(m).0).collect();
        (named.ring.names().to_vec(), Reverse(generators))
    });
}
