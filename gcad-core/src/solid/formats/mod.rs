//! The file formats of a [`Model`].

mod glb;
mod ifc;
mod obj;
mod step;
mod stl;

use rustc_hash::FxHashSet;

use super::geometry::{Form, Mesh, Vector};
use super::{Error, Model};

/// A kind of file that holds a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Binary glTF, in metres with Y up.
    Glb,
    /// Wavefront OBJ, in the program's unit with Z up.
    Obj,
    /// Binary STL, in the program's unit with Z up.
    Stl,
    /// IFC4, in metres.
    Ifc,
}

impl Model {
    /// The bytes of a file. The same model always gives the same bytes.
    pub fn write(&self, format: Format) -> Result<Vec<u8>, Error> {
        let highest =
            self.built().flat_map(|element| &element.cells).map(|cell| cell.form.rank()).max();
        match (format, highest) {
            (_, None) => Err(Error::Request("there is nothing in this model".into())),
            (Format::Stl | Format::Ifc, Some(..2)) => Err(Error::Request(
                "this format holds no bare points or segments; give them a width with `offset`, or write .glb or .obj".into(),
            )),
            (Format::Glb, _) => Ok(glb::write(self)),
            (Format::Obj, _) => Ok(obj::write(self).into_bytes()),
            (Format::Stl, _) => Ok(stl::write(self)),
            (Format::Ifc, _) => Ok(ifc::write(self).into_bytes()),
        }
    }
}

/// A form as vertices and triangles. A point or a segment has no triangles.
fn mesh_of(form: &Form) -> Mesh {
    match form {
        Form::Body(mesh) => Mesh::clone(mesh),
        Form::Face(face) => face.triangulated(),
        Form::Point(_) | Form::Segment(_) => {
            Mesh { vertices: form.points(), triangles: Vec::new() }
        }
    }
}

/// Readers also weld vertices that are merely very near, so no two may be nearer than this.
const STEP: f64 = 1e-7;

/// Rounds vertices to single precision, and keeps those of bodies distinct. A reader welds equal vertices,
/// and where two bodies touch it would be left with edges of four triangles, in a mesh that is not closed.
#[derive(Default)]
struct Rounder(FxHashSet<[u32; 3]>);

impl Rounder {
    fn round(&mut self, form: &Form, vertices: impl IntoIterator<Item = Vector>) -> Vec<[f32; 3]> {
        let distinct = |vertex: Vector| {
            let mut point = vertex.0.map(|value| ((value / STEP).round() * STEP) as f32 + 0.0);
            while form.rank() == 3 && !self.0.insert(point.map(f32::to_bits)) {
                point = point.map(|value| (value + STEP as f32).next_up());
            }
            point
        };
        vertices.into_iter().map(distinct).collect()
    }
}
