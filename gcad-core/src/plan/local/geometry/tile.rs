//! Upright rectangles in whole ticks.

use serde::{Deserialize, Serialize};

/// The least and the greatest coordinate along each axis.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub(crate) struct Tile {
    pub(crate) low: [i32; 2],
    pub(crate) high: [i32; 2],
}

impl Tile {
    pub(crate) fn length(self, axis: usize) -> i32 {
        self.high[axis] - self.low[axis]
    }

    pub(crate) fn shorter_side(self) -> i32 {
        self.length(0).min(self.length(1))
    }

    pub(crate) fn longer_side(self) -> i32 {
        self.length(0).max(self.length(1))
    }

    pub(crate) fn area(self) -> f64 {
        f64::from(self.length(0)) * f64::from(self.length(1))
    }

    pub(crate) fn centre(self) -> [f64; 2] {
        [0, 1].map(|axis| f64::from(self.low[axis] + self.high[axis]) / 2.0)
    }

    /// The length that both cover along an axis. It is negative across a gap.
    pub(crate) fn overlap(self, other: Tile, axis: usize) -> i32 {
        self.high[axis].min(other.high[axis]) - self.low[axis].max(other.low[axis])
    }

    /// The way from one to the other, along X plus along Y.
    pub(crate) fn distance(self, other: Tile) -> i32 {
        (-self.overlap(other, 0)).max(0) + (-self.overlap(other, 1)).max(0)
    }

    /// How far its four sides are from those of another, in all.
    pub(crate) fn misfit(self, other: Tile) -> i32 {
        let off = |axis: usize| {
            (self.low[axis] - other.low[axis]).abs() + (self.high[axis] - other.high[axis]).abs()
        };
        off(0) + off(1)
    }

    /// What both cover, which is inside out if they are apart.
    pub(crate) fn clipped(self, other: Tile) -> Tile {
        Tile {
            low: [self.low[0].max(other.low[0]), self.low[1].max(other.low[1])],
            high: [self.high[0].min(other.high[0]), self.high[1].min(other.high[1])],
        }
    }

    pub(crate) fn intersection(self, other: Tile) -> Option<Tile> {
        Some(self.clipped(other)).filter(|both| both.shorter_side() > 0)
    }

    pub(crate) fn union(self, other: Tile) -> Tile {
        Tile {
            low: [self.low[0].min(other.low[0]), self.low[1].min(other.low[1])],
            high: [self.high[0].max(other.high[0]), self.high[1].max(other.high[1])],
        }
    }

    pub(crate) fn grown(self, by: i32) -> Tile {
        Tile { low: self.low.map(|at| at - by), high: self.high.map(|at| at + by) }
    }

    /// With another extent along one axis.
    pub(crate) fn spanning(mut self, axis: usize, low: i32, high: i32) -> Tile {
        self.low[axis] = low;
        self.high[axis] = high;
        self
    }

    /// Its parts below and above a cut.
    pub(crate) fn split(self, axis: usize, cut: i32) -> [Tile; 2] {
        [self.spanning(axis, self.low[axis], cut), self.spanning(axis, cut, self.high[axis])]
    }

    /// Whether a point lies inside, and on no side.
    pub(crate) fn surrounds(self, point: [i32; 2]) -> bool {
        (0..2).all(|axis| self.low[axis] < point[axis] && point[axis] < self.high[axis])
    }

    /// The side that it shares with another, and the axis that leads across it.
    pub(crate) fn border(self, other: Tile) -> Option<(usize, Tile)> {
        let both = self.clipped(other);
        let axis = usize::from(both.length(0) != 0);
        (both.length(axis) == 0 && both.length(1 - axis) > 0).then_some((axis, both))
    }
}
