//! `gcad show`.

use std::path::PathBuf;

use gcad_core::store;

use super::summary::{self, OutputOptions};
use super::{Exit, Failure, saved};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gcad show hotel.gcadrun
  gcad show hotel.gcadrun --solution 3 --ascii
  gcad show hotel.gcadrun --json > solutions.json")]
pub(super) struct Arguments {
    /// A saved run
    run: PathBuf,
    /// The solution to print; 1 is the best [default: 1, or all as JSON]
    #[arg(long, short, value_name = "RANK", conflicts_with = "id")]
    solution: Option<usize>,
    #[command(flatten)]
    output: OutputOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let run = store::load(&arguments.run)?;
    if let (Some(rank), false) = (arguments.solution, run.solutions.is_empty()) {
        saved::solution(&run, rank)?;
    }
    summary::print(&run, arguments.solution, &arguments.output)
}
