//! The account of a run: every strategy enters its attempts here, and learns here when to stop.
//!
//! Entering has two halves. `judge` only reads the ledger, so threads do it side by side, ahead of the
//! run. `enter` takes the results one by one, in the strategy's order.
//!
//! Invariant: judging against an older ledger may do work in vain, but never changes what is entered.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::entry::Entry;
use super::failures::{FailureCount, Key};
use super::kept::{self, Kept};
use super::likeness::Likeness;
use super::objective::is_gain;
use super::patience::{self, Effort};
use super::run::{Ending, Run, Sample, Tally};
use super::settings::{Budget, Settings, Strategy};
use super::{rates, trade_off};
use crate::engine::{Machine, Pick, Progress, Status};

/// A longer history loses every other sample. No chart has more columns.
const MOST_SAMPLES: usize = 512;
/// A sample is taken each time the run has grown by one part in so many.
const SAMPLE_SPACING: u64 = 128;
/// A sample's median is that of so many of the latest solutions.
const MEDIAN_WINDOW: usize = 101;
/// A target is typed in decimals, so it may stand above the objective that it means by this share.
const TARGET_TOLERANCE: f64 = 1e-12;

/// An attempt that has ended.
pub(super) struct Attempt {
    pub(super) steps: u64,
    pub(super) verdict: Verdict,
}

pub(super) enum Verdict {
    Confirmed {
        objective: Option<f64>,
        found: Found,
    },
    /// The `sample` describes it, if its key may be new.
    Failed {
        key: Key,
        is_limit: bool,
        progress: Progress,
        sample: Option<Box<FailureCount>>,
    },
}

/// What a confirmed attempt means for the kept solutions.
pub(super) enum Found {
    Worse,
    Known,
    New(Box<Entry>),
}

pub(super) struct Ledger {
    pub(super) tally: Tally,
    pub(super) kept: Kept,
    pub(super) history: Vec<Sample>,
    failures: FxHashMap<Key, FailureCount>,
    recent_objectives: VecDeque<f64>,
    stopping: StoppingState,
    is_backtracking: bool,
}

/// What decides how a run ends.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct StoppingState {
    steps: u64,
    /// The effort at the last gain, and the objective or the progress that it reached.
    gained_at: Effort,
    gained_objective: Option<f64>,
    furthest: Progress,
    /// The steps of the executions that passed a limit.
    steps_over_limit: u64,
    /// Whether some solution was not kept.
    has_dropped: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Saved {
    stopping: StoppingState,
    kept: kept::Saved,
    /// It follows the rest of the state, where a run without it has nothing.
    #[serde(skip)]
    pub(super) trade_off: trade_off::Saved,
}

impl Ledger {
    pub(super) fn restore(run: &Run, settings: &Settings, mut saved: Option<Saved>) -> Ledger {
        let trade_off =
            saved.as_mut().map(|it| std::mem::take(&mut it.trade_off)).unwrap_or_default();
        let (stopping, saved_kept) = saved.map(|saved| (saved.stopping, saved.kept)).unzip();
        let must_renew =
            stopping.is_none() || matches!(run.ending, Some(Ending::Settled | Ending::OverLimit));
        let mut ledger = Ledger {
            tally: run.tally.clone(),
            kept: Kept::new(settings),
            history: run.history.clone(),
            failures: FxHashMap::default(),
            recent_objectives: VecDeque::new(),
            stopping: stopping.unwrap_or_default(),
            is_backtracking: settings.strategy == Strategy::Exhaustive,
        };
        ledger.kept.restore(&run.solutions, saved_kept, trade_off);
        run.failures.iter().cloned().for_each(|failure| ledger.add_failure(failure));
        if must_renew {
            ledger.renew_patience();
        }
        ledger
    }

    pub(super) fn save(&self) -> Saved {
        Saved {
            stopping: self.stopping.clone(),
            kept: self.kept.save(),
            trade_off: self.kept.save_trade_off(),
        }
    }

    /// Sums up an execution that has ended. This is the costly half of entering it, and any thread can do it.
    pub(super) fn judge(
        &self,
        machine: &mut Machine,
        picks: impl FnOnce() -> Vec<Pick>,
        likeness: impl FnOnce(&mut Machine) -> Likeness,
    ) -> Attempt {
        let verdict = if let Status::Disconfirmed(failure) = machine.status() {
            let key = Key::of(machine, failure);
            let sample = (!self.failures.contains_key(&key))
                .then(|| Box::new(FailureCount::of(machine, failure, picks())));
            Verdict::Failed {
                key,
                is_limit: failure.reason.is_limit(),
                progress: machine.progress(),
                sample,
            }
        } else {
            let objective = machine.objective();
            let scores = machine.scores();
            let found = match self.kept.may_want(objective, &scores).then(|| machine.identity()) {
                None => Found::Worse,
                Some(id) if self.kept.has_as_good(id, objective) => Found::Known,
                Some(id) => Found::New(Box::new(Entry {
                    scores,
                    ..Entry::new(id, objective, picks(), likeness(machine))
                })),
            };
            Verdict::Confirmed { objective, found }
        };
        Attempt { steps: machine.steps(), verdict }
    }

    /// Enters the next attempt. Returns an ending if the run should stop there.
    pub(super) fn enter(&mut self, attempt: Attempt, budget: &Budget) -> Option<Ending> {
        self.tally.evaluations = self.tally.evaluations.saturating_add(1);
        self.stopping.steps = self.stopping.steps.saturating_add(attempt.steps);
        match attempt.verdict {
            Verdict::Confirmed { objective, found } => self.enter_solution(objective, found),
            Verdict::Failed { key, is_limit, progress, sample } => {
                match self.failures.get_mut(&key) {
                    Some(known) => known.count = known.count.saturating_add(1),
                    None => sample.into_iter().for_each(|sample| self.add_failure(*sample)),
                }
                if is_limit {
                    self.stopping.steps_over_limit =
                        self.stopping.steps_over_limit.saturating_add(attempt.steps);
                } else if self.tally.confirmed == 0 && progress > self.stopping.furthest {
                    self.stopping.furthest = progress;
                    self.renew_patience();
                }
            }
        }
        self.spent(budget).or_else(|| self.out_of_patience(budget))
    }

    /// Counts a confirmed attempt, which has been counted as an evaluation already.
    pub(super) fn enter_solution(&mut self, objective: Option<f64>, found: Found) {
        self.tally.confirmed = self.tally.confirmed.saturating_add(1);
        if let Some(objective) = objective {
            self.tally.best = Some(self.tally.best.map_or(objective, |best| best.max(objective)));
            if self.recent_objectives.len() == MEDIAN_WINDOW {
                self.recent_objectives.pop_front();
            }
            self.recent_objectives.push_back(objective);
        }
        if self.tally.confirmed == 1 || is_gain(objective, self.stopping.gained_objective) {
            self.stopping.gained_objective = objective;
            self.renew_patience();
        }
        self.stopping.has_dropped |= match found {
            Found::Worse => true,
            Found::Known => false,
            Found::New(entry) => {
                if self.kept.advances_front(&entry.scores) {
                    self.renew_patience();
                }
                self.kept.offer(Entry { found_at: self.tally.evaluations, ..*entry })
            }
        };
    }

    /// Adds failures to those that share their key.
    pub(super) fn add_failure(&mut self, failure: FailureCount) {
        let count = failure.count;
        (self.failures.entry(failure.key()))
            .and_modify(|known| known.count = known.count.saturating_add(count))
            .or_insert(failure);
    }

    pub(super) fn forget_failures(&mut self) {
        self.failures.clear();
    }

    pub(super) fn failures(&self) -> Vec<FailureCount> {
        let mut failures: Vec<_> = self.failures.values().cloned().collect();
        failures.sort_by_cached_key(|it| (Reverse(it.count), it.span, it.kind.clone(), it.key()));
        failures
    }

    pub(super) fn renew_patience(&mut self) {
        self.stopping.gained_at = self.effort();
    }

    /// The work of all attempts so far.
    pub(super) fn effort(&self) -> Effort {
        Effort { evaluations: self.tally.evaluations, steps: self.stopping.steps }
    }

    /// Whether the target or the evaluations are reached.
    pub(super) fn spent(&self, budget: &Budget) -> Option<Ending> {
        if budget
            .target
            .zip(self.tally.best)
            .is_some_and(|(target, best)| best >= target - TARGET_TOLERANCE * target.abs())
        {
            return Some(Ending::Target);
        }
        (self.evaluations_left(budget) == 0).then_some(Ending::Evaluations)
    }

    pub(super) fn evaluations_left(&self, budget: &Budget) -> u64 {
        budget.evaluations.map_or(u64::MAX, |most| most.saturating_sub(self.tally.evaluations))
    }

    fn out_of_patience(&self, budget: &Budget) -> Option<Ending> {
        if budget.evaluations.is_some() || budget.seconds.is_some() {
            return None;
        }
        let over_limit = self.stopping.steps_over_limit;
        if self.tally.confirmed == 0
            && over_limit > rates::PATIENCE_OVER_LIMIT
            && over_limit > self.stopping.steps / 2
        {
            return Some(Ending::OverLimit);
        }
        (self.share_spent(budget) >= 1.0).then_some(Ending::Settled)
    }

    /// The share of the budget's evaluations that is used or, if it sets no limit, of the patience.
    pub(super) fn share_spent(&self, budget: &Budget) -> f64 {
        if budget.evaluations.is_some() || budget.seconds.is_some() {
            return budget
                .evaluations
                .map_or(0.0, |most| self.tally.evaluations as f64 / most.max(1) as f64);
        }
        let allowed = if self.is_backtracking {
            rates::BACKTRACKING_PATIENCE
        } else if self.tally.confirmed == 0 || budget.target.is_some() {
            rates::UNSATISFIED_PATIENCE
        } else {
            rates::PATIENCE
        };
        patience::share_used(self.effort(), self.stopping.gained_at, allowed)
    }

    /// How an exhausted search ends. `has_gaps` says that some options could not be listed.
    pub(super) fn exhausted(&self, has_gaps: bool) -> Ending {
        if has_gaps || self.stopping.steps_over_limit > 0 {
            Ending::Sampled
        } else if self.stopping.has_dropped {
            Ending::BestKept
        } else {
            Ending::Complete
        }
    }

    /// How many of the `wanted` attempts to make side by side, so that the search stays responsive when each is long.
    pub(super) fn affordable(&self, wanted: u64) -> u64 {
        let evaluations = self.tally.evaluations;
        let by_work = rates::STEPS_IN_A_BATCH / (self.stopping.steps / evaluations.max(1)).max(1);
        wanted.min(by_work.min(evaluations).max(rates::SMALLEST_BATCH))
    }

    /// Notes the progress, ever more rarely as the run grows.
    pub(super) fn sample(&mut self, is_last: bool) {
        let evaluations = self.tally.evaluations;
        let last = self.history.last().map_or(0, |sample| sample.tally.evaluations);
        let has_gained =
            self.history.last().is_none_or(|sample| sample.tally.best != self.tally.best);
        if evaluations <= last
            || !(is_last || has_gained || evaluations - last > evaluations / SAMPLE_SPACING)
        {
            return;
        }
        if self.history.len() >= MOST_SAMPLES {
            self.history = self.history.iter().step_by(2).cloned().collect();
        }
        let mut recent = Vec::from(self.recent_objectives.clone());
        let middle = recent.len() / 2;
        let median = (!recent.is_empty()).then(|| {
            let (_, median, _) = recent.select_nth_unstable_by(middle, f64::total_cmp);
            *median
        });
        self.history.push(Sample { tally: self.tally.clone(), median });
    }
}
