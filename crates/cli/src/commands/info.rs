//! `monoslice info`

use monoslice_formats::Entry;

use crate::failure::Result;
use crate::input::Input;
use crate::listing::entries;
use crate::output::Target;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    target: Target,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let document = self.input.read()?;
        let ideals: Vec<String> = entries(&document)?.iter().map(describe).collect();
        let text = format!("format: {}\n{}", document.format, ideals.join("\n"));
        self.target.print(text)
    }
}

fn describe(entry: &Entry) -> String {
    let (ideal, minimal) = (&entry.ideal, entry.ideal.minimize());
    let (generators, lcm) = (minimal.generators(), minimal.lcm());
    let powers = generators.powers();
    let mut uses = vec![0usize; powers.len()];
    let mut pure_powers = 0;
    for generator in generators.iter() {
        let factors = generator.power_indices();
        factors.iter().for_each(|&power| uses[power as usize] += 1);
        pure_powers += usize::from(factors.len() == 1);
    }
    let is_unit = generators.iter().any(|m| m.power_indices().is_empty());
    let yes = |holds: bool| if holds { "yes" } else { "no" }.to_owned();
    let printable = |c: char| if c.is_control() { '\u{fffd}' } else { c };
    let names = entry.ring.names().join(", ");
    let exponents: Vec<String> = lcm.iter().map(ToString::to_string).collect();
    let facts = [
        ("variables", ideal.variables().to_string()),
        ("names", names.chars().map(printable).collect()),
        ("generators", ideal.generators().len().to_string()),
        ("minimal generators", generators.len().to_string()),
        ("lcm", exponents.join(", ")),
        (
            "squarefree",
            yes(lcm.iter().all(|e| e.is_zero() || e.is_one())),
        ),
        ("artinian", yes(is_unit || pure_powers == ideal.variables())),
        ("strongly generic", yes(uses.iter().all(|&uses| uses <= 1))),
    ];
    facts
        .map(|(name, value)| format!("{name}: {value}\n"))
        .concat()
}
