//! One writer for each kind of file.

mod dxf;
mod json;
mod png;
mod svg;
mod unit;

pub(crate) use dxf::dxf;
pub(crate) use json::json;
pub(crate) use png::png;
pub(crate) use svg::{svg, xml_escape};
pub(crate) use unit::{UNIT_HEADER, standard_unit};
