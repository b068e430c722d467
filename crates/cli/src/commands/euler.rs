//! `monoslice euler`

use monoslice_core::Error;

use super::invariant::for_each_ideal;
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::output::Target;
use crate::search::Search;

#[derive(clap::Args)]
pub(crate) struct Args {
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
            |entry, options, out| match entry.ideal.euler_characteristic(options) {
                Err(error @ Error::NotSquarefree { variable, .. }) => {
                    let name = entry.ring.names()[variable].escape_debug();
                    Err(Failure::new(format_args!("{error} (the variable {name})")))
                }
                value => out.line(value?),
            },
        )
    }
}
