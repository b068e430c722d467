//! `monoslice plot`. The Python tests parse the pictures as XML.

use crate::shell::Shell;

/// What the dots say when a pointer rests on them.
fn titles(svg: &str) -> Vec<&str> {
    let titles = svg.split("<title>").skip(1);
    let titles = titles.map(|rest| rest.split_once("</title>").unwrap().0);
    titles.filter(|title| title.contains(' ')).collect()
}

#[test]
fn corners_are_minimal_generators_and_components() {
    let svg = Shell::new().ok("echo 'x^2, x*y^1000, x^3*y' | monoslice plot");
    let expected = [
        "generator x^2",
        "generator xy^1000",
        "component (x^2, y^1000)",
        "component (x)",
    ];
    assert_eq!(titles(&svg), expected);
    assert!(svg.contains("unbounded") && svg.contains("Spaced by rank"));
}

#[test]
fn other_numbers_of_variables_are_refused() {
    let shell = Shell::new();
    shell.fails(
        "echo x | monoslice plot",
        1,
        "2 or 3 variables, but the ring has 1",
    );
    shell.fails("echo 'a*b, c*d' | monoslice plot", 1, "the ring has 4");
    shell.fails(
        "monoslice generate max-power 3 70 | monoslice plot",
        1,
        "has 2556",
    );
    shell.ok("echo x | monoslice plot --vars x,y");
}

#[test]
fn the_manual_has_the_pictures_of_today() {
    let shell = Shell::new();
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    shell.ok(&format!(
        "monoslice plot '{root}/examples/staircase.txt' | cmp - '{root}/docs/staircase.svg'"
    ));
    shell.ok(&format!(
        "echo 'x^1000*y, x^30*y^2, x^2*y^4' | monoslice plot | cmp - '{root}/docs/unbounded.svg'"
    ));
}
