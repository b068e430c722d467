//! Polynomial rings, as far as a file needs them.

use std::sync::Arc;

/// The names of the variables, and the characteristic of the coefficients. Cloning is cheap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ring {
    names: Arc<[String]>,
    pub(crate) characteristic: u64,
}

impl Ring {
    /// The ring over the rationals with these variables. A name is any text: a writer renames
    /// those that its format cannot hold, and those that repeat.
    pub fn new<S: Into<String>>(names: impl IntoIterator<Item = S>) -> Self {
        Self {
            names: names.into_iter().map(Into::into).collect(),
            characteristic: 0,
        }
    }

    /// The ring over the rationals in x1, x2, and so on.
    pub fn numbered(variables: usize) -> Self {
        Self::new((1..=variables).map(|i| format!("x{i}")))
    }

    /// The names of the variables.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The prime characteristic that the input declared, or 0.
    pub fn characteristic(&self) -> u64 {
        self.characteristic
    }
}
