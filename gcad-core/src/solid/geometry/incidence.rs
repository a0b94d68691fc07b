//! The numbered vertices, edges and faces of a shape or a topology, and which lies on which.
//!
//! Points within `FILM` of each other are one vertex, and a side is cut into edges at every vertex
//! that lies on it. Points are compared pair by pair, so the work is quadratic and is charged to
//! the budget. Only edges and the sides of faces are stored; every other relation is derived when
//! it is asked for.

use std::collections::{BTreeSet, VecDeque};

use super::euler::Topology;
use super::higher::{self, Complex, Point, along, between, dot, norm, padded};
use super::{FILM, Form, Shape, Vector, skeleton};
use crate::solid::budget::{Budget, Made};

/// Comparing so many pairs of points costs one unit of geometric work.
const PAIRS_IN_A_UNIT: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::solid) enum Element {
    Vertex,
    Edge,
    Face,
}

/// All numbers count from 0.
#[derive(Default)]
pub(in crate::solid) struct Incidence {
    /// Those of a topology are all at the origin.
    pub(in crate::solid) vertices: Vec<Point>,
    /// The lower vertex first, and sorted.
    pub(in crate::solid) edges: Vec<[usize; 2]>,
    /// The sides of each, in order around it and then around any holes.
    pub(in crate::solid) faces: Vec<Vec<[usize; 2]>>,
}

type Line = [Point; 2];

fn unordered([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

impl Incidence {
    pub(in crate::solid) fn of_topology(topology: &Topology) -> Incidence {
        let sides = |ring: &Vec<usize>| {
            let pairs = ring.iter().zip(ring.iter().cycle().skip(1));
            pairs.filter(|(from, to)| from != to).map(|(&from, &to)| [from, to]).collect()
        };
        let faces: Vec<Vec<_>> = topology.faces.iter().map(sides).collect();
        let edges: BTreeSet<_> = faces.iter().flatten().copied().map(unordered).collect();
        let vertices = vec![Point::default(); topology.vertices];
        Incidence { vertices, edges: edges.into_iter().collect(), faces }
    }

    pub(in crate::solid) fn of_shape(shape: &Shape, budget: &mut Budget) -> Made<Incidence> {
        let lift = |vector: Vector| padded(&vector.0, 0.0);
        let mut lines = Vec::new();
        let mut faces = Vec::new();
        for cell in skeleton::skeleton(&shape.cells, 2, budget)? {
            match cell.form {
                Form::Point(point) => lines.push([lift(point); 2]),
                Form::Segment(ends) => lines.push(ends.map(lift)),
                Form::Face(face) => faces.push(face.edges().map(|ends| ends.map(lift)).collect()),
                // The skeleton has none.
                Form::Body(_) => {}
            }
        }
        let order = shape.cells.iter().flat_map(|cell| cell.form.points()).map(lift).collect();
        Incidence::new(order, &lines, &faces, budget)
    }

    pub(in crate::solid) fn of_complex(complex: &Complex, budget: &mut Budget) -> Made<Incidence> {
        // A cell of one dimension may be several segments in a row.
        let line = |cell: &higher::Cell| {
            let farthest = |from: Point| {
                let distance = |&point: &Point| norm(between(from, point));
                cell.points().max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(from)
            };
            let end = farthest(cell.points().next().unwrap_or_default());
            [farthest(end), end]
        };
        let skeleton = complex.skeleton(2, budget)?;
        let mut lines = Vec::new();
        let mut faces = Vec::new();
        for cell in &skeleton.cells {
            match skeleton.rank() {
                Some(2) => faces.push(cell.facets(budget)?.iter().map(line).collect()),
                _ => lines.push(line(cell)),
            }
        }
        let order = complex.cells.iter().flat_map(higher::Cell::points).collect();
        Incidence::new(order, &lines, &faces, budget)
    }

    /// From lone lines or points, and the sides of faces. Vertices are numbered as they come in
    /// `order`, so that a polyhedron keeps those that it was given.
    fn new(
        order: Vec<Point>,
        lines: &[Line],
        faces: &[Vec<Line>],
        budget: &mut Budget,
    ) -> Made<Incidence> {
        let ends: Vec<_> = lines.iter().chain(faces.iter().flatten()).flatten().copied().collect();
        let is_among = |points: &[Point], point| {
            points.iter().any(|&other| norm(between(point, other)) <= FILM)
        };
        let mut incidence = Incidence::default();
        budget.spend(order.len().saturating_mul(ends.len()) / PAIRS_IN_A_UNIT)?;
        for &point in order.iter().filter(|&&point| is_among(&ends, point)).chain(&ends) {
            budget.spend(incidence.vertices.len() / PAIRS_IN_A_UNIT)?;
            if !is_among(&incidence.vertices, point) {
                incidence.vertices.push(point);
            }
        }
        let split = |lines: &[Line]| lines.iter().flat_map(|&it| incidence.split(it)).collect();
        let mut faces: Vec<_> = faces.iter().map(|sides| in_rings(split(sides))).collect();
        faces.sort_by_cached_key(|sides| sides.iter().map(|it| it[0]).collect::<BTreeSet<_>>());
        let lone: VecDeque<_> = split(lines);
        let edges = faces.iter().flatten().chain(&lone).copied().map(unordered);
        let edges = edges.collect::<BTreeSet<_>>().into_iter().collect();
        Ok(Incidence { edges, faces, ..incidence })
    }

    /// A line as the edges between the vertices that lie on it.
    fn split(&self, [from, to]: Line) -> Vec<[usize; 2]> {
        let length = norm(between(from, to));
        let way = between(from, to).map(|it| it / length.max(FILM));
        let stop = |(number, &vertex): (usize, &Point)| {
            let place = dot(between(from, vertex), way).clamp(0.0, length);
            (norm(between(along(from, way, place), vertex)) <= FILM).then_some((place, number))
        };
        let mut stops: Vec<_> = self.vertices.iter().enumerate().filter_map(stop).collect();
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        stops.windows(2).map(|pair| [pair[0].1, pair[1].1]).collect()
    }

    pub(in crate::solid) fn count(&self, element: Element) -> usize {
        match element {
            Element::Vertex => self.vertices.len(),
            Element::Edge => self.edges.len(),
            Element::Face => self.faces.len(),
        }
    }

    /// The elements of one kind that lie on an element, or on which it lies. Of its own kind, they
    /// are those that share an edge with it, or for an edge a vertex.
    pub(in crate::solid) fn neighbours(
        &self,
        of: Element,
        number: usize,
        wanted: Element,
    ) -> Vec<usize> {
        use Element::{Edge, Face, Vertex};
        let edge = |side: [usize; 2]| self.edges.binary_search(&unordered(side)).ok();
        let through = |shared: Element| -> Vec<usize> {
            let further = |at| self.neighbours(shared, at, wanted);
            let all = self.neighbours(of, number, shared).into_iter().flat_map(further);
            all.filter(|&other| of != wanted || other != number).collect()
        };
        let mut found = match (of, wanted) {
            (Face, Vertex) => self.faces[number].iter().map(|side| side[0]).collect(),
            (Face, Edge) => self.faces[number].iter().copied().filter_map(edge).collect(),
            (Edge, Vertex) => self.edges[number].to_vec(),
            (Edge, Face) => {
                let has_it = |&face: &usize| {
                    self.faces[face].iter().any(|&side| unordered(side) == self.edges[number])
                };
                (0..self.faces.len()).filter(has_it).collect()
            }
            (Vertex, Edge) => {
                self.fan(number).into_iter().filter_map(|it| edge([number, it])).collect()
            }
            (Vertex, Vertex | Face) | (Face, Face) => through(Edge),
            (Edge, Edge) => through(Vertex),
        };
        let mut seen = BTreeSet::new();
        found.retain(|&number| seen.insert(number));
        found
    }

    /// The far ends of a vertex's edges. On a surface they come in order around it.
    fn fan(&self, vertex: usize) -> Vec<usize> {
        let corner = |sides: &Vec<[usize; 2]>| {
            let arriving = sides.iter().find(|side| side[1] == vertex)?;
            Some([sides.iter().find(|side| side[0] == vertex)?[1], arriving[0]])
        };
        let around = in_rings(self.faces.iter().filter_map(corner).collect());
        let edges = self.edges.iter().filter(|ends| ends.contains(&vertex));
        around.into_iter().flatten().chain(edges.map(|[a, b]| a + b - vertex)).collect()
    }
}

/// The pairs, ordered and turned so that each starts where the one before ends, where that can be.
fn in_rings(mut left: VecDeque<[usize; 2]>) -> Vec<[usize; 2]> {
    let mut chain = Vec::new();
    let mut next = left.pop_front();
    while let Some(pair) = next {
        chain.push(pair);
        let onward = left.iter().position(|it| it[0] == pair[1]);
        let backward = || left.iter().position(|it| it[1] == pair[1]);
        next = match (onward, onward.or_else(backward)) {
            (None, Some(at)) => left.remove(at).map(|[a, b]| [b, a]),
            (_, at) => left.remove(at.unwrap_or(0)),
        };
    }
    chain
}
