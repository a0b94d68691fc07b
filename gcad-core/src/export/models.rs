//! The files of a model in three dimensions, and of views of it.

use super::error::Error;
use super::format::Format;
use super::options::Options;
use crate::solid::{self, Model, View};

/// The bytes of the file, and what its reader must be told. The model is built only if the format can hold it.
pub(super) fn file(
    model: impl FnOnce() -> Result<Model, solid::Error>,
    view: Option<&View>,
    format: Format,
    options: &Options,
) -> Result<(Vec<u8>, Option<String>), Error> {
    let refusal = |reason: &str| Err(solid::Error::Request(reason.to_owned()));
    let made = match (format, view) {
        (Format::Model(format), None) => {
            model().and_then(|model| Ok((model.write(format)?, note(&model, format))))
        }
        (Format::Svg, Some(view)) => model().and_then(|it| Ok((it.svg(view)?.into_bytes(), None))),
        (Format::Png, Some(view)) => {
            model().and_then(|it| Ok((it.png(view, options.width)?, None)))
        }
        (Format::Model(_), Some(_)) => refusal("a view is a picture: write it to .svg or .png"),
        (Format::Svg | Format::Png, None)
        | (Format::Pdf | Format::Dxf | Format::Text | Format::Json | Format::Unit, _) => {
            refusal("a model goes to .glb, .obj, .stl or .ifc, and a view of it to .svg or .png")
        }
    };
    made.map_err(Error::of_solid)
}

fn note(model: &Model, format: solid::Format) -> Option<String> {
    let (x, y) = model.stl_shift().filter(|_| format == solid::Format::Stl)?;
    Some(format!("STL cannot hold survey coordinates: add {x} to each X and {y} to each Y"))
}
