//! One module for each command, with its arguments as `Args` and its work as `Args::run`.

mod completions;
mod convert;
mod decompose;
mod dim;
mod dual;
mod euler;
mod frobenius;
mod gap;
mod generate;
mod hilbert;
mod hitting_sets;
mod info;
mod intersect;
mod invariant;
mod minimize;
mod optimize;
mod plot;
mod primary;
mod primes;
mod socle;
mod standard_pairs;
mod verify;

use crate::failure::Result;

// Building the flags of every command would take longer than a small ideal does. Since they are
// added late, a doc comment on a group of flags would replace the description of its commands.
#[derive(clap::Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// List the irreducible components
    Decompose(decompose::Args),
    /// List the minimal generators of the Alexander dual
    Dual(dual::Args),
    /// List the maximal standard monomials
    Socle(socle::Args),
    /// List the minimal hitting sets of a list of sets, one set a line
    HittingSets(hitting_sets::Args),
    /// List the associated primes
    Primes(primes::Args),
    /// List the components of the canonical primary decomposition
    Primary(primary::Args),
    /// List the standard pairs
    StandardPairs(standard_pairs::Args),
    /// Print the Krull dimension
    Dim(dim::Args),
    /// Print the numerator of the Hilbert series
    Hilbert(hilbert::Args),
    /// Print the Euler characteristic of a squarefree ideal
    Euler(euler::Args),
    /// Intersect ideals
    Intersect(intersect::Args),
    /// Find the greatest integer that is not a sum of the given ones
    Frobenius(frobenius::Args),
    /// Find the largest gap between an integer program and its linear relaxation
    Gap(gap::Args),
    /// Find the best component, or maximal standard monomial, for linear weights
    Optimize(optimize::Args),
    /// List the minimal generators
    Minimize(minimize::Args),
    /// Write the input in another format
    Convert(convert::Args),
    /// Describe the input
    Info(info::Args),
    /// Check that a list of components is the decomposition of an ideal
    Verify(verify::Args),
    /// Make an ideal of a well-known family
    Generate(generate::Args),
    /// Draw the staircase of an ideal in two or three variables, as SVG
    Plot(plot::Args),
    /// Print a completion script for a shell, or the manual page
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self) -> Result {
        match self {
            Self::Decompose(args) => args.run(),
            Self::Dual(args) => args.run(),
            Self::Socle(args) => args.run(),
            Self::HittingSets(args) => args.run(),
            Self::Primes(args) => args.run(),
            Self::Primary(args) => args.run(),
            Self::StandardPairs(args) => args.run(),
            Self::Dim(args) => args.run(),
            Self::Hilbert(args) => args.run(),
            Self::Euler(args) => args.run(),
            Self::Intersect(args) => args.run(),
            Self::Frobenius(args) => args.run(),
            Self::Gap(args) => args.run(),
            Self::Optimize(args) => args.run(),
            Self::Minimize(args) => args.run(),
            Self::Convert(args) => args.run(),
            Self::Info(args) => args.run(),
            Self::Verify(args) => args.run(),
            Self::Generate(args) => args.run(),
            Self::Plot(args) => args.run(),
            Self::Completions(args) => args.run(),
        }
    }
}
