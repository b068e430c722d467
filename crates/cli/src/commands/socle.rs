//! `monoslice socle`

use monoslice_formats::Kind;

use crate::failure::Result;
use crate::listing::Listing;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    listing: Listing,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let document = self.listing.input.read()?;
        (self.listing).run(&document, Kind::Monomials, "monomials", |entry| {
            Ok(entry.ideal.socle())
        })
    }
}
