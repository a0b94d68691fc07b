//! Floors and rectangles on an integer lattice. Nothing here knows a space or a rule.

mod ground;
mod lattice;
mod lines;
mod stairstep;
mod tile;

pub(super) use ground::Ground;
pub(super) use lattice::{Lattice, TICK_ROUNDING, rounded};
pub(super) use lines::{Frontage, Region};
pub(crate) use tile::Tile;
