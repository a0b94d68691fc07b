//! Loading a program, and showing what is wrong with it.

use std::path::Path;

use gcad_core::check::check;
use gcad_core::diagnostic::Diagnostic;
use gcad_core::program::{Overrides, Program};
use gcad_core::source::Disk;

use super::{Exit, Failure, console};
use crate::diagnostics::Report;

// The flag of every command that searches a program. A doc comment would become those commands' help.
#[derive(Clone, Default, clap::Args)]
pub(super) struct Constants {
    /// Give a constant of the program another value; may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE")]
    pub(super) assignments: Vec<String>,
}

impl Constants {
    pub(super) fn is_empty(&self) -> bool {
        self.assignments.is_empty()
    }

    pub(super) fn overrides(&self) -> Result<Overrides, Failure> {
        Overrides::parse(self.assignments.iter().map(String::as_str)).map_err(Failure::usage)
    }
}

/// Reads and checks a program. Its diagnostics go to standard error, and any error among them is a failure.
pub(super) fn load_checked(path: &Path) -> Result<Program, Failure> {
    load_checked_with(path, &Constants::default())
}

/// The same, with what `--set` gave.
pub(super) fn load_checked_with(path: &Path, constants: &Constants) -> Result<Program, Failure> {
    let overrides = constants.overrides()?;
    let program =
        Program::load_with(path, &Disk, &overrides).map_err(|error| unreadable(path, &error))?;
    if let Some(message) = overrides.stranger_to(&program) {
        return Err(Failure::usage(message));
    }
    let diagnostics = check(&program);
    if !diagnostics.is_empty() {
        let colour = console::wants_colour(&std::io::stderr());
        let Report { warnings, errors } = Report::of(program.sources(), &diagnostics, colour);
        console::note((warnings + &errors).trim_end());
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Failure { exit: Exit::BrokenProgram, message: String::new() });
    }
    Ok(program)
}

pub(super) fn unreadable(path: &Path, error: &std::io::Error) -> Failure {
    Failure::usage(format!("cannot read {}: {error}", path.display()))
}
