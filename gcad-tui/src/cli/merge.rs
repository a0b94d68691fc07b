//! `gcad merge`.

use std::path::PathBuf;

use gcad_core::search::{self, Keep};
use gcad_core::store;
use gcad_core::text::{counted, number, printable};

use super::{Exit, Failure, console, saved};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  parallel gcad run hotel.gcad --seed {} --out island-{}.gcadrun ::: 1 2 3 4
  gcad merge island-*.gcadrun --out hotel.gcadrun")]
pub(super) struct Arguments {
    /// Runs of one problem
    #[arg(required = true, value_name = "RUN")]
    runs: Vec<PathBuf>,
    /// Where to save the joined run. A run that is there already moves to a numbered name
    #[arg(long, short, value_name = "RUN")]
    out: PathBuf,
    /// How many solutions to keep [default: the most that any of the runs keeps]
    #[arg(long, value_name = "N|all")]
    keep: Option<Keep>,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let runs =
        arguments.runs.iter().map(|path| store::load(path)).collect::<Result<Vec<_>, _>>()?;
    let Some((first, others)) = runs.split_first() else {
        return Err(Failure::usage("there is nothing to merge"));
    };
    let merged = search::merge(first, others, arguments.keep).map_err(|different| {
        let first = arguments.runs[0].display();
        let other = arguments.runs[different.index + 1].display();
        Failure::usage(format!(
            "{other} is a run of a different problem than {first}, so they cannot be merged"
        ))
    })?;
    saved::create_at(&arguments.out, &merged)?;
    let best = merged
        .tally
        .best
        .map(|best| format!(", best objective {}", number(best)))
        .unwrap_or_default();
    let runs = counted(runs.len(), "run");
    let solutions = counted(merged.solutions.len(), "solution");
    console::print(format!(
        "Merged {runs} into {}: {solutions}{best}\n",
        printable(&arguments.out.to_string_lossy())
    ))?;
    Ok(if merged.solutions.is_empty() { Exit::NoSolution } else { Exit::Done })
}
