//! The solution pool: the cheapest layouts so far, or the cheapest topologies with a layout each.
//!
//! Once the pool is full, its worst cost is the upper bound of the search. That bound never rises.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::plan::layout::{Found, Topology};

/// Costs that differ by less than this part of themselves differ by rounding alone.
const ROUNDING: f64 = 1e-12;

/// The cheaper comes first, and among equals the earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// Costs are never negative, so their bits rise as they do.
    cost_bits: u64,
    arrival: u64,
}

/// What listing a layout did to the pool.
pub(crate) struct Admission {
    pub(crate) listed: Arc<Found>,
    pub(crate) displaced: Option<Arc<Found>>,
}

pub(super) struct Pool {
    most: usize,
    one_for_each_topology: bool,
    best: BTreeMap<Rank, Arc<Found>>,
    ranks: FxHashMap<Topology, Rank>,
    arrivals: u64,
}

impl Pool {
    pub(super) fn new(most: usize, one_for_each_topology: bool) -> Pool {
        Pool {
            most,
            one_for_each_topology,
            best: BTreeMap::new(),
            ranks: FxHashMap::default(),
            arrivals: 0,
        }
    }

    /// The most that a layout may cost and still be of use. Among equals the first stays.
    pub(super) fn upper_bound(&self) -> f64 {
        let worst = self.best.last_key_value().filter(|_| self.best.len() >= self.most);
        worst.map_or(f64::INFINITY, |(_, found)| just_below(found.cost))
    }

    /// Lists a layout if it is good enough, and tells what it pushed out.
    pub(super) fn offer(&mut self, found: Found) -> Option<Admission> {
        debug_assert!(found.cost >= 0.0, "ranks compare the bits of costs");
        let rival = self.ranks.get(&found.topology).copied();
        let beats = |rival: Rank| just_below(f64::from_bits(rival.cost_bits));
        if found.cost > rival.map_or(self.upper_bound(), beats) {
            return None;
        }
        let rank = Rank { cost_bits: found.cost.to_bits(), arrival: self.arrivals };
        let found = Arc::new(found);
        self.arrivals += 1;
        self.best.insert(rank, found.clone());
        let displaced = match rival {
            Some(rival) => self.best.remove(&rival),
            None if self.best.len() > self.most => self.best.pop_last().map(|(_, worst)| worst),
            None => None,
        };
        if self.one_for_each_topology {
            displaced.iter().for_each(|gone| _ = self.ranks.remove(&gone.topology));
            self.ranks.insert(found.topology.clone(), rank);
        }
        Some(Admission { listed: found, displaced })
    }

    /// The cheapest first.
    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = &Found> {
        self.best.values().map(|found| &**found)
    }
}

/// The greatest cost that is less than this one by more than rounding.
pub(super) fn just_below(cost: f64) -> f64 {
    cost - ROUNDING * cost.abs() - f64::MIN_POSITIVE
}
