//! The positioning vectors that were last asked for, kept up to date as things are imprinted.
//!
//! A long chain of placements asks for one boundary again and again. An imprint changes cells only
//! within its rectangle, so only the lines through that rectangle need to be read anew.

use std::ops::Range;

use super::value::{ClassId, QueryId};
use crate::reuse::clone_by_fields;
use crate::space::{Direction, Grid, Rect, Vector};

#[derive(Debug, Default)]
pub(super) struct Boundary {
    /// The Queries on its left and its right.
    sides: [QueryId; 2],
    /// One for each direction.
    known: [Known; 4],
}

#[derive(Debug, Default)]
struct Known {
    is_valid: bool,
    /// In the order in which the grid reports them.
    vectors: Vec<Vector>,
    /// Around all that has been imprinted since they were read.
    changed: Option<Rect>,
}

clone_by_fields!(Boundary: sides known);
clone_by_fields!(Known: is_valid vectors changed);

impl Boundary {
    pub(super) fn forget(&mut self) {
        self.known.iter_mut().for_each(|known| known.is_valid = false);
    }

    pub(super) fn note_imprint(&mut self, rect: Rect) {
        for known in self.known.iter_mut().filter(|known| known.is_valid) {
            known.changed = Some(known.changed.map_or(rect, |changed| changed.union(rect)));
        }
    }

    /// What [`Grid::vectors`] would report.
    #[inline(never)]
    pub(super) fn vectors(
        &mut self,
        grid: &Grid,
        sides: [QueryId; 2],
        direction: Direction,
        window: &[Range<usize>; 2],
        counts: impl FnMut(ClassId, ClassId) -> bool,
    ) -> &[Vector] {
        if self.sides != sides {
            self.sides = sides;
            self.forget();
        }
        let known = &mut self.known[direction as usize];
        match known.changed.take() {
            Some(_) | None if !known.is_valid => {
                known.is_valid = true;
                known.vectors.clear();
                grid.vectors(direction, window, counts, |vector| known.vectors.push(vector));
            }
            Some(changed) => {
                let across = usize::from(direction.is_horizontal());
                let strips = grid.covered(changed)[across].clone();
                // An imprint is bounded, so there is a line on each side of its strips.
                let lines = [grid.xs(), grid.ys()][across];
                let line = |vector: &Vector| [vector.start.0, vector.start.1][across];
                let first = known.vectors.partition_point(|it| line(it) < lines[strips.start - 1]);
                let end = known.vectors.partition_point(|it| line(it) <= lines[strips.end - 1]);
                let mut part = window.clone();
                part[across] = strips;
                let mut fresh = Vec::new();
                grid.vectors(direction, &part, counts, |vector| fresh.push(vector));
                known.vectors.splice(first..end, fresh);
            }
            None => {}
        }
        &known.vectors
    }
}
