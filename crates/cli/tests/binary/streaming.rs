//! Results stream: early stops, flat memory, and progress.

use crate::shell::Shell;

/// Ideals whose components no machine could list.
const ENDLESS: [&str; 2] = ["matching 200", "generic 30 300"];

#[test]
fn a_limit_and_a_closed_pipe_stop_the_search() {
    let shell = Shell::new();
    for family in ENDLESS {
        shell.ok(&format!("monoslice generate {family} -o ideal"));
        for strategy in ["auto", "median"] {
            let run = format!("monoslice decompose ideal --to csv --strategy {strategy}");
            assert_eq!(
                shell.ok(&format!("{run} --limit 1000")).lines().count(),
                1001
            );
            assert_eq!(
                shell.ok(&format!("{run} --limit 7 --sort")).lines().count(),
                8
            );
            assert_eq!(shell.ok(&format!("{run} --limit 0")).lines().count(), 1);
            assert_eq!(shell.ok(&format!("{run} --limit 5 --count")), "5\n");
            let (_, out, err) = shell.run(&format!("({run}; echo $? >&2) | head -n 3"));
            assert_eq!((out.lines().count(), &*err), (3, "0\n"));
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ten_million_components_need_less_than_50_mb() {
    use std::io::Read;

    let shell = Shell::new();
    // Three staircases of 216 corners, in two variables each.
    let stairs = |k| (0..=216).map(move |e| format!("x{k}^{e}*y{k}^{}", 216 - e));
    shell.write(
        "ideal",
        &(1..=3).flat_map(stairs).collect::<Vec<_>>().join(",\n"),
    );
    for flags in ["--to 4ti2", "--to csv --sort --strategy median"] {
        let mut command = shell.command(&format!("exec monoslice decompose ideal {flags}"));
        let mut child = command
            .stdout(std::process::Stdio::piped())
            .spawn()
            .unwrap();
        let (mut out, status) = (
            child.stdout.take().unwrap(),
            format!("/proc/{}/status", child.id()),
        );
        let (mut chunk, mut lines, mut peak_kb) = (Vec::new(), 0, 0);
        while out.by_ref().take(1 << 20).read_to_end(&mut chunk).unwrap() > 0 {
            lines += chunk.drain(..).filter(|&byte| byte == b'\n').count();
            let status = std::fs::read_to_string(&status).unwrap();
            if let Some((_, rest)) = status.split_once("VmHWM:") {
                peak_kb = rest.split_whitespace().next().unwrap().parse().unwrap();
            }
        }
        assert!(child.wait().unwrap().success());
        // 4ti2 has a line of names at the end, besides its header.
        assert!(
            [1, 2].contains(&(lines - 216 * 216 * 216)),
            "{flags}: {lines} lines"
        );
        assert!((1..50_000).contains(&peak_kb), "{flags}: {peak_kb} kB");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn progress_shows_on_a_terminal_only() {
    let shell = Shell::new();
    if !shell.has("script") {
        return;
    }
    shell.ok("monoslice generate generic 30 300 -o ideal");
    let long = "timeout --foreground 2 monoslice decompose ideal --count --threads 1";
    let (_, shown, err) = shell.run(&format!("{long} & script -qc '{long}' /dev/null; wait"));
    assert!(
        shown.contains("\r0:0") && shown.contains(" components, "),
        "{shown:?}"
    );
    assert_eq!(err, "");
}

#[test]
fn a_closed_pipe_stops_a_search_that_has_written_nothing() {
    let shell = Shell::new();
    shell.ok("monoslice generate path 500 -o ideal");
    for flags in ["--count", "--to 4ti2", "--sort"] {
        let run =
            format!("(timeout 60 monoslice decompose ideal {flags}; echo $? > status) | true");
        assert_eq!(shell.ok(&format!("{run}; cat status")), "0\n");
    }
}

#[test]
fn the_primes_of_a_squarefree_ideal_are_not_held() {
    let shell = Shell::new();
    shell.ok("monoslice generate matching 140 -o ideal");
    for command in ["primes", "primary", "standard-pairs"] {
        let count = shell.ok(&format!("monoslice {command} ideal --count"));
        assert_eq!(count, format!("{}\n", 1u128 << 70));
        let one = shell.ok(&format!("monoslice {command} ideal --limit 1"));
        assert_eq!(
            one.lines().filter(|line| line.contains('(')).count(),
            1,
            "{one}"
        );
    }
}

#[test]
fn optimization_over_very_many_variables() {
    let shell = Shell::new();
    shell.ok("seq 20000 | sed 's/^/hub v/' > star");
    assert!(
        shell
            .ok("monoslice optimize --from sets star")
            .starts_with("20000\n")
    );
}
