//! The program as it is on disk: finding it, watching it and reading it again.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gcad_core::check::check;
use gcad_core::diagnostic::Diagnostic;
use gcad_core::program::{Overrides, Program};
use gcad_core::source::{Disk, Encoding, Files, SourceFile, Span};

use super::watch::Watcher;
use crate::explorer::job::{Job, Waker};
use crate::paths::is_source;

/// A program with what is wrong with it.
#[derive(Clone, Default)]
pub(in crate::explorer) struct Checked {
    pub(in crate::explorer) program: Arc<Program>,
    pub(in crate::explorer) diagnostics: Vec<Diagnostic>,
    /// Every path that was asked for, as it was spelt. An include that is missing is among them.
    sought: Vec<PathBuf>,
}

impl Checked {
    pub(super) fn load(path: &Path, overrides: &Overrides) -> io::Result<Checked> {
        let disk = RecordingDisk::default();
        let program = Program::load_with(path, &disk, overrides)?;
        Ok(Checked {
            diagnostics: check(&program),
            program: Arc::new(program),
            sought: disk.sought.take(),
        })
    }
}

/// The disk, with a list of what was read from it.
#[derive(Default)]
struct RecordingDisk {
    sought: RefCell<Vec<PathBuf>>,
}

impl Files for RecordingDisk {
    fn read(&self, path: &Path) -> io::Result<Arc<str>> {
        self.read_encoded(path).map(|(text, _)| text)
    }

    fn read_encoded(&self, path: &Path) -> io::Result<(Arc<str>, Encoding)> {
        self.sought.borrow_mut().push(path.to_owned());
        Disk.read_encoded(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }
}

/// The latest reading of the sources.
#[derive(Default)]
pub(in crate::explorer) struct Source {
    latest: Checked,
    /// The main file, once it is known to be the user's.
    path: Option<PathBuf>,
    /// The folders in which the paths of a run file are looked for. Empty for a program that the user named.
    folders: Vec<PathBuf>,
    has_changed: Arc<AtomicBool>,
    reading: Job<io::Result<Checked>>,
    watcher: Option<Watcher>,
}

impl Source {
    /// A program that the user named.
    pub(in crate::explorer) fn of_program(path: PathBuf, latest: Checked, waker: &Waker) -> Source {
        let mut source = Source { latest, path: Some(path), ..Source::default() };
        source.watch(waker);
        source
    }

    /// The sources inside a run file. They are watched only if the same text is found on disk.
    pub(in crate::explorer) fn of_run(path: &Path, program: Arc<Program>, waker: &Waker) -> Source {
        let folders = [Path::new("."), path].map(|path| path.canonicalize().unwrap_or_default());
        let [here, file] = folders;
        let folders =
            [Some(here), file.parent().map(Path::to_owned)].into_iter().flatten().collect();
        let latest = Checked { program: program.clone(), ..Checked::default() };
        let mut source = Source { latest, folders, ..Source::default() };
        let main = program.sources().file(0);
        source.path = main.and_then(|main| source.find(main).filter(|path| has_text(path, main)));
        source.watch(waker);
        source
    }

    /// The newest reading, errors or not. It is the run's own program until a file changes.
    pub(in crate::explorer) fn program(&self) -> &Arc<Program> {
        &self.latest.program
    }

    pub(in crate::explorer) fn diagnostics(&self) -> &[Diagnostic] {
        &self.latest.diagnostics
    }

    pub(in crate::explorer) fn is_broken(&self) -> bool {
        self.diagnostics().iter().any(Diagnostic::is_error)
    }

    /// The main file on disk.
    pub(in crate::explorer) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The file to edit for a place, as an absolute path that no editor can take for an option, and the line.
    pub(in crate::explorer) fn locate(
        &mut self,
        program: &Program,
        span: Span,
        waker: &Waker,
    ) -> Result<(PathBuf, usize), String> {
        let file = program.sources().file(span.file).ok_or("There is no source to edit")?;
        let path = self.find(file).ok_or_else(|| {
            format!("This run's source, {}, is not here to edit", file.path().display())
        })?;
        if self.path.is_none() {
            self.path = program.sources().file(0).and_then(|main| self.find(main));
            self.watch(waker);
        }
        let (line, _) = file.line_and_column(span.start as usize);
        Ok((path, line))
    }

    /// Anyone may have written the paths in a run file. One is followed only to a `.gcad` file that has the very
    /// text which the run holds, or else lies under the current folder or the run's.
    fn find(&self, file: &SourceFile) -> Option<PathBuf> {
        if !file.is_on_disk() {
            return None;
        }
        if self.folders.is_empty() {
            return std::path::absolute(file.path()).ok();
        }
        let names = [file.path(), Path::new(file.path().file_name()?)];
        let found: Vec<PathBuf> = (names.iter())
            .flat_map(|name| self.folders.iter().map(move |folder| folder.join(name)))
            .filter_map(|path| path.canonicalize().ok())
            .filter(|path| path.is_file() && is_source(path))
            .collect();
        let is_near = |path: &&PathBuf| self.folders.iter().any(|folder| path.starts_with(folder));
        found
            .iter()
            .find(|path| has_text(path, file))
            .or_else(|| found.iter().find(is_near))
            .cloned()
    }

    fn watch(&mut self, waker: &Waker) {
        let Some(main) = self.path.clone() else { return };
        let includes = self.program().sources().files().iter().skip(1);
        let mut paths: Vec<_> = includes.filter_map(|file| self.find(file)).chain([main]).collect();
        paths.extend(self.latest.sought.iter().cloned());
        let has_changed = self.has_changed.clone();
        let waker = waker.clone();
        self.watcher = Some(Watcher::new(&paths, move || {
            has_changed.store(true, Ordering::Relaxed);
            waker.wake();
        }));
    }

    /// Reads the files again, as after an editor has closed.
    pub(in crate::explorer) fn reread(&self, waker: &Waker) {
        if let Some(path) = self.path.clone() {
            let overrides = self.program().overrides();
            self.reading.start(waker, move |_| Checked::load(&path, &overrides));
        }
    }

    /// Takes in a new reading. Says whether its text differs from the last.
    pub(in crate::explorer) fn update(&mut self, waker: &Waker) -> io::Result<bool> {
        if self.has_changed.swap(false, Ordering::Relaxed) {
            self.reread(waker);
        }
        let Some(read) = self.reading.take().transpose()? else { return Ok(false) };
        let old = self.program().sources().files();
        let new = read.program.sources().files();
        if old.iter().map(SourceFile::text).eq(new.iter().map(SourceFile::text)) {
            return Ok(false);
        }
        self.latest = read;
        self.watch(waker);
        Ok(true)
    }
}

fn has_text(path: &Path, file: &SourceFile) -> bool {
    Disk.read(path).is_ok_and(|text| *text == *file.text())
}
