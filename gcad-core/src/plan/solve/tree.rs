//! What a search tree offers to those who explore it: variables to branch on, and their values.

use serde::{Deserialize, Serialize};

use super::work::Work;
use crate::plan::formula::Stretch;
use crate::plan::layout::Layout;

/// A way to search a brief. Every layout is at exactly one leaf.
pub(super) trait Tree: Sync {
    type Node: Clone;

    fn root(&self) -> &Self::Node;

    /// Chooses the variable to branch on, unless the node is a leaf.
    fn branch(&self, node: &Self::Node, work: &mut Work) -> Next;

    /// Appends the values worth trying, rising. A value means the same under any upper bound.
    fn values(&self, node: &Self::Node, variable: Variable, out: &mut Vec<u32>);

    /// Makes `child` the node after one decision, and propagates that. Returns false if no layout
    /// below it costs `upper_bound` or less.
    fn assign(
        &self,
        node: &Self::Node,
        decision: Decision,
        upper_bound: f64,
        child: &mut Self::Node,
        work: &mut Work,
    ) -> bool;
}

/// What a node turns out to be.
pub(super) enum Next {
    DeadEnd,
    Layout(Layout),
    Branch(Variable),
}

/// What a node branches on. The first three are the tiling tree's, and the rest the topological
/// tree's. Their order is part of the run file's format.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Variable {
    /// What size has the contour?
    Contour,
    /// Where is the next space of this class?
    Place(u8),
    /// Which placement fills this corner?
    Corner { floor: u8, corner: Corner },
    /// Which space is next in the row, and does it close the hole?
    Filler,
    /// Which space of the row is the first to end lowest?
    Lowest,
    /// Does the next space of the row end there too?
    Level,
    /// How do the two spaces of this pair lie to each other?
    Pair(u16),
    /// Is this stretch at most so long (value 0), or longer (value 1)?
    Split(Stretch, i32),
}

/// A convex corner of the free region of a floor.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Corner {
    pub(super) at: [i16; 2],
    /// Along each axis, whether a space in it has its low end (0) or its high end (1) there.
    pub(super) ends: [u8; 2],
}

/// One value for one variable.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decision {
    pub(super) variable: Variable,
    pub(super) value: u32,
}

impl Variable {
    /// Whether it only sets a dimension. Such a variable comes up once the topology is settled.
    pub(super) fn is_dimension(self) -> bool {
        matches!(self, Variable::Split(..))
    }
}
