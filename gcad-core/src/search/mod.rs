//! Strategies over the engine, and what they find.
//!
//! Every strategy makes its attempts in one fixed order. Threads only work ahead in that order, and
//! results are entered one by one. So neither the number of threads nor a pause can change a run.
//!
//! A strategy (`evolve`, `random`, `exhaustive`, or the solvers of a `brief`) is a `Driver`. It
//! executes on the `workers` and enters each attempt in the `ledger`, which counts it, offers it to
//! the `kept` solutions and says when to stop. A [`Run`] is a snapshot of all that.

mod brief;
mod driver;
mod entry;
mod evolve;
mod exhaustive;
mod failures;
mod genome;
mod json;
mod kept;
mod ledger;
mod likeness;
mod merge;
mod objective;
pub(crate) mod pareto;
mod patience;
mod pinning;
mod pins;
mod random;
mod rates;
mod rng;
mod run;
mod settings;
mod trade_off;
mod workers;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::engine::Code;
use crate::program::Program;

pub use crate::engine::Objective;
pub(crate) use entry::Entry;
pub use failures::{Call, FailureCount};
pub use merge::{DifferentProblems, merge};
pub use pins::Pins;
pub(crate) use run::arrange;
pub use run::{Ending, Run, Sample, Solution, Tally};
pub use settings::{Budget, Keep, Settings, Strategy};

use driver::Driver;
use ledger::Ledger;
use workers::{Context, Workers};

/// How long [`Search::advance`] works before it returns.
const SLICE: Duration = Duration::from_millis(40);

/// A search in progress.
pub struct Search {
    program: Arc<Program>,
    settings: Settings,
    workers: Workers,
    driver: Box<dyn Driver>,
    /// The briefs among the goals, whose layouts are found before the first execution.
    offers: Vec<Arc<brief::Offer>>,
    ledger: Ledger,
    ending: Option<Ending>,
    /// The run's age when this search took it up, which is where a time budget counts from.
    seconds_before: f64,
}

/// The bytes of [`Run::state`]. If another release cannot read them, it goes on from the run's solutions.
#[derive(Serialize, Deserialize)]
struct SavedState {
    version: u32,
    ledger: ledger::Saved,
    driver: Vec<u8>,
}

/// Rises whenever the ledger's state changes. `evolve` marks the version of its own.
const STATE_VERSION: u32 = 1;

impl SavedState {
    fn read(bytes: &[u8]) -> Option<SavedState> {
        let (mut saved, rest) = postcard::take_from_bytes::<SavedState>(bytes).ok()?;
        saved.ledger.trade_off = postcard::from_bytes(rest).unwrap_or_default();
        (saved.version == STATE_VERSION).then_some(saved)
    }

    fn write(&self) -> Vec<u8> {
        postcard::to_stdvec(&(self, &self.ledger.trade_off)).unwrap_or_default()
    }
}

/// The program as the engine runs it.
pub(crate) fn compile(program: &Program) -> Arc<Code> {
    Arc::new(Code::compile(program, brief::given_goals(program).0))
}

impl Search {
    /// A search of a checked program, on `jobs` threads. 0 means one for each core.
    pub fn new(program: Arc<Program>, settings: Settings, jobs: usize) -> Search {
        Search::resume(&Run::empty(program, settings), jobs)
    }

    /// Goes on with a run as if it had never stopped.
    pub fn resume(run: &Run, jobs: usize) -> Search {
        let mut settings = run.settings.clone();
        let saved = SavedState::read(&run.state);
        let (saved_ledger, saved_driver) = saved.map(|saved| (saved.ledger, saved.driver)).unzip();
        let saved_driver = saved_driver.unwrap_or_default();
        let brief = brief::driver(&run.program, &mut settings, &saved_driver);
        let (given, offers) =
            if brief.is_some() { Default::default() } else { brief::given_goals(&run.program) };
        let code = Arc::new(Code::compile(&run.program, given));
        let workers = Workers::new(code, jobs);
        let driver = brief.unwrap_or_else(|| match settings.strategy {
            Strategy::Evolve => Box::new(evolve::Evolve::restore(&saved_driver, run, &workers)),
            Strategy::Random => Box::new(random::Random),
            Strategy::Exhaustive => Box::new(exhaustive::Exhaustive::restore(&saved_driver)),
        });
        let ledger = Ledger::restore(run, &settings, saved_ledger);
        let ending = run.ending.filter(|ending| ending.is_final());
        Search {
            program: run.program.clone(),
            settings,
            workers,
            driver,
            offers,
            ledger,
            ending,
            seconds_before: run.tally.seconds,
        }
    }

    /// Searches for a few hundredths of a second. Returns why the search is over, once it is.
    /// Unless it has tried everything, it can be taken further with a larger budget.
    pub fn advance(&mut self, budget: &Budget, cancel: &AtomicBool) -> Option<Ending> {
        match self.ending {
            Some(ending) if ending.is_final() => return self.ending,
            Some(Ending::Settled | Ending::OverLimit) => self.ledger.renew_patience(),
            _ => {}
        }
        let start = Instant::now();
        let seconds = self.ledger.tally.seconds;
        let time_left =
            budget.seconds.map_or(f64::INFINITY, |most| most - (seconds - self.seconds_before));
        let interruption = || {
            let cancelled = cancel.load(Ordering::Relaxed).then_some(Ending::Stopped);
            cancelled.or_else(|| {
                (time_left.is_finite() && start.elapsed().as_secs_f64() >= time_left)
                    .then_some(Ending::Time)
            })
        };
        let context = Context {
            workers: &self.workers,
            settings: &self.settings,
            budget,
            interrupted: &|| interruption().is_some(),
        };
        let is_prepared = || {
            self.offers.iter().all(|it| it.prepare(budget.seconds.is_some(), context.interrupted))
        };
        let driver = &mut self.driver;
        let ledger = &mut self.ledger;
        self.ending = self.workers.install(|| {
            loop {
                let ending = ledger
                    .spent(budget)
                    .or_else(interruption)
                    .or_else(|| is_prepared().then(|| driver.advance(ledger, &context))?);
                let ending = ending.map(|ending| {
                    if ending.is_final() && context.workers.code().has_gaps() {
                        Ending::Sampled
                    } else {
                        ending
                    }
                });
                ledger.tally.seconds = seconds + start.elapsed().as_secs_f64();
                ledger.sample(ending.is_some());
                if ending.is_some() || start.elapsed() >= SLICE {
                    return ending;
                }
            }
        });
        self.ending
    }

    /// Searches to the end, and returns the run.
    pub fn finish(mut self, budget: &Budget, cancel: &AtomicBool) -> Run {
        while self.advance(budget, cancel).is_none() {}
        self.snapshot()
    }

    /// The counts so far.
    pub fn tally(&self) -> &Tally {
        &self.ledger.tally
    }

    /// An estimate of the share of the search that is done, time aside. It falls back when a gain renews the patience.
    pub fn share_done(&self, budget: &Budget) -> f64 {
        self.ledger.share_spent(budget).max(self.driver.share_done(budget).unwrap_or(0.0)).min(1.0)
    }

    /// Everything found so far. Only solutions that are new since the last call cost time.
    pub fn snapshot(&mut self) -> Run {
        let solutions = self
            .ledger
            .kept
            .solutions(&self.workers, &|machine, picks| self.driver.design(machine, picks));
        let saved = SavedState {
            version: STATE_VERSION,
            ledger: self.ledger.save(),
            driver: self.driver.save(),
        };
        Run {
            tally: self.ledger.tally.clone(),
            ending: self.ending,
            solutions,
            history: self.ledger.history.clone(),
            failures: self.ledger.failures(),
            state: saved.write(),
            ..Run::empty(self.program.clone(), self.settings.clone())
        }
    }
}
