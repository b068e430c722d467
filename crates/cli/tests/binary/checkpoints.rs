//! `--checkpoint`, with real processes and real signals.

use std::collections::BTreeMap;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::shell::Shell;

fn read(shell: &Shell, name: &str) -> Option<String> {
    std::fs::read_to_string(shell.folder().join(name)).ok()
}

fn files(shell: &Shell) -> BTreeMap<String, Vec<u8>> {
    let entries = std::fs::read_dir(shell.folder()).unwrap().flatten();
    let file = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().unwrap();
        (name, std::fs::read(entry.path()).unwrap())
    };
    entries.map(file).collect()
}

/// The results of a document in any order, and its frame.
fn lines(text: &str) -> (Vec<&str>, usize) {
    let mut lines: Vec<_> = text
        .lines()
        .map(|l| l.trim_end_matches([',', ';']))
        .collect();
    lines.sort_unstable();
    (lines, text.len())
}

fn spawn(shell: &Shell, arguments: &str) -> Child {
    let mut command = shell.command(&format!("exec monoslice {arguments}"));
    command.stdout(Stdio::null()).stderr(Stdio::null());
    command.spawn().unwrap()
}

/// Waits until the checkpoint `ck` is not `before`, or the process has ended.
fn await_change(shell: &Shell, child: &mut Child, before: &Option<String>) {
    let start = Instant::now();
    while read(shell, "ck") == *before && child.try_wait().unwrap().is_none() {
        assert!(start.elapsed().as_secs() < 60, "no checkpoint was saved");
        std::thread::sleep(Duration::from_micros(200));
    }
}

/// Kills a command at random moments until it gets through, and returns how often.
fn kill_until_done(shell: &Shell, arguments: &str, rng: &mut impl Rng) -> u32 {
    for kills in 0.. {
        let (threads, before) = (rng.random_range(1..4), read(shell, "ck"));
        let flags = format!("--checkpoint ck --checkpoint-interval 0.0005 --threads {threads}");
        let mut child = spawn(shell, &format!("{arguments} {flags}"));
        if rng.random_bool(0.8) {
            await_change(shell, &mut child, &before);
        }
        // The waits grow, so that a slow machine gets through too.
        std::thread::sleep(Duration::from_micros(
            rng.random_range(0..2000 * (kills + 1)),
        ));
        child.kill().unwrap();
        let status = child.wait().unwrap();
        if status.signal().is_none() {
            assert!(
                status.success(),
                "{arguments}: {:?}",
                shell.run(&format!("monoslice {arguments} {flags}"))
            );
            return kills as u32;
        }
    }
    unreachable!()
}

#[test]
fn every_result_is_there_once_after_kills_at_random_moments() {
    let shell = Shell::new();
    shell.ok(
        "monoslice generate generic 8 90 -o generic; monoslice generate generic 9 200 -o large",
    );
    shell.ok("monoslice generate path 38 -o path; monoslice generate matching 32 -o product");
    let rounds = std::env::var("MONOSLICE_TEST_MULTIPLIER").map_or(1, |m| m.parse().unwrap());
    for mut rng in (0..rounds).map(ChaCha8Rng::seed_from_u64) {
        let mut kills = 0;
        for arguments in [
            "decompose generic --to m2",
            "decompose generic --to csv --labels --shard 2/5",
            "dual generic --to 4ti2",
            "socle generic --to json",
            "hitting-sets path --to sets",
            "primes --minimal product --to singular",
            "decompose large --count",
            "decompose large --count --limit 500000",
            "optimize large --all --no-bound --weights 1,0,0,0,0,0,0,0,1/2",
            "optimize large --all --socle --minimize",
        ] {
            kills += kill_until_done(&shell, &format!("{arguments} -o out"), &mut rng);
            let expected = shell.ok(&format!("monoslice {arguments}"));
            assert!(
                lines(&read(&shell, "out").unwrap()) == lines(&expected),
                "{arguments}"
            );
            assert_eq!(read(&shell, "out.partial"), None);
            shell.ok("rm ck out");
        }
        assert!(kills >= 10, "only {kills} runs were killed");
    }
}

#[test]
fn a_limit_holds_across_kills() {
    let (shell, mut rng) = (Shell::new(), ChaCha8Rng::seed_from_u64(1));
    shell.ok("monoslice generate path 60 -o ideal");
    kill_until_done(
        &shell,
        "hitting-sets ideal --to sets --limit 70000 -o out",
        &mut rng,
    );
    assert_eq!(
        shell
            .ok("wc -l < out; sort -u out | wc -l")
            .replace(' ', ""),
        "70000\n70000\n"
    );
}

#[test]
fn signals_save_and_a_second_process_is_kept_out() {
    let shell = Shell::new();
    shell.ok("monoslice generate generic 30 300 -o ideal");
    let arguments =
        "decompose ideal --count --threads 2 --checkpoint ck --checkpoint-interval 3600";
    let found = || {
        let text = read(&shell, "ck").unwrap();
        let line = text.lines().find_map(|line| line.strip_prefix("found "));
        line.unwrap().parse::<u64>().unwrap()
    };
    let mut last = 0;
    for (signal, code, killer) in [("TERM", None, Some(15)), ("INT", Some(130), None)] {
        // A signal that comes before the search has begun finds nothing to save.
        for wait in (0..8).map(|doublings| 100 << doublings) {
            let mut child = spawn(&shell, arguments);
            await_change(&shell, &mut child, &None);
            std::thread::sleep(Duration::from_millis(wait));
            if last == 0 {
                shell.fails(&format!("monoslice {arguments}"), 1, "another process");
            }
            shell.ok(&format!("kill -{signal} {}", child.id()));
            let status = child.wait().unwrap();
            if found() > last {
                assert_eq!((status.code(), status.signal()), (code, killer));
                break;
            }
        }
        assert!(found() > last);
        last = found();
    }
}

#[test]
fn a_finished_run_is_not_done_again() {
    let shell = Shell::new();
    shell.write("ideal", "x^2, x*y, y^3");
    for format in ["plain", "4ti2"] {
        let run = format!("monoslice dual ideal --to {format}");
        let expected = shell.ok(&run);
        let to_file = format!("{run} --checkpoint ck -o out");
        shell.ok(&format!("echo old > out; chmod 600 out; {to_file}"));
        assert!(shell.ok("ls -l out").starts_with("-rw-------"));
        assert!(shell.run(&to_file).2.contains("complete already"));
        assert_eq!(lines(&read(&shell, "out").unwrap()), lines(&expected));
        shell.fails(&format!("echo >> out; {to_file}"), 1, "has changed since");
        shell.ok("rm ck");
        for _ in 0..2 {
            assert_eq!(
                lines(&shell.ok(&format!("{run} --checkpoint ck"))),
                lines(&expected)
            );
        }
        shell.ok("rm ck ck.results");
    }
}

/// A listing that SIGTERM has stopped, as release 0.1 left it. Never make these files again.
fn format_1() -> (Shell, &'static str) {
    let shell = Shell::new();
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/checkpoint-1");
    for file in std::fs::read_dir(fixture).unwrap().flatten() {
        std::fs::copy(file.path(), shell.folder().join(file.file_name())).unwrap();
    }
    (
        shell,
        "monoslice decompose ideal --to csv --checkpoint ck -o out",
    )
}

#[test]
fn checkpoints_of_format_1_resume() {
    let (shell, resume) = format_1();
    let before = read(&shell, "out.partial").unwrap();
    shell.ok(&format!("echo half a li >> out.partial; {resume}"));
    assert!(read(&shell, "out").unwrap().starts_with(&before));
    shell.ok("monoslice verify ideal out");
    for (arguments, name) in [
        ("dual --count --shard 1/2", "count"),
        ("optimize --all --no-bound", "optimum"),
    ] {
        let resumed = shell.ok(&format!("monoslice {arguments} ideal --checkpoint {name}"));
        assert_eq!(resumed, shell.ok(&format!("monoslice {arguments} ideal")));
    }
}

#[test]
fn a_wrong_checkpoint_is_refused_and_nothing_is_changed() {
    let edit = |script: &str, file: &str| format!("sed '{script}' {file} > new; mv new {file}");
    let none = || ("", "");
    for (prepare, (old, new), message) in [
        (edit("s/^found /found 1/", "ck"), none(), "damaged"),
        (edit("$d", "ck"), none(), "damaged"),
        (": > ck".into(), none(), "no checkpoint"),
        (edit("1s/1/2/", "ck"), none(), "has format 2"),
        (
            "monoslice generate generic 6 20 -o ideal".into(),
            none(),
            "another input",
        ),
        (":".into(), ("decompose", "dual"), "another input or job"),
        (
            ":".into(),
            ("csv", "csv --shard 1/2"),
            "another input or job",
        ),
        (":".into(), ("csv", "csv --count"), "another input or job"),
        (":".into(), ("csv", "json"), "another job"),
        (":".into(), ("csv", "csv --labels"), "another job"),
        (":".into(), ("csv", "csv --limit 9"), "another job"),
        (":".into(), ("-o out", "-o other"), "another job"),
        (":".into(), ("ck -o", "ideal -o"), "no checkpoint"),
        ("rm out.partial".into(), none(), "is missing"),
        (
            edit("$d", "out.partial"),
            none(),
            "not as the checkpoint left it",
        ),
        (
            edit("$s/,/;/", "out.partial"),
            none(),
            "not as the checkpoint left it",
        ),
        ("rm ck".into(), none(), "out.partial exists"),
    ] {
        let (shell, resume) = format_1();
        shell.ok(&format!("echo precious > out; {prepare}"));
        let before = files(&shell);
        shell.fails(&resume.replacen(old, new, 1), 1, message);
        assert!(files(&shell) == before, "{prepare} {new}");
    }
}

#[test]
fn what_cannot_have_a_checkpoint_is_refused_before_any_file_is_made() {
    let shell = Shell::new();
    shell.write("ideal", "x^2, x*y");
    shell.write("list", "(x, y)\n(x^2)\n");
    for (arguments, status, message) in [
        ("decompose ideal --sort", 2, "--sort"),
        ("decompose ideal --strategy median", 2, "strategy auto"),
        ("decompose ideal --checkpoint-interval 0", 2, "positive"),
        ("decompose ideal -o ./ck", 2, "would replace the checkpoint"),
        (
            "decompose ideal --count -o ck",
            2,
            "would replace the checkpoint",
        ),
        (
            "decompose ideal --count -o no/out",
            1,
            "cannot write no/out",
        ),
        ("decompose ideal --labels --to m2", 1, "cannot hold labels"),
        ("decompose list", 1, "one ideal"),
        ("primary ideal", 2, "does not work with primary"),
        ("primes ideal", 2, "without --minimal"),
    ] {
        shell.fails(
            &format!("monoslice {arguments} --checkpoint ck"),
            status,
            message,
        );
        assert_eq!(files(&shell).len(), 2, "{arguments}");
    }
}

#[test]
fn a_full_disk_is_an_error_and_the_run_resumes() {
    let shell = Shell::new();
    shell.ok("monoslice generate generic 8 60 -o ideal");
    let run = "monoslice decompose ideal --checkpoint ck --checkpoint-interval 0.0005 -o out";
    shell.fails(
        &format!("ulimit -f 400; {run}"),
        1,
        "cannot write the output",
    );
    shell.ok(&format!("{run} && monoslice verify ideal out"));
}
