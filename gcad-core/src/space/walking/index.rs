//! A grid that finds the segments near a place.

use crate::space::Rect;
use crate::space::polygon::{Point, Segment, along, between, cross, length};

/// Segments, each listed in the cells that it passes. There are about as many cells as segments.
#[derive(Clone, Debug)]
pub(crate) struct SideIndex {
    pub(crate) sides: Vec<Segment>,
    origin: Point,
    cell: f64,
    columns: usize,
    rows: usize,
    cells: Vec<Vec<usize>>,
}

impl SideIndex {
    pub(crate) fn new(sides: Vec<Segment>) -> SideIndex {
        let bounds = sides.iter().map(|&[a, b]| Rect::between(a, b)).reduce(Rect::union);
        let bounds = bounds.unwrap_or(Rect::between((0.0, 0.0), (1.0, 1.0)));
        let across = (sides.len() as f64).sqrt().max(1.0);
        let cell = (bounds.width().max(bounds.height()) / across).max(f64::MIN_POSITIVE);
        let [columns, rows] = [bounds.width(), bounds.height()].map(|it| (it / cell) as usize + 1);
        let origin = (bounds.x0, bounds.y0);
        let mut index = SideIndex { sides, origin, cell, columns, rows, cells: Vec::new() };
        let mut cells = vec![Vec::new(); columns * rows];
        for (number, &side) in index.sides.iter().enumerate() {
            for cell in index.cells_along(side) {
                if cells[cell].last() != Some(&number) {
                    cells[cell].push(number);
                }
            }
        }
        index.cells = cells;
        index
    }

    /// The positions of all segments within a distance of a point, and of some others. One may
    /// come several times.
    pub(crate) fn near(&self, (x, y): Point, within: f64) -> impl Iterator<Item = usize> {
        let square = Rect::between((x - within, y - within), (x + within, y + within));
        self.cells_of(square).flat_map(|cell| &self.cells[cell]).copied()
    }

    /// Whether any segment crosses this one.
    pub(super) fn crosses(&self, line: Segment) -> bool {
        let parts = |[a, b]: Segment, [c, d]: Segment| {
            let way = between(a, b);
            (cross(way, between(a, c)) > 0.0) != (cross(way, between(a, d)) > 0.0)
        };
        let mut near = self.cells_along(line).flat_map(|cell| &self.cells[cell]);
        near.any(|&side| parts(line, self.sides[side]) && parts(self.sides[side], line))
    }

    fn cells_along(&self, line: Segment) -> impl Iterator<Item = usize> {
        let steps = ((length(line) / self.cell) as usize).min(self.columns + self.rows) + 1;
        let at = move |step| along(line[0], between(line[0], line[1]), step as f64 / steps as f64);
        (0..steps).flat_map(move |step| self.cells_of(Rect::between(at(step), at(step + 1))))
    }

    fn cells_of(&self, rect: Rect) -> impl Iterator<Item = usize> + use<> {
        let column = |x: f64| (((x - self.origin.0) / self.cell) as usize).min(self.columns - 1);
        let row = |y: f64| (((y - self.origin.1) / self.cell) as usize).min(self.rows - 1);
        let first = column(rect.x0);
        let last = column(rect.x1);
        let columns = self.columns;
        (row(rect.y0)..=row(rect.y1))
            .flat_map(move |row| row * columns + first..=row * columns + last)
    }
}
