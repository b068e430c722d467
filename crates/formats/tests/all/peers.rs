//! Macaulay2, Singular, 4ti2 and Frobby load what we write and confirm it, and we read what they print.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use monoslice_core::{Ideal, Monomials, Options, Sink};
use monoslice_formats::{
    Format, Kind, Ring, Writer, read_components, read_matrix, read_polynomial,
    write_frobby_polynomial, write_polynomial,
};

use crate::round_trip::NAMES;
use crate::support::{document, options, written};

fn installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).any(|folder| folder.join(program).is_file());
    assert!(
        found || std::env::var_os("CI").is_none(),
        "{program} is not installed"
    );
    if !found {
        // Straight to the stream, or the harness would swallow it.
        let notice = format!("SKIPPED a test: {program} is not installed\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    found
}

fn run_in(folder: &Path, program: &str, arguments: &[&str], input: &str) -> String {
    std::fs::write(folder.join("input"), input).unwrap();
    let stdin = Stdio::from(std::fs::File::open(folder.join("input")).unwrap());
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .stdin(stdin)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{program}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

fn run(program: &str, arguments: &[&str], input: &str) -> String {
    run_in(
        tempfile::tempdir().unwrap().path(),
        program,
        arguments,
        input,
    )
}

/// Each variable in a generator of its own, so that a name which stands for anything else shows.
fn diagonal(names: Vec<&str>) -> (Ring, Ideal) {
    let n = names.len();
    let rows = (0..n).map(|i| {
        (0..n)
            .map(|j| if i == j { i as u64 % 3 + 1 } else { 0 })
            .collect::<Vec<_>>()
    });
    (Ring::new(names), Ideal::from_rows(n, rows).unwrap())
}

fn samples() -> Vec<(Ring, Ideal)> {
    let texts = [
        "R = QQ[x,y,z,unused]; ideal(x^2, x*y, y*z^3)",
        "R = ZZ/101[x_(1,1)..x_(2,2)]; ideal(x_(1,1)*x_(2,2)^12, x_(1,2)*x_(2,1), x_(1,1)^3*x_(1,2))",
        "ring r = 7, (u(1..20)), dp; ideal i = u(1)^100000*u(20), u(20)^2;",
        "{\"sets\": [[0, 1], [1, 20], [20, 0]]}",
        "vars a, b; [];",
        "vars a, b; [1];",
        "vars ; [];",
        "vars ; [1];",
    ];
    let read = texts.map(|text| document(text, &options(None)).ideals.remove(0));
    let read = read.into_iter().map(|entry| (entry.ring, entry.ideal));
    // This comes first, while a session has not yet assigned to R, I and L.
    std::iter::once(diagonal(NAMES.to_vec()))
        .chain(read)
        .collect()
}

fn components(ideal: &Ideal) -> Monomials {
    ideal.components().collect(&Options::default()).unwrap()
}

/// The ideal, then its components, with the names that the two statements assign.
fn statements(format: Format, ring: &Ring, ideal: &Ideal) -> (String, String, String, String) {
    let first = written(format, ring, Kind::Generators, &[ideal.generators()]);
    let second = written(format, ring, Kind::Components, &[&components(ideal)]);
    let ring_lines = if format == Format::M2 { 1 } else { 2 };
    let name = |text: &str| {
        let words = text.lines().nth(ring_lines).unwrap().split([' ', ';']);
        words.into_iter().nth(ring_lines - 1).unwrap().to_owned()
    };
    let list = second.split_inclusive('\n').skip(ring_lines).collect();
    let names = (name(&first), name(&second));
    (first, list, names.0, names.1)
}

fn flat(ideal: &Ideal) -> String {
    let entries = ideal.generators().to_rows().concat();
    entries.iter().map(|e| format!("{e} ")).collect()
}

fn polynomial(format: Format) -> String {
    let p = read_polynomial(
        "100000000000000000000*x^2*y - y + 1".as_bytes(),
        &options(None),
    )
    .unwrap();
    let mut text = Vec::new();
    write_polynomial(&mut text, format, &p.ring, &p.terms, &p.coefficients).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn macaulay2_confirms_our_output() {
    if !installed("M2") {
        return;
    }
    let (mut script, mut expected) = (String::new(), String::new());
    for (ring, ideal) in samples() {
        let (first, list, i, l) = statements(Format::M2, &ring, &ideal);
        let mut sorted = ideal.generators().clone();
        sorted.sort();
        script += &format!(
            "{first}{list}assert(if #{l} == 0 then {i} == 1 else intersect {l} == {i});\n\
             print concatenate(toString char ring {i}, \": \", apply(flatten rsort apply({i}_*, first @@ exponents), e' -> toString e' | \" \"));\n\
             scan(gens ring {i}, v' -> (b' := baseName v'; if instance(b', Symbol) then b' <- b' else b'#0 <- b'#0));\n"
        );
        expected += &format!("{}: {}\n", ring.characteristic(), flat(&sorted.into()));
    }
    script += &(polynomial(Format::M2) + "assert(p == 10^20*x^2*y - y + 1);\n");
    // Each word that we hold to be reserved is renamed to one that is not.
    let reserved = Ring::new(
        include_str!("../../src/write/reserved/m2.txt")
            .split_whitespace()
            .step_by(10),
    );
    script += &written(Format::M2, &reserved, Kind::Generators, &[]);
    assert_eq!(run("M2", &["--script", "input"], &script), expected);
}

#[test]
fn we_read_what_macaulay2_prints() {
    if !installed("M2") {
        return;
    }
    let source = "R = ZZ/7[x_1..x_12, y_(1,1)..y_(1,2), z]\n\
        I = ideal(x_1^2*x_12^10, x_2*y_(1,2)^3*z, x_3^50*x_9, z^2, x_1*x_2*x_3^5*x_4^6*x_5^7*x_6^7*x_7^8*x_8*x_9*x_10*x_11*x_12*y_(1,1)^123);\n";
    let expected = document(source, &options(None)).ideals.remove(0).ideal;
    let session = run(
        "M2",
        &["--silent", "-q", "--no-readline", "--print-width", "50"],
        &format!("{source}I\ngens I\n"),
    );
    let read = document(&session, &options(None));
    assert_eq!(
        read.single().unwrap().ideal.generators(),
        expected.generators(),
        "{session}"
    );
    assert!(session.contains("-----") && read.notices[0].contains("repeats"));
}

/// Singular's own `intersect` works in a ring with smaller exponents.
const MEET: &str = "proc @meet(ideal @a, ideal @b) { ideal @c; int @k; int @l;
    if (@a[1] == 1) { return(@b); }
    for (@k = 1; @k <= size(@a); @k++) { for (@l = 1; @l <= size(@b); @l++) {
        intvec @u = leadexp(@a[@k]); intvec @v = leadexp(@b[@l]); int @m;
        for (@m = 1; @m <= size(@u); @m++) { if (@u[@m] < @v[@m]) { @u[@m] = @v[@m]; } }
        @c = @c + monomial(@u); kill @u, @v, @m; } }
    return(@c); }\n";

#[test]
fn singular_confirms_our_output() {
    if !installed("Singular") {
        return;
    }
    let reserved = diagonal(
        include_str!("../../src/write/reserved/singular.txt")
            .split_whitespace()
            .collect(),
    );
    for (ring, ideal) in samples().into_iter().chain([reserved]) {
        let (first, list, i, l) = statements(Format::Singular, &ring, &ideal);
        let n = ring.names().len();
        let script = format!(
            "{MEET}{first}{list}ideal @J = 1; int @i; int @j; string @s = string(char(basering)) + \": \";\n\
             for (@i = 1; @i <= size({l}); @i++) {{ @J = @meet(@J, {l}[@i]); }}\n\
             size(reduce(@J, std({i}))) + size(reduce({i}, std(@J)));\n\
             for (@i = 1; @i <= size({i}); @i++) {{ for (@j = 1; @j <= {n}; @j++) {{ @s = @s + string(leadexp({i}[@i])[@j]) + \" \"; }} }}\n\
             @s; quit;"
        );
        assert_eq!(
            run("Singular", &["-q"], &script),
            format!("0\n{}: {}\n", ring.characteristic(), flat(&ideal)),
            "{first}"
        );
    }
    let script = polynomial(Format::Singular) + "p == number(10)^20*x^2*y - y + 1; quit;";
    assert_eq!(run("Singular", &["-q"], &script), "1\n");
}

#[test]
fn we_read_singular_as_singular_does() {
    if !installed("Singular") {
        return;
    }
    for source in [
        "ring r = 5, (x,y,z), dp; ideal i = x2, xy^2, 3x2y^3*z, x10z, y2^3;",
        "ring r = 0, (x, x2, y, xy), dp; ideal i = x2*x, xy, y^2;",
        "ring r = (0,a), (x(2..1)(1..2), y), (dp(4), lp); ideal i = a*x(1)(2)^3*y, x(2)(1);",
    ] {
        let printed = run(
            "Singular",
            &["-q"],
            &format!("{source} int k; for (k = 1; k <= ncols(i); k++) {{ leadexp(i[k]); }} quit;"),
        );
        let rows = printed
            .lines()
            .map(|line| line.split(',').map(|e| e.parse().unwrap()).collect());
        assert_eq!(
            document(source, &options(None)).ideals[0]
                .ideal
                .generators()
                .to_u64_rows(),
            Some(rows.collect())
        );
    }
    let ring = "ring r = 0, (x,y,z), dp;\n";
    let printed = run(
        "Singular",
        &["-q"],
        &format!("{ring} list l = ideal(x2, y), ideal(x, z3); l; quit;"),
    );
    let read = read_components(format!("{ring}{printed}").as_bytes(), &options(None)).unwrap();
    assert_eq!(
        read.ideals[0].ideal.generators().to_u64_rows(),
        Some(vec![vec![2, 1, 0], vec![1, 0, 3]])
    );
}

#[test]
fn four_ti_two_reads_our_matrices_and_we_read_its_bases() {
    if !installed("4ti2-groebner") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let load = |name: &str| std::fs::read(folder.path().join(name)).unwrap();
    for (ring, ideal) in samples()
        .iter()
        .filter(|(ring, _)| !ring.names().is_empty())
    {
        for (kind, list) in [
            (Kind::Generators, ideal.generators()),
            (Kind::Components, &components(ideal)),
        ] {
            let text = written(Format::FourTi2, ring, kind, &[list]);
            // 4ti2 transposes a matrix with no rows into an empty file.
            if list.is_empty() {
                run_in(
                    folder.path(),
                    "4ti2-output",
                    &["--transpose", "input"],
                    &text,
                );
                assert!(load("input.tra").is_empty());
                continue;
            }
            run_in(
                folder.path(),
                "4ti2-output",
                &["--transpose", "input"],
                &text,
            );
            let columns = read_matrix(&load("input.tra")[..], &options(Some(Format::FourTi2)))
                .unwrap()
                .rows;
            assert_eq!(columns.len(), ring.names().len());
            let row = |i: usize| {
                columns
                    .iter()
                    .map(|column: &Vec<monoslice_core::Rational>| {
                        column[i].floor().try_into().unwrap()
                    })
                    .collect()
            };
            assert_eq!(
                (0..columns[0].len())
                    .map(row)
                    .collect::<Vec<Vec<monoslice_core::Natural>>>(),
                list.to_rows()
            );
        }
    }
    // The twisted cubic, whose initial ideal in the reverse lexicographic order is (b, c)^2.
    let cubic = document("a,b,c,d\n1,1,1,1\n0,1,2,3", &options(None));
    let matrix = written(
        Format::FourTi2,
        &cubic.ring,
        Kind::Generators,
        &[cubic.ideals[0].ideal.generators()],
    );
    std::fs::write(folder.path().join("cubic.mat"), matrix).unwrap();
    run_in(folder.path(), "4ti2-groebner", &["-q", "cubic"], "");
    let mut initial = document(load("cubic.gro"), &options(None)).ideals[0]
        .ideal
        .generators()
        .clone();
    initial.sort();
    assert_eq!(
        initial.to_u64_rows(),
        Some(vec![vec![0, 2, 0, 0], vec![0, 1, 1, 0], vec![0, 0, 2, 0]])
    );
}

#[test]
fn frobby_writes_the_same_bytes() {
    if !installed("frobby") {
        return;
    }
    let ideals = [
        "vars R, x_1, z; [R^2*z, x_1^99999999999999999999*z^3];",
        "vars x1, x2; [x1*x2];",
        "vars a; [];",
        "vars a; [1];",
        "vars ; [1];",
        "vars ; [];",
    ];
    for format in [
        Format::M2,
        Format::FourTi2,
        Format::Monos,
        Format::Singular,
        Format::Cocoa4,
        Format::NewMonos,
    ] {
        let frobby = |action: &[&str], input| {
            run(
                "frobby",
                &[action, &["-oformat", format.name()]].concat(),
                input,
            )
        };
        for text in ideals {
            let entry = document(text, &options(None)).ideals.remove(0);
            let ours = |kind, list: &Monomials| {
                let mut bytes = Vec::new();
                let writer = Writer::frobby(&mut bytes, format, &entry.ring, kind).unwrap();
                let _ = writer.accept(list);
                writer.finish().unwrap();
                String::from_utf8(bytes).unwrap()
            };
            let theirs = frobby(&["transform"], text);
            assert_eq!(ours(Kind::Generators, entry.ideal.generators()), theirs);
            let read = document(&theirs, &options(None)).ideals.remove(0);
            assert_eq!(
                (&read.ring, read.ideal.generators()),
                (&entry.ring, entry.ideal.generators())
            );
            if matches!(format, Format::M2 | Format::FourTi2 | Format::Monos) {
                let theirs = frobby(&["irrdecom"], text);
                let read = read_components(theirs.as_bytes(), &options(None))
                    .unwrap()
                    .ideals
                    .remove(0);
                // One matrix of ours is a list of components, and one of Frobby's is a component.
                if format != Format::FourTi2 || components(&entry.ideal).len() != 1 {
                    assert_eq!(ours(Kind::Components, read.ideal.generators()), theirs);
                }
            }
        }
        for text in [
            "R = QQ[x, y]; p = -x*y^2 + 0*y + -7 + 30*x + 1;",
            "R = QQ[]; p = -2;",
        ] {
            let (p, mut bytes) = (
                read_polynomial(text.as_bytes(), &options(None)).unwrap(),
                Vec::new(),
            );
            if write_frobby_polynomial(&mut bytes, format, &p.ring, &p.terms, &p.coefficients)
                .is_ok()
            {
                assert_eq!(
                    String::from_utf8(bytes).unwrap(),
                    frobby(&["ptransform"], text)
                );
            } else {
                assert!(matches!(format, Format::Monos | Format::NewMonos));
            }
        }
    }
}
