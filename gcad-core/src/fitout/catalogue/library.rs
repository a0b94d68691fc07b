//! The G-CAD files of the built-in catalogue, which the crate carries.

use std::path::Path;
use std::sync::LazyLock;

use crate::program::Program;
use crate::source::MemoryFiles;

macro_rules! library {
    ($name:literal) => {
        ($name, include_str!(concat!(env!("GCAD_LIBRARIES"), "/", $name)))
    };
}

/// The catalogue, then the files that it includes.
const FILES: [(&str, &str); 4] = [
    library!("catalogue.gcad"),
    library!("fittings.gcad"),
    library!("symbols.gcad"),
    library!("solids.gcad"),
];

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    let mut files = MemoryFiles::default();
    FILES.into_iter().for_each(|(name, text)| files.insert(name, text));
    Program::load(Path::new(FILES[0].0), &files).unwrap_or_default()
});

/// The built-in catalogue with its symbols and solids, in cm.
pub(crate) fn catalogue_program() -> &'static Program {
    &PROGRAM
}
