//! Finding the files that a run's sources were read from, to show a step in the user's own editor.

use std::path::{Path, PathBuf};

use crate::source::{Files, SourceFile};

/// A `.gcad` file that has the very text of a source, under the source's path or its bare name in one of `folders`.
/// Anyone may have written the paths in a run file, so no other file is ever named.
pub fn find_copy(file: &SourceFile, folders: &[PathBuf], files: &dyn Files) -> Option<PathBuf> {
    let is_program = file.path().extension().is_some_and(|it| it.eq_ignore_ascii_case("gcad"));
    let names = [file.path(), Path::new(file.path().file_name().filter(|_| is_program)?)];
    let mut paths = names.iter().flat_map(|name| folders.iter().map(move |it| it.join(name)));
    paths.find(|path| files.read(path).is_ok_and(|text| *text == *file.text()))
}
