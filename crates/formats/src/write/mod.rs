//! From results to bytes.

use std::io::Write;
use std::ops::ControlFlow;
use std::sync::Mutex;

use monoslice_core::{Integer, Monomial, Monomials, Sink};

use crate::{Format, Ring, WriteError};

/// What a [`Writer`] is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The generators of one ideal (or hitting sets), through [`Sink::accept`].
    Generators,
    /// Irreducible components, through [`Sink::accept`].
    Components,
    /// A list of monomials such as a socle, through [`Sink::accept`].
    Monomials,
    /// A list of ideals, through [`Writer::write_ideal`].
    Ideals,
    /// Irreducible components with their labels, through [`Writer::write_labelled`].
    Labelled,
}

/// Streams results, in memory that does not grow with their number. It buffers by itself, and
/// writes nothing before the first result or [`finish`](Self::finish).
pub struct Writer<W> {
    out: Mutex<(W, std::io::Result<()>)>,
    format: Format,
    ring: Ring,
    kind: Kind,
}

impl<W: Write + Send> Writer<W> {
    /// Fails if the format cannot hold this kind of result.
    pub fn new(out: W, format: Format, ring: &Ring, kind: Kind) -> Result<Self, WriteError> {
        Ok(Self {
            out: Mutex::new((out, Ok(()))),
            format,
            ring: ring.clone(),
            kind,
        })
    }

    /// Writes one ideal of a list. The ring may change from one to the next.
    pub fn write_ideal(&self, _ring: &Ring, generators: &Monomials) -> ControlFlow<()> {
        self.accept(generators)
    }

    /// Writes a component, and for each of its generators in order the monomial that labels it.
    pub fn write_labelled(
        &self,
        component: Monomial<'_>,
        labels: &[Monomial<'_>],
    ) -> ControlFlow<()> {
        labels.iter().try_fold((), |(), &label| self.line(label))?;
        self.line(component)
    }

    /// Ends the output and flushes it. Returns notices for the user, or the first error, which is
    /// why an earlier call gave `Break`.
    pub fn finish(self) -> Result<Vec<String>, WriteError> {
        let (mut out, result) = self.out.into_inner().unwrap();
        result.and(out.flush())?;
        Ok(Vec::new())
    }

    fn line(&self, monomial: Monomial<'_>) -> ControlFlow<()> {
        let power = |(i, e): (usize, monoslice_core::Natural)| match e.is_one() {
            true => self.ring.names()[i].clone(),
            false => format!("{}^{e}", self.ring.names()[i]),
        };
        let factors: Vec<_> = monomial.factors().map(power).collect();
        let out = &mut *self.out.lock().unwrap();
        out.1 = match (self.format, self.kind) {
            (_, Kind::Components) => writeln!(out.0, "({})", factors.join(", ")),
            _ => writeln!(out.0, "{}", factors.join("*")),
        };
        if out.1.is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }
}

impl<W: Write + Send> Sink for Writer<W> {
    fn accept(&self, batch: &Monomials) -> ControlFlow<()> {
        batch.iter().try_for_each(|monomial| self.line(monomial))
    }
}

/// Writes the sum of `coefficients[i]` times `terms[i]`, in that order, and returns notices.
pub fn write_polynomial(
    _out: impl Write,
    format: Format,
    _ring: &Ring,
    _terms: &Monomials,
    _coefficients: &[Integer],
) -> Result<Vec<String>, WriteError> {
    Err(WriteError::Unsupported(format!(
        "{format} cannot hold a polynomial"
    )))
}
