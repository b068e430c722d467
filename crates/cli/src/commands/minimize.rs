//! `monoslice minimize`

use monoslice_core::Ideal;

use super::convert;
use crate::failure::Result;

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Args {
    #[command(flatten)]
    convert: convert::Args,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        self.convert.rewrite(Ideal::minimize)
    }
}
