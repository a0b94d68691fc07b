//! Binary glTF 2.0: a node for each storey, one in it for each element, and a primitive for each cell.
//!
//! There are no normals. A viewer then shades each triangle flat, and the vertices can be shared, which keeps meshes closed.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::{Rounder, mesh_of};
use crate::drawing::{Colour, Pose};
use crate::solid::Model;
use crate::solid::geometry::{Cell, Vector};
use crate::solid::model::{GLASS, colour_of};

/// glTF's codes, which are OpenGL's, for the types of components and the targets of buffers.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
/// The drawing mode for cells of each rank: points, lines, and triangles for the other two.
const MODES: [u32; 4] = [0, 1, 4, 4];
/// The file's header of 12 bytes, and 8 for each of its two chunks.
const HEADER_BYTES: usize = 28;

pub(super) fn write(model: &Model) -> Vec<u8> {
    let mut buffers = Buffers::default();
    let mut nodes = Vec::new();
    let mut meshes = Vec::new();
    let mut children = vec![Vec::new(); model.levels.len()];
    for element in model.built().filter(|element| !element.cells.is_empty()) {
        let primitives: Vec<_> = element
            .cells
            .iter()
            .map(|cell| buffers.primitive(cell, model.metres_per_unit))
            .collect();
        children[element.level].push(nodes.len());
        let extras = json!({"kind": element.kind.name(), "type": element.type_name});
        nodes.push(json!({"name": element.name, "mesh": meshes.len(), "extras": extras}));
        meshes.push(json!({"name": element.name, "primitives": primitives}));
    }
    let first_storey = nodes.len();
    let storeys = model.levels.iter().zip(children).filter(|(_, children)| !children.is_empty());
    nodes.extend(storeys.map(|(level, children)| {
        let mut node = json!({"name": level.name, "children": children});
        // The vertices stay near the origin, where single precision holds them.
        if model.placement != Pose::WORLD {
            let Pose { origin: (x, y), axes: [along, _] } = model.placement;
            let (sin, cos) = (along.1.atan2(along.0) / 2.0).sin_cos();
            node["translation"] = json!([x, 0.0, -y].map(|value| value * model.metres_per_unit));
            node["rotation"] = json!([0.0, sin, 0.0, cos]);
        }
        node
    }));

    let Buffers { positions, indices, accessors, materials, .. } = buffers;
    let mut document = json!({
        "asset": {"version": "2.0", "generator": "G-CAD"},
        "scene": 0,
        "scenes": [{"name": model.title, "nodes": (first_storey..nodes.len()).collect::<Vec<_>>()}],
        "buffers": [{"byteLength": positions.len() + indices.len()}],
        "bufferViews": [
            {"buffer": 0, "byteLength": positions.len(), "byteStride": 12, "target": ARRAY_BUFFER},
            {"buffer": 0, "byteOffset": positions.len(), "byteLength": indices.len(), "target": ELEMENT_ARRAY_BUFFER},
        ],
    });
    for (key, list) in
        [("nodes", nodes), ("meshes", meshes), ("accessors", accessors), ("materials", materials)]
    {
        document[key] = Value::Array(list);
    }
    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let data = [positions, indices].concat();
    let word = |value: usize| (value as u32).to_le_bytes();
    let header = [
        *b"glTF",
        word(2),
        word(HEADER_BYTES + text.len() + data.len()),
        word(text.len()),
        *b"JSON",
    ];
    [header.as_flattened(), &text, &word(data.len()), b"BIN\0", &data].concat()
}

#[derive(Default)]
struct Buffers {
    positions: Vec<u8>,
    indices: Vec<u8>,
    accessors: Vec<Value>,
    materials: Vec<Value>,
    material_of: FxHashMap<(Colour, bool), usize>,
}

impl Buffers {
    fn primitive(&mut self, cell: &Cell, metres: f64) -> Value {
        let mesh = mesh_of(&cell.form);
        let rank = cell.form.rank();
        let y_up = mesh.vertices.iter().map(|&Vector([x, y, z])| Vector([x, z, -y]) * metres);
        let vertices = Rounder::default().round(&cell.form, y_up);
        let extreme = |pick: fn(f32, f32) -> f32| {
            [0, 1, 2].map(|axis| vertices.iter().map(|vertex| vertex[axis]).reduce(pick))
        };
        let indices = if rank < 2 { &[0, 1][..=rank] } else { mesh.triangles.as_flattened() };
        let first = self.accessors.len();
        self.accessors.extend([
            json!({"bufferView": 0, "byteOffset": self.positions.len(), "componentType": FLOAT, "type": "VEC3",
                   "count": vertices.len(), "min": extreme(f32::min), "max": extreme(f32::max)}),
            json!({"bufferView": 1, "byteOffset": self.indices.len(), "componentType": UNSIGNED_INT, "type": "SCALAR",
                   "count": indices.len()}),
        ]);
        self.positions.extend(vertices.iter().flatten().flat_map(|value| value.to_le_bytes()));
        self.indices.extend(indices.iter().flat_map(|index| index.to_le_bytes()));
        let material = self.material(colour_of(cell), rank == 2);
        json!({"attributes": {"POSITION": first}, "indices": first + 1, "mode": MODES[rank], "material": material})
    }

    fn material(&mut self, colour: Colour, two_sided: bool) -> usize {
        *self.material_of.entry((colour, two_sided)).or_insert_with(|| {
            let [red, green, blue] = [colour.0, colour.1, colour.2].map(linear);
            let (alpha, mode, roughness) = if colour == GLASS { (0.4, "BLEND", 0.1) } else { (1.0, "OPAQUE", 0.85) };
            self.materials.push(json!({
                "name": colour.to_string(), "alphaMode": mode, "doubleSided": two_sided,
                "pbrMetallicRoughness": {"baseColorFactor": [red, green, blue, alpha], "metallicFactor": 0, "roughnessFactor": roughness},
            }));
            self.materials.len() - 1
        })
    }
}

/// An sRGB channel as the light that it stands for.
fn linear(channel: u8) -> f64 {
    let value = f64::from(channel) / 255.0;
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4).min(1.0) }
}
