//! What the cells of one space come to, once they are cut to the ground.
//!
//! A space that is no plain rectangle is measured by its maximal rectangles: those inside it that
//! can grow in no direction. A square of side `w` reaches exactly the union of those that are at
//! least `w` both ways, and passes from one to another where they overlap by that much. The
//! rectangles are found on the grid of the space's own lines, with one word of bits for each row.

use super::slot::{Slot, SlotKind};
use crate::plan::local::geometry::{Ground, Tile};

/// A space keeps four fifths of its area at its least width. The rest is a margin for the steps
/// that stand for slanted walls.
const CORE_SHARE: f64 = 0.82;
/// The bits of a row.
type Row = u128;

/// Lengths and areas are in ticks.
#[derive(Clone, Debug, Default)]
pub(in crate::plan) struct Shape {
    /// As the layout gives them.
    pub(in crate::plan) cells: Vec<Tile>,
    /// The maximal rectangles that one can walk in, and so where doors can be. It has one at least.
    pub(in crate::plan) ways: Vec<Tile>,
    pub(in crate::plan) bounds: Tile,
    /// The maximal rectangle that is of most use.
    pub(in crate::plan) body: Tile,
    /// Clear, along each axis.
    pub(in crate::plan) size: [f64; 2],
    /// Clear, if every border has a wall.
    pub(in crate::plan) area: f64,
    pub(in crate::plan) centre: [f64; 2],
    /// The length of its borders with other spaces.
    pub(in crate::plan) border: f64,
    /// How far it is from its least width.
    pub(in crate::plan) narrowness: f64,
    /// How far it is from being one piece.
    pub(in crate::plan) scatter: f64,
    /// The area of its ground.
    pub(in crate::plan) gross: f64,
    /// The part of that which is too narrow to walk in.
    pub(in crate::plan) nooks: f64,
    /// The part that is too narrow for anything but walking.
    pub(in crate::plan) passages: f64,
}

/// Working memory for measuring shapes.
#[derive(Debug, Default)]
pub(in crate::plan) struct ShapeMeter {
    pieces: Vec<Tile>,
    lines: [Vec<i32>; 2],
    rows: Vec<Row>,
    maximal: Vec<Maximal>,
    /// Positions in `maximal`, one connected group after the other.
    order: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Maximal {
    tile: Tile,
    columns: Row,
    first_row: usize,
    end_row: usize,
}

impl ShapeMeter {
    /// Works out all else of a shape from its cells. `partition` is a thickness.
    pub(in crate::plan) fn measure(
        &mut self,
        shape: &mut Shape,
        slot: &Slot,
        ground: &Ground,
        partition: f64,
    ) {
        self.pieces.clear();
        for cell in &shape.cells {
            self.pieces.extend(ground.tiles.iter().filter_map(|tile| tile.intersection(*cell)));
        }
        self.measure_sizes(shape, slot, ground, partition);
        shape.ways.clear();
        shape.nooks = 0.0;
        shape.passages = 0.0;
        shape.scatter = 0.0;
        if slot.kind == SlotKind::Gap || shape.gross == shape.bounds.area() {
            shape.body = shape.bounds;
            shape.ways.push(shape.bounds);
            shape.narrowness = lack(shape.bounds, slot.least_width).into();
        } else {
            self.find_maximal();
            self.measure_widths(shape, slot);
        }
    }

    fn measure_sizes(&self, shape: &mut Shape, slot: &Slot, ground: &Ground, partition: f64) {
        let corner = shape.cells.first().map_or([0, 0], |cell| cell.low);
        let nothing = Tile { low: corner, high: corner };
        shape.bounds = self.pieces.iter().copied().reduce(Tile::union).unwrap_or(nothing);
        shape.size = [0, 1].map(|axis| f64::from(shape.bounds.length(axis)) - partition);
        shape.gross = self.pieces.iter().map(|piece| piece.area()).sum();
        shape.centre = shape.bounds.centre();
        if self.pieces.len() > 1 {
            let moment =
                |axis: usize| self.pieces.iter().map(move |it| it.area() * it.centre()[axis]);
            shape.centre = [0, 1].map(|axis| moment(axis).sum::<f64>() / shape.gross);
        }
        shape.border = if slot.needs_border { border(&shape.cells, ground) } else { 0.0 };
        let floor = match &ground.region {
            Some(region) => shape.cells.iter().map(|&cell| region.area_in(cell)).sum(),
            None => shape.gross,
        };
        // Every two sides overlap at a corner, or end in the outer wall.
        shape.area = (floor - shape.border * partition / 2.0 + partition * partition).max(0.0);
    }

    fn find_maximal(&mut self) {
        for (axis, lines) in self.lines.iter_mut().enumerate() {
            lines.clear();
            lines.extend(self.pieces.iter().flat_map(|piece| [piece.low[axis], piece.high[axis]]));
            lines.sort_unstable();
            lines.dedup();
        }
        let [xs, ys] = &mut self.lines;
        // Too many columns for a word: the thinnest join their neighbours.
        while xs.len() > Row::BITS as usize {
            let thinnest = (1..xs.len() - 1).min_by_key(|&index| xs[index + 1] - xs[index]);
            xs.remove(thinnest.unwrap_or(1));
        }
        self.rows.clear();
        self.rows.resize(ys.len(), 0);
        let index = |lines: &[i32], at: i32| lines.partition_point(|&line| line < at);
        for piece in &self.pieces {
            let columns = (1 << index(xs, piece.high[0])) - (1 << index(xs, piece.low[0]));
            let rows = &mut self.rows[index(ys, piece.low[1])..index(ys, piece.high[1])];
            rows.iter_mut().for_each(|row| *row |= columns);
        }
        self.maximal.clear();
        // `common` has the columns that are filled in all rows from `first` up to `end`. A run of
        // them is a maximal rectangle if neither the row before nor the row after has all of it.
        for first in 0..ys.len() - 1 {
            let before = first.checked_sub(1).map_or(0, |row| self.rows[row]);
            let mut common = self.rows[first];
            let mut end = first + 1;
            while common & !before != 0 {
                let after = self.rows[end];
                if common & !after != 0 {
                    for (columns, from, to) in runs(common) {
                        if columns & !before != 0 && columns & !after != 0 {
                            let tile = Tile { low: [xs[from], ys[first]], high: [xs[to], ys[end]] };
                            self.maximal.push(Maximal {
                                tile,
                                columns,
                                first_row: first,
                                end_row: end,
                            });
                        }
                    }
                }
                common &= after;
                end += 1;
            }
        }
    }

    fn measure_widths(&mut self, shape: &mut Shape, slot: &Slot) {
        // The body is wide enough if any is, and is then large rather than long.
        let worth = |it: &Maximal| it.tile.area() * f64::from(it.tile.shorter_side());
        let rank = |index: &usize| {
            let it = &self.maximal[*index];
            (-lack(it.tile, slot.least_width), worth(it) as i64)
        };
        let body = (0..self.maximal.len()).max_by_key(rank);
        let Some(body) = body else { return shape.ways.push(shape.bounds) };
        shape.body = self.maximal[body].tile;

        let core = self.reach(body, slot.least_width);
        let missing = (CORE_SHARE * shape.gross - core).max(0.0);
        shape.narrowness =
            f64::from(lack(shape.body, slot.least_width)) + missing / shape.gross.sqrt();
        if slot.passage_width > 0 {
            shape.passages = shape.gross - self.reach(body, slot.passage_width);
        }
        shape.nooks = shape.gross - self.reach(body, slot.way_width);
        shape.ways.extend(self.order.iter().map(|&index| self.maximal[index].tile));
        if slot.kind == SlotKind::Corridor {
            self.add_detached_ways(shape, slot.way_width);
        }
        if shape.nooks > 0.0 && shape.scatter == 0.0 {
            shape.scatter = (shape.gross - self.reach(body, 1)).sqrt();
        }
    }

    /// Lets rooms keep their doors on a stretch of corridor that has come loose, and counts the way
    /// back to it as the shortfall. Otherwise no search could cross from one network to a better
    /// one.
    fn add_detached_ways(&mut self, shape: &mut Shape, width: i32) {
        loop {
            let gap = |tile: Tile| {
                let gaps = shape.ways.iter().map(|&way| lack(way.clipped(tile), width));
                gaps.min().unwrap_or_default()
            };
            let loose = (self.maximal.iter().enumerate()).filter(|(index, it)| {
                it.tile.shorter_side() >= width && !self.order.contains(index)
            });
            let Some((gap, nearest)) = loose.map(|(index, it)| (gap(it.tile), index)).min() else {
                return;
            };
            shape.scatter += f64::from(gap + width);
            let known = self.order.len();
            self.spread(nearest, width);
            shape.ways.extend(self.order[known..].iter().map(|&index| self.maximal[index].tile));
        }
    }

    /// The area that a square can reach from a rectangle. `order` is left with the rectangles that
    /// it passes.
    fn reach(&mut self, start: usize, side: i32) -> f64 {
        self.order.clear();
        self.spread(start, side);
        self.rows.fill(0);
        for it in self.order.iter().map(|&index| self.maximal[index]) {
            self.rows[it.first_row..it.end_row].iter_mut().for_each(|row| *row |= it.columns);
        }
        let [xs, ys] = &self.lines;
        let width = |row: Row| runs(row).map(|(_, from, to)| xs[to] - xs[from]).sum::<i32>();
        let rows = self.rows.iter().zip(ys.windows(2));
        rows.map(|(&row, ends)| f64::from(width(row)) * f64::from(ends[1] - ends[0])).sum()
    }

    /// Adds a rectangle to `order`, and all that a square can get to from it.
    fn spread(&mut self, start: usize, side: i32) {
        let mut next = self.order.len();
        self.order.push(start);
        while let Some(&index) = self.order.get(next) {
            let tile = self.maximal[index].tile;
            for (other, it) in self.maximal.iter().enumerate() {
                if it.tile.clipped(tile).shorter_side() >= side && !self.order.contains(&other) {
                    self.order.push(other);
                }
            }
            next += 1;
        }
    }
}

/// How much a tile would have to grow, along both axes together, to hold a square.
fn lack(tile: Tile, side: i32) -> i32 {
    (side - tile.length(0)).max(0) + (side - tile.length(1)).max(0)
}

/// Each run of set bits: its bits, its first position, and the one after its last. The top bit is
/// clear.
fn runs(mut row: Row) -> impl Iterator<Item = (Row, usize, usize)> {
    std::iter::from_fn(move || {
        (row != 0).then(|| {
            let from = row.trailing_zeros();
            let carried = row + (1 << from);
            let run = row & !carried;
            row &= carried;
            (run, from as usize, carried.trailing_zeros() as usize)
        })
    })
}

/// The length along which a union of cells meets other ground.
fn border(cells: &[Tile], ground: &Ground) -> f64 {
    let mut length = -shared_border(cells, cells, ground);
    for &cell in cells {
        for axis in 0..2 {
            for at in [cell.low[axis], cell.high[axis]] {
                length += ground.inner_length(axis, cell.spanning(axis, at, at));
            }
        }
    }
    length
}

/// The length along which two sets of cells meet on the ground.
pub(in crate::plan) fn shared_border(first: &[Tile], second: &[Tile], ground: &Ground) -> f64 {
    let borders = first.iter().flat_map(|a| second.iter().filter_map(|&b| a.border(b)));
    borders.map(|(axis, line)| ground.inner_length(axis, line)).sum()
}
