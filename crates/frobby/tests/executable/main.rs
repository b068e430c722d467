//! The built `frobby`, on known answers and beside the real one.

mod cases;
mod comparison;
mod known;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const OURS: &str = env!("CARGO_BIN_EXE_frobby");

#[derive(Debug)]
struct Outcome {
    status: Option<i32>,
    out: String,
    err: String,
}

fn run(program: impl AsRef<Path>, arguments: &str, input: &str) -> Outcome {
    let mut child = Command::new(program.as_ref())
        .args(arguments.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A bad option ends the program before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    Outcome {
        status: output.status.code(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

#[track_caller]
fn answer(arguments: &str, input: &str) -> String {
    let outcome = run(OURS, arguments, input);
    assert_eq!(outcome.status, Some(0), "{arguments}: {outcome:?}");
    outcome.out
}
