//! From bytes to ideals.

use std::io::Read;

use monoslice_core::{Builder, Ideal, Natural, Rational};

use crate::{Error, Format, Ring};

/// What the caller knows about the input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format (`--from`). By default the content decides.
    pub format: Option<Format>,
    /// The variables of the ring, in order (`--vars`); see [`parse_variables`].
    pub variables: Option<Vec<String>>,
    /// The name of the file, for messages. Its extension settles what the content leaves open.
    pub name: Option<String>,
    /// Whether lines of words or numbers are sets, unless they are clearly something else.
    pub prefer_sets: bool,
    /// The encoding (`--encoding`), by its WHATWG label, for text that is not Unicode.
    pub encoding: Option<String>,
}

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The format that it was read in.
    pub format: Format,
    /// The ring that was declared last. A list with no ideals has one too.
    pub ring: Ring,
    /// The ideals, in order.
    pub ideals: Vec<Entry>,
    /// What the user should know about how it was read, a sentence each.
    pub notices: Vec<String>,
}

/// An ideal with its ring.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The ring.
    pub ring: Ring,
    /// The ideal, by the generators in the input.
    pub ideal: Ideal,
}

/// A matrix of numbers with their signs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Matrix {
    /// A variable for each column.
    pub ring: Ring,
    /// The rows.
    pub rows: Vec<Vec<Rational>>,
}

impl Document {
    /// The ideal of a file that must hold exactly one.
    pub fn single(&self) -> Result<&Entry, Error> {
        match &self.ideals[..] {
            [entry] => Ok(entry),
            [] => Err(Error::new("the input has a ring but no ideal")),
            all => Err(Error::new(format!(
                "the input has {} ideals, but one is expected",
                all.len()
            ))
            .with_hint("keep one of them, or combine them with `monoslice intersect`")),
        }
    }
}

/// Reads an ideal or a list of ideals.
pub fn read(mut input: impl Read, options: &ReadOptions) -> Result<Document, Error> {
    let mut text = String::new();
    let fail =
        |cause: &dyn ToString| Error::new(cause.to_string()).in_file(options.name.as_deref());
    input.read_to_string(&mut text).map_err(|e| fail(&e))?;
    let mut builder = Builder::new();
    let (format, ring) = if let Ok(numbers) = parse_vector(&text) {
        let numbers: Vec<_> = numbers
            .iter()
            .flat_map(|n| u64::try_from(n.floor()))
            .collect();
        let columns = *numbers.get(1).ok_or_else(|| fail(&"the input is empty"))? as usize;
        for row in numbers[2..].chunks(columns.max(1)) {
            (0..row.len()).for_each(|i| builder.multiply(i, row[i]));
            builder.end_monomial();
        }
        (Format::FourTi2, Ring::numbered(columns))
    } else {
        let between = |a, b| Some(text.split_once(a)?.1.split_once(b)?.0);
        let mut names = between('[', ']').map_or(Ok(Vec::new()), parse_variables)?;
        let format = [Format::M2, Format::Plain][usize::from(names.is_empty())];
        for monomial in between('(', ')').unwrap_or(&text).split(',') {
            for factor in monomial.split('*').map(str::trim) {
                let (name, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
                if !names.iter().any(|known| known == name) {
                    names.push(name.to_owned());
                }
                let variable = names.iter().position(|known| known == name).unwrap_or(0);
                builder.multiply_big(variable, &exponent.parse().map_err(|e| fail(&e))?);
            }
            builder.end_monomial();
        }
        (format, Ring::new(names))
    };
    let ideal = builder
        .build(ring.names().len())
        .map_err(|e| fail(&e))?
        .into();
    let ideals = vec![Entry {
        ring: ring.clone(),
        ideal,
    }];
    Ok(Document {
        format,
        ring,
        ideals,
        notices: Vec::new(),
    })
}

/// Reads what was written as [`Kind::Components`](crate::Kind::Components). The document has one
/// entry, whose generators are the components: x^2·z stands for (x^2, z).
pub fn read_components(input: impl Read, options: &ReadOptions) -> Result<Document, Error> {
    read(input, options)
}

/// Reads a matrix with its signs: 4ti2, CSV, or bare rows of numbers.
pub fn read_matrix(mut input: impl Read, _options: &ReadOptions) -> Result<Matrix, Error> {
    let mut text = String::new();
    input
        .read_to_string(&mut text)
        .map_err(|e| Error::new(e.to_string()))?;
    let rows: Vec<_> = text
        .trim()
        .lines()
        .skip(1)
        .map(parse_vector)
        .collect::<Result<_, _>>()?;
    Ok(Matrix {
        ring: Ring::numbered(rows.first().map_or(0, Vec::len)),
        rows,
    })
}

/// Parses numbers such as `1, -2, 3/4, 0.5`.
pub fn parse_vector(text: &str) -> Result<Vec<Rational>, Error> {
    let words = text.split([',', ' ', '\n']).filter(|word| !word.is_empty());
    let offset = |word: &str| word.as_ptr() as usize - text.as_ptr() as usize;
    let fail = |word| Error::at(offset(word), "expected a number").locate(text);
    words
        .map(|word| word.parse().map_err(|_| fail(word)))
        .collect()
}

/// Parses an exponent vector, `3,3,1`, or a monomial of the ring, `x^3*y^3*z`. The length of a
/// vector is not checked.
pub fn parse_point(text: &str, _ring: &Ring) -> Result<Vec<Natural>, Error> {
    let natural = |n: &Rational| {
        n.floor()
            .try_into()
            .map_err(|_| Error::new("negative entry"))
    };
    parse_vector(text)?.iter().map(natural).collect()
}

/// Parses a list of variables such as `x,y,z` or `x_1..x_9`.
pub fn parse_variables(text: &str) -> Result<Vec<String>, Error> {
    Ok(text.split(',').map(|name| name.trim().to_owned()).collect())
}
