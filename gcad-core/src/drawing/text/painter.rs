//! The painter of one storey, and its floors and door swings.

use super::glyphs::{Glyphs, Lines};
use super::legend::{Keys, Painted};
use super::{CellBox, Role, TextPlan, TextStyle, Viewport, fitted};
use crate::drawing::shapes::crossings;
use crate::drawing::{Drawing, Opening, Room, Storey, Wall, sides};
use crate::space::Rect;
use crate::space::polygon::Polygon;

/// A door's swing shows once its leaf is so many columns long.
const SWING_COLUMNS: f64 = 5.0;

/// A wall that turns from the axes by more than this sine is drawn with strokes, not with steps.
pub(super) const DIAGONAL: f64 = 0.3;

/// Draws one storey.
pub(super) struct Painter<'a> {
    pub(super) plan: &'a mut TextPlan,
    pub(super) drawing: &'a Drawing,
    pub(super) storey: &'a Storey,
    pub(super) storey_index: usize,
    pub(super) viewport: Viewport,
    pub(super) keys: &'a Keys,
    pub(super) style: TextStyle,
    pub(super) glyphs: &'static Glyphs,
    pub(super) painted: &'a mut Painted,
    /// Empty between uses.
    pub(super) lines: &'a mut Lines,
}

impl Painter<'_> {
    pub(super) fn frame(&self, rect: Rect) -> CellBox {
        self.viewport.frame(self.storey.on_sheet(rect))
    }

    pub(super) fn cover(&self, rect: Rect) -> CellBox {
        self.viewport.cover(self.storey.on_sheet(rect))
    }

    /// The cells in view whose middles lie in a polygon.
    pub(super) fn cells_in(&self, shape: &Polygon) -> Vec<(i64, i64)> {
        let Some(bounds) = shape.bounds() else { return Vec::new() };
        let block = self.viewport.clip(self.frame(bounds));
        let mut cells = Vec::new();
        for row in block.top..=block.bottom {
            let y = self.viewport.point(0, row).1 - self.storey.shift.1;
            for (from, to) in crossings(shape, y) {
                let run = self.cover(Rect::between((from, y), (to, y)));
                cells.extend(self.viewport.clip(CellBox { top: row, bottom: row, ..run }).cells());
            }
        }
        cells
    }

    /// Sets a cell unless it holds part of a wall.
    pub(super) fn furnish(
        &mut self,
        (column, row): (i64, i64),
        glyph: char,
        role: Role,
        object: Option<usize>,
    ) {
        let is_free = self
            .plan
            .at(column, row)
            .is_some_and(|cell| !matches!(cell.role, Role::Wall | Role::Window | Role::Door));
        if is_free && let Some(cell) = self.plan.put(column, row, glyph, role) {
            cell.object = object.or(cell.object);
        }
    }

    pub(super) fn floors(&mut self) {
        if self.style.layers.rooms {
            self.dashes(self.storey.plot_edges().iter().flatten());
        }
        for (index, room) in self.storey.rooms.iter().enumerate() {
            self.floor(index, room);
        }
        let is_open = |room: &&Room| {
            self.drawing.regions[room.region].kind == crate::drawing::RoomKind::Outdoor
                && room.clear.is_none()
        };
        if self.style.layers.rooms {
            self.dashes(self.storey.rooms.iter().filter(is_open).flat_map(|room| &room.rings));
        }
    }

    fn floor(&mut self, index: usize, room: &Room) {
        let colour = self.style.layers.rooms.then_some(self.drawing.regions[room.region].colour);
        let cells = if room.clear.is_some() {
            self.cells_in(&room.gross())
        } else {
            room.rects
                .iter()
                .flat_map(|rect| self.viewport.clip(self.frame(*rect)).cells())
                .collect()
        };
        for (column, row) in cells {
            if let Some(cell) = self.plan.put(column, row, ' ', Role::Floor) {
                (cell.colour, cell.room, cell.object) =
                    (colour, Some((self.storey_index, index)), room.object);
            }
        }
    }

    fn dashes<'r>(&mut self, rings: impl Iterator<Item = &'r Vec<(f64, f64)>>) {
        for (from, to) in rings.flat_map(|ring| sides(ring)) {
            let glyph = self.glyphs.dashes[usize::from(from.0 == to.0)];
            let is_slanted = from.0 != to.0 && from.1 != to.1;
            let glyph = if is_slanted { self.glyphs.dot } else { glyph };
            for run in self.steps(self.cell(from), self.cell(to), true) {
                for (column, row) in self.viewport.clip(run).cells() {
                    self.plan.put(column, row, glyph, Role::Site);
                }
            }
            for corner in [from, to].map(|end| self.frame(Rect::between(end, end))) {
                self.plan.put(corner.left, corner.top, '+', Role::Site);
            }
        }
    }

    pub(super) fn clearances(&mut self) {
        for (object, zone) in self.storey.free_floor() {
            for cell in self.cells_in(&zone) {
                self.furnish(cell, self.glyphs.dot, Role::Clearance, Some(object));
            }
        }
    }

    /// Each leaf standing open, and the arc that its edge has swept.
    pub(super) fn swing(&mut self, door: &Opening) {
        let horizontal = self.storey.walls[door.wall].horizontal;
        let leaf_columns = door.width / f64::from(door.leaves) / self.viewport.scale();
        if !(SWING_COLUMNS..2_000.0).contains(&leaf_columns)
            || is_diagonal(&self.storey.walls[door.wall])
        {
            return;
        }
        let block = self.doorway(door);
        let mut ends = [(block.left, block.bottom), (block.right, block.top)];
        if !door.frame.x_axis().is_rising() {
            ends.reverse();
        }
        let (out_x, out_y) = door.frame.y_axis().unit();
        let depth = if horizontal { leaf_columns / 2.0 } else { leaf_columns }.round();
        for (hinge, jamb) in
            [(ends[0], ends[1]), (ends[1], ends[0])].into_iter().take(usize::from(door.leaves))
        {
            let span = (
                (jamb.0 - hinge.0) as f64 / f64::from(door.leaves),
                (jamb.1 - hinge.1) as f64 / f64::from(door.leaves),
            );
            let cell = |shut: f64, open: f64| {
                (
                    hinge.0 + (span.0 * shut + out_x * open).round() as i64,
                    hinge.1 + (span.1 * shut - out_y * open).round() as i64,
                )
            };
            let leaf = (1..=depth as i64)
                .map(|step| (cell(0.0, step as f64), self.glyphs.leaf[usize::from(horizontal)]));
            // One dot to a row makes an even curve.
            let rows = if horizontal { depth } else { span.1.abs().round() };
            let arc = (1..=rows as i64).map(|row| {
                let share = (row as f64 - if horizontal { 0.3 } else { 0.2 }) / rows;
                let rest = (1.0 - share * share).sqrt();
                let (shut, open) =
                    if horizontal { (rest, row as f64) } else { (row as f64 / rows, rest * depth) };
                (cell(shut, open), self.glyphs.dot)
            });
            for ((column, row), glyph) in leaf.chain(arc).collect::<Vec<_>>() {
                if self.plan.at(column, row).is_some_and(|cell| {
                    matches!(cell.role, Role::Floor | Role::Clearance | Role::Outside)
                }) {
                    self.furnish((column, row), glyph, Role::Door, Some(door.object));
                }
            }
        }
    }

    pub(super) fn caption(&mut self) {
        if let Some(bounds) = self.storey.bounds.filter(|_| self.drawing.storeys.len() > 1) {
            let block = self.frame(bounds);
            if (block.left..=block.right.min(block.left + 200)).all(|column| {
                self.plan.at(column, block.top - 1).is_none_or(|cell| cell.role == Role::Outside)
            }) {
                self.plan.write(
                    block.left,
                    block.top - 1,
                    &fitted(&self.storey.name, block.width() as usize),
                    Role::Caption,
                );
            }
        }
    }
}

pub(super) fn is_diagonal(wall: &Wall) -> bool {
    wall.pose().slant() > DIAGONAL
}
