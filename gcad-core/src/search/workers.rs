//! Threads, each with a machine of its own.
//!
//! Invariant: results come back in the order of their jobs, whichever thread did them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::settings::{Budget, Settings};
use crate::engine::{Code, Interrupted, Machine};

/// More threads than this would only use memory, since no batch of attempts is much larger.
const MOST_THREADS: usize = 512;
/// A batch is cut into about so many tasks, so that a thread that ends early can take some from another.
const TASKS_IN_A_BATCH: usize = 64;

pub(super) struct Workers {
    /// `None` if no thread could be started. The caller's thread then does all the work.
    pool: Option<rayon::ThreadPool>,
    code: Arc<Code>,
    machines: PerThread<Option<Machine>>,
}

/// One value for each thread of the pool.
pub(super) struct PerThread<T> {
    values: Vec<Padded<T>>,
}

/// Aligned to a pair of cache lines, so that no two threads write to one line.
#[derive(Default)]
#[repr(align(128))]
struct Padded<T>(Mutex<T>);

/// What a strategy works with for one slice of time.
pub(super) struct Context<'a> {
    pub(super) workers: &'a Workers,
    pub(super) settings: &'a Settings,
    pub(super) budget: &'a Budget,
    /// Whether the time is up or the user has cancelled.
    pub(super) interrupted: &'a (dyn Fn() -> bool + Sync),
}

impl Workers {
    pub(super) fn new(code: Arc<Code>, jobs: usize) -> Workers {
        let threads = if jobs == 0 {
            std::thread::available_parallelism().map_or(1, usize::from)
        } else {
            jobs.min(MOST_THREADS)
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok();
        Workers { pool, code, machines: PerThread::new(threads) }
    }

    pub(super) fn per_thread<T: Default>(&self) -> PerThread<T> {
        PerThread::new(self.machines.values.len())
    }

    pub(super) fn code(&self) -> &Code {
        &self.code
    }

    /// Runs work on the pool, where [`map`](Workers::map) and rayon's own iterators use its threads.
    pub(super) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// Works with this thread's machine.
    pub(super) fn with_machine<T>(&self, work: impl FnOnce(&mut Machine) -> T) -> T {
        work(self.machines.lock().get_or_insert_with(|| Machine::new(self.code.clone())))
    }

    /// Does `count` jobs side by side, and returns their results in order.
    pub(super) fn map<T: Send>(
        &self,
        count: usize,
        job: impl Fn(&mut Machine, usize) -> T + Sync,
    ) -> Vec<T> {
        let job = |index| self.with_machine(|machine| job(machine, index));
        match self.pool {
            Some(_) => (0..count)
                .into_par_iter()
                .with_max_len(1 + count / TASKS_IN_A_BATCH)
                .map(job)
                .collect(),
            None => (0..count).map(job).collect(),
        }
    }
}

impl<T: Default> PerThread<T> {
    fn new(threads: usize) -> PerThread<T> {
        PerThread { values: (0..threads).map(|_| Padded::default()).collect() }
    }

    /// This thread's value.
    pub(super) fn lock(&self) -> MutexGuard<'_, T> {
        let index = rayon::current_thread_index().unwrap_or(0) % self.values.len();
        let Padded(value) = &self.values[index];
        value.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Context<'_> {
    /// Like [`Workers::map`], but it ends at the first job that an interruption skipped or broke off.
    pub(super) fn attempt<T: Send>(
        &self,
        count: u64,
        job: impl Fn(&mut Machine, u64) -> Result<T, Interrupted> + Sync,
    ) -> Vec<T> {
        let results = self.workers.map(count as usize, |machine, index| {
            if (self.interrupted)() { Err(Interrupted) } else { job(machine, index as u64) }
        });
        results.into_iter().map_while(Result::ok).collect()
    }
}
