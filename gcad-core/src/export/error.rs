//! Why an export fails.

use std::path::PathBuf;

use crate::diagnostic::Diagnostic;
use crate::solid;

/// Why there is no file. An old one is then as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// What was asked for cannot be made.
    #[error("{0}")]
    Request(String),
    /// It was made, but cannot be written.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// Where it should go.
        path: PathBuf,
        /// Why it cannot.
        cause: std::io::Error,
    },
    /// The fault is at a place in the program.
    #[doc(hidden)]
    #[error("{}", .0.message)]
    Program(Box<Diagnostic>),
}

impl Error {
    pub(super) fn of_solid(error: solid::Error) -> Error {
        match error {
            solid::Error::Program(diagnostic) => Error::Program(diagnostic),
            solid::Error::Request(message) => Error::Request(message),
        }
    }
}
