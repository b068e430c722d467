//! Bad input and bad usage: the status, the message, and nothing on standard output.

use crate::shell::Shell;

fn shell() -> Shell {
    let shell = Shell::new();
    shell.write("ideal", "x^2, x*y");
    shell
}

#[test]
fn bad_input_names_its_place_and_cause() {
    let shell = shell();
    shell.write("sum", "x^2,\nx*y + z");
    for command in ["decompose", "dual", "socle", "minimize", "convert", "info"] {
        shell.fails(
            &format!("monoslice {command} sum"),
            1,
            "sum: line 2, column 5",
        );
        shell.fails(
            &format!("monoslice {command} absent"),
            1,
            "cannot read absent",
        );
        shell.fails(&format!("monoslice {command} ."), 1, "directory");
        shell.fails(&format!("monoslice {command}"), 1, "empty");
    }
    shell.fails("monoslice generate random 1 2 5", 1, "no room");
    shell.fails("monoslice generate dual-matching 1000", 1, "100 million");
}

#[test]
fn a_point_must_fit() {
    let shell = shell();
    shell.fails("monoslice dual ideal --point 1,1", 1, "at least 2");
    shell.fails("monoslice dual ideal --point 2", 1, "expected 2 entries");
    shell.fails(
        "monoslice dual ideal --point 2,2,2",
        1,
        "expected 2 entries",
    );
    shell.fails("monoslice dual ideal --point -2,2", 1, "negative");
}

#[test]
fn bad_usage_has_status_2() {
    let shell = shell();
    shell.fails("monoslice", 2, "Usage");
    shell.fails("monoslice decompse", 2, "decompose");
    shell.fails("monoslice dual ideal --to pdf", 2, "4ti2");
    shell.fails("monoslice dual ideal --strategy best", 2, "median");
    shell.fails("monoslice dual ideal --threads 0", 2, "--threads");
    shell.fails("monoslice dual ideal --limit many", 2, "--limit");
    shell.fails("MONOSLICE_SIMD=sse monoslice dual ideal", 2, "portable");
    shell.fails("monoslice verify - -", 2, "standard input");
    shell.fails("monoslice completions", 2, "SHELL");
}

#[test]
fn verify_names_the_fault() {
    let shell = shell();
    for (components, message) in [
        ("(x)", "the component (x^2, y) is missing"),
        (
            "(x)\n(x^2, y)\n(x)",
            "component 3, (x), repeats component 1",
        ),
        (
            "(x)\n(x^2, y^2)",
            "(x^2, y^2), is wrong: it does not contain the generator x*y",
        ),
        (
            "(x, y)\n(x)\n(x^2, y)",
            "component 1, (x, y), is wrong: a smaller",
        ),
    ] {
        shell.write("claim", components);
        shell.fails("monoslice verify ideal claim", 1, message);
    }
}

#[test]
fn completions_and_the_manual_page_know_the_flags() {
    for what in ["bash", "zsh", "fish", "--man"] {
        let text = shell().ok(&format!("monoslice completions {what}"));
        assert!(text.replace('\\', "").contains("max-size"), "{what}");
    }
}

#[test]
fn a_full_stop_between_names_is_not_a_separator() {
    let shell = Shell::new();
    shell.fails(
        "printf 'a.b\\nc\\n' | monoslice convert",
        1,
        "expected a comma",
    );
    assert_eq!(shell.ok("echo 'a*b, c.' | monoslice convert"), "a*b\nc\n");
}
