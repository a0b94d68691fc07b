//! What the same key does on several screens.

use gcad_core::browse::Filter;

use crate::explorer::context::{Context, LAST_GOAL};
use crate::explorer::screen::{Outcome, Tab};

/// How much one key magnifies.
pub(in crate::explorer::screens) const ZOOM: f64 = 1.5;
/// How far one key pans. A cell is twice as high as it is wide, so these are the same length.
pub(in crate::explorer::screens) const PAN_COLUMNS: i64 = 8;
pub(in crate::explorer::screens) const PAN_ROWS: i64 = 4;

/// The words that could come next in a filter.
pub(in crate::explorer::screens) fn filter_words(typed: &str, cx: &Context) -> Vec<String> {
    let words = cx.selected().map(|shown| Filter::words(cx.run(), shown.goal(LAST_GOAL), typed));
    words.unwrap_or_default()
}

/// Compares the selected solution with the marked one, or marks it if there is no other.
pub(in crate::explorer::screens) fn mark_or_compare(cx: &mut Context) {
    let selected = cx.selected().map(|shown| shown.solution.id());
    if cx.marked.as_ref().is_some_and(|marked| Some(marked.solution.id()) != selected) {
        cx.go(Tab::Compare);
    } else {
        cx.command("mark");
    }
}

/// Shows the next goal or the previous one, going round.
pub(in crate::explorer::screens) fn switch_goal(cx: &mut Context, step: isize) -> Outcome {
    let last = cx.selected().map_or(0, |shown| shown.last_goal());
    cx.goal = (cx.goal.min(last) as isize + step).rem_euclid(last as isize + 1) as usize;
    cx.object = None;
    Ok(())
}

pub(in crate::explorer::screens) fn has_goals(cx: &Context) -> bool {
    cx.selected().is_some_and(|shown| shown.last_goal() > 0)
}
