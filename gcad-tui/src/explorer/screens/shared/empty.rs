//! What a screen shows while there is no solution: the errors, the nearest miss, or what fails most.

use gcad_core::search::FailureCount;
use gcad_core::text::counted;
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::captions::place;
use super::inspector;
use crate::explorer::context::Context;
use crate::explorer::nearest_miss::NearestMiss;
use crate::explorer::problems::problem_lines;
use crate::explorer::session::Activity;
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{
    MapPane, beside_or_below, fitted_problems, footer, message, pane, plain, put, span,
};

/// The clauses that a nearest miss breaks stand beside its plan if both have these columns, and else in these rows.
const PLAN_COLUMNS: u16 = 70;
const CLAUSE_COLUMNS: u16 = 44;
const CLAUSE_ROWS: u16 = 8;

/// Fills a screen that has no solution to show with the reason, and with what to do next.
pub(in crate::explorer::screens) fn draw_nothing(buffer: &mut Buffer, area: Rect, cx: &Context) {
    let run = cx.run();
    let theme = cx.theme;
    if cx.source.is_broken() && !cx.session.has_begun() {
        return draw_errors(buffer, area, cx);
    }
    if let Some(miss) = &cx.nearest_miss.latest {
        return draw_nearest_miss(buffer, area, miss, cx);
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
        Activity::Searching(_) | Activity::Following => {
            (format!("Searching: no solution yet after {effort}"), "")
        }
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

fn draw_nearest_miss(buffer: &mut Buffer, area: Rect, miss: &NearestMiss, cx: &Context) {
    let theme = cx.theme;
    let [plan, list] = beside_or_below(
        area,
        PLAN_COLUMNS,
        CLAUSE_COLUMNS,
        (miss.broken.len() as u16).saturating_add(2).min(CLAUSE_ROWS),
    );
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

fn draw_errors(buffer: &mut Buffer, area: Rect, cx: &Context) {
    let title = "The program has errors: e edits it, and saving starts the search";
    let inner = pane(buffer, area, title, cx.theme).inner(Margin::new(1, 0));
    let lines = fitted_problems(&problem_lines(cx), inner.width.into());
    for (row, line) in lines.into_iter().take(inner.height.into()).enumerate() {
        put(buffer, inner, row, line);
    }
}
