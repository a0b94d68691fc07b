//! Moves that give a space another part or take one away, and the strips that corridors are made
//! of.

use super::mover::Mover;
use crate::plan::local::anneal::balance::CutPolicy;
use crate::plan::local::model::SlotKind;

/// The odds of going up one more level: to the node that a new part lies along, and to the one
/// whose cuts are set after a part has gone.
const CLIMB_TO_ADD: f64 = 0.45;
const CLIMB_AFTER_REMOVAL: f64 = 0.6;
/// How often a new part leads away from its space as an arm, and does not widen it.
const ARM: f64 = 0.75;
/// How often a leaf that has moved becomes a strip: a corridor's, and a part of a room.
const CORRIDOR_STRIP: f64 = 0.85;
const ROOM_STRIP: f64 = 0.3;
/// A room's strip is up to so many metres thicker than the least, and mostly far less.
const ROOM_STRIP_EXTRA: f64 = 2.5;

impl Mover<'_> {
    pub(super) fn add_part(&mut self, policy: CutPolicy) -> Option<()> {
        let index = self.random.pick(self.divisible)?;
        let slot = &self.problem.slots[index];
        if self.score.shape(index).cells.len() >= slot.most_cells {
            return None;
        }
        let own = match slot.kind {
            SlotKind::Gap => self
                .random
                .pick(&self.problem.floors[slot.floor].slots)
                .and_then(|it| self.leaf_of(it))?,
            SlotKind::Room | SlotKind::Corridor | SlotKind::Stairs => self.leaf_of(index)?,
        };
        let beside = self.beside(own)?;
        let target = self.climbed(beside.leaf, CLIMB_TO_ADD);
        let (axis, side) = match self.random.chance(ARM) {
            true => (1 - beside.axis, self.random.below(2)),
            false => (beside.axis, 1 - beside.side),
        };
        let leaf = self.tree.add_leaf(index, slot.floor);
        let parent = self.tree.insert(leaf, target, axis, side);
        self.tree.nodes[target].thickness = 0;
        self.make_strip(leaf);
        self.rebalance_between([parent, own], policy)
    }

    pub(super) fn remove_part(&mut self, policy: CutPolicy) -> Option<()> {
        let slot = self.random.pick(self.divisible)?;
        let least = usize::from(self.problem.slots[slot].kind != SlotKind::Gap);
        let leaf = self.leaf_of(slot).filter(|_| self.score.shape(slot).cells.len() > least)?;
        let (parent, sibling) = self.tree.prune(leaf)?;
        let area = std::mem::take(&mut self.tree.nodes[leaf].area);
        if self.tree.nodes[sibling].slot() == Some(slot) {
            self.tree.nodes[sibling].area += area;
        }
        self.tree.nodes[sibling].thickness = 0;
        self.keep_strip(sibling);
        let top = self.climbed(sibling, CLIMB_AFTER_REMOVAL);
        self.rebalance(top, policy)?;
        self.tree.discard([leaf, parent]);
        Some(())
    }

    /// Decides afresh whether a leaf that has moved is a strip.
    pub(super) fn refit(&mut self, node: usize) {
        let Some(index) = self.tree.nodes[node].slot() else { return };
        self.tree.nodes[node].thickness = 0;
        let chance = match self.problem.slots[index].kind {
            SlotKind::Corridor => CORRIDOR_STRIP,
            SlotKind::Room if self.score.shape(index).cells.len() > 1 => ROOM_STRIP,
            SlotKind::Room | SlotKind::Stairs | SlotKind::Gap => return,
        };
        if self.random.chance(chance) {
            self.make_strip(node);
        }
    }

    /// Makes a corridor that has another parent now a strip again, if it runs along that parent's
    /// cut.
    pub(super) fn keep_strip(&mut self, node: usize) {
        let Some(slot) = self.tree.nodes[node].slot() else { return };
        let Some(parent) = self.tree.nodes[node].parent() else { return };
        let axis = self.tree.nodes[parent].axis();
        let is_along =
            self.trimmed(node).is_some_and(|tile| tile.length(axis) < tile.length(1 - axis));
        if self.problem.slots[slot].kind == SlotKind::Corridor && is_along {
            self.make_strip(node);
        }
    }

    /// Gives a leaf a thickness, and the area that this comes to along its parent's cut.
    fn make_strip(&mut self, leaf: usize) {
        let Some(slot) = self.tree.nodes[leaf].slot() else { return };
        let Some(parent) = self.tree.nodes[leaf].parent() else { return };
        let slot = &self.problem.slots[slot];
        let metres = match slot.kind {
            SlotKind::Corridor => self.random.step().max(0.0),
            SlotKind::Room | SlotKind::Stairs | SlotKind::Gap => {
                ROOM_STRIP_EXTRA * self.random.unit().powi(2)
            }
        };
        let least = if slot.kind == SlotKind::Corridor { slot.least_width } else { slot.way_width };
        let thickness = least.max(self.stride) + (metres * self.problem.metre) as i32;
        let length =
            self.trimmed(parent).map_or(0, |tile| tile.length(1 - self.tree.nodes[parent].axis()));
        self.tree.nodes[leaf].thickness = if slot.kind == SlotKind::Gap { 0 } else { thickness };
        self.tree.nodes[leaf].area = thickness as f32 * length as f32;
    }
}
