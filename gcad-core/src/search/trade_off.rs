//! The solutions that a run with several objectives keeps: the Pareto front, and then the runners-up.
//!
//! It is a bounded archive of non-dominated solutions. Runners-up are ranked by the additive epsilon
//! indicator: how much their scores would have to rise to match some point of the front in all of them.
//! So a solution that ties the front in one objective and is poor in another comes late.
//!
//! Invariants: no point of the front covers another, and `ids` holds exactly the solutions that are here.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::entry::Entry;
use super::pareto::{self, are_equal, covers};
use super::rates;

pub(super) struct TradeOff {
    /// How many solutions are listed.
    most: usize,
    /// One solution for each point that no other dominates.
    front: Vec<Arc<Entry>>,
    /// How far the front ranges in each score.
    ranges: Vec<f64>,
    /// Up to `most` others, the first to be listed first.
    runners_up: Vec<RunnerUp>,
    ids: FxHashSet<u64>,
}

struct RunnerUp {
    lag: Lag,
    entry: Arc<Entry>,
}

/// Why a solution is not listed sooner. Less is better.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Lag {
    /// Whether an earlier one has the same scores, so that it shows nothing new about the trade-off.
    is_repeat: bool,
    /// By what share of the front's ranges all its scores would have to rise to cover a point of the front.
    gap: f64,
}

/// The front and then the runners-up, each with its scores.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Saved {
    entries: Vec<(Entry, Vec<f64>)>,
}

impl TradeOff {
    pub(super) fn new(most: usize) -> TradeOff {
        TradeOff {
            most,
            front: Vec::new(),
            ranges: Vec::new(),
            runners_up: Vec::new(),
            ids: FxHashSet::default(),
        }
    }

    pub(super) fn has(&self, id: u64) -> bool {
        self.ids.contains(&id)
    }

    /// Whether these scores would be a new point of the front.
    pub(super) fn is_gain(&self, scores: &[f64]) -> bool {
        !self.front.iter().any(|known| covers(&known.scores, scores))
    }

    /// Whether a solution with these scores could be kept, or be one that is kept already.
    pub(super) fn may_want(&self, scores: &[f64]) -> bool {
        let worst = self.runners_up.last().filter(|_| self.runners_up.len() >= self.most);
        worst.is_none_or(|worst| worst.lag.is_repeat || self.gap(scores) <= worst.lag.gap)
            || self.is_gain(scores)
    }

    /// Considers a solution that it does not have. Returns whether there are now more than it lists.
    pub(super) fn offer(&mut self, entry: Arc<Entry>) -> bool {
        self.ids.insert(entry.id);
        if self.is_gain(&entry.scores) {
            let mut others: Vec<_> =
                self.front.extract_if(.., |it| covers(&entry.scores, &it.scores)).collect();
            others.extend(self.runners_up.drain(..).map(|it| it.entry));
            self.front.push(entry);
            self.thin();
            self.ranges = pareto::ranges(&self.points());
            others.sort_by_key(|other| other.found_at);
            others.into_iter().for_each(|other| self.add_runner_up(other));
        } else {
            self.add_runner_up(entry);
        }
        debug_assert_eq!(self.ids.len(), self.entries().count());
        self.ids.len() > self.most
    }

    fn add_runner_up(&mut self, entry: Arc<Entry>) {
        let is_repeat = self.entries().any(|other| are_equal(&other.scores, &entry.scores));
        let lag = Lag { is_repeat, gap: self.gap(&entry.scores) };
        let position = self.runners_up.partition_point(|other| other.lag <= lag);
        self.runners_up.insert(position, RunnerUp { lag, entry });
        if self.runners_up.len() > self.most
            && let Some(dropped) = self.runners_up.pop()
        {
            self.ids.remove(&dropped.entry.id);
        }
    }

    fn gap(&self, scores: &[f64]) -> f64 {
        let lead = |ahead: &Arc<Entry>| {
            let leads = ahead.scores.iter().zip(scores).zip(&self.ranges);
            leads.map(|((ahead, own), range)| (ahead - own) / range).fold(0.0, f64::max)
        };
        self.front.iter().map(lead).fold(f64::INFINITY, f64::min)
    }

    fn thin(&mut self) {
        let room = self.most.max(rates::REMEMBERED_FRONT);
        if self.front.len() > room + room / rates::FRONT_THINNING {
            self.front = self.spread(room).into_iter().cloned().collect();
            self.ids = self.entries().map(|entry| entry.id).collect();
        }
    }

    fn points(&self) -> Vec<&[f64]> {
        self.front.iter().map(|entry| &entry.scores[..]).collect()
    }

    fn spread(&self, count: usize) -> Vec<&Arc<Entry>> {
        pareto::spread(&self.points(), count).into_iter().map(|index| &self.front[index]).collect()
    }

    fn entries(&self) -> impl Iterator<Item = &Arc<Entry>> {
        self.front.iter().chain(self.runners_up.iter().map(|it| &it.entry))
    }

    pub(super) fn listed(&self) -> Vec<&Arc<Entry>> {
        if self.front.len() > self.most {
            self.spread(self.most)
        } else {
            self.entries().take(self.most).collect()
        }
    }

    pub(super) fn save(&self) -> Saved {
        let entries = self.entries().map(|entry| (Entry::clone(entry), entry.scores.clone()));
        Saved { entries: entries.collect() }
    }
}

impl Saved {
    /// Offered in this order, they restore what was saved.
    pub(super) fn into_entries(self) -> impl Iterator<Item = Entry> {
        self.entries.into_iter().map(|(entry, scores)| Entry { scores, ..entry })
    }
}
