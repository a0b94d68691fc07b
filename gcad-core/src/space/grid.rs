//! The lines and cells of a Spatial Map. A cell holds a *class*: a small number that stands for its property list.
//!
//! Rows and columns are stored in the order they were made and found through an index. So adding a
//! line copies one row or column and moves no other cell, and taking it away again is free.
//!
//! Every change is logged on a trail, as in a backtracking solver, and undone in reverse. So the
//! line that is taken away is always the latest of its axis, whose strip is stored last.

use std::ops::Range;

use super::axis::Axis;
use super::{Direction, Ocs, Rect};
use crate::limits;
use crate::reuse::clone_by_fields;
use crate::term::TOLERANCE;

/// Once a row must grow, it gets room for at least so many columns, which is enough for most maps.
const LEAST_STRIDE: usize = 32;
/// A grid with more rows than this gets room for more columns only when it needs them.
const FEW_ROWS: usize = 32;

/// A positioning vector: a straight stretch of the boundary between two regions. An end may be at infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vector {
    /// The way it points. The first region is on its left.
    pub direction: Direction,
    /// Where it starts.
    pub start: (f64, f64),
    /// Where it ends.
    pub end: (f64, f64),
}

impl Vector {
    /// The vector on the line at `across`, between two coordinates along it.
    #[inline]
    fn on_line(direction: Direction, across: f64, [low, high]: [f64; 2]) -> Vector {
        let (start, end) = match direction {
            Direction::East => ((low, across), (high, across)),
            Direction::North => ((across, low), (across, high)),
            Direction::West => ((high, across), (low, across)),
            Direction::South => ((across, high), (across, low)),
        };
        Vector { direction, start, end }
    }

    /// The distance between its ends.
    pub fn length(self) -> f64 {
        if self.direction.is_horizontal() {
            (self.end.0 - self.start.0).abs()
        } else {
            (self.end.1 - self.start.1).abs()
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Change {
    Line { axis: u8, edge: u32 },
    Cell { column: u32, row: u32, class: u32 },
}

/// The map has reached [`limits::MAP_CELLS`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Full;

/// A cell that stands in the way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Obstacle {
    pub(crate) rect: Rect,
    pub(crate) class: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Grid {
    /// X, then Y.
    axes: [Axis; 2],
    cells: Vec<u32>,
    /// The room for columns in each stored row.
    stride: usize,
    /// Cells are logged by their rank at the time, which undoing in reverse restores.
    trail: Vec<Change>,
}

clone_by_fields!(Grid: axes cells stride trail);

impl Grid {
    /// A grid with these rising lines, and the classes of its cells from the lower left, row by row.
    pub(crate) fn new(xs: &[f64], ys: &[f64], classes: impl IntoIterator<Item = u32>) -> Grid {
        let stride = xs.len() + 1;
        Grid {
            axes: [Axis::new(xs, 1), Axis::new(ys, stride)],
            cells: classes.into_iter().collect(),
            stride,
            trail: Vec::new(),
        }
    }

    pub(crate) fn xs(&self) -> &[f64] {
        self.axes[0].lines()
    }

    pub(crate) fn ys(&self) -> &[f64] {
        self.axes[1].lines()
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.axes[0].offsets.len() * self.axes[1].offsets.len()
    }

    /// About how much memory a copy takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + size_of_val(&self.trail[..])
    }

    #[inline]
    pub(crate) fn class(&self, column: usize, row: usize) -> u32 {
        self.cells[(self.axes[0].offsets[column] + self.axes[1].offsets[row]) as usize]
    }

    pub(crate) fn rect(&self, column: usize, row: usize) -> Rect {
        let [x, y] = &self.axes;
        Rect {
            x0: x.edges[column],
            y0: y.edges[row],
            x1: x.edges[column + 1],
            y1: y.edges[row + 1],
        }
    }

    /// The column and the row of a point.
    pub(crate) fn locate(&self, x: f64, y: f64) -> (usize, usize) {
        (self.axes[0].above(x), self.axes[1].above(y))
    }

    /// The columns and the rows that a rectangle overlaps.
    #[inline(always)]
    pub(crate) fn covered(&self, rect: Rect) -> [Range<usize>; 2] {
        [self.axes[0].covered(rect.x0, rect.x1), self.axes[1].covered(rect.y0, rect.y1)]
    }

    /// Adds the rectangle's four lines and changes the class of each cell in it. Returns how many those are.
    #[inline]
    pub(crate) fn imprint(
        &mut self,
        rect: Rect,
        mut change: impl FnMut(u32) -> u32,
    ) -> Result<usize, Full> {
        let columns = self.add_line(0, rect.x0)?..self.add_line(0, rect.x1)?;
        let rows = self.add_line(1, rect.y0)?..self.add_line(1, rect.y1)?;
        // Neighbours mostly share a class, so remember the last answer.
        let mut old = u32::MAX;
        let mut new = 0;
        let column_offsets = self.axes[0].offsets.get(columns.clone()).unwrap_or_default();
        for row in rows.clone() {
            let cells = &mut self.cells[self.axes[1].offsets[row] as usize..];
            for (&offset, column) in column_offsets.iter().zip(columns.start as u32..) {
                let cell = &mut cells[offset as usize];
                if *cell != old {
                    old = *cell;
                    new = change(old);
                }
                if new != old {
                    self.trail.push(Change::Cell { column, row: row as u32, class: old });
                    *cell = new;
                }
            }
        }
        Ok(columns.len() * rows.len())
    }

    /// Makes sure of a line, and returns the strip above it.
    #[inline(always)]
    fn add_line(&mut self, axis: usize, at: f64) -> Result<usize, Full> {
        let strip = self.axes[axis].above(at);
        if at - self.axes[axis].edges[strip] <= TOLERANCE {
            return Ok(strip);
        }
        if axis == 0 { self.split::<0>(strip, at) } else { self.split::<1>(strip, at) }
    }

    /// Cuts a strip in two, and returns the upper part.
    #[inline(never)]
    fn split<const AXIS: usize>(&mut self, strip: usize, at: f64) -> Result<usize, Full> {
        if self.cell_count() + self.axes[1 - AXIS].offsets.len() > limits::MAP_CELLS {
            return Err(Full);
        }
        let count = self.axes[AXIS].offsets.len();
        let offset = if AXIS == 0 {
            if count == self.stride {
                self.widen();
            }
            let from = self.axes[0].offsets[strip] as usize;
            self.cells.chunks_exact_mut(self.stride).for_each(|row| row[count] = row[from]);
            count
        } else {
            let from = self.axes[1].offsets[strip] as usize;
            self.cells.extend_from_within(from..from + self.stride);
            count * self.stride
        };
        self.axes[AXIS].insert(strip + 1, at, offset as u32);
        self.trail.push(Change::Line { axis: AXIS as u8, edge: strip as u32 + 1 });
        Ok(strip + 1)
    }

    /// Makes room for more columns now, so that the copies of a small grid need not each do it.
    pub(crate) fn reserve_columns(&mut self) {
        if self.stride < LEAST_STRIDE && self.axes[1].offsets.len() <= FEW_ROWS {
            self.widen();
        }
    }

    #[cold]
    fn widen(&mut self) {
        let old = self.stride;
        let new = (self.stride * 2).max(LEAST_STRIDE);
        let rows = self.axes[1].offsets.len();
        self.cells.resize(rows * new, 0);
        for row in (1..rows).rev() {
            self.cells.copy_within(row * old..(row + 1) * old, row * new);
        }
        self.axes[1]
            .offsets
            .iter_mut()
            .for_each(|offset| *offset = (*offset as usize / old * new) as u32);
        self.stride = new;
    }

    /// Becomes a copy of `other` with nothing to undo, keeping this one's memory.
    pub(crate) fn reset_to(&mut self, other: &Grid) {
        self.clone_from(other);
        self.trail.clear();
    }

    /// A point to [`undo`](Grid::undo) to.
    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Frees what undoing would need.
    pub(crate) fn forget(&mut self) {
        self.trail.clear();
    }

    pub(crate) fn undo(&mut self, mark: usize) {
        for change in self.trail.drain(mark..).rev() {
            match change {
                Change::Cell { column, row, class } => {
                    self.cells[(self.axes[0].offsets[column as usize]
                        + self.axes[1].offsets[row as usize])
                        as usize] = class;
                }
                Change::Line { axis, edge } => {
                    self.axes[usize::from(axis)].remove(edge as usize);
                    self.cells.truncate(self.axes[1].offsets.len() * self.stride);
                }
            }
        }
    }

    /// The first cell under the rectangle that is not `inside`.
    #[inline(always)]
    pub(crate) fn obstacle(
        &self,
        rect: Rect,
        mut inside: impl FnMut(u32) -> bool,
    ) -> Option<Obstacle> {
        let [columns, rows] = self.covered(rect);
        let column_offsets = &self.axes[0].offsets[columns.clone()];
        for row in rows {
            let cells = &self.cells[self.axes[1].offsets[row] as usize..];
            if let Some(skipped) = column_offsets.iter().position(|&at| !inside(cells[at as usize]))
            {
                let column = columns.start + skipped;
                return Some(Obstacle {
                    rect: self.rect(column, row),
                    class: self.class(column, row),
                });
            }
        }
        None
    }

    /// The length of a bounded rectangle's outline that has a cell that is `taken` just outside it.
    pub(crate) fn contact(&self, rect: Rect, mut taken: impl FnMut(u32) -> bool) -> f64 {
        let spans = [(rect.x0, rect.x1), (rect.y0, rect.y1)];
        let mut length = 0.0;
        for along in 0..2 {
            let strips = &self.axes[along];
            let (low, high) = spans[along];
            let lanes = &self.axes[1 - along];
            let (near, far) = spans[1 - along];
            let outside = [lanes.below(near), lanes.above(far)].map(|lane| lanes.offsets[lane]);
            for strip in strips.covered(low, high) {
                let shared = strips.edges[strip + 1].min(high) - strips.edges[strip].max(low);
                for lane in outside {
                    if taken(self.cells[(lane + strips.offsets[strip]) as usize]) {
                        length += shared;
                    }
                }
            }
        }
        length
    }

    /// The area of the cells that are `inside`, all of which lie `within`. Infinite if one is unbounded.
    pub(crate) fn area(&self, within: Rect, mut inside: impl FnMut(u32) -> bool) -> f64 {
        let [columns, rows] = self.covered(within);
        let [x, y] = &self.axes;
        let mut area = 0.0;
        for row in rows {
            let mut length = 0.0;
            let cells = &self.cells[y.offsets[row] as usize..];
            for (&offset, ends) in
                x.offsets[columns.clone()].iter().zip(x.edges[columns.start..].windows(2))
            {
                if inside(cells[offset as usize]) {
                    length += ends[1] - ends[0];
                }
            }
            if length > 0.0 {
                area += length * (y.edges[row + 1] - y.edges[row]);
            }
        }
        area
    }

    /// Reports the positioning vectors that point one way, by rising coordinates.
    ///
    /// `counts` says whether an edge belongs to one, given the classes on its left and its right.
    /// One of the regions must lie wholly in `window`, a pair of column and row ranges.
    pub(crate) fn vectors(
        &self,
        direction: Direction,
        window: &[Range<usize>; 2],
        mut counts: impl FnMut(u32, u32) -> bool,
        mut report: impl FnMut(Vector),
    ) {
        let along = usize::from(!direction.is_horizontal());
        let across = 1 - along;
        let strips = &self.axes[along];
        let lanes = &self.axes[across];
        let left_is_above = matches!(direction, Direction::East | Direction::South);
        let offsets = &strips.offsets[window[along].clone()];
        let edges = &strips.edges[window[along].start..];
        let vector = |line: f64, run: Range<usize>| {
            Vector::on_line(direction, line, [edges[run.start], edges[run.end]])
        };
        // The window's lanes and one more on each side, so that its own sides are read too.
        let first_lane = window[across].start.saturating_sub(1);
        let end_lane = (window[across].end + 1).min(lanes.offsets.len());
        let pairs = lanes.offsets[first_lane..end_lane].windows(2);
        for (pair, &line) in pairs.zip(&lanes.edges[first_lane + 1..]) {
            let left = pair[usize::from(left_is_above)];
            let right = pair[usize::from(!left_is_above)];
            let mut open = None;
            for (strip, &offset) in offsets.iter().enumerate() {
                let left = self.cells[(left + offset) as usize];
                let right = self.cells[(right + offset) as usize];
                if left != right && counts(left, right) {
                    open.get_or_insert(strip);
                } else if let Some(first) = open.take() {
                    report(vector(line, first..strip));
                }
            }
            if let Some(first) = open {
                report(vector(line, first..offsets.len()));
            }
        }
    }

    /// The room to grow from a frame's origin: along its X axis, or along Y if the `width` is given.
    /// The search stops once it is past `enough`.
    #[inline(always)]
    pub(crate) fn room(
        &self,
        frame: Ocs,
        width: Option<f64>,
        enough: f64,
        mut inside: impl FnMut(u32) -> bool,
    ) -> f64 {
        let (ahead, aside) = if width.is_some() {
            (frame.y_axis(), frame.x_axis())
        } else {
            (frame.x_axis(), frame.y_axis())
        };
        let along = usize::from(!ahead.is_horizontal());
        let strips = &self.axes[along];
        let lanes = &self.axes[1 - along];
        let (origin, side) = if along == 0 { (frame.x, frame.y) } else { (frame.y, frame.x) };
        let lanes = match width {
            Some(width) if aside.is_rising() => &lanes.offsets[lanes.covered(side, side + width)],
            Some(width) => &lanes.offsets[lanes.covered(side - width, side)],
            None => std::slice::from_ref(&lanes.offsets[lanes.leaving(side, aside)]),
        };
        let mut strip = strips.leaving(origin, ahead);
        let mut room = 0.0;
        while lanes.iter().all(|lane| inside(self.cells[(lane + strips.offsets[strip]) as usize])) {
            room = if ahead.is_rising() {
                strips.edges[strip + 1] - origin
            } else {
                origin - strips.edges[strip]
            };
            if room >= enough {
                break;
            }
            strip = if ahead.is_rising() { strip + 1 } else { strip - 1 };
        }
        room
    }

    /// Appends the distances from a frame's origin to the lines that lie between `least` and `most` ahead, rising.
    pub(crate) fn lines_ahead(
        &self,
        frame: Ocs,
        ahead: Direction,
        least: f64,
        most: f64,
        distances: &mut Vec<f64>,
    ) {
        let (axis, origin) =
            if ahead.is_horizontal() { (&self.axes[0], frame.x) } else { (&self.axes[1], frame.y) };
        let between = |low: f64, high: f64| axis.lines()[axis.below(low)..axis.above(high)].iter();
        if ahead.is_rising() {
            distances.extend(between(origin + least, origin + most).map(|line| line - origin));
        } else {
            distances
                .extend(between(origin - most, origin - least).rev().map(|line| origin - line));
        }
    }
}
