//! `frobenius`, `gap`, and the families that they bring to `generate`.

use crate::shell::{Shell, rows};

#[test]
fn numbers_are_read_however_they_are_written() {
    let shell = Shell::new();
    shell.write("ragged", "6 9\n20\n");
    shell.write("a.mat", "1 3\n6 9 20\n");
    shell.write("a.csv", "size\n6\n9\n20\n");
    for numbers in [
        "20,9,6",
        "6, 9, 20",
        "6 9..9,20",
        "ragged",
        "a.mat",
        "a.csv",
        "- < a.mat",
    ] {
        assert_eq!(
            shell.ok(&format!("monoslice frobenius {numbers}")),
            "43\n",
            "{numbers}"
        );
    }
    assert_eq!(shell.ok("monoslice frobenius 5 1"), "-1\n");
}

#[test]
fn no_line_of_a_file_is_dropped_silently() {
    let shell = Shell::new();
    shell.write("table", "id,value\n1,6\n2,9\n3,20\n");
    shell.fails("monoslice frobenius table", 1, "3 rows and 2 columns");
    shell.write("row", "a,b\n2,3\n");
    let (_, _, notices) = shell.run("monoslice frobenius row");
    assert!(notices.contains("skipped the header from `a`"), "{notices}");
    shell.write("slip", "l6\n9\n20\n");
    let (_, _, notices) = shell.run("monoslice frobenius slip");
    assert!(notices.contains("`l6` was read as a header"), "{notices}");
}

#[test]
fn bad_numbers_are_named() {
    let shell = Shell::new();
    for (numbers, message) in [
        ("6 9", "gcd 3"),
        ("6 0 5", "one of them is 0"),
        ("6 -9 5", "one of them is -9"),
        ("6 2.5", "entry 2 is 5/2"),
        ("6 nine", "nine"),
        ("9..6", "is empty"),
        ("6..99999999999", "more than"),
        ("absent", "cannot read absent"),
        ("", "no numbers"),
    ] {
        shell.fails(&format!("monoslice frobenius {numbers}"), 1, message);
    }
    shell.fails("monoslice frobenius --basis -", 2, "standard input");
}

fn coins() -> Shell {
    let shell = Shell::new();
    shell.write("coins.mat", "2 4\n1 1 1 1\n1 5 10 25\n");
    shell.write("coins.cost", "1 4\n0 1 0 1\n");
    shell.write("coins.csv", "p,n,d,q\n1,1,1,1\n1,5,10,25\n");
    shell
}

#[test]
fn costs_are_exact_and_matched_by_name() {
    let shell = coins();
    for (cost, gap) in [
        ("0 1/2 0 0.5", "38/15"),
        ("0\n1\n0\n1", "76/15"),
        ("q,n,p,d\n1,1,0,0", "76/15"),
    ] {
        shell.write("cost", cost);
        let printed = shell.ok("monoslice gap coins.csv --cost cost");
        assert_eq!(printed.lines().next(), Some(gap), "{cost}");
    }
}

#[test]
fn bad_programs_are_named() {
    let shell = coins();
    shell.write("ray.mat", "1 2\n2 -3\n");
    shell.write("half.mat", "1 2\n2 1/2\n");
    for (matrix, cost, message) in [
        ("coins.mat", "1 2 3", "4 columns, but the cost has 3"),
        ("coins.mat", "1 2 3 4\n5 6 7 8", "one row"),
        ("coins.csv", "p,n,d,z\n0,1,0,1", "column \"q\""),
        ("ray.mat", "-1, 1", "unbounded: adding (3, 2)"),
        ("half.mat", "1, 1", "half.mat, row 1: entry 2 is 1/2"),
    ] {
        shell.write("cost", cost);
        shell.fails(&format!("monoslice gap {matrix} --cost cost"), 1, message);
    }
    shell.fails("monoslice gap --cost -", 2, "standard input");
}

#[test]
fn bases_of_4ti2_are_accepted_for_their_own_problem() {
    let shell = coins();
    if !shell.has("4ti2-groebner") {
        return;
    }
    shell.write("a.mat", "1 4\n101 257 311 499\n");
    shell.ok("4ti2-groebner -q coins && 4ti2-groebner -q a");
    for (command, own, other) in [
        ("monoslice gap coins.mat --cost coins.cost", "coins", "a"),
        ("monoslice frobenius a.mat --all", "a", "coins"),
    ] {
        assert_eq!(
            shell.ok(&format!("{command} --basis {own}.gro")),
            shell.ok(command)
        );
        shell.fails(
            &format!("{command} --basis {other}.gro"),
            1,
            "not in the kernel",
        );
    }
}

#[test]
fn generated_initial_ideals() {
    let shell = Shell::new();
    let ideal = |family| rows(&shell.ok(&format!("monoslice generate {family} --to 4ti2")));
    assert_eq!(ideal("frobenius 6 9 20"), [[0, 3], [2, 0]]);
    // The only move on 2×2×2 tables trades the cells of odd weight for those of even weight.
    assert_eq!(ideal("graph-model 3"), [[0, 1, 1, 0, 1, 0, 0, 1]]);
}
