//! What is asked of a brief's solvers, and the translation between their layouts and a run's
//! entries.

use std::sync::{Arc, OnceLock};

use super::picks;
use crate::design::GoalDesign;
use crate::engine::Pick;
use crate::fitout::Catalogue;
use crate::plan::{Brief, Builder, Cell, Found, Plan, Summary, Tile};
use crate::program::Program;
use crate::search::likeness::Likeness;
use crate::search::{Entry, Pins};

/// What is asked of the solvers.
pub(super) struct Request {
    pub(super) brief: Arc<Brief>,
    pub(super) keep: usize,
    catalogue: Option<Arc<Catalogue>>,
    pub(super) pinned: Vec<Cell>,
    /// The solution that the pins were taken from.
    pub(super) origin: Vec<Pick>,
    /// Most briefs in modules never need it.
    builder: OnceLock<Builder>,
}

impl Request {
    pub(super) fn new(program: &Program, brief: Brief, keep: usize, pins: &Pins) -> Request {
        Request {
            catalogue: brief.catalogue(program).map(Arc::new),
            brief: Arc::new(brief),
            keep,
            pinned: picks::pinned_cells(pins),
            origin: pins.origin.clone(),
            builder: OnceLock::new(),
        }
    }

    pub(super) fn keeps_all(&self) -> bool {
        self.keep == usize::MAX
    }

    pub(super) fn builder(&self) -> &Builder {
        self.builder
            .get_or_init(|| Builder::new(self.brief.clone(), self.catalogue.clone(), &self.pinned))
    }

    /// The cells and the contour that some decisions stand for.
    pub(super) fn cells(&self, picks: &[Pick]) -> Option<(Vec<Cell>, Tile)> {
        match self.brief.is_real() {
            true => Some((picks::cells(picks).filter(|cells| !cells.is_empty())?, Tile::default())),
            false => Some(self.builder().cells(&picks::layout(&self.brief, picks)?)),
        }
    }

    pub(super) fn summary(&self, entry: &Entry) -> Option<Summary> {
        let (cells, contour) = self.cells(&entry.picks)?;
        self.builder().summary(cells, contour, 0.0 - entry.objective?)
    }

    pub(super) fn design(&self, picks: &[Pick]) -> Option<GoalDesign> {
        if !self.brief.is_real() {
            return Some(self.brief.design(&picks::layout(&self.brief, picks)?));
        }
        let (cells, contour) = self.cells(picks)?;
        Some(self.builder().build(cells, contour)?.design)
    }

    pub(super) fn entry_of_layout(&self, found: &Found) -> Entry {
        let blocks = found.layout.spaces().iter().zip(0..);
        let shapes: Vec<_> =
            blocks.map(|(&block, space)| (self.brief.rect(block), space)).collect();
        let likeness = Likeness::of_shapes(&shapes);
        Entry::new(
            found.topology.id(),
            Some(0.0 - found.cost),
            picks::of_layout(&found.layout),
            likeness,
        )
    }

    pub(super) fn entry_of_plan(&self, Plan { summary, scores, .. }: &Plan) -> Entry {
        let picks = match self.brief.is_real() {
            true => picks::of_cells(&summary.cells),
            false => picks::of_layout(&self.builder().layout(summary)),
        };
        // No likeness is needed: the shortlist tells plans apart by itself.
        let entry = Entry::new(summary.id(), Some(0.0 - summary.cost), picks, Likeness::default());
        Entry { scores: scores.clone(), ..entry }
    }

    /// The brief with a rule for each pin, which is how the exact solver keeps to them.
    pub(super) fn pinned_brief(&self) -> Arc<Brief> {
        if self.pinned.is_empty() {
            return self.brief.clone();
        }
        let spaces =
            self.pinned.iter().filter_map(|cell| Some((self.builder().space_of(cell)?, cell.tile)));
        Arc::new(self.brief.with_fixed(spaces.map(|(space, tile)| (space, [tile.low, tile.high]))))
    }
}
