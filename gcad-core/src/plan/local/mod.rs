//! The solver for briefs that are too real or too large to enumerate. It improves for as long as it
//! may.
//!
//! Each part uses only those above it:
//!
//! | part | job |
//! |---|---|
//! | [`geometry`] | the integer lattice, and a floor's outline on it |
//! | [`model`] | the optimisation problem, as data |
//! | [`evaluate`] | how far a layout is from each rule, and what it costs |
//! | [`compile`] | from a brief to the problem |
//! | [`anneal`] | simulated annealing over slicing trees |
//! | [`build`] | from cells to a building, which alone decides what is a plan |
//! | [`builder`], [`search`] | what the rest of the crate uses |
//!
//! They share these words:
//!
//! - A *tick* is the lattice's unit of length, and a *tile* an upright rectangle in whole ticks.
//! - The *ground* is a floor as the search sees it, with slanted walls as steps.
//! - A *slot* is one space on one floor, or the gap of a floor. It consists of one or more *cells*.
//! - A *rule* is a hard constraint. Its *shortfall* is about how far walls must move to meet it.
//! - A *term* is a part of the cost. A *flaw* is the unit of those that judge the architecture.

mod anneal;
mod build;
mod builder;
mod compile;
mod evaluate;
mod geometry;
mod model;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use build::{Fault, Plan, Summary};
pub(crate) use builder::Builder;
pub(crate) use geometry::Tile;
pub(crate) use model::Cell;
pub(crate) use search::{Finding, LocalSearch};
