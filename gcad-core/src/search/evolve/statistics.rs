//! What the search has learnt: which genes move the objective, which way numbers should go, and which
//! operators pay.
//!
//! Operators are chosen by probability matching: each one's share of the children follows its recent
//! success, within bounds, so that none dies out. Genes are weighted in the same way. All counts
//! decay, because what pays changes as a search goes on. They outlive restarts.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::operator::Operator;
use crate::engine::Pick;
use crate::search::genome::{Domain, Gene};
use crate::search::rates;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Statistics {
    /// How often a change to one gene moved the objective, by the gene's site and by its goal.
    sites: BTreeMap<u64, Successes>,
    goals: BTreeMap<u32, Successes>,
    /// How often a number that moved the objective was better when greater, by its site.
    slopes: BTreeMap<u64, Successes>,
    /// How often each operator's child was better than its parent, and survived.
    operators: BTreeMap<Operator, Successes>,
}

/// A count of trials and of their successes, in which older ones weigh less.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Successes {
    trials: f64,
    successes: f64,
}

/// What came of changing a gene.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Observation {
    site: u64,
    goal: u32,
    result: Successes,
    /// Whether other genes changed too, so that only the lack of an effect could have been observed.
    pub(super) is_censored: bool,
    /// For a number that moved the objective, whether the greater of its two values was the better.
    pub(super) is_greater_better: Option<bool>,
}

impl Statistics {
    /// How likely a change to this gene is to move the objective. A site that is little known is judged by its goal.
    fn importance(&self, gene: &Gene) -> f64 {
        let rate = |counts: Option<&Successes>, prior: f64| {
            counts.map_or(prior, |it| it.rate(prior, rates::PRIOR_TRIALS))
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

    /// How much a gene weighs when one is chosen to be changed.
    pub(super) fn weight(&self, gene: &Gene) -> f64 {
        // As in an active-set method, a number that has come to rest at a bound is likely to belong there.
        let factor = match (gene.domain, gene.pick) {
            (Domain::Pinned, _) => 0.0,
            (Domain::Between { low, high, .. }, Pick::Number(value))
                if low < value && value < high =>
            {
                rates::INSIDE_WEIGHT
            }
            (Domain::Between { .. }, _) => rates::AT_BOUND_WEIGHT,
            (Domain::Among { .. }, _) => 1.0,
        };
        factor * (self.importance(gene) + rates::IDLE_WEIGHT)
    }

    /// The chance that a number is to be raised, and not lowered.
    pub(super) fn chance_to_rise(&self, gene: &Gene) -> f64 {
        let slope = self.slopes.get(&gene.site).copied().unwrap_or_default();
        slope.rate(0.5, rates::SLOPE_PRIOR_TRIALS)
    }

    pub(super) fn matters(&self, gene: &Gene) -> bool {
        self.importance(gene) >= rates::LEAST_IMPORTANCE
    }

    pub(super) fn observe(&mut self, observation: Observation) {
        // Censored observations soon show a site to be idle, but would understate one that is not.
        let has_had_effect = self.sites.get(&observation.site).is_some_and(|it| it.successes > 0.0);
        if observation.is_censored && has_had_effect {
            return;
        }
        self.sites.entry(observation.site).or_default().add(observation.result);
        self.goals.entry(observation.goal).or_default().add(observation.result);
        if let Some(is_better) = observation.is_greater_better {
            self.slopes
                .entry(observation.site)
                .or_default()
                .add(Successes::of_one_trial(is_better));
        }
    }

    pub(super) fn credit(&mut self, operator: Operator, has_gained: bool) {
        self.operators.entry(operator).or_default().add(Successes::of_one_trial(has_gained));
    }
}

impl Observation {
    pub(super) fn of_solution(changed: Gene, has_moved: bool) -> Observation {
        let result = Successes::of_one_trial(has_moved);
        Observation {
            site: changed.site,
            goal: changed.goal,
            result,
            is_censored: false,
            is_greater_better: None,
        }
    }

    /// A failure says little about the objective, so it counts as only a part of a trial.
    pub(super) fn of_failure(changed: Gene) -> Observation {
        let result = Successes { trials: rates::FAILED_TRIAL, successes: 0.0 };
        Observation {
            site: changed.site,
            goal: changed.goal,
            result,
            is_censored: false,
            is_greater_better: None,
        }
    }
}

impl Successes {
    fn of_one_trial(has_succeeded: bool) -> Successes {
        Successes { trials: 1.0, successes: f64::from(u8::from(has_succeeded)) }
    }

    /// The share of successes, if a `prior` share counts as so many trials.
    fn rate(self, prior: f64, prior_trials: f64) -> f64 {
        (self.successes + prior_trials * prior) / (self.trials + prior_trials)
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
    use crate::search::genome::tests::{among, number};

    #[test]
    fn an_unknown_site_is_judged_by_its_goal() {
        let idle = among(1, 0, 4);
        let mut statistics = Statistics::default();
        (0..20).for_each(|_| statistics.observe(Observation::of_solution(idle, false)));
        let sibling = Gene { site: 99, ..idle };
        assert!(!statistics.matters(&sibling));
        assert_eq!(statistics.importance(&Gene { goal: 1, ..sibling }), rates::PRIOR_IMPORTANCE);
    }

    #[test]
    fn censored_observations_count_only_until_a_site_has_had_an_effect() {
        let gene = among(1, 0, 4);
        for has_had_effect in [false, true] {
            let mut statistics = Statistics::default();
            statistics.observe(Observation::of_solution(gene, has_had_effect));
            let censored =
                Observation { is_censored: true, ..Observation::of_solution(gene, false) };
            (0..20).for_each(|_| statistics.observe(censored));
            assert_eq!(statistics.matters(&gene), has_had_effect);
        }
    }

    #[test]
    fn a_number_learns_its_direction_and_rests_at_a_bound() {
        let inside = number(1, 40.0);
        let mut statistics = Statistics::default();
        assert_eq!(statistics.chance_to_rise(&inside), 0.5);
        let observation = Observation::of_solution(inside, true);
        (0..3).for_each(|_| {
            statistics.observe(Observation { is_greater_better: Some(false), ..observation })
        });
        assert!((0.01..0.2).contains(&statistics.chance_to_rise(&inside)));
        let [at_bound, pinned] = [number(1, 0.0), Gene { domain: Domain::Pinned, ..inside }];
        assert!(statistics.weight(&at_bound) < statistics.weight(&inside));
        assert_eq!(statistics.weight(&pinned), 0.0);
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
}
