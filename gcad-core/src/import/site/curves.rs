//! Curves as chains of points.

use std::f64::consts::TAU;

use crate::space::polygon::{Point, along, between, left_of, length, middle};

/// The turn from one chord of a curve to the next. A circle then loses a thousandth of its area.
const STEP: f64 = TAU / 80.0;
/// Points on each span of a spline.
const SPAN_POINTS: usize = 12;
/// The highest degree of a spline that CAD programs write.
const HIGHEST_DEGREE: usize = 25;
/// A side with a smaller bulge is straight. Its centre would be too far away to compute with.
const LEAST_BULGE: f64 = 1e-6;

/// The turn anticlockwise from one angle to another. Equal angles mean a whole turn.
pub(super) fn sweep(start: f64, end: f64) -> f64 {
    let turn = (end - start).rem_euclid(TAU);
    if turn < 1e-9 { TAU } else { turn }
}

/// An arc of the ellipse with these two half axes, with both its ends.
pub(super) fn arc(centre: Point, axes: [Point; 2], start: f64, sweep: f64) -> Vec<Point> {
    // The slack keeps rounding from adding a step to a whole number of them.
    let steps = (sweep.abs() / STEP - 1e-6).ceil().max(1.0) as usize;
    let at = |step: usize| {
        let (sine, cosine) = (start + sweep * step as f64 / steps as f64).sin_cos();
        along(along(centre, axes[0], cosine), axes[1], sine)
    };
    (0..=steps).map(at).collect()
}

/// A polyline. Each vertex has the bulge of the side that leaves it: the tangent of a quarter of its turn.
pub(super) fn bulged(vertices: &[(Point, f64)], is_closed: bool) -> Vec<Point> {
    let mut points = Vec::new();
    for (index, &(from, bulge)) in vertices.iter().enumerate() {
        points.push(from);
        let next = vertices.get(index + 1).or(vertices.first().filter(|_| is_closed));
        let Some(&(to, _)) =
            next.filter(|(to, _)| bulge.abs() > LEAST_BULGE && length([from, *to]) > 0.0)
        else {
            continue;
        };
        let to_centre = (1.0 / bulge - bulge) / 4.0;
        let centre = along(middle([from, to]), left_of(between(from, to)), to_centre);
        let radius = between(centre, from);
        let curve = arc(centre, [radius, left_of(radius)], 0.0, 4.0 * bulge.atan());
        points.extend(&curve[1..curve.len() - 1]);
    }
    if is_closed {
        points.extend(points.first().copied());
    }
    points
}

/// A rational B-spline, by de Boor's algorithm. `None` if its counts do not agree.
pub(super) fn spline(
    degree: usize,
    controls: &[Point],
    weights: &[f64],
    knots: &[f64],
) -> Option<Vec<Point>> {
    if !(1..=HIGHEST_DEGREE).contains(&degree) || knots.len() != controls.len() + degree + 1 {
        return None;
    }
    let at = |span: usize, parameter: f64| {
        let weighted = |index: usize| {
            let weight = weights.get(index).copied().unwrap_or(1.0);
            [controls[index].0 * weight, controls[index].1 * weight, weight]
        };
        let mut row: Vec<_> = (span - degree..=span).map(weighted).collect();
        for round in 1..=degree {
            for place in (round..=degree).rev() {
                let low = knots[place + span - degree];
                let share = (parameter - low) / (knots[place + 1 + span - round] - low);
                row[place] = [0, 1, 2]
                    .map(|axis| (1.0 - share) * row[place - 1][axis] + share * row[place][axis]);
            }
        }
        let [x, y, weight] = row[degree];
        (x / weight, y / weight)
    };
    let mut points = Vec::new();
    for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
        let step = (knots[span + 1] - knots[span]) / SPAN_POINTS as f64;
        let first = usize::from(!points.is_empty());
        points.extend((first..=SPAN_POINTS).map(|it| at(span, knots[span] + step * it as f64)));
    }
    Some(points).filter(|points| !points.is_empty())
}

/// A smooth curve through given points: a Catmull-Rom spline, which is near to what CAD programs fit.
pub(super) fn through(fit: &[Point], is_closed: bool) -> Vec<Point> {
    let count = fit.len() as isize;
    let point = |index: isize| {
        fit[if is_closed { index.rem_euclid(count) } else { index.clamp(0, count - 1) } as usize]
    };
    let mut points: Vec<_> = fit.first().copied().into_iter().collect();
    for span in 0..count - isize::from(!is_closed) {
        let [before, from, to, after] = [-1, 0, 1, 2].map(|offset| point(span + offset));
        // Each span is a cubic Bézier curve with these two inner control points.
        let leaving = along(from, between(before, to), 1.0 / 6.0);
        let arriving = along(to, between(after, from), 1.0 / 6.0);
        let knots = [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0];
        let piece = spline(3, &[from, leaving, arriving, to], &[], &knots);
        points.extend(piece.into_iter().flatten().skip(1));
    }
    points
}
