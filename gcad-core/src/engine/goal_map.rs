//! The Spatial Map of the goal in progress, with the terminals that are visible on it.
//!
//! A Unit's filter takes terminals off the map when the Unit ends. The grid's trail undoes all that
//! was imprinted since the Unit began, and the terminals that pass are imprinted again.
//!
//! Work is counted in cells, and the count must not depend on what any cache holds.

use std::ops::Range;

use super::boundary::Boundary;
use super::extents::Extents;
use super::failure::{Limit, Reason};
use super::heap::Heap;
use super::value::{ClassId, QueryId};
use crate::limits;
use crate::reuse::clone_by_fields;
use crate::space::{Direction, Grid, Rect, Region, Vector};

/// Visiting this many cells counts as one step.
const CELLS_IN_A_STEP: usize = 32;
/// Looking at this many classes counts as visiting one cell.
const CLASSES_IN_A_CELL: usize = 8;
/// An Instance with more terminals than this is not checked for overlaps, which takes time for each pair.
const FEW_TERMINALS: usize = 6;
/// Up to this many classes or cells, looking at them all beats being clever.
const FEW: usize = 64;

#[derive(Debug, Default)]
pub(super) struct GoalMap {
    pub(super) grid: Grid,
    pub(super) terminals: Vec<Terminal>,
    extents: Extents,
    visited_cells: usize,
    boundary: Boundary,
}

clone_by_fields!(GoalMap: grid terminals extents visited_cells boundary);

/// A terminal on the map.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terminal {
    pub(super) rect: Rect,
    pub(super) class: ClassId,
    /// The Primitive or the Instance that brought it.
    pub(super) object: u32,
    /// That Instance's list, unless it is empty.
    pub(super) stamp: Option<ClassId>,
}

/// The map as a Unit found it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    grid: usize,
    terminals: usize,
}

impl GoalMap {
    pub(super) fn reset_to(&mut self, grid: &Grid, extents: &[(ClassId, Rect)]) {
        self.grid.reset_to(grid);
        self.terminals.clear();
        self.boundary.forget();
        self.extents.clear();
        extents.iter().for_each(|&(class, extent)| self.extents.include(class, extent));
    }

    /// About how much memory a copy takes.
    pub(super) fn bytes(&self) -> usize {
        self.grid.bytes() + size_of_val(&self.terminals[..]) + self.extents.bytes()
    }

    /// The steps that the work since the last call amounts to.
    pub(super) fn take_steps(&mut self) -> u64 {
        (std::mem::take(&mut self.visited_cells) / CELLS_IN_A_STEP) as u64
    }

    /// True between steps.
    pub(super) fn has_no_uncounted_work(&self) -> bool {
        self.visited_cells == 0
    }

    pub(super) fn charge(&mut self, cells: usize) {
        self.visited_cells += cells;
    }

    /// Finding an extent may look at every class. The charge cannot depend on whether a cache spares that.
    fn charge_for_classes(&mut self) {
        self.charge(self.extents.len() / CLASSES_IN_A_CELL);
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { grid: self.grid.mark(), terminals: self.terminals.len() }
    }

    /// Ends a Unit: takes off the map whatever was imprinted since `mark` and fails the filter.
    pub(super) fn hide(
        &mut self,
        mark: Mark,
        filter: QueryId,
        heap: &mut Heap,
    ) -> Result<(), Reason> {
        let mut kept = mark.terminals;
        self.charge(self.terminals.len() - kept);
        for index in mark.terminals..self.terminals.len() {
            if heap.confirms(filter, self.terminals[index].class) {
                self.terminals[kept] = self.terminals[index];
                kept += 1;
            }
        }
        if kept == self.terminals.len() {
            return Ok(());
        }
        self.terminals.truncate(kept);
        self.grid.undo(mark.grid);
        self.boundary.forget();
        self.imprint_from(mark.terminals, heap)
    }

    /// Imprints the terminals from `first` on, each Instance's followed by its list.
    pub(super) fn imprint_from(&mut self, mut first: usize, heap: &mut Heap) -> Result<(), Reason> {
        while let Some(&Terminal { rect, class, object, stamp }) = self.terminals.get(first) {
            let mut end = first + 1;
            if stamp.is_none() {
                self.imprint(rect, class, None, heap)?;
            } else {
                end += self.terminals[end..].iter().take_while(|it| it.object == object).count();
                self.imprint_instance(first..end, stamp, heap)?;
            }
            first = end;
        }
        Ok(())
    }

    /// Imprints an Instance's terminals, and then its list once on each cell that they cover.
    fn imprint_instance(
        &mut self,
        group: Range<usize>,
        stamp: Option<ClassId>,
        heap: &mut Heap,
    ) -> Result<(), Reason> {
        let stamp_at_once = stamp.filter(|_| are_few_and_apart(&self.terminals[group.clone()]));
        for index in group.clone() {
            let Terminal { rect, class, .. } = self.terminals[index];
            self.imprint(rect, class, stamp_at_once, heap)?;
        }
        match (stamp, stamp_at_once) {
            (Some(stamp), None) => self.stamp_once(group, stamp, heap),
            (Some(_), Some(_)) | (None, _) => Ok(()),
        }
    }

    fn imprint(
        &mut self,
        rect: Rect,
        class: ClassId,
        stamp: Option<ClassId>,
        heap: &mut Heap,
    ) -> Result<(), Reason> {
        self.change_cells(rect, |cell| {
            let cell = heap.imprinted(cell, class);
            stamp.map_or(cell, |stamp| heap.imprinted(cell, stamp))
        })
    }

    /// Imprints a list on the cells under terminals that may overlap, by flagging the cells first.
    #[inline(never)]
    fn stamp_once(
        &mut self,
        group: Range<usize>,
        stamp: ClassId,
        heap: &mut Heap,
    ) -> Result<(), Reason> {
        const FLAG: u32 = 1 << 31;
        for index in group.clone() {
            self.grid
                .imprint(self.terminals[index].rect, |cell| cell | FLAG)
                .map_err(|_| Reason::Over(Limit::MapCells))?;
        }
        for index in group {
            self.change_cells(self.terminals[index].rect, |cell| {
                if cell & FLAG == 0 { cell } else { heap.imprinted(cell & !FLAG, stamp) }
            })?;
        }
        Ok(())
    }

    #[inline]
    fn change_cells(
        &mut self,
        rect: Rect,
        mut change: impl FnMut(ClassId) -> ClassId,
    ) -> Result<(), Reason> {
        if !rect.is_bounded() {
            return Err(Reason::NotFinite);
        }
        self.boundary.note_imprint(rect);
        let before = self.grid.cell_count();
        let covered = self.grid.imprint(rect, |cell| {
            let class = change(cell);
            self.extents.include(class, rect);
            class
        });
        match covered {
            Ok(covered) if self.grid.mark() <= limits::MAP_CELLS => {
                self.charge(covered + self.grid.cell_count() - before);
                Ok(())
            }
            Ok(_) | Err(_) => Err(Reason::Over(Limit::MapCells)),
        }
    }

    /// A rectangle around a Query's region, or `None` if that is surely empty.
    fn extent(&self, query: QueryId, heap: &mut Heap) -> Option<Rect> {
        if self.extents.len() > FEW
            && let Some(members) = heap.members(query, self.extents.len())
            && members.len() <= FEW
        {
            return self.extents.of_classes(members);
        }
        self.extents.of_region(heap.tester(query))
    }

    /// Infinite if the region is unbounded.
    pub(super) fn area(&mut self, query: QueryId, heap: &mut Heap) -> f64 {
        self.charge_for_classes();
        let Some(extent) = self.extent(query, heap) else { return 0.0 };
        self.charge(cell_count(&self.grid.covered(extent)));
        let query = heap.tester(query);
        self.grid.area(extent, |class| query.confirms(class))
    }

    pub(super) fn region(&mut self, query: QueryId, heap: &mut Heap) -> Region {
        self.charge_for_classes();
        let Some(extent) = self.extent(query, heap) else { return Region::EMPTY };
        self.charge(2 * cell_count(&self.grid.covered(extent)));
        let query = heap.tester(query);
        Region::of(&self.grid, extent, |class| query.confirms(class))
    }

    /// Reports the positioning vectors that point in the `wanted` directions.
    #[expect(clippy::redundant_closure, reason = "the closure carries the request to inline")]
    pub(super) fn vectors(
        &mut self,
        left: QueryId,
        right: QueryId,
        wanted: [bool; 4],
        heap: &mut Heap,
        mut report: impl FnMut(Vector),
    ) {
        self.charge_for_classes();
        let Some(mut window) = self.extent(right, heap).map(|extent| self.grid.covered(extent))
        else {
            return;
        };
        if cell_count(&window) > FEW {
            let Some(other) = self.extent(left, heap).map(|extent| self.grid.covered(extent))
            else {
                return;
            };
            window = std::cmp::min_by_key(window, other, cell_count);
        }
        let [inside, against] = heap.testers(left, right);
        let counts = std::convert::identity(
            #[inline(always)]
            move |on_left: ClassId, on_right: ClassId| {
                against.confirms(on_right)
                    && inside.confirms(on_left)
                    && !(against.confirms(on_left) && inside.confirms(on_right))
            },
        );
        let cells = cell_count(&window);
        for direction in Direction::ALL {
            if !wanted[direction as usize] {
                continue;
            }
            self.charge(cells);
            if cells <= FEW {
                self.grid.vectors(
                    direction,
                    &window,
                    counts,
                    #[inline(always)]
                    |vector| report(vector),
                );
            } else {
                let vectors =
                    self.boundary.vectors(&self.grid, [left, right], direction, &window, counts);
                vectors.iter().copied().for_each(&mut report);
            }
        }
    }
}

fn are_few_and_apart(terminals: &[Terminal]) -> bool {
    terminals.len() <= FEW_TERMINALS
        && terminals.iter().enumerate().all(|(index, a)| {
            terminals[..index].iter().all(|b| a.rect.intersection(b.rect).is_none())
        })
}

fn cell_count([columns, rows]: &[Range<usize>; 2]) -> usize {
    columns.len() * rows.len()
}
