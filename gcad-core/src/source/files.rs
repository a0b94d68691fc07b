//! Where source text comes from.

use std::collections::{HashMap, VecDeque};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::{Encoding, OVERRIDES_PATH};
use crate::limits;

/// Entries of the disk that one search for source files looks at, so that a huge folder cannot stall an editor.
const MOST_ENTRIES: usize = 20_000;

/// A supply of source text: the disk, an editor's buffers, or the sources inside a run file.
pub trait Files {
    /// The text at `path`.
    fn read(&self, path: &Path) -> io::Result<Arc<str>>;

    /// The text at `path`, and how it was stored.
    fn read_encoded(&self, path: &Path) -> io::Result<(Arc<str>, Encoding)> {
        Ok((self.read(path)?, Encoding::UTF_8))
    }

    /// A name that all paths to the same file share, so that each file is included once.
    fn identity(&self, path: &Path) -> PathBuf {
        without_dots(path)
    }

    /// The `.gcad` files in a folder, and in the folders down to `depth` levels below it, in the order of their paths.
    #[doc(hidden)]
    fn sources_in(&self, _folder: &Path, _depth: usize) -> Vec<PathBuf> {
        Vec::new()
    }

    /// The constants that were set from outside, if these are the recorded sources of such a program.
    #[doc(hidden)]
    fn recorded_overrides(&self) -> Option<Arc<str>> {
        None
    }
}

/// The file system.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Arc<str>> {
        Ok(self.read_encoded(path)?.0)
    }

    fn read_encoded(&self, path: &Path) -> io::Result<(Arc<str>, Encoding)> {
        // Opening a pipe or a device could block for ever, so ask first.
        let metadata = std::fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(io::Error::other(if metadata.is_dir() {
                "it is a folder"
            } else {
                "it is not a regular file"
            }));
        }
        read_text(std::fs::File::open(path)?)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| without_dots(path))
    }

    /// Looks at the nearest entries first, and leaves out hidden folders, build output and linked folders.
    fn sources_in(&self, folder: &Path, depth: usize) -> Vec<PathBuf> {
        let mut files = Vec::new();
        let mut folders = VecDeque::from([(folder.to_owned(), depth)]);
        let mut budget = MOST_ENTRIES;
        while let Some((folder, depth)) = folders.pop_front().filter(|_| budget > 0) {
            for entry in std::fs::read_dir(folder).into_iter().flatten().flatten().take(budget) {
                budget -= 1;
                let name = entry.file_name();
                let path = entry.path();
                let is_skipped = name.as_encoded_bytes().starts_with(b".")
                    || name == "target"
                    || name == "node_modules";
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    folders.extend(
                        depth.checked_sub(1).filter(|_| !is_skipped).map(|depth| (path, depth)),
                    );
                } else if is_source(&path) {
                    files.push(path);
                }
            }
        }
        files.sort();
        files
    }
}

/// Reads and decodes one source text, up to the limit on a file's size.
pub fn read_text(input: impl Read) -> io::Result<(Arc<str>, Encoding)> {
    let mut bytes = Vec::new();
    input.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::FILE_BYTES {
        let most = limits::FILE_BYTES >> 20;
        return Err(io::Error::other(format!("it is over the limit of {most} MiB")));
    }
    let (text, encoding) = Encoding::decode(&bytes).map_err(io::Error::other)?;
    Ok((text.into(), encoding))
}

/// Files held in memory.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles {
    texts: HashMap<PathBuf, Arc<str>>,
}

impl MemoryFiles {
    /// Adds a file, or replaces it.
    pub fn insert(&mut self, path: impl AsRef<Path>, text: impl Into<Arc<str>>) {
        self.texts.insert(without_dots(path.as_ref()), text.into());
    }
}

impl Files for MemoryFiles {
    fn read(&self, path: &Path) -> io::Result<Arc<str>> {
        self.texts.get(&without_dots(path)).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn sources_in(&self, folder: &Path, depth: usize) -> Vec<PathBuf> {
        let is_within = |path: &Path| {
            path.strip_prefix(folder).is_ok_and(|below| below.components().skip(1).count() <= depth)
        };
        let mut files: Vec<PathBuf> =
            self.texts.keys().filter(|path| is_source(path) && is_within(path)).cloned().collect();
        files.sort();
        files
    }

    fn recorded_overrides(&self) -> Option<Arc<str>> {
        self.texts.get(Path::new(OVERRIDES_PATH)).cloned()
    }
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gcad"))
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "the enum is not ours, and its other cases are all alike here"
)]
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            other => plain.push(other),
        }
    }
    plain
}
