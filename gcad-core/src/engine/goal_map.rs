//! The Spatial Map of the goal in progress, with the terminals that are visible on it.

use std::ops::Range;

use super::boundary::Boundary;
use super::failure::{Limit, Reason};
use super::heap::Heap;
use super::value::{ClassId, QueryId};
use crate::limits;
use crate::reuse::clone_by_fields;
use crate::space::{Direction, Grid, Rect, Region, Vector};

/// Visiting this many cells counts as one step.
const CELLS_IN_A_STEP: usize = 32;
/// Up to this many classes or cells, looking at them all beats being clever.
const FEW: usize = 64;

#[derive(Debug, Default)]
pub(super) struct GoalMap {
    pub(super) grid: Grid,
    pub(super) terminals: Vec<Terminal>,
    /// By class: a rectangle around all its cells. It never shrinks, so undoing need not mend it.
    extents: Vec<Option<Rect>>,
    /// The classes that have an extent.
    present: Vec<ClassId>,
    visited_cells: usize,
    boundary: Boundary,
}

clone_by_fields!(GoalMap: grid terminals extents present visited_cells boundary);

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
        for class in self.present.drain(..) {
            self.extents[class as usize] = None;
        }
        for &(class, extent) in extents {
            note_extent(&mut self.extents, &mut self.present, class, extent);
        }
    }

    /// About how much memory a copy takes.
    pub(super) fn bytes(&self) -> usize {
        self.grid.bytes() + size_of_val(&self.terminals[..]) + size_of_val(&self.extents[..])
    }

    /// The steps that the work since the last call amounts to.
    pub(super) fn take_steps(&mut self) -> u64 {
        (std::mem::take(&mut self.visited_cells) / CELLS_IN_A_STEP) as u64
    }

    pub(super) fn charge(&mut self, cells: usize) {
        self.visited_cells += cells;
    }

    /// Finding an extent may look at every class. The charge cannot depend on whether a cache spares that.
    fn charge_for_classes(&mut self) {
        self.charge(self.present.len() / 8);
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
        while let Some(&Terminal { object, stamp, .. }) = self.terminals.get(first) {
            let group = first
                ..first
                    + self.terminals[first..].iter().take_while(|it| it.object == object).count();
            first = group.end;
            let stamp_at_once = stamp.filter(|_| are_few_and_apart(&self.terminals[group.clone()]));
            for index in group.clone() {
                let Terminal { rect, class, .. } = self.terminals[index];
                self.imprint(rect, |cell| {
                    let cell = heap.imprinted(cell, class);
                    stamp_at_once.map_or(cell, |stamp| heap.imprinted(cell, stamp))
                })?;
            }
            if let (Some(stamp), None) = (stamp, stamp_at_once) {
                self.stamp_once(group, stamp, heap)?;
            }
        }
        Ok(())
    }

    /// Imprints a list on the cells under terminals that may overlap, by flagging the cells first.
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
            self.imprint(self.terminals[index].rect, |cell| {
                if cell & FLAG == 0 { cell } else { heap.imprinted(cell & !FLAG, stamp) }
            })?;
        }
        Ok(())
    }

    fn imprint(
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
            note_extent(&mut self.extents, &mut self.present, class, rect);
            class
        });
        match covered {
            Ok(covered) if self.grid.mark() <= limits::MAP_CELLS => {
                self.charge(covered + self.grid.cell_count() - before);
                Ok(())
            }
            _ => Err(Reason::Over(Limit::MapCells)),
        }
    }

    /// A rectangle around a Query's region, or `None` if that is surely empty.
    fn extent(&self, query: QueryId, heap: &mut Heap) -> Option<Rect> {
        let extent = |class: ClassId| self.extents.get(class as usize).copied().flatten();
        if self.present.len() > FEW
            && let Some(members) =
                heap.members(query, self.present.len()).filter(|members| members.len() <= FEW)
        {
            return members.iter().filter_map(|&class| extent(class)).reduce(Rect::union);
        }
        let mut around: Option<Rect> = None;
        for &class in &self.present {
            if heap.confirms(query, class)
                && let Some(rect) = extent(class)
            {
                around = Some(around.map_or(rect, |around| around.union(rect)));
                if around == Some(Rect::PLANE) {
                    break;
                }
            }
        }
        around
    }

    /// Infinite if the region is unbounded.
    pub(super) fn area(&mut self, query: QueryId, heap: &mut Heap) -> f64 {
        self.charge_for_classes();
        let Some(extent) = self.extent(query, heap) else { return 0.0 };
        self.charge(cell_count(&self.grid.covered(extent)));
        self.grid.area(extent, |class| heap.confirms(query, class))
    }

    pub(super) fn region(&mut self, query: QueryId, heap: &mut Heap) -> Region {
        self.charge_for_classes();
        let Some(extent) = self.extent(query, heap) else { return Region::EMPTY };
        self.charge(2 * cell_count(&self.grid.covered(extent)));
        Region::of(&self.grid, extent, |class| heap.confirms(query, class))
    }

    /// Reports the positioning vectors that point in the `wanted` directions.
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
        for direction in Direction::ALL.into_iter().filter(|&direction| wanted[direction as usize])
        {
            self.charge(cell_count(&window));
            let counts = |on_left: ClassId, on_right: ClassId| {
                heap.confirms(right, on_right)
                    && heap.confirms(left, on_left)
                    && !(heap.confirms(right, on_left) && heap.confirms(left, on_right))
            };
            if cell_count(&window) <= FEW {
                self.grid.vectors(direction, &window, counts, &mut report);
            } else {
                let vectors =
                    self.boundary.vectors(&self.grid, [left, right], direction, &window, counts);
                vectors.iter().copied().for_each(&mut report);
            }
        }
    }
}

fn note_extent(
    extents: &mut Vec<Option<Rect>>,
    present: &mut Vec<ClassId>,
    class: ClassId,
    rect: Rect,
) {
    if extents.len() <= class as usize {
        extents.resize(class as usize + 1, None);
    }
    match &mut extents[class as usize] {
        Some(extent) => *extent = extent.union(rect),
        none => {
            *none = Some(rect);
            present.push(class);
        }
    }
}

fn are_few_and_apart(terminals: &[Terminal]) -> bool {
    terminals.len() <= 6
        && terminals.iter().enumerate().all(|(index, a)| {
            terminals[..index].iter().all(|b| a.rect.intersection(b.rect).is_none())
        })
}

fn cell_count([columns, rows]: &[Range<usize>; 2]) -> usize {
    columns.len() * rows.len()
}
