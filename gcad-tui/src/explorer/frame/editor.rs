//! Running the user's editor.

use std::path::Path;
use std::process::Command;

/// The exit status of a shell that cannot find its command.
const SHELL_NOT_FOUND: i32 = 127;

/// Runs the editor on a line of a file, and waits for it.
pub(super) fn edit(path: &Path, line: usize) -> Result<(), String> {
    let variable = |name| std::env::var(name).ok().filter(|value| !value.trim().is_empty());
    let editor = variable("VISUAL").or_else(|| variable("EDITOR"));
    let editor = editor.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.to_owned());
    // A bare path with blanks in it is one word too.
    let is_file = Path::new(&editor).is_file() && editor.contains(' ');
    let words = if is_file { vec![editor.clone()] } else { words(&editor) };
    let program = words.first().map_or("", String::as_str);
    let mut command;
    if cfg!(unix) && !is_file {
        // The variable may hold options, so a shell reads it. The path is an argument, which no shell reads.
        command = Command::new("sh");
        command.args(["-c", &format!("{editor} \"$@\""), "sh"]);
    } else {
        command = Command::new(program);
        command.args(words.iter().skip(1));
    }
    let mut place = path.as_os_str().to_owned();
    place.push(format!(":{line}"));
    let name = Path::new(program).file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    match name.trim_end_matches("-insiders") {
        "code" | "code-oss" | "codium" | "cursor" => command.arg("--goto").arg(place),
        "subl" | "zed" | "hx" => command.arg(place),
        "notepad" => command.arg(path),
        _ => command.arg(format!("+{line}")).arg(path),
    };
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) if status.code() == Some(SHELL_NOT_FOUND) => {
            Err(format!("Cannot find {editor}; set VISUAL or EDITOR"))
        }
        Ok(status) => Err(format!("{editor} ended with {status}")),
        Err(error) => Err(format!("Cannot run {editor}: {error}")),
    }
}

/// The words of a command, without its quotes. On Windows a backslash parts folders and escapes nothing.
fn words(command: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut quote = None;
    let mut letters = command.chars();
    while let Some(letter) = letters.next() {
        let kept = match (letter, quote) {
            ('\\', None) if cfg!(unix) => letters.next(),
            ('"' | '\'', None) => {
                quote = Some(letter);
                None
            }
            (_, Some(open)) if letter == open => {
                quote = None;
                None
            }
            (' ' | '\t', None) => {
                words.push(String::new());
                None
            }
            _ => Some(letter),
        };
        words.last_mut().into_iter().for_each(|word| word.extend(kept));
    }
    words.retain(|word| !word.is_empty());
    words
}
