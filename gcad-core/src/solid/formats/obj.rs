//! Wavefront OBJ. Colours are on the vertices, so that one file is enough.

use std::fmt::Write;

use super::{Rounder, mesh_of};
use crate::drawing::Pose;
use crate::solid::Model;
use crate::solid::geometry::Form;
use crate::solid::model::colour_of;
use crate::text::number;

pub(super) fn write(model: &Model) -> String {
    let mut text =
        format!("# G-CAD. Z is up, and one unit is {} m.\n", number(model.metres_per_unit));
    let mut rounder = Rounder::default();
    let mut first = 1;
    for element in model.built() {
        // A space would end the name, `#` start a comment and `\` join the next line.
        let name = element
            .name
            .replace(|c: char| c.is_whitespace() || c.is_control() || "#\\".contains(c), "_");
        let _ = writeln!(text, "o {name}");
        for cell in &element.cells {
            let mesh = mesh_of(&cell.form);
            let colour = colour_of(cell);
            let colour = [colour.0, colour.1, colour.2]
                .map(|value| format!("{:.3}", f64::from(value) / 255.0))
                .join(" ");
            for [x, y, z] in rounder.round(&cell.form, mesh.vertices.iter().copied()) {
                let _ = if model.placement == Pose::WORLD {
                    writeln!(text, "v {x} {y} {z} {colour}")
                } else {
                    // Placed in double precision, from the decimals that single precision stands for.
                    let [x, y] =
                        [x, y].map(|value| value.to_string().parse().unwrap_or(f64::from(value)));
                    let (x, y) = model.placement.point((x, y));
                    writeln!(text, "v {x} {y} {z} {colour}")
                };
            }
            let _ = match cell.form {
                Form::Point(_) => writeln!(text, "p {first}"),
                Form::Segment(_) => writeln!(text, "l {first} {}", first + 1),
                Form::Face(_) | Form::Body(_) => mesh.triangles.iter().try_for_each(|[a, b, c]| {
                    writeln!(text, "f {} {} {}", first + a, first + b, first + c)
                }),
            };
            first += mesh.vertices.len() as u32;
        }
    }
    text
}
