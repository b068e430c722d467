//! The primary decomposition that Frobby gives, in which a prime can have several components.

use monoslice_core::{Builder, Error, Ideal, Monomial, Monomials, Natural, Options};

/// Sorts the irreducible components, and intersects each run of them that has one radical.
/// Generators are minimal and sorted.
pub(crate) fn decomposition(ideal: &Ideal, options: &Options) -> Result<Vec<Monomials>, Error> {
    let sorted = ideal.components().collect(options)?;
    let components: Vec<_> = sorted.iter().collect();
    let variable = |&power: &u32| sorted.powers().variable(power);
    let same_radical = |a: &Monomial, b: &Monomial| {
        a.power_indices()
            .iter()
            .map(variable)
            .eq(b.power_indices().iter().map(variable))
    };
    let runs = components.chunk_by(same_radical);
    runs.map(|run| intersection(ideal.variables(), run, options))
        .collect()
}

/// ⋂ (x_i^m_i) is the Alexander dual at a of the ideal of the ∏ x_i^(a_i + 1 - m_i).
fn intersection(variables: usize, run: &[Monomial], options: &Options) -> Result<Monomials, Error> {
    let mut builder = Builder::new();
    if let [component] = run {
        for (variable, e) in component.factors() {
            builder.multiply_big(variable, &e);
            builder.end_monomial();
        }
        return builder.build(variables);
    }
    let mut point = vec![Natural::ZERO; variables];
    for (variable, e) in run.iter().flat_map(Monomial::factors) {
        point[variable] = e.max(std::mem::take(&mut point[variable]));
    }
    for component in run {
        for (variable, e) in component.factors() {
            builder.multiply_big(variable, &(&point[variable] + 1u8 - e));
        }
        builder.end_monomial();
    }
    Ideal::from(builder.build(variables)?)
        .dual_at(&point)?
        .collect(options)
}
