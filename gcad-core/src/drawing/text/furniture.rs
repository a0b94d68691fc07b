//! Furniture and steps: shaded when small, then outlined, and at last with the symbol's own strokes.

use super::glyphs::soft_junction;
use super::painter::{DIAGONAL, Painter};
use super::{CellBox, Role, Viewport, fitted, width};
use crate::drawing::{Drawing, Item, Point};
use crate::space::Rect;

/// Furniture gets outlines once the shorter side of a usual piece is so many columns long.
const OUTLINE_COLUMNS: f64 = 4.0;
/// A piece shows its symbol once its shorter side is so many columns long.
const SYMBOL_COLUMNS: f64 = 16.0;

/// A piece that covers less than so many cells would only be clutter.
const LEAST_CELLS: f64 = 1.5;
/// A piece with this share of its area in its room is wholly inside, but for rounding.
const INSIDE_SHARE: f64 = 0.999;

pub(super) fn is_outlined(drawing: &Drawing, viewport: Viewport) -> bool {
    let items = || drawing.storeys.iter().flat_map(|storey| &storey.items);
    let large = items()
        .filter(|item| item.width.min(item.depth) >= OUTLINE_COLUMNS * viewport.scale())
        .count();
    large * 2 > items().count()
}

/// An item that is in view, and whose name is still to be written.
pub(super) struct Placed<'a> {
    item: &'a Item,
    block: CellBox,
}

impl<'a> Painter<'a> {
    pub(super) fn stairs(&mut self) {
        for room in &self.storey.rooms {
            let Some(flight) = room.flight else { continue };
            let glyph = self.glyphs.steps[usize::from(flight.is_horizontal())];
            for cell in self.viewport.clip(self.frame(room.rects[0]).inner()).cells() {
                self.furnish(cell, glyph, Role::Stairs, None);
            }
        }
    }

    pub(super) fn furniture(&mut self, is_outlined: bool) -> Vec<Placed<'a>> {
        let mut placed = Vec::new();
        for item in self.storey.items_from_below() {
            let Some(block) = self.place(item) else { continue };
            let is_slanted = item.pose.slant() > DIAGONAL / 2.0;
            let has_outline = is_outlined && !is_slanted && block.width() > 1 && block.height() > 1;
            let fill = if has_outline { ' ' } else { self.glyphs.shade };
            let cells = if is_slanted {
                self.cells_in(&item.footprint())
            } else {
                self.viewport.clip(block).cells().collect()
            };
            for cell in cells {
                self.furnish(cell, fill, Role::Furniture, Some(item.object));
            }
            if has_outline {
                self.outline(item, block);
            }
            placed.push(Placed { item, block });
        }
        placed
    }

    /// An item's cells, kept off the walls of its room. `None` if it is out of view, or a mere speck.
    fn place(&self, item: &Item) -> Option<CellBox> {
        let mut block = self.cover(item.rect);
        if let Some(room) = item.room.map(|room| &self.storey.rooms[room]) {
            let inside = self.frame(room.bounds).inner();
            if inside.is_empty() {
                return None;
            }
            if room
                .bounds
                .intersection(item.rect)
                .is_some_and(|part| part.area() >= item.rect.area() * INSIDE_SHARE)
            {
                block = block.pressed_into(inside);
            }
        }
        let cell_area = 2.0 * self.viewport.scale().powi(2);
        (!self.viewport.clip(block).is_empty() && item.rect.area() >= cell_area * LEAST_CELLS)
            .then_some(block)
    }

    fn outline(&mut self, item: &Item, block: CellBox) {
        if item.width.min(item.depth) < SYMBOL_COLUMNS * self.viewport.scale() {
            self.lines.add_frame(block, 1);
        } else {
            for (points, is_closed) in self.drawing.strokes(item) {
                self.stroke(item, block, &points, is_closed);
            }
        }
        for (column, row) in self.viewport.clip(block).cells() {
            let arms = self.lines.take(column, row);
            if arms != [0; 4] {
                self.furnish(
                    (column, row),
                    soft_junction(arms, self.style.ascii),
                    Role::Furniture,
                    None,
                );
            }
        }
    }

    /// Follows a stroke from cell to cell by rows and columns, squeezed into the item's block.
    fn stroke(&mut self, item: &Item, block: CellBox, points: &[Point], is_closed: bool) {
        let Rect { x0, y1, .. } = item.rect;
        let share = |part: f64, whole: f64, cells: i64| {
            ((part / whole).clamp(0.0, 1.0) * (cells - 1) as f64).round() as i64
        };
        let cell = |&(x, y): &Point| {
            (
                block.left + share(x - x0, item.rect.width(), block.width()),
                block.top + share(y1 - y, item.rect.height(), block.height()),
            )
        };
        let cells: Vec<_> =
            points.iter().chain(points.first().filter(|_| is_closed)).map(cell).collect();
        for pair in cells.windows(2) {
            let from = pair[0].min(pair[1]);
            let to = pair[0].max(pair[1]);
            let steps = (to.0 - from.0).min((to.1 - from.1).abs()).clamp(1, 1_000);
            let stop = |step: i64| {
                (from.0 + (to.0 - from.0) * step / steps, from.1 + (to.1 - from.1) * step / steps)
            };
            for (a, b) in (0..steps).map(|step| (stop(step), stop(step + 1))) {
                self.lines.add(CellBox { left: a.0, top: a.1, right: b.0, bottom: a.1 }, 1);
                self.lines.add(
                    CellBox { left: b.0, top: a.1.min(b.1), right: b.0, bottom: a.1.max(b.1) },
                    1,
                );
            }
        }
    }

    /// Writes the item's name on what can be seen of it, or else its key.
    pub(super) fn name(&mut self, Placed { item, block }: Placed<'_>) {
        let block = self.viewport.clip(block);
        let name = fitted(&item.name, 40);
        let (kind, key) = self.keys.item(&item.name);
        for (text, is_key) in [(name.as_str(), false), (key, true)] {
            let columns = width(text) as i64;
            let fits = if is_key {
                block.width() * block.height() >= 3
            } else {
                columns + 2 <= block.width()
            };
            if !fits {
                continue;
            }
            let is_own = |&(column, row): &(i64, i64)| {
                (column..column + columns).all(|column| {
                    self.plan.at(column, row).is_some_and(|cell| {
                        cell.object == Some(item.object) && cell.role == Role::Furniture
                    })
                })
            };
            let is_lettered = |column, row| {
                self.plan
                    .at(column, row)
                    .is_some_and(|cell| cell.glyph.contains(char::is_alphanumeric))
            };
            let stands_apart = |&(column, row): &(i64, i64)| {
                !is_lettered(column - 1, row) && !is_lettered(column + columns, row)
            };
            let strokes_hidden = |&(column, row): &(i64, i64)| {
                (column..column + columns)
                    .filter(|&column| {
                        self.plan.at(column, row).is_some_and(|cell| cell.glyph != " ")
                    })
                    .count()
            };
            let off_centre = |&(column, row): &(i64, i64)| {
                (2 * column + columns - 1 - block.left - block.right).abs()
                    + 2 * (2 * row - block.top - block.bottom).abs()
            };
            if let Some((column, row)) = block
                .cells()
                .filter(is_own)
                .filter(stands_apart)
                .min_by_key(|cell| (strokes_hidden(cell), off_centre(cell)))
            {
                self.plan.write(column, row, text, Role::Furniture);
                if is_key {
                    self.painted.keyed_items.insert(kind);
                }
                return;
            }
        }
    }
}
