//! What the commands and the explorer both ask about a path.

use std::path::Path;

/// Whether a path names a program and not a run.
pub(crate) fn is_source(path: &Path) -> bool {
    has_extension(path, "gcad")
}

/// In any letter case, as files come from Windows.
pub(crate) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// A path as one word of a shell command, safe to print and to paste.
pub(crate) fn shell_word(path: &Path) -> String {
    let path = path.to_string_lossy();
    let text = format!(
        "{}{}",
        if path.starts_with('-') { "./" } else { "" },
        gcad_core::text::printable(&path)
    );
    if text.chars().all(|c| c.is_alphanumeric() || "./_-+".contains(c)) {
        text
    } else {
        format!("'{}'", text.replace('\'', "'\\''"))
    }
}
