//! Setting the cuts of a subtree, so that each leaf gets the area or the thickness that it needs.
//!
//! Needs are summed from the leaves up, and each cell is then divided from the top down. What a
//! cell has more or less than its leaves ask goes to those with the most room in their ranges.

use super::tree::{Node, Tree};
use crate::plan::local::geometry::{Ground, Tile, rounded};
use crate::plan::local::model::{Problem, SlotKind};

/// Every leaf gives way by this part of its area, so that there is always someone to take a
/// surplus.
const LEAST_GIVE: f64 = 1e-4;

/// How cuts are set.
#[derive(Clone, Copy, Debug)]
pub(super) struct CutPolicy {
    /// Whether rooms ask for their usual areas, and not for those that they have.
    pub(super) is_even: bool,
    /// A cut this near to the line of an outer wall moves onto it.
    pub(super) snap: i32,
    pub(super) stride: i32,
    /// Whether a space on several floors keeps to where it is on the others.
    pub(super) is_stacked: bool,
}

/// What a subtree asks for.
#[derive(Clone, Copy, Debug, Default)]
struct Need {
    area: f64,
    /// How much less, and how much more, it could have within its ranges.
    give: [f64; 2],
    least_length: [i32; 2],
    /// Along each axis, where its lower and its upper side must be for a fixed space to be in
    /// place.
    anchors: [[Option<i32>; 2]; 2],
}

/// What the leaves of one slot have.
#[derive(Clone, Copy, Debug)]
struct Holding {
    area: f64,
    /// The largest leaf, which alone makes up for what the slot has too much or too little.
    largest: usize,
}

/// Working memory for setting cuts.
#[derive(Debug, Default)]
pub(super) struct Balance {
    needs: Vec<Need>,
    /// One for each slot.
    holdings: Vec<Holding>,
}

impl Balance {
    /// Sets all cuts below a node. Returns false if some cell is too small to be cut.
    pub(super) fn apply(
        &mut self,
        problem: &Problem,
        tree: &mut Tree,
        node: usize,
        policy: CutPolicy,
    ) -> bool {
        self.needs.resize(tree.nodes.len(), Need::default());
        self.holdings.clear();
        self.holdings.resize(problem.slots.len(), Holding { area: 0.0, largest: usize::MAX });
        for (index, leaf) in tree.nodes.iter().enumerate() {
            if let Some(Holding { area, largest }) =
                leaf.slot().map(|slot| &mut self.holdings[slot])
            {
                *area += f64::from(leaf.area);
                if tree.nodes.get(*largest).is_none_or(|it| it.area < leaf.area) {
                    *largest = index;
                }
            }
        }
        self.gather(problem, tree, node, policy);
        let ground = &problem.floors[tree.nodes[node].floor()].ground;
        self.divide(ground, tree, node, policy)
    }

    fn gather(&mut self, problem: &Problem, tree: &Tree, node: usize, policy: CutPolicy) -> Need {
        let need = match tree.nodes[node].children() {
            None => self.of_leaf(problem, tree, node, policy),
            Some(children) => {
                let [lower, upper] =
                    children.map(|child| self.gather(problem, tree, child, policy));
                let axis = tree.nodes[node].axis();
                let mut need = Need {
                    area: lower.area + upper.area,
                    give: [lower.give[0] + upper.give[0], lower.give[1] + upper.give[1]],
                    ..Need::default()
                };
                // Across the cut the two lie one after the other, and along it side by side.
                need.least_length[axis] = lower.least_length[axis] + upper.least_length[axis];
                need.least_length[1 - axis] =
                    lower.least_length[1 - axis].max(upper.least_length[1 - axis]);
                need.anchors[axis] = [lower.anchors[axis][0], upper.anchors[axis][1]];
                need.anchors[1 - axis] =
                    [0, 1].map(|end| lower.anchors[1 - axis][end].or(upper.anchors[1 - axis][end]));
                need
            }
        };
        self.needs[node] = need;
        need
    }

    fn of_leaf(&self, problem: &Problem, tree: &Tree, node: usize, policy: CutPolicy) -> Need {
        let leaf = &tree.nodes[node];
        let index = leaf.slot().unwrap_or_default();
        let slot = &problem.slots[index];
        let Holding { area: held, largest } = self.holdings[index];
        let had = f64::from(leaf.area);
        let others = held - had;
        let (area, give) = if slot.kind == SlotKind::Gap {
            (had, [had, had])
        } else if leaf.thickness > 0 || largest != node {
            (had, [0.0; 2])
        } else {
            let least = (slot.area.least - others).max(1.0);
            let most = (slot.area.most - others).max(least);
            let is_even = policy.is_even && slot.kind != SlotKind::Corridor;
            let area = if is_even { slot.usual_area - others } else { had }.clamp(least, most);
            (area, [area - least, most - area])
        };
        let width = if largest == node { slot.least_width } else { slot.way_width };
        let mut need = Need {
            area,
            give: give.map(|give| give + LEAST_GIVE * (area + 1.0)),
            least_length: [width.max(policy.stride); 2],
            anchors: Default::default(),
        };
        if let Some(anchor) = anchor(problem, tree, leaf, policy) {
            need.area = anchor.area();
            need.give = [LEAST_GIVE; 2];
            need.anchors = [0, 1].map(|axis| [Some(anchor.low[axis]), Some(anchor.high[axis])]);
        }
        need
    }

    fn divide(&self, ground: &Ground, tree: &mut Tree, node: usize, policy: CutPolicy) -> bool {
        let Node { cell, .. } = tree.nodes[node];
        let Some(children) = tree.nodes[node].children() else {
            tree.nodes[node].area = ground.area(cell) as f32;
            return true;
        };
        let axis = tree.nodes[node].axis();
        let Some(trimmed) = ground.trimmed(cell) else { return false };
        let [lower, upper] = children.map(|child| &self.needs[child]);
        let start = trimmed.low[axis];
        let end = trimmed.high[axis];
        let anchor =
            lower.anchors[axis][1].or(upper.anchors[axis][0]).filter(|&at| start < at && at < end);
        // A fixed space decides the cut. Failing that a strip's thickness does, and else the areas.
        let wanted = match (anchor, children.map(|child| tree.nodes[child].thickness)) {
            (Some(anchor), _) => anchor,
            (None, [thickness @ (1..), 0]) => start + thickness.max(lower.least_length[axis]),
            (None, [0, thickness @ (1..)]) => end - thickness.max(upper.least_length[axis]),
            (None, _) => {
                let cut = ground.cut_for(trimmed, axis, share(ground.area(trimmed), lower, upper));
                let cut = snapped(ground, trimmed, axis, rounded(cut, policy.stride), policy.snap);
                let lowest = start + lower.least_length[axis];
                let highest = end - upper.least_length[axis];
                if lowest <= highest { cut.clamp(lowest, highest) } else { cut }
            }
        };
        let Some(cut) = on_grid(wanted, start, end, policy.stride) else { return false };
        let halves = cell.split(axis, cut);
        (0..2).all(|side| {
            tree.nodes[children[side]].cell = halves[side];
            self.divide(ground, tree, children[side], policy)
        })
    }
}

/// The tile that a leaf must be, if any: the nearest of its slot's anchors, or its place on another
/// floor.
fn anchor(problem: &Problem, tree: &Tree, leaf: &Node, policy: CutPolicy) -> Option<Tile> {
    let index = leaf.slot()?;
    let slot = &problem.slots[index];
    if !slot.anchors.is_empty() {
        return slot.anchors.iter().copied().min_by_key(|anchor| anchor.misfit(leaf.cell));
    }
    let stack =
        Some(&problem.slots_of[slot.space?]).filter(|it| it.len() > 1 && policy.is_stacked)?;
    let position = stack.iter().position(|&it| it == index)?;
    let other = stack[if position == 0 { 1 } else { position - 1 }];
    problem.ground_of(other).trimmed(tree.nodes[tree.leaves_of(other).next()?].cell)
}

/// How much of an area the lower of two subtrees gets.
fn share(area: f64, lower: &Need, upper: &Need) -> f64 {
    let surplus = area - lower.area - upper.area;
    let way = usize::from(surplus > 0.0);
    let give = lower.give[way] + upper.give[way];
    if surplus.abs() <= give {
        return lower.area + surplus * lower.give[way] / give;
    }
    // The ranges cannot take the surplus, so both go beyond them in proportion.
    let [lower, upper] =
        [lower, upper].map(|need| (need.area + need.give[way].copysign(surplus)).max(1.0));
    area * lower / (lower + upper)
}

/// The nearest line of an outer wall that a cut through a cell could continue, or else the cut
/// itself.
pub(super) fn snapped(ground: &Ground, cell: Tile, axis: usize, cut: i32, reach: i32) -> i32 {
    let guides = ground.guides[axis].iter().filter(|guide| guide.overlap(cell, 1 - axis) >= 0);
    let lines = guides.map(|guide| guide.low[axis]);
    let near = lines
        .filter(|&at| (at - cut).abs() <= reach && cell.low[axis] < at && at < cell.high[axis]);
    near.min_by_key(|at| (at - cut).abs()).unwrap_or(cut)
}

/// The multiple of `stride` that is nearest to a cut and lies strictly between two ends.
fn on_grid(cut: i32, start: i32, end: i32, stride: i32) -> Option<i32> {
    if stride == 1 {
        return (end - start > 1).then(|| cut.clamp(start + 1, end - 1));
    }
    let first = (start.div_euclid(stride) + 1) * stride;
    let last = (end - 1).div_euclid(stride) * stride;
    (first <= last).then(|| rounded(cut.into(), stride).clamp(first, last))
}

/// Gives a node another cell, and keeps all cuts below it where they are. Returns false if one
/// falls outside.
pub(super) fn stretch(ground: &Ground, tree: &mut Tree, node: usize, cell: Tile) -> bool {
    let Some(children) = tree.nodes[node].children() else {
        let axis = tree.nodes[node].parent().map_or(0, |parent| tree.nodes[parent].axis());
        let leaf = &mut tree.nodes[node];
        leaf.cell = cell;
        leaf.area = ground.area(cell) as f32;
        if leaf.thickness > 0 {
            leaf.thickness = ground.trimmed(cell).map_or(1, |it| it.length(axis));
        }
        return true;
    };
    let axis = tree.nodes[node].axis();
    let cut = tree.cut(node);
    tree.nodes[node].cell = cell;
    let halves = cell.split(axis, cut);
    cell.low[axis] < cut
        && cut < cell.high[axis]
        && (0..2).all(|side| {
            tree.nodes[children[side]].cell == halves[side]
                || stretch(ground, tree, children[side], halves[side])
        })
}
