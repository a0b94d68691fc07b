//! What all moves work on, and how they set the cuts again.

use crate::plan::local::anneal::balance::{Balance, CutPolicy};
use crate::plan::local::anneal::random::Random;
use crate::plan::local::anneal::score::Score;
use crate::plan::local::anneal::tree::Tree;
use crate::plan::local::geometry::{Ground, Tile};
use crate::plan::local::model::Problem;

/// How often a move takes the parent of what it has picked, again and again.
pub(super) const CLIMB: f64 = 0.3;
/// How often all cuts between two changed places are set anew, and otherwise how far up from each
/// that goes.
const ALL_BETWEEN: f64 = 0.5;
const CLIMB_TO_REBALANCE: f64 = 0.6;

/// Makes one move on a tree.
pub(in crate::plan::local::anneal) struct Mover<'a> {
    pub(in crate::plan::local::anneal) problem: &'a Problem,
    pub(in crate::plan::local::anneal) tree: &'a mut Tree,
    /// That of the tree before the move.
    pub(in crate::plan::local::anneal) score: &'a Score,
    pub(in crate::plan::local::anneal) balance: &'a mut Balance,
    pub(in crate::plan::local::anneal) random: &'a mut Random,
    /// Rules that were broken a little while ago.
    pub(in crate::plan::local::anneal) broken: &'a [usize],
    /// The slots that may have several leaves.
    pub(in crate::plan::local::anneal) divisible: &'a [usize],
    pub(in crate::plan::local::anneal) stride: i32,
}

impl Mover<'_> {
    /// Whether cuts are free of the module's grid, so that areas can be met exactly.
    pub(super) fn is_relaxed(&self) -> bool {
        self.stride < self.problem.lattice.stride
    }

    pub(super) fn ground(&self, node: usize) -> &Ground {
        &self.problem.floors[self.tree.nodes[node].floor()].ground
    }

    pub(super) fn trimmed(&self, node: usize) -> Option<Tile> {
        self.ground(node).trimmed(self.tree.nodes[node].cell)
    }

    pub(super) fn rebalance(&mut self, node: usize, policy: CutPolicy) -> Option<()> {
        self.balance.apply(self.problem, self.tree, node, policy).then_some(())
    }

    /// Sets the cuts after a change at two places: all between them, or only some around each.
    pub(super) fn rebalance_between(
        &mut self,
        places: [usize; 2],
        policy: CutPolicy,
    ) -> Option<()> {
        let common = self.tree.common_ancestor(places[0], places[1]);
        if self.is_relaxed() || self.random.chance(ALL_BETWEEN) {
            let top = self.climbed(common, if self.divisible.is_empty() { 0.0 } else { CLIMB });
            return self.rebalance(top, policy);
        }
        let [a, b] = places.map(|place| self.climbed(place, CLIMB_TO_REBALANCE));
        match (self.tree.holds(a, b), self.tree.holds(b, a)) {
            (true, _) => self.rebalance(a, policy),
            (false, true) => self.rebalance(b, policy),
            (false, false) => self.rebalance(a, policy).and_then(|()| self.rebalance(b, policy)),
        }
    }

    /// Lets the other floors follow, if a space that they share with this one has moved.
    pub(super) fn restack(&mut self, floor: usize, policy: CutPolicy) -> Option<()> {
        if self.problem.floors.len() == 1 || policy.is_stacked {
            return Some(());
        }
        let has_moved = |&slot: &usize| {
            let is_shared = self.problem.slots[slot]
                .space
                .is_some_and(|it| self.problem.slots_of[it].len() > 1);
            is_shared
                && self
                    .tree
                    .leaves_of(slot)
                    .any(|it| self.score.shape(slot).cells != [self.tree.nodes[it].cell])
        };
        if !self.problem.floors[floor].slots.iter().any(has_moved) {
            return Some(());
        }
        let policy = CutPolicy { is_even: false, snap: 0, is_stacked: true, ..policy };
        let mut others = (0..self.problem.floors.len()).filter(|&other| other != floor);
        others.try_for_each(|other| self.rebalance(self.tree.root(other), policy))
    }
}
