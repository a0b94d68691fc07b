//! A brief made ready for the local search, and the building of layouts from any source.

use std::sync::Arc;

use super::build::{self, Plan, Summary};
use super::compile;
use super::geometry::Tile;
use super::model::{Cell, Problem};
use crate::fitout::Catalogue;
use crate::plan::brief::Brief;
use crate::plan::layout::Layout;

/// A brief made ready to be searched and built.
#[derive(Debug)]
pub(crate) struct Builder {
    pub(super) problem: Problem,
    /// If the brief has objectives, the problem as each chain weighs them.
    pub(super) weightings: Vec<Problem>,
    pub(super) catalogue: Option<Arc<Catalogue>>,
}

impl Builder {
    /// For a brief in which the `pinned` cells stay as they are.
    pub(crate) fn new(
        brief: Arc<Brief>,
        catalogue: Option<Arc<Catalogue>>,
        pinned: &[Cell],
    ) -> Builder {
        let weighted = |shares: &Vec<f64>| Problem::new(brief.clone(), pinned, shares);
        let weightings =
            compile::shares(brief.needs.objectives.len()).iter().map(weighted).collect();
        Builder { problem: Problem::new(brief, pinned, &[]), weightings, catalogue }
    }

    pub(super) fn problem_of(&self, chain: usize) -> &Problem {
        self.weightings.get(chain).unwrap_or(&self.problem)
    }

    /// Builds cells from anywhere, unless they cannot be a layout of this brief.
    pub(crate) fn build(&self, cells: Vec<Cell>, contour: Tile) -> Option<Plan> {
        self.is_sound(&cells)
            .then(|| build::build(&self.problem, self.catalogue.as_deref(), cells, contour))
    }

    /// The same without building them, for a plan whose cost is known.
    pub(crate) fn summary(&self, cells: Vec<Cell>, contour: Tile, cost: f64) -> Option<Summary> {
        self.is_sound(&cells).then(|| Summary::new(&self.problem, cells, contour, cost))
    }

    pub(super) fn is_sound(&self, cells: &[Cell]) -> bool {
        cells.iter().all(|cell| {
            cell.slot < self.problem.slots.len()
                && self.problem.ground_of(cell.slot).extent.intersection(cell.tile)
                    == Some(cell.tile)
        })
    }

    /// The blocks of a plan whose brief has no unit.
    pub(crate) fn layout(&self, summary: &Summary) -> Layout {
        summary.layout(&self.problem)
    }

    /// The reverse of [`Builder::layout`].
    pub(crate) fn cells(&self, layout: &Layout) -> (Vec<Cell>, Tile) {
        build::cells_of(&self.problem, layout)
    }

    /// The position of the space that a cell belongs to.
    pub(crate) fn space_of(&self, cell: &Cell) -> Option<usize> {
        self.problem.slots.get(cell.slot)?.space
    }

    /// Whether each floor is one space, so that there is only one layout.
    pub(crate) fn has_no_choice(&self) -> bool {
        self.problem.brief.is_real()
            && self.problem.floors.iter().all(|floor| floor.slots.len() == 1)
    }
}
