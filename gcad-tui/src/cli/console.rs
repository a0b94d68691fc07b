//! Standard output and standard error, which may be terminals, files or closed pipes.

use std::io::{ErrorKind, IsTerminal, Write};

use super::Failure;

/// Writes a result to standard output. A reader that has gone away is no error.
pub(super) fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    stream(|out| out.write_all(text.as_ref()))
}

/// Like [`print`], for a result that is written in pieces.
pub(super) fn stream(
    write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> Result<(), Failure> {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::usage(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub(super) fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// Whether a stream should get colour codes.
pub(super) fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// The columns and the rows of the terminal that standard output goes to.
pub(super) fn terminal_size() -> Option<(usize, usize)> {
    let (columns, rows) =
        crossterm::terminal::size().ok().filter(|_| std::io::stdout().is_terminal())?;
    (columns > 0 && rows > 0).then_some((columns.into(), rows.into()))
}
