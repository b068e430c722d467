//! Guesses that are told, and certainties that are not.

use monoslice_formats::{ReadOptions, read_components, read_matrix};

use crate::support::{document, options, sets_preferred};

fn told(words: &str, with: &[&str], without: &[&str], options: &ReadOptions) {
    for text in with {
        let notices = document(text, options).notices;
        assert!(notices.concat().contains(words), "{text:?}: {notices:?}");
    }
    for text in without {
        assert_eq!(document(text, options).notices, [""; 0], "{text:?}");
    }
}

#[test]
fn declared_degrees() {
    let with = [
        "R=QQ[x,y,Degrees=>{2,3}]; ideal x",
        "R=QQ[x,y,Degrees=>{{1,0},{0,1}}]; ideal x",
        "ring r=0,(x,y),wp(2,3); ideal i=x;",
        "ring r=0,(x,y),(dp(1),Wp(3)); ideal i=x;",
        "Use R ::= Q[x,y], Weights(2,3); I := Ideal(x);",
        "R.<x,y> = PolynomialRing(QQ, order=TermOrder('wdeglex', (2,3)))\nR.ideal(x)",
    ];
    let without = [
        "R=QQ[x,y,Degrees=>{2:1}]; ideal x",
        "ring r=0,(x,y),wp(1,1); ideal i=x;",
        "ring r=0,(x,y),dp(2); ideal i=x;",
    ];
    told("--weights", &with, &without, &options(None));
}

#[test]
fn names_that_could_be_powers() {
    told(
        "--vars",
        &["x2,\ny3,\nz4", "x2,\ny"],
        &["x1, x2", "x, y", "x2*y3"],
        &options(None),
    );
}

#[test]
fn another_format_where_sets_are_expected() {
    let with = [
        "2 3\n1 1 2\n3 4 5",
        "A*B,C\nC,D",
        "a,b\n1,0\n1,1",
        "HLA-A*02 HLA-B*07",
    ];
    let without = ["1 2 3\n3 4", "a b\nb c", "R = QQ[x, y];\nI = ideal(x*y);"];
    told("--from", &with, &without, &sets_preferred());
}

#[test]
fn lines_that_are_not_numbers_are_named() {
    let notices = read_matrix("Coins\nl6\n9\n20".as_bytes(), &options(None))
        .unwrap()
        .notices;
    assert!(
        notices[0].contains("`Coins`") && notices[1].contains("`l6`"),
        "{notices:?}"
    );
    told("`l6`", &["l6\n9\n20"], &["x,y\n1,2"], &options(None));
}

#[test]
fn a_matrix_that_could_be_one_component() {
    let notices = |text: &str| {
        read_components(text.as_bytes(), &options(None))
            .unwrap()
            .notices
    };
    assert!(notices("2 2\n2 0\n0 3")[0].contains("single component"));
    assert!(notices("2 2\n2 1\n1 0").is_empty());
}
