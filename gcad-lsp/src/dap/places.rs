//! The program's files and spans, as the client names and counts them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use gcad_core::program::Program;
use gcad_core::source::{Disk, FileId, Files, MemoryFiles, SourceFile, Span};
use gcad_core::text::printable;
use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::protocol::{Fields, Reply};

/// What the client said of itself in `initialize`.
#[derive(Clone, Copy)]
pub(super) struct Conventions {
    first_line: usize,
    first_column: usize,
    uses_uris: bool,
}

impl Conventions {
    pub(super) fn read(arguments: Fields<'_>) -> Result<Conventions, String> {
        Ok(Conventions {
            first_line: arguments.flag("linesStartAt1")?.unwrap_or(true).into(),
            first_column: arguments.flag("columnsStartAt1")?.unwrap_or(true).into(),
            uses_uris: arguments.text("pathFormat")? == Some("uri"),
        })
    }

    /// The client's number for a line that is counted from 1.
    pub(super) fn client_line(self, line: usize) -> usize {
        line.saturating_sub(1) + self.first_line
    }

    /// The reverse.
    pub(super) fn own_line(self, line: usize) -> usize {
        line.saturating_add(1 - self.first_line)
    }

    /// A path, which may be given as a `file:` URI.
    pub(super) fn path(self, text: &str) -> PathBuf {
        let url = Url::parse(text).ok().filter(|url| url.scheme() == "file");
        url.and_then(|url| url.to_file_path().ok()).unwrap_or_else(|| text.into())
    }

    fn spelling(self, path: &Path) -> String {
        let url = Url::from_file_path(path).ok().filter(|_| self.uses_uris);
        url.map_or_else(|| path.to_string_lossy().into_owned(), String::from)
    }
}

/// A file, as a client names it.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum SourceName {
    /// By its identity on the disk.
    Path(PathBuf),
    /// By the number under which the adapter serves its text, which is its [`FileId`] plus 1.
    Reference(usize),
}

impl SourceName {
    pub(super) fn read(source: Fields<'_>, conventions: Conventions) -> Result<SourceName, String> {
        match source.count("sourceReference")? {
            Some(reference @ 1..) => Ok(SourceName::Reference(reference)),
            Some(0) | None => {
                let path = conventions.path(source.required_text("path")?);
                Ok(SourceName::Path(Disk.identity(&path)))
            }
        }
    }
}

pub(super) struct Places {
    pub(super) conventions: Conventions,
    program: Arc<Program>,
    /// For each source, the file that has its text. The client gets any other source from the adapter.
    paths: Vec<Option<PathBuf>>,
}

impl Places {
    /// `find` gives the absolute path of a source's file.
    pub(super) fn new(
        program: Arc<Program>,
        conventions: Conventions,
        find: impl Fn(&SourceFile) -> Option<PathBuf>,
    ) -> Places {
        let files = program.sources().files().iter();
        let paths = files.map(|file| find(file).filter(|_| file.is_on_disk()).map(plain)).collect();
        Places { conventions, program, paths }
    }

    pub(super) fn path(&self, file: FileId) -> Option<&Path> {
        self.paths.get(file as usize)?.as_deref()
    }

    pub(super) fn file_named(&self, name: &SourceName) -> Option<FileId> {
        let is_named = |&file: &FileId| match name {
            SourceName::Reference(reference) => file as usize + 1 == *reference,
            SourceName::Path(wanted) => {
                self.path(file).is_some_and(|it| Disk.identity(it) == *wanted)
            }
        };
        self.files().find(is_named)
    }

    pub(super) fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        0..self.paths.len() as FileId
    }

    /// The protocol's `Source`.
    pub(super) fn source(&self, file: FileId) -> Value {
        let name = self.program.sources().file(file).and_then(|file| file.path().file_name());
        let name = printable(&name.unwrap_or_default().to_string_lossy()).into_owned();
        match self.path(file) {
            Some(path) => json!({"name": name, "path": self.conventions.spelling(path)}),
            None => {
                json!({"name": name, "sourceReference": file + 1, "origin": "as the run holds it"})
            }
        }
    }

    /// Answers `source`.
    pub(super) fn text(&self, arguments: Fields<'_>) -> Reply {
        let name = match arguments.count("sourceReference")? {
            Some(reference @ 1..) => SourceName::Reference(reference),
            Some(0) | None => SourceName::read(arguments.object("source")?, self.conventions)?,
        };
        let file = self.file_named(&name).and_then(|file| self.program.sources().file(file));
        let file = file.ok_or("The program has no such source")?;
        Ok(json!({"content": file.text(), "mimeType": "text/x-gcad"}))
    }

    /// An object with the span's `source`, `line`, `column`, `endLine` and `endColumn`. Columns are in UTF-16.
    pub(super) fn located(&self, span: Span) -> Value {
        let Some(file) = self.program.sources().file(span.file) else {
            return json!({"line": 0, "column": 0});
        };
        let position = |offset: u32| {
            let offset = file.text().floor_char_boundary(offset as usize);
            let (line, _) = file.line_and_column(offset);
            let column = file.text()[file.line_starts()[line - 1]..offset].encode_utf16().count();
            (self.conventions.client_line(line), column + self.conventions.first_column)
        };
        let (line, column) = position(span.start);
        let (end_line, end_column) = position(span.end);
        json!({
            "source": self.source(span.file),
            "line": line,
            "column": column,
            "endLine": end_line,
            "endColumn": end_column,
        })
    }
}

/// A path without the `..` of an include. Links are kept if they can be, since the editor knows a file by its spelling.
fn plain(path: PathBuf) -> PathBuf {
    let without_dots = MemoryFiles::default().identity(&path);
    let identity = Disk.identity(&path);
    if Disk.identity(&without_dots) == identity { without_dots } else { identity }
}
