//! `gcad check`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use gcad_core::check::check;
use gcad_core::diagnostic::{Diagnostic, Severity};
use gcad_core::program::Program;
use gcad_core::source::{Disk, Files, Sources, Span, read_text};
use gcad_core::text::{counted, printable};
use serde_json::{Value, json};

use super::diagnostics::unreadable;
use super::{Exit, Failure, console};
use crate::diagnostics::Report;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gcad check hotel.gcad
  gcad check --deny-warnings *.gcad
  gcad check --json hotel.gcad")]
pub(super) struct Arguments {
    /// The programs to check, each with its includes; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print the diagnostics as JSON
    #[arg(long)]
    json: bool,
    /// Exit with 1 on a warning too
    #[arg(long)]
    deny_warnings: bool,
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let colour = console::wants_colour(&std::io::stdout());
    let mut exit = Exit::Done;
    let mut records = Vec::new();
    let mut severities = Vec::new();
    // Two programs may share an include.
    let mut seen = HashSet::new();
    let mut error_text = String::new();
    for path in &arguments.files {
        let program = match load(path) {
            Ok(program) => program,
            Err(error) => {
                console::note(&format!("error: {}", printable(&unreadable(path, &error).message)));
                exit = Exit::Usage;
                continue;
            }
        };
        let sources = program.sources();
        let mut diagnostics = check(&program);
        diagnostics.retain(|it| {
            let file = sources.file(it.span.file).map(|file| Disk.identity(file.path()));
            seen.insert((file, it.span.start, it.message.clone()))
        });
        severities.extend(diagnostics.iter().map(|it| it.severity));
        if arguments.json {
            records.extend(diagnostics.iter().map(|it| record(sources, it)));
        } else {
            let report = Report::of(sources, &diagnostics, colour);
            console::print(report.warnings)?;
            error_text += &report.errors;
        }
    }
    console::print(error_text)?;
    let count = |wanted| severities.iter().filter(|&&severity| severity == wanted).count();
    let errors = count(Severity::Error);
    let warnings = count(Severity::Warning);
    if arguments.json {
        console::print(format!("{:#}\n", json!({"format": 1, "diagnostics": records})))?;
    } else if exit == Exit::Done {
        let files = counted(arguments.files.len(), "file");
        console::note(&format!(
            "checked {files}: {}, {}",
            counted(errors, "error"),
            counted(warnings, "warning")
        ));
    }
    let fails = errors > 0 || arguments.deny_warnings && warnings > 0;
    Ok(exit.max(if fails { Exit::BrokenProgram } else { Exit::Done }))
}

fn load(path: &Path) -> std::io::Result<Program> {
    match path == Path::new("-") {
        true => Ok(Program::from_main(Path::new("<stdin>"), read_text(std::io::stdin())?, &Disk)),
        false => Program::load(path, &Disk),
    }
}

fn record(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let place = |span: Span, mut rest: Value| {
        if let Some((start, end)) = sources.locate(span).zip(sources.locate(span.after())) {
            rest["file"] = start.path.to_string_lossy().into();
            (rest["line"], rest["column"]) = (start.line.into(), start.column.into());
            (rest["end_line"], rest["end_column"]) = (end.line.into(), end.column.into());
        }
        rest
    };
    let head = json!({"file": "", "severity": diagnostic.severity.name(), "code": diagnostic.code, "message": diagnostic.message});
    let mut record = place(diagnostic.span, head);
    record["hint"] = diagnostic.hint.clone().into();
    record["related"] = diagnostic
        .labels
        .iter()
        .map(|label| place(label.span, json!({"message": label.message})))
        .collect();
    record
}
