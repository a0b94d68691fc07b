//! A brief posed as a choice among placements.

use super::filter::Filter;
use super::node::{Class, Node};
use crate::plan::brief::Weights;
use crate::plan::layout::{Block, Set};
use crate::plan::symmetry::Classes;

/// A row of cells has to fit in a word.
pub(super) const LONGEST_SIDE: i32 = 63;

pub(in crate::plan::solve) struct TilingTree {
    /// The smallest sets first, since they are the likeliest to run out.
    pub(super) classes: Vec<Class>,
    pub(super) interchangeable: Classes,
    pub(super) floors: Vec<Set>,
    /// For each space, the rules about it, each with the other blocks that it needs.
    pub(super) filters: Vec<Vec<(Set, Filter)>>,
    pub(super) contours: Vec<Block>,
    pub(super) weights: Weights,
    /// A hub is placed next once it has fewer than this times the options of anything else.
    pub(super) hub_bias: u32,
    pub(super) root: Node,
}

/// A covered floor's inner walls are the spaces' half perimeters less the contour's.
pub(super) fn placement_cost(weights: &Weights, space: usize, floors: Set, block: Block) -> f64 {
    let walls = weights.inner_wall * f64::from(block.width() + block.depth());
    f64::from(floors.count_ones()) * (weights.areas[space] * f64::from(block.area()) + walls)
}
