//! The open buffers, the folders around them, and which program each file is seen in.
//!
//! Each buffer keeps its checked program until one of that program's files changes. A program with
//! gaps is dropped on any change, since the changed file may be what it lacks. A file that uses
//! names which it does not define is shown in the largest program that includes it.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::completion::MARKER;
use super::{Completion, SignatureHelp, View};
use crate::program::Program;
use crate::source::{Disk, Encoding, Files};

/// Levels of folders in which the paths for an include are offered.
const OFFERED_DEPTH: usize = 2;

/// The disk, with an editor's buffers in front of it.
#[derive(Clone)]
pub struct Workspace {
    /// What has been saved. Nothing here reads a file or a folder in any other way.
    saved: Arc<dyn Files + Send + Sync + RefUnwindSafe>,
    folders: Vec<PathBuf>,
    /// By [`Workspace::key`].
    buffers: BTreeMap<PathBuf, Buffer>,
}

#[derive(Clone)]
struct Buffer {
    /// As the editor names it, which is what includes are relative to.
    path: PathBuf,
    text: Arc<str>,
    /// With the keys of its program's files. `None` once one of those has changed.
    view: Option<(View, Vec<PathBuf>)>,
    /// The outermost file that includes it, once that has been looked for.
    includer: Option<Option<PathBuf>>,
}

impl Default for Workspace {
    fn default() -> Workspace {
        Workspace::over(Disk)
    }
}

impl Workspace {
    fn over(saved: impl Files + Send + Sync + RefUnwindSafe + 'static) -> Workspace {
        Workspace { saved: Arc::new(saved), folders: Vec::new(), buffers: BTreeMap::new() }
    }

    /// The folders to search for the users of a library, and for symbols.
    pub fn folders(&mut self) -> &mut Vec<PathBuf> {
        &mut self.folders
    }

    /// The name that all paths to one file share, whether it has been saved or not.
    pub fn key(&self, path: &Path) -> PathBuf {
        let in_real_folder = || Some(self.saved.identity(path.parent()?).join(path.file_name()?));
        self.saved.identity(&in_real_folder().unwrap_or_else(|| path.to_owned()))
    }

    /// Opens a buffer, or changes it. With `None`, closes it.
    pub fn set_text(&mut self, path: &Path, text: Option<Arc<str>>) {
        let key = self.key(path);
        let old = self.buffers.remove(&key);
        // Looking for includers reads the disk, so it is done again only if an include has changed.
        let keeps_includes = old
            .as_ref()
            .zip(text.as_ref())
            .is_some_and(|(old, new)| included_paths(&old.text).eq(included_paths(new)));
        for buffer in self.buffers.values_mut() {
            // A program with an error may be waiting for this very file, to include it or to be included.
            let may_depend = |(view, keys): &mut (View, Vec<PathBuf>)| {
                keys.contains(&key) || view.program().has_gaps || lacks_units(view)
            };
            if buffer.view.take_if(may_depend).is_some() && !keeps_includes {
                buffer.includer = None;
            }
        }
        let includer = old.and_then(|buffer| buffer.includer);
        self.buffers.extend(
            text.map(|text| (key, Buffer { path: path.to_owned(), text, view: None, includer })),
        );
    }

    /// Forgets what was read from the disk.
    pub fn reload(&mut self) {
        self.buffers.values_mut().for_each(|buffer| (buffer.view, buffer.includer) = (None, None));
    }

    /// A file in its own program or, if it uses Units or constants that only an includer defines, in the includer's.
    pub fn view(&mut self, path: &Path) -> Option<View> {
        let key = self.key(path);
        let buffer = self.buffers.get(&key);
        if let Some((view, _)) = buffer.and_then(|buffer| buffer.view.as_ref()) {
            return Some(view.clone());
        }
        let mut includer = buffer.and_then(|buffer| buffer.includer.clone());
        let mut view = self.load(path)?;
        if lacks_units(&view) {
            let root = includer.get_or_insert_with(|| {
                let outermost =
                    self.includers(&key).max_by_key(|view| view.sources().files().len());
                outermost.map(|view| view.source().path().to_owned())
            });
            view = root
                .as_ref()
                .and_then(|root| self.part_of(&self.load(root)?, &key))
                .unwrap_or(view);
        }
        let keys = view.sources().files().iter().map(|file| self.key(file.path())).collect();
        if let Some(buffer) = self.buffers.get_mut(&key) {
            (buffer.view, buffer.includer) = (Some((view.clone(), keys)), includer);
        }
        Some(view)
    }

    /// What may be typed at a byte.
    pub fn completions(&self, view: &View, offset: u32) -> Vec<Completion> {
        let files = |typed: &str| self.includable(view.source().path(), typed);
        self.marked(view, offset)
            .map(|marked| marked.completions(offset, &files))
            .unwrap_or_default()
    }

    /// The outline of the list that is being typed at a byte.
    pub fn signature_help(&self, view: &View, offset: u32) -> Option<SignatureHelp> {
        let starts_term = view
            .path_at(offset)
            .last()
            .is_some_and(|place| place.node.as_list().is_none() || place.node.span.start == offset);
        if starts_term {
            view.signature_at(offset)
        } else {
            self.marked(view, offset)?.signature_at(offset + 1)
        }
    }

    /// The same file in the same program, with [`MARKER`] at a byte.
    fn marked(&self, view: &View, offset: u32) -> Option<View> {
        let (before, after) = view.source().text().split_at_checked(offset as usize)?;
        let mut edited = self.clone();
        edited.overwrite(view.source().path(), [before, MARKER, after].concat().into());
        edited.reloaded(view)
    }

    /// Changes a file's text in a copy that is only read from, so no view has to be forgotten.
    pub(super) fn overwrite(&mut self, path: &Path, text: Arc<str>) {
        let buffer = Buffer { path: path.to_owned(), text, view: None, includer: None };
        self.buffers.insert(self.key(path), buffer);
    }

    /// The same file in the same program, as the texts are here.
    pub(super) fn reloaded(&self, view: &View) -> Option<View> {
        self.part_of(&self.load(view.of_file(0).source().path())?, &self.key(view.source().path()))
    }

    fn load(&self, path: &Path) -> Option<View> {
        Program::load(path, self).ok().map(View::new)
    }

    /// The file with this [`key`](Workspace::key), if the program has it.
    pub fn part_of(&self, program: &View, key: &Path) -> Option<View> {
        let file =
            program.sources().files().iter().position(|file| self.key(file.path()) == key)?;
        Some(program.of_file(file as u32))
    }

    /// The other programs that include a file.
    pub(super) fn includers(&self, key: &Path) -> impl Iterator<Item = View> + use<'_> {
        let key = key.to_owned();
        let candidates = self.programs(|text| text.contains("include"));
        candidates
            .filter(move |program| self.part_of(program, &key).is_some_and(|view| view.file > 0))
    }

    /// The program of each buffer and of each source file nearby, if its text is of interest.
    pub(super) fn programs(&self, is_of_interest: fn(&str) -> bool) -> impl Iterator<Item = View> {
        // A file outside every folder may still have users beside it, or one folder up.
        let outside =
            self.buffers.values().map(|buffer| &buffer.path).filter(|path| path.is_absolute());
        let outside =
            outside.filter(|path| !self.folders.iter().any(|folder| path.starts_with(folder)));
        let beside: BTreeSet<&Path> =
            outside.flat_map(|path| path.ancestors().skip(1).take(2)).collect();
        let nearby = beside.into_iter().flat_map(|folder| self.saved.sources_in(folder, 0));
        let on_disk = self
            .folders
            .iter()
            .flat_map(|folder| self.saved.sources_in(folder, usize::MAX))
            .chain(nearby);
        let mut seen = BTreeSet::new();
        let paths = self.buffers.values().map(|buffer| buffer.path.clone()).chain(on_disk);
        paths.filter(move |path| seen.insert(self.key(path))).filter_map(move |path| {
            let main = self.read_encoded(&path).ok().filter(|(text, _)| is_of_interest(text))?;
            Some(View::new(Program::from_main(&path, main, self)))
        })
    }

    /// The source files in and under the folder that has been typed, as an include would name them.
    fn includable(&self, includer: &Path, typed: &str) -> Vec<String> {
        let typed = &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)];
        let Some(folder) = includer
            .parent()
            .filter(|folder| folder.is_absolute())
            .map(|folder| folder.join(typed))
        else {
            return Vec::new();
        };
        let others = self
            .saved
            .sources_in(&folder, OFFERED_DEPTH)
            .into_iter()
            .filter(|file| file != includer);
        let name = |file: PathBuf| {
            Some(file.strip_prefix(&folder).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
        };
        others.filter_map(name).map(|name| format!("{typed}{name}")).collect()
    }
}

impl Files for Workspace {
    fn read(&self, path: &Path) -> io::Result<Arc<str>> {
        Ok(self.read_encoded(path)?.0)
    }

    fn read_encoded(&self, path: &Path) -> io::Result<(Arc<str>, Encoding)> {
        match self.buffers.get(&self.key(path)) {
            Some(buffer) => Ok((buffer.text.clone(), Encoding::UTF_8)),
            None => self.saved.read_encoded(path),
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.key(path)
    }
}

fn included_paths(text: &str) -> impl Iterator<Item = &str> {
    let rests = std::iter::successors(Some(text), |rest| Some(rest.split_once("include")?.1));
    rests.skip(1).filter_map(|rest| rest.split([')', '(']).next()).take(crate::limits::FILES)
}

fn lacks_units(view: &View) -> bool {
    view.diagnostics().iter().any(|diagnostic| {
        matches!(diagnostic.code, "undefined-unit" | "undefined-constant" | "undefined-symbol")
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::MemoryFiles;

    #[test]
    fn finds_a_library_s_users_among_the_files_that_it_was_given() {
        let mut files = MemoryFiles::default();
        files.insert("/nowhere/lib/rooms.gcad", "(ROOM (G_AND () () () ()))");
        files.insert("/nowhere/main.gcad", "(include \"lib/rooms.gcad\")");
        files.insert("/elsewhere/main.gcad", "(include \"../nowhere/lib/rooms.gcad\")");
        let mut workspace = Workspace::over(files);
        workspace.folders().push("/nowhere".into());

        let library = workspace.key(Path::new("/nowhere/lib/rooms.gcad"));
        let users = workspace.includers(&library).map(|view| view.source().path().to_owned());
        assert_eq!(users.collect::<Vec<_>>(), [Path::new("/nowhere/main.gcad")]);
    }
}
