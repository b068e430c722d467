//! The edges of the algebra commands. Their ordinary use is in the examples of the manual.

use crate::shell::Shell;

#[test]
fn the_unit_ideal() {
    let shell = Shell::new();
    for (command, expected) in [
        ("hilbert", "0\n"),
        ("hilbert --reduced", "0\n"),
        ("hilbert --polynomial", "0\n"),
        ("dim --witness", "-1\nnone\n"),
        ("dim --codim", "2\n"),
        ("primes --count", "0\n"),
        ("primary", ""),
        ("standard-pairs", ""),
    ] {
        let printed = shell.ok(&format!("echo '1, x^2' | monoslice {command}"));
        assert_eq!(printed, expected, "{command}");
    }
}

#[test]
fn bad_arguments_are_named() {
    let shell = Shell::new();
    for (command, status, message) in [
        ("euler", 1, "(the variable x)"),
        ("hilbert --weights 1,-2", 1, "--weights: entry 2 is -2"),
        ("hilbert --weights 1/2,1", 1, "--weights: entry 1 is 1/2"),
        ("hilbert --weights 1", 1, "--weights: expected 2 entries"),
        ("hilbert --degree --multigraded", 2, "cannot be used with"),
    ] {
        let script = format!("echo 'x^2*y' | monoslice {command}");
        shell.fails(&script, status, message);
    }
}

#[test]
fn intersection_matches_variables_by_name() {
    let shell = Shell::new();
    shell.write("a", "x^2, y");
    shell.write("b", "y^2*z");
    assert_eq!(shell.ok("monoslice intersect a b"), "y^2*z\n");
}
