//! How two rectangles meet: along a wall, or at a step of the stairs.

use crate::fitout::DoorWidth;
use crate::plan::interval::Interval;
use crate::plan::local::geometry::Tile;
use crate::space::Direction;

/// What is made where two spaces meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::plan) enum Joint {
    Wall,
    Door(DoorWidth),
    Open,
}

/// Two spaces face each other.
#[derive(Clone, Debug)]
pub(in crate::plan) struct Facing {
    pub(in crate::plan) slots: [usize; 2],
    pub(in crate::plan) contact: Interval<i32>,
    pub(in crate::plan) distance: Interval<i32>,
    /// Where the second lies from the first.
    pub(in crate::plan) side: Option<Direction>,
    pub(in crate::plan) joint: Joint,
}

/// A space lies along the first or the last step of stairs.
#[derive(Clone, Copy, Debug)]
pub(in crate::plan) struct Landing {
    pub(in crate::plan) stairs: usize,
    pub(in crate::plan) host: usize,
    pub(in crate::plan) toward: Direction,
    pub(in crate::plan) turns_left: Option<bool>,
    pub(in crate::plan) is_head: bool,
}

impl Facing {
    /// Two spaces share at least so much wall.
    pub(in crate::plan) fn touching(slots: [usize; 2], least: i32, joint: Joint) -> Facing {
        Facing {
            slots,
            contact: Interval::new(least, i32::MAX),
            distance: Interval::new(0, 0),
            side: None,
            joint,
        }
    }

    pub(in crate::plan) fn shortfall(&self, a: Tile, b: Tile) -> i32 {
        let across = |axis: usize, gap: i32| {
            beyond(gap, self.distance) + beyond(a.overlap(b, 1 - axis), self.contact)
        };
        match self.side {
            Some(side) => across(axis_of(side), -outward(b, side.turned(2)) - outward(a, side)),
            None => across(0, -a.overlap(b, 0)).min(across(1, -a.overlap(b, 1))),
        }
    }
}

impl Landing {
    /// The side of the stairs that the step is on.
    pub(in crate::plan) fn side(self) -> Direction {
        if self.is_head && self.turns_left.is_none() { self.toward } else { self.toward.turned(2) }
    }

    /// The edge of the step, as a tile without thickness.
    pub(in crate::plan) fn step(self, stairs: Tile) -> Tile {
        let axis = axis_of(self.side());
        let at = if self.side().is_rising() { stairs.high[axis] } else { stairs.low[axis] };
        let whole = stairs.spanning(axis, at, at);
        let Some(turns_left) = self.turns_left else { return whole };
        let flank = self.toward.turned(if turns_left == self.is_head { 1 } else { -1 });
        let half = (stairs.length(1 - axis) + 1) / 2;
        match flank.is_rising() {
            true => whole.split(1 - axis, stairs.high[1 - axis] - half)[1],
            false => whole.split(1 - axis, stairs.low[1 - axis] + half)[0],
        }
    }
}

pub(in crate::plan) fn axis_of(side: Direction) -> usize {
    usize::from(!side.is_horizontal())
}

/// How far a tile reaches toward a side.
pub(in crate::plan) fn outward(tile: Tile, side: Direction) -> i32 {
    if side.is_rising() { tile.high[axis_of(side)] } else { -tile.low[axis_of(side)] }
}

/// How far a value lies outside a range.
pub(in crate::plan) fn beyond(value: i32, Interval { least, most }: Interval<i32>) -> i32 {
    least.saturating_sub(value).max(value.saturating_sub(most)).max(0)
}
