//! Minimization for small supports: a divisor is filed under its rarest variable, and only the
//! monomials that have this variable look at it.

use super::Graded;
use crate::Monomials;

const END: usize = usize::MAX;

struct Filed {
    signature: u64,
    row: usize,
    next: usize,
}

/// Clears `minimal` for the multiples among `graded`, which ascends by degree and lacks 1.
pub(super) fn strike_multiples(list: &Monomials, graded: &[Graded], minimal: &mut [bool]) {
    let powers = &*list.powers;
    let variables = |row: usize| list.row(row).iter().map(|&power| powers.variable(power));
    let signature = |row: usize| variables(row).fold(0u64, |bits, v| bits | 1 << (v % 64));
    let mut uses = vec![0usize; list.variables()];
    list.factors
        .iter()
        .for_each(|&p| uses[powers.variable(p)] += 1);

    let mut first = vec![END; list.variables()];
    // For each variable, the first power that does not divide the monomial at hand.
    let mut above = vec![0; list.variables()];
    let mut filed: Vec<Filed> = Vec::new();
    for same_degree in graded.chunk_by(|a, b| a.degree == b.degree) {
        for &Graded { row, .. } in same_degree {
            let outside = !signature(row);
            let powers_of_row = list.row(row).iter();
            powers_of_row.for_each(|&power| above[powers.variable(power)] = power + 1);
            let divides = |&power: &u32| power < above[powers.variable(power)];
            let is_divisor =
                |d: &Filed| d.signature & outside == 0 && list.row(d.row).iter().all(divides);
            let under =
                |v: usize| std::iter::successors(filed.get(first[v]), |d| filed.get(d.next));
            minimal[row] = !variables(row).flat_map(under).any(is_divisor);
            variables(row).for_each(|v| above[v] = 0);
        }
        for &Graded { row, .. } in same_degree.iter().filter(|g| minimal[g.row]) {
            if let Some(rarest) = variables(row).min_by_key(|&v| uses[v]) {
                let next = std::mem::replace(&mut first[rarest], filed.len());
                filed.push(Filed {
                    signature: signature(row),
                    row,
                    next,
                });
            }
        }
    }
}
