//! Printing a run: a solution's plan and figures, or why there is none.

mod failures;
mod front;
mod options;
mod solution;

use gcad_core::drawing::Drawing;
use gcad_core::search::{Run, Solution};

use super::{Exit, Failure, console};
use crate::diagnostics::Report;
pub(super) use options::OutputOptions;

/// Prints the solution of a rank, or with none given the best; as JSON, all of them.
pub(super) fn print(
    run: &Run,
    rank: Option<usize>,
    output: &OutputOptions,
) -> Result<Exit, Failure> {
    let rank = output.id.map(|id| rank_of(run, id)).transpose()?.or(rank);
    let shown = rank.unwrap_or(1);
    let solution = run.solutions.get(shown.saturating_sub(1));
    if output.json {
        console::stream(|out| run.write_json(rank, out))?;
    } else if let Some(solution) = solution {
        console::print(solution::describe(run, solution, shown, output))?;
        warn_of_findings(run, solution);
    } else if let Some(goal) = run.nearest_miss().and_then(|mut design| design.goals.pop()) {
        console::print(output.plan(&Drawing::new(&run.program, &goal), 0))?;
    }
    if solution.is_none() {
        console::note(failures::why_nothing(run).trim_end());
        return Ok(Exit::NoSolution);
    }
    failures::limit_warnings(run).for_each(|warning| console::note(&warning));
    Ok(Exit::Done)
}

fn rank_of(run: &Run, id: u64) -> Result<usize, Failure> {
    let position = run.solutions.iter().position(|solution| solution.id() == id);
    position.map(|position| position + 1).ok_or_else(|| Failure {
        exit: Exit::NoSolution,
        message: format!("this run has no solution with the id {id:016x}"),
    })
}

/// Says what is wrong with the design itself, such as a door that is too narrow.
fn warn_of_findings(run: &Run, solution: &Solution) {
    let Some(goal) = solution.design().goals.pop() else { return };
    let findings = Drawing::new(&run.program, &goal).findings(&goal);
    if !findings.is_empty() {
        let colour = console::wants_colour(&std::io::stderr());
        console::note(Report::of(run.program.sources(), &findings, colour).warnings.trim_end());
    }
}
