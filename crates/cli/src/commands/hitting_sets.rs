//! `monoslice hitting-sets`

use monoslice_formats::Kind;

use crate::failure::Result;
use crate::listing::Listing;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Search only for sets of at most K vertices
    #[arg(long, value_name = "K")]
    max_size: Option<usize>,
    #[command(flatten)]
    listing: Listing,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let mut options = self.listing.input.options()?;
        options.prefer_sets = true;
        let document = self.listing.input.read_with(options)?;
        (self.listing).run(&document, Kind::Sets, "hitting sets", |entry| {
            Ok(entry.ideal.hitting_sets(self.max_size))
        })
    }
}
