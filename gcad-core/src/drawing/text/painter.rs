//! Floors, walls and openings.

use super::glyphs::{Glyphs, Lines, junction};
use super::legend::{Keys, Painted};
use super::{CellBox, Role, TextPlan, TextStyle, Viewport, fitted};
use crate::drawing::{
    Drawing, Opening, OpeningKind, Room, Storey, along, oriented, outline, sides,
};
use crate::space::Rect;

/// A door's swing shows once its leaf is so many columns long.
const SWING_COLUMNS: f64 = 5.0;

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

pub(super) fn paint(
    plan: &mut TextPlan,
    drawing: &Drawing,
    keys: &Keys,
    style: TextStyle,
) -> Painted {
    let (viewport, layers) = (plan.viewport, style.layers);
    let mut painted = Painted::default();
    let mut lines = Lines::new(viewport);
    let is_outlined = layers.furniture && super::furniture::is_outlined(drawing, viewport);
    for (storey_index, storey) in drawing.storeys.iter().enumerate() {
        let glyphs = Glyphs::new(style.ascii);
        let mut painter = Painter {
            plan,
            drawing,
            storey,
            storey_index,
            viewport,
            keys,
            style,
            glyphs,
            painted: &mut painted,
            lines: &mut lines,
        };
        painter.floors();
        if layers.clearances {
            painter.clearances();
        }
        if layers.walls {
            painter.walls(is_outlined);
        }
        let mut placed = Vec::new();
        if layers.furniture {
            painter.stairs();
            placed = painter.furniture(is_outlined);
        }
        if layers.openings {
            storey
                .openings
                .iter()
                .filter(|opening| opening.kind == OpeningKind::Door)
                .for_each(|door| painter.swing(door));
        }
        if layers.labels {
            painter.labels();
            placed.into_iter().for_each(|placed| painter.name(placed));
            painter.caption();
        }
    }
    painted
}

impl Painter<'_> {
    pub(super) fn frame(&self, rect: Rect) -> CellBox {
        self.viewport.frame(self.storey.on_sheet(rect))
    }

    pub(super) fn cover(&self, rect: Rect) -> CellBox {
        self.viewport.cover(self.storey.on_sheet(rect))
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

    fn floors(&mut self) {
        if self.style.layers.rooms {
            self.dashes(outline(&self.storey.site).iter().flatten());
        }
        for (index, room) in self.storey.rooms.iter().enumerate() {
            self.floor(index, room);
        }
        let is_open = |room: &&Room| {
            self.drawing.regions[room.region].kind == crate::drawing::RoomKind::Outdoor
        };
        if self.style.layers.rooms {
            self.dashes(self.storey.rooms.iter().filter(is_open).flat_map(|room| &room.rings));
        }
    }

    fn floor(&mut self, index: usize, room: &Room) {
        let colour = self.style.layers.rooms.then_some(self.drawing.regions[room.region].colour);
        for rect in &room.rects {
            for (column, row) in self.viewport.clip(self.frame(*rect)).cells() {
                if let Some(cell) = self.plan.put(column, row, ' ', Role::Floor) {
                    (cell.colour, cell.room, cell.object) =
                        (colour, Some((self.storey_index, index)), room.object);
                }
            }
        }
    }

    fn dashes<'r>(&mut self, rings: impl Iterator<Item = &'r Vec<(f64, f64)>>) {
        for (from, to) in rings.flat_map(|ring| sides(ring)) {
            let glyph = self.glyphs.dashes[usize::from(from.0 == to.0)];
            for (column, row) in self.viewport.clip(self.frame(Rect::between(from, to))).cells() {
                self.plan.put(column, row, glyph, Role::Site);
            }
            for corner in [from, to].map(|end| self.frame(Rect::between(end, end))) {
                self.plan.put(corner.left, corner.top, '+', Role::Site);
            }
        }
    }

    fn clearances(&mut self) {
        for &(object, rect) in &self.storey.clearances {
            for cell in self.viewport.clip(self.cover(rect)).cells() {
                self.furnish(cell, self.glyphs.dot, Role::Clearance, Some(object));
            }
        }
    }

    /// Once furniture has outlines, light lines are its alone.
    fn walls(&mut self, all_heavy: bool) {
        let thickest =
            self.drawing.wall_types.iter().map(|kind| kind.thickness).fold(0.0, f64::max);
        for wall in &self.storey.walls {
            let is_heavy =
                all_heavy || self.drawing.wall_types[wall.kind].thickness >= 0.7 * thickest;
            self.lines.add(self.frame(Rect::between(wall.start, wall.end)), 1 + u8::from(is_heavy));
        }
        // A gap of a whole cell for a door of less would leave a large plan with no walls.
        let shows = |opening: &&Opening| {
            self.style.layers.openings && opening.width >= 0.75 * self.viewport.scale()
        };
        let openings = self.storey.openings.iter().filter(shows);
        let gaps: Vec<_> = openings
            .flat_map(|opening| self.gap(opening).into_iter().map(move |cell| (opening, cell)))
            .collect();
        for wall in &self.storey.walls {
            for (column, row) in
                self.viewport.clip(self.frame(Rect::between(wall.start, wall.end))).cells()
            {
                let arms = self.lines.take(column, row);
                if arms != [0; 4]
                    && let Some(cell) =
                        self.plan.put(column, row, junction(arms, self.style.ascii), Role::Wall)
                {
                    (cell.colour, cell.room, cell.object) = (None, None, None);
                }
            }
        }
        for (opening, (column, row)) in gaps {
            let wall = &self.storey.walls[opening.wall];
            let way = usize::from(!wall.horizontal);
            let (glyph, role) = match opening.kind {
                OpeningKind::Window => (self.glyphs.window[way], Role::Window),
                // A threshold keeps the outline of the building whole.
                OpeningKind::Door if wall.external => (self.glyphs.dashes[way], Role::Door),
                _ => (' ', Role::Door),
            };
            self.painted.has_windows |= role == Role::Window;
            self.painted.has_outer_doors |= role == Role::Door && glyph != ' ';
            if let Some(cell) = self.plan.put(column, row, glyph, role) {
                cell.object = Some(opening.object);
            }
        }
    }

    /// The cells of the map's line that an opening covers.
    fn doorway(&self, opening: &Opening) -> CellBox {
        let wall = &self.storey.walls[opening.wall];
        let on_line = oriented(
            wall.horizontal,
            along(opening.rect, wall.horizontal),
            (wall.line(), wall.line()),
        );
        let (cover, line) = (self.cover(on_line), self.frame(on_line));
        if wall.horizontal {
            CellBox { top: line.top, bottom: line.top, ..cover }
        } else {
            CellBox { left: line.left, right: line.left, ..cover }
        }
    }

    /// The cells that an opening takes from its wall. It leaves the junctions, and moves over by one if it must.
    fn gap(&self, opening: &Opening) -> Vec<(i64, i64)> {
        let horizontal = self.storey.walls[opening.wall].horizontal;
        let straight = |block: CellBox| {
            self.viewport.clip(block).cells().filter(move |&(column, row)| {
                self.lines.at(column, row).map(|arm| arm > 0)
                    == [horizontal, !horizontal, horizontal, !horizontal]
            })
        };
        let block = self.doorway(opening);
        let cells: Vec<_> = straight(block).collect();
        if !cells.is_empty() || self.viewport.clip(block) != block {
            return cells;
        }
        let wider = if horizontal {
            CellBox { left: block.left - 1, right: block.right + 1, ..block }
        } else {
            CellBox { top: block.top - 1, bottom: block.bottom + 1, ..block }
        };
        let middle = self.storey.on_sheet(opening.rect).centre();
        let distance = |&(column, row): &(i64, i64)| {
            let (x, y) = self.viewport.point(column, row);
            (x - middle.0).hypot(y - middle.1)
        };
        straight(wider).min_by(|a, b| distance(a).total_cmp(&distance(b))).into_iter().collect()
    }

    /// Each leaf standing open, and the arc that its edge has swept.
    fn swing(&mut self, door: &Opening) {
        let horizontal = self.storey.walls[door.wall].horizontal;
        let leaf_columns = door.width / f64::from(door.leaves) / self.viewport.scale();
        if !(SWING_COLUMNS..2_000.0).contains(&leaf_columns) {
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

    fn caption(&mut self) {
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
