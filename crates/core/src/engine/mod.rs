//! Irreducible decomposition, one generator at a time.

use crate::minimize::divides;
use crate::outlet::Outlet;
use crate::{Enumeration, Error, Monomials, Options};

pub(crate) fn enumerate(
    job: &Enumeration,
    options: &Options,
    outlet: &Outlet,
) -> Result<(), Error> {
    let list = job.ideal.generators();
    let powers = &*list.powers;
    let contains = |a: &[u32], g: &[u32]| a.iter().any(|&p| divides(powers, &[p], g));
    let mut components: Vec<Vec<u32>> = vec![vec![]];
    for g in list.rows() {
        options.monitor.check()?;
        let (mut kept, split): (Vec<_>, Vec<_>) =
            components.into_iter().partition(|a| contains(a, g));
        let mut new: Vec<Vec<u32>> = Vec::new();
        for a in &split {
            for &p in g {
                let mut b = a.clone();
                b.retain(|&q| powers.variable(q) != powers.variable(p));
                b.push(p);
                b.sort_unstable();
                new.push(b);
            }
        }
        new.sort_unstable();
        new.dedup();
        let redundant = |a: &Vec<u32>| {
            let mut others = kept.iter().chain(&new);
            others.any(|b| b != a && b.iter().all(|&p| contains(a, &[p])))
        };
        let new: Vec<_> = new.iter().filter(|a| !redundant(a)).cloned().collect();
        kept.extend(new);
        components = kept;
    }
    components.retain(|a| !job.artinian || a.len() == list.variables());
    components.retain(|a| job.max_size.is_none_or(|size| a.len() <= size));
    let mut batch: Monomials = list.with_rows(components.iter().map(Vec::as_slice));
    options.monitor.add_slices(1);
    let _ = outlet.deliver(&mut batch);
    Ok(())
}
