//! The lower bound of branch and bound: the least that any layout within some bounds can cost.
//!
//! Each part of the cost is bounded by itself. A bound here may be too low, which only costs time,
//! but never too high, which would lose layouts.

use super::bounds::{Bounds, Conflict, Outcome};
use crate::plan::brief::{Brief, Floor};
use crate::plan::formula::{Measure, Stretch, high, low};
use crate::plan::interval::Interval;
use crate::plan::layout::{AXES, X, Y, members};
use crate::plan::solve::work::{self, Work};
use crate::plan::{limits, relations};
use crate::space::Direction;

/// Keeps a whole number that is computed a little too high from being rounded up to the next.
const ROUNDING: f64 = 1e-6;

/// Fails if every layout costs more than `upper_bound`, and else rules out the areas that would.
pub(super) fn keep_under(brief: &Brief, bounds: &mut Bounds, upper_bound: f64) -> Outcome {
    let slack = upper_bound
        - brief.floors.iter().map(|floor| least_cost(brief, floor, bounds)).sum::<f64>();
    if slack < 0.0 {
        return Err(Conflict);
    }
    if brief.weights.inner_wall > 0.0 {
        bounds.work += work::SCAN * brief.pairs.len() as Work;
    }
    // A space that grows may take over the surplus, which is paid for already.
    let spare =
        slack + brief.floors.iter().map(|floor| surplus_cost(brief, floor, bounds)).sum::<f64>();
    for (space, &weight) in brief.weights.areas.iter().enumerate() {
        if weight > 0.0 {
            let Interval { least, most } = bounds.range(Measure::Area(space));
            bounds.confine(
                Measure::Area(space),
                least,
                least + (spare / weight).min(most as f64) as i64,
            )?;
        }
    }
    Ok(())
}

fn least_cost(brief: &Brief, floor: &Floor, bounds: &Bounds) -> f64 {
    let weights = &brief.weights;
    let contour = brief.contour();
    let area = |block| bounds.range(Measure::Area(block));
    let mut cost: f64 = members(floor.spaces.word())
        .map(|space| weights.areas[space] * area(space).least as f64)
        .sum();
    cost += weights.outer_wall * 2.0 * least_half_round(bounds, contour) as f64;
    cost += surplus_cost(brief, floor, bounds);
    if weights.inner_wall > 0.0 {
        let walls = match floor.has_gaps {
            true => walls_among_gaps(floor, contour, bounds),
            false => walls_of_cover(floor, contour, bounds),
        };
        cost += weights.inner_wall * walls as f64;
    }
    cost
}

/// What is paid for the part of a floor that the free spaces at their largest and the others at
/// their smallest leave.
fn surplus_cost(brief: &Brief, floor: &Floor, bounds: &Bounds) -> f64 {
    let mut surplus = bounds.range(Measure::Area(brief.contour())).least;
    let mut cheapest = if floor.has_gaps { brief.weights.gap_area } else { f64::MAX };
    for space in members(floor.spaces.word()) {
        let Interval { least, most } = bounds.range(Measure::Area(space));
        let weight = brief.weights.areas[space];
        surplus -= if weight > 0.0 { least } else { most };
        if weight > 0.0 && least < most {
            cheapest = cheapest.min(weight);
        }
    }
    if surplus > 0 { cheapest * surplus as f64 } else { 0.0 }
}

/// The least sum of a block's two sides. For a given area, that of a square.
fn least_half_round(bounds: &Bounds, block: usize) -> i64 {
    let [x, y] = AXES.map(|axis| bounds.side(block, axis));
    let area = bounds.range(Measure::Area(block)).least;
    if x.least * y.least >= area {
        return x.least + y.least;
    }
    let area = area as f64;
    // The width nearest to that of a square which the ranges of both sides allow.
    let width = area
        .sqrt()
        .max(x.least as f64)
        .max(area / y.most as f64)
        .min(x.most as f64)
        .min(area / y.least as f64);
    ((width + area / width - ROUNDING).ceil() as i64).max(x.least + y.least)
}

/// On a covered floor, the inner walls are the spaces' lengths less the contour's, along each axis.
fn walls_of_cover(floor: &Floor, contour: usize, bounds: &Bounds) -> i64 {
    let by_area =
        members(floor.spaces.word()).map(|space| least_half_round(bounds, space)).sum::<i64>()
            - bounds.side(contour, X).most
            - bounds.side(contour, Y).most;
    by_area.max(least_lengths(floor, contour, bounds, X) + least_lengths(floor, contour, bounds, Y))
}

/// The sum of high edges less low edges is the same however they are paired, so any pairing bounds
/// it. Swapping partners finds, for one, that two spaces in a row have a fixed length together.
fn least_lengths(floor: &Floor, contour: usize, bounds: &Bounds, axis: usize) -> i64 {
    let mut pairs = [(high(contour), low(contour)); limits::EXACT_SPACES + 1];
    let mut count = 1;
    for space in members(floor.spaces.word()) {
        pairs[count] = (low(space), high(space));
        count += 1;
    }
    let least = |from, to| i64::from(bounds.least(Stretch::new(axis, from, to)));
    let mut has_gained = true;
    while std::mem::take(&mut has_gained) {
        for (first, second) in
            (0..count).flat_map(|second| (0..second).map(move |first| (first, second)))
        {
            let (a, b) = pairs[first];
            let (c, d) = pairs[second];
            if least(a, d) + least(c, b) > least(a, b) + least(c, d) {
                pairs[first] = (a, d);
                pairs[second] = (c, b);
                has_gained = true;
            }
        }
    }
    pairs[..count].iter().map(|&(from, to)| least(from, to)).sum()
}

/// Along each axis: the walls on one side of every space, and what no neighbour can share of those
/// opposite.
fn walls_among_gaps(floor: &Floor, contour: usize, bounds: &Bounds) -> i64 {
    let counted_from = |side: Direction| -> i32 {
        let (along, across) = if side.is_horizontal() { (Y, X) } else { (X, Y) };
        let is_inner = |space, side| bounds.least(relations::margin(space, contour, side)) > 0;
        let shareable = |space: usize, other: usize| {
            let (before, after) = if side.is_rising() { (other, space) } else { (space, other) };
            let gap = Stretch::gap(across, before, after);
            let spans = [(space, space), (space, other), (other, space), (other, other)];
            let overlaps = spans.map(|(a, b)| bounds.most(Stretch::new(along, low(a), high(b))));
            let can_touch = bounds.least(gap) <= 0 && bounds.most(gap) >= 0;
            overlaps.into_iter().min().filter(|_| can_touch).unwrap_or(0).max(0)
        };
        let walls = |space: usize| {
            let length = bounds.least(Stretch::across(space, along));
            let shared: i32 =
                members(floor.spaces.word()).map(|other| shareable(space, other)).sum();
            i32::from(is_inner(space, side)) * length
                + i32::from(is_inner(space, side.turned(2))) * (length - shared).max(0)
        };
        members(floor.spaces.word()).map(walls).sum()
    };
    let [east, north, west, south] = Direction::ALL.map(counted_from);
    (east.max(west) + north.max(south)).into()
}
