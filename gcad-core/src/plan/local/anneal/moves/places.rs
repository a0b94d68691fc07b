//! Where a move starts, and where it leads.

use super::mover::Mover;

/// How often a move starts from a broken rule, if there is one.
const FOCUS: f64 = 0.4;
/// How often a leaf goes to a partner in some rule, and how often one that does not stays nearby.
const TO_PARTNER: f64 = 0.5;
const NEARBY: f64 = 0.5;
/// How often the destination is the chosen leaf itself, and not one beside it.
const ONTO: f64 = 0.2;

/// A place beside a leaf.
#[derive(Clone, Copy)]
pub(super) struct Beside {
    /// The leaf that lies there.
    pub(super) leaf: usize,
    /// The axis that leads to it, and whether it lies on the upper side.
    pub(super) axis: usize,
    pub(super) side: usize,
}

impl Mover<'_> {
    /// The leaf to start from, and a slot that it has reason to be near.
    pub(super) fn subject(&mut self) -> Option<(usize, Option<usize>)> {
        let rule = self.random.pick(self.broken).filter(|_| self.random.chance(FOCUS));
        let scope = rule.map_or(&[][..], |rule| &self.problem.rules[rule].scope);
        // A corridor is in many rules, and is seldom the one to move.
        let picks = [self.random.pick(scope), self.random.pick(scope)];
        let Some(slot) =
            picks.into_iter().flatten().min_by_key(|&slot| self.problem.slots[slot].rules.len())
        else {
            let leaf = self.any_leaf();
            let partners = &self.problem.slots[self.tree.nodes[leaf].slot()?].partners;
            return Some((
                leaf,
                self.random.pick(partners).filter(|_| self.random.chance(TO_PARTNER)),
            ));
        };
        let partner = scope
            .iter()
            .copied()
            .cycle()
            .skip(self.random.below(scope.len()))
            .take(2)
            .find(|&it| it != slot);
        Some((self.leaf_of(slot)?, partner))
    }

    fn any_leaf(&mut self) -> usize {
        loop {
            let node = self.random.below(self.tree.nodes.len());
            if self.tree.nodes[node].slot().is_some() {
                return node;
            }
        }
    }

    pub(super) fn leaf_of(&mut self, slot: usize) -> Option<usize> {
        let cell = self.random.pick(&self.score.shape(slot).cells)?;
        Some(self.tree.leaf_at(self.problem.slots[slot].floor, cell.low))
    }

    /// The node itself, or now and then one that holds it.
    pub(super) fn climbed(&mut self, mut node: usize, chance: f64) -> usize {
        while let Some(parent) =
            self.tree.nodes[node].parent().filter(|_| self.random.chance(chance))
        {
            node = parent;
        }
        node
    }

    /// A place along a leaf's sides, each as likely as the next.
    pub(super) fn beside(&mut self, leaf: usize) -> Option<Beside> {
        let tile = self.trimmed(leaf)?;
        let axis =
            usize::from(self.random.between(0, tile.length(0) + tile.length(1)) < tile.length(0));
        let mut point = [0; 2];
        point[1 - axis] = self.random.between(tile.low[1 - axis], tile.high[1 - axis]);
        let first = self.random.below(2);
        [first, 1 - first].into_iter().find_map(|side| {
            point[axis] = if side == 0 { tile.low[axis] - 1 } else { tile.high[axis] };
            let other = self.tree.leaf_at(self.tree.nodes[leaf].floor(), point);
            (other != leaf).then_some(Beside { leaf: other, axis, side })
        })
    }

    /// Where a leaf might go: beside its partner, beside where it is, or anywhere on its floor.
    pub(super) fn destination(&mut self, leaf: usize, partner: Option<usize>) -> Option<Beside> {
        let floor = self.tree.nodes[leaf].floor();
        let near = match partner.filter(|&slot| self.problem.slots[slot].floor == floor) {
            Some(partner) => self.leaf_of(partner)?,
            None if self.random.chance(NEARBY) => leaf,
            None => self
                .random
                .pick(&self.problem.floors[floor].slots)
                .and_then(|slot| self.leaf_of(slot))?,
        };
        let beside = self.beside(near)?;
        let is_itself = beside.leaf == leaf || (near != leaf && self.random.chance(ONTO));
        Some(if is_itself { Beside { leaf: near, ..beside } } else { beside })
    }
}
