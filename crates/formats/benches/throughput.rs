//! How fast each format is read and written: `cargo bench -p monoslice-formats`. Files that are
//! named after `--` are read instead of the built-in samples.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use monoslice_core::{Builder, Monomials, Sink};
use monoslice_formats::{Format, Kind, ReadOptions, Ring, Writer, read};

/// The least time of five runs, in seconds.
fn best<T>(mut run: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        let result = black_box(run());
        (start.elapsed().as_secs_f64(), result).0
    };
    (0..5).map(time).fold(f64::INFINITY, f64::min)
}

/// Monomials in which each variable occurs with probability 1/2.
fn sample(
    variables: usize,
    rows: usize,
    greatest: u64,
) -> Result<Monomials, monoslice_core::Error> {
    let (mut builder, mut state) = (Builder::new(), 1u64);
    for _ in 0..rows {
        for variable in 0..variables {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
            builder.multiply(variable, (state >> 63) * (1 + (state >> 20) % greatest));
        }
        builder.end_monomial();
    }
    builder.build(variables)
}

fn write(
    out: impl std::io::Write + Send,
    format: Format,
    list: &Monomials,
) -> Result<(), Box<dyn Error>> {
    let ring = match format {
        Format::Sets => Ring::new((1..=list.variables()).map(|i| i.to_string())),
        _ => Ring::numbered(list.variables()),
    };
    let writer = Writer::new(out, format, &ring, Kind::Generators)?;
    let _ = writer.accept(list);
    Ok(writer.finish().map(drop)?)
}

fn reading_speed(text: &[u8], options: &ReadOptions) -> Result<f64, Box<dyn Error>> {
    read(text, options)?;
    Ok(text.len() as f64 / 1e6 / best(|| read(text, options)))
}

fn main() -> Result<(), Box<dyn Error>> {
    let files: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let mut options = ReadOptions::default();
    for file in &files {
        options.name = Some(file.clone());
        println!(
            "{file}: {:.0} MB/s",
            reading_speed(&std::fs::read(file)?, &options)?
        );
    }
    if !files.is_empty() {
        return Ok(());
    }
    println!(
        "{:<10}{:>10}{:>8}{:>12}{:>18}",
        "format", "exponents", "MB", "read MB/s", "write ns/factor"
    );
    for greatest in [1, 1000] {
        let list = sample(40, 50_000, greatest)?;
        let factors: usize = list
            .iter()
            .map(|monomial| monomial.power_indices().len())
            .sum();
        for &format in Format::ALL
            .iter()
            .filter(|&&format| format != Format::Sets || greatest == 1)
        {
            let mut text = Vec::new();
            write(&mut text, format, &list)?;
            options.prefer_sets = format == Format::Sets;
            let (size, reading) = (text.len() as f64 / 1e6, reading_speed(&text, &options)?);
            let writing = best(|| write(std::io::sink(), format, &list)) * 1e9 / factors as f64;
            println!(
                "{format:<10}{:>10}{size:>8.1}{reading:>12.0}{writing:>18.2}",
                format!("<= {greatest}")
            );
        }
    }
    Ok(())
}
