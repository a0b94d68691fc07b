//! The lines of a grid across one axis, and the strips between them.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::Direction;
use crate::reuse::clone_by_fields;
use crate::term::TOLERANCE;

/// The least length of [`Axis::edges`]. A binary search of exactly so many needs no loop and no
/// bounds check, and most maps have fewer lines.
const PADDED_LENGTH: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Axis {
    /// Minus infinity, the lines, and then plus infinity at least once and up to [`PADDED_LENGTH`].
    /// Strip `i` lies from `edges[i]` to `edges[i + 1]`.
    pub(super) edges: Vec<f64>,
    /// Where each strip is stored. A cell is at the sum of its column's and its row's offset.
    pub(super) offsets: Vec<u32>,
}

clone_by_fields!(Axis: edges offsets);

impl Axis {
    pub(super) fn new(lines: &[f64], stride: usize) -> Axis {
        let mut edges = [&[f64::NEG_INFINITY], lines, &[f64::INFINITY]].concat();
        edges.resize(edges.len().max(PADDED_LENGTH), f64::INFINITY);
        Axis { edges, offsets: (0..=lines.len()).map(|strip| (strip * stride) as u32).collect() }
    }

    pub(super) fn lines(&self) -> &[f64] {
        &self.edges[1..self.offsets.len()]
    }

    /// How many lines pass a test that fails from some line on, and for plus infinity.
    #[inline(always)]
    fn count_lines(&self, passes: impl Fn(f64) -> bool) -> usize {
        let Ok(edges) = <&[f64; PADDED_LENGTH]>::try_from(&self.edges[..]) else {
            return self.count_many_lines(passes);
        };
        let halve = |count: usize, half: usize| {
            select_unpredictable(passes(edges[count + half]), count + half, count)
        };
        // Each round waits for the one before, so a small map is spared the first two.
        let count = if self.offsets.len() <= 16 { 0 } else { halve(halve(0, 32), 16) };
        halve(halve(halve(halve(count, 8), 4), 2), 1)
    }

    #[inline(never)]
    fn count_many_lines(&self, passes: impl Fn(f64) -> bool) -> usize {
        self.lines().partition_point(|&line| passes(line))
    }

    /// The strip just above a coordinate.
    #[inline(always)]
    pub(super) fn above(&self, at: f64) -> usize {
        let reach = at + TOLERANCE;
        if reach == f64::INFINITY {
            return self.offsets.len() - 1;
        }
        self.count_lines(move |line| line <= reach)
    }

    /// The strip just below a coordinate.
    #[inline(always)]
    pub(super) fn below(&self, at: f64) -> usize {
        let reach = at - TOLERANCE;
        self.count_lines(move |line| line < reach)
    }

    /// The first strip met when leaving a coordinate in a direction.
    #[inline(always)]
    pub(super) fn leaving(&self, at: f64, direction: Direction) -> usize {
        if direction.is_rising() { self.above(at) } else { self.below(at) }
    }

    /// The strips that an interval overlaps.
    #[inline(always)]
    pub(super) fn covered(&self, low: f64, high: f64) -> Range<usize> {
        let first = self.above(low);
        first..first.max(self.below(high) + 1)
    }

    /// Adds a line as the edge of this number. The new strip above it is stored at `offset`.
    #[inline]
    pub(super) fn insert(&mut self, edge: usize, at: f64, offset: u32) {
        let used = self.offsets.len() + 1;
        debug_assert!(self.edges[edge - 1] <= at && at <= self.edges[edge], "lines must rise");
        if used == self.edges.len() {
            self.edges.push(f64::INFINITY);
        }
        self.edges.copy_within(edge..used, edge + 1);
        self.edges[edge] = at;
        self.offsets.insert(edge, offset);
    }

    pub(super) fn remove(&mut self, edge: usize) {
        self.edges.copy_within(edge + 1..=self.offsets.len(), edge);
        self.offsets.remove(edge);
        self.edges.truncate((self.offsets.len() + 1).max(PADDED_LENGTH));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The lines pass both lengths at which the search changes its method, up and down.
    #[test]
    fn strips_are_found_as_by_counting_lines() {
        let check = |axis: &Axis| {
            let points = (-2..203).map(|half| f64::from(half) / 2.0);
            for at in points.chain([f64::NEG_INFINITY, f64::INFINITY]) {
                assert_eq!(axis.above(at), axis.lines().iter().filter(|&&it| it <= at).count());
                assert_eq!(axis.below(at), axis.lines().iter().filter(|&&it| it < at).count());
            }
        };
        let mut axis = Axis::new(&[], 1);
        for count in 0..100 {
            let at = f64::from(count * 37 % 100);
            axis.insert(axis.above(at) + 1, at, count + 1);
            check(&axis);
        }
        while !axis.lines().is_empty() {
            axis.remove(axis.lines().len().div_ceil(2));
            check(&axis);
        }
    }

    #[test]
    fn a_coordinate_within_the_tolerance_is_on_the_line() {
        let axis = Axis::new(&[1.0, 2.0], 1);
        assert_eq!(axis.covered(1.0 - TOLERANCE / 2.0, 2.0 + TOLERANCE / 2.0), 1..2);
    }
}
