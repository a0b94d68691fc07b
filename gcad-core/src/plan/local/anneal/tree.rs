//! A layout as one slicing tree for each floor (Otten, 1982).
//!
//! Every node has a cell, and an inner node's two children divide its cell at a cut. The leaves'
//! cells therefore tile the floor, with no gap and no overlap, whatever is done to the tree. A slot
//! may have several leaves, which is how a hall gets its arms.

use serde::{Deserialize, Serialize};

use crate::plan::local::geometry::Tile;
use crate::plan::local::model::{Cell, Problem, SlotKind};

/// Stands for no node, and for the slot of an inner node.
const NONE: u16 = u16::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Node {
    pub(super) cell: Tile,
    parent: u16,
    /// The lower one first.
    children: [u16; 2],
    slot: u16,
    floor: u8,
    axis: u8,
    /// A leaf with a thickness is a strip: its parent's cut is set by that, and not by its area.
    pub(super) thickness: i32,
    /// The ground that a leaf has, or should get.
    pub(super) area: f32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Tree {
    pub(super) nodes: Vec<Node>,
    roots: Vec<u16>,
}

impl Node {
    pub(super) fn slot(&self) -> Option<usize> {
        (self.slot != NONE).then_some(self.slot.into())
    }

    pub(super) fn parent(&self) -> Option<usize> {
        (self.parent != NONE).then_some(self.parent.into())
    }

    pub(super) fn children(&self) -> Option<[usize; 2]> {
        (self.slot == NONE).then_some(self.children.map(usize::from))
    }

    pub(super) fn floor(&self) -> usize {
        self.floor.into()
    }

    /// The axis that leads across an inner node's cut.
    pub(super) fn axis(&self) -> usize {
        self.axis.into()
    }

    pub(super) fn turn(&mut self) {
        self.axis ^= 1;
    }

    pub(super) fn mirror(&mut self) {
        self.children.reverse();
    }
}

impl Tree {
    /// Makes this a copy of another tree without allocating.
    pub(super) fn copy(&mut self, other: &Tree) {
        self.nodes.clone_from(&other.nodes);
        self.roots.clone_from(&other.roots);
    }

    /// The tree of a layout, if cuts that run from side to side can divide it.
    pub(super) fn of(problem: &Problem, cells: &[Cell], contour: Tile) -> Option<Tree> {
        let mut tree = Tree::default();
        for (index, floor) in problem.floors.iter().enumerate() {
            let mut own: Vec<_> =
                cells.iter().copied().filter(|it| problem.slots[it.slot].floor == index).collect();
            let extent = if problem.brief.is_real() { floor.ground.extent } else { contour };
            let root = tree.divide(problem, index, extent, &mut own)?;
            tree.add_root(root);
        }
        Some(tree)
    }

    fn divide(
        &mut self,
        problem: &Problem,
        floor: usize,
        extent: Tile,
        cells: &mut [Cell],
    ) -> Option<usize> {
        let slot = match *cells {
            [] => {
                let mut slots = problem.floors[floor].slots.iter().copied();
                Some(slots.find(|&slot| problem.slots[slot].kind == SlotKind::Gap)?)
            }
            [only] if only.tile == extent => Some(only.slot),
            _ => None,
        };
        if let Some(slot) = slot {
            let leaf = self.add_leaf(slot, floor);
            self.nodes[leaf].cell = extent;
            self.nodes[leaf].area = problem.floors[floor].ground.area(extent) as f32;
            return Some(leaf);
        }
        // A guillotine cut runs along the side of some cell, and through none.
        let sides = cells.iter().flat_map(|it| {
            [0, 1].map(|axis| [(axis, it.tile.low[axis]), (axis, it.tile.high[axis])])
        });
        let (axis, cut) = sides.flatten().find(|&(axis, cut)| {
            let is_crossed = |tile: Tile| tile.low[axis] < cut && cut < tile.high[axis];
            is_crossed(extent) && !cells.iter().any(|it| is_crossed(it.tile))
        })?;
        cells.sort_by_key(|it| it.tile.low[axis]);
        let (lower, upper) =
            cells.split_at_mut(cells.partition_point(|it| it.tile.low[axis] < cut));
        let halves = extent.split(axis, cut);
        let lower = self.divide(problem, floor, halves[0], lower)?;
        let upper = self.divide(problem, floor, halves[1], upper)?;
        let node = self.join([lower, upper], axis);
        self.nodes[node].cell = extent;
        Some(node)
    }

    /// Its leaves, sorted, so that equal layouts compare equal.
    pub(super) fn cells(&self) -> Vec<Cell> {
        let cells =
            self.nodes.iter().filter_map(|node| Some(Cell { slot: node.slot()?, tile: node.cell }));
        let mut cells: Vec<_> = cells.collect();
        cells.sort_unstable();
        cells
    }

    /// Whether each node is in one tree, and each inner node's children divide its cell at one cut.
    pub(super) fn is_valid(&self) -> bool {
        let is_divided = |(index, node): (usize, &Node)| {
            node.children().is_none_or(|children| {
                let halves = node.cell.split(node.axis(), self.cut(index));
                children.iter().all(|&child| self.nodes[child].parent() == Some(index))
                    && children.map(|child| self.nodes[child].cell) == halves
                    && halves.iter().all(|half| half.shorter_side() > 0)
            })
        };
        let leaves = self.nodes.iter().filter(|node| node.slot().is_some()).count();
        self.nodes.len() + self.roots.len() == 2 * leaves
            && self.nodes.iter().enumerate().all(is_divided)
    }

    pub(super) fn root(&self, floor: usize) -> usize {
        self.roots[floor].into()
    }

    pub(super) fn contour(&self) -> Tile {
        self.nodes[self.root(0)].cell
    }

    pub(super) fn add_root(&mut self, node: usize) {
        self.roots.push(node as u16);
    }

    /// A new leaf that is in no tree yet.
    pub(super) fn add_leaf(&mut self, slot: usize, floor: usize) -> usize {
        self.nodes.push(Node {
            cell: Tile::default(),
            parent: NONE,
            children: [NONE; 2],
            slot: slot as u16,
            floor: floor as u8,
            axis: 0,
            thickness: 0,
            area: 0.0,
        });
        self.nodes.len() - 1
    }

    /// A new inner node over two that have no parent.
    pub(super) fn join(&mut self, children: [usize; 2], axis: usize) -> usize {
        let node = self.add_leaf(NONE.into(), self.nodes[children[0]].floor());
        self.adopt(node, children, axis);
        node
    }

    pub(super) fn adopt(&mut self, node: usize, children: [usize; 2], axis: usize) {
        self.nodes[node].children = children.map(|child| child as u16);
        self.nodes[node].axis = axis as u8;
        children.iter().for_each(|&child| self.nodes[child].parent = node as u16);
    }

    /// Gives one node the place and the cell of another, which is left dangling.
    fn replace(&mut self, old: usize, new: usize) {
        let Node { parent, cell, floor, .. } = self.nodes[old];
        self.nodes[new].parent = parent;
        self.nodes[new].cell = cell;
        match self.nodes[old].parent() {
            Some(parent) => {
                let side = self.side(old);
                self.nodes[parent].children[side] = new as u16;
            }
            None => self.roots[usize::from(floor)] = new as u16,
        }
    }

    /// 0 for the lower child of its parent, and 1 for the upper.
    pub(super) fn side(&self, node: usize) -> usize {
        self.nodes[node]
            .parent()
            .map_or(0, |parent| usize::from(self.nodes[parent].children[1] == node as u16))
    }

    pub(super) fn sibling(&self, node: usize) -> Option<usize> {
        Some(self.nodes[self.nodes[node].parent()?].children[1 - self.side(node)].into())
    }

    /// Takes a node out with its parent, whose place its sibling takes. Returns the parent and the
    /// sibling.
    pub(super) fn prune(&mut self, node: usize) -> Option<(usize, usize)> {
        let parent = self.nodes[node].parent()?;
        let sibling = self.sibling(node)?;
        self.replace(parent, sibling);
        Some((parent, sibling))
    }

    /// Puts a pruned node and its parent back, so that the node lies on one side of `target`.
    pub(super) fn graft(
        &mut self,
        node: usize,
        parent: usize,
        target: usize,
        axis: usize,
        side: usize,
    ) {
        self.replace(target, parent);
        self.adopt(parent, if side == 0 { [node, target] } else { [target, node] }, axis);
    }

    /// Puts a new leaf on one side of `target`. Returns their parent.
    pub(super) fn insert(&mut self, leaf: usize, target: usize, axis: usize, side: usize) -> usize {
        let parent = self.add_leaf(NONE.into(), self.nodes[target].floor());
        self.graft(leaf, parent, target, axis, side);
        parent
    }

    /// Exchanges the places of two nodes, of which neither holds the other.
    pub(super) fn swap(&mut self, a: usize, b: usize) {
        debug_assert!(!self.holds(a, b) && !self.holds(b, a));
        let sides = [self.side(a), self.side(b)];
        let before = [self.nodes[a], self.nodes[b]];
        for (node, (place, side)) in [b, a].into_iter().zip(before.into_iter().zip(sides)) {
            self.nodes[node].parent = place.parent;
            self.nodes[node].cell = place.cell;
            self.nodes[usize::from(place.parent)].children[side] = node as u16;
        }
    }

    /// Frees a pruned leaf and its parent. Other nodes may get their numbers.
    pub(super) fn discard(&mut self, mut pair: [usize; 2]) {
        pair.sort_unstable();
        for node in pair.into_iter().rev() {
            // The last node moves into the free place.
            let last = self.nodes.len() - 1;
            if node != last {
                self.nodes[node] = self.nodes[last];
                self.replace(last, node);
                if let Some(children) = self.nodes[node].children() {
                    self.adopt(node, children, self.nodes[node].axis());
                }
            }
            self.nodes.pop();
        }
    }

    /// The node and all that hold it, upwards.
    pub(super) fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.nodes[node].parent())
    }

    pub(super) fn holds(&self, ancestor: usize, node: usize) -> bool {
        self.ancestors(node).any(|it| it == ancestor)
    }

    /// The lowest node that holds two of one floor.
    pub(super) fn common_ancestor(&self, a: usize, b: usize) -> usize {
        let [depth_a, depth_b] = [a, b].map(|node| self.ancestors(node).count());
        let level = depth_a.min(depth_b);
        let mut pairs =
            self.ancestors(a).skip(depth_a - level).zip(self.ancestors(b).skip(depth_b - level));
        pairs.find(|(a, b)| a == b).map_or(a, |(common, _)| common)
    }

    pub(super) fn cut(&self, node: usize) -> i32 {
        let node = &self.nodes[node];
        self.nodes[usize::from(node.children[0])].cell.high[node.axis()]
    }

    /// The leaf that has the tick to the north-east of a point.
    pub(super) fn leaf_at(&self, floor: usize, point: [i32; 2]) -> usize {
        let mut node = self.root(floor);
        while let Some(children) = self.nodes[node].children() {
            node = children[usize::from(point[self.nodes[node].axis()] >= self.cut(node))];
        }
        node
    }

    pub(super) fn leaves_of(&self, slot: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.nodes.len()).filter(move |&node| usize::from(self.nodes[node].slot) == slot)
    }

    /// Calls `visit` on a node and then on all that it holds.
    pub(super) fn visit(&mut self, node: usize, visit: &mut impl FnMut(&mut Node)) {
        visit(&mut self.nodes[node]);
        self.nodes[node]
            .children()
            .into_iter()
            .flatten()
            .for_each(|child| self.visit(child, visit));
    }
}
