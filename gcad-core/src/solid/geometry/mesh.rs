//! Triangle meshes, which are bodies when they are closed.

use std::collections::BTreeMap;

use super::{Bounds, FILM, OVERSHOOT, Vector};

/// Triangles that run anticlockwise, seen from outside.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Mesh {
    pub(crate) vertices: Vec<Vector>,
    pub(crate) triangles: Vec<[u32; 3]>,
}

impl Mesh {
    pub(crate) fn cuboid(bounds: Bounds) -> Mesh {
        const SIDES: [[u32; 4]; 6] =
            [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        let triangles = SIDES.iter().flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]]).collect();
        Mesh { vertices: bounds.corners().to_vec(), triangles }
    }

    /// The corners of each triangle.
    pub(crate) fn corners(&self) -> impl Iterator<Item = [Vector; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|at| self.vertices[at as usize]))
    }

    /// The normal of each triangle, twice as long as the triangle is large.
    pub(super) fn area_vectors(&self) -> impl Iterator<Item = Vector> {
        self.corners().map(|[a, b, c]| (b - a).cross(c - a))
    }

    /// The sum of the signed tetrahedra on the triangles. It is negative if they face inwards.
    pub(crate) fn volume(&self) -> f64 {
        // Measuring from a vertex keeps the digits of a small body that is far from the origin.
        let from = self.vertices.first().copied().unwrap_or_default();
        self.corners().map(|[a, b, c]| (a - from).dot((b - from).cross(c - from))).sum::<f64>()
            / 6.0
    }

    pub(crate) fn area(&self) -> f64 {
        self.area_vectors().map(Vector::length).sum::<f64>() / 2.0
    }

    pub(crate) fn is_film(&self) -> bool {
        self.volume().abs() <= self.area() * FILM / 2.0
    }

    pub(crate) fn mapped(&self, map: impl Fn(Vector) -> Vector) -> Mesh {
        let vertices = self.vertices.iter().map(|&vertex| map(vertex)).collect();
        Mesh { vertices, triangles: self.triangles.clone() }
    }

    pub(crate) fn reversed(mut self) -> Mesh {
        self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        self
    }

    pub(crate) fn append(&mut self, other: &Mesh) {
        let shift = self.vertices.len() as u32;
        self.vertices.extend(&other.vertices);
        self.triangles.extend(other.triangles.iter().map(|corners| corners.map(|at| at + shift)));
    }

    /// The body with its slanted sides a hair farther out.
    pub(super) fn overshooting(mut self) -> Mesh {
        let normals: Vec<_> = self.area_vectors().map(Vector::unit).collect();
        if normals.iter().any(|normal| normal.is_slanted()) {
            let mut moves = vec![Vec::new(); self.vertices.len()];
            for (triangle, normal) in self.triangles.iter().zip(normals) {
                let distance = if normal.is_slanted() { OVERSHOOT } else { 0.0 };
                triangle.iter().for_each(|&at| moves[at as usize].push((normal, distance)));
            }
            for (vertex, moves) in self.vertices.iter_mut().zip(moves) {
                // A side along the axes must stay exactly where it is, which least squares does not promise.
                let held = moves
                    .iter()
                    .filter(|(normal, distance)| *distance == 0.0 && *normal != Vector::ZERO);
                let step = held.fold(Vector::meeting(&moves), |step, (normal, _)| {
                    step.with(normal.main_axis(), 0.0)
                });
                *vertex = *vertex + step;
            }
        }
        self
    }

    /// The separate bodies, without films. If there is a cavity they stay together, so that it keeps its owner.
    pub(super) fn pieces(&self) -> Vec<Mesh> {
        // Union-find over the vertices: those of one triangle are in one shell.
        let mut leaders: Vec<usize> = (0..self.vertices.len()).collect();
        for &[a, b, c] in &self.triangles {
            for other in [b, c] {
                let first = leader(&mut leaders, a);
                let second = leader(&mut leaders, other);
                leaders[first.max(second)] = first.min(second);
            }
        }
        let mut shells: BTreeMap<usize, Mesh> = BTreeMap::new();
        let mut renumbered = Vec::with_capacity(leaders.len());
        for (at, &vertex) in self.vertices.iter().enumerate() {
            let shell = shells.entry(leader(&mut leaders, at as u32)).or_default();
            renumbered.push(shell.vertices.len() as u32);
            shell.vertices.push(vertex);
        }
        for triangle in &self.triangles {
            let shell = shells.entry(leader(&mut leaders, triangle[0])).or_default();
            shell.triangles.push(triangle.map(|at| renumbered[at as usize]));
        }
        let shells: Vec<_> = shells.into_values().filter(|shell| !shell.is_film()).collect();
        // The shell of a cavity faces inwards, so its volume is negative.
        if shells.iter().all(|shell| shell.volume() > 0.0) {
            return shells;
        }
        let mut whole = Mesh::default();
        shells.iter().for_each(|shell| whole.append(shell));
        vec![whole]
    }
}

/// The root of a vertex's set. It halves the path on the way.
fn leader(leaders: &mut [usize], vertex: u32) -> usize {
    let mut at = vertex as usize;
    while leaders[at] != at {
        leaders[at] = leaders[leaders[at]];
        at = leaders[at];
    }
    at
}
