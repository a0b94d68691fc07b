//! Boolean operations in the plane. The only file that knows i_overlay.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use super::combine::Operation;

/// Steps of the integer grid in one unit of length.
const GRID: f64 = 1e9;
/// The greatest coordinate that the engine takes, in steps.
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
    let mut overlay = Overlay::<i64>::new(first.iter().chain(second).map(Vec::len).sum());
    let snap = |value: f64| (value * GRID).round().clamp(-RANGE, RANGE) as i64;
    for (rings, role) in [(first, ShapeType::Subject), (second, ShapeType::Clip)] {
        for ring in rings {
            overlay.add_path_iter(ring.iter().map(|&[x, y]| IntPoint::new(snap(x), snap(y))), role);
        }
    }
    let rule = match operation {
        Operation::Union => OverlayRule::Union,
        Operation::Intersection => OverlayRule::Intersect,
        Operation::Difference => OverlayRule::Difference,
    };
    let read = |ring: &Vec<IntPoint<i64>>| {
        let ring = ring.iter().map(|point| [point.x as f64 / GRID, point.y as f64 / GRID]);
        Some(straightened(ring, |[x, y]| super::Vector([x, y, 0.0]), film))
            .filter(|ring| ring.len() > 2)
    };
    let piece = |rings: &Vec<Vec<IntPoint<i64>>>| {
        let (outline, holes) = rings.split_first()?;
        Some(std::iter::once(read(outline)?).chain(holes.iter().filter_map(read)).collect())
    };
    overlay.overlay(rule, FillRule::NonZero).iter().filter_map(piece).collect()
}

/// A ring without the vertices at which it goes straight on or straight back, within `film`.
pub(super) fn straightened<P: Copy>(
    ring: impl IntoIterator<Item = P>,
    place: impl Fn(P) -> super::Vector,
    film: f64,
) -> Vec<P> {
    let is_flat = |a: P, b: P, c: P| {
        let (back, on) = (place(a) - place(b), place(c) - place(b));
        back.cross(on).length() <= film * back.length().max(on.length())
    };
    let mut kept: Vec<P> = Vec::new();
    for point in ring {
        while matches!(kept[..], [.., a, b] if is_flat(a, b, point)) {
            kept.pop();
        }
        kept.push(point);
    }
    let mut rest = &kept[..];
    loop {
        rest = match *rest {
            [first, .., a, b] if is_flat(a, b, first) => &rest[..rest.len() - 1],
            [a, b, .., last] if is_flat(last, a, b) => &rest[1..],
            _ => return rest.to_vec(),
        };
    }
}
