//! Why a run has no solution, and which of its executions met a limit.

use std::fmt::Write;

use gcad_core::search::{Ending, FailureCount, Run, Strategy};
use gcad_core::source::Span;
use gcad_core::text::{counted, printable, shortened};

use super::solution::effort;

/// The most frequent failures that are listed. `--json` has them all.
const FAILURES_SHOWN: usize = 5;
/// The clauses that are listed of those that a nearest miss breaks.
const BROKEN_SHOWN: usize = 15;
/// An excerpt of the source fits on a line beside its place. It has no more words than the second number.
const EXCERPT_COLUMNS: usize = 90;
const EXCERPT_WORDS: usize = 60;

/// A warning for each place at which executions met a limit.
pub(super) fn limit_warnings(run: &Run) -> impl Iterator<Item = String> {
    run.failures.iter().filter(|it| is_over_limit(it)).take(FAILURES_SHOWN).map(|failure| {
        let stopped = counted(failure.count as usize, "execution");
        format!("warning: {stopped} stopped at {}: {}", place(run, failure), failure.headline())
    })
}

pub(super) fn why_nothing(run: &Run) -> String {
    let verdict = if run.is_complete() { "There is no solution." } else { "No solution found." };
    let mut text = format!("{verdict} {}.\n", effort(run));
    let broken: Vec<_> = run.failures.iter().filter(|it| it.kind == "near-miss").collect();
    if !broken.is_empty() {
        return text + &broken_clauses(run, &broken);
    }
    if !run.failures.is_empty() {
        text += "\nWhat failed most:\n";
    }
    // A limit is always worth knowing about, however rarely it was met.
    let is_shown = |(index, failure): &(usize, &FailureCount)| {
        *index < FAILURES_SHOWN || is_over_limit(failure)
    };
    for (_, failure) in run.failures.iter().enumerate().filter(is_shown).take(2 * FAILURES_SHOWN) {
        text += &describe(run, failure);
    }
    if run.ending == Some(Ending::Settled) && run.settings.strategy != Strategy::Exhaustive {
        text +=
            "\nTo search harder: --time SECONDS, or --strategy exhaustive to try every option.\n";
    }
    text
}

fn is_over_limit(failure: &FailureCount) -> bool {
    failure.kind == "over-limit"
}

fn broken_clauses(run: &Run, broken: &[&FailureCount]) -> String {
    let mut text = "\nWhat the nearest miss breaks:\n".to_owned();
    for failure in broken.iter().take(BROKEN_SHOWN) {
        let _ = writeln!(text, "  {}: {}", location(run, failure.span), printable(&failure.reason));
    }
    if broken.len() > BROKEN_SHOWN {
        let _ = writeln!(text, "  and {} more, which --json lists", broken.len() - BROKEN_SHOWN);
    }
    text + "\nLoosen those clauses, or search for longer with --time SECONDS.\n"
}

/// A failure with its share of the evaluations, its source, and the calls that lead to it.
fn describe(run: &Run, failure: &FailureCount) -> String {
    let share =
        100.0 * failure.count as f64 / run.tally.evaluations.max(failure.count).max(1) as f64;
    let mut text = format!("{share:4.0}%  {}: {}\n", place(run, failure), failure.headline());
    if failure.related.is_empty() {
        let _ = writeln!(text, "       | {}", excerpt(run, failure.span));
    }
    for call in failure.calls_below() {
        let _ =
            writeln!(text, "       via {} in {}", location(run, call.span), printable(&call.unit));
    }
    for &span in &failure.related {
        if let Some(location) = run.program.sources().locate(span) {
            let _ = writeln!(text, "       {location}: {}", excerpt(run, span));
        }
    }
    text
}

fn location(run: &Run, span: Span) -> String {
    run.program.sources().locate(span).map(|location| location.to_string()).unwrap_or_default()
}

fn place(run: &Run, failure: &FailureCount) -> String {
    let location = location(run, failure.span);
    if failure.unit.is_empty() {
        location
    } else {
        format!("{location} in {}", printable(&failure.unit))
    }
}

fn excerpt(run: &Run, span: Span) -> String {
    let file = run.program.sources().file(span.file);
    let source = file.and_then(|file| file.text().get(span.range())).unwrap_or_default();
    let words: Vec<_> = source.split_whitespace().take(EXCERPT_WORDS).collect();
    shortened(&printable(&words.join(" ")), EXCERPT_COLUMNS)
}
