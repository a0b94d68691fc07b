//! The solutions that a run keeps: its archive.
//!
//! It holds the best solutions by rank, and beside them the best of each family of look-alike designs,
//! which are called leaders. The list that users see takes leaders first, so that it shows different
//! designs. With several objectives, `trade_off` holds the solutions instead.
//!
//! Invariants: `best` and `ranks` hold the same solutions, and no leader resembles a better one.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::entry::{Entry, Rank};
use super::objective::cost;
use super::rates;
use super::run::{Solution, arrange};
use super::settings::{Keep, Settings, Strategy};
use super::trade_off::{self, TradeOff};
use super::workers::Workers;
use crate::design::Design;
use crate::engine::{Machine, Pick};

pub(super) struct Kept {
    most: usize,
    best: BTreeMap<Rank, Arc<Entry>>,
    ranks: FxHashMap<u64, Rank>,
    /// The best of each family, by rank. They are listed before any runner-up is.
    leaders: Vec<Arc<Entry>>,
    most_leaders: usize,
    /// Those with several scores. If all solutions are kept, it only follows their front.
    trade_off: TradeOff,
    /// The solutions whose designs have been built, by id.
    built: FxHashMap<u64, Arc<Solution>>,
}

/// What a run's list of solutions does not say: which are leaders, and which others wait behind them.
#[derive(Serialize, Deserialize)]
pub(super) struct Saved {
    leaders: Vec<u64>,
    unlisted: Vec<Entry>,
}

struct Listing<'a> {
    /// By rank.
    listed: Vec<&'a Arc<Entry>>,
    unlisted: Vec<&'a Arc<Entry>>,
}

impl Kept {
    pub(super) fn new(settings: &Settings) -> Kept {
        let (most, most_leaders) = match settings.keep {
            Keep::All => (usize::MAX, 0),
            Keep::Best(count) if settings.strategy == Strategy::Exhaustive => (count.max(1), 0),
            Keep::Best(count) => (
                count.max(1),
                count.saturating_mul(rates::LEADERS_FOR_A_PLACE).min(rates::MOST_LEADERS),
            ),
        };
        Kept {
            most,
            most_leaders,
            best: BTreeMap::new(),
            ranks: FxHashMap::default(),
            leaders: Vec::new(),
            trade_off: TradeOff::new(if settings.keep == Keep::All { 0 } else { most }),
            built: FxHashMap::default(),
        }
    }

    /// Whether a solution with this objective could be kept, or be one that is kept already.
    pub(super) fn may_want(&self, objective: Option<f64>, scores: &[f64]) -> bool {
        if self.trades_off(scores) {
            return self.trade_off.may_want(scores);
        }
        let cost = cost(objective);
        self.best.len() < self.most
            || self.leaders.len() < self.most_leaders
            || self.best.last_key_value().is_some_and(|(rank, _)| cost <= rank.cost)
            || self.leaders.last().is_some_and(|worst| cost < worst.rank().cost)
    }

    fn trades_off(&self, scores: &[f64]) -> bool {
        scores.len() > 1 && self.most < usize::MAX
    }

    /// Whether these scores are a new point of the front.
    pub(super) fn advances_front(&self, scores: &[f64]) -> bool {
        scores.len() > 1 && self.trade_off.is_gain(scores)
    }

    /// Whether this solution is kept already. Solutions within the tolerance are one, and the better stands for it.
    pub(super) fn has_as_good(&self, id: u64, objective: Option<f64>) -> bool {
        self.trade_off.has(id)
            || self.ranks.get(&id).is_some_and(|known| known.cost <= cost(objective))
    }

    fn has(&self, id: u64) -> bool {
        self.ranks.contains_key(&id)
    }

    /// The best solutions, by rank.
    pub(super) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.best.values().map(|entry| &**entry)
    }

    /// Drops a solution, so that a better one with the same id can be offered.
    pub(super) fn forget(&mut self, id: u64) {
        if let Some(rank) = self.ranks.remove(&id) {
            self.best.remove(&rank);
        }
        self.leaders.retain(|leader| leader.id != id);
        self.built.remove(&id);
    }

    /// Considers a solution. Returns whether that left this one or another out of the best.
    pub(super) fn offer(&mut self, entry: Entry) -> bool {
        if self.trades_off(&entry.scores) {
            return !self.trade_off.has(entry.id) && self.trade_off.offer(Arc::new(entry));
        } else if self.advances_front(&entry.scores) {
            self.trade_off.offer(Arc::new(entry.clone()));
        }
        let leader = || self.leaders.iter().find(|leader| leader.id == entry.id);
        match self.ranks.get(&entry.id).copied().or_else(|| leader().map(|it| it.rank())) {
            Some(known) if known.cost <= entry.rank().cost => return false,
            Some(_) => self.forget(entry.id),
            None => {}
        }
        let entry = Arc::new(entry);
        self.offer_as_leader(&entry);
        self.offer_as_best(entry)
    }

    fn offer_as_best(&mut self, entry: Arc<Entry>) -> bool {
        let rank = entry.rank();
        let is_full = self.best.len() >= self.most;
        if !self.has(entry.id)
            && (!is_full || self.best.last_key_value().is_some_and(|(worst, _)| rank < *worst))
        {
            if is_full && let Some((_, worst)) = self.best.pop_last() {
                self.ranks.remove(&worst.id);
            }
            self.ranks.insert(entry.id, rank);
            self.best.insert(rank, entry);
        }
        debug_assert!(self.best.len() == self.ranks.len() && self.best.len() <= self.most);
        is_full
    }

    fn offer_as_leader(&mut self, entry: &Arc<Entry>) {
        let rank = entry.rank();
        let position = self.leaders.partition_point(|leader| leader.rank() < rank);
        if position < self.most_leaders
            && !self.leaders[..position]
                .iter()
                .any(|better| better.likeness.resembles(&entry.likeness))
        {
            self.leaders.retain(|leader| {
                leader.rank() < rank || !leader.likeness.resembles(&entry.likeness)
            });
            self.leaders.insert(position, entry.clone());
            self.leaders.truncate(self.most_leaders);
        }
    }

    /// Leaders that stand well apart from all better ones are listed first, then the other leaders,
    /// and then the runners-up.
    fn listing(&self) -> Listing<'_> {
        let mut listed: Vec<&Arc<Entry>> = Vec::new();
        let mut near = Vec::new();
        for leader in &self.leaders {
            let is_near = listed.iter().any(|better| better.likeness.is_near(&leader.likeness));
            if is_near { near.push(leader) } else { listed.push(leader) }
        }
        listed.extend(near);
        let is_leader = |entry: &Entry| self.leaders.iter().any(|leader| leader.id == entry.id);
        listed.extend(self.best.values().filter(|entry| !is_leader(entry)));
        let unlisted = listed.split_off(listed.len().min(self.most));
        listed.sort_by_key(|entry| entry.rank());
        Listing { listed, unlisted }
    }

    /// The solutions to list. Only those that are new since the last call have their `design` built.
    pub(super) fn solutions(
        &mut self,
        workers: &Workers,
        design: &(dyn Fn(&mut Machine, &[Pick]) -> Design + Sync),
    ) -> Vec<Arc<Solution>> {
        let mut listed = self.trade_off.listed();
        listed.extend(self.listing().listed);
        listed.truncate(self.most);
        let known = |entry: &Entry| {
            self.built.get(&entry.id).filter(|solution| solution.found_at() == entry.found_at)
        };
        let new: Vec<_> = listed.iter().filter(|entry| known(entry).is_none()).collect();
        let build = |machine: &mut Machine, index: usize| {
            Arc::new(Solution::new(
                Entry::clone(new[index]),
                &design(machine, &new[index].picks),
                machine,
            ))
        };
        let mut new = workers.install(|| workers.map(new.len(), build)).into_iter();
        let mut solutions: Vec<_> = listed
            .iter()
            .filter_map(|entry| known(entry).cloned().or_else(|| new.next()))
            .collect();
        arrange(&mut solutions);
        self.built = solutions.iter().map(|solution| (solution.id(), solution.clone())).collect();
        solutions
    }

    /// Spares building this solution's design again.
    pub(super) fn reuse(&mut self, solution: &Arc<Solution>) {
        self.built.entry(solution.id()).or_insert_with(|| solution.clone());
    }

    pub(super) fn save(&self) -> Saved {
        let unlisted = if self.leaders.is_empty() { Vec::new() } else { self.listing().unlisted };
        Saved {
            leaders: self.leaders.iter().map(|leader| leader.id).collect(),
            unlisted: unlisted.into_iter().map(|entry| Entry::clone(entry)).collect(),
        }
    }

    pub(super) fn save_trade_off(&self) -> trade_off::Saved {
        self.trade_off.save()
    }

    pub(super) fn restore(
        &mut self,
        solutions: &[Arc<Solution>],
        saved: Option<Saved>,
        trade_off: trade_off::Saved,
    ) {
        for entry in trade_off.into_entries() {
            self.trade_off.offer(Arc::new(entry));
        }
        let (leaders, unlisted) = saved.map(|saved| (saved.leaders, saved.unlisted)).unzip();
        for solution in solutions {
            self.reuse(solution);
            if solution.entry.scores.len() > 1 {
                self.offer(solution.entry.clone());
                continue;
            }
            let entry = Arc::new(solution.entry.clone());
            if leaders.as_ref().is_none_or(|leaders| leaders.contains(&entry.id)) {
                self.offer_as_leader(&entry);
            }
            self.offer_as_best(entry);
        }
        for entry in unlisted.unwrap_or_default().into_iter().map(Arc::new) {
            if leaders.as_ref().is_some_and(|leaders| leaders.contains(&entry.id)) {
                self.offer_as_leader(&entry);
            }
            self.offer_as_best(entry);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::likeness::Likeness;
    use crate::space::Rect;

    fn entry(id: u64, objective: f64, family: u64) -> Entry {
        let likeness = Likeness::of_shapes(&[(Rect::between((0.0, 0.0), (3.0, 2.0)), family)]);
        Entry::new(id, Some(objective), Vec::new(), likeness)
    }

    fn listed(strategy: Strategy, entries: &[Entry]) -> Vec<u64> {
        let mut kept =
            Kept::new(&Settings { strategy, keep: Keep::Best(2), ..Settings::default() });
        for entry in entries {
            kept.offer(entry.clone());
        }
        kept.listing().listed.iter().map(|entry| entry.id).collect()
    }

    #[test]
    fn another_family_goes_before_a_better_twin_except_in_an_enumeration() {
        let entries = [entry(1, 9.0, 1), entry(2, 8.0, 1), entry(3, 1.0, 2)];
        assert_eq!(listed(Strategy::Evolve, &entries[..2]), [1, 2]);
        assert_eq!(listed(Strategy::Evolve, &entries), [1, 3]);
        assert_eq!(listed(Strategy::Exhaustive, &entries), [1, 2]);
    }

    #[test]
    fn a_solution_is_kept_once_with_its_best_objective() {
        let entries = [entry(1, 1.0, 1), entry(2, 2.0, 2), entry(1, 3.0, 1), entry(1, 0.0, 1)];
        assert_eq!(listed(Strategy::Evolve, &entries), [1, 2]);
    }
}
