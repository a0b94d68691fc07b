//! Moves that change which space lies where.

use super::mover::{CLIMB, Mover};
use crate::plan::local::anneal::balance::CutPolicy;

/// The odds of going up one more level: from both ends of a swap that climbs at all, from a
/// promoted node's grandparent, to the cut that is turned, and to the one that is regrouped.
const CLIMB_TO_SWAP: f64 = 0.5;
const CLIMB_TO_PROMOTE: f64 = 0.5;
const CLIMB_TO_TURN: f64 = 0.4;
const CLIMB_TO_REGROUP: f64 = 0.5;
/// How often a regrafted node shares the wall of its target, and does not lie before or behind it.
const SIDE_BY_SIDE: f64 = 0.65;
/// How often a promotion goes up the tree and not down, and how often it changes sides.
const UPWARD: f64 = 0.5;
const OTHER_SIDE: f64 = 0.15;

impl Mover<'_> {
    pub(super) fn swap(
        &mut self,
        leaf: usize,
        partner: Option<usize>,
        policy: CutPolicy,
    ) -> Option<()> {
        let other = self.destination(leaf, partner)?.leaf;
        let climb = if self.random.chance(CLIMB) { CLIMB_TO_SWAP } else { 0.0 };
        let [a, b] = [leaf, other].map(|leaf| self.climbed(leaf, climb));
        // Swapping two copies of a room that have as many rules would change nothing.
        let copy = |node: usize| {
            let slot = &self.problem.slots[self.tree.nodes[node].slot()?];
            Some((
                self.problem.brief.needs.traits[slot.space?].first_copy,
                slot.rules.len(),
                slot.terms.len(),
            ))
        };
        if self.tree.holds(a, b)
            || self.tree.holds(b, a)
            || (copy(a).is_some() && copy(a) == copy(b))
        {
            return None;
        }
        self.tree.swap(a, b);
        [a, b].into_iter().for_each(|node| self.refit(node));
        let parents = [self.tree.nodes[a].parent()?, self.tree.nodes[b].parent()?];
        self.rebalance_between(parents, policy)
    }

    pub(super) fn regraft(
        &mut self,
        leaf: usize,
        partner: Option<usize>,
        policy: CutPolicy,
    ) -> Option<()> {
        let beside = self.destination(leaf, partner)?;
        let node = self.climbed(leaf, CLIMB / 2.0);
        let target = self.climbed(beside.leaf, CLIMB);
        // Side by side along the wall, both keep what lies behind it.
        let axis = if self.random.chance(SIDE_BY_SIDE) { 1 - beside.axis } else { beside.axis };
        let side = self.random.below(2);
        self.relocate(node, target, axis, side, policy)
    }

    fn relocate(
        &mut self,
        node: usize,
        target: usize,
        axis: usize,
        side: usize,
        policy: CutPolicy,
    ) -> Option<()> {
        if self.tree.holds(node, target) {
            return None;
        }
        let (parent, sibling) = self.tree.prune(node)?;
        let target = if target == parent { sibling } else { target };
        self.tree.graft(node, parent, target, axis, side);
        self.refit(node);
        for other in [sibling, target] {
            self.tree.nodes[other].thickness = 0;
            self.keep_strip(other);
        }
        self.rebalance_between([sibling, parent], policy)
    }

    pub(super) fn promote(&mut self, leaf: usize, policy: CutPolicy) -> Option<()> {
        let node = self.climbed(leaf, CLIMB / 2.0);
        let parent = self.tree.nodes[node].parent()?;
        let target = if self.random.chance(UPWARD) {
            self.climbed(self.tree.nodes[parent].parent()?, CLIMB_TO_PROMOTE)
        } else {
            self.tree.nodes[self.tree.sibling(node)?].children()?[self.random.below(2)]
        };
        let side = self.tree.side(node) ^ usize::from(self.random.chance(OTHER_SIDE));
        self.relocate(node, target, self.tree.nodes[parent].axis(), side, policy)
    }

    pub(super) fn turn(&mut self, leaf: usize, policy: CutPolicy) -> Option<()> {
        let node = self.climbed(self.tree.nodes[leaf].parent()?, CLIMB_TO_TURN);
        let axis = self.random.below(2);
        // Of six: two mirror this cut, one mirrors the subtree, one turns the subtree, and two turn
        // this cut.
        match self.random.below(6) {
            0 | 1 => self.tree.nodes[node].mirror(),
            2 => self.tree.visit(node, &mut |it| {
                if it.axis() == axis {
                    it.mirror()
                }
            }),
            3 => self.tree.visit(node, &mut |it| it.turn()),
            _ => {
                self.tree.nodes[node].turn();
                if axis == 0 {
                    self.tree.nodes[node].mirror();
                }
                self.tree.nodes[node].children()?.into_iter().for_each(|child| self.refit(child));
            }
        }
        self.rebalance(node, policy)
    }

    /// `(a | b) | c` becomes `a | (b | c)`, and `(a / b) | (c / d)` becomes `(a | c) / (b | d)`.
    pub(super) fn regroup(&mut self, leaf: usize, policy: CutPolicy) -> Option<()> {
        let inner = self.climbed(self.tree.nodes[leaf].parent()?, CLIMB_TO_REGROUP);
        let outer = self.tree.nodes[inner].parent()?;
        let other = self.tree.sibling(inner)?;
        let axis = self.tree.nodes[outer].axis();
        let [a, b] = self.tree.nodes[inner].children()?;
        let is_lower = self.tree.side(inner) == 0;
        if self.tree.nodes[inner].axis() == axis {
            let (pair, children) =
                if is_lower { ([b, other], [a, inner]) } else { ([other, a], [inner, b]) };
            self.tree.adopt(inner, pair, axis);
            self.tree.adopt(outer, children, axis);
            self.tree.nodes[inner].cell =
                self.tree.nodes[pair[0]].cell.union(self.tree.nodes[pair[1]].cell);
            return Some(());
        }
        let [c, d] =
            self.tree.nodes[other].children().filter(|_| self.tree.nodes[other].axis() != axis)?;
        let [lower, upper] = if is_lower { [[a, c], [b, d]] } else { [[c, a], [d, b]] };
        self.tree.adopt(inner, lower, axis);
        self.tree.adopt(other, upper, axis);
        self.tree.adopt(outer, [inner, other], 1 - axis);
        [a, b, c, d].into_iter().for_each(|node| self.tree.nodes[node].thickness = 0);
        self.rebalance(outer, policy)
    }
}
