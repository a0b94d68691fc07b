//! Survivor selection, and when to restart.
//!
//! With one objective, the population holds the best individual of each niche of look-alike designs,
//! so it cannot collapse into one design. That is niching by clearing (Pétrowski, 1996). With several
//! objectives it holds the best Pareto fronts, one individual for each point, as in NSGA-II (Deb and
//! others, 2002). Until there is a solution, it holds the failed executions that came furthest.
//!
//! Invariants: each list has the best first, and with one objective no individual resembles a better one.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::heuristic::Heuristic;
use crate::engine::Progress;
use crate::search::genome::Gene;
use crate::search::likeness::Likeness;
use crate::search::objective::{cost, is_gain};
use crate::search::{pareto, rates};

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Population {
    /// The best first.
    pub(super) feasible: Vec<Individual>,
    /// The furthest first. They are parents only while nothing is feasible.
    pub(super) infeasible: Vec<Infeasible>,
    /// The count of evaluations at the last restart.
    started_at: u64,
    /// The count when it last came further or higher.
    improved_at: u64,
    /// The failed children of the last generation that may be repaired, the furthest first.
    pub(super) repair_queue: Vec<Infeasible>,
}

/// A confirmed execution.
#[derive(Serialize, Deserialize)]
pub(super) struct Individual {
    pub(super) genes: Vec<Gene>,
    pub(super) objective: Option<f64>,
    /// Empty unless there are several objectives.
    pub(super) scores: Vec<f64>,
    pub(super) heuristic: Option<Heuristic>,
    pub(super) likeness: Likeness,
}

/// A disconfirmed execution.
#[derive(Serialize, Deserialize)]
pub(super) struct Infeasible {
    /// Those that it `used`, and then those that it inherited and never reached.
    pub(super) genes: Vec<Gene>,
    pub(super) used: usize,
    pub(super) progress: Progress,
    /// By how much it missed the condition that failed.
    pub(super) violation: f64,
    /// The objective of its last confirmed ancestor.
    pub(super) objective: Option<f64>,
    /// How many more repairs may come no further.
    pub(super) repairs_left: u8,
    pub(super) heuristic: Option<Heuristic>,
}

impl Population {
    /// How strongly the first individuals are preferred as parents.
    pub(super) fn selection_pressure(&self) -> i32 {
        if self.has_several_objectives() { rates::TRADE_OFF_PRESSURE } else { rates::PRESSURE }
    }

    fn has_several_objectives(&self) -> bool {
        self.feasible.first().is_some_and(|best| !best.scores.is_empty())
    }

    /// The evaluations since the last restart.
    pub(super) fn age(&self, evaluations: u64) -> u64 {
        evaluations.saturating_sub(self.started_at)
    }

    /// Whether a solution with this one objective is good enough to join, whatever it looks like.
    pub(super) fn has_room_for(&self, objective: Option<f64>) -> bool {
        let worst = self.feasible.get(rates::POPULATION - 1);
        worst.is_none_or(|worst| cost(objective) <= cost(worst.objective))
    }

    /// Whether a newcomer is better than the best, or a new point of the front.
    pub(super) fn is_improved_by(&self, newcomer: &Individual) -> bool {
        if newcomer.scores.is_empty() {
            self.feasible.first().is_none_or(|best| is_gain(newcomer.objective, best.objective))
        } else {
            !self.feasible.iter().any(|other| pareto::covers(&other.scores, &newcomer.scores))
        }
    }

    fn count_better_than(&self, newcomer: &Individual) -> usize {
        self.feasible.partition_point(|other| cost(other.objective) < cost(newcomer.objective))
    }

    /// Whether a better individual holds the newcomer's niche.
    pub(super) fn is_niche_taken(&self, newcomer: &Individual) -> bool {
        let better = &self.feasible[..self.count_better_than(newcomer)];
        better.iter().any(|other| other.likeness.resembles(&newcomer.likeness))
    }

    /// A newcomer goes before its equals and replaces those in its niche, so that the population drifts across plateaus.
    pub(super) fn add(&mut self, newcomer: Individual, evaluations: u64) {
        if self.is_improved_by(&newcomer) {
            self.improved_at = evaluations;
        }
        if !newcomer.scores.is_empty() {
            // Fronts are sorted once for a whole generation, by `select_survivors`.
            self.feasible.insert(0, newcomer);
            return;
        }
        let position = self.count_better_than(&newcomer);
        if self.has_several_objectives()
            || position >= rates::POPULATION
            || self.is_niche_taken(&newcomer)
        {
            return;
        }
        let is_cleared = |other: &mut Individual| other.likeness.resembles(&newcomer.likeness);
        self.feasible.extract_if(position.., is_cleared).for_each(drop);
        self.feasible.insert(position, newcomer);
        self.feasible.truncate(rates::POPULATION);
        debug_assert!(self.feasible.is_sorted_by_key(|it| cost(it.objective)));
    }

    pub(super) fn add_infeasible(&mut self, newcomer: Infeasible, evaluations: u64) {
        if !self.feasible.is_empty() {
            self.repair_queue.push(newcomer);
            return;
        }
        if self.infeasible.first().is_none_or(|furthest| newcomer.is_ahead_of(furthest)) {
            self.improved_at = evaluations;
        }
        let position = self.infeasible.partition_point(|other| other.is_ahead_of(&newcomer));
        self.infeasible.insert(position, newcomer);
        self.infeasible.truncate(rates::INFEASIBLE_POPULATION);
    }

    /// Puts the lists in order once a generation has been added, and cuts the fronts to size.
    pub(super) fn select_survivors(&mut self) {
        self.repair_queue.sort_by_key(|child| Reverse(child.progress));
        if self.has_several_objectives() {
            let points: Vec<&[f64]> = self.feasible.iter().map(|it| &it.scores[..]).collect();
            let survivors = pareto::survivors(&points, rates::TRADE_OFF_POPULATION);
            let mut all: Vec<_> = self.feasible.drain(..).map(Some).collect();
            self.feasible.extend(survivors.into_iter().filter_map(|index| all[index].take()));
        }
    }

    /// The best so far may be a local optimum, so the search restarts once that has stood for longer
    /// than it took to reach. No solution is lost, since the ledger keeps them.
    pub(super) fn restart_if_stagnant(&mut self, evaluations: u64) {
        let least_wait = if self.feasible.is_empty() {
            rates::LEAST_WAIT_FOR_A_SOLUTION
        } else {
            rates::LEAST_WAIT
        };
        let wait = (least_wait + evaluations / rates::WAIT_GROWTH)
            .max(rates::WAIT_FACTOR * self.age(self.improved_at));
        if evaluations.saturating_sub(self.improved_at) > wait {
            *self = Population {
                started_at: evaluations,
                improved_at: evaluations,
                ..Population::default()
            };
        }
    }
}

impl Infeasible {
    fn is_ahead_of(&self, other: &Infeasible) -> bool {
        let by_violation = other.violation.total_cmp(&self.violation);
        self.progress.cmp(&other.progress).then(by_violation).is_gt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::space::Rect;

    /// Individuals of one `kind` share a niche.
    fn individual(objective: f64, kind: u64) -> Individual {
        let likeness = Likeness::of_shapes(&[(Rect::between((0.0, 0.0), (3.0, 2.0)), kind)]);
        let objective = Some(objective);
        Individual { genes: Vec::new(), objective, scores: Vec::new(), heuristic: None, likeness }
    }

    fn objectives(population: &Population) -> Vec<f64> {
        population.feasible.iter().filter_map(|it| it.objective).collect()
    }

    #[test]
    fn each_niche_holds_only_its_best() {
        let mut population = Population::default();
        for (objective, kind) in [(1.0, 1), (2.0, 2), (3.0, 1), (1.5, 2), (0.5, 3)] {
            population.add(individual(objective, kind), 0);
        }
        assert_eq!(objectives(&population), [3.0, 2.0, 0.5]);
    }

    #[test]
    fn a_full_population_drops_its_worst() {
        let mut population = Population::default();
        for kind in 0..=rates::POPULATION as u64 {
            population.add(individual(kind as f64, kind), 0);
        }
        assert_eq!(population.feasible.len(), rates::POPULATION);
        assert!(population.has_room_for(Some(1.0)) && !population.has_room_for(Some(0.0)));
    }

    #[test]
    fn a_late_gain_earns_a_longer_wait() {
        let mut population = Population::default();
        let gained_at = 10 * rates::LEAST_WAIT;
        population.add(individual(1.0, 1), gained_at);
        let deadline = gained_at + rates::WAIT_FACTOR * gained_at;
        population.restart_if_stagnant(deadline);
        assert_eq!(objectives(&population), [1.0]);
        population.restart_if_stagnant(deadline + 1);
        assert!(population.feasible.is_empty() && population.age(deadline + 1) == 0);
    }
}
