//! What each rule means, as a [`Formula`]. The blocks `a` and `b` are taken not to overlap.

use super::formula::{Formula, Measure, Stretch, high, low};
use super::interval::Interval;
use super::layout::{AXES, X, Y};
use crate::space::Direction;

/// A closed range. `None` leaves the top open.
pub(super) type Extent = (i32, Option<i32>);

fn axis_of(side: Direction) -> usize {
    if side.is_horizontal() { X } else { Y }
}

/// From `a` to `b`, if `b` lies on that side of it.
fn gap_toward(a: usize, b: usize, side: Direction) -> Stretch {
    let (before, after) = if side.is_rising() { (a, b) } else { (b, a) };
    Stretch::gap(axis_of(side), before, after)
}

/// They cover at least so much of an axis in common.
fn overlap(a: usize, b: usize, axis: usize, least: i32) -> Formula {
    let crossings = [(a, b), (b, a)].map(|(a, b)| Stretch::gap(axis, a, b).at_most(-least));
    let lengths = [a, b].map(|block| Stretch::across(block, axis).at_least(least));
    Formula::all(crossings.into_iter().chain(lengths.into_iter().filter(|_| least > 1)))
}

/// The paper's generalised adjacency: they face each other along `contact`, across `distance`.
pub(super) fn facing(
    (a, b): (usize, usize),
    (least, most): Extent,
    distance: Interval<i32>,
    side: Option<Direction>,
) -> Formula {
    let not_too_long =
        |axis| most.map_or(Formula::TRUE, |most| overlap(a, b, axis, most + 1).negated());
    if side.is_none() && distance == Interval::new(0, 0) {
        // Touching holds whichever side it turns out to be, so a solver can use it from the start.
        let long_enough = match least {
            0 => Formula::TRUE,
            _ => Formula::any(AXES.map(|axis| overlap(a, b, axis, least))),
        };
        return Formula::all([near(a, b, 0), long_enough, Formula::on_both_axes(not_too_long)]);
    }
    let sides = Direction::ALL.into_iter().filter(|&its| side.is_none_or(|side| side == its));
    Formula::any(sides.map(|side| {
        let along = 1 - axis_of(side);
        let gap = gap_toward(a, b, side).within(distance.least, distance.most);
        Formula::all([gap, overlap(a, b, along, least), not_too_long(along)])
    }))
}

pub(super) fn near(a: usize, b: usize, most: i32) -> Formula {
    Formula::all(Direction::ALL.map(|side| gap_toward(a, b, side).at_most(most)))
}

pub(super) fn apart(a: usize, b: usize, least: i32) -> Formula {
    near(a, b, least - 1).negated()
}

/// `b` has this [`bearing`](super::Block::bearing) from `a`.
pub(super) fn bearing(a: usize, b: usize, side: Direction) -> Formula {
    let level = if side.is_horizontal() { overlap(a, b, Y, 1) } else { Formula::TRUE };
    Formula::all([gap_toward(a, b, side).at_least(0), level])
}

/// From a space's edge out to the contour's.
pub(super) fn margin(space: usize, contour: usize, side: Direction) -> Stretch {
    match side.is_rising() {
        true => Stretch::new(axis_of(side), high(space), high(contour)),
        false => Stretch::new(axis_of(side), low(contour), low(space)),
    }
}

pub(super) fn on(space: usize, contour: usize, side: Option<Direction>) -> Formula {
    let on_side = |side| margin(space, contour, side).at_most(0);
    side.map_or_else(|| Formula::any(Direction::ALL.map(on_side)), on_side)
}

/// Each space comes before the next by `(x0, y0)`.
pub(super) fn rising(spaces: &[usize]) -> Formula {
    Formula::all(spaces.windows(2).flat_map(|pair| {
        let [x, y] = AXES.map(|axis| Stretch::new(axis, low(pair[0]), low(pair[1])));
        [x.at_least(0), Formula::any([x.at_least(1), y.at_least(1)])]
    }))
}

/// `first : second` is at most `a : b`.
pub(super) fn ratio_at_most(first: Measure, second: Measure, (a, b): (i32, i32)) -> Formula {
    Formula::Sum(vec![(b.into(), first), ((-a).into(), second)], 0)
}

pub(super) fn aspect(block: usize, ratio: (i32, i32)) -> Formula {
    let side = |axis| Measure::Length(Stretch::across(block, axis));
    Formula::on_both_axes(|axis| ratio_at_most(side(axis), side(1 - axis), ratio))
}

/// Stairs that climb `toward` a side, with one space along the whole first step and one along the
/// whole last. A flight that turns (left if `true`) comes back, and each of those steps is half as
/// wide as the stairs.
pub(super) fn flight(
    stairs: usize,
    [foot, head]: [usize; 2],
    toward: Direction,
    turns_left: Option<bool>,
) -> Formula {
    let left = toward.turned(1);
    let right = toward.turned(-1);
    let back = toward.turned(2);
    let width = Measure::Length(Stretch::across(stairs, axis_of(left)));
    let landing = |space: usize, side: Direction, spared: Option<Direction>| {
        let reaches = |flank: Direction| {
            let shortfall = margin(space, stairs, flank);
            match spared == Some(flank) {
                true => ratio_at_most(Measure::Length(shortfall), width, (1, 2)),
                false => shortfall.at_most(0),
            }
        };
        Formula::all([gap_toward(stairs, space, side).within(0, 0), reaches(left), reaches(right)])
    };
    Formula::all(match turns_left {
        None => [landing(foot, back, None), landing(head, toward, None)],
        Some(true) => [landing(foot, back, Some(left)), landing(head, back, Some(right))],
        Some(false) => [landing(foot, back, Some(right)), landing(head, back, Some(left))],
    })
}

/// Where two spaces make one rectangle, their limits would not let the cut move any further into
/// `a`.
pub(super) fn cut_once(a: usize, b: usize, [a_limits, b_limits]: [&Formula; 2]) -> Formula {
    Formula::on_both_axes(|axis| {
        let level =
            |edge: fn(usize) -> usize| Stretch::new(1 - axis, edge(a), edge(b)).within(0, 0);
        let can_move = [
            level(low),
            level(high),
            Stretch::across(a, axis).at_least(2),
            a_limits.if_grown(a, axis, -1),
            b_limits.if_grown(b, axis, 1),
        ];
        Formula::all(can_move).negated()
    })
}
