//! The solutions that a run keeps.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::likeness::Likeness;
use super::run::arrange;
use super::trade_off::{self, TradeOff};
use super::workers::Workers;
use super::{Driver, Keep, Settings, Solution, Strategy, rates};
use crate::engine::{Machine, Pick};

/// Beyond this many families, the rest of the list is filled by objective alone.
const MOST_LEADERS: usize = 256;

/// A solution before its geometry is spelled out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) id: u64,
    pub(crate) objective: Option<f64>,
    pub(crate) found_at: u64,
    /// What its strategy needs to make it again.
    pub(crate) picks: Vec<Pick>,
    pub(crate) likeness: Likeness,
    /// One for each of the program's objectives, signed so that more is better. They are saved apart from the rest.
    #[serde(skip)]
    pub(crate) scores: Vec<f64>,
}

/// The better solution has the lesser rank. Among equals, the one found first.
pub(crate) type Rank = (i64, u64, u64);

/// An objective as a number that falls as the objective rises. No objective comes last.
pub(super) fn shortfall(objective: Option<f64>) -> i64 {
    // The last bits are rounding noise, which must not decide between equal designs.
    // In a number so large that they are worth a thousandth or more, they count.
    const NOISY_BITS: i64 = 8;
    const EXPONENT_OF_NO_NOISE: i64 = 1023 + 42;
    let magnitude = |value: f64| {
        let bits = value.abs().to_bits() as i64;
        let noisy = (EXPONENT_OF_NO_NOISE - (bits >> 52)).clamp(0, NOISY_BITS);
        (bits + (1 << noisy) / 2) >> noisy << noisy
    };
    objective
        .map_or(i64::MAX, |value| if value > 0.0 { -magnitude(value) } else { magnitude(value) })
}

/// Whether an objective is better by enough that a search should not give up yet.
pub(super) fn is_gain(objective: Option<f64>, best: Option<f64>) -> bool {
    // A step of a whole number counts, however large the number is.
    objective > best.map(|best| best + (rates::LEAST_GAIN * best.abs()).min(0.5))
}

impl Entry {
    /// A solution that is yet to be entered in the ledger.
    pub(crate) fn new(
        id: u64,
        objective: Option<f64>,
        picks: Vec<Pick>,
        likeness: Likeness,
    ) -> Entry {
        Entry { id, objective, found_at: 0, picks, likeness, scores: Vec::new() }
    }

    /// Its scores or, in a program that names no objectives, its one objective.
    pub(super) fn point(&self) -> &[f64] {
        if self.scores.is_empty() { self.objective.as_slice() } else { &self.scores }
    }

    pub(crate) fn rank(&self) -> Rank {
        (shortfall(self.objective), self.found_at, self.id)
    }
}

pub(super) struct Kept {
    most: usize,
    best: BTreeMap<Rank, Arc<Entry>>,
    ranks: FxHashMap<u64, Rank>,
    /// The best of each family, by rank. They are listed before any runner-up is.
    leaders: Vec<Arc<Entry>>,
    most_leaders: usize,
    /// Those with several scores. If all solutions are kept, it only follows their front.
    trade_off: TradeOff,
    spelled_out: FxHashMap<u64, Arc<Solution>>,
}

impl Kept {
    pub(super) fn new(settings: &Settings) -> Kept {
        let (most, most_leaders) = match settings.keep {
            Keep::All => (usize::MAX, 0),
            Keep::Best(count) if settings.strategy == Strategy::Exhaustive => (count.max(1), 0),
            Keep::Best(count) => {
                (count.max(1), count.saturating_mul(rates::LEADERS_FOR_A_PLACE).min(MOST_LEADERS))
            }
        };
        Kept {
            most,
            most_leaders,
            best: BTreeMap::new(),
            ranks: FxHashMap::default(),
            leaders: Vec::new(),
            trade_off: TradeOff::new(if settings.keep == Keep::All { 0 } else { most }),
            spelled_out: FxHashMap::default(),
        }
    }

    /// Whether a solution with this objective could be kept, or be one that is kept already.
    pub(super) fn may_want(&self, objective: Option<f64>, scores: &[f64]) -> bool {
        if self.trades_off(scores) {
            return self.trade_off.may_want(scores);
        }
        let shortfall = shortfall(objective);
        self.best.len() < self.most
            || self.leaders.len() < self.most_leaders
            || self.best.last_key_value().is_some_and(|(rank, _)| shortfall <= rank.0)
            || self.leaders.last().is_some_and(|worst| shortfall < worst.rank().0)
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
            || self.ranks.get(&id).is_some_and(|known| known.0 <= shortfall(objective))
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
        self.spelled_out.remove(&id);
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
            Some(known) if known.0 <= entry.rank().0 => return false,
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

    /// The solutions to list, by rank, and those that are left over. Leaders that stand well apart from
    /// all better ones come first, then the other leaders, and then the runners-up.
    fn split(&self) -> (Vec<&Arc<Entry>>, Vec<&Arc<Entry>>) {
        let mut listed: Vec<&Arc<Entry>> = Vec::new();
        let mut kin = Vec::new();
        for leader in &self.leaders {
            let is_kin = listed.iter().any(|better| better.likeness.is_kin_to(&leader.likeness));
            if is_kin { kin.push(leader) } else { listed.push(leader) }
        }
        listed.extend(kin);
        let is_leader = |entry: &Entry| self.leaders.iter().any(|leader| leader.id == entry.id);
        listed.extend(self.best.values().filter(|entry| !is_leader(entry)));
        let left_over = listed.split_off(listed.len().min(self.most));
        listed.sort_by_key(|entry| entry.rank());
        (listed, left_over)
    }

    pub(super) fn solutions(
        &mut self,
        workers: &Workers,
        driver: &dyn Driver,
    ) -> Vec<Arc<Solution>> {
        let mut listed = self.trade_off.listed();
        listed.extend(self.split().0);
        listed.truncate(self.most);
        let known = |entry: &Entry| {
            self.spelled_out.get(&entry.id).filter(|solution| solution.found_at() == entry.found_at)
        };
        let new: Vec<_> = listed.iter().filter(|entry| known(entry).is_none()).collect();
        let spell_out = |machine: &mut Machine, index: usize| {
            Arc::new(Solution::new(
                Entry::clone(new[index]),
                &driver.design(machine, &new[index].picks),
                machine,
            ))
        };
        let mut new = workers.install(|| workers.map(new.len(), spell_out)).into_iter();
        let mut solutions: Vec<_> = listed
            .iter()
            .filter_map(|entry| known(entry).cloned().or_else(|| new.next()))
            .collect();
        arrange(&mut solutions);
        self.spelled_out =
            solutions.iter().map(|solution| (solution.id(), solution.clone())).collect();
        solutions
    }

    /// Spares spelling this solution out again.
    pub(super) fn reuse(&mut self, solution: &Arc<Solution>) {
        self.spelled_out.entry(solution.id()).or_insert_with(|| solution.clone());
    }

    /// What the list of solutions does not say: which are leaders, and which others wait behind them.
    pub(super) fn save(&self) -> (Vec<u64>, Vec<Entry>) {
        let waiting = if self.leaders.is_empty() { Vec::new() } else { self.split().1 };
        (
            self.leaders.iter().map(|leader| leader.id).collect(),
            waiting.into_iter().map(|entry| Entry::clone(entry)).collect(),
        )
    }

    pub(super) fn save_trade_off(&self) -> trade_off::Saved {
        self.trade_off.save()
    }

    pub(super) fn restore(
        &mut self,
        solutions: &[Arc<Solution>],
        saved: Option<(Vec<u64>, Vec<Entry>)>,
        trade_off: trade_off::Saved,
    ) {
        for entry in trade_off.into_entries() {
            self.trade_off.offer(Arc::new(entry));
        }
        let (leaders, waiting) = saved.unzip();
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
        for entry in waiting.unwrap_or_default().into_iter().map(Arc::new) {
            if leaders.as_ref().is_some_and(|leaders| leaders.contains(&entry.id)) {
                self.offer_as_leader(&entry);
            }
            self.offer_as_best(entry);
        }
    }
}
