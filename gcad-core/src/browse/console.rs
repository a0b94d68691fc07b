//! What is typed into a debugger, where `ROOM = WC` may be a short Query or a comparison.

use super::phrase::in_long_form;
use crate::debug::{Timeline, Trigger};
use crate::source::FileId;

/// A typed line as [`Timeline::evaluate`] reads it at `level` of the stack. A short Query gets its long form, unless its
/// first word is a symbol.
pub fn for_console(timeline: &Timeline, text: &str, level: usize) -> Result<String, String> {
    let mut words = text.split(|it: char| it.is_whitespace() || "()[=<>!+*/".contains(it));
    let first = words.find(|&word| !word.is_empty() && word != "not").unwrap_or_default();
    let starts_with_value = !first.starts_with(|it: char| it.is_alphabetic() || "_\"".contains(it));
    // `N-1` is a difference, but `ROOM-TYPE` may be one name.
    let names = [first, first.split('-').next().unwrap_or_default()];
    if starts_with_value || names.iter().any(|name| timeline.reads_as_symbol(name, level)) {
        Ok(text.to_owned())
    } else {
        in_long_form(text)
    }
}

/// Reads a breakpoint with its conditions, such as `17 if N > 7`, `ROOM hit 3`, `N changes` or `USE has BED`.
/// A bare line is in `file`.
pub fn read_trigger(
    timeline: &Timeline,
    text: &str,
    file: FileId,
    level: usize,
) -> Result<Trigger, String> {
    timeline.read_trigger(text, file, level, |cause| for_console(timeline, cause, level))
}
