//! Where character cells lie on a drawing.

use crate::drawing::{Drawing, Point};
use crate::space::Rect;

/// A character cell is about twice as high as it is wide.
const CELL_ASPECT: f64 = 2.0;
/// Far off any screen, and far from overflow.
const FAR: f64 = 1e12;
/// Keeps a line that falls between two cells on one side, whatever noise its coordinate carries.
const NUDGE: f64 = 1e-6;

/// A window of columns and rows onto a drawing's sheet, which for a single storey is the World.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    columns: usize,
    rows: usize,
    /// The middle of the top left cell.
    corner: Point,
    scale: f64,
}

/// A block of cells, both ends included. It may reach beyond its viewport.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellBox {
    /// The first column.
    pub left: i64,
    /// The first row.
    pub top: i64,
    /// The last column.
    pub right: i64,
    /// The last row.
    pub bottom: i64,
}

impl Viewport {
    /// Shows the whole drawing as large as it fits, in the middle.
    pub fn fit(drawing: &Drawing, columns: usize, rows: usize) -> Viewport {
        let bounds = drawing.bounds().unwrap_or(Rect::between((0.0, 0.0), (1.0, 1.0)));
        let captions = usize::from(drawing.storeys.len() > 1 && rows > 4);
        Viewport {
            rows,
            ..Viewport::around(bounds, columns, rows - captions).panned(0, -(captions as i64))
        }
    }

    /// Shows a rectangle of the sheet as large as it fits, in the middle.
    pub fn around(bounds: Rect, columns: usize, rows: usize) -> Viewport {
        let across = columns.max(2) as f64 - 1.0;
        let down = rows.max(2) as f64 - 1.0;
        let scale = (bounds.width() / across).max(bounds.height() / down / CELL_ASPECT);
        if !scale.is_normal() {
            return Viewport { columns, rows, corner: (0.0, 0.0), scale: 1.0 };
        }
        let spare = (across - bounds.width() / scale, down - bounds.height() / scale / CELL_ASPECT);
        Viewport { columns, rows, corner: (bounds.x0, bounds.y1), scale }
            .panned(-(spare.0 / 2.0) as i64, -(spare.1 / 2.0) as i64)
    }

    /// Its width in cells.
    pub fn columns(self) -> usize {
        self.columns
    }

    /// Its height in cells.
    pub fn rows(self) -> usize {
        self.rows
    }

    /// The width of one column, in the drawing's unit. A row is twice as high.
    pub fn scale(self) -> f64 {
        self.scale
    }

    /// Moved right and down by whole cells, which keeps every shape as it was.
    pub fn panned(self, columns: i64, rows: i64) -> Viewport {
        Viewport { corner: self.point(columns, rows), ..self }
    }

    /// Magnified by a factor, with the point of one cell staying in that cell.
    pub fn zoomed(self, factor: f64, column: i64, row: i64) -> Viewport {
        let scale = self.scale / factor;
        if !(1e-9..1e12).contains(&scale) {
            return self;
        }
        Viewport { corner: self.point(column, row), scale, ..self }.panned(-column, -row)
    }

    /// With another size, and the same scale and middle.
    pub fn resized(self, columns: usize, rows: usize) -> Viewport {
        let shift = |old: usize, new: usize| (old / 2) as i64 - (new / 2) as i64;
        Viewport {
            columns,
            rows,
            ..self.panned(shift(self.columns, columns), shift(self.rows, rows))
        }
    }

    /// Moved so that a point of the sheet is in the middle cell.
    pub fn centred_on(self, point: Point) -> Viewport {
        let (column, row) = self.cell(point);
        self.panned(column - (self.columns / 2) as i64, row - (self.rows / 2) as i64)
    }

    /// The point of the sheet in the middle of a cell. [`Drawing::to_world`] takes it to the World.
    pub fn point(self, column: i64, row: i64) -> Point {
        (
            self.corner.0 + column as f64 * self.scale,
            self.corner.1 - row as f64 * self.scale * CELL_ASPECT,
        )
    }

    /// The column and the row that hold a point of the sheet. They may lie outside.
    pub fn cell(self, point: Point) -> (i64, i64) {
        let (column, row) = self.position(point);
        ((column + 0.5 + NUDGE).floor() as i64, (row + 0.5 + NUDGE).floor() as i64)
    }

    /// The cells that a rectangle's four sides run through.
    pub fn frame(self, rect: Rect) -> CellBox {
        let (left, top) = self.cell((rect.x0, rect.y1));
        let (right, bottom) = self.cell((rect.x1, rect.y0));
        CellBox { left, top, right, bottom }
    }

    /// The cells whose middles a rectangle covers, and at least one.
    pub fn cover(self, rect: Rect) -> CellBox {
        let first = self.position((rect.x0, rect.y1));
        let last = self.position((rect.x1, rect.y0));
        let span = |first: f64, last: f64| match (
            (first - NUDGE).ceil() as i64,
            (last - NUDGE).ceil() as i64 - 1,
        ) {
            (low, high) if low <= high => (low, high),
            _ => (first.midpoint(last).round() as i64, first.midpoint(last).round() as i64),
        };
        let (left, right) = span(first.0, last.0);
        let (top, bottom) = span(first.1, last.1);
        CellBox { left, top, right, bottom }
    }

    /// The part of a block that is in view. It may be empty.
    pub fn clip(self, block: CellBox) -> CellBox {
        CellBox {
            left: block.left.max(0),
            top: block.top.max(0),
            right: block.right.min(self.columns as i64 - 1),
            bottom: block.bottom.min(self.rows as i64 - 1),
        }
    }

    /// With another size, and the same top left cell.
    pub(super) fn with_size(self, columns: usize, rows: usize) -> Viewport {
        Viewport { columns, rows, ..self }
    }

    fn position(self, (x, y): Point) -> (f64, f64) {
        (
            ((x - self.corner.0) / self.scale).clamp(-FAR, FAR),
            ((self.corner.1 - y) / self.scale / CELL_ASPECT).clamp(-FAR, FAR),
        )
    }
}

impl CellBox {
    /// How many columns it has.
    pub fn width(self) -> i64 {
        (self.right - self.left + 1).max(0)
    }

    /// How many rows it has.
    pub fn height(self) -> i64 {
        (self.bottom - self.top + 1).max(0)
    }

    /// Whether it has no cell.
    pub fn is_empty(self) -> bool {
        self.width() == 0 || self.height() == 0
    }

    /// Each column and row, in reading order. Clip it first.
    pub fn cells(self) -> impl Iterator<Item = (i64, i64)> {
        (self.top..=self.bottom)
            .flat_map(move |row| (self.left..=self.right).map(move |column| (column, row)))
    }

    /// Without its outer ring of cells.
    pub(super) fn inner(self) -> CellBox {
        CellBox {
            left: self.left + 1,
            top: self.top + 1,
            right: self.right - 1,
            bottom: self.bottom - 1,
        }
    }

    /// Pressed into another block, which must not be empty.
    pub(super) fn pressed_into(self, room: CellBox) -> CellBox {
        CellBox {
            left: self.left.clamp(room.left, room.right),
            top: self.top.clamp(room.top, room.bottom),
            right: self.right.clamp(room.left, room.right),
            bottom: self.bottom.clamp(room.top, room.bottom),
        }
    }
}
