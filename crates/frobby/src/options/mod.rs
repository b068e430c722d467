//! Frobby's option syntax: one dash, any unique prefix of the name, then the value as its own word.

pub(crate) mod heuristics;

use std::fmt;

use monoslice_core::Options;

use crate::failure::{Result, refuse};

/// The value of an option, which also tells its type.
#[derive(Clone, Copy)]
pub(crate) enum Value<'a> {
    Switch(bool),
    Number(usize),
    Word(&'a str),
}

/// An option of an action.
pub(crate) struct Flag {
    pub name: &'static str,
    pub default: Value<'static>,
    /// Empty if the option is accepted and has no effect.
    pub help: &'static str,
}

pub(crate) const fn switch(name: &'static str, on: bool, help: &'static str) -> Flag {
    let default = Value::Switch(on);
    Flag {
        name,
        default,
        help,
    }
}

pub(crate) const fn number(name: &'static str, default: usize, help: &'static str) -> Flag {
    let default = Value::Number(default);
    Flag {
        name,
        default,
        help,
    }
}

pub(crate) const fn word(name: &'static str, default: &'static str, help: &'static str) -> Flag {
    let default = Value::Word(default);
    Flag {
        name,
        default,
        help,
    }
}

const TIME: Flag = switch("time", false, "Write the time taken to standard error.");

/// The options of an action, in groups that several actions can share.
pub(crate) type Groups = &'static [&'static [Flag]];

/// The options of these groups and the one that every action has.
pub(crate) fn flags(groups: Groups) -> impl Iterator<Item = &'static Flag> {
    groups.iter().copied().flatten().chain([&TIME])
}

/// The index of the name that is `prefix`, or else of the only one that starts with it.
pub(crate) fn by_prefix(what: &str, prefix: &str, names: &[&str]) -> Result<usize> {
    if let Some(index) = names.iter().position(|&name| name == prefix) {
        return Ok(index);
    }
    let matches = (0..names.len()).filter(|&i| names[i].starts_with(prefix));
    match matches.collect::<Vec<_>>()[..] {
        [index] => Ok(index),
        [] => refuse(format_args!(
            "no {what} starts with {prefix:?}; the choices are {}",
            names.join(", ")
        )),
        ref several => {
            let names: Vec<_> = several.iter().map(|&i| names[i]).collect();
            refuse(format_args!(
                "more than one {what} starts with {prefix:?}: {}",
                names.join(", ")
            ))
        }
    }
}

/// Accepts only a whole name.
pub(crate) fn one_of(what: &str, name: &str, names: &[&str]) -> Result {
    match names.contains(&name) {
        true => Ok(()),
        false => refuse(format_args!(
            "{name:?} is no {what}; the choices are {}",
            names.join(", ")
        )),
    }
}

/// The value of each option of an action.
pub(crate) struct Settings<'a> {
    values: Vec<(&'static str, Value<'a>)>,
    /// For monoslice's computations.
    pub compute: Options,
}

impl<'a> Settings<'a> {
    pub fn parse(groups: Groups, words: &'a [String]) -> Result<Self> {
        let mut values: Vec<_> = flags(groups)
            .map(|flag| (flag.name, flag.default))
            .collect();
        let names: Vec<_> = values.iter().map(|value| value.0).collect();
        for option in words.chunk_by(|_, next| !next.starts_with('-')) {
            let Some(prefix) = option[0].strip_prefix('-') else {
                return refuse(format_args!(
                    "expected an option, which starts with a dash, but found {:?}; \
                     the input is read from standard input",
                    option[0]
                ));
            };
            let (name, value) = &mut values[by_prefix("option", prefix, &names)?];
            *value = value.replaced(&option[1..]).map_err(|expected| {
                format!(
                    "-{name} takes {expected}, but was given {:?}",
                    option[1..].join(" ")
                )
            })?;
        }
        let compute = crate::threads::options()?;
        Ok(Self { values, compute })
    }

    fn get(&self, name: &str) -> Option<Value<'a>> {
        self.values
            .iter()
            .find(|value| value.0 == name)
            .map(|value| value.1)
    }

    /// A switch that the action lacks is off.
    pub fn is_on(&self, name: &str) -> bool {
        matches!(self.get(name), Some(Value::Switch(true)))
    }

    pub fn number(&self, name: &str) -> usize {
        match self.get(name) {
            Some(Value::Number(number)) => number,
            _ => unreachable!("the action has no number -{name}"),
        }
    }

    pub fn word(&self, name: &str) -> &'a str {
        match self.get(name) {
            Some(Value::Word(word)) => word,
            _ => unreachable!("the action has no word -{name}"),
        }
    }
}

impl<'a> Value<'a> {
    /// The value of the same type that these words give, or what they should have been.
    fn replaced(self, words: &'a [String]) -> std::result::Result<Self, &'static str> {
        let number = |word: &str| word.parse::<u32>().ok().filter(|_| !word.starts_with('+'));
        match (self, words) {
            (Self::Switch(_), []) => Ok(Self::Switch(true)),
            (Self::Switch(_), [word]) if word == "on" || word == "off" => {
                Ok(Self::Switch(word == "on"))
            }
            (Self::Switch(_), _) => Err("on, off or nothing"),
            (Self::Number(_), _) => {
                match (words.len(), words.first().and_then(|word| number(word))) {
                    (1, Some(number)) => Ok(Self::Number(number as usize)),
                    _ => Err("one whole number from 0 to 2^32 - 1"),
                }
            }
            (Self::Word(_), [word]) => Ok(Self::Word(word)),
            (Self::Word(_), _) => Err("one word"),
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Switch(on) => f.write_str(if *on { "on" } else { "off" }),
            Self::Number(number) => number.fmt(f),
            Self::Word(word) => f.write_str(word),
        }
    }
}
