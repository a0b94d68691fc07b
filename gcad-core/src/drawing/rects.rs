//! Rectangles, seen along either axis.

use super::Point;
use crate::space::Rect;

/// A rectangle's interval along X, or along Y.
pub(crate) fn along(rect: Rect, horizontal: bool) -> (f64, f64) {
    if horizontal { (rect.x0, rect.x1) } else { (rect.y0, rect.y1) }
}

/// The rectangle with one interval along a direction and another across it.
pub(crate) fn oriented(horizontal: bool, along: (f64, f64), across: (f64, f64)) -> Rect {
    let ((x0, x1), (y0, y1)) = if horizontal { (along, across) } else { (across, along) };
    Rect { x0, y0, x1, y1 }
}

/// A rectangle's corners, anticlockwise from the lower left.
pub(crate) fn corners(rect: Rect) -> [Point; 4] {
    [(rect.x0, rect.y0), (rect.x1, rect.y0), (rect.x1, rect.y1), (rect.x0, rect.y1)]
}

/// A rectangle with a margin on every side.
pub(crate) fn grown(rect: Rect, margin: f64) -> Rect {
    Rect { x0: rect.x0 - margin, y0: rect.y0 - margin, x1: rect.x1 + margin, y1: rect.y1 + margin }
}
