//! Why a problem has no answer.

use monoslice_core::Integer;

/// Why a problem has no answer. Rows are numbered from 0, and from 1 in messages.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A Frobenius problem has no numbers.
    #[error("there are no numbers")]
    NoNumbers,
    /// A number of a Frobenius problem is zero or negative.
    #[error("the numbers must be positive, but one of them is {0}")]
    NotPositive(Integer),
    /// The numbers of a Frobenius problem have this gcd, which is above 1.
    #[error(
        "the numbers have gcd {0}, so only multiples of {0} are sums of them \
         and there is no Frobenius number"
    )]
    CommonDivisor(Integer),
    /// A row of the matrix does not have one entry for each cost.
    #[error("row {} of the matrix has {found} entries, but the cost has {expected}", row + 1)]
    #[non_exhaustive]
    MatrixRow {
        /// The row.
        row: usize,
        /// The number of variables.
        expected: usize,
        /// The number of entries.
        found: usize,
    },
    /// A row of a supplied basis does not have one entry for each variable.
    #[error("row {} of the basis has {found} entries, but there are {expected} variables", row + 1)]
    #[non_exhaustive]
    BasisRow {
        /// The row.
        row: usize,
        /// The number of variables.
        expected: usize,
        /// The number of entries.
        found: usize,
    },
    /// A row of a supplied basis is not in the kernel.
    #[error(
        "row {} of the basis is not in the kernel: the basis belongs to another problem, \
         or has its columns in another order",
        row + 1
    )]
    #[non_exhaustive]
    NotInKernel {
        /// The row.
        row: usize,
    },
    /// The cost of an integer program has no lower bound.
    #[error(
        "the program is unbounded: adding ({}) to a solution gives a cheaper one",
        ray.iter().map(Integer::to_string).collect::<Vec<_>>().join(", ")
    )]
    #[non_exhaustive]
    Unbounded {
        /// A vector of the kernel, with no negative entry, whose cost is negative.
        ray: Vec<Integer>,
    },
    /// The computation was cancelled, or failed on the initial ideal.
    #[error(transparent)]
    Core(#[from] monoslice_core::Error),
}
