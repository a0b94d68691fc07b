//! The kinds of file.

use std::path::Path;

use super::error::Error;
use crate::solid;

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The sheet, as vectors.
    Svg,
    /// The sheet, as pixels.
    Png,
    /// The sheet, for CAD.
    Dxf,
    /// The text plan.
    Text,
    /// The drawing as data.
    Json,
    /// The design as a standard Unit.
    Unit,
    /// The building, in three dimensions.
    Model(solid::Format),
    /// The sheet, on paper and to scale.
    Pdf,
}

/// The formats that hold a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SheetFormat {
    Svg,
    Png,
    Dxf,
    Pdf,
}

impl Format {
    /// Each with its extension.
    pub const ALL: &[(&str, Format)] = &[
        ("svg", Self::Svg),
        ("png", Self::Png),
        ("pdf", Self::Pdf),
        ("dxf", Self::Dxf),
        ("txt", Self::Text),
        ("json", Self::Json),
        ("gcad", Self::Unit),
        ("glb", Self::Model(solid::Format::Glb)),
        ("obj", Self::Model(solid::Format::Obj)),
        ("stl", Self::Model(solid::Format::Stl)),
        ("ifc", Self::Model(solid::Format::Ifc)),
    ];

    /// The format with this extension, in either case.
    pub fn named(extension: &str) -> Option<Format> {
        let known = Self::ALL.iter().find(|(name, _)| name.eq_ignore_ascii_case(extension));
        known.map(|&(_, format)| format)
    }

    /// The format that a path's extension names.
    pub fn of_path(path: &Path) -> Result<Format, Error> {
        path.extension().and_then(|extension| Format::named(extension.to_str()?)).ok_or_else(|| {
            let known: Vec<&str> = Self::ALL.iter().map(|&(name, _)| name).collect();
            Error::Request(format!(
                "cannot tell the format of {}: it should end in .{}",
                path.display(),
                known.join(", .")
            ))
        })
    }

    /// Which writer takes a sheet to this format, if it holds one.
    pub(super) fn of_sheet(self) -> Option<SheetFormat> {
        match self {
            Format::Svg => Some(SheetFormat::Svg),
            Format::Png => Some(SheetFormat::Png),
            Format::Dxf => Some(SheetFormat::Dxf),
            Format::Pdf => Some(SheetFormat::Pdf),
            Format::Text | Format::Json | Format::Unit | Format::Model(_) => None,
        }
    }

    /// Whether it would garble a terminal.
    pub fn is_binary(self) -> bool {
        use solid::Format::{Glb, Ifc, Obj, Stl};
        match self {
            Format::Png | Format::Pdf | Format::Model(Glb | Stl) => true,
            Format::Svg | Format::Dxf | Format::Model(Obj | Ifc) => false,
            Format::Text | Format::Json | Format::Unit => false,
        }
    }
}
