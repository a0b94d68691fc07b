//! A brief with objectives, by weighted-sum scalarisation.
//!
//! Each chain minimises one weighted sum of the objectives, and a run keeps the front of all that
//! they find. The constants were chosen by trial.

use crate::plan::local::model::{Cost, Problem, Term};
use crate::plan::needs::Quantity;

/// What the objectives together weigh, in units that each weigh as much as a flaw.
const STRENGTH: f64 = 4.0;
/// The brief's own cost keeps this weight at least, so that a plan at an end of the front is still
/// a good plan.
const LEAST_COST: f64 = 0.4;
/// The chains that weigh all objectives, besides one for each objective.
const MIXTURES: usize = 4;
/// The share of the others in a chain for one objective, which breaks its ties toward the front.
const OTHERS: f64 = 0.03;

impl Problem {
    /// Notes how each objective is measured, and weighs it by its share, if shares are given.
    pub(super) fn add_objectives(&mut self, shares: &[f64]) {
        let brief = self.brief.clone();
        // The terms of each objective are made in `self.terms`, so those of the brief step aside.
        let mut own = std::mem::take(&mut self.terms);
        let mut cost_weight = LEAST_COST;
        let mut weighted = Vec::new();
        for (index, objective) in brief.needs.objectives.iter().enumerate() {
            let share = STRENGTH * shares.get(index).copied().unwrap_or(0.0);
            let unit = match &objective.quantity {
                Quantity::Cost => {
                    cost_weight += share / 2.0;
                    1.0
                }
                Quantity::Wishes => {
                    self.add_wishes();
                    self.terms.iter().map(|term| term.price).fold(f64::MIN_POSITIVE, f64::max)
                }
                Quantity::Criteria(criteria) => self.add_criteria(criteria),
            };
            let mut terms = std::mem::take(&mut self.terms);
            if shares.is_empty() {
                self.objectives.push(terms);
                continue;
            }
            // The cost of a wish is that of breaking it already.
            let is_inverted = !objective.is_minimized && objective.quantity != Quantity::Wishes;
            for mut term in terms.drain(..) {
                // No amount may be negative, so a large area is asked for as a small rest of the
                // floor.
                if let (true, &Cost::Area(slot)) = (is_inverted, &term.cost) {
                    term.cost = Cost::AreaBesides(slot);
                }
                weighted.push(Term { weight: share * term.price / unit, price: 0.0, ..term });
            }
        }
        if !shares.is_empty() {
            own.iter_mut().for_each(|term| term.weight *= cost_weight);
        }
        self.terms = own.into_iter().chain(weighted).collect();
    }
}

/// The shares of so many objectives for each chain: first each objective nearly alone, then
/// mixtures.
pub(in crate::plan) fn shares(objectives: usize) -> Vec<Vec<f64>> {
    if objectives < 2 {
        return vec![vec![1.0]; MIXTURES * objectives];
    }
    let alone = (0..objectives).map(|own| {
        (0..objectives).map(|objective| if objective == own { 1.0 } else { OTHERS }).collect()
    });
    // Each objective's share steps through the same levels, from another start and in turn up and
    // down.
    let mixture = |number: usize| {
        let level = |objective: usize| {
            if objective.is_multiple_of(2) {
                number + objective / 2
            } else {
                MIXTURES - 1 - number + objective / 2
            }
        };
        let levels: Vec<_> =
            (0..objectives).map(|objective| (1 + level(objective) % MIXTURES) as f64).collect();
        levels.iter().map(|level| level / levels.iter().sum::<f64>()).collect()
    };
    alone.chain((0..MIXTURES).map(mixture)).collect()
}
