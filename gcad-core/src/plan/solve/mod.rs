//! The exact solver: constraint programming with branch and bound (Land and Doig, 1960).
//!
//! A brief can be posed as either of two search [`tree`]s, which have the same layouts as leaves:
//!
//! | tree | its variables | quicker where |
//! |---|---|---|
//! | [`topological`] | how spaces lie to each other, and then their dimensions | floors have gaps, or modules are fine |
//! | [`tiling`] | the place and the size of each whole rectangle | many like spaces cover a small contour |
//!
//! [`solver`] chooses between them by an [`estimate`] of their sizes. It explores the chosen one as
//! a queue of [`task`]s, each [`depth_first`], and keeps the best layouts in a [`pool`], whose
//! worst cost is the upper bound that prunes the rest. Effort is counted as [`work`], never by a
//! clock.

mod depth_first;
mod estimate;
mod pool;
mod solver;
mod task;
#[cfg(test)]
mod tests;
mod tiling;
mod topological;
mod tree;
mod work;

pub(crate) use pool::Admission;
pub(crate) use solver::Frontier;
pub use solver::{Method, Solver, Wanted};
pub(super) use topological::TopologicalTree;
