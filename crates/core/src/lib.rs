//! Monomial ideals and the Slice Algorithm: irreducible decompositions, Alexander duals, socles
//! and minimal hitting sets, exact for exponents of any size.
//!
//! ```
//! use monoslice_core::{Ideal, Options};
//!
//! // (x^2, xy, y^3) = (x, y^3) ∩ (x^2, y)
//! let ideal = Ideal::from_rows(2, [[2, 0], [1, 1], [0, 3]])?;
//! let components = ideal.components().collect(&Options::default())?;
//! assert_eq!(components.to_u64_rows(), Some(vec![vec![2, 1], vec![1, 3]]));
//! # Ok::<(), monoslice_core::Error>(())
//! ```
//!
//! Results that are too many to hold stream into a [`Sink`]; see [`Enumeration`].
//!
//! What this reference shows keeps working in every later release. Hidden items serve the other
//! crates of monoslice, and may change.

mod algebra;
mod builder;
mod engine;
mod enumeration;
mod error;
pub mod generate;
mod ideal;
mod labels;
mod minimize;
mod monitor;
mod monomials;
mod optimize;
mod options;
#[cfg(test)]
mod oracle;
mod outlet;
mod paper;
mod piece;
mod powers;
mod sorted;
mod vectors;
mod verify;

pub use algebra::{HilbertSeries, MultigradedPolynomial, Polynomial, StandardPair, StandardPairs};
pub use builder::Builder;
pub use enumeration::{Enumeration, Sink};
pub use error::Error;
pub use ideal::Ideal;
pub use labels::Labels;
pub use monitor::Monitor;
pub use monomials::{Monomial, Monomials};
pub use optimize::{Objective, Optimum, Region, Solutions};
pub use options::{InstructionSet, Options, Strategy};
pub use piece::{Job, Piece};
#[doc(hidden)]
pub use powers::Powers;
pub use verify::Fault;

/// An integer of any size, from `dashu-int` 0.6.
pub type Integer = dashu_int::IBig;
/// A natural number of any size, from `dashu-int` 0.6.
pub type Natural = dashu_int::UBig;
/// A fraction of any size, in lowest terms, from `dashu-ratio` 0.6.
pub type Rational = dashu_ratio::RBig;
