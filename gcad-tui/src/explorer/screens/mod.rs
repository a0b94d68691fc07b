//! Every screen of the explorer, and what they have in common.

mod brief;
mod compare;
mod debugger;
mod files;
mod inspector;
mod map;
mod objects;
mod progress;
mod rooms;
mod solutions;
mod trade_offs;
mod view3d;

use gcad_core::browse::Filter;
use gcad_core::program::Program;
use gcad_core::search::FailureCount;
use gcad_core::source::Span;
use gcad_core::text::{counted, grouped};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::context::{Context, LAST_GOAL};
use super::miss::Miss;
use super::problems::problem_lines;
use super::screen::{Outcome, Tab};
use super::session::Activity;
use super::shown::Shown;
use super::theme::Tone;
use super::widgets::{
    MapPane, beside_or_below, fitted_problems, footer, message, pane, plain, put, span,
};
pub(super) use brief::Brief;
pub(super) use compare::Compare;
pub(super) use debugger::Debugger;
pub(super) use files::{Files, offered_in};
pub(super) use map::Map;
pub(super) use objects::Objects;
pub(super) use progress::Progress;
pub(super) use rooms::Rooms;
pub(super) use solutions::Solutions;
pub(super) use trade_offs::TradeOffs;
pub(super) use view3d::View3d;

const ZOOM: f64 = 1.5;

/// Fills a screen that has no solution to show with the reason, and with what to do next.
fn draw_nothing(buffer: &mut Buffer, area: Rect, cx: &Context) {
    let run = cx.run();
    let theme = cx.theme;
    if cx.source.is_broken() && !cx.session.has_begun() {
        let title = "The program has errors: e edits it, and saving starts the search";
        let inner = pane(buffer, area, title, theme).inner(Margin::new(1, 0));
        let lines = fitted_problems(&problem_lines(cx), inner.width.into()).into_iter();
        return lines
            .take(inner.height.into())
            .enumerate()
            .for_each(|(row, it)| put(buffer, inner, row, it));
    }
    if let Some(miss) = &cx.miss.latest {
        return draw_miss(buffer, area, miss, cx);
    }
    let effort = counted(run.tally.evaluations as usize, "evaluation");
    let (headline, advice) = match cx.session.activity() {
        _ if !run.program.has_goal() => {
            ("This file is a library: it has no goal".to_owned(), "e edits it, and o opens another")
        }
        _ if !cx.session.has_begun() => {
            ("Nothing has been searched yet".to_owned(), "space starts the search")
        }
        Activity::Idle if run.is_complete() => {
            (format!("There is no solution, as {effort} prove"), "")
        }
        Activity::Idle => (format!("No solution was found in {effort}"), ""),
        _ => (format!("Searching: no solution yet after {effort}"), ""),
    };
    let mut lines = vec![Line::from(span(headline, theme.strong())), Line::default()];
    if let Some(failure) = run.failures.first() {
        lines.push(
            span(
                format!("What fails most is at {}", place(&run.program, failure.span)),
                theme.dim(),
            )
            .into(),
        );
        lines.extend([plain(failure.headline()).into(), Line::default()]);
        lines.push(
            span("5 lists the failures, and d steps through this one", theme.heading()).into(),
        );
    } else {
        lines.push(span(advice, theme.heading()).into());
    }
    let inner = pane(buffer, area, cx.tab.title(), theme);
    message(buffer, inner, lines);
}

fn draw_miss(buffer: &mut Buffer, area: Rect, miss: &Miss, cx: &Context) {
    let theme = cx.theme;
    let [plan, list] =
        beside_or_below(area, 70, 44, (miss.broken.len() as u16).saturating_add(2).min(8));
    let title = match cx.session.activity() {
        Activity::Idle => "No plan was found. This is the nearest miss; r searches longer",
        Activity::Searching(_) | Activity::Following => {
            "Searching. This is the nearest miss so far"
        }
    };
    let inner = pane(buffer, plan, title, theme);
    let canvas = inspector::sketch(&mut MapPane::default(), buffer, inner, &miss.drawing, theme);
    footer(buffer, plan, canvas.scale_bar(&miss.drawing));
    let line = |failure: &FailureCount| {
        let place = span(format!("  {}", place(&cx.run().program, failure.span)), theme.dim());
        Line::from(vec![span("✗ ", theme.ink(Tone::Bad)), plain(&failure.reason), place])
    };
    let title = format!("It breaks {}", counted(miss.broken.len(), "clause"));
    let inner = pane(buffer, list, &title, theme).inner(Margin::new(1, 0));
    inspector::write(buffer, inner, miss.broken.iter().map(line).collect());
    footer(buffer, list, Line::from(span("5 lists them", theme.dim())).right_aligned());
}

/// `hotel.gcad:12`.
fn place(program: &Program, span: Span) -> String {
    program.sources().locate(span).map_or_else(String::new, |place| {
        format!("{}:{}", place.path.file_name().unwrap_or_default().display(), place.line)
    })
}

/// The start of a place's source, on one line.
fn excerpt(program: &Program, span: Span) -> String {
    let words: Vec<_> = program.sources().text(span).split_whitespace().take(40).collect();
    gcad_core::text::shortened(&words.join(" "), 200)
}

/// `Solution 3 of 20`, with a star if it is bookmarked.
fn solution_title(shown: &Shown, cx: &Context) -> String {
    let star = if cx.run().bookmarks.contains(&shown.solution.id()) { " ★" } else { "" };
    match cx.rank(&shown.solution) {
        Some(rank) => format!("Solution {rank} of {}{star}", cx.run().solutions.len()),
        None => "A solution that this run does not keep".to_owned(),
    }
}

/// The solution's title, and the goal on show if there are several.
fn goal_title(shown: &Shown, cx: &Context) -> String {
    let title = solution_title(shown, cx);
    let last = shown.last_goal();
    let goal =
        format!(" · goal {} of {}: {}", cx.goal.min(last) + 1, last + 1, shown.goal(cx.goal).name);
    if last > 0 { title + &goal } else { title }
}

/// The filter, and how many solutions pass it. None if there is no filter.
fn filter_summary(cx: &Context) -> Option<ratatui::text::Span<'static>> {
    let filter = Some(cx.list.filter_text()).filter(|text| !text.is_empty())?;
    let passed = grouped(cx.list.rows().len() as f64);
    let all = grouped(cx.list.listing().solutions().len() as f64);
    let text = if cx.list.is_pending() {
        format!("… {filter}")
    } else {
        format!("{passed} of {all}: {filter}")
    };
    Some(span(text, cx.theme.ink(Tone::Warning)))
}

/// The words that could come next in a filter.
fn filter_words(typed: &str, cx: &Context) -> Vec<String> {
    let words = cx.selected().map(|shown| Filter::words(cx.run(), shown.goal(LAST_GOAL), typed));
    words.unwrap_or_default()
}

/// Compares the selected solution with the marked one, or marks it if there is no other.
fn mark_or_compare(cx: &mut Context) {
    let selected = cx.selected().map(|shown| shown.solution.id());
    if cx.marked.as_ref().is_some_and(|marked| Some(marked.solution.id()) != selected) {
        cx.go(Tab::Compare);
    } else {
        cx.command("mark");
    }
}

/// Shows the next goal or the previous one, going round.
fn switch_goal(cx: &mut Context, step: isize) -> Outcome {
    let last = cx.selected().map_or(0, |shown| shown.last_goal());
    cx.goal = (cx.goal.min(last) as isize + step).rem_euclid(last as isize + 1) as usize;
    cx.object = None;
    Ok(())
}

fn has_goals(cx: &Context) -> bool {
    cx.selected().is_some_and(|shown| shown.last_goal() > 0)
}
