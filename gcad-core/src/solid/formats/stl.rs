//! Binary STL.

use super::{Rounder, mesh_of};
use crate::drawing::Pose;
use crate::solid::Model;
use crate::solid::geometry::Vector;
use crate::text::number;

/// The bytes of free text before the count of triangles, as the format fixes them.
const HEADER: usize = 80;

pub(super) fn write(model: &Model) -> Vec<u8> {
    let unit = number(model.metres_per_unit);
    let mut bytes = match model.stl_shift() {
        None => format!("G-CAD. Z is up, and one unit is {unit} m."),
        Some((x, y)) => format!("G-CAD. Z is up, one unit is {unit} m. Add {x} to X, {y} to Y."),
    }
    .into_bytes();
    let shift = model.stl_shift().unwrap_or_default();
    let placement = Pose::at(shift).relative(model.placement);
    let placed = |Vector([x, y, z]): Vector| {
        let (x, y) = placement.point((x, y));
        Vector([x, y, z])
    };
    bytes.resize(HEADER + 4, b' ');
    let mut rounder = Rounder::default();
    let mut count = 0_u32;
    for cell in model.built().flat_map(|element| &element.cells) {
        let mesh = mesh_of(&cell.form).mapped(placed);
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
