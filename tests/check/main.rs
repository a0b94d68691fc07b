//! `gcad check` and `gcad fmt`, and the G-CAD in the manual.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a failed helper is a failed test")]

mod builtins;
mod command;
mod edition;
mod files;
mod format;
mod manual;
mod parentheses;
mod rules;
#[path = "../support/mod.rs"]
mod support;
mod upgrade;
mod values;

use std::path::{Path, PathBuf};

/// The files under a folder of the repository that have this extension, in order.
fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut folders = vec![PathBuf::from(support::repo(folder))];
    while let Some(folder) = folders.pop() {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            match path.is_dir() {
                true => folders.push(path),
                false => files
                    .extend((path.extension().unwrap_or_default() == extension).then_some(path)),
            }
        }
    }
    assert!(!files.is_empty(), "nothing in {folder}");
    files.sort();
    files
}

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}
