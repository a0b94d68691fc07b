//! Boolean operations on the flat shapes of the `solid` form, at a precision that suits their size.
//!
//! The clipper, `i_overlay`, works on integers. Before the rings are rounded to its grid, they are
//! made to share the vertices that they nearly share. Its results are scaled back and cleared of
//! needless vertices.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::{Precision, Solver};
use i_overlay::i_float::int::point::IntPoint;

use super::Operation;
use super::{Bounds, BoxTree, Vector};
use crate::space::polygon::without_flat_corners;

/// How fine the integer grid is. Rounding to it then moves a point by far less than a film.
const STEPS_IN_A_FILM: f64 = 1e4;
/// The greatest coordinate that the clipper takes, in steps.
const RANGE: f64 = 4e18;

/// A closed path: anticlockwise around an area, clockwise around a hole.
pub(crate) type Ring = Vec<[f64; 2]>;

/// The connected pieces of the result, each an outline and then its holes. The rings of one operand may overlap.
/// Pieces and spikes narrower than `film` are left out.
pub(crate) fn overlay(
    first: &[Ring],
    second: &[Ring],
    operation: Operation,
    film: f64,
) -> Vec<Vec<Ring>> {
    let grid = (STEPS_IN_A_FILM / film).round();
    // Snapping that widens quickly ends the splitting at crossings in a few rounds.
    let solver = Solver::with_precision(Precision { start: 4, progression: 4 });
    let rings = conforming(first.iter().chain(second), film / 10.0);
    let mut overlay =
        Overlay::<i64>::new_custom(rings.iter().map(Vec::len).sum(), Default::default(), solver);
    let snap = |value: f64| (value * grid).round().clamp(-RANGE, RANGE) as i64;
    for (index, ring) in rings.iter().enumerate() {
        let role = if index < first.len() { ShapeType::Subject } else { ShapeType::Clip };
        overlay.add_path_iter(
            ring.iter().map(|point| IntPoint::new(snap(point[0]), snap(point[1]))),
            role,
        );
    }
    let rule = match operation {
        Operation::Union => OverlayRule::Union,
        Operation::Intersection => OverlayRule::Intersect,
        Operation::Difference => OverlayRule::Difference,
    };
    let read = |ring: &Vec<IntPoint<i64>>| {
        let ring = ring.iter().map(|point| [point.x as f64 / grid, point.y as f64 / grid]);
        Some(straightened(ring, |[x, y]| Vector([x, y, 0.0]), film)).filter(|ring| ring.len() > 2)
    };
    let piece = |rings: &Vec<Vec<IntPoint<i64>>>| {
        let (outline, holes) = rings.split_first()?;
        Some(std::iter::once(read(outline)?).chain(holes.iter().filter_map(read)).collect())
    };
    overlay.overlay(rule, FillRule::NonZero).iter().filter_map(piece).collect()
}

/// The rings with near vertices made one, and each edge led through the vertices that lie on it.
/// Slanted edges along one line then round alike. Otherwise they would cross, and their pieces again, without end.
fn conforming<'a>(rings: impl Iterator<Item = &'a Ring>, tolerance: f64) -> Vec<Vec<Vector>> {
    let rings: Vec<Vec<_>> =
        rings.map(|ring| ring.iter().map(|&[x, y]| Vector([x, y, 0.0])).collect()).collect();
    let mut points = rings.concat();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    points.dedup();
    let tree = BoxTree::new(points.iter().map(|&point| Bounds::around([point])));
    let near = |ends: [Vector; 2]| tree.meeting(Bounds::around(ends).grown(tolerance));
    let welded = |point: Vector| near([point; 2]).first().map_or(point, |&at| points[at]);
    let stops_from = |[from, to]: [Vector; 2]| {
        let along = (to - from).unit();
        let length = (to - from).length();
        let place = move |point: &Vector| (*point - from).dot(along);
        let is_on = |point: &Vector| {
            (*point - from).cross(along)[2].abs() <= tolerance
                && (tolerance..length - tolerance).contains(&place(point))
        };
        let mut stops: Vec<_> =
            near([from, to]).into_iter().map(|at| points[at]).filter(is_on).collect();
        stops.sort_by(|a, b| place(a).total_cmp(&place(b)));
        std::iter::once(from).chain(stops).map(welded)
    };
    rings.iter().map(|ring| super::vector::sides(ring).flat_map(stops_from).collect()).collect()
}

/// A ring without the vertices at which it goes straight on or straight back, within `film`.
pub(super) fn straightened<P: Copy>(
    ring: impl IntoIterator<Item = P>,
    place: impl Fn(P) -> Vector,
    film: f64,
) -> Vec<P> {
    let is_flat = |a: P, b: P, c: P| {
        let back = place(a) - place(b);
        let on = place(c) - place(b);
        back.cross(on).length() <= film * back.length().max(on.length())
    };
    without_flat_corners(ring, is_flat)
}
