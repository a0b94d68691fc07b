//! `gcad run`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use gcad_core::program::Program;
use gcad_core::search::{Budget, Keep, Run, Search, Settings, Strategy};
use gcad_core::source::Disk;
use gcad_core::store::{self, RunFile};
use gcad_core::text::{grouped, printable};

use super::progress::Progress;
use super::summary::{self, OutputOptions};
use super::{Exit, Failure, console, diagnostics, saved};

/// A killed run loses at most this much, plus one slice of searching.
const SAVE_EVERY: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
#[command(after_help = "With neither --evals nor --time, a run ends once it stops improving.
Ctrl-C stops it, saves it and prints the best so far.

Examples:
  gcad run hotel.gcad
  gcad run hotel.gcad --seed 7 --time 10 --keep 50
  gcad run first.gcad --strategy exhaustive --keep all --json
  gcad run --resume hotel.gcadrun --evals 100000")]
pub(super) struct Arguments {
    /// The program
    #[arg(required_unless_present = "resume")]
    file: Option<PathBuf>,
    /// How to search: evolve, random or exhaustive [default: evolve; a room brief picks its own solver]
    #[arg(long)]
    strategy: Option<Strategy>,
    /// The seed of the random numbers [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Stop after this many evaluations, counting those before a resume
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    evals: Option<u64>,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = duration)]
    time: Option<f64>,
    /// Stop once the objective is at least this
    #[arg(long, value_name = "OBJECTIVE", allow_negative_numbers = true, value_parser = finite)]
    target: Option<f64>,
    /// The threads to use; the results do not depend on it [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    /// How many solutions to keep [default: 20]
    #[arg(long, value_name = "N|all")]
    keep: Option<Keep>,
    /// Where to save the run. A run that is there already moves to a numbered name [default: the program's name, here]
    #[arg(long, short, value_name = "RUN")]
    out: Option<PathBuf>,
    /// Do not write a run file
    #[arg(long, conflicts_with = "out")]
    no_save: bool,
    /// Go on with a saved run, exactly where it stopped
    #[arg(long, value_name = "RUN")]
    resume: Option<PathBuf>,
    #[command(flatten)]
    constants: diagnostics::Constants,
    #[command(flatten)]
    output: OutputOptions,
}

fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or("expected a number")
}

fn duration(text: &str) -> Result<f64, &'static str> {
    finite(text).ok().filter(|&seconds| seconds > 0.0).ok_or("expected a number of seconds above 0")
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let (start, mut file) = match &arguments.resume {
        Some(path) => reopen(path, &arguments)?,
        None => (begin(&arguments)?, None),
    };
    let cancel = cancel_on_signals();
    let mut search = Search::resume(&start, arguments.jobs.map_or(0, usize::from));
    let mut budget = Budget::default();
    budget.evaluations = arguments.evals;
    budget.seconds = arguments.time;
    budget.target = arguments.target;

    let progress = Progress::new(budget, start.tally.seconds);
    // The file is made after the first slice, so a search that ends within that is written once.
    let mut ending = search.advance(&budget, &cancel);
    let mut is_saved = false;
    if file.is_none() && !arguments.no_save {
        let mut first = search.snapshot();
        first.bookmarks.clone_from(&start.bookmarks);
        file = Some(progress.aside(|| create(&first, &arguments))?);
        is_saved = ending.is_some();
    }
    let mut next_save = Instant::now() + SAVE_EVERY;
    let mut has_warned = false;
    while ending.is_none() {
        progress.update(&search);
        if let Some(file) = file.as_mut().filter(|_| Instant::now() >= next_save) {
            // The disk may have room again by the end, and the results are still worth printing.
            if let (Err(error), false) = (file.save(&search.snapshot()), has_warned) {
                let warning = format!("warning: cannot save to {}", printable(&error.to_string()));
                progress.aside(|| console::note(&warning));
                has_warned = true;
            }
            next_save = Instant::now() + SAVE_EVERY;
        }
        ending = search.advance(&budget, &cancel);
    }
    let run = search.snapshot();
    let save = |mut file: RunFile| {
        if is_saved { Ok(()) } else { file.save(&run) }.map(|()| file.path().to_owned())
    };
    let saved = file.map(save).transpose();
    drop(progress);

    let exit = summary::print(&run, None, &arguments.output)?;
    let path = saved.map_err(|error| {
        Failure::usage(format!("cannot save to {error}. The file still holds its last save"))
    })?;
    if let Some(path) = path {
        suggest_next_command(&run, &path, exit);
    }
    Ok(exit)
}

fn suggest_next_command(run: &Run, path: &Path, exit: Exit) {
    let (verb, command) = if exit == Exit::Done {
        ("Browse", "explore")
    } else if run.failures.iter().any(|failure| failure.kind == "near-miss") {
        ("Look at", "explore")
    } else {
        ("Step through a failure in", "debug")
    };
    let word = crate::paths::shell_word(path);
    console::note(&format!("Saved. {verb} it with: gcad {command} {word}"));
}

fn begin(arguments: &Arguments) -> Result<Run, Failure> {
    let path = arguments.file.as_deref().unwrap_or(Path::new(""));
    if store::is_run_file(path) {
        return Err(Failure::usage(format!(
            "{} is a saved run; go on with it by --resume, or print it with `gcad show`",
            path.display()
        )));
    }
    let program = diagnostics::load_checked_with(path, &arguments.constants)?;
    if !program.has_goal() {
        let message = format!(
            "{} has no goal, so there is nothing to run. Add (evolve map property-lists NAME values)",
            path.display()
        );
        return Err(Failure { exit: Exit::BrokenProgram, message });
    }
    let mut settings = Settings::default();
    settings.strategy = arguments.strategy.unwrap_or(settings.strategy);
    settings.seed = arguments.seed.unwrap_or(settings.seed);
    settings.keep = arguments.keep.unwrap_or(settings.keep);
    Ok(Run::empty(Arc::new(program), settings))
}

/// The run to go on with, and its file if that is the one to write to.
fn reopen(path: &Path, arguments: &Arguments) -> Result<(Run, Option<RunFile>), Failure> {
    let elsewhere = arguments.no_save
        || arguments
            .out
            .as_ref()
            .is_some_and(|out| out.canonicalize().ok() != path.canonicalize().ok());
    let (run, file) = if elsewhere {
        (store::load(path)?, None)
    } else {
        RunFile::reopen(path).map(|(file, run)| (run, Some(file)))?
    };
    refuse_changes(&run, path, arguments)?;
    if arguments.evals.is_some_and(|total| total <= run.tally.evaluations) {
        console::note(&format!(
            "note: the run has made {} evaluations already, and --evals counts those too",
            grouped(run.tally.evaluations as f64)
        ));
    }
    Ok((run, file))
}

/// A resume goes on with the very program and settings of its run.
fn refuse_changes(run: &Run, path: &Path, arguments: &Arguments) -> Result<(), Failure> {
    if !arguments.constants.is_empty()
        && arguments.constants.overrides()? != run.program.overrides()
    {
        return Err(Failure::usage(
            "a resume keeps the constants of its run, which --set cannot change",
        ));
    }
    let with_its_constants = |source: &Path| {
        Program::load_with(source, &Disk, &run.program.overrides())
            .map_err(|error| diagnostics::unreadable(source, &error))
    };
    if let Some(source) = &arguments.file
        && !run.is_of(&with_its_constants(source)?)
    {
        let path = path.display();
        let source = source.display();
        return Err(Failure::usage(format!(
            "{path} is a run of a different program than {source}. Leave {source} out to resume with the saved sources"
        )));
    }
    let settings = &run.settings;
    let clashes = [
        (
            "--strategy",
            arguments.strategy.is_some_and(|strategy| strategy != settings.strategy),
            settings.strategy.to_string(),
        ),
        (
            "--seed",
            arguments.seed.is_some_and(|seed| seed != settings.seed),
            settings.seed.to_string(),
        ),
        (
            "--keep",
            arguments.keep.is_some_and(|keep| keep != settings.keep),
            settings.keep.to_string(),
        ),
    ];
    if let Some((flag, _, value)) = clashes.iter().find(|(_, differs, _)| *differs) {
        return Err(Failure::usage(format!(
            "{} was run with {flag} {value}, which a resume cannot change",
            path.display()
        )));
    }
    Ok(())
}

fn create(run: &Run, arguments: &Arguments) -> Result<RunFile, Failure> {
    let created = match &arguments.out {
        Some(path) => saved::create_at(path, run),
        None => RunFile::create_in(
            Path::new(""),
            arguments.file.as_deref().unwrap_or(Path::new("run")),
            run,
        )
        .map_err(Failure::from),
    };
    created.map_err(|failure| {
        Failure::usage(format!(
            "cannot save to {}. Name another place with --out, or pass --no-save",
            failure.message
        ))
    })
}

/// A flag that Ctrl-C or a termination sets. A second Ctrl-C ends the process at once.
fn cancel_on_signals() -> Arc<AtomicBool> {
    use signal_hook::{consts, flag};
    let cancel = Arc::new(AtomicBool::new(false));
    // Without handlers the run still works; it just ends at its last save.
    let _ = flag::register_conditional_default(consts::SIGINT, cancel.clone());
    // A limit on file size should be a failed save, not the end. A hang-up is left alone, so that `nohup` works.
    #[cfg(unix)]
    let _ = flag::register(consts::SIGXFSZ, Arc::default());
    for signal in [consts::SIGINT, consts::SIGTERM] {
        let _ = flag::register(signal, cancel.clone());
    }
    cancel
}
