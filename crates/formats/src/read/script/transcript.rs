//! Macaulay2 sessions, where exponents are printed a line above and subscripts a line below:
//!
//! ```text
//!                      2
//! o2 = monomialIdeal (x , x x )
//!                      1   1 2
//! ```

use crate::Error;

/// The text after a label such as `o2 = `.
fn after_label<'a>(line: &'a str, letter: char, sign: &str) -> Option<&'a str> {
    let number = line.trim_start().strip_prefix(letter)?;
    let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.strip_prefix(sign)
        .filter(|_| rest.len() < number.len())
}

/// Whether a line could hold the exponents or subscripts of another.
fn is_script(line: &str) -> bool {
    line.starts_with(' ')
        && !line.trim().is_empty()
        && line
            .bytes()
            .all(|b| b.is_ascii_digit() || b" ,".contains(&b))
}

fn is_rule(line: &str) -> bool {
    line.trim().len() >= 5 && line.trim().bytes().all(|byte| byte == b'-')
}

fn is_ideal(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '{', '(']);
    ["monomialIdeal", "ideal", "|"]
        .iter()
        .any(|start| text.starts_with(start))
}

/// Whether every digit of `script` stands over or under a space of `base`.
fn fits(script: &str, base: &str) -> bool {
    let blank = |i| base.as_bytes().get(i).is_none_or(|&byte| byte == b' ');
    is_script(script)
        && script
            .bytes()
            .enumerate()
            .all(|(i, byte)| byte == b' ' || blank(i))
}

fn is_session(text: &str) -> bool {
    let mut head = text.lines().filter(|line| !line.trim().is_empty());
    let (first, second) = (head.next().unwrap_or(""), head.next().unwrap_or(""));
    let stacked = |base: &str, script| {
        is_ideal(base) && !base.trim_end().ends_with('(') && fits(script, base)
    };
    let output = |line| {
        after_label(line, 'o', " = ").is_some_and(|rest| is_ideal(rest) || !rest.contains(';'))
    };
    first.starts_with("Macaulay2, version")
        || after_label(first, 'i', " : ").is_some()
        || output(first)
        || is_script(first) && output(second)
        || stacked(first, second)
        || stacked(second, first)
}

/// A session as plain statements on the same lines, or `None` for any other text. An ideal that
/// was printed stands in for the input that made it.
pub(in crate::read) fn flatten(text: &str) -> Result<Option<String>, Error> {
    if !is_session(crate::read::detect::head(text)) {
        return Ok(None);
    }
    let lines: Vec<&str> = text.lines().map(str::trim_end).collect();
    let mut flat = vec![String::new(); lines.len()];
    let (mut i, mut input) = (0, 0..0);
    let mut banner = text.trim_start().starts_with("Macaulay2, version");
    while i < lines.len() {
        let line = lines[i];
        let output = after_label(line, 'o', " = ");
        if let Some(statement) = after_label(line, 'i', " :") {
            (flat[i], input, banner) = (statement.to_owned(), i..i + 1, false);
        } else if output.is_some() || is_ideal(line) && input.end != i.max(1) {
            let indent = output.map_or(0, |rest| line.len() - rest.len());
            let (merged, end) = unstack(&lines, i, indent).map_err(|i| {
                let at = lines[i].trim_start().as_ptr().addr() - text.as_ptr().addr();
                Error::at(at, "this line may start a generator or continue one")
                    .with_hint("paste what `toString I` prints")
                    .locate(text)
            })?;
            let ring = lines[end..]
                .iter()
                .take(3)
                .any(|line| line.ends_with("Ring"));
            if !ring {
                drop_last_statement(&mut flat[std::mem::take(&mut input)]);
            }
            if is_ideal(&merged) || merged.contains('[') && input.is_empty() {
                flat[i] = merged;
            }
            i = end - 1;
        } else if input.end == i && !input.is_empty() && !line.is_empty() {
            (flat[i], input.end) = (line.to_owned(), i + 1);
        } else if !(banner || after_label(line, 'o', " :").is_some() || is_exponents(&lines[i..])) {
            flat[i] = line.to_owned();
        }
        i += 1;
    }
    Ok(Some(flat.join("\n")))
}

fn is_exponents(lines: &[&str]) -> bool {
    lines.get(1).is_some_and(|base| fits(lines[0], base))
}

fn drop_last_statement(input: &mut [String]) {
    for line in input.iter_mut().rev() {
        match line.rfind(';') {
            Some(end) => return line.truncate(end + 1),
            None => line.clear(),
        }
    }
}

/// Joins the output that starts at line `i`, through the rules where it wraps, into one line.
/// Also returns the index of the line after it. Fails with a line that may or may not start
/// inside a monomial.
fn unstack(lines: &[&str], mut i: usize, indent: usize) -> Result<(String, usize), usize> {
    let mut rows: [Vec<u8>; 3] = Default::default();
    loop {
        let script = |at: usize| lines.get(at).copied().filter(|line| fits(line, lines[i]));
        let parts = [script(i.wrapping_sub(1)), Some(lines[i]), script(i + 1)];
        let (start, end) = (rows[1].len(), i + 1 + usize::from(parts[2].is_some()));
        for (row, part) in rows.iter_mut().zip(parts) {
            row.extend(
                part.and_then(|part| part.as_bytes().get(indent..))
                    .unwrap_or(&[]),
            );
        }
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        rows.iter_mut().for_each(|row| row.resize(width, b' '));
        let Some(rule) = lines
            .get(end)
            .filter(|line| is_rule(line) && end + 1 < lines.len())
        else {
            return Ok((merge(&rows), end));
        };
        i = end + 1 + usize::from(is_exponents(&lines[end + 1..]));
        // Only in a matrix does a space separate. A line breaks at one if it has one near its end.
        let (segment, next) = (&rows[1][start..], lines[i].trim_start());
        let inside = segment.last().is_some_and(|byte| b"_^(,".contains(byte))
            || next.starts_with(['_', '^', '(', ')', ',']);
        if rows[1].starts_with(b"|") && !inside {
            let third = rule.trim().len() / 3;
            if segment.len() > 2 * third
                && !segment[third..].contains(&b' ')
                && !next.starts_with('|')
            {
                return Err(i);
            }
            rows.iter_mut().for_each(|row| row.push(b' '));
        }
    }
}

fn merge([above, base, below]: &[Vec<u8>; 3]) -> String {
    let (mut merged, mut column) = (Vec::new(), 0);
    while column < base.len() {
        let run = |row: &[u8]| {
            row[column..]
                .iter()
                .take_while(|&&byte| byte != b' ')
                .count()
        };
        let (raised, lowered) = (run(above), run(below));
        if lowered > 0 {
            merged.extend([b"_(", &below[column..column + lowered], b")"].concat());
        }
        if raised > 0 {
            merged.extend([b"^", &above[column..column + raised]].concat());
        }
        match raised.max(lowered) {
            0 => merged.push(base[column]),
            len if base.get(column + len).is_some_and(u8::is_ascii_alphabetic) => merged.push(b'*'),
            _ => {}
        }
        column += raised.max(lowered).max(1);
    }
    String::from_utf8_lossy(&merged).into_owned()
}
