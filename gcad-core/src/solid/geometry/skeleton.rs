//! The faces, edges and vertices of a complex, and its boundary.
//!
//! The skeleton of rank k is the set of cells of that rank that bound the complex's own; it is not
//! the medial axis. Each cell is replaced by its facets until the rank is reached, and what
//! neighbours share is then kept once. Faces are made disjoint by a Boolean operation. Segments are
//! split at every vertex that lies on them, after which equal ones have the same pair of vertex
//! numbers.
//!
//! The boundary of faces or segments is those of their facets that occur exactly once. The boundary
//! of bodies is the faces of their union.

use std::collections::BTreeMap;

use super::{Bounds, BoxTree, Cell, FILM, Form, Vector, combine};
use crate::solid::budget::{BOOLEAN_COST, Budget, Made, allow_cells};

/// The cells of a lower rank that bound these, each once.
pub(in crate::solid) fn skeleton(
    cells: &[Cell],
    rank: usize,
    budget: &mut Budget,
) -> Made<Vec<Cell>> {
    if cells.first().is_none_or(|cell| cell.form.rank() <= rank) {
        return Ok(cells.to_vec());
    }
    let mut parts = facets(cells, budget)?;
    while parts.first().is_some_and(|part| part.form.rank() > rank) {
        parts = facets(&parts, budget)?;
    }
    if rank == 2 {
        // Most shared faces are equal, and leaving those out first saves a Boolean operation each.
        let vertices = Vertices::among(&parts, budget)?;
        let mut seen = std::collections::BTreeSet::new();
        parts.retain(|part| seen.insert(vertices.numbers(&part.form)));
        return combine::structure(&parts, budget);
    }
    let distinct: Vec<_> = counted(&parts, budget)?.into_iter().map(|(cell, _)| cell).collect();
    allow_cells(distinct.len())?;
    Ok(distinct)
}

/// The cells of the next lower rank that have the shape on one side only.
pub(in crate::solid) fn boundary(cells: &[Cell], budget: &mut Budget) -> Made<Vec<Cell>> {
    if cells.first().is_some_and(|cell| cell.form.rank() == 3) {
        let whole = combine::union(cells, budget)?;
        return facets(&whole, budget);
    }
    let parts = facets(cells, budget)?;
    Ok(counted(&parts, budget)?
        .into_iter()
        .filter(|(_, uses)| *uses == 1)
        .map(|(cell, _)| cell)
        .collect())
}

/// What bounds each cell, shared or not.
fn facets(cells: &[Cell], budget: &mut Budget) -> Made<Vec<Cell>> {
    let mut parts = Vec::new();
    for cell in cells {
        budget.spend(cell.form.weight() * BOOLEAN_COST / 4)?;
        match &cell.form {
            Form::Point(_) => {}
            Form::Segment(ends) => parts.extend(ends.map(|end| cell.with(Form::Point(end)))),
            Form::Face(face) => {
                parts.extend(face.edges().map(|ends| cell.with(Form::Segment(ends))))
            }
            Form::Body(mesh) => parts.extend(mesh.faces().into_iter().map(|face| cell.with(face))),
        }
    }
    Ok(parts)
}

/// Each distinct point or segment, and how often it occurs. A segment is first split wherever another ends on it.
fn counted(parts: &[Cell], budget: &mut Budget) -> Made<Vec<(Cell, usize)>> {
    let vertices = Vertices::among(parts, budget)?;
    let mut distinct: Vec<(Cell, usize)> = Vec::new();
    let mut positions = BTreeMap::new();
    for part in parts {
        let pieces = match part.form {
            Form::Segment(ends) => vertices.split(ends, budget)?,
            Form::Point(_) | Form::Face(_) | Form::Body(_) => vec![part.form.clone()],
        };
        for piece in pieces {
            let at = *positions.entry(vertices.numbers(&piece)).or_insert(distinct.len());
            match distinct.get_mut(at) {
                Some((_, uses)) => *uses += 1,
                None => distinct.push((part.with(piece), 1)),
            }
        }
    }
    Ok(distinct)
}

/// The vertices of some cells, numbered so that those in one place share a number.
pub(super) struct Vertices {
    points: Vec<Vector>,
    tree: BoxTree,
}

impl Vertices {
    pub(super) fn among(cells: &[Cell], budget: &mut Budget) -> Made<Vertices> {
        let mut points: Vec<_> = cells.iter().flat_map(|cell| cell.form.points()).collect();
        budget.spend(points.len() * BOOLEAN_COST / 4)?;
        points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        points.dedup();
        Ok(Vertices {
            tree: BoxTree::new(points.iter().map(|&point| Bounds::around([point]))),
            points,
        })
    }

    /// The number of a point that is among the vertices.
    pub(super) fn number(&self, point: Vector) -> usize {
        self.tree.meeting(Bounds::around([point]).grown(FILM)).first().copied().unwrap_or_default()
    }

    fn numbers(&self, form: &Form) -> Vec<usize> {
        let mut numbers: Vec<_> =
            form.points().into_iter().map(|point| self.number(point)).collect();
        numbers.sort_unstable();
        numbers
    }

    /// A segment in pieces, cut at each vertex that lies on it.
    fn split(&self, [from, to]: [Vector; 2], budget: &mut Budget) -> Made<Vec<Form>> {
        let along = (to - from).unit();
        let length = (to - from).length();
        let place = |point: Vector| (point - from).dot(along);
        let near = self.tree.meeting(Bounds::around([from, to]).grown(FILM));
        budget.spend(near.len())?;
        let mut stops: Vec<_> = near.into_iter().map(|at| self.points[at]).collect();
        stops.retain(|&stop| {
            (stop - from).cross(along).length() <= FILM
                && (FILM..length - FILM).contains(&place(stop))
        });
        stops.extend([from, to]);
        stops.sort_by(|&a, &b| place(a).total_cmp(&place(b)));
        stops.dedup_by(|next, kept| place(*next) - place(*kept) <= FILM);
        Ok(stops.windows(2).map(|pair| Form::Segment([pair[0], pair[1]])).collect())
    }
}
