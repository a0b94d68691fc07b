//! `launch`: from a program or a run file to the execution that is to be debugged.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use gcad_core::check::check;
use gcad_core::debug::{Obstacle, Timeline, find_copy};
use gcad_core::program::{Overrides, Program};
use gcad_core::search::{Budget, Run, Search, Settings};
use gcad_core::source::Disk;
use gcad_core::store;
use gcad_core::text::{counted, printable};
use serde_json::Value;

use super::places::{Conventions, Places};
use super::protocol::Fields;

/// A search with no `evals` ends by itself, or after so many seconds. It gets longer while it lacks what is wanted.
const USUAL_SECONDS: f64 = 3.0;
const MOST_SECONDS: f64 = 20.0;
/// The errors that a refusal lists. The editor shows them all in the source.
const LISTED_ERRORS: usize = 3;

/// Which execution to debug. Ranks count from 1.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    /// A program's first options, or a run's best solution, or else its commonest failure.
    Default,
    Solution(usize),
    Failure(usize),
}

/// A launch that has been read and loaded. It may still have a search to finish.
pub(super) struct Launch {
    target: Target,
    origin: Origin,
    places: Places,
    options: Options,
}

enum Origin {
    Program(Arc<Program>),
    Search(Box<Search>, Budget),
    Run(Box<Run>),
}

/// How a session starts.
#[derive(Clone, Copy)]
pub(super) struct Options {
    pub(super) stops_on_entry: bool,
    /// The protocol's `noDebug`: nothing stops the execution.
    pub(super) only_runs: bool,
}

/// What a session is made from.
pub(super) struct Launched {
    pub(super) timeline: Timeline,
    pub(super) places: Places,
    pub(super) options: Options,
}

impl Launch {
    pub(super) fn read(arguments: Fields<'_>, conventions: Conventions) -> Result<Launch, String> {
        let folder = conventions.path(arguments.text("cwd")?.unwrap_or("."));
        let folder = std::path::absolute(folder).map_err(|error| format!("Bad `cwd`: {error}"))?;
        let path = folder.join(conventions.path(arguments.required_text("program")?));
        let target = match (arguments.count("solution")?, arguments.count("failure")?) {
            (Some(_), Some(_)) => return Err("Give `solution` or `failure`, not both".to_owned()),
            (Some(0), _) | (_, Some(0)) => return Err("Ranks count from 1".to_owned()),
            (Some(rank), None) => Target::Solution(rank),
            (None, Some(rank)) => Target::Failure(rank),
            (None, None) => Target::Default,
        };
        let options = Options {
            stops_on_entry: arguments.flag("stopOnEntry")?.unwrap_or(false),
            only_runs: arguments.flag("noDebug")?.unwrap_or(false),
        };
        let overrides = overrides(arguments.object("set")?)?;
        let seed = arguments.count("seed")?.map(|seed| seed as u64);
        let evaluations = arguments.count("evals")?.map(|count| count as u64);

        if store::is_run_file(&path) || path.extension().is_some_and(|it| it == "gcadrun") {
            if !overrides.is_empty() || seed.or(evaluations).is_some() {
                return Err("`set`, `seed` and `evals` are for a program, not for a run".to_owned());
            }
            let run = store::load(&path).map_err(|error| error.to_string())?;
            Obstacle::of(&run.program, &[]).map_or(Ok(()), |it| Err(it.describe()))?;
            let folders: Vec<PathBuf> =
                path.parent().into_iter().chain([&*folder]).map(Into::into).collect();
            let places =
                Places::new(run.program.clone(), conventions, |it| find_copy(it, &folders, &Disk));
            return Ok(Launch { target, origin: Origin::Run(Box::new(run)), places, options });
        }
        // Only a fresh execution can do without some of its Units.
        let (program, places) = load(&path, &overrides, conventions, target == Target::Default)?;
        let origin = if target == Target::Default {
            Origin::Program(program)
        } else {
            let mut settings = Settings::default();
            settings.seed = seed.unwrap_or(settings.seed);
            let budget = evaluations.map_or_else(Budget::default, Budget::of_evaluations);
            Origin::Search(Box::new(Search::new(program, settings, 0)), budget)
        };
        Ok(Launch { target, origin, places, options })
    }

    pub(super) fn needs_search(&self) -> bool {
        matches!(self.origin, Origin::Search(..))
    }

    /// Searches for a few hundredths of a second. Returns whether the launch can be finished.
    pub(super) fn advance(&mut self) -> bool {
        let Origin::Search(search, budget) = &mut self.origin else { return true };
        // A slice is short enough by itself, and cancelling would end the search for good.
        let has_ended = search.advance(budget, &AtomicBool::new(false)).is_some();
        let tally = search.tally();
        let has_wanted = match self.target {
            Target::Failure(_) => tally.confirmed < tally.evaluations,
            Target::Solution(_) | Target::Default => tally.confirmed > 0,
        };
        let patience = if has_wanted { USUAL_SECONDS } else { MOST_SECONDS };
        has_ended || (budget.evaluations.is_none() && tally.seconds >= patience)
    }

    /// Traces the execution. A search that is under way gives what it has found so far.
    pub(super) fn finish(self) -> Result<Launched, String> {
        let timeline = match self.origin {
            Origin::Program(program) => Timeline::fresh(program),
            Origin::Search(mut search, _) => replay(&search.snapshot(), self.target, "search")?,
            Origin::Run(run) => replay(&run, self.target, "run")?,
        };
        Ok(Launched { timeline, places: self.places, options: self.options })
    }
}

/// Reads and checks a program. `path` is absolute.
pub(super) fn load(
    path: &Path,
    overrides: &Overrides,
    conventions: Conventions,
    may_lack_units: bool,
) -> Result<(Arc<Program>, Places), String> {
    let program = Program::load_with(path, &Disk, overrides).map_err(|error| {
        printable(&format!("Cannot read {}: {error}", path.display())).into_owned()
    })?;
    overrides.stranger_to(&program).map_or(Ok(()), Err)?;
    let diagnostics = check(&program);
    let errors = diagnostics.iter().filter(|it| it.is_error()).take(LISTED_ERRORS);
    let errors: String = errors
        .map(|error| {
            let place = program.sources().locate(error.span).map(|place| format!("{place}: "));
            format!("\n{}{}", place.unwrap_or_default(), printable(&error.message))
        })
        .collect();
    let is_incomplete = !may_lack_units && !errors.is_empty();
    let obstacle = Obstacle::of(&program, &diagnostics);
    if let Some(obstacle) = obstacle.or(is_incomplete.then_some(Obstacle::Errors)) {
        return Err(format!("{}{errors}", obstacle.describe()));
    }
    let program = Arc::new(program);
    let places = Places::new(program.clone(), conventions, |file| Some(file.path().to_owned()));
    Ok((program, places))
}

fn overrides(set: Fields<'_>) -> Result<Overrides, String> {
    let assignment = |(name, value): (&String, &Value)| match value {
        Value::String(text) => Ok(format!("{name}={text}")),
        Value::Number(number) => Ok(format!("{name}={number}")),
        Value::Null | Value::Bool(_) | Value::Array(_) | Value::Object(_) => {
            Err("A value in `set` is a number, or a string such as \"(BED SOFA)\"".to_owned())
        }
    };
    let assignments: Vec<String> = set.entries().map(assignment).collect::<Result<_, _>>()?;
    Overrides::parse(assignments.iter().map(String::as_str))
}

/// One execution of a run. `finder` is what to call the run in an error.
fn replay(run: &Run, target: Target, finder: &str) -> Result<Timeline, String> {
    let program = run.program.clone();
    let missing = |noun: &str, rank: usize, count: usize| match count {
        0 => format!("The {finder} found no {noun}"),
        _ => format!("There is no {noun} {rank}: the {finder} has {}", counted(count, noun)),
    };
    match target {
        Target::Default if !run.solutions.is_empty() => replay(run, Target::Solution(1), finder),
        Target::Default if !run.failures.is_empty() => replay(run, Target::Failure(1), finder),
        Target::Default => Ok(Timeline::fresh(program)),
        Target::Solution(rank) => match run.solutions.get(rank - 1) {
            Some(solution) => Ok(Timeline::of_solution(program, solution)),
            None => Err(missing("solution", rank, run.solutions.len())),
        },
        Target::Failure(rank) => match run.failures.get(rank - 1) {
            Some(failure) => Ok(Timeline::of_failure(program, failure)),
            None => Err(missing("failure", rank, run.failures.len())),
        },
    }
}
