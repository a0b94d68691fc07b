//! What the search has learnt: which genes move the objective, which operators pay, and which
//! children it has tried.
//!
//! Operators are chosen by probability matching: each one's share of the children follows its recent
//! success, within bounds, so that none dies out. Genes are weighted in the same way. All counts
//! decay, because what pays changes as a search goes on. They outlive restarts.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::operator::Operator;
use crate::search::genome::Gene;
use crate::search::rates;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Statistics {
    /// How often a change to one gene moved the objective, by the gene's site and by its goal.
    sites: BTreeMap<u64, Successes>,
    goals: BTreeMap<u32, Successes>,
    /// How often each operator's child was better than its parent, and survived.
    operators: BTreeMap<Operator, Successes>,
    /// The tabu list: a direct-mapped table of the signatures of recent children. The low bits of a
    /// signature choose the slot, which holds its high half.
    tabu: Vec<u32>,
}

/// A count of trials and of their successes, in which older ones weigh less.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Successes {
    trials: f64,
    successes: f64,
}

/// What came of changing exactly one gene.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Observation {
    site: u64,
    goal: u32,
    result: Successes,
}

impl Statistics {
    /// How likely a change to this gene is to move the objective. A site that is little known is judged by its goal.
    pub(super) fn importance(&self, gene: &Gene) -> f64 {
        // The prior counts as one trial.
        let rate = |counts: Option<&Successes>, prior: f64| {
            counts.map_or(prior, |it| (it.successes + prior) / (it.trials + 1.0))
        };
        if gene.is_pinned() {
            return 0.0;
        }
        let of_goal = rate(self.goals.get(&gene.goal), rates::PRIOR_IMPORTANCE);
        rate(self.sites.get(&gene.site), of_goal)
    }

    /// An operator's `usual` share of the children, scaled by its successes against those of an average operator.
    pub(super) fn share(&self, operator: Operator, usual: f64) -> f64 {
        let all_trials = self.operators.values().fold(1.0, |sum, it| sum + it.trials);
        let all_successes = self.operators.values().fold(0.0, |sum, it| sum + it.successes);
        let own = self.operators.get(&operator).copied().unwrap_or_default();
        let expected = own.trials * all_successes / all_trials;
        let boost = (own.successes + 1.0) / (expected + 1.0);
        usual * boost.clamp(rates::LEAST_BOOST, rates::MOST_BOOST)
    }

    /// A hash of the decisions that matter, and of those that were `edited`, in any order.
    pub(super) fn signature(&self, genes: &[Gene], edited: &[usize]) -> u64 {
        let counted = genes.iter().enumerate().filter(|(index, gene)| {
            edited.contains(index) || self.importance(gene) >= rates::LEAST_IMPORTANCE
        });
        counted.fold(1, |sum, (_, gene)| sum.wrapping_add(gene.allele()))
    }

    pub(super) fn is_tabu(&self, signature: u64) -> bool {
        self.tabu.get(tabu_slot(signature)) == Some(&tabu_tag(signature))
    }

    pub(super) fn make_tabu(&mut self, signature: u64) {
        self.tabu.resize(rates::TABU_SLOTS, 0);
        self.tabu[tabu_slot(signature)] = tabu_tag(signature);
    }

    pub(super) fn observe(&mut self, observation: Observation) {
        self.sites.entry(observation.site).or_default().add(observation.result);
        self.goals.entry(observation.goal).or_default().add(observation.result);
    }

    pub(super) fn credit(&mut self, operator: Operator, has_gained: bool) {
        self.operators.entry(operator).or_default().add(Successes::of_one_trial(has_gained));
    }
}

fn tabu_slot(signature: u64) -> usize {
    signature as usize % rates::TABU_SLOTS
}

fn tabu_tag(signature: u64) -> u32 {
    (signature >> u32::BITS) as u32
}

impl Observation {
    pub(super) fn of_solution(changed: Gene, has_moved: bool) -> Observation {
        let result = Successes::of_one_trial(has_moved);
        Observation { site: changed.site, goal: changed.goal, result }
    }

    /// A failure says little about the objective, so it counts as only a part of a trial.
    pub(super) fn of_failure(changed: Gene) -> Observation {
        let result = Successes { trials: rates::FAILED_TRIAL, successes: 0.0 };
        Observation { site: changed.site, goal: changed.goal, result }
    }
}

impl Successes {
    fn of_one_trial(has_succeeded: bool) -> Successes {
        Successes { trials: 1.0, successes: f64::from(u8::from(has_succeeded)) }
    }

    fn add(&mut self, new: Successes) {
        self.trials = self.trials * rates::DECAY + new.trials;
        self.successes = self.successes * rates::DECAY + new.successes;
        debug_assert!(self.successes <= self.trials);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::genome::tests::among;

    #[test]
    fn an_unknown_site_is_judged_by_its_goal() {
        let idle = among(1, 0, 4);
        let mut statistics = Statistics::default();
        (0..20).for_each(|_| statistics.observe(Observation::of_solution(idle, false)));
        let sibling = Gene { site: 99, ..idle };
        assert!(statistics.importance(&sibling) < rates::LEAST_IMPORTANCE);
        assert_eq!(statistics.importance(&Gene { goal: 1, ..sibling }), rates::PRIOR_IMPORTANCE);

        // Children that differ only in a gene that does not matter count as one, unless that gene was the edit.
        let other = among(1, 3, 4);
        assert_eq!(statistics.signature(&[idle], &[]), statistics.signature(&[other], &[]));
        assert_ne!(statistics.signature(&[idle], &[0]), statistics.signature(&[other], &[0]));
    }

    #[test]
    fn an_operator_that_never_pays_keeps_a_share() {
        let mut statistics = Statistics::default();
        for _ in 0..500 {
            statistics.credit(Operator::Point, true);
            statistics.credit(Operator::Tail, false);
        }
        assert!(statistics.share(Operator::Point, 1.0) > 1.5);
        assert_eq!(statistics.share(Operator::Tail, 1.0), rates::LEAST_BOOST);
    }

    #[test]
    fn a_signature_is_tabu_until_another_takes_its_slot() {
        let mut statistics = Statistics::default();
        statistics.make_tabu(1 << 40);
        assert!(statistics.is_tabu(1 << 40) && !statistics.is_tabu(1 << 41));
        statistics.make_tabu(1 << 41);
        assert!(!statistics.is_tabu(1 << 40));
    }
}
