//! The random layout that a cooling starts from.

use super::balance::{Balance, CutPolicy};
use super::random::Random;
use super::tree::Tree;
use crate::plan::local::geometry::{Tile, rounded};
use crate::plan::local::model::{Problem, SlotKind};

/// A floor of so many spaces starts, this often, with its corridors as a comb. Corridors freeze as
/// soon as rooms line them, so they seldom find such an order by themselves.
const MANY_SPACES: usize = 16;
const COMB: f64 = 0.85;
/// A corridor serves a band of floor that is between so many usual rooms deep, both sides together.
const LEAST_BAND: f64 = 2.2;
const MOST_BAND: f64 = 3.6;
/// A comb has at least so many rooms for each branch.
const ROOMS_FOR_A_BRANCH: usize = 4;
/// At most this part of the rooms lie in the single row across the spine from the branches.
const MOST_IN_THE_ROW: f64 = 0.3;
/// A free contour's width is from this to 1 more times its depth.
const LEAST_PROPORTION: f64 = 0.6;
/// Before a cell's sides are compared, its depth is multiplied by from this to 1 more.
const LEAST_SKEW: f64 = 0.5;

/// `None` if some cell came out too small to cut, which the next try may avoid.
pub(super) fn tree(problem: &Problem, stride: i32, random: &mut Random) -> Option<Tree> {
    let mut tree = Tree::default();
    let policy = CutPolicy { is_even: true, snap: 0, stride, is_stacked: false };
    let contour = contour(problem, random);
    for (index, floor) in problem.floors.iter().enumerate() {
        let mut slots = floor.slots.clone();
        // Fisher and Yates's shuffle.
        for end in (1..slots.len()).rev() {
            slots.swap(end, random.below(end + 1));
        }
        let extent = if problem.brief.is_real() { floor.ground.extent } else { contour };
        let size = [0, 1].map(|axis| f64::from(extent.clipped(floor.ground.bounds).length(axis)));
        let root = match slots.len() >= MANY_SPACES && random.chance(COMB) {
            true => comb(problem, &mut tree, &slots, size, random),
            false => divide(problem, &mut tree, &slots, size, random),
        };
        tree.add_root(root);
        tree.nodes[root].cell = extent;
        Balance::default().apply(problem, &mut tree, root, policy).then_some(())?;
        debug_assert_eq!(tree.nodes[root].floor(), index);
    }
    Some(tree)
}

/// A contour in the brief's ranges that has about the area that the spaces need.
fn contour(problem: &Problem, random: &mut Random) -> Tile {
    let [widths, depths] = problem.brief.extent;
    let need = |slots: &[usize]| {
        let spaces =
            slots.iter().map(|&slot| &problem.slots[slot]).filter(|slot| slot.space.is_some());
        spaces.map(|slot| slot.usual_area).sum::<f64>()
    };
    let area = problem.floors.iter().map(|floor| need(&floor.slots)).fold(1.0, f64::max);
    let width = rounded((area * (LEAST_PROPORTION + random.unit())).sqrt(), 1)
        .clamp(widths.least, widths.most);
    Tile {
        low: [0, 0],
        high: [width, rounded(area / f64::from(width), 1).clamp(depths.least, depths.most)],
    }
}

/// One corridor runs from side to side. The others branch off it, each with rooms on both sides.
fn comb(
    problem: &Problem,
    tree: &mut Tree,
    slots: &[usize],
    size: [f64; 2],
    random: &mut Random,
) -> usize {
    let is_corridor = |slot: &usize| problem.slots[*slot].kind == SlotKind::Corridor;
    let (mut corridors, rooms): (Vec<_>, Vec<_>) = slots.iter().copied().partition(is_corridor);
    let links = |slot: &usize| {
        let rules = problem.slots[*slot].rules.iter().map(|&rule| &problem.rules[rule]);
        rules.filter(|rule| rule.scope.len() > 1 && rule.scope.iter().all(is_corridor)).count()
    };
    // The spine is the corridor that must meet the most others. A comb needs two thirds rooms.
    corridors.sort_by_key(links);
    let Some(spine) = corridors.pop().filter(|_| rooms.len() >= 2 * slots.len().div_ceil(3)) else {
        return divide(problem, tree, slots, size, random);
    };
    // The axis that leads across the spine.
    let mut axis = random.below(2);
    let band = problem.usual_side() * (LEAST_BAND + (MOST_BAND - LEAST_BAND) * random.unit());
    let longer = usize::from(size[1] > size[0]);
    let spare = (problem.slots[spine].most_cells - 1).min(
        rooms.len() / ROOMS_FOR_A_BRANCH - corridors.len().min(rooms.len() / ROOMS_FOR_A_BRANCH),
    );
    // On a floor that is too deep for one corridor, further parts of the spine are its branches.
    if size[1 - longer] > band {
        let branches = (size[1 - axis] / band).round() as usize;
        corridors.extend(std::iter::repeat_n(spine, branches.min(spare)));
    }
    if corridors.is_empty() {
        axis = 1 - longer;
    }

    // One side has the branches. The other has a single row of rooms, or none.
    let row = match corridors.is_empty() {
        true => rooms.len() / 2,
        false if random.chance(0.5) => 0,
        false => (rooms.len() as f64 * (band / 2.0 / size[axis]).min(MOST_IN_THE_ROW)) as usize,
    };
    let (row, rest) = rooms.split_at(row.min(rooms.len() - 2 * corridors.len()));
    let part = |count: usize, axis: usize, of: usize, mut size: [f64; 2]| {
        size[axis] *= count as f64 / of as f64;
        size
    };
    let rest_size = part(rest.len(), axis, rooms.len(), size);
    let mut bands = Vec::new();
    for (index, &branch) in corridors.iter().enumerate() {
        let own =
            &rest[index * rest.len() / corridors.len()..(index + 1) * rest.len() / corridors.len()];
        let sides: [_; 2] = own.split_at(own.len() / 2).into();
        let [lower, upper] = sides.map(|side| {
            divide(problem, tree, side, part(side.len(), 1 - axis, rest.len(), rest_size), random)
        });
        let strip = strip(problem, tree, branch, rest_size[axis]);
        let half = tree.join([strip, upper], 1 - axis);
        bands.push(tree.join([lower, half], 1 - axis));
    }
    let bands = bands.into_iter().reduce(|lower, upper| tree.join([lower, upper], 1 - axis));
    let mut node = bands.unwrap_or_else(|| divide(problem, tree, rest, rest_size, random));
    let spine = strip(problem, tree, spine, size[1 - axis]);
    let row = (!row.is_empty())
        .then(|| divide(problem, tree, row, part(row.len(), axis, rooms.len(), size), random));
    let is_upper = random.chance(0.5);
    for next in [Some(spine), row].into_iter().flatten() {
        node = tree.join(if is_upper { [node, next] } else { [next, node] }, axis);
    }
    node
}

fn strip(problem: &Problem, tree: &mut Tree, slot: usize, length: f64) -> usize {
    let leaf = tree.add_leaf(slot, problem.slots[slot].floor);
    tree.nodes[leaf].thickness = problem.slots[slot].least_width;
    tree.nodes[leaf].area = (f64::from(problem.slots[slot].least_width) * length) as f32;
    leaf
}

/// Halves the slots again and again, mostly across the longer side of what they would cover.
fn divide(
    problem: &Problem,
    tree: &mut Tree,
    slots: &[usize],
    size: [f64; 2],
    random: &mut Random,
) -> usize {
    if let [only] = *slots {
        let slot = &problem.slots[only];
        let leaf = tree.add_leaf(only, slot.floor);
        tree.nodes[leaf].area = slot.usual_area as f32;
        if slot.kind == SlotKind::Corridor {
            tree.nodes[leaf].area =
                slot.area.least.max(f64::from(slot.least_width) * size[0].max(size[1])) as f32;
        }
        return leaf;
    }
    let axis = usize::from(size[1] * (LEAST_SKEW + random.unit()) > size[0]);
    let halves: [_; 2] = slots.split_at((slots.len() + random.below(2)) / 2).into();
    let children = halves.map(|half| {
        let mut size = size;
        size[axis] *= half.len() as f64 / slots.len() as f64;
        divide(problem, tree, half, size, random)
    });
    tree.join(children, axis)
}
