//! Random cases, which one Macaulay2 process checks.

use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

use super::*;
use crate::Monomials;

const PRELUDE: &str = "R = QQ[a,b,c,d,e]; checked = 0;
mono = rows -> monomialIdeal(rows / (r -> R_r));
check' = (name, ok) -> if ok then checked = checked + 1 else print(name | \" \" | toString I);
terms' = p -> sort apply(listForm p, t -> {t#0#0, t#1});
";

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("{{{}}}", items.join(","))
}

fn matrix(monomials: &Monomials) -> String {
    list(monomials.to_rows().into_iter().map(list))
}

/// The definitions of I and J, and named statements about them.
fn case(rng: &mut impl Rng) -> (String, Vec<(&'static str, String)>) {
    let options = random_options(rng);
    let [i, j] = [8, 3].map(|count| Ideal::from_rows(5, sparse_rows(rng, 5, count, 4, 3)).unwrap());
    let ideal = |ideal: &Ideal| format!("mono {}", matrix(ideal.generators()));
    let terms = |p: &crate::Polynomial| list(p.terms().iter().map(|(d, c)| format!("{{{d},{c}}}")));
    let series = i.hilbert_series(&options).unwrap();
    let polynomial = series.hilbert_polynomial().into_iter().enumerate();
    let polynomial = list(
        polynomial
            .filter(|t| !t.1.is_zero())
            .map(|(d, c)| format!("{{{d},{c}}}")),
    );
    let primes = |primes: Monomials| format!("sort {}", matrix(&primes));
    let supports = "/ (P -> first exponents product P_*))";
    let pairs = i.standard_pairs(&options).unwrap();
    let pairs = list(
        pairs
            .iter()
            .map(|pair| list([list(pair.monomial), list(pair.free)])),
    );
    let primary = list(i.primary_decomposition(&options).unwrap().iter().map(ideal));
    let reduced = terms(&series.reduced_numerator().unwrap());
    let associated = primes(i.associated_primes(&options).unwrap());
    let minimal = primes(i.minimal_primes().collect(&options).unwrap());
    let result = |found: Result<Ideal, Error>| ideal(&found.unwrap());
    let statements = vec![
        (
            "numerator",
            format!("terms' poincare I == {}", terms(series.numerator())),
        ),
        (
            "reduced",
            format!("terms' numerator reduceHilbert hilbertSeries I == {reduced}"),
        ),
        (
            "polynomial",
            format!("terms' hilbertPolynomial(I, Projective => false) == {polynomial}"),
        ),
        ("degree", format!("degree I == {}", series.degree())),
        (
            "dimension",
            format!("dim I == {}", i.dimension(&options).unwrap()),
        ),
        (
            "associated",
            format!("sort(associatedPrimes I {supports} == {associated}"),
        ),
        (
            "minimal",
            format!("sort(minimalPrimes I {supports} == {minimal}"),
        ),
        (
            "primary",
            format!("intersect {primary} == I and all({primary}, isPrimary)"),
        ),
        (
            "pairs",
            format!(
                "sort apply(standardPairs I, p -> {{first exponents p#0, sort(p#1 / index)}}) == sort {pairs}"
            ),
        ),
        (
            "intersection",
            format!(
                "intersect(I, J) == {}",
                result(i.intersection(&j, &options))
            ),
        ),
        (
            "product",
            format!("I * J == {}", result(i.product(&j, &options))),
        ),
        (
            "colon",
            format!("(I : J) == {}", result(i.colon(&j, &options))),
        ),
        (
            "saturation",
            format!("saturate(I, J) == {}", result(i.saturation(&j, &options))),
        ),
    ];
    (
        format!("I = {}; J = {};\n", ideal(&i), ideal(&j)),
        statements,
    )
}

#[test]
fn macaulay2_agrees() {
    let (mut script, mut count) = (PRELUDE.to_string(), 0);
    for mut rng in oracle::seeds(12) {
        let (definitions, statements) = case(&mut rng);
        script += &definitions;
        for (name, statement) in statements {
            script += &format!("check'(\"{name}\", {statement});\n");
            count += 1;
        }
    }
    script += "print checked;\n";
    let mut command = Command::new("M2");
    command.args(["--script", "/dev/stdin"]);
    let mut child = match command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn() {
        Err(error) if error.kind() == ErrorKind::NotFound && std::env::var_os("CI").is_none() => {
            return writeln!(
                std::io::stderr(),
                "skipped: Macaulay2 (M2) is not installed"
            )
            .unwrap();
        }
        child => child.expect("Macaulay2 (M2) should start"),
    };
    let mut input = child.stdin.take().unwrap();
    let writer = std::thread::spawn(move || input.write_all(script.as_bytes()));
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        String::from_utf8_lossy(&output.stdout).trim(),
        count.to_string()
    );
    writer.join().unwrap().unwrap();
}
