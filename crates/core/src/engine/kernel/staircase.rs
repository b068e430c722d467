//! At most three variables, in time m log m: sweep the first, and keep the corners of the
//! staircase in the other two. A corner is a component from its birth until a generator cuts it.

use std::collections::BTreeMap;

use crate::engine::search::Search;
use crate::engine::slice::{ABSENT, Slice};

const INFINITE: u32 = u32::MAX;

pub(in crate::engine) fn solve(search: &mut Search, slice: &Slice) {
    let ranks = |row: &[u32]| {
        let mut ranks = [0; 3];
        row.iter()
            .for_each(|&p| ranks[slice.powers().variable(p)] = slice.powers().rank(p));
        ranks
    };
    let mut generators: Vec<[u32; 3]> = slice.rows().rows().map(ranks).collect();
    generators.sort_unstable_by_key(|generator| generator[0]);
    // With millions of powers, each look at their origin would miss the cache.
    let is_input = slice
        .origin
        .iter()
        .copied()
        .eq(0..slice.origin.len() as u32);
    let emit = |search: &mut Search, ranks: [u32; 3]| {
        let output = |v: usize| match is_input {
            true => slice
                .powers()
                .of(v)
                .nth(ranks[v] as usize - 1)
                .unwrap_or(ABSENT),
            false => slice.output(v, ranks[v]),
        };
        let variables = 0..slice.variables();
        if !variables
            .clone()
            .any(|v| slice.needed[v] && output(v) == ABSENT)
        {
            search.batch.push(variables.map(output));
        }
    };

    // y ↦ (z, the x of its birth); z descends as y ascends.
    let mut corners = BTreeMap::from([(INFINITE, (INFINITE, 0))]);
    let mut cut = Vec::new();
    for [x, y, z] in generators {
        let (mut y_is_taken, mut z_is_taken) = (y == 0, z == 0);
        cut.clear();
        for (&corner_y, &(corner_z, birth)) in corners.range(y..) {
            if corner_y == y {
                y_is_taken = true;
            } else if corner_z > z {
                cut.push((corner_y, corner_z, birth));
            } else {
                z_is_taken |= corner_z == z;
                break;
            }
        }
        for &(corner_y, corner_z, birth) in &cut {
            corners.remove(&corner_y);
            if birth < x {
                emit(search, [x, corner_y, corner_z]);
            }
        }
        if let (Some(first), Some(last)) = (cut.first(), cut.last()) {
            corners.extend((!y_is_taken).then_some((y, (first.1, x))));
            corners.extend((!z_is_taken).then_some((last.0, (z, x))));
        }
        if search.stopped(1) {
            return;
        }
    }
    for (y, (z, _)) in corners {
        emit(search, [INFINITE, y, z]);
    }
}
