//! `gcad fmt`.

use std::path::{Path, PathBuf};

use gcad_core::check::check;
use gcad_core::diagnostic::Diagnostic;
use gcad_core::ide::upgrade;
use gcad_core::output::write_atomically;
use gcad_core::program::Program;
use gcad_core::source::{Disk, Files, read_text};
use gcad_core::syntax::format;
use gcad_core::text::printable;

use super::diagnostics::unreadable;
use super::{Exit, Failure, console};
use crate::diagnostics::render;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gcad fmt hotel.gcad
  gcad fmt --check *.gcad
  gcad fmt --upgrade old.gcad
  gcad fmt - < draft.gcad")]
pub(super) struct Arguments {
    /// The files to format; `-` is standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Also rewrite the files in edition 2 and the short form, wherever their meaning is certain to stay
    #[arg(long)]
    upgrade: bool,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let outcomes = arguments.files.iter().map(|path| {
        format_file(path, &arguments).unwrap_or_else(|failure| {
            console::note(&format!("error: {}", printable(&failure.message)));
            failure.exit
        })
    });
    Ok(outcomes.max().unwrap_or(Exit::Done))
}

fn format_file(path: &Path, arguments: &Arguments) -> Result<Exit, Failure> {
    let only_check = arguments.check;
    let is_piped = path == Path::new("-");
    let read = if is_piped { read_text(std::io::stdin()) } else { Disk.read_encoded(path) };
    let path = if is_piped { Path::new("<stdin>") } else { path };
    let (text, encoding) = read.map_err(|error| unreadable(path, &error))?;
    // A stray byte could not be written back.
    let outcome = if encoding.is_lossless() { format(&text) } else { Err(Vec::new()) };
    let formatted = match outcome {
        Ok(formatted) => formatted,
        Err(errors) => {
            // The checker places a lost parenthesis more exactly than the parser can.
            let program = Program::from_main(path, (text, encoding), &Disk);
            let mut diagnostics = check(&program);
            diagnostics.retain(|it| {
                it.code.ends_with("-parenthesis")
                    || it.code == "stray-byte"
                    || it.code == gcad_core::check::TOO_MANY_ERRORS
                    || errors.iter().any(|error| error.code == it.code)
            });
            return Err(left_alone(&program, &diagnostics, "syntax errors"));
        }
    };
    let formatted = match arguments.upgrade {
        true => upgrade(path, &text, &Disk).map_err(|errors| {
            let program = Program::from_main(path, (text.clone(), encoding), &Disk);
            left_alone(&program, &errors, "errors")
        })?,
        false => formatted,
    };
    let changes = formatted != *text;
    if only_check && changes {
        console::print(format!("{} would change\n", printable(&path.to_string_lossy())))?;
        return Ok(Exit::BrokenProgram);
    } else if is_piped && !only_check {
        console::print(encoding.encode(&formatted))?;
    } else if changes {
        write_atomically(path, &encoding.encode(&formatted))
            .map_err(|error| Failure::usage(format!("cannot write {}: {error}", path.display())))?;
    }
    Ok(Exit::Done)
}

/// Shows the errors that keep a program's main file from being changed.
fn left_alone(program: &Program, errors: &[Diagnostic], kind: &str) -> Failure {
    let sources = program.sources();
    console::note(render(sources, errors, console::wants_colour(&std::io::stderr())).trim_end());
    let message =
        format!("{} was left as it is, because it has {kind}", sources.files()[0].path().display());
    Failure { exit: Exit::BrokenProgram, message }
}
