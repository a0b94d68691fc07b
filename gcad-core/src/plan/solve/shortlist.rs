//! The cheapest topologies so far, each with its cheapest layout.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::tree::just_below;
use crate::plan::{Layout, Topology};

/// A cost and an order of arrival. Costs are never negative, so their bits rise as they do.
type Rank = (u64, u64);

/// A layout with what is known of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The places and sizes.
    pub layout: Layout,
    /// Its weighted sum.
    pub cost: f64,
    /// How its spaces lie to each other.
    pub topology: Topology,
}

pub(super) struct Shortlist {
    most: usize,
    one_for_each_topology: bool,
    best: BTreeMap<Rank, Arc<Found>>,
    ranks: FxHashMap<Topology, Rank>,
    arrivals: u64,
}

impl Shortlist {
    pub(super) fn new(most: usize, one_for_each_topology: bool) -> Shortlist {
        let (best, ranks) = Default::default();
        Shortlist { most, one_for_each_topology, best, ranks, arrivals: 0 }
    }

    /// The most that a layout may cost and still be of use. Among equals the first stays.
    pub(super) fn ceiling(&self) -> f64 {
        let worst = self.best.last_key_value().filter(|_| self.best.len() >= self.most);
        worst.map_or(f64::INFINITY, |(_, found)| just_below(found.cost))
    }

    /// Lists a layout if it is good enough, and tells what it pushed out.
    pub(super) fn offer(&mut self, found: Found) -> Option<(Arc<Found>, Option<Arc<Found>>)> {
        let rival = self.ranks.get(&found.topology).copied();
        if found.cost > rival.map_or(self.ceiling(), |(cost, _)| just_below(f64::from_bits(cost))) {
            return None;
        }
        let rank = (found.cost.to_bits(), self.arrivals);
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
        Some((found, displaced))
    }

    /// The cheapest first.
    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = &Found> {
        self.best.values().map(|found| &**found)
    }
}
