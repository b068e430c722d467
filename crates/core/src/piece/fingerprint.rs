//! The SHA-256 of an ideal and of what is asked about it. Stored pieces hold it, so what is hashed
//! here is part of their format.

use std::fmt::Write;

use sha2::{Digest, Sha256};

use super::factor;
use crate::{Enumeration, Monomials};

/// `minimal` are the minimal generators, and `goal` says in words what is done with the results.
pub(super) fn of(what: &Enumeration, minimal: &Monomials, goal: &str) -> [u8; 32] {
    let part = factor::compact(minimal.clone());
    let mut head = format!("{goal}\nvariables {}\n", what.ideal.variables());
    if what.artinian {
        head += "socle\n";
    }
    if let Some(size) = what.max_size {
        let _ = writeln!(head, "size {size}");
    }
    if let Some(shard) = what.shard {
        let _ = writeln!(head, "shard {}/{}", shard.index, shard.count);
    }
    let input = &minimal.powers;
    for &power in &part.origin {
        let variable = input.variable(power);
        let result = what.exponent(variable as u32, input.rank(power));
        let _ = writeln!(head, "{variable} {} {result}", input.exponent(power));
    }
    let mut hash = Sha256::new_with_prefix(head + "\n");
    let mut rows: Vec<&[u32]> = part.ideal.generators().rows().collect();
    rows.sort_unstable();
    let mut bytes = Vec::new();
    for row in rows {
        bytes.clear();
        bytes.extend((row.len() as u32).to_le_bytes());
        bytes.extend(row.iter().flat_map(|power| power.to_le_bytes()));
        hash.update(&bytes);
    }
    hash.finalize().into()
}
