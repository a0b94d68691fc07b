//! Moves that shift walls and leave the tree as it is.

use super::mover::Mover;
use crate::plan::local::anneal::balance::{self, CutPolicy};
use crate::plan::local::geometry::rounded;
use crate::plan::local::model::SlotKind;

/// How often a slide leaves all other cuts alone.
const RIGID: f64 = 0.6;
/// The longest slide, in metres.
const SLIDE: f64 = 1.5;
/// How often a slide ends in line with something, and how often that is an outer wall and no other
/// cut.
const ALIGNED: f64 = 0.35;
const TO_OUTER_WALL: f64 = 0.5;
/// A leaf grows or shrinks by at most this part of its area.
const MOST_RESIZE: f64 = 0.6;
/// The odds of going up one more level to the node within which the others make up for that.
const CLIMB_TO_RESIZE: f64 = 0.7;
/// How often a contour that changes its length keeps its area.
const SAME_AREA: f64 = 0.5;

impl Mover<'_> {
    pub(super) fn slide(&mut self, leaf: usize, policy: CutPolicy) -> Option<()> {
        let beside = self.beside(leaf)?;
        let node = self.tree.common_ancestor(leaf, beside.leaf);
        let axis = self.tree.nodes[node].axis();
        let cut = self.tree.cut(node);
        let tile = self.trimmed(node)?;
        let step = SLIDE * self.problem.metre * self.random.step();
        let mut moved = cut + rounded(step, self.stride);
        if self.random.chance(ALIGNED) {
            moved = match self.random.chance(TO_OUTER_WALL) {
                true => balance::snapped(self.ground(node), tile, axis, moved, 2 * policy.snap),
                false => self.nearest_cut(node, moved).unwrap_or(moved),
            };
            moved = rounded(moved.into(), self.stride);
        }
        if moved == cut {
            moved += if step < 0.0 { -self.stride } else { self.stride };
        }
        if moved <= tile.low[axis] || moved >= tile.high[axis] {
            return None;
        }
        let is_rigid = self.random.chance(RIGID);
        let ground = &self.problem.floors[self.tree.nodes[node].floor()].ground;
        let halves = self.tree.nodes[node].cell.split(axis, moved);
        for (child, half) in self.tree.nodes[node].children()?.into_iter().zip(halves) {
            if is_rigid || self.tree.nodes[child].slot().is_some() {
                balance::stretch(ground, self.tree, child, half).then_some(())?;
            } else {
                self.tree.nodes[child].cell = half;
                self.rebalance(child, policy)?;
            }
        }
        Some(())
    }

    /// The nearest other cut that one could be in line with.
    fn nearest_cut(&self, node: usize, at: i32) -> Option<i32> {
        let own = &self.tree.nodes[node];
        let axis = own.axis();
        let reach = (2.0 * SLIDE * self.problem.metre) as i32;
        let others = self.tree.nodes.iter().enumerate().filter(|(index, it)| {
            *index != node
                && it.slot().is_none()
                && it.axis() == axis
                && it.cell.distance(own.cell) < reach
        });
        let cuts = others.map(|(index, _)| self.tree.cut(index));
        cuts.filter(|cut| (cut - at).abs() < reach / 2).min_by_key(|cut| (cut - at).abs())
    }

    pub(super) fn resize(&mut self, leaf: usize, policy: CutPolicy) -> Option<()> {
        let gaps = self
            .random
            .pick(self.divisible)
            .filter(|&slot| self.problem.slots[slot].kind == SlotKind::Gap);
        let leaf = gaps.and_then(|slot| self.leaf_of(slot)).unwrap_or(leaf);
        let factor = 1.0 + MOST_RESIZE * self.random.step();
        let node = &mut self.tree.nodes[leaf];
        node.area *= factor as f32;
        if node.thickness > 0 {
            node.thickness = (f64::from(node.thickness) * factor).ceil() as i32;
        }
        let top = self.climbed(self.tree.nodes[leaf].parent()?, CLIMB_TO_RESIZE);
        self.rebalance(top, CutPolicy { is_even: policy.is_even && gaps.is_some(), ..policy })
    }

    pub(super) fn resize_contour(&mut self, policy: CutPolicy) -> Option<()> {
        let mut contour = self.tree.contour();
        let first = self.random.below(2);
        let step = (SLIDE * self.problem.metre * self.random.step()) as i32;
        let area = contour.area();
        let extent = self.problem.brief.extent;
        let wanted =
            contour.high[first] + if step == 0 { 2 * self.random.between(0, 2) - 1 } else { step };
        contour.high[first] = wanted.clamp(extent[first].least, extent[first].most);
        if self.random.chance(SAME_AREA) {
            let same_area = rounded(area / f64::from(contour.high[first]), 1);
            contour.high[1 - first] =
                same_area.clamp(extent[1 - first].least, extent[1 - first].most);
        }
        (0..self.problem.floors.len()).try_for_each(|floor| {
            let root = self.tree.root(floor);
            self.tree.nodes[root].cell = contour;
            self.rebalance(root, policy)
        })
    }
}
