//! The variation operators, by name. `breeding` applies them.

use serde::{Deserialize, Serialize};

/// The ways to make a child. Saved runs hold their positions, so a new one goes last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Operator {
    /// Changes one gene, or a few in one goal.
    Point,
    /// Changes two genes together.
    Exchange,
    /// Decides all of one Unit afresh.
    Subtree,
    /// Changes one gene, and decides the rest of its goal afresh.
    Tail,
    /// Takes a Unit, a goal or the rest of a goal from a second parent.
    Crossover,
    /// Decides everything afresh.
    #[default]
    Fresh,
    /// Changes a decision that came before its parent's failure.
    Repair,
    /// Removes a part of a long chain of placements, and builds it again greedily.
    Rebuild,
}
