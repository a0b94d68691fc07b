//! Binary STL.

use super::{Rounder, mesh_of};
use crate::solid::Model;
use crate::text::number;

const HEADER: usize = 80;

pub(super) fn write(model: &Model) -> Vec<u8> {
    let mut bytes = format!("G-CAD. Z is up, and one unit is {} m.", number(model.metres_per_unit))
        .into_bytes();
    bytes.resize(HEADER + 4, b' ');
    let (mut rounder, mut count) = (Rounder::default(), 0_u32);
    for cell in model.built().flat_map(|element| &element.cells) {
        let mesh = mesh_of(&cell.form);
        let vertices = rounder.round(&cell.form, mesh.vertices.iter().copied());
        for (triangle, [a, b, c]) in mesh.triangles.iter().zip(mesh.corners()) {
            let normal = (b - a).cross(c - a).unit().0.map(|value| value as f32);
            let corners = triangle.iter().flat_map(|&at| vertices[at as usize]);
            bytes.extend(normal.into_iter().chain(corners).flat_map(f32::to_le_bytes));
            bytes.extend([0, 0]);
            count += 1;
        }
    }
    bytes[HEADER..HEADER + 4].copy_from_slice(&count.to_le_bytes());
    bytes
}
