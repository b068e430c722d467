//! `monoslice standard-pairs`

use std::io::{self, BufWriter, Write};

use monoslice_core::StandardPair;

use super::invariant::{for_each_ideal, printable_names};
use crate::failure::Result;
use crate::input::Input;
use crate::output::Target;
use crate::search::Search;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    target: Target,
    /// Print only the number of pairs, which is the arithmetic degree
    #[arg(long, conflicts_with_all = ["limit", "exponents"], help_heading = "Output")]
    count: bool,
    /// Stop after N pairs
    #[arg(long, value_name = "N", help_heading = "Output")]
    limit: Option<u64>,
    /// Print each pair as a row of exponents, with * for a free variable
    #[arg(long, help_heading = "Output")]
    exponents: bool,
    #[command(flatten)]
    search: Search,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let first = std::cell::Cell::new(true);
        for_each_ideal(
            &self.input,
            &self.target,
            &self.search,
            |entry, options, out| {
                if self.count {
                    return out.line(entry.ideal.arithmetic_degree(options)?);
                }
                if !first.replace(false) {
                    out.line("")?;
                }
                let mut options = options.clone();
                options.limit = self.limit;
                let (names, mut out) = (printable_names(&entry.ring), BufWriter::new(out));
                for pair in entry.ideal.standard_pairs(&options)?.iter() {
                    options.monitor.check()?;
                    match self.exponents {
                        true => write_row(&mut out, &pair)?,
                        false => write_pair(&mut out, &pair, &names)?,
                    }
                }
                Ok(out.flush()?)
            },
        )
    }
}

fn write_row(out: &mut impl Write, pair: &StandardPair) -> io::Result<()> {
    let mut free = pair.free.iter().peekable();
    for (variable, exponent) in pair.monomial.iter().enumerate() {
        let space = if variable == 0 { "" } else { " " };
        match free.next_if_eq(&&variable) {
            Some(_) => write!(out, "{space}*")?,
            None => write!(out, "{space}{exponent}")?,
        }
    }
    writeln!(out)
}

fn write_pair(out: &mut impl Write, pair: &StandardPair, names: &[String]) -> io::Result<()> {
    let mut before = "(";
    for (name, exponent) in names.iter().zip(&pair.monomial) {
        if !exponent.is_zero() {
            write!(out, "{}{name}", std::mem::replace(&mut before, "*"))?;
            if !exponent.is_one() {
                write!(out, "^{exponent}")?;
            }
        }
    }
    let one = if before == "(" { "(1" } else { "" };
    let free: Vec<&str> = pair.free.iter().map(|&v| &*names[v]).collect();
    writeln!(out, "{one}, {{{}}})", free.join(", "))
}
