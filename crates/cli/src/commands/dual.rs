//! `monoslice dual`

use monoslice_core::Error;
use monoslice_formats::{Kind, parse_point};

use crate::failure::{Failure, Result};
use crate::listing::Listing;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Take the dual at this point, 3,3,1 or x^3*y^3*z [default: the lcm]
    #[arg(long, allow_hyphen_values = true)]
    point: Option<String>,
    #[command(flatten)]
    listing: Listing,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let document = self.listing.input.read()?;
        let bad_point = |cause: String| Failure::new(format_args!("--point: {cause}"));
        (self.listing).run(&document, Kind::Generators, "generators", |entry| {
            let Some(point) = &self.point else {
                return Ok(entry.ideal.dual());
            };
            let point = parse_point(point, &entry.ring).map_err(|e| bad_point(e.to_string()))?;
            entry.ideal.dual_at(&point).map_err(|error| match error {
                Error::PointTooSmall { variable, .. } => {
                    let name = entry.ring.names()[variable].escape_debug();
                    bad_point(format!("{error} (the variable {name})"))
                }
                error => bad_point(error.to_string()),
            })
        })
    }
}
