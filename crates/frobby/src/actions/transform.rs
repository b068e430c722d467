//! Actions that rewrite ideals and polynomials.

use std::collections::{BTreeSet, HashMap};

use monoslice_core::Natural;
use monoslice_formats::Ring;

use super::{Action, COMMON, SWAP01};
use crate::failure::{Result, refuse};
use crate::input::Input;
use crate::options::{Flag, Settings, number, switch};
use crate::rows::{Named, build, key, sort_ideals};

const SORT: Flag = switch(
    "sort",
    false,
    "Sort the monomials, with the greatest exponent of the first variable first.",
);

const STEPS: &[Flag] = &[
    switch("transpose", false, "Transpose the matrix of exponents."),
    number(
        "projectVar",
        0,
        "Set this variable, counted from 1, to 1 and drop it from the ring.",
    ),
    switch(
        "product",
        false,
        "Make one ideal, with the product of the generators of each as a generator.",
    ),
    switch("radical", false, "Lower every positive exponent to 1."),
    SWAP01,
    switch("minimize", false, "Keep only minimal generators."),
    switch(
        "deform",
        false,
        "Number the positive exponents of each variable from 1, with no ties.",
    ),
    switch(
        "trimVariables",
        false,
        "Drop the variables that no generator has.",
    ),
    switch(
        "addPurePowers",
        false,
        "Give each variable with no pure power one, just above its exponents.",
    ),
    SORT,
    switch(
        "unique",
        false,
        "Sort the generators, and keep one of each.",
    ),
];

pub(super) const TRANSFORM: Action = Action {
    name: "transform",
    about: "Convert or rewrite a list of ideals.\n\
        The steps are taken in this order: transpose, projectVar, product, radical, swap01, minimize,\n\
        deform, trimVariables, addPurePowers, sorting.",
    options: &[COMMON, STEPS],
    run: transform,
};

pub(super) const PTRANSFORM: Action = Action {
    name: "ptransform",
    about: "Convert or sort a polynomial.",
    options: &[COMMON, &[SORT]],
    run: ptransform,
};

pub(super) const INTERSECTION: Action = Action {
    name: "intersection",
    about: "Intersection of a list of ideals.\n\
        The ring has the variables of all of them, sorted by name.",
    options: &[COMMON],
    run: intersection,
};

fn transform(settings: &Settings) -> Result {
    let input = Input::read(settings)?;
    let (style, (mut ideals, ring)) = (input.style(settings)?, input.ideals()?);
    // The ring of an empty list goes through the steps too.
    let empty = ideals.is_empty();
    if empty {
        ideals.push(Named::zero(ring)?);
    }
    let each = |ideals: &mut Vec<Named>, wanted: bool, step: &dyn Fn(&Named) -> Result<Named>| {
        for named in ideals.iter_mut().filter(|_| wanted) {
            *named = step(named)?;
        }
        Result::Ok(())
    };
    let on = |name| settings.is_on(name);
    let projected = settings.number("projectVar");
    each(&mut ideals, on("transpose"), &transpose)?;
    each(&mut ideals, projected > 0, &|named| {
        named.select(&Vec::from_iter(
            (0..named.variables()).filter(|i| i + 1 != projected),
        ))
    })?;
    if on("product") {
        ideals = vec![if empty {
            Named::zero(ideals[0].ring.clone())?
        } else {
            products(&ideals)?
        }];
    }
    each(&mut ideals, on("radical"), &|named| {
        Ok(Named {
            ideal: named.ideal.radical(),
            ..named.clone()
        })
    })?;
    each(&mut ideals, on("swap01"), &Named::swap01)?;
    each(&mut ideals, on("minimize"), &|named| {
        Ok(Named {
            ideal: named.ideal.minimize(),
            ..named.clone()
        })
    })?;
    each(&mut ideals, on("deform"), &deform)?;
    if on("trimVariables") {
        ideals
            .chunk_by_mut(|a, b| a.ring == b.ring)
            .try_for_each(trim)?;
    }
    each(&mut ideals, on("addPurePowers"), &add_pure_powers)?;
    each(&mut ideals, on("canon"), &|named| named.arranged(true))?;
    each(
        &mut ideals,
        on("canon") || on("sort") || on("unique"),
        &|named| Ok(named.sorted()),
    )?;
    each(&mut ideals, on("unique"), &|named| {
        let mut generators: Vec<_> = named.list().iter().collect();
        generators.dedup();
        named.with_rows(generators.iter().map(|m| m.factors()))
    })?;
    if on("canon") && ideals.len() > 1 {
        sort_ideals(&mut ideals);
    }
    let shown = if empty && !on("product") {
        &[]
    } else {
        &ideals[..]
    };
    style.ideals(shown, &ideals[0].ring)
}

/// For each variable, the generators that have it, with their exponents.
fn columns(named: &Named) -> Vec<Vec<(usize, Natural)>> {
    let mut columns = vec![Vec::new(); named.variables()];
    for (row, generator) in named.list().iter().enumerate() {
        generator
            .factors()
            .for_each(|(variable, e)| columns[variable].push((row, e)));
    }
    columns
}

fn transpose(named: &Named) -> Result<Named> {
    let variables = named.list().len();
    Ok(Named::new(
        Ring::numbered(variables),
        build(variables, columns(named))?,
    ))
}

fn products(ideals: &[Named]) -> Result<Named> {
    match ideals.iter().position(|named| named.ring != ideals[0].ring) {
        Some(index) => refuse(format_args!(
            "-product needs one ring, but ideal {} has another",
            index + 1
        )),
        None => ideals[0].with_rows(
            ideals
                .iter()
                .map(|named| named.list().iter().flat_map(|m| m.factors())),
        ),
    }
}

fn deform(named: &Named) -> Result<Named> {
    let mut rows = vec![Vec::new(); named.list().len()];
    for (variable, mut column) in columns(named).into_iter().enumerate() {
        column.sort_by(|a, b| a.1.cmp(&b.1));
        for (rank, (row, _)) in column.into_iter().enumerate() {
            rows[row].push((variable, Natural::from(rank + 1)));
        }
    }
    named.with_rows(rows)
}

/// Ideals of one ring keep a common ring.
fn trim(ideals: &mut [Named]) -> Result {
    let factors = ideals
        .iter()
        .flat_map(|named| named.list().iter())
        .flat_map(|m| m.factors());
    let used = Vec::from_iter(factors.map(|factor| factor.0).collect::<BTreeSet<_>>());
    for named in ideals {
        *named = named.select(&used)?;
    }
    Ok(())
}

fn add_pure_powers(named: &Named) -> Result<Named> {
    let mut rows: Vec<Vec<_>> = named.list().iter().map(|m| m.factors().collect()).collect();
    let mut lacking = vec![true; named.variables()];
    for row in &rows {
        match row[..] {
            [] => return Ok(named.clone()),
            [(variable, _)] => lacking[variable] = false,
            _ => {}
        }
    }
    let greatest = named.greatest_exponents().into_iter().enumerate();
    rows.extend(
        greatest
            .filter(|&(i, _)| lacking[i])
            .map(|(i, e)| vec![(i, e + 1u8)]),
    );
    named.with_rows(rows)
}

fn ptransform(settings: &Settings) -> Result {
    let input = Input::read(settings)?;
    let style = input.style(settings)?.for_polynomials()?;
    let (mut named, mut coefficients) = input.polynomial()?;
    if settings.is_on("canon") || settings.is_on("sort") {
        let arranged = named.arranged(settings.is_on("canon"))?;
        let mut terms: Vec<_> = arranged.list().iter().zip(coefficients).collect();
        terms.sort_by_cached_key(|(monomial, coefficient)| (key(*monomial), coefficient.clone()));
        named = arranged.with_rows(terms.iter().map(|term| term.0.factors()))?;
        coefficients = terms.into_iter().map(|term| term.1).collect();
    }
    style.polynomial(&named.ring, named.list(), &coefficients)
}

fn intersection(settings: &Settings) -> Result {
    let input = Input::read(settings)?;
    let (style, (ideals, last)) = (input.style(settings)?, input.ideals()?);
    let rings = ideals.iter().map(|named| &named.ring).chain([&last]);
    let names: BTreeSet<&String> = rings.flat_map(Ring::names).collect();
    let places: HashMap<_, _> = names.iter().copied().zip(0usize..).collect();
    let ring = Ring::new(names);
    let mut common = Named::new(ring.clone(), build(places.len(), [[]])?);
    for named in &ideals {
        let places: Vec<_> = named
            .ring
            .names()
            .iter()
            .map(|name| places.get(name).copied())
            .collect();
        let moved = named.moved(ring.clone(), &places)?;
        common.ideal = common.ideal.intersection(&moved.ideal, &settings.compute)?;
    }
    style.ideal(&common)
}
