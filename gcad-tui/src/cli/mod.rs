//! The command line: one file for each command.

mod check;
mod console;
mod dap;
mod debug;
mod diagnostics;
mod explore;
mod export;
mod fmt;
mod import;
mod lsp;
mod manual;
mod merge;
mod new;
mod progress;
mod report;
mod run;
mod saved;
mod show;
mod summary;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Generative floor-plan design in text.
///
/// A G-CAD program says how rooms and furniture may be placed. gcad searches for the designs that work,
/// and for the best among them.
#[derive(Parser)]
#[command(name = "gcad", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Examples:
  gcad new hotel                                write an example and its libraries
  gcad run hotel.gcad                           search, print the best plan, save hotel.gcadrun
  gcad hotel.gcadrun                            browse the solutions
  gcad export hotel.gcadrun --out hotel.dxf     take one to CAD

Exit status: 0 done, 1 the program has errors, 2 bad usage or a bad file, 3 no solution.")]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    explore: explore::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// List the built-in examples, or write one out
    New(new::Arguments),
    /// Make a brief from a DXF outline, a room schedule, or both
    Import(import::Arguments),
    /// Search for designs, print the best one and save the run
    Run(run::Arguments),
    /// Print a solution of a saved run
    Show(show::Arguments),
    /// Browse solutions and watch a search, in the terminal
    Explore(explore::Arguments),
    /// Step through an execution, forwards and backwards
    Debug(debug::Arguments),
    /// Report errors and warnings
    Check(check::Arguments),
    /// Format files in place
    Fmt(fmt::Arguments),
    /// Write a solution as a drawing or a model
    Export(export::Arguments),
    /// List a solution's rooms, walls, parts, adjacency and clashes
    Report(report::Arguments),
    /// Join runs of one problem
    Merge(merge::Arguments),
    /// Serve an editor on standard input and output
    Lsp(lsp::Arguments),
    /// Serve an editor's debugger on standard input and output
    Dap(dap::Arguments),
    /// Print a completion script for a shell
    Completions(manual::Completions),
    /// Print the man page
    #[command(
        after_help = "Examples:\n  gcad man | man -l -\n  gcad man > ~/.local/share/man/man1/gcad.1"
    )]
    Man,
}

/// The exit statuses that scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done = 0,
    BrokenProgram = 1,
    Usage = 2,
    NoSolution = 3,
}

/// Why a command stopped. An empty message means that it has been said already.
#[derive(Debug)]
struct Failure {
    exit: Exit,
    message: String,
}

impl Failure {
    /// Bad usage, or a file that cannot be read or written.
    fn usage(message: impl ToString) -> Failure {
        Failure { exit: Exit::Usage, message: message.to_string() }
    }
}

/// Exits with a spelling if the first argument is no file, and could only be meant as a command.
/// Otherwise it would be taken for the file to explore.
fn refuse_unknown_command() {
    let Some(first) = std::env::args_os().nth(1) else { return };
    let is_word = first.to_str().is_some_and(|word| {
        word.starts_with(char::is_alphabetic) && word.chars().all(char::is_alphanumeric)
    });
    let commands = Command::augment_subcommands(clap::Command::new("gcad"));
    if is_word
        && !std::path::Path::new(&first).exists()
        && let Err(error) = commands.try_get_matches_from(["gcad".into(), first])
        && error.kind() == clap::error::ErrorKind::InvalidSubcommand
    {
        error.exit();
    }
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    refuse_unknown_command();
    let line = CommandLine::parse();
    let outcome = match line.command.unwrap_or(Command::Explore(line.explore)) {
        Command::New(arguments) => new::run(arguments),
        Command::Import(arguments) => import::run(arguments),
        Command::Completions(arguments) => manual::completions(arguments),
        Command::Man => manual::man(),
        Command::Run(arguments) => run::run(arguments),
        Command::Show(arguments) => show::run(arguments),
        Command::Explore(arguments) => explore::run(arguments),
        Command::Debug(arguments) => debug::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Fmt(arguments) => fmt::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Report(arguments) => report::run(arguments),
        Command::Merge(arguments) => merge::run(arguments),
        Command::Lsp(arguments) => lsp::run(arguments),
        Command::Dap(arguments) => dap::run(arguments),
    };
    let exit = outcome.unwrap_or_else(|failure| {
        if !failure.message.is_empty() {
            console::note(&format!("error: {}", gcad_core::text::printable(&failure.message)));
        }
        failure.exit
    });
    ExitCode::from(exit as u8)
}
