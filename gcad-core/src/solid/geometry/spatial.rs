//! Boolean operations in space, hulls and triangulation. The only file that knows manifold-rust.

use manifold_rust::linalg::{Vec2, Vec3};
use manifold_rust::manifold::Manifold;
use manifold_rust::types::{Error, MeshGL64, OpType};

use super::Operation;
use super::planar::Ring;
use super::{FILM, Mesh, Vector};
use crate::solid::budget::{Fault, Made};

/// The operation on two closed meshes, with flat sides in as few triangles as the library can.
pub(super) fn boolean(first: &Mesh, second: &Mesh, operation: Operation) -> Made<Mesh> {
    let operation = match operation {
        Operation::Union => OpType::Add,
        Operation::Intersection => OpType::Intersect,
        Operation::Difference => OpType::Subtract,
    };
    let result = checked(import(first)?.boolean(&import(second)?, operation))?;
    Ok(export(&checked(result.as_original().simplify(FILM))?))
}

/// The least convex body around the points.
pub(super) fn hull(points: &[Vector]) -> Mesh {
    let points: Vec<_> =
        points.iter().map(|point| Vec3::new(point[0], point[1], point[2])).collect();
    export(&Manifold::hull(&points))
}

pub(super) fn crosses_itself(mesh: &Mesh) -> Made<bool> {
    Ok(import(mesh)?.has_self_intersections())
}

/// Anticlockwise triangles that fill the rings, whose vertices are numbered straight through.
pub(super) fn triangulate(rings: &[Ring]) -> Vec<[u32; 3]> {
    let ring = |ring: &Ring| ring.iter().map(|&[x, y]| Vec2::new(x, y)).collect();
    let triangles =
        manifold_rust::polygon::triangulate(&rings.iter().map(ring).collect(), -1.0, true);
    triangles.iter().map(|corners| [corners.x, corners.y, corners.z].map(|at| at as u32)).collect()
}

fn import(mesh: &Mesh) -> Made<Manifold> {
    checked(Manifold::from_mesh_gl64(&MeshGL64 {
        num_prop: 3,
        vert_properties: mesh.vertices.iter().flat_map(|vertex| vertex.0).collect(),
        tri_verts: mesh.triangles.iter().flatten().map(|&at| u64::from(at)).collect(),
        ..MeshGL64::default()
    }))
}

fn export(body: &Manifold) -> Mesh {
    let mesh = body.get_mesh_gl64(-1);
    let stride = (mesh.num_prop as usize).max(3);
    Mesh {
        vertices: mesh.vert_properties.chunks(stride).map(|at| Vector::padded(at, 0.0)).collect(),
        triangles: mesh.tri_verts.as_chunks().0.iter().map(|at| at.map(|at| at as u32)).collect(),
    }
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "the enum is not ours, and its other cases are all alike here"
)]
fn checked(body: Manifold) -> Made<Manifold> {
    match body.status() {
        Error::NoError => Ok(body),
        _ => Err(Fault::Degenerate("a body here is too thin or too tangled to be cut".into())),
    }
}
