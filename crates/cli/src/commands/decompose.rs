//! `monoslice decompose`

use monoslice_core::Monomials;
use monoslice_formats::{Entry, Kind};

use crate::failure::Result;
use crate::listing::Listing;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// With each component, list the generators that show it irredundant
    #[arg(long)]
    labels: bool,
    #[command(flatten)]
    listing: Listing,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let (listing, document) = (&self.listing, self.listing.input.read()?);
        if !self.labels || listing.count {
            let job = |entry: &Entry| Ok(entry.ideal.components());
            return listing.run(&document, Kind::Components, "components", job);
        }
        listing.each(&document, "components", |index, out, format, options| {
            let Entry { ring, ideal, .. } = &document.ideals[index];
            let labels = ideal.labels();
            out.document(format, ring, Kind::Labelled, |writer| {
                listing.stream(&ideal.components(), options, &|batch: &Monomials| {
                    batch.iter().try_for_each(|component| {
                        let labels = labels.of(component).expect("a component has labels");
                        writer.write_labelled(component, &labels)
                    })
                })
            })
        })
    }
}
