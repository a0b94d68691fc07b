//! Between shapes on up to three axes and complexes of convex pieces.

use super::polytope::{HalfSpace, Point, Polytope, between, dot, padded};
use super::{Cell, Complex};
use crate::solid::budget::{Budget, Made};
use crate::solid::geometry::{
    self, Bounds, FILM, Face, Form, Mesh, Plane, Shape, Vector, combine, spatial,
};

fn lifted(vector: Vector) -> Point {
    padded(&vector.0, 0.0)
}

fn lowered(point: Point) -> Vector {
    Vector::padded(&point, 0.0)
}

impl Complex {
    pub(in crate::solid) fn of(shape: &Shape, budget: &mut Budget) -> Made<Complex> {
        let cell = |cell: &geometry::Cell| {
            let pieces = convex_pieces(&cell.form, budget)?;
            Ok(Cell { pieces, part: cell.part.clone(), colour: cell.colour })
        };
        let mut cells = shape.cells.iter().map(cell).collect::<Made<Vec<_>>>()?;
        cells.retain(|cell| !cell.pieces.is_empty());
        Ok(Complex { axes: shape.space, cells })
    }

    /// A complex of at most three axes as a shape. Its pieces may overlap.
    pub(in crate::solid) fn to_shape(&self, budget: &mut Budget) -> Made<Shape> {
        let mut cells = Vec::new();
        for cell in &self.cells {
            let forms = cell.pieces.iter().map(form).filter(|form| form.measure() > form.film());
            let marked = |form| geometry::Cell {
                part: cell.part.clone(),
                colour: cell.colour,
                ..geometry::Cell::new(form)
            };
            cells.extend(combine::union(&forms.map(marked).collect::<Vec<_>>(), budget)?);
        }
        Ok(Shape::new(self.axes, combine::structure(&cells, budget)?))
    }
}

fn form(piece: &Polytope) -> Form {
    let mut points = piece.vertices.clone();
    match (&piece.carrier().basis[..], &points[..]) {
        (&[across, up], _) => {
            let centre = piece.centre();
            let angle = |&point: &Point| {
                let offset = between(centre, point);
                dot(offset, up).atan2(dot(offset, across))
            };
            points.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
            Face::of(points.into_iter().map(lowered).collect::<Vec<_>>()).facing(Vector::UP).into()
        }
        ([_], &[from, to, ..]) => Form::Segment([from, to].map(lowered)),
        ([] | [_], _) => Form::Point(lowered(piece.centre())),
        (_, _) => spatial::hull(&points.into_iter().map(lowered).collect::<Vec<_>>()).into(),
    }
}

fn convex_pieces(form: &Form, budget: &mut Budget) -> Made<Vec<Polytope>> {
    budget.spend(form.weight())?;
    let polygon = |ring: &[Vector]| Polytope::polygon(ring.iter().copied().map(lifted).collect());
    let mut pieces = match form {
        Form::Point(point) => vec![Polytope::point(lifted(*point))],
        Form::Segment(ends) => vec![Polytope::segment(ends.map(lifted))],
        Form::Face(face) if is_convex(face) => vec![polygon(&face.rings[0])],
        Form::Face(face) => face.triangulated().corners().map(|it| polygon(&it)).collect(),
        Form::Body(mesh) => partition(mesh, budget)?,
    };
    pieces.retain(|piece| !piece.is_flat());
    Ok(pieces)
}

/// Whether it has no hole, and turns left at every corner.
fn is_convex(face: &Face) -> bool {
    let normal = face.plane().normal;
    let ways: Vec<_> = face.edges().map(|[from, to]| to - from).collect();
    let mut turns = ways.iter().zip(ways.iter().cycle().skip(1));
    face.rings.len() == 1 && turns.all(|(way, next)| way.unit().cross(*next).dot(normal) > FILM)
}

/// A binary space partition of a body by the planes of its own faces. A region that no face passes
/// through any more is inside if it lies behind the last plane.
fn partition(mesh: &Mesh, budget: &mut Budget) -> Made<Vec<Polytope>> {
    let mut patches: Vec<(Plane, Vec<Vector>)> = Vec::new();
    for face in mesh.faces() {
        let plane = face.plane();
        patches.extend(face.triangulated().corners().map(|corners| (plane, corners.to_vec())));
    }
    let bounds = Bounds::around(mesh.vertices.iter().copied());
    let mut waiting = vec![(Polytope::cuboid([bounds.low, bounds.high].map(lifted)), patches)];
    let mut pieces = Vec::new();
    while let Some((region, patches)) = waiting.pop() {
        let Some(&(plane, _)) = patches.first() else {
            pieces.push(region);
            continue;
        };
        budget.spend(patches.len())?;
        let backward = Plane { normal: -plane.normal, level: -plane.level };
        for (side, is_behind) in [(plane, false), (backward, true)] {
            let reaches = |ring: &[Vector]| ring.iter().any(|&point| side.height(point) > FILM);
            let patches: Vec<_> = (patches[1..].iter().filter(|(_, ring)| reaches(ring)))
                .map(|(plane, ring)| (*plane, side.clip(ring)))
                .collect();
            if is_behind || !patches.is_empty() {
                let half = HalfSpace { normal: lifted(side.normal), level: side.level }.opposite();
                waiting.extend(region.clipped(half, budget)?.map(|region| (region, patches)));
            }
        }
    }
    Ok(pieces)
}
