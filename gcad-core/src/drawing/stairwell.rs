//! Where the steps of a stairwell lie, in plan and in three dimensions alike.

use super::{Room, corners};
use crate::space::{Direction, Ocs};

/// A stairwell in a frame whose Y axis is the way up. If it turns back, the first flight is on the right.
pub(crate) struct Stairwell {
    pub(crate) frame: Ocs,
    pub(crate) width: f64,
    pub(crate) length: f64,
    /// Where the steps start and end along Y.
    pub(crate) flight: (f64, f64),
}

impl Room {
    pub(crate) fn stairwell(&self) -> Option<Stairwell> {
        let (up, rect) = (self.flight?, self.rects[0]);
        let direction = up.turned(-1);
        let (x, y) = corners(rect)[direction as usize];
        let (width, length) = if matches!(up, Direction::North | Direction::South) {
            (rect.width(), rect.height())
        } else {
            (rect.height(), rect.width())
        };
        let flight = if self.turns_back {
            (length * 0.33, length - (width * 0.42).min(length * 0.27))
        } else {
            (length * 0.2, length * 0.85)
        };
        Some(Stairwell { frame: Ocs { mirrored: false, direction, x, y }, width, length, flight })
    }
}
