//! The neighbourhood: the ways in which a layout is changed a little.
//!
//! Swapping, regrafting and turning are the usual moves on slicing trees (Wong and Liu, 1986). The
//! others are for what a building has and a chip has not: spaces of several parts, and walls that
//! should meet the outline's corners. A move that succeeds leaves a valid tree with all its cuts
//! set.
//!
//! The odds within a move only spread it over its variants. They were not tuned.

mod choice;
mod mover;
mod order;
mod parts;
mod places;
mod sizes;

pub(super) use mover::Mover;
