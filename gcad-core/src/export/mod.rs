//! A design as a file of any format: the one way in for every front end.

mod cautions;
mod error;
mod format;
mod graphs;
mod models;
mod options;
mod plans;
mod saving;

use std::path::Path;

use crate::design::GoalDesign;
use crate::drawing::Drawing;
use crate::graph::Topic;
use crate::program::Program;
use crate::search::Run;
use crate::solid::{Model, Setting, Solids, View};

pub use cautions::cautions;
pub use error::Error;
pub use format::Format;
pub use options::Options;
pub use plans::contact_sheet;
pub use saving::save;

/// What a file shows of a program.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Content<'a> {
    /// A goal's Unit: its plan, or its building if the format holds a model.
    Design(&'a GoalDesign),
    /// The building of a plan, or a view of it.
    Building { drawing: &'a Drawing, view: Option<&'a View> },
    /// One of the program's solids with values for its parameters, or a view of it.
    Solid { name: &'a str, settings: &'a [Setting], view: Option<&'a View> },
    /// A Unit Definition or a brief. A brief shows the solution that has this position in a run.
    Graph { topic: &'a Topic, run: Option<(&'a Run, usize)> },
}

/// A file that has been made.
#[doc(hidden)]
#[non_exhaustive]
pub struct File {
    pub bytes: Vec<u8>,
    /// What its reader must be told.
    pub note: Option<String>,
}

/// Makes a file of any content.
#[doc(hidden)]
pub fn file(
    program: &Program,
    content: Content<'_>,
    format: Format,
    options: &Options,
) -> Result<File, Error> {
    let (bytes, note) = match content {
        Content::Design(goal) => (plans::file(program, goal, format, options)?, None),
        Content::Building { drawing, view } => {
            models::file(|| Model::building(program, drawing), view, format, options)?
        }
        Content::Solid { name, settings, view } => {
            models::file(|| Solids::of(program).model(name, settings), view, format, options)?
        }
        Content::Graph { topic, run } => {
            (graphs::file(program, topic, run, format, options)?, None)
        }
    };
    Ok(File { bytes, note })
}

/// Writes a goal's Unit to a file, in the format that the extension names.
pub fn export(
    program: &Program,
    goal: &GoalDesign,
    path: &Path,
    options: &Options,
) -> Result<(), Error> {
    save(path, &render(program, goal, Format::of_path(path)?, options)?)
}

/// The bytes of a file.
pub fn render(
    program: &Program,
    goal: &GoalDesign,
    format: Format,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    file(program, Content::Design(goal), format, options).map(|file| file.bytes)
}
