//! The whole problem: its floors, slots, rules and terms.

use std::sync::Arc;

use super::condition::Condition;
use super::cost::Cost;
use super::shape::{Shape, ShapeMeter};
use super::site::Floor;
use super::slot::{Slot, SlotKind};
use crate::plan::brief::Brief;
use crate::plan::local::geometry::{Ground, Lattice, TICK_ROUNDING, Tile};
use crate::source::Span;

/// The side of a usual room, in metres. Shortfalls are weighed as if the brief's rooms were of this
/// size.
pub(in crate::plan) const USUAL_SIDE: f64 = 3.5;

/// One rectangle of a layout, and the slot that it belongs to.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize,
)]
pub(crate) struct Cell {
    pub(crate) slot: usize,
    pub(crate) tile: Tile,
}

/// Lengths and areas are in ticks.
#[derive(Debug)]
pub(in crate::plan) struct Problem {
    pub(in crate::plan) brief: Arc<Brief>,
    pub(in crate::plan) lattice: Lattice,
    pub(in crate::plan) partition: f64,
    /// The length that counts as one metre of shortfall.
    pub(in crate::plan) metre: f64,
    pub(in crate::plan) floors: Vec<Floor>,
    pub(in crate::plan) slots: Vec<Slot>,
    /// The slots of each space, from the lowest floor up.
    pub(in crate::plan) slots_of: Vec<Vec<usize>>,
    /// What must hold.
    pub(in crate::plan) rules: Vec<Requirement>,
    /// What should be small.
    pub(in crate::plan) terms: Vec<Term>,
    /// For each objective, the terms whose prices add up to it.
    pub(in crate::plan) objectives: Vec<Vec<Term>>,
    /// Groups of slots that are named in order once they are placed.
    pub(in crate::plan) orders: Vec<Vec<usize>>,
    /// Whether some space is reached through doors, so that people are to live or work here.
    pub(in crate::plan) is_inhabited: bool,
    /// Whether the brief has a `door`, an `open` or an `enter`. If it has none, `adjacent` makes
    /// doors.
    pub(in crate::plan) has_stated_doors: bool,
}

/// A condition that must hold, and the clause that asks for it.
#[derive(Debug)]
pub(in crate::plan) struct Requirement {
    pub(in crate::plan) condition: Condition,
    pub(in crate::plan) span: Span,
    /// What its shortfall weighs.
    pub(in crate::plan) weight: f64,
    /// The slots that it reads, each once.
    pub(in crate::plan) scope: Vec<usize>,
}

/// A part of what a layout costs.
#[derive(Debug)]
pub(in crate::plan) struct Term {
    pub(in crate::plan) cost: Cost,
    /// What one of it adds to the cost that the user is told.
    pub(in crate::plan) price: f64,
    /// What one of it weighs in the search, where 1 is a flaw.
    pub(in crate::plan) weight: f64,
    pub(in crate::plan) scope: Vec<usize>,
}

impl Problem {
    pub(in crate::plan) fn ground_of(&self, slot: usize) -> &Ground {
        &self.floors[self.slots[slot].floor].ground
    }

    /// A real length in ticks.
    pub(in crate::plan) fn ticks(&self, metres: f64) -> f64 {
        metres / self.lattice.tick
    }

    /// The least distance between the middles of two partitions that leaves so many ticks clear.
    pub(in crate::plan) fn gross(&self, clear: f64) -> i32 {
        (clear + self.partition - TICK_ROUNDING).ceil() as i32
    }

    pub(in crate::plan) fn usual_side(&self) -> f64 {
        let spaces = || self.slots.iter().filter(|slot| slot.kind != SlotKind::Gap);
        let area: f64 = spaces().map(|slot| slot.usual_area).sum();
        (area / spaces().count().max(1) as f64).sqrt().max(1.0)
    }

    /// The condition of each of the brief's wishes, in order.
    pub(in crate::plan) fn wishes(&self) -> impl Iterator<Item = &Condition> {
        self.terms
            .iter()
            .filter_map(|term| if let Cost::Wish(it) = &term.cost { Some(it) } else { None })
    }

    /// The shape of every slot in a layout.
    pub(in crate::plan) fn shapes(&self, cells: &[Cell]) -> Vec<Shape> {
        let mut shapes = vec![Shape::default(); self.slots.len()];
        cells.iter().for_each(|cell| shapes[cell.slot].cells.push(cell.tile));
        let mut meter = ShapeMeter::default();
        for (slot, shape) in shapes.iter_mut().enumerate() {
            meter.measure(shape, &self.slots[slot], self.ground_of(slot), self.partition);
        }
        shapes
    }
}

impl Problem {
    pub(in crate::plan) fn usage(&self, slot: usize) -> Option<&str> {
        self.brief.needs.traits[self.slots[slot].space?].usage.as_deref()
    }

    pub(in crate::plan) fn is_corridor(&self, slot: usize) -> bool {
        self.slots[slot].kind == SlotKind::Corridor || self.usage(slot) == Some("hall")
    }
}
