//! The parts that screens are drawn with. All of them clip, and take any area down to an empty one.
//!
//! They know the theme, and nothing of the run or the screens.

pub(super) mod braille;
mod figure_pane;
mod list;
mod map_pane;
mod panes;
mod popup;
mod snippets;
mod text;

pub(super) use figure_pane::FigurePane;
pub(super) use list::{ListView, Step};
pub(super) use map_pane::{Canvas, MapPane, WHEEL_ZOOM};
pub(super) use panes::{beside_or_below, footer, message, pane, put, row_of};
pub(super) use popup::{Popup, Reply};
pub(super) use snippets::fitted_problems;
pub(super) use text::{cut, padded, plain, right_aligned, span, wrapped};
