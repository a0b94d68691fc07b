//! Where the steps of a stairwell lie, in plan and in three dimensions alike.

use super::{Room, Steps};
use crate::space::{Ocs, Rect};

/// The most of a well's length that the turning landing takes when the steps fill the well. This
/// share and those below were chosen by eye.
const DEEPEST_LANDING: f64 = 0.35;
/// In a room that holds its own landings, the share of its length before a stair that turns.
const TURNING_FOOT: f64 = 0.33;
/// The depth of that stair's turning landing, as a share of the room's width.
const LANDING_OF_WIDTH: f64 = 0.42;
/// The most of the room's length that this landing takes.
const LANDING_OF_LENGTH: f64 = 0.27;
/// In such a room, where a straight flight starts, as a share of the length.
const STRAIGHT_FOOT: f64 = 0.2;
/// Where it ends, unless its treads need more.
const STRAIGHT_HEAD: f64 = 0.85;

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
        // A landing that turns is about as deep as one flight is wide.
        let (foot, head) = match (fill_the_well, self.turns_back) {
            (true, true) => (0.0, length - (width / 2.0).min(length * DEEPEST_LANDING)),
            (true, false) => (0.0, length),
            (false, true) => (
                length * TURNING_FOOT,
                length - (width * LANDING_OF_WIDTH).min(length * LANDING_OF_LENGTH),
            ),
            (false, false) => {
                (length * STRAIGHT_FOOT, least_run.max(length * STRAIGHT_HEAD).min(length))
            }
        };
        let flight = (foot.min(head - least_run).max(0.0), head);
        Some(Stairwell { frame: Ocs { x, y, ..turned }, width, length, flight, risers, treads })
    }
}
