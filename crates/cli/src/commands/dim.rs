//! `monoslice dim`

use super::invariant::{for_each_ideal, printable_names};
use crate::failure::Result;
use crate::input::Input;
use crate::output::Target;
use crate::search::Search;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print the codimension: the size of a smallest hitting set
    #[arg(long)]
    codim: bool,
    /// Also print, on a second line, a prime that has this dimension
    #[arg(long)]
    witness: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    search: Search,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        for_each_ideal(
            &self.input,
            &self.target,
            &self.search,
            |entry, options, out| {
                let (variables, prime) = (
                    entry.ideal.variables(),
                    entry.ideal.smallest_prime(options)?,
                );
                let codimension = prime.as_ref().map_or(variables + 1, Vec::len);
                match self.codim {
                    true => out.line(codimension)?,
                    false => out.line(variables as isize - codimension as isize)?,
                }
                match prime {
                    _ if !self.witness => Ok(()),
                    None => out.line("none"),
                    Some(prime) if prime.is_empty() => out.line("(0)"),
                    Some(prime) => {
                        let names = printable_names(&entry.ring);
                        let names: Vec<&str> = prime.iter().map(|&v| &*names[v]).collect();
                        out.line(format_args!("({})", names.join(", ")))
                    }
                }
            },
        )
    }
}
