//! Standard output, in Frobby's formats.

use std::fmt::Display;
use std::io::{self, Stdout, Write};
use std::ops::ControlFlow;
use std::sync::OnceLock;

use monoslice_core::{Enumeration, Integer, Monomials, Sink};
use monoslice_formats::{Format, Kind, Ring, Writer, write_frobby_polynomial};

use crate::cocoa;
use crate::failure::{Result, refuse};
use crate::options::{Flag, Settings, by_prefix, word};
use crate::rows::Named;

pub(crate) const OFORMAT: Flag = word(
    "oformat",
    "input",
    "The format of the output; see `frobby help io`.",
);

pub(crate) fn line(text: impl Display) -> Result {
    Ok(writeln!(io::stdout(), "{text}")?)
}

/// One of Frobby's formats.
#[derive(Clone, Copy)]
pub(crate) enum Style {
    Text(Format),
    Count,
    Null,
}

fn writer(format: Format, ring: &Ring, kind: Kind) -> Result<Writer<Stdout>> {
    Ok(Writer::frobby(io::stdout(), format, ring, kind)?)
}

fn has_lists(format: Format) -> bool {
    matches!(format, Format::FourTi2 | Format::M2 | Format::Monos)
}

fn stream(results: &Enumeration, settings: &Settings, sink: &dyn Sink) -> Result {
    match settings.is_on("canon") {
        true => results.run_sorted(&settings.compute, sink, tempfile::tempfile)?,
        false => results.run(&settings.compute, sink)?,
    };
    Ok(())
}

impl Style {
    pub fn named(prefix: &str) -> Result<Self> {
        let names = [
            "4ti2", "cocoa4", "count", "m2", "monos", "newmonos", "null", "singular",
        ];
        Ok(match names[by_prefix("format", prefix, &names)?] {
            "count" => Self::Count,
            "null" => Self::Null,
            name => Self::Text(name.parse()?),
        })
    }

    /// This format, if Frobby writes decompositions in it.
    pub fn for_lists(self) -> Result<Self> {
        match self {
            Self::Text(format) if !has_lists(format) => refuse(format_args!(
                "this action does not write {format}; give -oformat 4ti2, m2 or monos"
            )),
            _ => Ok(self),
        }
    }

    /// This format, if it has polynomials.
    pub fn for_polynomials(self) -> Result<Self> {
        match self {
            Self::Text(format @ (Format::Monos | Format::NewMonos)) => refuse(format_args!(
                "{format} cannot hold a polynomial; give -oformat 4ti2, cocoa4, m2 or singular"
            )),
            _ => Ok(self),
        }
    }

    pub fn ideal(self, named: &Named) -> Result {
        match self {
            Self::Text(format) => {
                let writer = writer(format, &named.ring, Kind::Generators)?;
                if !named.list().is_empty() {
                    // `finish` has the reason for a `Break`.
                    let _ = writer.accept(named.list());
                }
                Ok(writer.finish().map(drop)?)
            }
            Self::Count => line(named.list().len()),
            Self::Null => Ok(()),
        }
    }

    /// A list of ideals, or `ring` alone if there are none.
    pub fn ideals(self, ideals: &[Named], ring: &Ring) -> Result {
        match self {
            Self::Text(format) if has_lists(format) || ideals.is_empty() => {
                let first = ideals.first().map_or(ring, |named| &named.ring);
                let writer = writer(format, first, Kind::Ideals)?;
                let _ = ideals
                    .iter()
                    .try_for_each(|named| writer.write_ideal(&named.ring, named.list()));
                Ok(writer.finish().map(drop)?)
            }
            _ => ideals.iter().try_for_each(|named| self.ideal(named)),
        }
    }

    /// Streams results, as [`Kind::Generators`] or [`Kind::Components`].
    pub fn results(
        self,
        results: &Enumeration,
        ring: &Ring,
        kind: Kind,
        settings: &Settings,
    ) -> Result {
        match self {
            Self::Text(Format::Cocoa4) => cocoa::ideal(ring, &results.collect(&settings.compute)?),
            Self::Text(format) => {
                let writer = writer(format, ring, kind)?;
                stream(results, settings, &writer)?;
                Ok(writer.finish().map(drop)?)
            }
            // Each component is an ideal, and has a count of its own.
            Self::Count if kind == Kind::Components => {
                let failed = OnceLock::new();
                stream(results, settings, &|batch: &Monomials| {
                    let sizes = batch.iter().map(|m| format!("{}\n", m.factors().len()));
                    match io::stdout().write_all(sizes.collect::<String>().as_bytes()) {
                        Ok(()) => ControlFlow::Continue(()),
                        Err(error) => {
                            let _ = failed.set(error);
                            ControlFlow::Break(())
                        }
                    }
                })?;
                failed
                    .into_inner()
                    .map_or(Ok(()), |error| Err(error.into()))
            }
            Self::Count => line(results.count(&settings.compute)?),
            Self::Null => Ok(results.count(&settings.compute).map(drop)?),
        }
    }

    pub fn polynomial(self, ring: &Ring, terms: &Monomials, coefficients: &[Integer]) -> Result {
        match self {
            Self::Text(format) => Ok(write_frobby_polynomial(
                io::stdout(),
                format,
                ring,
                terms,
                coefficients,
            )?),
            Self::Count => line(terms.len()),
            Self::Null => Ok(()),
        }
    }
}
