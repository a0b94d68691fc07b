//! Reading the file that the user names, which is a program or a run.

use std::path::{Path, PathBuf};

use gcad_core::program::Overrides;
use gcad_core::search::Run;
use gcad_core::store;

use super::source::Checked;
use crate::paths::has_extension;

/// A file that has been read.
pub(in crate::explorer) enum Opened {
    Program(PathBuf, Checked),
    Run(PathBuf, Box<Run>),
}

impl Opened {
    pub(in crate::explorer) fn read(path: &Path, overrides: &Overrides) -> Result<Opened, String> {
        if has_extension(path, store::EXTENSION) || store::is_run_file(path) {
            if *overrides != Overrides::default() {
                return Err("a saved run keeps its constants, which --set cannot change".into());
            }
            let run = store::load(path).map_err(|error| error.to_string())?;
            return Ok(Opened::Run(path.to_owned(), Box::new(run)));
        }
        let checked = Checked::load(path, overrides)
            .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        overrides
            .stranger_to(&checked.program)
            .map_or(Ok(Opened::Program(path.to_owned(), checked)), Err)
    }
}
