//! The families of `genideal` that monoslice lacks, with variables and generators in Frobby's order.

use monoslice_core::{Builder, Ideal, Natural};

use crate::failure::{Result, refuse};
use crate::rows::build;

/// Refuses a size before any work is done. The factors multiply to a bound on the exponents.
fn check_size(variables: usize, factors: impl IntoIterator<Item = usize>) -> Result {
    let within = |size: usize, factor| size.checked_mul(factor).filter(|&size| size <= 100_000_000);
    if variables > 1_000_000 || factors.into_iter().try_fold(1, within).is_none() {
        return refuse("the ideal would have over a million variables or 100 million exponents");
    }
    Ok(())
}

fn add_set(builder: &mut Builder, variables: impl IntoIterator<Item = usize>) {
    variables
        .into_iter()
        .for_each(|variable| builder.multiply(variable, 1));
    builder.end_monomial();
}

/// The pairs of squares of an n by n board that are one of these steps apart.
pub(super) fn moves(n: usize, steps: [(usize, isize); 4]) -> Result<Ideal> {
    check_size(n.saturating_mul(n), [])?;
    let mut builder = Builder::new();
    for square in 0..n * n {
        for (down, right) in steps {
            let (row, column) = (square / n + down, (square % n).wrapping_add_signed(right));
            if row < n && column < n {
                add_set(&mut builder, [square, row * n + column]);
            }
        }
    }
    Ok(builder.build(n * n)?.into())
}

/// A rook in every row, and no two in a column.
pub(super) fn rooks(rows: usize, columns: usize) -> Result<Ideal> {
    fn place(builder: &mut Builder, taken: &mut Vec<usize>, rows: usize, columns: usize) {
        if taken.len() == rows {
            return add_set(
                builder,
                taken
                    .iter()
                    .enumerate()
                    .map(|(row, column)| row * columns + column),
            );
        }
        for column in 0..columns {
            if !taken.contains(&column) {
                taken.push(column);
                place(builder, taken, rows, columns);
                taken.pop();
            }
        }
    }
    if rows == 0 {
        return refuse("the board needs a row and a column");
    }
    check_size(
        rows.saturating_mul(columns),
        (columns - rows + 1..=columns).chain([rows]),
    )?;
    let mut builder = Builder::new();
    place(&mut builder, &mut Vec::new(), rows, columns);
    Ok(builder.build(rows * columns)?.into())
}

/// The maximal matchings of the complete graph, whose edge i < j is the variable j(j - 1)/2 + i.
pub(super) fn matchings(n: usize) -> Result<Ideal> {
    fn pair(builder: &mut Builder, edges: &mut Vec<usize>, free: &[usize]) {
        let Some((&i, rest)) = free.split_first() else {
            return add_set(builder, edges.iter().copied());
        };
        for (index, &j) in rest.iter().enumerate() {
            edges.push(j * (j - 1) / 2 + i);
            pair(
                builder,
                edges,
                &[&rest[..index], &rest[index + 1..]].concat(),
            );
            edges.pop();
        }
    }
    if n == 0 {
        return refuse("the graph needs a vertex");
    }
    check_size(0, (1..=n).step_by(2).chain([n / 2]))?;
    let mut builder = Builder::new();
    // One vertex stays single if their number is odd.
    for single in if n % 2 == 1 { 0..n } else { n..n + 1 } {
        pair(
            &mut builder,
            &mut Vec::new(),
            &Vec::from_iter((0..n).filter(|&i| i != single)),
        );
    }
    Ok(builder.build(n * (n - 1) / 2)?.into())
}

/// The (∏_{i ∈ S} x_i)^(n + 1 - |S|) for the sets S that are not empty.
pub(super) fn tree(n: usize) -> Result<Ideal> {
    check_size(n, std::iter::repeat_n(2, n).chain([n / 2]))?;
    let generator = |set: usize| {
        let exponent = n + 1 - set.count_ones() as usize;
        (0..n)
            .filter(move |i| set >> i & 1 == 1)
            .map(move |i| (i, Natural::from(exponent)))
    };
    Ok(build(n, (1..1 << n).map(generator))?.into())
}
