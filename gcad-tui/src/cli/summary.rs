//! Printing a run: a solution's plan and figures, or why there is none.

use std::fmt::Write;

use crossterm::style::Stylize;
use gcad_core::drawing::{Drawing, Role, TextPlan, TextStyle};
use gcad_core::plan::Brief;
use gcad_core::search::{Ending, FailureCount, Run, Solution, Strategy};
use gcad_core::source::Span;
use gcad_core::term::Term;
use gcad_core::text::{counted, grouped, number, printable, shortened};

use super::{Exit, Failure, console};
use crate::diagnostics::Report;

const FAILURES_SHOWN: usize = 5;
const WISHES_SHOWN: usize = 12;
/// The clauses that are listed of those that a nearest miss breaks.
const BROKEN_SHOWN: usize = 15;
/// The page when standard output is no terminal.
const PLAIN_PAGE: (usize, usize) = (100, 50);
/// The lines that the figures and the next prompt take from a terminal.
const FIGURE_LINES: usize = 5;

/// How results are printed.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Look {
    /// Print JSON instead of a plan
    #[arg(long)]
    pub(super) json: bool,
    /// Print the solution with this id, whatever its rank
    #[arg(long, value_name = "HEX", value_parser = |text: &str| u64::from_str_radix(text, 16))]
    id: Option<u64>,
    /// Draw with ASCII only [default: in a locale that is not UTF-8]
    #[arg(long)]
    ascii: bool,
    /// The columns that the plan may take [default: the terminal's]
    #[arg(long, value_name = "COLUMNS", value_parser = clap::value_parser!(u16).range(10..=2000))]
    width: Option<u16>,
    /// The rows that the plan may take [default: the terminal's]
    #[arg(long, value_name = "ROWS", value_parser = clap::value_parser!(u16).range(5..=2000))]
    height: Option<u16>,
}

impl Look {
    fn is_ascii(&self) -> bool {
        self.ascii || !crate::locale::is_unicode()
    }

    fn plan(&self, drawing: &Drawing) -> String {
        let (columns, rows) = self.page();
        let style = TextStyle { ascii: self.is_ascii(), ..TextStyle::default() };
        plan_text(&TextPlan::page(drawing, columns, rows, style))
    }

    fn page(&self) -> (usize, usize) {
        let variable = |name: &str| {
            std::env::var(name)
                .ok()?
                .parse::<usize>()
                .ok()
                .filter(|size| (10..=2000).contains(size))
        };
        let (columns, rows) = match console::terminal_size() {
            Some((columns, rows)) => (columns, rows.saturating_sub(FIGURE_LINES).max(19)),
            None => (variable("COLUMNS").unwrap_or(PLAIN_PAGE.0), PLAIN_PAGE.1),
        };
        (self.width.map_or(columns, usize::from), self.height.map_or(rows, usize::from))
    }
}

/// Prints the solution of a rank, or with none given the best; as JSON, all of them.
pub(super) fn print(run: &Run, rank: Option<usize>, look: &Look) -> Result<Exit, Failure> {
    let by_id = look.id.map(|id| {
        let missing = Failure {
            exit: Exit::NoSolution,
            message: format!("this run has no solution with the id {id:016x}"),
        };
        run.solutions
            .iter()
            .position(|solution| solution.id() == id)
            .map(|index| index + 1)
            .ok_or(missing)
    });
    let rank = by_id.transpose()?.or(rank);
    let shown = rank.unwrap_or(1);
    let solution = run.solutions.get(shown.saturating_sub(1));
    if look.json {
        console::stream(|out| run.write_json(rank, out))?;
    } else if let Some(solution) = solution {
        console::print(describe(run, solution, shown, look))?;
    }
    if let Some(goal) = solution.filter(|_| !look.json).and_then(|it| it.design().goals.pop()) {
        let findings = Drawing::new(&run.program, &goal).findings(&goal);
        if !findings.is_empty() {
            let colour = console::wants_colour(&std::io::stderr());
            console::note(Report::of(run.program.sources(), &findings, colour).warnings.trim_end());
        }
    }
    if solution.is_none() {
        if let Some(goal) =
            run.nearest_miss().filter(|_| !look.json).and_then(|mut it| it.goals.pop())
        {
            console::print(look.plan(&Drawing::new(&run.program, &goal)))?;
        }
        console::note(why_nothing(run).trim_end());
        return Ok(Exit::NoSolution);
    }
    for failure in
        run.failures.iter().filter(|failure| failure.kind == "over-limit").take(FAILURES_SHOWN)
    {
        let stopped = counted(failure.count as usize, "execution");
        console::note(&format!(
            "warning: {stopped} stopped at {}: {}",
            place(run, failure),
            failure.headline()
        ));
    }
    Ok(Exit::Done)
}

fn describe(run: &Run, solution: &Solution, rank: usize, look: &Look) -> String {
    let design = solution.design();
    let (columns, _) = look.page();
    let mut text = String::new();
    if let Some(goal) = design.last().filter(|goal| goal.bounds().is_some()) {
        text = look.plan(&Drawing::new(&run.program, goal));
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
    let outputs = goals.map(|goal| {
        let names = run.output_names(&goal.name);
        let named =
            goal.outputs.iter().enumerate().map(|(position, output)| match names.get(position) {
                Some(name) => format!("{} = {}", printable(name), value(output)),
                None => output
                    .as_number()
                    .filter(|_| Brief::is_alone(&run.program))
                    .map_or_else(|| value(output), |it| figure(run, it)),
            });
        format!("{}: {}", printable(&goal.name), named.collect::<Vec<_>>().join(", "))
    });
    lines.push(outputs.collect::<Vec<_>>().join("; "));
    let wishes: Vec<_> = design.goals.iter().flat_map(Brief::wishes).collect();
    lines.extend([
        wish_line("Wishes met", &wishes, true),
        wish_line("Wishes not met", &wishes, false),
    ]);
    lines.push(trade_off(run, solution, rank));
    lines.push(effort(run));
    for line in lines.iter().filter(|line| !line.is_empty()) {
        text += &wrapped(line, columns);
    }
    text
}

/// Where a program has several objectives: this solution's, and whether another beats it in all.
fn trade_off(run: &Run, solution: &Solution, rank: usize) -> String {
    let objectives = run.objectives();
    if objectives.len() < 2 {
        return String::new();
    }
    let values = objectives.iter().zip(solution.objectives());
    let values: Vec<_> =
        values.map(|(it, value)| format!("{} = {}", printable(&it.name), grouped(value))).collect();
    let fronts = run.fronts();
    let place = if fronts.get(rank.saturating_sub(1)) == Some(&1) { "On" } else { "Behind" };
    let size = counted(fronts.iter().filter(|&&front| front == 1).count(), "solution");
    format!("{place} the Pareto front of {size}: {}", values.join(", "))
}

/// An objective. The cost of a brief in real units weighs matters of taste, so two decimals say all.
fn figure(run: &Run, objective: f64) -> String {
    let is_real = Brief::alone(&run.program).is_some_and(|brief| brief.is_real());
    number(if is_real { (objective * 100.0).round() / 100.0 } else { objective })
}

/// The wishes that are met, or those that are not. Empty if there are none.
fn wish_line(title: &str, wishes: &[(String, bool)], are_met: bool) -> String {
    let texts: Vec<_> =
        wishes.iter().filter(|it| it.1 == are_met).map(|it| printable(&it.0)).collect();
    let more = if texts.len() > WISHES_SHOWN { ", ..." } else { "" };
    let shown = texts[..texts.len().min(WISHES_SHOWN)].join(", ");
    if texts.is_empty() {
        shown
    } else {
        format!("{title}, {} of {}: {shown}{more}", texts.len(), wishes.len())
    }
}

fn plan_text(plan: &TextPlan) -> String {
    let lines = plan.lines();
    if !console::wants_colour(&std::io::stdout()) {
        return lines.iter().map(|line| format!("{line}\n")).collect();
    }
    let mut text = String::new();
    for row in 0..lines.len() {
        for (run, role, colour) in plan.runs(row) {
            let _ = match colour.map(|colour| colour.ink()) {
                _ if role == Role::Wall || run.trim().is_empty() => write!(text, "{run}"),
                Some(ink) => write!(text, "{}", run.as_str().with(console::nearest_of_256(ink))),
                None => write!(text, "{run}"),
            };
        }
        text.push('\n');
    }
    text
}

fn value(term: &Term) -> String {
    term.as_number().map_or_else(|| shortened(&printable(&term.to_string()), 200), grouped)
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

fn effort(run: &Run) -> String {
    let settings = &run.settings;
    let tally = &run.tally;
    let ending = run.ending.map_or("not finished", |ending| ending.describe());
    let evaluations = counted(tally.evaluations as usize, "evaluation");
    format!(
        "{evaluations} in {:.2} s ({}, seed {}); {ending}",
        tally.seconds, settings.strategy, settings.seed
    )
}

fn why_nothing(run: &Run) -> String {
    let mut text = format!(
        "{} {}.\n",
        if run.is_complete() { "There is no solution." } else { "No solution found." },
        effort(run)
    );
    let broken: Vec<_> = run.failures.iter().filter(|it| it.kind == "near-miss").collect();
    if !broken.is_empty() {
        text += "\nWhat the nearest miss breaks:\n";
        for failure in broken.iter().take(BROKEN_SHOWN) {
            let location = run.program.sources().locate(failure.span).map(|it| it.to_string());
            let _ = writeln!(
                text,
                "  {}: {}",
                location.unwrap_or_default(),
                printable(&failure.reason)
            );
        }
        if broken.len() > BROKEN_SHOWN {
            let _ =
                writeln!(text, "  and {} more, which --json lists", broken.len() - BROKEN_SHOWN);
        }
        return text + "\nLoosen those clauses, or search for longer with --time SECONDS.\n";
    }
    if !run.failures.is_empty() {
        text += "\nWhat failed most:\n";
    }
    // A limit is always worth knowing about, however rarely it was met.
    let is_shown = |(index, failure): &(usize, &FailureCount)| {
        *index < FAILURES_SHOWN || failure.kind == "over-limit"
    };
    for (_, failure) in run.failures.iter().enumerate().filter(is_shown).take(2 * FAILURES_SHOWN) {
        let share =
            100.0 * failure.count as f64 / run.tally.evaluations.max(failure.count).max(1) as f64;
        let _ = writeln!(text, "{share:4.0}%  {}: {}", place(run, failure), failure.headline());
        if failure.related.is_empty() {
            let _ = writeln!(text, "       | {}", excerpt(run, failure.span));
        }
        for call in failure.calls_below() {
            let location = run.program.sources().locate(call.span).map(|it| it.to_string());
            let _ = writeln!(
                text,
                "       via {} in {}",
                location.unwrap_or_default(),
                printable(&call.unit)
            );
        }
        for (&span, location) in failure
            .related
            .iter()
            .filter_map(|span| Some((span, run.program.sources().locate(*span)?)))
        {
            let _ = writeln!(text, "       {location}: {}", excerpt(run, span));
        }
    }
    if run.ending == Some(Ending::Settled) && run.settings.strategy != Strategy::Exhaustive {
        text +=
            "\nTo search harder: --time SECONDS, or --strategy exhaustive to try every option.\n";
    }
    text
}

fn place(run: &Run, failure: &FailureCount) -> String {
    let location = run
        .program
        .sources()
        .locate(failure.span)
        .map(|location| location.to_string())
        .unwrap_or_default();
    if failure.unit.is_empty() {
        location
    } else {
        format!("{location} in {}", printable(&failure.unit))
    }
}

fn excerpt(run: &Run, span: Span) -> String {
    let source = run
        .program
        .sources()
        .file(span.file)
        .and_then(|file| file.text().get(span.range()))
        .unwrap_or_default();
    shortened(&printable(&source.split_whitespace().take(60).collect::<Vec<_>>().join(" ")), 90)
}
