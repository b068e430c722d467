//! Minimal generators.

use crate::{Monomials, Powers};

/// Whether the monomial `a` divides the monomial `b`.
pub(crate) fn divides(powers: &Powers, a: &[u32], b: &[u32]) -> bool {
    let mut rest = b.iter();
    a.len() <= b.len()
        && a.iter().all(|&p| {
            let at_least = rest.find(|&&q| q >= p);
            at_least.is_some_and(|&q| powers.variable(q) == powers.variable(p))
        })
}

/// The minimal generators, in the order of their first appearance.
pub(crate) fn minimize(list: &Monomials) -> Monomials {
    let minimal = list.rows().enumerate().filter(|&(i, b)| {
        let mut others = list.rows().enumerate();
        !others.any(|(j, a)| divides(&list.powers, a, b) && (a != b || j < i))
    });
    list.with_rows(minimal.map(|(_, row)| row))
}

/// For each variable, its greatest power in a minimal generator.
pub(crate) fn lcm(list: &Monomials) -> Vec<Option<u32>> {
    let mut top = vec![None; list.variables()];
    for &power in &minimize(list).factors {
        let top = &mut top[list.powers.variable(power)];
        *top = Some(power).max(*top);
    }
    top
}
