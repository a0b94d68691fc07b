//! The geometry of reading an outline: where a ring crosses itself, and what lies along its sides.

use crate::space::polygon::{
    Point, Segment, between, cross, distance_to, dot, heading, length, nearest_on, sides,
};

/// The cosine of the greatest angle at which a line still runs along a side: about 25 degrees.
const PARALLEL: f64 = 0.9;
/// An end means a corner if it is this many times nearer to it than a line must be to its side.
const CORNER_DIVISOR: f64 = 25.0;

/// The first two sides of a ring that cross or come within `tolerance`, by their first corners.
pub(super) fn crossing(ring: &[Point], tolerance: f64) -> Option<[usize; 2]> {
    let sides: Vec<Segment> = sides(ring).collect();
    let are_neighbours = |a: usize, b: usize| a + 1 == b || (a == 0 && b + 1 == sides.len());
    let mut pairs = (0..sides.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
    pairs.find(|&[a, b]| !are_neighbours(a, b) && meet(sides[a], sides[b], tolerance))
}

fn meet(a: Segment, b: Segment, tolerance: f64) -> bool {
    let is_before = |[p, q]: Segment, [r, s]: Segment| {
        p.0.max(q.0) + tolerance < r.0.min(s.0) || p.1.max(q.1) + tolerance < r.1.min(s.1)
    };
    let straddles = |[from, to]: Segment, ends: Segment| {
        let [first, second] = ends.map(|end| cross(between(from, to), between(from, end)));
        first * second < 0.0
    };
    let touches = |line, ends: Segment| ends.iter().any(|&end| distance_to(line, end) <= tolerance);
    !is_before(a, b)
        && !is_before(b, a)
        && ((straddles(a, b) && straddles(b, a)) || touches(a, b) || touches(b, a))
}

/// The part of one side that a line runs along.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub(super) side: Segment,
    /// In the side's own direction.
    pub(super) ends: Segment,
}

/// What a line runs along, within `tolerance`.
pub(super) fn stretches(
    sides: impl Iterator<Item = Segment>,
    line: Segment,
    tolerance: f64,
) -> Vec<Stretch> {
    // Points are written to the millimetre, so an end that near to a corner means the corner.
    let rounding = tolerance / CORNER_DIVISOR;
    let stretch = |side: Segment| {
        let agreement = dot(heading(side), heading(line));
        let mut ends = line.map(|end| {
            let nearest = nearest_on(side, end);
            side.into_iter().find(|&it| length([it, nearest]) <= rounding).unwrap_or(nearest)
        });
        if agreement < 0.0 {
            ends.reverse();
        }
        let is_along = agreement.abs() >= PARALLEL
            && length(ends) > rounding
            && ends.iter().all(|&end| distance_to(line, end) <= tolerance);
        is_along.then_some(Stretch { side, ends })
    };
    sides.filter_map(stretch).collect()
}
