//! A shape: cells of one kind that do not overlap.

use std::sync::Arc;

use smol_str::SmolStr;

use super::{Affine, Bounds, FILM, Face, Mesh, Vector};
use crate::drawing::Colour;
use crate::solid::budget::{Budget, Made, allow_cells};

/// A complex of cells that all have the same [`Form::rank`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    /// How many axes it is drawn on, from 1 to 3. An empty shape may have none.
    pub(crate) space: usize,
    pub(crate) cells: Vec<Cell>,
    pub(crate) edges: Vec<NamedEdge>,
}

/// One piece of a [`Shape`].
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(crate) form: Form,
    pub(crate) bounds: Bounds,
    /// Its name in the parts list.
    pub(crate) part: Option<SmolStr>,
    pub(crate) colour: Option<Colour>,
}

/// The geometry of a [`Cell`].
#[derive(Clone, Debug)]
pub(crate) enum Form {
    Point(Vector),
    Segment([Vector; 2]),
    Face(Arc<Face>),
    Body(Arc<Mesh>),
}

/// A place where another shape can be joined on.
#[derive(Clone, Debug)]
pub(crate) struct NamedEdge {
    pub(crate) name: SmolStr,
    pub(crate) ends: [Vector; 2],
    /// Points away from the shape.
    pub(crate) outward: Vector,
}

impl Shape {
    pub(crate) fn new(space: usize, cells: Vec<Cell>) -> Shape {
        Shape { space, cells, edges: Vec::new() }
    }

    pub(crate) fn of(space: usize, forms: impl IntoIterator<Item = Form>) -> Shape {
        Shape::new(space, forms.into_iter().map(Cell::new).collect())
    }

    /// The interval, rectangle or cuboid, with one dimension less for each side of no length.
    pub(crate) fn filling(space: usize, bounds: Bounds) -> Shape {
        let size = bounds.size();
        let sides: Vec<_> = (0..3).filter(|&axis| size[axis] > FILM).collect();
        let sweep = |form: Form, &axis: &usize| form.swept(Vector::axis(axis) * size[axis]);
        let form = match sides.len() {
            3 => Mesh::cuboid(bounds).into(),
            _ => sides.iter().fold(Form::Point(bounds.low), sweep),
        };
        Shape::of(space, [form])
    }

    /// The dimension of its cells, if it has any.
    pub(crate) fn rank(&self) -> Option<usize> {
        self.cells.first().map(|cell| cell.form.rank())
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::of_all(self.cells.iter().map(|cell| cell.bounds))
    }

    /// The work of copying it.
    pub(crate) fn weight(&self) -> usize {
        self.edges.len() + self.cells.iter().map(|cell| cell.form.weight()).sum::<usize>()
    }

    pub(crate) fn transformed(&self, map: &Affine) -> Shape {
        let edge = |edge: &NamedEdge| {
            let [from, to] = edge.ends.map(|end| map.point(end));
            let ends = if map.mirrors() { [to, from] } else { [from, to] };
            NamedEdge { name: edge.name.clone(), ends, outward: map.direction(edge.outward) }
        };
        Shape {
            space: self.space,
            cells: self.cells.iter().map(|cell| cell.transformed(map)).collect(),
            edges: self.edges.iter().map(edge).collect(),
        }
    }

    /// Each cell of this shape swept over each cell of the other, whose axes follow this one's.
    /// Together they must have no more than three axes.
    pub(in crate::solid) fn product(&self, other: &Shape, budget: &mut Budget) -> Made<Shape> {
        allow_cells(self.cells.len().saturating_mul(other.cells.len()))?;
        budget.spend(self.weight().saturating_mul(other.weight()))?;
        let shift =
            Affine::linear(std::array::from_fn(|axis| Vector::axis((axis + self.space) % 3)));
        let other = other.transformed(&shift);
        let mut cells = Vec::new();
        for first in &self.cells {
            for second in &other.cells {
                let form = match (&first.form, &second.form) {
                    (form, &Form::Point(by)) | (&Form::Point(by), form) => {
                        form.mapped(|at| at + by)
                    }
                    (form, &Form::Segment([from, to])) | (&Form::Segment([from, to]), form) => {
                        form.mapped(|at| at + from).swept(to - from)
                    }
                    // Two faces need four axes.
                    _ => continue,
                };
                cells.push(first.with(form));
            }
        }
        Ok(Shape::new(self.space + other.space, cells))
    }
}

impl Cell {
    pub(crate) fn new(form: impl Into<Form>) -> Cell {
        let form = form.into();
        Cell { bounds: Bounds::around(form.points()), form, part: None, colour: None }
    }

    /// Other geometry under the same name and colour.
    pub(crate) fn with(&self, form: impl Into<Form>) -> Cell {
        Cell { part: self.part.clone(), colour: self.colour, ..Cell::new(form) }
    }

    pub(crate) fn transformed(&self, map: &Affine) -> Cell {
        self.with(match (self.form.mapped(|point| map.point(point)), map.mirrors()) {
            (Form::Face(face), true) => Arc::unwrap_or_clone(face).reversed().into(),
            (Form::Body(mesh), true) => Arc::unwrap_or_clone(mesh).reversed().into(),
            (form, _) => form,
        })
    }
}

impl Form {
    /// 0 for a point, up to 3 for a body.
    pub(crate) fn rank(&self) -> usize {
        match self {
            Form::Point(_) => 0,
            Form::Segment(_) => 1,
            Form::Face(_) => 2,
            Form::Body(_) => 3,
        }
    }

    pub(crate) fn points(&self) -> Vec<Vector> {
        match self {
            Form::Point(point) => vec![*point],
            Form::Segment(ends) => ends.to_vec(),
            Form::Face(face) => face.points().collect(),
            Form::Body(mesh) => mesh.vertices.clone(),
        }
    }

    /// The number of its vertices.
    pub(crate) fn weight(&self) -> usize {
        match self {
            Form::Point(_) | Form::Segment(_) => 2,
            Form::Face(face) => face.rings.iter().map(Vec::len).sum(),
            Form::Body(mesh) => mesh.vertices.len(),
        }
    }

    /// Its length, area or volume. A point counts as 1.
    pub(crate) fn measure(&self) -> f64 {
        match self {
            Form::Point(_) => 1.0,
            Form::Segment([from, to]) => (*to - *from).length(),
            Form::Face(face) => face.area(),
            Form::Body(mesh) => mesh.volume(),
        }
    }

    /// Its area: of a face one side, of a body all round.
    pub(crate) fn area(&self) -> f64 {
        match self {
            Form::Point(_) | Form::Segment(_) => 0.0,
            Form::Face(face) => face.area(),
            Form::Body(mesh) => mesh.area(),
        }
    }

    /// The greatest measure that a film over its boundary could have.
    pub(crate) fn film(&self) -> f64 {
        FILM / 2.0
            * match self {
                Form::Point(_) | Form::Segment(_) => 2.0,
                Form::Face(face) => face.perimeter(),
                Form::Body(mesh) => mesh.area(),
            }
    }

    pub(crate) fn mapped(&self, map: impl Fn(Vector) -> Vector) -> Form {
        match self {
            Form::Point(point) => Form::Point(map(*point)),
            Form::Segment(ends) => Form::Segment(ends.map(map)),
            Form::Face(face) => face.mapped(map).into(),
            Form::Body(mesh) => mesh.mapped(map).into(),
        }
    }

    /// What it sweeps out, moving off its own line or plane. A body has nowhere to go.
    pub(crate) fn swept(self, by: Vector) -> Form {
        match self {
            Form::Point(point) => Form::Segment([point, point + by]),
            Form::Segment([from, to]) => {
                Face::of([from, to, to + by, from + by]).facing(Vector::UP).into()
            }
            Form::Face(face) => face.swept(by).into(),
            Form::Body(_) => self,
        }
    }
}

impl From<Face> for Form {
    fn from(face: Face) -> Form {
        Form::Face(Arc::new(face))
    }
}

impl From<Mesh> for Form {
    fn from(mesh: Mesh) -> Form {
        Form::Body(Arc::new(mesh))
    }
}
