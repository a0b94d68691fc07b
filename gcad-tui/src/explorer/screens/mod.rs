//! Every screen of the explorer. `shared` holds the parts that several of them use.

mod brief;
mod compare;
mod debugger;
mod files;
mod map;
mod objects;
mod progress;
mod rooms;
mod shared;
mod solutions;
mod trade_offs;
mod view3d;

pub(super) use brief::Brief;
pub(super) use compare::Compare;
pub(super) use debugger::Debugger;
pub(super) use files::{Files, offered_in};
pub(super) use map::Map;
pub(super) use objects::Objects;
pub(super) use progress::Progress;
pub(super) use rooms::Rooms;
use shared::{
    PAN_COLUMNS, PAN_ROWS, ZOOM, draw_nothing, excerpt, filter_summary, filter_words, goal_title,
    has_goals, inspector, mark_or_compare, place, solution_title, switch_goal,
};
pub(super) use solutions::Solutions;
pub(super) use trade_offs::TradeOffs;
pub(super) use view3d::View3d;
