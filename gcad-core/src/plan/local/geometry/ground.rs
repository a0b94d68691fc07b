//! One floor as the search sees it: upright rectangles, with tables that measure them quickly.
//!
//! The floor is first grown by half a partition. Every side of a room then loses that much,
//! whether it is a partition or an outer wall, and a cut along a side of the ground is a
//! partition whose face is flush with that outer wall.

use super::lattice::Lattice;
use super::lines::Region;
use super::stairstep::{self, Side};
use super::tile::Tile;
use crate::space::polygon::{self, Polygon};

/// A corner between shorter sides than this, in metres, is a jog that no partition need meet.
const JOG: f64 = 0.3;
/// Cells reach so far beyond the ground, in metres, and so take in all of the true floor.
const OVERHANG: f64 = 1.0;

#[derive(Clone, Debug, Default)]
pub(in crate::plan) struct Ground {
    pub(in crate::plan) bounds: Tile,
    /// What the cells of a layout divide.
    pub(in crate::plan) extent: Tile,
    /// They cover it and do not overlap.
    pub(in crate::plan) tiles: Vec<Tile>,
    /// The true floor, if there is more to it than its tiles.
    pub(in crate::plan) region: Option<Region>,
    /// For cuts across each axis, the sides that they might continue, as tiles without thickness.
    pub(in crate::plan) guides: [Vec<Tile>; 2],
    /// The corners that stick into the floor.
    pub(in crate::plan) reflex_corners: Vec<[i32; 2]>,
    /// The coordinates of its sides along each axis, rising.
    lines: [Vec<i32>; 2],
    /// For each tick from the first line on, the last line at or before it, but never the very
    /// last.
    line_before: [Vec<u32>; 2],
    /// For each rectangle between lines, row by row.
    sums: Vec<Sums>,
}

/// A summed-area table's entry (Crow, 1984), with the rates that make it exact between lines.
#[derive(Clone, Copy, Debug, Default)]
struct Sums {
    /// The ground to the south-west of the rectangle.
    area: i64,
    /// The length of ground to its south, and to its west.
    lengths: [i32; 2],
    is_ground: bool,
}

impl Ground {
    pub(in crate::plan) fn rectangle(bounds: Tile) -> Ground {
        Ground { bounds, extent: bounds, tiles: vec![bounds], ..Ground::default() }
    }

    /// From the true floor and the thickness of a partition, both in the design's frame.
    pub(in crate::plan) fn new(floor: &[Polygon], partition: f64, lattice: &Lattice) -> Ground {
        let grown = polygon::grown(floor, partition / 2.0);
        let rings = stairstep::rings(if partition > 0.0 { &grown } else { floor }, lattice);
        let sides = rings.concat();
        let mut ground = Ground { region: Some(Region::new(floor, lattice)), ..Ground::default() };
        for (axis, lines) in ground.lines.iter_mut().enumerate() {
            lines.extend(sides.iter().map(|side| side.from[axis]));
            lines.sort_unstable();
            lines.dedup();
        }
        if ground.lines.iter().any(|lines| lines.len() < 2) {
            return Ground::rectangle(Tile { low: [0, 0], high: [1, 1] });
        }
        ground.fill(&sides);
        ground.bounds = ground.tiles.iter().copied().reduce(Tile::union).unwrap_or_default();
        ground.extent = ground.bounds.grown((OVERHANG / lattice.tick).ceil() as i32);
        rings.iter().for_each(|ring| ground.find_guides(ring, (JOG / lattice.tick) as i32));
        ground
    }

    /// Finds the tiles and the summed-area table, by a scan of the rows between lines.
    fn fill(&mut self, sides: &[Side]) {
        let [xs, ys] = &self.lines;
        let columns = xs.len() - 1;
        self.line_before = [xs, ys].map(|lines| {
            let spans = lines.windows(2).zip(0..);
            let ticks = spans.flat_map(|(pair, index)| (pair[0]..pair[1]).map(move |_| index));
            ticks.chain([lines.len() as u32 - 2]).collect()
        });
        let mut below = vec![0; columns];
        for row in ys.windows(2) {
            // A column of this row is ground if the sides to its west wind around it.
            let mut windings = vec![0; columns + 1];
            for side in sides {
                let crossing = i32::from(side.to[1] <= row[0]) - i32::from(side.from[1] <= row[0]);
                windings[xs.partition_point(|&x| x < side.from[0])] += crossing;
            }
            let mut sums = Sums::default();
            let mut winding = 0;
            let mut runs: Vec<Tile> = Vec::new();
            for (column, pair) in xs.windows(2).enumerate() {
                winding += windings[column];
                sums.is_ground = winding > 0;
                sums.lengths[0] = below[column];
                self.sums.push(sums);
                sums.area += i64::from(pair[1] - pair[0]) * i64::from(below[column]);
                if sums.is_ground {
                    sums.lengths[1] += pair[1] - pair[0];
                    below[column] += row[1] - row[0];
                    match runs.last_mut().filter(|run| run.high[0] == pair[0]) {
                        Some(run) => run.high[0] = pair[1],
                        None => runs.push(Tile { low: [pair[0], row[0]], high: [pair[1], row[1]] }),
                    }
                }
            }
            // A run that is as wide as the tile beneath it makes that taller.
            for run in runs {
                let is_beneath = |tile: &&mut Tile| {
                    tile.high == [run.high[0], run.low[1]] && tile.low[0] == run.low[0]
                };
                match self.tiles.iter_mut().find(is_beneath) {
                    Some(tile) => tile.high = run.high,
                    None => self.tiles.push(run),
                }
            }
        }
    }

    /// Notes the reflex corners of a ring, and the sides at them, which a partition could continue.
    fn find_guides(&mut self, ring: &[Side], jog: i32) {
        for (&side, &next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            if !side.is_reflex_before(next) {
                continue;
            }
            let mut is_salient = true;
            for it in [side, next] {
                let line =
                    Tile { low: it.from, high: it.from }.union(Tile { low: it.to, high: it.to });
                let guides = &mut self.guides[usize::from(line.length(0) > 0)];
                is_salient &= it.is_whole && it.length() >= jog;
                if it.is_whole && !guides.contains(&line) {
                    guides.push(line);
                }
            }
            self.reflex_corners.extend(is_salient.then_some(side.to));
        }
    }

    pub(in crate::plan) fn is_rectangle(&self) -> bool {
        self.tiles.len() == 1
    }

    /// The least tile around the ground in a cell.
    pub(in crate::plan) fn trimmed(&self, cell: Tile) -> Option<Tile> {
        self.tiles.iter().filter_map(|tile| tile.intersection(cell)).reduce(Tile::union)
    }

    /// The area of the ground in a cell.
    pub(in crate::plan) fn area(&self, cell: Tile) -> f64 {
        let Some(Tile { low, high }) = cell.intersection(self.bounds) else { return 0.0 };
        if self.is_rectangle() {
            return Tile { low, high }.area();
        }
        let sum = |x, y| self.area_before([x, y]);
        (sum(high[0], high[1]) - sum(low[0], high[1]) - sum(high[0], low[1]) + sum(low[0], low[1]))
            as f64
    }

    fn area_before(&self, point: [i32; 2]) -> i64 {
        let line = |axis: usize| {
            let index = self.line_before[axis][(point[axis] - self.lines[axis][0]) as usize];
            (index as usize, i64::from(point[axis] - self.lines[axis][index as usize]))
        };
        let (column, x) = line(0);
        let (row, y) = line(1);
        let sums = self.sums[row * (self.lines[0].len() - 1) + column];
        sums.area
            + x * i64::from(sums.lengths[0])
            + y * (i64::from(sums.lengths[1]) + x * i64::from(sums.is_ground))
    }

    /// Where to cut a trimmed cell so that the lower part has so much ground.
    pub(in crate::plan) fn cut_for(&self, cell: Tile, axis: usize, area: f64) -> f64 {
        let mut start = cell.low[axis];
        if self.is_rectangle() {
            return f64::from(start) + area / f64::from(cell.length(1 - axis));
        }
        let mut left = area;
        let first = self.line_before[axis][(start - self.lines[axis][0]) as usize] as usize;
        for &line in &self.lines[axis][first + 1..] {
            let end = line.min(cell.high[axis]);
            let slab = self.area(cell.spanning(axis, start, end));
            if slab > left {
                return f64::from(start) + f64::from(end - start) * left / slab;
            }
            if end == cell.high[axis] {
                break;
            }
            left -= slab;
            start = end;
        }
        cell.high[axis].into()
    }

    /// About how much of a line across an axis has ground on both sides.
    pub(in crate::plan) fn inner_length(&self, axis: usize, line: Tile) -> f64 {
        let at = line.low[axis];
        self.area(line.spanning(axis, at - 1, at)).min(self.area(line.spanning(axis, at, at + 1)))
    }

    /// Whether there is ground all around a point.
    pub(in crate::plan) fn surrounds(&self, point: [i32; 2]) -> bool {
        let around = Tile { low: point, high: point }.grown(1);
        self.area(around) == around.area()
    }
}
