//! Threads, each with a machine of its own.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use super::{Budget, Settings};
use crate::engine::{Code, Interrupted, Machine};

const MOST_THREADS: usize = 512;

pub(super) struct Workers {
    /// `None` if no thread could be started. The caller's thread then does all the work.
    pool: Option<rayon::ThreadPool>,
    code: Arc<Code>,
    /// Each is made by the thread that uses it, so that no two share a cache line.
    machines: Vec<Mutex<Option<Box<Machine>>>>,
}

/// What a strategy works with for one stretch.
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
        Workers { pool, code, machines: (0..threads).map(|_| Mutex::new(None)).collect() }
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
        let index = rayon::current_thread_index().unwrap_or(0) % self.machines.len();
        let mut machine = self.machines[index].lock().unwrap_or_else(PoisonError::into_inner);
        work(machine.get_or_insert_with(|| Box::new(Machine::new(self.code.clone()))))
    }

    /// Does `count` jobs side by side, and returns their results in order.
    pub(super) fn map<T: Send>(
        &self,
        count: usize,
        job: impl Fn(&mut Machine, usize) -> T + Sync,
    ) -> Vec<T> {
        let job = |index| self.with_machine(|machine| job(machine, index));
        match self.pool {
            Some(_) => (0..count).into_par_iter().with_max_len(1 + count / 64).map(job).collect(),
            None => (0..count).map(job).collect(),
        }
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
