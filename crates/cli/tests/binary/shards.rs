//! `--shard`: separate processes against the whole.

use crate::shell::{Shell, rows};

#[test]
fn shards_together_are_the_whole() {
    let shell = Shell::new();
    for (family, command) in [
        ("generic 7 60", "decompose"),
        ("nongeneric 6 80", "dual"),
        ("max-power 5 6", "socle"),
        ("sets 20 30 25", "hitting-sets --max-size 6"),
        ("matching 22", "primes --minimal"),
    ] {
        shell.ok(&format!("monoslice generate {family} -o ideal"));
        let (run, mut all) = (format!("monoslice {command} ideal --to 4ti2"), Vec::new());
        for (index, flags) in
            (1..).zip(["--threads 1", "--threads 3", "--sort", "--no-independence"])
        {
            let shard = rows(&shell.ok(&format!("{run} --shard {index}/4 {flags}")));
            let count = shell.ok(&format!(
                "MONOSLICE_SIMD=portable {run} --shard {index}/4 --count"
            ));
            assert!(!shard.is_empty(), "{family}");
            assert_eq!(count, format!("{}\n", shard.len()), "{family}");
            all.extend(shard);
        }
        all.sort_unstable();
        assert!(all == rows(&shell.ok(&run)), "{family}");
    }
}

#[test]
fn the_best_shard_has_the_optimum() {
    let shell = Shell::new();
    shell.ok("monoslice generate generic 7 60 -o ideal");
    let value = |flags: &str| {
        let out = shell.ok(&format!("monoslice optimize ideal --socle {flags}"));
        out.lines().next().unwrap().parse::<u64>().unwrap()
    };
    let values = [1, 2, 3].map(|index| value(&format!("--shard {index}/3")));
    assert_eq!(values.iter().max(), Some(&value("")));
    assert!(values.iter().min() < values.iter().max());
}

#[test]
fn a_shard_that_cannot_be_is_refused() {
    let shell = Shell::new();
    shell.write("ideal", "x^2, x*y");
    for (flags, message) in [
        ("0/4", "the first is 1"),
        ("5/4", "the first is 1"),
        ("1/0", "1 to 65536"),
        ("1/65537", "1 to 65536"),
        ("3", "as in 3/16"),
        ("1/2 --strategy median", "strategy auto"),
    ] {
        shell.fails(
            &format!("monoslice decompose ideal --shard {flags}"),
            2,
            message,
        );
    }
    shell.fails(
        "monoslice primary ideal --shard 1/2",
        2,
        "does not work with primary",
    );
}
