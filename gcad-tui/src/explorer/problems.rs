//! What is wrong with the source and with the selected design, as lines of text.

use gcad_core::diagnostic::Diagnostic;
use ratatui::style::Style;
use ratatui::text::Line;

use super::context::Context;
use super::theme::Tone;
use super::widgets::{Popup, plain, span};
use crate::diagnostics::render;

/// The diagnostics of the latest reading of the source, as `gcad check` prints them, and the findings
/// about the selected design.
/// A line of a snippet is two spans: its gutter, and the rest.
pub(super) fn problem_lines(cx: &Context) -> Vec<Line<'static>> {
    let is_wanted = |it: &&Diagnostic| it.is_error() || !cx.source.is_broken();
    let diagnostics: Vec<_> = cx.source.diagnostics().iter().filter(is_wanted).cloned().collect();
    let mut text = render(cx.source.program().sources(), &diagnostics, false);
    if let Some(shown) = cx.selected().filter(|_| !cx.source.is_broken()) {
        text += &render(shown.program.sources(), shown.findings(), false);
    }
    let tone = cx.theme.ink(if cx.source.is_broken() { Tone::Bad } else { Tone::Warning });
    let is_gutter =
        |(gutter, _): &(&str, &str)| gutter.trim().chars().all(|it| it.is_ascii_digit());
    let line = |line: &str| match line.split_once('|').filter(is_gutter) {
        _ if line.starts_with(char::is_alphabetic) => {
            span(line, tone.patch(cx.theme.strong())).into()
        }
        Some((gutter, rest)) => {
            let style = if gutter.trim().is_empty() { tone } else { Style::new() };
            Line::from(vec![span(format!("{gutter}|"), cx.theme.dim()), span(rest, style)])
        }
        None => plain(line).into(),
    };
    text.trim_end().lines().map(line).collect()
}

/// All of the [`problem_lines`], under a title that says how bad they are.
pub(super) fn problems_popup(cx: &Context) -> Popup {
    let title = match (cx.source.is_broken(), cx.session.has_begun()) {
        (true, true) => "Errors in the saved source. The last good results stay; e edits",
        (true, false) => "Errors",
        (false, _) => "Warnings",
    };
    let mut lines = problem_lines(cx);
    if lines.is_empty() {
        lines.push("There are none.".into());
    }
    Popup::problems(title, lines)
}
