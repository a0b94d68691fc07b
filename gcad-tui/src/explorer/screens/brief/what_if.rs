//! Rules and weights that are only being tried, and what they do to each topology.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use gcad_core::plan::{Brief, Layout};
use gcad_core::program::Program;
use gcad_core::search::Solution;

use crate::explorer::job::{Job, Waker};
use crate::explorer::screen::Outcome;

/// How long verdicts gather before the list shows them.
const BATCH: Duration = Duration::from_millis(100);

pub(super) struct WhatIf {
    original: Arc<Brief>,
    /// Each builds on the one before.
    trials: Vec<Trial>,
    job: Job<Vec<(u64, Verdict)>>,
    revision: u64,
    /// Why no topology survives, once that has been asked: `None` inside if no conflict was found.
    conflict: Option<Option<Vec<String>>>,
    conflict_job: Job<Option<Vec<String>>>,
}

struct Trial {
    text: String,
    brief: Arc<Brief>,
    /// By [`Solution::id`].
    verdicts: HashMap<u64, Verdict>,
}

/// What a trial does to one topology.
pub(super) enum Verdict {
    /// With its cheapest layout now, and the cost of that.
    Survives(Layout, f64),
    Falls,
    /// The search gave up.
    Unknown,
}

/// The layout that a solution gives to a brief.
pub(super) fn layout_of(brief: &Brief, solution: &Solution) -> Option<Layout> {
    solution.design().goals.iter().find_map(|goal| brief.layout_of(goal))
}

impl WhatIf {
    pub(super) fn new(brief: Brief) -> WhatIf {
        WhatIf {
            original: Arc::new(brief),
            trials: Vec::new(),
            job: Job::default(),
            revision: 0,
            conflict: None,
            conflict_job: Job::default(),
        }
    }

    /// The brief with all that is being tried.
    pub(super) fn brief(&self) -> &Arc<Brief> {
        self.trials.last().map_or(&self.original, |trial| &trial.brief)
    }

    pub(super) fn is_active(&self) -> bool {
        !self.trials.is_empty()
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.trials.iter().map(|trial| trial.text.as_str())
    }

    /// It changes whenever a trial or a verdict does.
    pub(super) fn revision(&self) -> u64 {
        self.revision
    }

    pub(super) fn verdict(&self, solution: &Solution) -> Option<&Verdict> {
        self.trials.last()?.verdicts.get(&solution.id())
    }

    /// Sizes in the text are in a unit of which one module is `per_module`.
    pub(super) fn add(&mut self, text: &str, per_module: f64) -> Outcome {
        let brief =
            self.brief().amended_as_shown(text, per_module).map_err(|errors| {
                match errors.first() {
                    Some(error) => error
                        .hint
                        .iter()
                        .fold(error.message.clone(), |text, hint| format!("{text}; {hint}")),
                    None => String::new(),
                }
            })?;
        self.trials.push(Trial {
            text: text.trim().to_owned(),
            brief: Arc::new(brief),
            verdicts: HashMap::new(),
        });
        self.restart();
        Ok(())
    }

    /// Returns the text that it took back.
    pub(super) fn undo(&mut self) -> Result<String, String> {
        let trial = self.trials.pop().ok_or("There is no what-if to take back")?;
        self.restart();
        Ok(trial.text)
    }

    /// Why nothing survives. `Some(None)` if the rules do not conflict, as far as could be told.
    pub(super) fn conflict(&self) -> Option<Option<&[String]>> {
        self.conflict.as_ref().map(Option::as_deref)
    }

    /// Looks for the clauses that conflict, once every topology has fallen.
    pub(super) fn explain(
        &mut self,
        solutions: &[Arc<Solution>],
        program: &Arc<Program>,
        waker: &Waker,
    ) {
        let is_running = self.conflict_job.is_running();
        self.conflict = self.conflict_job.take().or(self.conflict.take());
        let has_fallen = |it: &Arc<Solution>| matches!(self.verdict(it), Some(Verdict::Falls));
        if self.is_active()
            && self.conflict.is_none()
            && !is_running
            && solutions.iter().all(has_fallen)
        {
            let brief = self.brief().clone();
            let program = program.clone();
            self.conflict_job.start(waker, move |cancel| {
                brief.conflict(program.sources(), &|| cancel.load(Ordering::Relaxed))
            });
        }
    }

    fn restart(&mut self) {
        self.conflict_job.cancel();
        self.conflict = None;
        self.job.cancel();
        self.revision += 1;
    }

    /// Takes in new verdicts, and asks for those that are missing.
    pub(super) fn update(&mut self, solutions: &[Arc<Solution>], waker: &Waker) {
        let Some(Trial { brief, verdicts, .. }) = self.trials.last_mut() else { return };
        // Asked first, so that a job that ends in between is not started twice.
        let is_running = self.job.is_running();
        if let Some(batch) = self.job.take() {
            verdicts.extend(batch);
            self.revision += 1;
        }
        let waiting: Vec<_> =
            solutions.iter().filter(|it| !verdicts.contains_key(&it.id())).cloned().collect();
        if waiting.is_empty() || is_running {
            return;
        }
        let brief = brief.clone();
        self.job.start(waker, move |cancel| {
            let start = Instant::now();
            let is_cancelled = || cancel.load(Ordering::Relaxed);
            let in_time = waiting
                .iter()
                .enumerate()
                .take_while(|&(index, _)| index == 0 || start.elapsed() < BATCH);
            in_time
                .map(|(_, solution)| (solution.id(), judge(&brief, solution, &is_cancelled)))
                .collect()
        });
    }

    /// The survivors by their new cost, then those in doubt, then the fallen.
    pub(super) fn ordered(&self, solutions: &[Arc<Solution>]) -> Vec<Arc<Solution>> {
        let mut rows = solutions.to_vec();
        rows.sort_by_cached_key(|solution| match self.verdict(solution) {
            Some(Verdict::Survives(_, cost)) => (0, cost.to_bits()),
            None | Some(Verdict::Unknown) => (1, 0),
            Some(Verdict::Falls) => (2, 0),
        });
        rows
    }
}

fn judge(brief: &Brief, solution: &Solution, is_cancelled: &dyn Fn() -> bool) -> Verdict {
    let Some(layout) = layout_of(brief, solution) else { return Verdict::Unknown };
    let mut answer = brief.layouts_like(&layout, 1, is_cancelled);
    match answer.value.pop() {
        Some(found) => Verdict::Survives(found.layout, found.cost),
        None if answer.is_proved => Verdict::Falls,
        None => Verdict::Unknown,
    }
}
