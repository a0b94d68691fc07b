//! One solution in words.

use gcad_core::design::GoalDesign;
use gcad_core::drawing::Drawing;
use gcad_core::plan::Brief;
use gcad_core::search::{Run, Solution};
use gcad_core::term::Term;
use gcad_core::text::{counted, grouped, number, printable, shortened};

use super::front;
use super::options::OutputOptions;

/// The wishes that a line names, and the characters of an output that is no number. `--json` has the rest.
const WISHES_SHOWN: usize = 12;
const LONGEST_OUTPUT: usize = 200;

/// The plan of a solution, and under it its figures and the effort of the search.
pub(super) fn describe(
    run: &Run,
    solution: &Solution,
    rank: usize,
    output: &OutputOptions,
) -> String {
    let design = solution.design();
    let front = front::table(run, rank);
    let mut text = String::new();
    if let Some(goal) = design.last().filter(|goal| goal.bounds().is_some()) {
        text = output.plan(&Drawing::new(&run.program, goal), front.lines().count());
    }
    let objective = solution
        .objective()
        .map(|objective| format!("objective {}, ", figure(run, objective)))
        .unwrap_or_default();
    let count = grouped(run.solutions.len() as f64);
    let found_at = grouped(solution.found_at() as f64);
    let mut lines =
        vec![format!("Solution {rank} of {count}: {objective}found at evaluation {found_at}")];
    let goals = design.goals.iter().filter(|goal| !goal.outputs.is_empty());
    lines.push(goals.map(|goal| outputs(run, goal)).collect::<Vec<_>>().join("; "));
    let wishes: Vec<_> = design.goals.iter().flat_map(Brief::wishes).collect();
    lines.extend([
        wish_line("Wishes met", &wishes, true),
        wish_line("Wishes not met", &wishes, false),
    ]);
    lines.push(front::standing(run, rank));
    for line in lines.iter().filter(|line| !line.is_empty()) {
        text += &wrapped(line, output.columns());
    }
    text + &front + &wrapped(&effort(run), output.columns())
}

/// A goal's name and its outputs. The one output of a brief has no name.
fn outputs(run: &Run, goal: &GoalDesign) -> String {
    let names = run.output_names(&goal.name);
    let named = |(position, output): (usize, &Term)| match (names.get(position), output.as_number())
    {
        (Some(name), _) => format!("{} = {}", printable(name), value(output)),
        (None, Some(number)) if Brief::is_alone(&run.program) => figure(run, number),
        (None, _) => value(output),
    };
    let outputs: Vec<_> = goal.outputs.iter().enumerate().map(named).collect();
    format!("{}: {}", printable(&goal.name), outputs.join(", "))
}

/// An objective. The cost of a brief in real units weighs matters of taste, so two decimals say all.
fn figure(run: &Run, objective: f64) -> String {
    let is_real = Brief::alone(&run.program).is_some_and(|brief| brief.is_real());
    number(if is_real { (objective * 100.0).round() / 100.0 } else { objective })
}

/// The wishes that are met, or those that are not. Empty if there are none.
fn wish_line(title: &str, wishes: &[(String, bool)], are_met: bool) -> String {
    let texts: Vec<_> = wishes
        .iter()
        .filter(|(_, is_met)| *is_met == are_met)
        .map(|(text, _)| printable(text))
        .collect();
    let more = if texts.len() > WISHES_SHOWN { ", ..." } else { "" };
    let shown = texts[..texts.len().min(WISHES_SHOWN)].join(", ");
    if texts.is_empty() {
        shown
    } else {
        format!("{title}, {} of {}: {shown}{more}", texts.len(), wishes.len())
    }
}

fn value(term: &Term) -> String {
    term.as_number()
        .map_or_else(|| shortened(&printable(&term.to_string()), LONGEST_OUTPUT), grouped)
}

/// The line broken at spaces, with its later parts indented.
fn wrapped(line: &str, columns: usize) -> String {
    let mut text = String::new();
    let mut used = 0;
    for word in line.split(' ') {
        let width = unicode_width::UnicodeWidthStr::width(word);
        let gap = if used == 0 {
            ""
        } else if used + 1 + width > columns {
            "\n  "
        } else {
            " "
        };
        used = if gap.len() > 1 { 2 } else { used + gap.len() } + width;
        text.extend([gap, word]);
    }
    text + "\n"
}

/// How long the search took, and why it ended.
pub(super) fn effort(run: &Run) -> String {
    let settings = &run.settings;
    let tally = &run.tally;
    let ending = run.ending.map_or("not finished", |ending| ending.describe());
    let evaluations = counted(tally.evaluations as usize, "evaluation");
    format!(
        "{evaluations} in {:.2} s ({}, seed {}); {ending}",
        tally.seconds, settings.strategy, settings.seed
    )
}
