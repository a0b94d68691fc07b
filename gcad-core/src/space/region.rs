//! Measures of a region of a Spatial Map.

use std::ops::Range;

use super::{Grid, Rect};

/// A region's cells, those of one row joined where they touch.
pub(crate) struct Region {
    /// From the lowest row up, and in each row from the left.
    runs: Vec<Rect>,
    /// The runs of each row, also of those that have none.
    rows: Vec<Range<usize>>,
}

/// Two runs, one directly above the other, and the length that they share.
struct Seam {
    lower: usize,
    upper: usize,
    length: f64,
}

impl Region {
    pub(crate) const EMPTY: Region = Region { runs: Vec::new(), rows: Vec::new() };

    /// The cells that are `inside`, all of which lie `within`.
    pub(crate) fn of(grid: &Grid, within: Rect, mut inside: impl FnMut(u32) -> bool) -> Region {
        let [columns, rows] = grid.covered(within);
        let mut region = Region::EMPTY;
        for row in rows {
            let first = region.runs.len();
            let mut is_open = false;
            for column in columns.clone() {
                let is_inside = inside(grid.class(column, row));
                match region.runs.last_mut() {
                    Some(run) if is_inside && is_open => run.x1 = grid.rect(column, row).x1,
                    _ if is_inside => region.runs.push(grid.rect(column, row)),
                    _ => {}
                }
                is_open = is_inside;
            }
            region.rows.push(first..region.runs.len());
        }
        region
    }

    /// Rectangles that cover it and do not overlap.
    pub(crate) fn rects(&self) -> &[Rect] {
        &self.runs
    }

    /// The same, but fewer: equal runs of neighbouring rows are joined.
    pub(crate) fn stacked(&self) -> Vec<Rect> {
        let mut stacks: Vec<Option<Rect>> = self.runs.iter().copied().map(Some).collect();
        for Seam { lower, upper, .. } in self.seams() {
            let above = self.runs[upper];
            if let Some(below) = stacks[lower].take_if(|it| it.x0 == above.x0 && it.x1 == above.x1)
            {
                stacks[upper] = Some(below.union(above));
            }
        }
        stacks.into_iter().flatten().collect()
    }

    /// `None` if it is empty.
    pub(crate) fn bounds(&self) -> Option<Rect> {
        self.runs.iter().copied().reduce(Rect::union)
    }

    /// The length of its outline, holes included. Not finite if it is unbounded.
    pub(crate) fn perimeter(&self) -> f64 {
        let apart: f64 = self.runs.iter().map(|run| run.width() + run.height()).sum();
        let shared: f64 = self.seams().iter().map(|seam| seam.length).sum();
        2.0 * (apart - shared)
    }

    /// How many connected parts it has. Cells that meet only at a corner are not connected.
    pub(crate) fn part_count(&self) -> usize {
        // Union-find, with path halving.
        let mut parents: Vec<usize> = (0..self.runs.len()).collect();
        let mut count = parents.len();
        for seam in self.seams() {
            let [lower, upper] = [seam.lower, seam.upper].map(|mut run| {
                while parents[run] != run {
                    parents[run] = parents[parents[run]];
                    run = parents[run];
                }
                run
            });
            if lower != upper {
                parents[upper] = lower;
                count -= 1;
            }
        }
        count
    }

    /// The length of the shortest straight line to another region. Infinite if either is empty.
    pub(crate) fn distance_to(&self, other: &Region) -> f64 {
        let between = |a: &Rect, b: &Rect| {
            let across = (a.x0 - b.x1).max(b.x0 - a.x1).max(0.0);
            let along = (a.y0 - b.y1).max(b.y0 - a.y1).max(0.0);
            across * across + along * along
        };
        let squares = self.runs.iter().flat_map(|a| other.runs.iter().map(move |b| between(a, b)));
        squares.fold(f64::INFINITY, f64::min).sqrt()
    }

    fn seams(&self) -> Vec<Seam> {
        let mut seams = Vec::new();
        for pair in self.rows.windows(2) {
            let mut lower = pair[0].start;
            let mut upper = pair[1].start;
            while lower < pair[0].end && upper < pair[1].end {
                let below = self.runs[lower];
                let above = self.runs[upper];
                let length = below.x1.min(above.x1) - below.x0.max(above.x0);
                if length > 0.0 {
                    seams.push(Seam { lower, upper, length });
                }
                if below.x1 < above.x1 { lower += 1 } else { upper += 1 }
            }
        }
        seams
    }
}
