//! Polygons and polyhedra from a user's vertices, checked to have a clear inside.
//!
//! A ring is taken as simple if filling it gives one piece with no hole and with the ring's own
//! area. A polyhedron must have two faces on every edge. Its faces are turned, by a walk from
//! neighbour to neighbour, until the two run along each edge in opposite ways. The sign of the
//! volume then tells the inside from the outside.

use std::collections::BTreeMap;

use super::Operation;
use super::planar::straightened;
use super::{FILM, Face, Mesh, Vector, spatial};
use crate::solid::budget::{Budget, Fault, Made};

/// A flat ring that does not cross itself. The errors call it `name`.
pub(in crate::solid) fn polygon(ring: &[Vector], name: &str, budget: &mut Budget) -> Made<Face> {
    let fault = |what: &str| Err(Fault::Degenerate(format!("{name} {what}")));
    // At worst, every side crosses every other.
    budget.spend(ring.len().saturating_pow(2))?;
    let face = Face::of(straightened(ring.iter().copied(), |point| point, FILM));
    if face.rings[0].len() < 3 {
        return fault("has no area");
    }
    let plane = face.plane();
    if face.area() <= FILM * FILM {
        return fault("crosses itself");
    }
    if !face.lies_in(&plane) {
        return fault("is not flat");
    }
    match &Face::overlay(&plane, std::slice::from_ref(&face), &[], Operation::Union)[..] {
        [filled]
            if filled.rings.len() == 1
                && (filled.area() - face.area()).abs() <= FILM * face.perimeter() =>
        {
            Ok(face)
        }
        _ => fault("crosses itself"),
    }
}

/// The body inside the faces, which count into `vertices` from 0 and may each run either way round.
pub(in crate::solid) fn polyhedron(
    vertices: &[Vector],
    faces: &[Vec<usize>],
    budget: &mut Budget,
) -> Made<Mesh> {
    let mut mesh = Mesh { vertices: vertices.to_vec(), triangles: Vec::new() };
    for (index, (face, turned)) in faces.iter().zip(turned_faces(faces)?).enumerate() {
        let ring: Vec<_> = face.iter().map(|&at| vertices[at]).collect();
        polygon(&ring, &format!("face {}", index + 1), budget)?;
        let cover = Face::of(ring).triangulated();
        let cover = if turned { cover.reversed() } else { cover };
        mesh.triangles.extend(
            cover.triangles.iter().map(|corners| corners.map(|at| face[at as usize] as u32)),
        );
    }
    if mesh.volume() < 0.0 {
        mesh = mesh.reversed();
    }
    // This drops the vertices that no face uses.
    let mut body = Mesh::default();
    mesh.pieces().iter().for_each(|piece| body.append(piece));
    if body.triangles.is_empty() {
        return Err(Fault::Degenerate("this polyhedron has no volume".into()));
    }
    budget.spend(body.triangles.len() * 10 * crate::solid::budget::BOOLEAN_COST)?;
    if spatial::crosses_itself(&body)? {
        return Err(Fault::Degenerate("this polyhedron passes through itself".into()));
    }
    Ok(body)
}

/// Which faces must be turned over, so that all run the same way round.
fn turned_faces(faces: &[Vec<usize>]) -> Made<Vec<bool>> {
    let mut edges: BTreeMap<[usize; 2], Vec<(usize, bool)>> = BTreeMap::new();
    for (index, face) in faces.iter().enumerate() {
        for (&from, &to) in face.iter().zip(face.iter().cycle().skip(1)) {
            edges.entry([from.min(to), from.max(to)]).or_default().push((index, from < to));
        }
    }
    let mut neighbours = vec![Vec::new(); faces.len()];
    for ([from, to], users) in edges {
        let [(first, rises), (second, also_rises)] = users[..] else {
            return Err(Fault::Degenerate(format!(
                "this polyhedron is not closed: the edge from vertex {} to vertex {} has {}, not 2",
                from + 1,
                to + 1,
                crate::text::counted(users.len(), "face")
            )));
        };
        neighbours[first].push((second, rises == also_rises));
        neighbours[second].push((first, rises == also_rises));
    }
    let mut turned: Vec<Option<bool>> = vec![None; faces.len()];
    for start in 0..faces.len() {
        let mut open = vec![(start, turned[start].unwrap_or(false))];
        while let Some((face, wanted)) = open.pop() {
            match turned[face].replace(wanted) {
                None => open.extend(
                    neighbours[face].iter().map(|&(next, differs)| (next, wanted != differs)),
                ),
                Some(before) if before == wanted => {}
                Some(_) => {
                    return Err(Fault::Degenerate("this polyhedron has only one side".into()));
                }
            }
        }
    }
    Ok(turned.into_iter().flatten().collect())
}
