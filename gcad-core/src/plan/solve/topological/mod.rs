//! The search tree that settles a topology first and its dimensions afterwards, after Medjdoub and
//! Yannou's ARCHiPLAN ("Separating topology and geometry in space planning", 2000).
//!
//! A node holds [`bounds`] on the distance between every two edges, and on each area. It branches
//!
//! 1. on the rows of each covered floor, from south to north ([`sweep`]);
//! 2. on the bearing of each pair of spaces on a floor with gaps;
//! 3. on halves of the dimensions that are still open ([`dimensions`]).
//!
//! After each decision, the rules ([`condition`]) and the upper bound ([`cost`]) are
//! [`propagate`]d. Propagation never removes a layout that is allowed, but may keep bounds that
//! hold none. So a leaf is tested against the formulas themselves.

mod bounds;
mod condition;
mod cost;
mod dimensions;
mod model;
mod propagate;
mod search;
mod sweep;

pub(in crate::plan) use model::TopologicalTree;
