//! Diversification by a tabu, after Glover's tabu search: one cooling must keep a room off its best
//! place.

use serde::{Deserialize, Serialize};

use super::random::Random;
use super::tree::Tree;
use crate::plan::local::model::{Cell, Problem, SlotKind};

/// A place that a kind of room must keep off for one cooling, because the best plan has it there.
/// Without that, nearly every cooling on a small brief would end in the same plan.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Tabu {
    slot: usize,
    point: [i32; 2],
}

impl Tabu {
    pub(super) fn of(problem: &Problem, best: &Tree, random: &mut Random) -> Option<Tabu> {
        let mut cells = best.cells();
        cells.retain(|cell| {
            problem.slots[cell.slot].kind == SlotKind::Room
                && problem.slots[cell.slot].anchors.is_empty()
        });
        let Cell { slot, tile } = random.pick(&cells)?;
        Some(Tabu {
            slot,
            point: problem.ground_of(slot).trimmed(tile)?.centre().map(|at| at as i32),
        })
    }

    pub(super) fn is_broken(self, problem: &Problem, tree: &Tree) -> bool {
        let own = &problem.slots[self.slot];
        let there = tree.nodes[tree.leaf_at(own.floor, self.point)].slot();
        there.is_some_and(|slot| problem.slots[slot].kind_of_room == own.kind_of_room)
    }
}
