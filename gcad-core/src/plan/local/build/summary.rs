//! A plan without its geometry, and whether two plans look alike.

use crate::hash::mix;
use crate::plan::layout::{Block, Layout};
use crate::plan::local::geometry::Tile;
use crate::plan::local::model::{Cell, Problem, SlotKind};

/// Two rooms are in one place if they share this part of the smaller.
const SAME_PLACE: f64 = 0.5;
/// Two plans are alike if no more than one room in so many has moved.
const ROOMS_FOR_A_MOVE: usize = 10;

/// As much of a plan as it takes to rank it, to compare it and to build it again.
#[derive(Clone, Debug)]
pub(crate) struct Summary {
    pub(crate) cells: Vec<Cell>,
    pub(crate) contour: Tile,
    pub(crate) cost: f64,
    /// The kind and the body of each room.
    rooms: Vec<(usize, Tile)>,
}

impl Summary {
    pub(in crate::plan) fn new(
        problem: &Problem,
        cells: Vec<Cell>,
        contour: Tile,
        cost: f64,
    ) -> Summary {
        let shapes = problem.shapes(&cells);
        let slots = problem.slots.iter().zip(&shapes);
        let rooms =
            slots.filter(|(slot, _)| matches!(slot.kind, SlotKind::Room | SlotKind::Stairs));
        Summary {
            rooms: rooms.map(|(slot, shape)| (slot.kind_of_room, shape.body)).collect(),
            cells,
            contour,
            cost,
        }
    }

    /// A number that is the same for the same cells, in every run.
    pub(crate) fn id(&self) -> u64 {
        let numbers =
            |cell: &Cell| [cell.slot as i32].into_iter().chain(cell.tile.low).chain(cell.tile.high);
        self.cells.iter().flat_map(numbers).fold(1, |hash, number| mix(hash, number as u64))
    }

    /// Whether each kind of room lies where it does in the other, wherever the walls between them
    /// stand.
    pub(crate) fn resembles(&self, other: &Summary) -> bool {
        let has_moved = |&&(kind, tile): &&(usize, Tile)| {
            !other.rooms.iter().any(|&(its_kind, its)| {
                let shared = tile.intersection(its).map_or(0.0, Tile::area);
                kind == its_kind
                    && shared >= SAME_PLACE * tile.area().min(its.area())
                    && shared > 0.0
            })
        };
        self.rooms.iter().filter(has_moved).count() <= self.rooms.len() / ROOMS_FOR_A_MOVE
    }

    /// For a brief without a unit, where each space is one cell.
    pub(in crate::plan) fn layout(&self, problem: &Problem) -> Layout {
        let block = |Tile { low, high }| {
            Block::new(low[0] as i16, low[1] as i16, high[0] as i16, high[1] as i16)
        };
        let mut blocks = vec![block(self.contour); problem.slots_of.len() + 1];
        for cell in &self.cells {
            problem.slots[cell.slot]
                .space
                .into_iter()
                .for_each(|space| blocks[space] = block(cell.tile));
        }
        Layout { blocks: blocks.into() }
    }
}

/// The cells and the contour of a layout in modules. What it leaves uncovered has no cells.
pub(in crate::plan) fn cells_of(problem: &Problem, layout: &Layout) -> (Vec<Cell>, Tile) {
    let tile = |block: Block| {
        let [x0, y0, x1, y1] = block.numbers();
        Tile { low: [x0, y0], high: [x1, y1] }
    };
    let cell =
        |slot: usize| Some(Cell { slot, tile: tile(layout.blocks[problem.slots[slot].space?]) });
    ((0..problem.slots.len()).filter_map(cell).collect(), tile(layout.contour()))
}
