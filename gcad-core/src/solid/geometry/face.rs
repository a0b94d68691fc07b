//! Flat polygons with holes, anywhere in space.

use super::Operation;
use super::planar::{self, Ring};
use super::vector::sides;
use super::{Bounds, FILM, Mesh, OVERSHOOT, Vector, spatial};

/// The points whose height along `normal` is `level`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plane {
    pub(crate) normal: Vector,
    pub(crate) level: f64,
}

impl Plane {
    /// How far a point is in front.
    pub(crate) fn height(&self, point: Vector) -> f64 {
        self.normal.dot(point) - self.level
    }

    /// The part of a ring in front, by one pass of Sutherland and Hodgman's clipping.
    /// Where that falls apart, its pieces stay joined by lines of no width.
    pub(crate) fn clip(&self, ring: &[Vector]) -> Vec<Vector> {
        let mut kept = Vec::with_capacity(ring.len() + 2);
        for [from, to] in sides(ring) {
            let here = self.height(from);
            let there = self.height(to);
            if here >= 0.0 {
                kept.push(from);
            }
            if here * there < 0.0 {
                kept.push(from + (to - from) * (here / (here - there)));
            }
        }
        kept
    }

    /// The part of a segment in front.
    pub(crate) fn clip_segment(&self, [from, to]: [Vector; 2]) -> Option<[Vector; 2]> {
        let here = self.height(from);
        let there = self.height(to);
        let crossing = || from + (to - from) * (here / (here - there));
        match (here >= 0.0, there >= 0.0) {
            (true, true) => Some([from, to]),
            (true, false) => Some([from, crossing()]),
            (false, true) => Some([crossing(), to]),
            (false, false) => None,
        }
    }

    /// The two axes that draw the plane as it is seen from the front.
    fn drawing_axes(&self) -> [usize; 2] {
        let main = self.normal.main_axis();
        let next = (main + 1) % 3;
        let last = (main + 2) % 3;
        if self.normal[main] > 0.0 { [next, last] } else { [last, next] }
    }

    fn lift(&self, [u, v]: [f64; 2]) -> Vector {
        let [across, up] = self.drawing_axes();
        let main = self.normal.main_axis();
        let point = Vector::ZERO.with(across, u).with(up, v);
        point.with(main, -self.height(point) / self.normal[main])
    }
}

/// An area of one plane. Seen from the front, outlines run anticlockwise and holes clockwise.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Face {
    pub(crate) rings: Vec<Vec<Vector>>,
}

impl Face {
    pub(crate) fn of(ring: impl Into<Vec<Vector>>) -> Face {
        Face { rings: vec![ring.into()] }
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = Vector> {
        self.rings.iter().flatten().copied()
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = [Vector; 2]> {
        self.rings.iter().flat_map(|ring| sides(ring))
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::around(self.points())
    }

    /// The normal, as long as the area is large.
    fn area_vector(&self) -> Vector {
        let origin = self.points().next().unwrap_or_default();
        self.edges().fold(Vector::ZERO, |sum, [a, b]| sum + (a - origin).cross(b - origin)) * 0.5
    }

    pub(crate) fn area(&self) -> f64 {
        self.area_vector().length()
    }

    pub(crate) fn perimeter(&self) -> f64 {
        self.edges().map(|[a, b]| (b - a).length()).sum()
    }

    pub(crate) fn plane(&self) -> Plane {
        let normal = self.area_vector().unit();
        Plane { normal, level: normal.dot(self.points().next().unwrap_or_default()) }
    }

    pub(crate) fn lies_in(&self, plane: &Plane) -> bool {
        self.points().all(|point| plane.height(point).abs() <= FILM)
    }

    pub(crate) fn mapped(&self, map: impl Fn(Vector) -> Vector) -> Face {
        Face {
            rings: self.rings.iter().map(|ring| ring.iter().map(|&at| map(at)).collect()).collect(),
        }
    }

    pub(crate) fn reversed(mut self) -> Face {
        self.rings.iter_mut().for_each(|ring| ring.reverse());
        self
    }

    /// The same area, with its front on the side that `direction` points to.
    pub(crate) fn facing(self, direction: Vector) -> Face {
        if self.area_vector().dot(direction) < 0.0 { self.reversed() } else { self }
    }

    fn flattened(&self, plane: &Plane) -> Vec<Ring> {
        let axes = plane.drawing_axes();
        let flatten =
            |ring: &Vec<Vector>| ring.iter().map(|at| axes.map(|axis| at[axis])).collect();
        self.clone().facing(plane.normal).rings.iter().map(flatten).collect()
    }

    /// The connected pieces of an operation on faces that lie in `plane`. Each has its outline first.
    pub(crate) fn overlay(
        plane: &Plane,
        first: &[Face],
        second: &[Face],
        operation: Operation,
    ) -> Vec<Face> {
        let rings = |faces: &[Face]| -> Vec<Ring> {
            faces.iter().flat_map(|face| face.flattened(plane)).collect()
        };
        let lift = |ring: &Ring| ring.iter().map(|&at| plane.lift(at)).collect();
        let pieces = planar::overlay(&rings(first), &rings(second), operation, FILM);
        pieces.iter().map(|piece| Face { rings: piece.iter().map(lift).collect() }).collect()
    }

    /// The face with its slanted edges a hair farther out.
    pub(super) fn overshooting(&self) -> Face {
        let normal = self.plane().normal;
        let outward = |[from, to]: [Vector; 2]| {
            let along = (to - from).unit();
            (along.cross(normal), if along.is_slanted() { OVERSHOOT } else { 0.0 })
        };
        let grow = |ring: &Vec<Vector>| {
            let moves: Vec<_> = sides(ring).map(outward).collect();
            let corner = |at: usize| [moves[(at + ring.len() - 1) % ring.len()], moves[at]];
            (0..ring.len()).map(|at| ring[at] + Vector::meeting(&corner(at))).collect()
        };
        Face { rings: self.rings.iter().map(grow).collect() }
    }

    /// An open mesh that covers the face.
    pub(crate) fn triangulated(&self) -> Mesh {
        let triangles = spatial::triangulate(&self.flattened(&self.plane()));
        Mesh { vertices: self.points().collect(), triangles }
    }

    /// The body that the face sweeps out as it moves.
    pub(crate) fn swept(&self, by: Vector) -> Mesh {
        let base = self.clone().facing(by);
        let Mesh { mut vertices, triangles: cap } = base.triangulated();
        let top = vertices.len() as u32;
        vertices.extend(base.points().map(|point| point + by));
        let mut triangles: Vec<_> =
            cap.iter().flat_map(|&[a, b, c]| [[a, c, b], [a + top, b + top, c + top]]).collect();
        let mut first = 0;
        for count in base.rings.iter().map(|ring| ring.len() as u32) {
            for (a, b) in (0..count).map(|at| (first + at, first + (at + 1) % count)) {
                triangles.extend([[a, b, b + top], [a, b + top, a + top]]);
            }
            first += count;
        }
        Mesh { vertices, triangles }
    }
}
