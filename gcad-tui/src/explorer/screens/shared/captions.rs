//! Short texts for the titles and footers of panes.

use gcad_core::program::Program;
use gcad_core::source::Span;
use gcad_core::text::grouped;

use crate::explorer::context::Context;
use crate::explorer::shown::Shown;
use crate::explorer::theme::Tone;
use crate::explorer::widgets::span;

/// An excerpt of the source wraps to no more than a few lines of a side pane.
const EXCERPT_WORDS: usize = 40;
const EXCERPT_COLUMNS: usize = 200;

/// `hotel.gcad:12`.
pub(in crate::explorer::screens) fn place(program: &Program, span: Span) -> String {
    program.sources().locate(span).map_or_else(String::new, |place| {
        format!("{}:{}", place.path.file_name().unwrap_or_default().display(), place.line)
    })
}

/// The start of a place's source, on one line.
pub(in crate::explorer::screens) fn excerpt(program: &Program, span: Span) -> String {
    let words: Vec<_> =
        program.sources().text(span).split_whitespace().take(EXCERPT_WORDS).collect();
    gcad_core::text::shortened(&words.join(" "), EXCERPT_COLUMNS)
}

/// `Solution 3 of 20`, with a star if it is bookmarked.
pub(in crate::explorer::screens) fn solution_title(shown: &Shown, cx: &Context) -> String {
    let star = if cx.run().bookmarks.contains(&shown.solution.id()) { " ★" } else { "" };
    match cx.rank(&shown.solution) {
        Some(rank) => format!("Solution {rank} of {}{star}", cx.run().solutions.len()),
        None => "A solution that this run does not keep".to_owned(),
    }
}

/// The solution's title, and the goal on show if there are several.
pub(in crate::explorer::screens) fn goal_title(shown: &Shown, cx: &Context) -> String {
    let title = solution_title(shown, cx);
    let last = shown.last_goal();
    let goal =
        format!(" · goal {} of {}: {}", cx.goal.min(last) + 1, last + 1, shown.goal(cx.goal).name);
    if last > 0 { title + &goal } else { title }
}

/// The filter, and how many solutions pass it. None if there is no filter.
pub(in crate::explorer::screens) fn filter_summary(
    cx: &Context,
) -> Option<ratatui::text::Span<'static>> {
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
