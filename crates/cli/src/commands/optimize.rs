//! `monoslice optimize`

use std::path::PathBuf;

use monoslice_core::{Error, Rational, Sink, Solutions};
use monoslice_formats::{Kind, ReadOptions, parse_vector, read_matrix};

use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::listing::entries;
use crate::output::Output;
use crate::search::Search;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    input: Input,
    /// One weight for each variable, as in 3,-1,1/2,0.25 [default: all 1]
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    weights: Option<String>,
    /// Read the weights from a 4ti2 or CSV file of one row
    #[arg(long, value_name = "FILE", conflicts_with = "weights")]
    weights_file: Option<PathBuf>,
    /// Optimize over the maximal standard monomials, not the components
    #[arg(long)]
    socle: bool,
    /// Find the least value, not the greatest
    #[arg(long)]
    minimize: bool,
    /// List every optimal solution, not one
    #[arg(long)]
    all: bool,
    /// Visit every result, without branch and bound
    #[arg(long)]
    no_bound: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    search: Search,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let weights = self.weights()?;
        let document = self.input.read()?;
        let format = self.output.format_or(document.format);
        let solutions = if self.all {
            Solutions::All
        } else {
            Solutions::One
        };
        let (kind, results) = match self.socle {
            true => (Kind::Monomials, "maximal standard monomials"),
            false => (Kind::Components, "components"),
        };
        self.search.run(results, |mut options| {
            options.bound = !self.no_bound;
            self.output.target.write(|out| {
                for entry in entries(&document)? {
                    let ones = || vec![Rational::ONE; entry.ideal.variables()];
                    let weights = weights.clone().unwrap_or_else(ones);
                    let job = if self.socle {
                        entry.ideal.socle()
                    } else {
                        entry.ideal.components()
                    };
                    let best = match self.minimize {
                        true => job.minimize(&weights, solutions, &options),
                        false => job.maximize(&weights, solutions, &options),
                    };
                    let best = match best {
                        Err(error @ Error::Length { .. }) => {
                            return Err(Failure::new(format_args!("the weights: {error}")));
                        }
                        best => best?,
                    };
                    let Some(best) = best else {
                        crate::progress::notices([format_args!("the ideal has no {results}")]);
                        out.line("none")?;
                        continue;
                    };
                    out.line(best.value)?;
                    out.document(format, &entry.ring, kind, |writer| {
                        // The writer keeps the error that makes it stop.
                        let _ = writer.accept(&best.solutions);
                        Ok(())
                    })?;
                }
                Ok(())
            })
        })
    }

    fn weights(&self) -> Result<Option<Vec<Rational>>> {
        if let Some(path) = &self.weights_file {
            let failed = |cause: &dyn std::fmt::Display| {
                Failure::new(format_args!("{}: {cause}", path.display()))
            };
            let file = std::fs::File::open(path).map_err(|error| failed(&error))?;
            let mut options = ReadOptions::default();
            options.name = Some(path.display().to_string());
            return match <[_; 1]>::try_from(read_matrix(file, &options)?.rows) {
                Ok([row]) => Ok(Some(row)),
                Err(rows) => Err(failed(&format_args!(
                    "expected one row of weights, but found {}",
                    rows.len()
                ))),
            };
        }
        let weights = self.weights.as_deref().map(parse_vector).transpose();
        weights.map_err(|error| Failure::new(format_args!("--weights: {error}")))
    }
}
