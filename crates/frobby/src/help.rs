//! The texts of `frobby help`.

use crate::actions::{ACTIONS, Action};
use crate::options::{Value, flags};

pub(crate) const FORMATS: &str = "\
Actions read standard input and write standard output. The first character of the input tells its
format, unless -iformat names one. The output has the same format, unless -oformat names another.

  format    starts with  read and written
  4ti2      a number     ideals, lists of ideals, polynomials
  m2        R            ideals, lists of ideals, polynomials
  monos     v            ideals, lists of ideals
  newmonos  (            ideals
  singular  r            ideals, polynomials
  cocoa4    U            ideals, polynomials
  count                  written only: the number of generators or terms
  null                   reads nothing and writes nothing

To see what a format looks like, try `frobby genideal -oformat FORMAT`.";

pub(crate) fn overview() -> String {
    let line = |action: &Action| {
        let summary = action.about.lines().next().unwrap_or_default();
        format!("  {:<14}{summary}\n", action.name)
    };
    format!(
        "frobby (monoslice {}): the command line of Frobby version 0.9.5, computed by monoslice.\n\n\
         Usage: frobby ACTION [-OPTION [VALUE]]... < INPUT\n\n{}\n\
         Actions, options and formats can be cut to a unique prefix. `frobby help ACTION` lists the\n\
         options, and `frobby help io` the formats. MONOSLICE_THREADS=N limits the threads.",
        env!("CARGO_PKG_VERSION"),
        ACTIONS.iter().map(line).collect::<String>(),
    )
}

pub(crate) fn action(action: &Action) -> String {
    let mut text = format!("frobby {}: {}\n", action.name, action.about);
    let mut flags: Vec<_> = flags(action.options).collect();
    flags.sort_by_key(|flag| flag.name);
    let mut ignored = String::new();
    for flag in flags {
        let kind = match flag.default {
            Value::Switch(_) => "[on|off]",
            Value::Number(_) => "NUMBER",
            Value::Word(_) => "WORD",
        };
        let head = format!("\n -{} {kind}", flag.name);
        match flag.help {
            "" => ignored += &head,
            help => text += &format!("{head} (default: {})\n    {help}", flag.default),
        }
    }
    if !ignored.is_empty() {
        text +=
            "\n\nThese concern Frobby's own algorithms. They are checked, and have no effect:\n";
    }
    text + &ignored
}
