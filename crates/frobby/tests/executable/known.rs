//! What needs no peer.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::{OURS, answer, run};

/// Sage takes a line for each row, and knows no line of names.
#[test]
fn the_lines_that_sage_reads() {
    let ideal = "2 2\n2 0\n1 1\n";
    assert_eq!(answer("alexdual -canon", ideal), "2 2\n 2 0\n 1 1\n");
    assert_eq!(answer("assoprimes", ideal), "2 2\n 1 0\n 1 1\n");
    assert_eq!(answer("dimension", ideal), "1\n");
    assert_eq!(
        answer("hilbert", ideal),
        "4 3\n1  2 1\n-1  2 0\n-1  1 1\n1  0 0\n(coefficient)\n"
    );
    assert_eq!(answer("irrdecom", "1 2\n0 3\n"), "1 2\n 0 3\n");
    assert_eq!(answer("irrdecom", "0 2\n"), "0 2\n");
    assert_eq!(answer("irrdecom", "1 2\n0 0\n"), "42 ring\n x1 x2\n");
}

#[test]
fn vectors_stay_with_their_variables_and_ties_are_complete() {
    let ideal = "vars b, a; [b^2, a*b, a^3];";
    assert_eq!(
        answer("alexdual -canon -oformat 4ti2", &format!("{ideal} b^4*a^5")),
        "2 2\n 5 3\n 3 4\n a b\n"
    );
    assert_eq!(answer("optimize -canon", &format!("{ideal} 1 2")), "7\n");
    assert_eq!(
        answer(
            "optimize -displayLevel 2 -oformat count",
            &format!("{ideal} 0 0")
        ),
        "2\n0\n"
    );
}

#[test]
fn frobenius_numbers() {
    let basis = "2 3\n-3 2 0\n-10 0 3\n6 9 20\n";
    assert_eq!(answer("frobgrob -vector", basis), "(-1, 1, 2)\n43\n");
    assert_eq!(answer("optimize -chop -maxS", basis), "43\n");
    assert_eq!(answer("frobdyn", "6 9 20"), "43\n");
}

#[test]
fn random_inputs_keep_their_promises() {
    let numbers = answer("genfrob -entryCount 3 -maxEntryDigits 3", "");
    let parsed: Vec<u32> = numbers
        .split_whitespace()
        .map(|n| n.parse().unwrap())
        .collect();
    assert!(parsed.len() == 3 && parsed.is_sorted() && parsed[2] < 1000);
    answer("frobdyn", &numbers);
    let facts = |options| {
        answer(
            "analyze -summaryLevel 0 -varCount -genCount -minimal",
            &answer(options, ""),
        )
    };
    assert_eq!(
        facts("genideal -varCount 30 -genCount 12 -expRange 999"),
        "30\n12\n1\n"
    );
    assert_eq!(facts("genideal -varCount 1"), "1\n1\n1\n");
    assert_eq!(
        facts("genideal -type edge -varCount 4 -genCount 99"),
        "4\n6\n1\n"
    );
}

#[test]
fn errors_name_their_cause() {
    for (arguments, input, cause) in [
        ("irrdecom", "", "empty"),
        ("irrdecom", "vars a;\n[b];", "line 2"),
        (
            "irrdecom",
            "vars a;\n[a];\n[a];\n",
            "line 3: expected nothing",
        ),
        ("irrdecom file", "", "standard input"),
        (
            "alexdual -canon",
            "vars b, a; [b^2]; b*a",
            "exponent of b must be at least 2",
        ),
        ("optimize", "1 2 1 1 5", "expected 2 numbers"),
        ("euler", "vars a; [a, a^2];", "generator 2"),
        ("frobgrob", "0 2 3 5", "no socle"),
        ("frobgrob", "1 2 5 -3 3 5", "row 1"),
        ("genideal -type tree -varCount 64", "", "100 million"),
        (
            "genideal -type matching -varCount 2147483647",
            "",
            "100 million",
        ),
    ] {
        let outcome = run(OURS, arguments, input);
        assert!(
            outcome.status == Some(1) && outcome.out.is_empty() && outcome.err.contains(cause),
            "{arguments}: {outcome:?}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_listing() {
    for format in ["m2", "count"] {
        let source = Command::new(OURS)
            .args(["genideal", "-type", "list", "-varCount", "300"])
            .stdout(Stdio::piped())
            .spawn();
        let mut source = source.unwrap();
        let mut child = Command::new(OURS)
            .args(["irrdecom", "-oformat", format])
            .stdin(source.stdout.take().unwrap())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 1000])
            .unwrap();
        assert!(source.wait().unwrap().success() && child.wait().unwrap().success());
    }
}
