//! Loading a program, and showing what is wrong with it.

use std::path::Path;

use gcad_core::diagnostic::Diagnostic;
use gcad_core::program::Program;
use gcad_core::source::Disk;

use super::{Exit, Failure, console};

/// Reads and checks a program. Its diagnostics go to standard error, and any error among them is a failure.
pub(super) fn load_checked(path: &Path) -> Result<Program, Failure> {
    let program = Program::load(path, &Disk)
        .map_err(|error| Failure::usage(format!("cannot read {}: {error}", path.display())))?;
    let diagnostics = gcad_core::check::check(&program);
    for diagnostic in &diagnostics {
        console::note(&format!(
            "{:?}: {}",
            program.sources().locate(diagnostic.span),
            diagnostic.message
        ));
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Failure { exit: Exit::BrokenProgram, message: String::new() });
    }
    Ok(program)
}
