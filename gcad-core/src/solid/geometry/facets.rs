//! The flat faces of a triangle mesh.
//!
//! This is region growing: from the largest triangle not yet taken, a face spreads over the neighbours that lie in
//! its plane. The edges at which it stops are then chained into rings. Every triangle ends in exactly one face.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::planar::straightened;
use super::{FILM, Face, Mesh, Plane, Vector};

impl Mesh {
    /// The flat sides: neighbouring triangles of one plane, taken together.
    pub(crate) fn faces(&self) -> Vec<Face> {
        let edges = |at: usize| {
            let [a, b, c] = self.triangles[at];
            [(a, b), (b, c), (c, a)]
        };
        let count = self.triangles.len();
        let owners: FxHashMap<_, _> =
            (0..count).flat_map(|at| edges(at).map(|edge| (edge, at))).collect();
        let normals: Vec<_> = self.area_vectors().collect();
        // A large triangle gives a truer plane than a sliver.
        let mut seeds: Vec<_> = (0..count).collect();
        seeds.sort_by(|&a, &b| normals[b].dot(normals[b]).total_cmp(&normals[a].dot(normals[a])));
        let mut face_of = vec![None; count];
        let mut faces = Vec::new();
        for seed in seeds {
            if face_of[seed].is_some() {
                continue;
            }
            let normal = normals[seed].unit();
            let plane = Plane {
                normal,
                level: normal.dot(self.vertices[self.triangles[seed][0] as usize]),
            };
            let is_flush = |at: usize| {
                self.triangles[at]
                    .iter()
                    .all(|&corner| plane.height(self.vertices[corner as usize]).abs() <= FILM)
            };
            face_of[seed] = Some(seed);
            let mut open = vec![seed];
            let mut outline = BTreeMap::<u32, Vec<u32>>::new();
            while let Some(triangle) = open.pop() {
                for (from, to) in edges(triangle) {
                    match owners.get(&(to, from)) {
                        Some(&next) if face_of[next] == Some(seed) => {}
                        Some(&next) if face_of[next].is_none() && is_flush(next) => {
                            face_of[next] = Some(seed);
                            open.push(next);
                        }
                        _ => outline.entry(from).or_default().push(to),
                    }
                }
            }
            let rings = self.rings(outline);
            if !rings.is_empty() {
                faces.push(Face { rings });
            }
        }
        faces
    }

    /// Follows edges, given as the ends that each vertex leads to, into rings.
    fn rings(&self, mut onward: BTreeMap<u32, Vec<u32>>) -> Vec<Vec<Vector>> {
        let mut rings = Vec::new();
        for start in onward.keys().copied().collect::<Vec<_>>() {
            let mut ring = Vec::new();
            let mut at = start;
            while let Some(next) = onward.get_mut(&at).and_then(Vec::pop) {
                ring.push(self.vertices[at as usize]);
                at = next;
            }
            rings.push(straightened(ring, |point| point, FILM));
        }
        rings.retain(|ring| ring.len() > 2);
        rings
    }
}
