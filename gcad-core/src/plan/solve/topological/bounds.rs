//! All that is known of a layout in the making: how far each edge can be from each other, and each
//! area.
//!
//! The inequalities among the edges of one axis are a simple temporal problem (Dechter, Meiri and
//! Pearl, 1991), kept as a difference-bound matrix. The matrix is always *closed*: each entry is
//! the shortest path between two edges. So every consequence of the inequalities is known at once,
//! however long the contour is. A new inequality restores that in one pass over the rows, and is a
//! conflict just if it makes a cycle of negative length.

use crate::plan::formula::{Edge, Measure, Stretch, high, low};
use crate::plan::interval::Interval;
use crate::plan::layout::{AXES, Block, Set, X, Y, members};
use crate::plan::solve::work::{self, Work};

/// Rows are padded to a whole number of these, which compile to vector instructions.
const LANES: usize = 8;

/// The bounds admit no layout.
pub(super) struct Conflict;
pub(super) type Outcome<T = ()> = Result<T, Conflict>;

pub(in crate::plan) struct Bounds {
    edges: usize,
    stride: usize,
    /// For each axis, each `from` and each `to`, the greatest length of that stretch.
    most: Vec<i16>,
    areas: Vec<Interval<i64>>,
    /// How often anything was narrowed.
    pub(super) changes: usize,
    pub(super) work: Work,
}

impl Clone for Bounds {
    fn clone(&self) -> Bounds {
        Bounds { most: self.most.clone(), areas: self.areas.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Bounds) {
        self.most.copy_from_slice(&other.most);
        self.areas.copy_from_slice(&other.areas);
        self.work = self.most.len() as Work / work::COPIED_ENTRIES;
    }
}

impl Bounds {
    /// For so many spaces inside a contour with these ranges of length.
    pub(super) fn new(spaces: usize, extent: [Interval<i32>; 2]) -> Bounds {
        let edges = 2 * spaces + 2;
        let contour = spaces;
        let stride = edges.next_multiple_of(LANES);
        let mut most = vec![0; 2 * edges * stride];
        for (row, bounds) in most.chunks_mut(stride).enumerate() {
            let from = row % edges;
            let Interval { least: shortest, most: longest } = extent[row / edges];
            // Even edges are low ones. Every block is at least 1 long, and lies inside the contour.
            let latest = |edge| match edge {
                _ if edge == low(contour) => 0,
                _ => longest - i32::from(edge % 2 == 0),
            };
            let earliest = if from == high(contour) { shortest } else { from as i32 % 2 };
            for (to, bound) in bounds[..edges].iter_mut().enumerate() {
                // These pairs cannot lead forward: an edge and itself, or a high edge and one that
                // it bounds.
                let is_behind = from == to || from == high(contour) || from == high(to / 2);
                let behind = -i32::from(from != to && to % 2 == 0);
                let loose = latest(to) - earliest;
                *bound = if is_behind { loose.min(behind) } else { loose } as i16;
            }
        }
        let areas = vec![
            Interval::new(1, i64::from(extent[X].most) * i64::from(extent[Y].most));
            spaces + 1
        ];
        Bounds { edges, stride, most, areas, changes: 0, work: 0 }
    }

    /// The greatest length of every stretch.
    pub(super) fn matrix(&self) -> &[i16] {
        &self.most
    }

    /// Where a stretch is in the [`matrix`](Bounds::matrix).
    pub(super) fn place(&self, stretch: Stretch) -> usize {
        let (axis, from, to) = stretch.parts();
        (axis * self.edges + from) * self.stride + to
    }

    pub(in crate::plan) fn most(&self, stretch: Stretch) -> i32 {
        self.most[self.place(stretch)].into()
    }

    pub(in crate::plan) fn least(&self, stretch: Stretch) -> i32 {
        -self.most(stretch.reversed())
    }

    pub(in crate::plan) fn range(&self, measure: Measure) -> Interval<i64> {
        match measure {
            Measure::Length(stretch) => {
                Interval::new(self.least(stretch).into(), self.most(stretch).into())
            }
            Measure::Area(block) => self.areas[block],
        }
    }

    pub(super) fn side(&self, block: usize, axis: usize) -> Interval<i64> {
        self.range(Measure::Length(Stretch::across(block, axis)))
    }

    /// The layout in which every edge is as low as it can be. It meets every bound on a distance.
    pub(super) fn lowest_layout(&self) -> Box<[Block]> {
        let at =
            |edge| AXES.map(|axis| self.least(Stretch::new(axis, self.edges - 2, edge)) as i16);
        (0..self.edges / 2)
            .map(|block| Block { corners: [at(low(block)), at(high(block))] })
            .collect()
    }

    #[inline]
    pub(super) fn at_most(&mut self, stretch: Stretch, most: i32) -> Outcome {
        if most < self.most(stretch) { self.shorten(stretch, most) } else { Ok(()) }
    }

    pub(super) fn at_least(&mut self, stretch: Stretch, least: i32) -> Outcome {
        self.at_most(stretch.reversed(), -least)
    }

    pub(super) fn level(&mut self, stretch: Stretch) -> Outcome {
        self.at_most(stretch, 0)?;
        self.at_least(stretch, 0)
    }

    /// It must be a narrowing.
    #[inline(never)]
    pub(super) fn shorten(&mut self, stretch: Stretch, most: i32) -> Outcome {
        let (axis, from, to) = stretch.parts();
        self.shorten_toward(axis, to, &[(from, most)])
    }

    /// Bounds the stretches from several edges to one, in a single pass. Each must be a narrowing.
    #[inline(always)]
    pub(super) fn shorten_toward(
        &mut self,
        axis: usize,
        to: Edge,
        froms: &[(Edge, i32)],
    ) -> Outcome {
        let edges = self.edges;
        let stride = self.stride;
        let matrix = &mut self.most[axis * edges * stride..][..edges * stride];
        // A way back that is shorter than the new bound allows would close a negative cycle.
        if froms.iter().any(|&(from, most)| most + i32::from(matrix[to * stride + from]) < 0) {
            return Err(Conflict);
        }
        debug_assert!(froms.iter().all(|&(from, most)| most < matrix[from * stride + to].into()));
        let reach = |row: &[i16]| {
            froms.iter().fold(i16::MAX, |reach, &(from, most)| reach.min(row[from] + most as i16))
        };
        // The usual sizes of brief get rows of a fixed length, which the compiler unrolls.
        let narrowed = match stride / LANES {
            _ if froms.is_empty() => 0,
            2 => relax::<{ 2 * LANES }>(matrix, to, reach),
            3 => relax::<{ 3 * LANES }>(matrix, to, reach),
            4 => relax::<{ 4 * LANES }>(matrix, to, reach),
            _ => relax_long(matrix, stride, to, reach),
        };
        self.work += (edges * froms.len() + narrowed * (stride / LANES)) as Work / 2;
        self.changes += narrowed;
        Ok(())
    }

    #[inline]
    pub(super) fn confine(&mut self, measure: Measure, least: i64, most: i64) -> Outcome {
        let known = self.range(measure);
        let narrowed = known.intersection(Interval::new(least, most));
        match measure {
            _ if narrowed == known => {}
            _ if narrowed.is_empty() => return Err(Conflict),
            Measure::Area(block) => {
                self.areas[block] = narrowed;
                self.changes += 1;
            }
            Measure::Length(stretch) => {
                self.at_least(stretch, narrowed.least as i32)?;
                self.at_most(stretch, narrowed.most as i32)?;
            }
        }
        Ok(())
    }

    /// Brings a block's sides and its area into line: each side's two extremes must give a whole
    /// other side.
    #[inline(always)]
    pub(super) fn multiply(&mut self, block: usize) -> Outcome {
        let x = self.side(block, X);
        let y = self.side(block, Y);
        let known = self.areas[block];
        let least = known.least.max(x.least * y.least);
        let most = known.most.min(x.most * y.most);
        if Interval::new(least, most) != known {
            self.confine(Measure::Area(block), least, most)?;
        }
        self.work += work::AREA;
        // Nearly always the two extreme shapes have allowed areas, and nothing can be narrowed.
        let is_allowed = |area: i64| least <= area && area <= most;
        if is_allowed(x.least * y.most) && is_allowed(x.most * y.least) {
            Ok(())
        } else {
            self.fit_sides(block)
        }
    }

    #[inline(never)]
    fn fit_sides(&mut self, block: usize) -> Outcome {
        let Interval { least, most } = self.areas[block];
        for axis in AXES {
            let Interval { least: mut short, most: mut long } = self.side(block, axis);
            let other = self.side(block, 1 - axis);
            // Some multiple of the side must lie in the range of areas.
            let fits = |side: i64| {
                side * other.least <= most
                    && side * other.most >= least
                    && (most - least + 1 >= side || most % side <= most - least)
            };
            if fits(short) && fits(long) {
                continue;
            }
            short = short.max((least + other.most - 1) / other.most);
            long = long.min(most / other.least);
            short = (short..=long).find(|&side| fits(side)).ok_or(Conflict)?;
            long = (short..=long).rfind(|&side| fits(side)).ok_or(Conflict)?;
            self.confine(Measure::Length(Stretch::across(block, axis)), short, long)?;
        }
        Ok(())
    }
}

/// Shortens each row's ways that lead through `to`, which it reaches by `reach`, and counts the
/// rows that change. It finds those first, which leaves no branch to be guessed wrong in either
/// loop.
#[inline(always)]
fn relax<const STRIDE: usize>(
    matrix: &mut [i16],
    to: Edge,
    reach: impl Fn(&[i16]) -> i16,
) -> usize {
    let rows = matrix.as_chunks_mut::<STRIDE>().0;
    let onward = rows[to];
    let is_narrowed = |row: &[i16; STRIDE]| Set::from(reach(row) < row[to]);
    let narrowed = rows.iter().rev().fold(0, |set, row| set << 1 | is_narrowed(row));
    let mut count = 0;
    for index in members(narrowed) {
        let row = &mut rows[index];
        let reach = reach(row);
        *row = std::array::from_fn(|at| row[at].min(reach.wrapping_add(onward[at])));
        count += 1;
    }
    count
}

/// The same for rows of any length.
#[inline(always)]
fn relax_long(matrix: &mut [i16], stride: usize, to: Edge, reach: impl Fn(&[i16]) -> i16) -> usize {
    let (before, rest) = matrix.split_at_mut(to * stride);
    let (onward, after) = rest.split_at_mut(stride);
    let mut narrowed = 0;
    for mut rows in [before, after] {
        while let Some(row) = rows.split_off_mut(..stride) {
            let reach = reach(row);
            if reach < row[to] {
                let lanes = row.as_chunks_mut::<LANES>().0.iter_mut();
                for (bounds, onward) in lanes.zip(onward.as_chunks::<LANES>().0) {
                    *bounds =
                        std::array::from_fn(|at| bounds[at].min(reach.wrapping_add(onward[at])));
                }
                narrowed += 1;
            }
        }
    }
    narrowed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::mix;

    /// Closes a matrix by Floyd and Warshall's method. Returns false if it has a negative cycle.
    fn close(matrix: &mut [Vec<i32>]) -> bool {
        let edges = 0..matrix.len();
        for via in edges.clone() {
            for from in edges.clone() {
                for to in edges.clone() {
                    matrix[from][to] = matrix[from][to].min(matrix[from][via] + matrix[via][to]);
                }
            }
            if edges.clone().any(|edge| matrix[edge][edge] < 0) {
                return false;
            }
        }
        true
    }

    fn along_y(bounds: &Bounds) -> Vec<Vec<i32>> {
        let row =
            |from| (0..bounds.edges).map(|to| bounds.most(Stretch::new(Y, from, to))).collect();
        (0..bounds.edges).map(row).collect()
    }

    #[test]
    fn the_matrix_stays_closed_at_every_length_of_row() {
        let mut conflicts = 0;
        for spaces in [2, 6, 10, 14, 18] {
            let mut bounds = Bounds::new(spaces, [Interval::new(20, 30); 2]);
            for number in 0..40 {
                let draw =
                    |salt, count: usize| mix(mix(salt, number), spaces as u64) as usize % count;
                let [from, to] = [1, 2].map(|salt| draw(salt, bounds.edges));
                let most = draw(3, 24) as i32 - 10;
                let mut expected = along_y(&bounds);
                expected[from][to] = expected[from][to].min(most);
                let is_feasible = close(&mut expected);
                assert_eq!(bounds.at_most(Stretch::new(Y, from, to), most).is_ok(), is_feasible);
                assert!(!is_feasible || along_y(&bounds) == expected);
                conflicts += usize::from(!is_feasible);
            }
        }
        assert!((1..150).contains(&conflicts), "{conflicts}");
    }

    #[test]
    fn an_area_leaves_only_the_sides_that_divide_it() {
        let sides_of = |area| {
            let mut bounds = Bounds::new(1, [Interval::new(10, 10); 2]);
            bounds.confine(Measure::Area(0), area, area).and_then(|()| bounds.multiply(0)).ok()?;
            Some(bounds.side(0, X))
        };
        assert_eq!(sides_of(35), Some(Interval::new(5, 7)));
        assert_eq!(sides_of(37), None);
    }
}
