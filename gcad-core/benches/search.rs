//! The search's figures in `docs/performance.md`. Name sections to run only those, or `soak` for the ten-minute run.
#![allow(clippy::unwrap_used, reason = "a benchmark may stop at its first fault")]

#[path = "../tests/oracle/mod.rs"]
mod oracle;
#[path = "../tests/engine/strips.rs"]
mod strips;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use gcad_core::program::Program;
use gcad_core::search::{Budget, Ending, Keep, Pins, Run, Search, Settings, Strategy};
use gcad_core::source::{Disk, MemoryFiles};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

const HOTELS: [&str; 2] = ["examples/hotel.gcad", "tests/programs/hotel-long-form.gcad"];
const PUBLISHED_AREA: f64 = 1_748_619.0;
const LEAST_AREA: f64 = 1_724_600.0;
/// Two things that are compared take so many turns, and their medians count.
const ROUNDS: u64 = 7;
const PROBLEMS: [(&str, f64); 3] =
    [("packing", -12.0), ("dormitory", 201_500.0), ("high-street", 1739.5)];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let sections: [(&str, fn()); 9] = [
        ("published", published),
        ("optimum", optimum),
        ("default", default_runs),
        ("blind", blind),
        ("threads", threads),
        ("problems", problems),
        ("strips", strips),
        ("scale", scale),
        ("soak", soak),
    ];
    for (name, section) in sections {
        if wanted.iter().any(|word| word == name) || (wanted.is_empty() && name != "soak") {
            println!("\n== {name}");
            section();
        }
    }
}

fn published() {
    let mut budget = Budget::of_evaluations(20_000);
    budget.target = Some(5e6 / PUBLISHED_AREA);
    for (path, strategy) in
        HOTELS.into_iter().flat_map(|path| [(path, Strategy::Evolve), (path, Strategy::Random)])
    {
        let counts: Vec<f64> = seeds()
            .map(|seed| {
                search(&load(path, &[]), strategy, seed, 0, budget).tally.evaluations as f64
            })
            .collect();
        println!(
            "{path}, {strategy}: evaluations to reach {PUBLISHED_AREA}: median {}, most {}",
            median(&counts),
            most(&counts)
        );
    }
}

/// The time spent searching, on two threads, until the hotel has its least area.
fn optimum() {
    const WANTED_SECONDS: f64 = 0.1;
    let mut budget = Budget::of_evaluations(20_000);
    budget.target = Some(5e6 / LEAST_AREA);
    for path in HOTELS {
        let program = load(path, &[]);
        let runs: Vec<Run> =
            seeds().map(|seed| search(&program, Strategy::Evolve, seed, 2, budget)).collect();
        let is_in_time =
            |run: &&Run| run.ending == Some(Ending::Target) && run.tally.seconds <= WANTED_SECONDS;
        let seconds: Vec<f64> = runs.iter().map(|run| run.tally.seconds).collect();
        let counts: Vec<f64> = runs.iter().map(|run| run.tally.evaluations as f64).collect();
        println!(
            "{path}: {} of {} reach {LEAST_AREA} within {WANTED_SECONDS} s; median {:.3} s, slowest {:.3} s; \
             evaluations: median {}, most {}",
            runs.iter().filter(is_in_time).count(),
            runs.len(),
            median(&seconds),
            most(&seconds),
            median(&counts),
            most(&counts)
        );
    }
}

fn default_runs() {
    for path in HOTELS {
        let timed = |seed| {
            let start = Instant::now();
            let run = search(&load(path, &[]), Strategy::Evolve, seed, 0, Budget::default());
            (start.elapsed().as_secs_f64(), 5e6 / run.tally.best.unwrap() <= LEAST_AREA * 1.0001)
        };
        let (seconds, reached): (Vec<f64>, Vec<bool>) = seeds().map(timed).unzip();
        let count = reached.iter().filter(|&&reached| reached).count();
        println!(
            "{path}: {count} of {} within 0.01%; median {:.3} s, slowest {:.3} s",
            reached.len(),
            median(&seconds),
            most(&seconds)
        );
    }
    println!("peak memory so far: {} MB", memory("VmHWM"));
}

struct Blind {
    rng: Xoshiro256PlusPlus,
}

impl oracle::Chooser for Blind {
    fn among(&mut self, count: usize) -> usize {
        self.rng.random_range(0..count)
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.rng.random_range(low..=high)
    }
}

fn blind() {
    let program = load(
        "tests/programs/released/hotel.gcad",
        &[
            (
                "(evolve (((1 2) (1 1)) (0) (0)) (((USE ())) ((USE ()) (BELOW BASE))) APARTMENT ())",
                "",
            ),
            ("(log_eq (ID APARTMENT))", "(log_eq (ID SHELL))"),
        ],
    );
    let oracle = oracle::Oracle::new(&program).unwrap();
    let mut chooser = Blind { rng: Xoshiro256PlusPlus::seed_from_u64(1) };
    let round = |seed| {
        let run = search(&program, Strategy::Random, seed, 1, Budget::of_evaluations(50_000));
        let count = 1000;
        let start = Instant::now();
        let confirmed = (0..count).filter_map(|_| oracle.execute(&mut chooser)).count();
        assert!(confirmed > 0 && run.tally.confirmed > 0);
        (rate(&run), f64::from(count) / start.elapsed().as_secs_f64())
    };
    let (engine, baseline): (Vec<f64>, Vec<f64>) = (1..=ROUNDS).map(round).unzip();
    let engine = median(&engine);
    let baseline = median(&baseline);
    println!(
        "engine: {engine:.0} a second; plain interpreter: {baseline:.0}; ratio {:.1}",
        engine / baseline
    );
}

fn threads() {
    for (strategy, evaluations) in
        [(Strategy::Evolve, 30_000), (Strategy::Random, 40_000), (Strategy::Exhaustive, 150_000)]
    {
        let rate = |jobs| {
            rate(&search(
                &load(HOTELS[0], &[]),
                strategy,
                1,
                jobs,
                Budget::of_evaluations(evaluations),
            ))
        };
        let (one, two): (Vec<f64>, Vec<f64>) = (0..ROUNDS).map(|_| (rate(1), rate(2))).unzip();
        println!(
            "{strategy}: {:.0} a second on one thread, {:.0} on two; ratio {:.2}",
            median(&one),
            median(&two),
            median(&two) / median(&one)
        );
    }
}

fn problems() {
    for ((name, optimum), strategy) in PROBLEMS
        .into_iter()
        .flat_map(|problem| [(problem, Strategy::Evolve), (problem, Strategy::Random)])
    {
        let mut budget = Budget::of_evaluations(200_000);
        budget.target = Some(optimum);
        let program = load(&format!("examples/{name}.gcad"), &[]);
        let runs: Vec<Run> =
            seeds().map(|seed| search(&program, strategy, seed, 0, budget)).collect();
        let bests: Vec<f64> = runs.iter().map(|run| run.tally.best.unwrap_or(f64::MIN)).collect();
        let counts: Vec<f64> = runs.iter().map(|run| run.tally.evaluations as f64).collect();
        let reached = bests.iter().filter(|&&best| best >= optimum - 1e-6).count();
        println!(
            "{name}, {strategy}: optimum {optimum} on {reached} of {} seeds; median best {}, evaluations {}",
            runs.len(),
            median(&bests),
            median(&counts)
        );
    }
}

/// Strip packing, 10 s each on two threads: rectangles cut up at random or, if `GCAD_STRIPS` names a folder, its
/// programs. The first line of each must give the least length, and its first output the length used.
fn strips() {
    let mut budget = Budget::default();
    budget.seconds = Some(10.0);
    for chooses_order in [false, true] {
        let cut = |(side, count): (u32, usize)| {
            let text =
                strips::program(&strips::cut_up(7, side, side, count), side, 1, chooses_order);
            (format!("{count} panels"), text, f64::from(side))
        };
        let problems = match std::env::var_os("GCAD_STRIPS") {
            Some(folder) => strips_in(Path::new(&folder), chooses_order),
            None => [(30, 25), (60, 50), (100, 100), (200, 200)].map(cut).to_vec(),
        };
        let mut total = 0.0;
        for (name, text, least) in &problems {
            let run = search(&Arc::new(Program::from_text(text)), Strategy::Evolve, 1, 2, budget);
            let length = run.solutions[0].outputs()[0][0].as_number().unwrap();
            total += 100.0 * (length / least - 1.0);
            println!("{name}: {length} against {least}, in {} evaluations", run.tally.evaluations);
        }
        let order = if chooses_order { "chosen" } else { "given" };
        println!(
            "order {order}: {:.2}% above the optimum on average",
            total / problems.len() as f64
        );
    }
}

fn strips_in(folder: &Path, chooses_order: bool) -> Vec<(String, String, f64)> {
    const CUT: &str = "(unit CUT_ALL (PANELS) (TOPS))";
    const ORDERED: &str = "(secondary G_ORDER (PANELS) (ORDERED)) (unit CUT_ALL (ORDERED) (TOPS))";
    let mut paths: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    let read = |path: &PathBuf| {
        let text = std::fs::read_to_string(path).unwrap();
        assert!(text.contains(CUT), "{}", path.display());
        let least = text.lines().next().unwrap().split(' ').find_map(|word| word.parse().ok());
        let text = if chooses_order { text.replace(CUT, ORDERED) } else { text };
        (path.file_stem().unwrap().to_string_lossy().into_owned(), text, least.unwrap())
    };
    paths.iter().map(read).collect()
}

fn scale() {
    let mut before = None;
    for (wings, bays, evaluations) in [(1, 4, 20_000), (4, 10, 3000), (20, 20, 300)] {
        let program = load(
            "examples/large-hotel.gcad",
            &[("WINGS (4 10)", &format!("WINGS ({wings} {bays})"))],
        );
        let solved = search(&program, Strategy::Evolve, 1, 0, Budget::of_evaluations(300));
        // With the apartment pinned, every execution runs to its end, and only the floor is decided afresh.
        let mut settings = Settings::default();
        let pin = |goal| Pins::of(&program, &solved.solutions[0], goal, 0);
        (settings.strategy, settings.keep, settings.pins) =
            (Strategy::Random, Keep::Best(1), pin(0).and(pin(1)));
        let run = Search::new(program.clone(), settings, 1)
            .finish(&Budget::of_evaluations(evaluations), &AtomicBool::new(false));
        assert_eq!(run.tally.confirmed, evaluations);
        let growth = before
            .replace(rate(&run))
            .map(|before| format!(", {:.1} times the last", before / rate(&run)))
            .unwrap_or_default();
        println!(
            "{} apartments: one execution in {:.3} ms{growth}; peak memory {} MB",
            2 * wings * bays,
            1e3 / rate(&run),
            memory("VmHWM")
        );
    }
}

fn soak() {
    let mut search = Search::new(load(HOTELS[1], &[]), Settings::default(), 0);
    let mut budget = Budget::default();
    for minute in 1..=10 {
        for half_second in 1..=120 {
            budget.seconds = Some(f64::from(minute - 1) * 60.0 + f64::from(half_second) / 2.0);
            while search.advance(&budget, &AtomicBool::new(false)).is_none() {}
            search.snapshot();
        }
        println!(
            "minute {minute}: {} evaluations, {} MB, peak {} MB",
            search.tally().evaluations,
            memory("VmRSS"),
            memory("VmHWM")
        );
    }
}

/// A program of the repository, with some replacements in its main file.
fn load(path: &str, replacements: &[(&str, &str)]) -> Arc<Program> {
    let path: PathBuf = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path);
    let program = Program::load(&path, &Disk).unwrap();
    let mut files = MemoryFiles::default();
    program.sources().files().iter().for_each(|file| files.insert(file.path(), file.text()));
    let replace = |text: String, &(old, new): &(&str, &str)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    };
    files.insert(
        &path,
        replacements.iter().fold(program.sources().files()[0].text().to_owned(), replace),
    );
    Arc::new(Program::load(&path, &files).unwrap())
}

/// Seeds 1 to 20, or as many as `GCAD_SEEDS` says.
fn seeds() -> impl Iterator<Item = u64> {
    1..=std::env::var("GCAD_SEEDS").map_or(20, |count| count.parse().unwrap())
}

fn search(
    program: &Arc<Program>,
    strategy: Strategy,
    seed: u64,
    jobs: usize,
    budget: Budget,
) -> Run {
    let mut settings = Settings::default();
    (settings.strategy, settings.seed) = (strategy, seed);
    Search::new(program.clone(), settings, jobs).finish(&budget, &AtomicBool::new(false))
}

fn rate(run: &Run) -> f64 {
    run.tally.evaluations as f64 / run.tally.seconds
}

fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2])
}

fn most(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max)
}

/// A figure of this process from Linux, in MB.
fn memory(field: &str) -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix(field)?.split_whitespace().nth(1)?.parse::<f64>().ok());
    kilobytes.map_or("?".to_owned(), |kilobytes| format!("{:.1}", kilobytes / 1024.0))
}
