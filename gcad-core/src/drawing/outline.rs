//! The outline of a set of rectangles.
//!
//! Each coordinate is replaced by its rank among the distinct ones, a polygon clipper unites the
//! ranked rectangles, and the ranks are turned back. So every corner of the outline has coordinates
//! that the rectangles had, and sides within the tolerance of each other merge.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;

use super::{Point, corners};
use crate::space::Rect;
use crate::term::TOLERANCE;

/// The union of the rectangles, as polygons. Each is an anticlockwise ring, then its clockwise holes.
pub(crate) fn outline(rects: &[Rect]) -> Vec<Vec<Vec<Point>>> {
    match rects {
        [] => return Vec::new(),
        [only] => return vec![vec![corners(*only).to_vec()]],
        _ => {}
    }
    // The clipper rounds to a grid of its own. Given ranks in place of coordinates, it is exact.
    let xs = lines(rects.iter().flat_map(|rect| [rect.x0, rect.x1]));
    let ys = lines(rects.iter().flat_map(|rect| [rect.y0, rect.y1]));
    let rank = |lines: &[f64], at: f64| lines.partition_point(|&line| line < at - TOLERANCE) as f64;
    let ranked: Vec<Vec<[f64; 2]>> = rects
        .iter()
        .map(|rect| corners(*rect).map(|(x, y)| [rank(&xs, x), rank(&ys, y)]).to_vec())
        .collect();
    let line = |lines: &[f64], rank: f64| lines[(rank.round() as usize).min(lines.len() - 1)];
    let ring =
        |ring: Vec<[f64; 2]>| ring.into_iter().map(|[x, y]| (line(&xs, x), line(&ys, y))).collect();
    ranked
        .simplify_shape(FillRule::NonZero)
        .into_iter()
        .map(|rings| rings.into_iter().map(ring).collect())
        .collect()
}

/// The distinct coordinates, rising.
pub(super) fn lines(coordinates: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut lines: Vec<f64> = coordinates.collect();
    lines.sort_by(f64::total_cmp);
    lines.dedup_by(|next, kept| *next - *kept <= TOLERANCE);
    lines
}

/// Each side of a closed ring.
pub(crate) fn sides(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}
