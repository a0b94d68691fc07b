//! The Pareto front of a run with several objectives, as a small table.

use gcad_core::browse::short_number;
use gcad_core::search::{Objective, Run};
use gcad_core::text::{counted, grouped, printable};
use unicode_width::UnicodeWidthStr;

/// A longer front is thinned evenly, so that the plan above the table stays on the screen.
const MOST_ROWS: usize = 10;

/// The best solution with some figures of the front.
struct Point {
    rank: usize,
    values: Vec<f64>,
}

/// Where a program has several objectives: this solution's, and whether another beats it in all.
pub(super) fn standing(run: &Run, rank: usize) -> String {
    let objectives = run.objectives();
    let position = rank.saturating_sub(1);
    let Some(solution) = run.solutions.get(position).filter(|_| objectives.len() > 1) else {
        return String::new();
    };
    let values = objectives.iter().zip(solution.objectives());
    let values: Vec<_> =
        values.map(|(it, value)| format!("{} = {}", printable(&it.name), grouped(value))).collect();
    let fronts = run.fronts();
    let place = if fronts[position] == 1 { "On" } else { "Behind" };
    let size = counted(fronts.iter().filter(|&&front| front == 1).count(), "solution");
    format!("{place} the Pareto front of {size}: {}", values.join(", "))
}

/// A heading and a row for each point of the front, with `>` before the solution of this rank.
/// Empty unless the run has several objectives.
pub(super) fn table(run: &Run, rank: usize) -> String {
    let objectives = run.objectives();
    let points = points(run, rank);
    if objectives.len() < 2 || points.is_empty() {
        return String::new();
    }
    let shown = thinned(&points, rank);
    let headings = std::iter::once("  rank".to_owned()).chain(objectives.iter().map(heading));
    let row = |point: &&Point| {
        let mark = if point.rank == rank { '>' } else { ' ' };
        let values = point.values.iter().map(|&value| short_number(value));
        std::iter::once(format!("{mark}{:>5}", point.rank)).chain(values).collect()
    };
    let rows: Vec<Vec<String>> =
        std::iter::once(headings.collect()).chain(shown.iter().map(row)).collect();
    let mut text = aligned(&rows);
    if shown.len() < points.len() {
        text += &format!(
            "  and {} more between these, which --json lists\n",
            points.len() - shown.len()
        );
    }
    text
}

fn heading(objective: &Objective) -> String {
    let way = if objective.is_minimized { "min" } else { "max" };
    format!("{} ({way})", printable(&objective.name))
}

/// The points of the front in the order of rank. Of solutions with the same figures, that of `rank` or else the
/// first stands for all.
fn points(run: &Run, rank: usize) -> Vec<Point> {
    let ranked = run.solutions.iter().zip(run.fronts()).zip(1..);
    let on_front = ranked.filter(|((_, front), _)| *front == 1);
    let mut points: Vec<Point> = Vec::new();
    for ((solution, _), own_rank) in on_front {
        let values = solution.objectives();
        match points.iter_mut().find(|point| point.values == values) {
            Some(twin) if own_rank == rank => twin.rank = rank,
            None if !values.is_empty() => points.push(Point { rank: own_rank, values }),
            Some(_) | None => {}
        }
    }
    points
}

/// Points spread evenly from the first to the last, and that of `rank`.
fn thinned(points: &[Point], rank: usize) -> Vec<&Point> {
    let last = points.len() - 1;
    let is_picked = |index: usize| (0..MOST_ROWS).any(|row| row * last / (MOST_ROWS - 1) == index);
    let picked =
        points.iter().enumerate().filter(|&(index, it)| is_picked(index) || it.rank == rank);
    picked.map(|(_, point)| point).collect()
}

/// The rows as lines, with each column set to the right.
fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        let cells = row.iter().enumerate();
        let cells: Vec<_> =
            cells.map(|(at, cell)| " ".repeat(width(at) - cell.width()) + cell).collect();
        cells.join("   ") + "\n"
    };
    rows.iter().map(line).collect()
}
