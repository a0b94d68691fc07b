//! Where the steps of a stairwell lie, in plan and in three dimensions alike.

use super::{Room, Steps};
use crate::space::{Ocs, Rect};

/// A stairwell in a frame whose Y axis is the way up. If it turns back, the first flight is on the
/// side of +X.
pub(crate) struct Stairwell {
    pub(crate) frame: Ocs,
    pub(crate) width: f64,
    pub(crate) length: f64,
    /// Where the steps start and end along Y.
    pub(crate) flight: (f64, f64),
    /// From one floor to the next.
    pub(crate) risers: u32,
    /// In the first flight. Its last riser is the edge of what it arrives at.
    pub(crate) treads: u32,
}

impl Stairwell {
    /// The depth of a tread.
    pub(crate) fn going(&self) -> f64 {
        (self.flight.1 - self.flight.0) / f64::from(self.treads)
    }
}

impl Room {
    /// The rectangle that its stairs stand in.
    pub(crate) fn well(&self) -> Rect {
        let main = self.rects[0];
        let clear = self.clear.as_ref().and_then(|clear| clear.bounds()?.intersection(main));
        clear.unwrap_or(main)
    }

    pub(crate) fn stairwell(&self) -> Option<Stairwell> {
        let Steps { turns_right, fill_the_well, risers, least_tread } = self.steps;
        let mirrored = self.turns_back && turns_right;
        let turned = Ocs { mirrored, direction: self.flight?.turned(-1), x: 0.0, y: 0.0 };
        let local = turned.inverse().rect(self.well());
        let (x, y) = turned.point(local.x0, local.y0);
        let width = local.width();
        let length = local.height();
        let treads = if self.turns_back { risers.div_ceil(2) } else { risers }.max(2) - 1;
        let least_run = least_tread * f64::from(treads);
        // As shares of the well: a landing that turns is about half its width deep, and where the room holds its
        // own landings, they take a third of its length at the foot of a turning stair and a fifth at a straight one.
        let (foot, head) = match (fill_the_well, self.turns_back) {
            (true, true) => (0.0, length - (width / 2.0).min(length * 0.35)),
            (true, false) => (0.0, length),
            (false, true) => (length * 0.33, length - (width * 0.42).min(length * 0.27)),
            (false, false) => (length * 0.2, least_run.max(length * 0.85).min(length)),
        };
        let flight = (foot.min(head - least_run).max(0.0), head);
        Some(Stairwell { frame: Ocs { x, y, ..turned }, width, length, flight, risers, treads })
    }
}
