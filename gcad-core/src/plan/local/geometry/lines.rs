//! Straight lines at any angle, in ticks, and what a tile holds of them.

use super::lattice::Lattice;
use super::tile::Tile;
use crate::space::polygon::{self, Polygon, Segment, along, heading, left_of};

/// A line that is looked for in a room lies so far inside its wall, in metres. A room that holds
/// it therefore has some depth there.
const SETBACK: f64 = 0.25;
/// A line whose heading has less than this along an axis is square to that.
const SQUARE: f64 = 1e-9;

/// A true shape, kept as those sides that are not parallel to Y.
#[derive(Clone, Debug, Default)]
pub(in crate::plan) struct Region(Vec<[[f64; 2]; 2]>);

impl Region {
    pub(in crate::plan) fn new(polygons: &[Polygon], lattice: &Lattice) -> Region {
        let sides = polygons.iter().flat_map(Polygon::sides);
        let sides = sides.map(|side| side.map(|point| lattice.ticks(point)));
        Region(sides.filter(|[from, to]| from[0] != to[0]).collect())
    }

    /// The exact area that it has in a tile: the integral along its sides of their height above
    /// the tile's bottom, held to the tile.
    pub(in crate::plan) fn area_in(&self, tile: Tile) -> f64 {
        let [left, bottom] = tile.low.map(f64::from);
        let [right, top] = tile.high.map(f64::from);
        let mut area = 0.0;
        for &[from, to] in &self.0 {
            let start = from[0].max(left).min(right);
            let end = to[0].max(left).min(right);
            if start == end {
                continue;
            }
            let slope = (to[1] - from[1]) / (to[0] - from[0]);
            let [first, last] = [start, end].map(|x| from[1] + slope * (x - from[0]));
            // The mean height of the side above a level, where any part below counts as 0.
            let mean_above = |level: f64| {
                let lower = first.min(last) - level;
                let upper = first.max(last) - level;
                match (lower >= 0.0, upper <= 0.0) {
                    (true, _) => lower.midpoint(upper),
                    (false, true) => 0.0,
                    (false, false) => upper * upper / (2.0 * (upper - lower)),
                }
            };
            area += (start - end) * (mean_above(bottom) - mean_above(top));
        }
        area
    }
}

/// A stretch of wall that a room may lie on, such as a facade.
#[derive(Clone, Copy, Debug)]
pub(in crate::plan) struct Frontage {
    start: [f64; 2],
    heading: [f64; 2],
    pub(in crate::plan) length: f64,
    pub(in crate::plan) bounds: Tile,
}

impl Frontage {
    /// From a stretch in the design's frame that has the floor on its left.
    pub(in crate::plan) fn new(stretch: Segment, lattice: &Lattice) -> Frontage {
        let way = heading(stretch);
        let [start, end] = stretch.map(|point| lattice.ticks(along(point, left_of(way), SETBACK)));
        Frontage {
            start,
            heading: [way.0, way.1],
            length: polygon::length(stretch) / lattice.tick,
            bounds: Tile {
                low: [0, 1].map(|axis| start[axis].min(end[axis]).floor() as i32),
                high: [0, 1].map(|axis| start[axis].max(end[axis]).ceil() as i32),
            },
        }
    }

    /// The length of it that lies in a tile, less a margin at the tile's sides (Liang and Barsky's
    /// clipping).
    pub(in crate::plan) fn length_in(&self, tile: Tile, margin: f64) -> f64 {
        if tile.clipped(self.bounds).shorter_side() < 0 {
            return 0.0;
        }
        let mut first = 0.0_f64;
        let mut last = self.length;
        for axis in 0..2 {
            let low = f64::from(tile.low[axis]) + margin - self.start[axis];
            let high = f64::from(tile.high[axis]) - margin - self.start[axis];
            let rate = self.heading[axis];
            if rate.abs() > SQUARE {
                first = first.max((low / rate).min(high / rate));
                last = last.min((low / rate).max(high / rate));
            } else if low > 0.0 || high < 0.0 {
                return 0.0;
            }
        }
        (last - first).max(0.0)
    }
}
