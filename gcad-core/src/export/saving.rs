//! Writing a file without losing what cannot be made again.

use std::io::Read;
use std::path::Path;

use super::error::Error;
use crate::drawing::write;

/// Replaces a file all at once. It refuses to replace a run, or a program that is no export.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let written = match precious(path) {
        Some(kind) => Err(std::io::Error::other(format!("it is {kind}, and would be lost"))),
        None => crate::output::write_atomically(path, bytes),
    };
    written.map_err(|cause| Error::Write { path: path.to_owned(), cause })
}

fn precious(path: &Path) -> Option<&'static str> {
    let path = path.canonicalize().ok().filter(|path| path.is_file())?;
    let mut start = Vec::new();
    std::fs::File::open(&path)
        .ok()?
        .take(write::UNIT_HEADER.len() as u64)
        .read_to_end(&mut start)
        .ok()?;
    match path.extension()?.to_ascii_lowercase().to_str()? {
        _ if start.is_empty() => None,
        "gcad" if start != write::UNIT_HEADER.as_bytes() => Some("a program that no export made"),
        "gcadrun" => Some("a run"),
        _ => None,
    }
}
