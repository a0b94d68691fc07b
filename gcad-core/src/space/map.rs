//! The Spatial Map as people and drawings see it: cells with property lists.

use rustc_hash::FxHashMap;

use super::shape::{ShapeError, each, exactly, number};
use super::{Direction, Grid, Query, Rect, Vector};
use crate::term::{Properties, TOLERANCE, Term};

/// The plane, cut by lines into cells that each hold a property list.
#[derive(Clone, Debug)]
pub struct SpatialMap {
    pub(crate) grid: Grid,
    /// The property list of each class in the grid.
    pub(crate) classes: Vec<Properties>,
}

impl Default for SpatialMap {
    /// One endless cell with no properties.
    fn default() -> SpatialMap {
        SpatialMap { grid: Grid::new(&[], &[], [0]), classes: vec![Properties::default()] }
    }
}

impl SpatialMap {
    /// Reads a goal's `G` and `L`. An error's path starts with 0 for `G` and 1 for `L`.
    pub(crate) fn from_terms(grid: &Term, lists: &Term) -> Result<SpatialMap, ShapeError> {
        let classes = each(lists, "a list of property lists", ShapeError::properties)
            .map_err(|error| error.at(1))?;
        let grid = read_grid(grid, classes.len()).map_err(|error| error.at(0))?;
        Ok(SpatialMap { grid, classes })
    }

    /// The map as a goal's `G` and `L`.
    pub(crate) fn to_terms(&self) -> (Term, Term) {
        let row = |row| {
            Term::list(
                (0..=self.xs().len())
                    .map(|column| Term::Int(i64::from(self.grid.class(column, row)) + 1)),
            )
        };
        let lines = |lines: &[f64]| Term::list(lines.iter().copied().map(Term::Real));
        let grid = Term::list([
            Term::list((0..=self.ys().len()).map(row)),
            lines(self.xs()),
            lines(self.ys()),
        ]);
        (grid, Term::list(self.classes.iter().map(Properties::to_term)))
    }

    /// The lines across X, rising.
    pub fn xs(&self) -> &[f64] {
        self.grid.xs()
    }

    /// The lines across Y, rising.
    pub fn ys(&self) -> &[f64] {
        self.grid.ys()
    }

    /// The cell that holds a point.
    pub(crate) fn cell_at(&self, x: f64, y: f64) -> (Rect, &Properties) {
        let (column, row) = self.grid.locate(x, y);
        self.cell(column, row)
    }

    /// Every cell, row by row from the lower left.
    pub fn cells(&self) -> impl Iterator<Item = (Rect, &Properties)> {
        (0..=self.ys().len())
            .flat_map(move |row| (0..=self.xs().len()).map(move |column| self.cell(column, row)))
    }

    fn cell(&self, column: usize, row: usize) -> (Rect, &Properties) {
        (self.grid.rect(column, row), &self.classes[self.grid.class(column, row) as usize])
    }

    /// Imprints properties once on every cell that the rectangles cover.
    /// Returns `false`, with the work half done, if the map would pass the limit on cells.
    pub fn imprint(&mut self, rects: &[Rect], properties: &Properties) -> bool {
        let mut made = FxHashMap::default();
        let first_new = self.classes.len() as u32;
        let classes = &mut self.classes;
        let mut change = |class: u32| {
            if class >= first_new {
                return class;
            }
            *made.entry(class).or_insert_with(|| {
                classes.push(classes[class as usize].after_imprinting(properties));
                classes.len() as u32 - 1
            })
        };
        let fitted = rects.iter().all(|rect| self.grid.imprint(*rect, &mut change).is_ok());
        self.grid.forget();
        fitted
    }

    /// The area of a Query's region. Infinite if it is unbounded.
    pub fn area(&self, query: &Query) -> f64 {
        let inside = self.answers(query);
        self.grid.area(Rect::PLANE, |class| inside[class as usize])
    }

    /// The positioning vectors that have one region on their left and the other on their right.
    pub fn vectors(&self, left: &Query, right: &Query) -> Vec<Vector> {
        let left = self.answers(left);
        let right = self.answers(right);
        let counts = |on_left: u32, on_right: u32| {
            let on_left = on_left as usize;
            let on_right = on_right as usize;
            left[on_left] && right[on_right] && !(right[on_left] && left[on_right])
        };
        let mut vectors = Vec::new();
        for direction in Direction::ALL {
            self.grid.vectors(direction, &self.grid.covered(Rect::PLANE), counts, |vector| {
                vectors.push(vector)
            });
        }
        vectors
    }

    fn answers(&self, query: &Query) -> Vec<bool> {
        self.classes.iter().map(|properties| query.confirms(properties)).collect()
    }
}

fn read_grid(term: &Term, class_count: usize) -> Result<Grid, ShapeError> {
    let [rows, xs, ys] = exactly(term, "a map (rows xs ys)")?;
    let xs = read_lines(xs).map_err(|error| error.at(1))?;
    let ys = read_lines(ys).map_err(|error| error.at(2))?;
    let class = |cell: &Term| match cell.as_number() {
        Some(number) if number.fract() == 0.0 && (1.0..=class_count as f64).contains(&number) => {
            Ok(number as u32 - 1)
        }
        _ => Err(ShapeError::expected(
            &format!("the number of a property list, from 1 to {class_count}"),
            cell,
        )),
    };
    let row = |row: &Term| match each(row, "a row of cells", class)? {
        cells if cells.len() == xs.len() + 1 => Ok(cells),
        cells => Err(ShapeError::new(format!(
            "this row has {} cells, but the X lines make {}",
            cells.len(),
            xs.len() + 1
        ))),
    };
    let rows = each(rows, "a list of rows", row).map_err(|error| error.at(0))?;
    if rows.len() != ys.len() + 1 {
        return Err(ShapeError::new(format!(
            "the map has {} rows, but the Y lines make {}",
            rows.len(),
            ys.len() + 1
        ))
        .at(0));
    }
    Ok(Grid::new(&xs, &ys, rows.into_iter().flatten()))
}

fn read_lines(term: &Term) -> Result<Vec<f64>, ShapeError> {
    let lines = each(term, "a list of coordinates", number)?;
    match lines.windows(2).position(|pair| pair[1] - pair[0] <= TOLERANCE) {
        Some(index) => Err(ShapeError::new("a map's coordinates must rise strictly").at(index + 1)),
        None => Ok(lines),
    }
}
