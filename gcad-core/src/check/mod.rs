//! Finding what is wrong with a program before it runs.

use crate::diagnostic::Diagnostic;
use crate::program::Program;

/// Every diagnostic, in order of place.
pub fn check(program: &Program) -> Vec<Diagnostic> {
    let mut found = program.errors.clone();
    found.sort_by_key(|diagnostic| diagnostic.span);
    found
}
