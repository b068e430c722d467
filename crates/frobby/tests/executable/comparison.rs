//! The same options and input go to Frobby and to us.

use std::io::Write;
use std::path::PathBuf;
use std::sync::LazyLock;

use crate::cases::{ALL_FORMATS, Dice, IDEAL_FORMATS, convert, seeds};
use crate::{OURS, run};

/// The first `frobby` on the path that is not an installed copy of ours.
static FROBBY: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let mut candidates = std::env::split_paths(&path).map(|folder| folder.join("frobby"));
    candidates.find(|file| file.is_file() && !run(file, "help", "").err.contains("monoslice"))
});

/// Both must fail, or both succeed with the same output.
fn compare_by<T: PartialEq>(
    view: impl Fn(&str) -> T,
    cases: impl Iterator<Item = (String, String)>,
) {
    let Some(frobby) = &*FROBBY else {
        assert!(std::env::var_os("CI").is_none(), "Frobby is not installed");
        // The harness would swallow `eprintln!`.
        let notice = b"SKIPPED a test: Frobby is not installed\n";
        return std::io::stderr().write_all(notice).unwrap();
    };
    let (mut answered, mut differences) = (0, Vec::new());
    for (arguments, input) in cases {
        let (theirs, ours) = (
            run(frobby, &arguments, &input),
            run(OURS, &arguments, &input),
        );
        answered += usize::from(theirs.status == Some(0));
        let agree = match (theirs.status, ours.status) {
            (Some(0), Some(0)) => view(&theirs.out) == view(&ours.out),
            // Frobby crashes on some valid input.
            (Some(1..), Some(1)) | (None, Some(0 | 1)) => true,
            _ => false,
        };
        if !agree {
            differences.push(format!(
                "frobby {arguments} <<< {input:?}\n{theirs:?}\n{ours:?}\n"
            ));
        }
    }
    assert!(
        differences.is_empty(),
        "{} differ:\n{}",
        differences.len(),
        differences[..differences.len().min(5)].join("\n")
    );
    assert!(answered > 0);
}

fn compare(count: u64, case: impl Fn(&mut Dice) -> (String, String)) {
    compare_by(str::to_owned, seeds(count).map(|mut dice| case(&mut dice)));
}

fn ideal(dice: &mut Dice) -> String {
    let (names, format) = (dice.names(), dice.pick(IDEAL_FORMATS));
    dice.ideal(&names, format)
}

fn decomposition(dice: &mut Dice) -> String {
    let action = dice.pick(
        "alexdual assoprimes irrdecom irrdecom=-encode maxstandard maxstandard=-increment primdecom \
         hilbert hilbert=-univariate hilbert=-algorithm=slice",
    );
    action.replace('=', " ") + &dice.some(15, "simplify=off independence=off split=med time")
}

#[test]
fn canonical_output_is_the_same() {
    compare(200, |dice| {
        (
            format!(
                "{} -canon -oformat {}",
                decomposition(dice),
                dice.pick(ALL_FORMATS)
            ),
            ideal(dice),
        )
    });
}

#[test]
fn other_output_has_the_same_lines() {
    let lines = |text: &str| {
        let mut lines: Vec<_> = text
            .lines()
            .map(|line| line.trim_end_matches([',', ';', '+', ' ']).to_owned())
            .collect();
        lines.sort();
        lines
    };
    let case = |mut dice: Dice| {
        (
            format!(
                "{} -oformat {}",
                decomposition(&mut dice),
                dice.pick("4ti2 m2 count")
            ),
            ideal(&mut dice),
        )
    };
    compare_by(lines, seeds(60).map(case));
}

#[test]
fn primes_have_the_same_order() {
    compare(40, |dice| ("assoprimes -oformat m2".into(), ideal(dice)));
}

#[test]
fn duals_at_a_point() {
    compare(40, |dice| {
        let (mut names, format) = (dice.names(), dice.pick(IDEAL_FORMATS));
        // Under -canon, Frobby gives the exponents to the wrong variables unless they are sorted.
        names.sort();
        let power = |(i, name): (usize, &String)| match format {
            "4ti2" => format!(" {}", dice.between(3, 9)),
            "cocoa4" => format!("x[{}]^{}", i + 1, dice.between(3, 9)),
            _ => format!(
                "{}{name}^{}",
                if i > 0 { "*" } else { "" },
                dice.between(3, 9)
            ),
        };
        let point: String = names.iter().enumerate().map(power).collect();
        (
            "alexdual -canon".into(),
            dice.ideal(&names, format) + &point,
        )
    });
}

#[test]
fn numbers_of_an_ideal() {
    compare(80, |dice| match dice.between(0, 3) {
        0 => (
            format!("dimension{}", dice.some(50, "codim useSlice")),
            ideal(dice),
        ),
        1 => {
            let (names, options) = (
                dice.names(),
                dice.some(40, "swap01 pivot=std uniqueDiv=off"),
            );
            (
                format!("euler{options}"),
                convert(&dice.matrix(&names, 1, ""), dice.pick(IDEAL_FORMATS)),
            )
        }
        _ => {
            let options = dice.some(40, "genCount lcm maxExp minimal varCount");
            let (level, format) = (dice.pick("0 1 2 2"), dice.pick(ALL_FORMATS));
            (
                format!("analyze{options} -summaryLevel {level} -oformat {format}"),
                ideal(dice),
            )
        }
    });
}

#[test]
fn linear_programs() {
    compare(80, |dice| {
        let (mut names, format) = (dice.names(), dice.pick(IDEAL_FORMATS));
        let mut options = dice.some(40, "maxStandard minValue chopFirstAndSubtract bound=off");
        if dice.chance(50) {
            // Under -canon, Frobby gives the weights to the wrong variables unless they are sorted.
            names.sort();
            options += &format!(
                " -canon -displayLevel 2 -oformat {}",
                dice.pick(ALL_FORMATS)
            );
        }
        let weights: String = names
            .iter()
            .map(|_| format!(" {}", dice.pick("-7 -2 -1 1 1 2 5 99999999999999999999")))
            .collect();
        (
            format!("optimize{options}"),
            dice.ideal(&names, format) + if dice.chance(70) { &weights } else { "" },
        )
    });
}

#[test]
fn lists_of_ideals() {
    compare(160, |dice| {
        let mut arguments = match dice.chance(20) {
            true => "intersection -canon".into(),
            false => "transform".to_owned() + &dice.some(18, "addPurePowers canon deform product projectVar=2 radical sort swap01 transpose trimVariables unique"),
        };
        if arguments.contains("sort") && !arguments.contains("deform") {
            arguments += " -minimize";
        }
        let (mut names, mut ideals) = (dice.names(), String::new());
        // Frobby drops variables wrongly from a list in several rings.
        let drops = arguments.contains("trim") || arguments.contains("project");
        let most = if drops && arguments.contains("transpose") {
            1
        } else {
            3
        };
        for _ in 0..dice.between(1, most) {
            if dice.chance(30) && !drops {
                names = dice.names();
            }
            ideals += &dice.ideal(&names, "4ti2");
        }
        (
            format!("{arguments} -oformat {}", dice.pick(ALL_FORMATS)),
            convert(&ideals, dice.pick(IDEAL_FORMATS)),
        )
    });
}

#[test]
fn polynomials() {
    compare(40, |dice| {
        let (names, terms) = (dice.names(), dice.between(0, 6));
        let rows: String = (0..terms)
            .map(|_| dice.numbers(1, -3, 3) + &dice.numbers(names.len(), 0, 2) + "\n")
            .collect();
        let matrix = format!(
            "{terms} {}\n{rows}(coefficient) {}\n",
            names.len() + 1,
            names.join(" ")
        );
        let text = crate::answer(
            &format!(
                "ptransform -oformat {}",
                dice.pick("4ti2 m2 cocoa4 singular")
            ),
            &matrix,
        );
        (
            format!(
                "ptransform{} -oformat {}",
                dice.some(40, "canon sort"),
                dice.pick(ALL_FORMATS)
            ),
            text,
        )
    });
}

#[test]
fn lattices_and_frobenius_numbers() {
    compare(60, |dice| {
        let (rows, columns) = (dice.between(0, 4) as usize, dice.between(1, 5) as usize);
        let options = dice.some(60, "zero oformat=fplll");
        match dice.between(0, 3) {
            0 => ("frobdyn".into(), dice.numbers(columns, 1, 60)),
            1 => {
                let rows: String = (0..rows)
                    .map(|_| format!("[{}]\n", dice.numbers(columns, -3, 3)))
                    .collect();
                (
                    format!("latformat -iformat fplll -oformat 4ti2{options}"),
                    format!("[{rows}]"),
                )
            }
            _ => (
                format!("latformat{options}"),
                format!("{rows} {columns}\n{}", dice.numbers(rows * columns, -3, 3)),
            ),
        }
    });
}

#[test]
fn families() {
    let kinds = ["list", "king", "knight", "rook", "matching", "tree"];
    let sizes = |kind| {
        (0..=7).map(move |n| {
            (
                format!("genideal -type {kind} -varCount {n} -genCount 3"),
                String::new(),
            )
        })
    };
    compare_by(str::to_owned, kinds.into_iter().flat_map(sizes));
}

#[test]
fn options_are_accepted_and_refused_alike() {
    let cases = "irr -c | i | irrdecom -can on off | irrdecom -canon 1 | irrdecom --canon | irrdecom - | \
        irrdecom canon | irrdecom -s | irrdecom -split | irrdecom -c -split min | irrdecom -c -split maxl | \
        irrdecom -split degree | irrdecom -c -oformat mo | irrdecom -oformat m | irrdecom -oformat inp | \
        irrdecom -iformat auto | irrdecom -iformat count | irrdecom -iformat 4ti2 | \
        irrdecom -iformat null -oformat m2 | transform -iformat null -oformat m2 | \
        intersection -iformat null -oformat m2 | ptransform -iformat null -oformat m2 | \
        transform -canon -canon off | optimize -bound | optimize -boun | optimize -split frob | \
        optimize -displayLevel -1 | optimize -displayLevel +1 | optimize -displayLevel 4294967296 | \
        optimize -displayValue off | optimize -independence | hilbert -c -alg s | hilbert -split gcd | \
        hilbert -c -alg slice -split gcd | hilbert -alg slice -split maxlabel | hilbert -c -split mostNGP | \
        hilbert -c -enum x | hilbert -alg deform -enum x | hilbert -c -alg deform -enum revtdeg_revrevlex | \
        hilbert -alg deform -deformationOrder tdeg_ | euler -pivot s | euler -autotranspose once | \
        euler -genPivot rarevar_minsupp | euler -genPivot rarevar_ | euler -stdPivot widen_any | \
        euler -stdPivot widen_widen_any | dimension -canon | genideal -type li | genideal -oformat input | \
        genideal -genCount 0 | genideal -expRange 0 | genfrob -entryCount 0 | genfrob -entryCount 1 | \
        latformat -oformat m2 | help | help io | help irr | help zz | help a b | --help";
    let input = "R = QQ[c, b, a];\nI = monomialIdeal(c*b, a*b, a*c);\n";
    compare_by(
        str::to_owned,
        cases
            .split('|')
            .map(|arguments| (arguments.into(), input.into())),
    );
}

#[test]
fn every_option_of_frobby_is_known() {
    let Some(frobby) = &*FROBBY else {
        return compare(1, |_| Default::default());
    };
    let options = |help: &str| {
        let lines = help
            .lines()
            .filter_map(|line| line.strip_prefix(" -")?.split(' ').next());
        lines
            .map(str::to_owned)
            .collect::<std::collections::BTreeSet<_>>()
    };
    let overview = run(frobby, "help", "").err;
    let actions: Vec<_> = overview
        .lines()
        .filter_map(|line| Some(line.split_once(" - ")?.0))
        .collect();
    assert!(actions.len() >= 17);
    for action in actions.into_iter().chain(["frobgrob"]) {
        let help = format!("help {action}");
        assert_eq!(
            options(&run(OURS, &help, "").err),
            options(&run(frobby, &help, "").err),
            "{action}"
        );
    }
}
