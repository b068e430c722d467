//! How an action ends when it does not succeed.

use std::fmt::Display;
use std::io::{self, Write};

use monoslice_formats::WriteError;

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

pub(crate) enum Failure {
    Error(String),
    /// Whoever read the output has all that they want.
    ClosedPipe,
}

pub(crate) fn refuse<T>(message: impl Display) -> Result<T> {
    Err(Failure::Error(message.to_string()))
}

/// Writes a line to standard error, which may be closed.
pub(crate) fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

macro_rules! from_message {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::Error(error.to_string())
            }
        }
    )*};
}

from_message!(
    String,
    monoslice_core::Error,
    monoslice_formats::Error,
    monoslice_lattice::Error
);

/// For errors of writing.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Error(format!("cannot write the output: {error}")),
        }
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Io(error) => error.into(),
            error => Self::Error(error.to_string()),
        }
    }
}
