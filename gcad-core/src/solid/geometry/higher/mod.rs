//! Shapes on more than three axes, after the polyhedral complexes of PLaSM: each cell is a set of
//! convex pieces. Slicing and projecting work on these for shapes on fewer axes too.

mod convert;
mod pieces;
mod polytope;

use std::array::from_fn;

use smol_str::SmolStr;

use crate::drawing::Colour;
use crate::solid::budget::{Budget, Made, allow_cells};
use polytope::{HalfSpace, Polytope, unit_along};
pub(in crate::solid) use polytope::{Point, along, between, dot, norm, padded};

/// Cells of one dimension that do not overlap.
#[derive(Clone, Debug, Default)]
pub(in crate::solid) struct Complex {
    /// How many axes it is drawn on.
    pub(in crate::solid) axes: usize,
    pub(in crate::solid) cells: Vec<Cell>,
}

#[derive(Clone, Debug)]
pub(in crate::solid) struct Cell {
    /// At least one. They lie in one carrier and hang together.
    pieces: Vec<Polytope>,
    pub(in crate::solid) part: Option<SmolStr>,
    pub(in crate::solid) colour: Option<Colour>,
}

impl Cell {
    /// Other pieces under the same name and colour.
    fn with(&self, pieces: Vec<Polytope>) -> Cell {
        Cell { pieces, part: self.part.clone(), colour: self.colour }
    }

    /// The same, as one cell for each group of them that hangs together.
    fn with_groups(&self, pieces: &[Polytope], budget: &mut Budget) -> Made<Vec<Cell>> {
        let cell =
            |group: Vec<usize>| self.with(group.iter().map(|&at| pieces[at].clone()).collect());
        Ok(pieces::connected(pieces, budget)?.into_iter().map(cell).collect())
    }

    /// The corners of its pieces.
    pub(in crate::solid) fn points(&self) -> impl Iterator<Item = Point> {
        self.pieces.iter().flat_map(|piece| piece.vertices.iter().copied())
    }

    /// The cells of the next lower dimension that bound it.
    pub(in crate::solid) fn facets(&self, budget: &mut Budget) -> Made<Vec<Cell>> {
        self.with_groups(&pieces::boundary(&self.pieces, budget)?, budget)
    }
}

impl Complex {
    /// The box between two corners.
    pub(in crate::solid) fn filling(axes: usize, bounds: [Point; 2]) -> Complex {
        let cell = Cell { pieces: vec![Polytope::cuboid(bounds)], part: None, colour: None };
        Complex { axes, cells: vec![cell] }
    }

    fn pieces(&self) -> impl Iterator<Item = &Polytope> + Clone {
        self.cells.iter().flat_map(|cell| &cell.pieces)
    }

    fn with(&self, cells: Vec<Cell>) -> Complex {
        Complex { axes: self.axes, cells }
    }

    /// The dimension of its cells, if it has any.
    pub(in crate::solid) fn rank(&self) -> Option<usize> {
        self.pieces().next().map(|piece| piece.rank)
    }

    /// The work of copying it.
    pub(in crate::solid) fn weight(&self) -> usize {
        self.pieces().map(Polytope::weight).sum()
    }

    pub(in crate::solid) fn has_film(&self) -> bool {
        self.pieces().any(Polytope::is_flat)
    }

    /// Its least and its greatest coordinates, if it has any cells.
    pub(in crate::solid) fn bounds(&self) -> Option<[Point; 2]> {
        self.pieces().map(|piece| piece.bounds).reduce(|[low, high], [other_low, other_high]| {
            [from_fn(|at| low[at].min(other_low[at])), from_fn(|at| high[at].max(other_high[at]))]
        })
    }

    pub(in crate::solid) fn measure(&self, budget: &mut Budget) -> Made<f64> {
        self.pieces().map(|piece| piece.measure(budget)).sum()
    }

    /// Under an affine map that flattens nothing.
    pub(in crate::solid) fn mapped(&self, map: impl Fn(Point) -> Point) -> Complex {
        let cell = |cell: &Cell| cell.with(cell.pieces.iter().map(|it| it.mapped(&map)).collect());
        self.with(self.cells.iter().map(cell).collect())
    }

    /// Each cell swept over each cell of the other, whose axes follow this one's. Together they
    /// must not pass the limit on axes.
    pub(in crate::solid) fn product(&self, other: &Complex, budget: &mut Budget) -> Made<Complex> {
        allow_cells(self.cells.len().saturating_mul(other.cells.len()))?;
        budget.spend(self.weight().saturating_mul(other.weight()))?;
        let shift = |mut point: Point| {
            point.rotate_right(self.axes);
            point
        };
        let other = other.mapped(shift);
        let mut cells = Vec::new();
        for first in &self.cells {
            for second in &other.cells {
                let pairs =
                    first.pieces.iter().flat_map(|a| second.pieces.iter().map(|b| a.swept(b)));
                cells.push(first.with(pairs.collect()));
            }
        }
        Ok(Complex { axes: self.axes + other.axes, cells })
    }

    /// Each cell's pieces replaced by what `change` makes of them.
    fn remade(
        &self,
        budget: &mut Budget,
        mut change: impl FnMut(&Polytope, &mut Budget) -> Made<Vec<Polytope>>,
    ) -> Made<Complex> {
        let mut cells = Vec::new();
        for cell in &self.cells {
            let changed = cell.pieces.iter().map(|piece| change(piece, budget));
            let pieces = changed.collect::<Made<Vec<_>>>()?.concat();
            cells.extend(cell.with_groups(&pieces, budget)?);
            allow_cells(cells.len())?;
        }
        Ok(self.with(cells))
    }

    /// With each piece less all that came before it, so that none overlap any more.
    pub(in crate::solid) fn structure(&self, budget: &mut Budget) -> Made<Complex> {
        let mut earlier: Vec<Polytope> = Vec::new();
        self.remade(budget, |piece, budget| {
            let left = pieces::without(piece, &earlier, budget)?;
            earlier.extend((!left.is_empty()).then(|| piece.clone()));
            Ok(left)
        })
    }

    pub(in crate::solid) fn difference(
        &self,
        other: &Complex,
        budget: &mut Budget,
    ) -> Made<Complex> {
        self.remade(budget, |piece, budget| pieces::without(piece, other.pieces(), budget))
    }

    /// What each cell has in common with each of the other's.
    pub(in crate::solid) fn intersection(
        &self,
        other: &Complex,
        budget: &mut Budget,
    ) -> Made<Complex> {
        let mut cells = Vec::new();
        for Cell { pieces: others, .. } in &other.cells {
            let common = self.remade(budget, |piece, budget| {
                others
                    .iter()
                    .filter_map(|it| pieces::common(piece, it, budget).transpose())
                    .collect()
            })?;
            cells.extend(common.cells);
        }
        Ok(Complex { axes: self.axes.max(other.axes), cells })
    }

    /// One cell for each connected piece, named and coloured like the first cell in it.
    pub(in crate::solid) fn union(&self, budget: &mut Budget) -> Made<Complex> {
        let owners: Vec<_> = self.cells.iter().flat_map(|it| vec![it; it.pieces.len()]).collect();
        let pieces: Vec<_> = self.pieces().cloned().collect();
        let cell = |group: Vec<usize>| {
            owners[group[0]].with(group.iter().map(|&at| pieces[at].clone()).collect())
        };
        Ok(self.with(pieces::connected(&pieces, budget)?.into_iter().map(cell).collect()))
    }

    /// The cells of the next lower dimension that have the shape on one side only.
    pub(in crate::solid) fn boundary(&self, budget: &mut Budget) -> Made<Complex> {
        let Some(first) = self.cells.first() else { return Ok(self.clone()) };
        Ok(self.with(first.with(self.pieces().cloned().collect()).facets(budget)?))
    }

    /// The cells of a lower dimension that bound these, each once.
    pub(in crate::solid) fn skeleton(&self, rank: usize, budget: &mut Budget) -> Made<Complex> {
        let mut skeleton = self.clone();
        while skeleton.rank().is_some_and(|own| own > rank) {
            let facets = skeleton.cells.iter().map(|cell| cell.facets(budget));
            skeleton = self.with(facets.collect::<Made<Vec<_>>>()?.concat()).structure(budget)?;
        }
        Ok(skeleton)
    }

    /// What has this coordinate on an axis, without that axis. Its pieces may overlap.
    pub(in crate::solid) fn slice(
        &self,
        axis: usize,
        level: f64,
        budget: &mut Budget,
    ) -> Made<Complex> {
        let half = HalfSpace { normal: unit_along(axis), level };
        self.without_axis(axis, |piece| Ok(piece.section(half, budget)?.into_iter().collect()))
    }

    /// Its shadow along an axis, without that axis. Its pieces may overlap.
    pub(in crate::solid) fn projection(&self, axis: usize, budget: &mut Budget) -> Made<Complex> {
        self.without_axis(axis, |piece| piece.front(axis, budget))
    }

    /// Of what `reduce` leaves, only the pieces of the highest dimension stay.
    fn without_axis(
        &self,
        axis: usize,
        mut reduce: impl FnMut(&Polytope) -> Made<Vec<Polytope>>,
    ) -> Made<Complex> {
        let drop_axis = |point: Point| padded(&[&point[..axis], &point[axis + 1..]].concat(), 0.0);
        let mut cells = Vec::new();
        for cell in &self.cells {
            let reduced = cell.pieces.iter().map(&mut reduce).collect::<Made<Vec<_>>>()?;
            let pieces = reduced.iter().flatten().map(|piece| piece.mapped(drop_axis));
            cells.push(cell.with(pieces.filter(|piece| !piece.is_flat()).collect()));
        }
        let highest = cells.iter().flat_map(|cell| &cell.pieces).map(|piece| piece.rank).max();
        cells.iter_mut().for_each(|cell| cell.pieces.retain(|piece| Some(piece.rank) == highest));
        cells.retain(|cell| !cell.pieces.is_empty());
        Ok(Complex { axes: self.axes.saturating_sub(1), cells })
    }
}
