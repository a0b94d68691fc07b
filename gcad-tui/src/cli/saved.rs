//! Picking a solution from a saved run.

use std::path::Path;
use std::sync::Arc;

use gcad_core::search::{Run, Solution};
use gcad_core::store::{self, Fault, RunFile};
use gcad_core::text::{counted, printable};

use super::{Exit, Failure, console};
use crate::paths::is_source;

impl From<store::Error> for Failure {
    fn from(error: store::Error) -> Failure {
        let is_source = matches!(error.fault, Fault::Foreign) && is_source(&error.path);
        Failure::usage(format!(
            "{error}{}",
            if is_source { "; `gcad run` makes one from a program" } else { "" }
        ))
    }
}

/// The solution of this rank, from 1.
pub(super) fn solution(run: &Run, rank: usize) -> Result<&Arc<Solution>, Failure> {
    match run.solutions.len() {
        0 => Err(Failure {
            exit: Exit::NoSolution,
            message: "this run found no solution".to_owned(),
        }),
        count => {
            (rank.checked_sub(1).and_then(|index| run.solutions.get(index))).ok_or_else(|| {
                Failure::usage(format!(
                    "there is no solution {rank}: the run has {}, counted from 1",
                    counted(count, "solution")
                ))
            })
        }
    }
}

/// Starts a run file at a path that the user named, and says where an earlier run there went.
pub(super) fn create_at(path: &Path, run: &Run) -> Result<RunFile, Failure> {
    let (file, moved) = RunFile::create_at(path, run)?;
    if let Some(moved) = moved {
        console::note(&printable(&format!(
            "The earlier {} is now {}",
            path.display(),
            moved.display()
        )));
    }
    Ok(file)
}
