//! Large input is read and absurd input is refused, under a cap on memory and processor time.

use std::io::{self, Read, Write};
use std::process::Command;

use monoslice_formats::{Format, read};

use crate::support::{document, options};

/// Runs the calling test again in a process with 1 GB of address space and 60 s of processor time.
fn capped(test: &str, body: fn()) {
    if std::env::var_os("MONOSLICE_TEST_CAPPED").is_some() || !cfg!(target_os = "linux") {
        return body();
    }
    let script = "ulimit -v 1000000 && ulimit -t 60 && exec \"$0\" --exact \"$1\"";
    let mut command = Command::new("sh");
    command
        .args(["-c", script])
        .arg(std::env::current_exe().unwrap())
        .arg(format!("limits::{test}"));
    let output = command.env("MONOSLICE_TEST_CAPPED", "1").output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && report.contains("1 passed"),
        "{}\n{report}",
        output.status
    );
}

fn assert_over_limit(input: impl Read) {
    let error = read(input, &options(None))
        .map(drop)
        .unwrap_err()
        .to_string();
    assert!(error.contains("limit") && error.len() < 500, "{error}");
}

#[test]
fn absurd_input_is_refused() {
    capped("absurd_input_is_refused", || {
        for text in [
            "1000000000000 3\n1 2 3\n".into(),
            "1 1000000000000\n1 2 3\n".into(),
            "100000000 0\n".into(),
            "1000000 0\n".repeat(1000),
            "0 1000000\n".repeat(1000),
            "R = QQ[x_1..x_999999999]; ideal x_1".into(),
            "R = QQ[x_(1,1,1)..x_(99999999,99999999,99999999)]".into(),
            "R = QQ[Variables => 99999999999999999999999]; ideal 1".into(),
            "ring r = 0, (x(1..99999)(1..99999)), dp;".into(),
            "R = PolynomialRing(QQ, 999999999, 'x')".into(),
            format!("R = QQ[{0}1..{0}999999]", "x".repeat(900)),
            "(".repeat(1_000_000) + "x" + &")".repeat(1_000_000),
            "ideal(".repeat(100_000),
            "{".repeat(1_000_000) + "x",
            "R = QQ[".to_owned() + &"(".repeat(100_000) + &")".repeat(100_000) + "]",
            format!("x^{}", "9".repeat(1_000_001)),
            "9^999999999999*x".into(),
            "x".repeat(1_000_000),
        ] {
            assert_over_limit(text.as_bytes());
        }
        let deep = "{\"sets\": ".to_owned() + &"[".repeat(1_000_000);
        assert!(read(deep.as_bytes(), &options(None)).is_err());
        assert!(read("199999999 2000000\n1 2 3".as_bytes(), &options(None)).is_err());
        assert!(read(io::repeat(0), &options(None)).is_err());
    });
}

/// The same bytes again and again.
struct Endless(io::Cursor<Vec<u8>>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.position() == self.0.get_ref().len() as u64 {
            self.0.set_position(0);
        }
        self.0.read(buffer)
    }
}

#[test]
fn endless_expansion_is_refused() {
    capped("endless_expansion_is_refused", || {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        gzip.write_all(&[b' '; 1 << 20]).unwrap();
        assert_over_limit(Endless(io::Cursor::new(gzip.finish().unwrap())));
        // A zstd frame header, then blocks that each repeat a space 2^17 times.
        let header = &b"\x28\xb5\x2f\xfd\x00\x58"[..];
        assert_over_limit(header.chain(Endless(io::Cursor::new(b"\x02\x00\x10 ".to_vec()))));
    });
}

#[test]
fn large_input_is_read() {
    capped("large_input_is_read", || {
        let size = |text: String, format| {
            let ideal = document(text, &options(format)).ideals.remove(0).ideal;
            (ideal.variables(), ideal.generators().len())
        };
        let path = |edge: fn(usize) -> String| (1..200_000).map(edge).collect::<String>();
        let edges = path(|i| format!("x_{i}^255*x_{},", i + 1));
        assert_eq!(
            size(format!("R = QQ[x_1..x_200000]; ideal({edges})"), None),
            (200_000, 199_999)
        );
        assert_eq!(size(edges, None), (200_000, 199_999));
        assert_eq!(
            size(
                path(|i| format!("{i}000000 {}000000\n", i + 1)),
                Some(Format::Sets)
            ),
            (200_000, 199_999)
        );
        assert_eq!(
            size(
                "10000000 2\n".to_owned() + &"1 0\n".repeat(10_000_000),
                None
            ),
            (2, 10_000_000)
        );
        let digits = "7".repeat(100_000);
        let read = document(format!("x^{digits}"), &options(None));
        assert_eq!(
            read.ideals[0].ideal.generators().to_rows()[0][0].to_string(),
            digits
        );
    });
}
