//! Three dimensions: the `(solid ...)` form, and a drawing lifted into a building.
//!
//! Both become one [`Model`]. The file formats, the views and the quantities read only that.

mod budget;
mod building;
mod formats;
mod geometry;
mod language;
mod model;
mod quantities;
mod standalone;
mod view;

pub use formats::Format;
pub(crate) use language::VOCABULARY;
pub use model::{Element, ElementKind, Level, Model};
pub use quantities::{Clash, PartLine};
pub use standalone::{Setting, Solids};
pub use view::{Cut, Pixel, Projection, Scene, View};

use crate::diagnostic::Diagnostic;
use crate::program::Program;

/// Why a model, a file or a view cannot be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// The fault is at a place in the program.
    #[error("{}", .0.message)]
    Program(Box<Diagnostic>),
    /// The fault is in what was asked for.
    #[error("{0}")]
    Request(String),
}

impl Error {
    /// The message on one line, after its place in the program if it has one.
    pub fn located(&self, program: &Program) -> String {
        let place = if let Error::Program(error) = self {
            program.sources().locate(error.span)
        } else {
            None
        };
        place.map_or_else(|| self.to_string(), |place| format!("{place}: {self}"))
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error::Program(Box::new(diagnostic))
    }
}

impl From<budget::Fault> for Error {
    fn from(fault: budget::Fault) -> Error {
        use budget::Fault::{Degenerate, Mismatch, Spent, TooLarge};
        Error::Request(match fault {
            Mismatch(message) | Degenerate(message) | TooLarge(message) => message,
            Spent => "the model is over the limit on geometric work".into(),
        })
    }
}
