//! Tests of the built program, run through a shell as a user would.
#![cfg(unix)]

mod algebra;
mod answers;
mod docs;
mod errors;
mod files;
mod lattice;
mod plot;
mod shell;
mod streaming;
