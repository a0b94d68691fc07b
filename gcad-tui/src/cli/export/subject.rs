//! The design that `export` and `report` work on: from a saved run, or from a short search of a program.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use gcad_core::design::GoalDesign;
use gcad_core::program::Program;
use gcad_core::search::{Budget, Run, Search, Settings};
use gcad_core::store;

use crate::cli::{Exit, Failure, diagnostics, saved};
use crate::paths::is_source;

/// A search with no limit given ends by itself, or after so many seconds: few if it has a solution, and more if not.
const SECONDS_WITH_SOLUTION: f64 = 3.0;
const SECONDS_WITHOUT: f64 = 20.0;

#[derive(clap::Args)]
pub(in crate::cli) struct Subject {
    /// A saved run, or a program to search briefly
    #[arg(value_name = "RUN")]
    pub(in crate::cli) file: PathBuf,
    /// The solution; 1 is the best [default: 1]
    #[arg(long, short, value_name = "RANK")]
    solution: Option<usize>,
    /// The goal, by its name or its number [default: the last]
    #[arg(long, short)]
    goal: Option<String>,
    /// The seed of the search
    #[arg(long, value_name = "N", help_heading = "For a program")]
    seed: Option<u64>,
    /// Stop the search after so many evaluations [default: when it stops improving, or in a few seconds]
    #[arg(long, value_name = "N", help_heading = "For a program")]
    evals: Option<u64>,
    #[command(flatten)]
    pub(in crate::cli) constants: diagnostics::Constants,
}

impl Subject {
    pub(in crate::cli) fn rank(&self) -> usize {
        self.solution.unwrap_or(1)
    }

    /// The program, and the run if the file is a saved one.
    pub(super) fn open(&self) -> Result<(Arc<Program>, Option<Run>), Failure> {
        if is_source(&self.file) {
            return Ok((diagnostics::load_checked_with(&self.file, &self.constants)?.into(), None));
        }
        if self.seed.or(self.evals).is_some() || !self.constants.is_empty() {
            return Err(Failure::usage(
                "--seed, --evals and --set are for a program; a saved run is searched no further here",
            ));
        }
        let run = store::load(&self.file)?;
        Ok((run.program.clone(), Some(run)))
    }

    /// The saved run, or a search of the program that has found a solution.
    pub(in crate::cli) fn run(&self) -> Result<Run, Failure> {
        let (program, saved_run) = self.open()?;
        if let Some(run) = saved_run {
            return Ok(run);
        }
        let file = self.file.display();
        if !program.has_goal() {
            return Err(Failure {
                exit: Exit::BrokenProgram,
                message: format!("{file} has no goal, so there is no design in it"),
            });
        }
        let run = self.search(&program);
        if run.solutions.is_empty() {
            return Err(Failure {
                exit: Exit::NoSolution,
                message: format!("a short search found no solution; `gcad run {file}` says why"),
            });
        }
        Ok(run)
    }

    pub(super) fn search(&self, program: &Arc<Program>) -> Run {
        let mut settings = Settings::default();
        settings.seed = self.seed.unwrap_or(settings.seed);
        let budget = self.evals.map_or_else(Budget::default, Budget::of_evaluations);
        let mut search = Search::new(program.clone(), settings, 0);
        while search.advance(&budget, &AtomicBool::new(false)).is_none() {
            let is_solved = search.tally().confirmed > 0;
            let patience = if is_solved { SECONDS_WITH_SOLUTION } else { SECONDS_WITHOUT };
            if self.evals.is_none() && search.tally().seconds >= patience {
                break;
            }
        }
        search.snapshot()
    }

    /// The chosen goal's Unit, in the solution of this rank.
    pub(in crate::cli) fn goal(&self, run: &Run, rank: usize) -> Result<GoalDesign, Failure> {
        let mut goals = saved::solution(run, rank)?.design().goals;
        let Some(wanted) = &self.goal else {
            return goals.pop().ok_or_else(|| {
                Failure::usage(format!("the geometry of solution {rank} is damaged"))
            });
        };
        let numbered =
            || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < goals.len());
        match goals.iter().rposition(|goal| goal.name == *wanted).or_else(numbered) {
            Some(index) => Ok(goals.swap_remove(index)),
            None => {
                let names: Vec<&str> = goals.iter().map(|goal| goal.name.as_str()).collect();
                Err(Failure::usage(format!(
                    "there is no goal {wanted}: the goals are {}",
                    names.join(", ")
                )))
            }
        }
    }
}
