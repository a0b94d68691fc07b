//! `gcad debug`.

use std::path::PathBuf;

use super::explore::{self, TerminalOptions};
use super::{Exit, Failure};
use crate::explorer::Start;

#[derive(clap::Args)]
#[command(
    after_help = "s, n, f and c step into, over and out, and continue; their capitals go backwards.
w goes to the next failure and says why. Press ? in the debugger for all its keys.

Examples:
  gcad debug hotel.gcad                    a fresh execution
  gcad debug hotel.gcadrun --solution 3    the execution that made a saved solution"
)]
pub(super) struct Arguments {
    /// A program, or a saved run
    #[arg(value_name = "FILE-or-RUN")]
    path: PathBuf,
    /// The solution to step through; a program is searched first [default: a run's best, or a fresh execution]
    #[arg(long, short, value_name = "RANK")]
    solution: Option<usize>,
    #[command(flatten)]
    terminal: TerminalOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let Arguments { path, solution, terminal } = arguments;
    explore::open(Start { path: Some(path), solution, debug: true, ..Start::default() }, &terminal)
}
