//! The parts that several screens use. Unlike widgets, they know the run and the selection.

mod actions;
mod captions;
mod empty;
pub(super) mod inspector;

pub(super) use actions::{
    PAN_COLUMNS, PAN_ROWS, ZOOM, filter_words, has_goals, mark_or_compare, switch_goal,
};
pub(super) use captions::{excerpt, filter_summary, goal_title, place, solution_title};
pub(super) use empty::draw_nothing;
