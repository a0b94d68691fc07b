//! The amount of each cost in a layout.

use super::candidate::Candidate;
use super::penalties;
use crate::plan::local::model::{Cost, Flow, Problem};
use crate::plan::needs::Quantity;

/// A wish that is all but met still costs this part of its weight in the search.
const NEAR_MISS: f64 = 0.5;
/// At so many metres from being met, it is halfway from that to its whole weight. Both were chosen
/// by trial.
const WISH_REACH: f64 = 2.0;
/// Costs are told to so many parts of 1. Further digits are rounding noise.
const PRECISION: f64 = 1e6;

impl Cost {
    /// Areas and lengths that a criterion measures are in ticks.
    pub(in crate::plan) fn amount(&self, candidate: &Candidate<'_>) -> f64 {
        let Candidate { problem, shapes, .. } = candidate;
        match self {
            Cost::Wish(condition) => match condition.shortfall(candidate) / problem.metre {
                0.0 => 0.0,
                _ if candidate.is_built => 1.0,
                // The search is told which way the wish lies.
                metres => 1.0 - (1.0 - NEAR_MISS) / (1.0 + metres / WISH_REACH),
            },
            Cost::Shortfall(condition, most) => {
                (condition.shortfall(candidate) * problem.lattice.tick).min(*most)
            }
            &Cost::Shape(slot, comfort) => penalties::of_shape(candidate, slot, comfort),
            Cost::Daylight(slot, facades) => penalties::of_daylight(candidate, *slot, facades),
            &Cost::Approach { slot, hall, entrance } => {
                penalties::of_approach(candidate, slot, hall, entrance)
            }
            &Cost::Detours { hall, entrance } => penalties::of_detours(candidate, hall, entrance),
            Cost::DeadEnds { hall, served, entrance } => {
                penalties::of_dead_ends(candidate, *hall, served, *entrance)
            }
            &Cost::AreaBesides(slot) => problem.ground_of(slot).bounds.area() - shapes[slot].area,
            &Cost::Area(slot) => shapes[slot].area,
            &Cost::Walls(slot) if problem.brief.is_real() => shapes[slot].border / 2.0,
            &Cost::Walls(slot) => module_walls(candidate, slot),
            Cost::OuterWalls if problem.brief.is_real() => {
                problem.floors.iter().map(|floor| problem.ticks(floor.outline.perimeter())).sum()
            }
            Cost::OuterWalls => {
                2.0 * f64::from(candidate.contour.length(0) + candidate.contour.length(1))
                    * problem.floors.len() as f64
            }
            Cost::Travel(flows) => {
                let travel = |&Flow { slots: [a, b], weight }: &Flow| {
                    weight * distance(shapes[a].centre, shapes[b].centre)
                };
                flows.iter().map(travel).sum()
            }
            Cost::Spread(slots) => {
                let mean = |axis: usize| {
                    slots.iter().map(|&it| shapes[it].centre[axis]).sum::<f64>()
                        / slots.len() as f64
                };
                let middle = [mean(0), mean(1)];
                // In a square, the mean way to the middle is half a side.
                let least = slots.iter().map(|&it| shapes[it].gross).sum::<f64>().sqrt() / 2.0;
                let ways = slots.iter().map(|&it| distance(shapes[it].centre, middle) - least);
                ways.sum::<f64>().max(0.0) / problem.metre
            }
        }
    }
}

impl Problem {
    /// The value of each objective in a built layout that has this cost, signed so that more is
    /// better.
    pub(in crate::plan) fn scores(&self, candidate: &Candidate<'_>, cost: f64) -> Vec<f64> {
        let objectives = self.brief.needs.objectives.iter().zip(&self.objectives);
        objectives
            .map(|(objective, terms)| {
                let sum: f64 =
                    terms.iter().map(|term| term.price * term.cost.amount(candidate)).sum();
                let value = match objective.quantity {
                    Quantity::Cost => cost,
                    Quantity::Wishes => terms.iter().map(|term| term.price).sum::<f64>() - sum,
                    Quantity::Criteria(_) => sum,
                };
                let value = denoised(value);
                if objective.is_minimized { 0.0 - value } else { value }
            })
            .collect()
    }
}

/// A cost without the digits that would only make equal plans look different.
pub(in crate::plan) fn denoised(cost: f64) -> f64 {
    (cost * PRECISION).round() / PRECISION
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).abs() + (a[1] - b[1]).abs()
}

/// Half of the length of a slot's sides that lie inside the contour.
fn module_walls(candidate: &Candidate<'_>, slot: usize) -> f64 {
    let cells = &candidate.shapes[slot].cells;
    let mut length = 0;
    for &cell in cells {
        for axis in 0..2 {
            let inner = i32::from(cell.low[axis] > 0)
                + i32::from(cell.high[axis] < candidate.contour.high[axis]);
            length += inner * cell.length(1 - axis);
        }
        length -= cells
            .iter()
            .filter_map(|&other| cell.border(other))
            .map(|(_, it)| it.longer_side())
            .sum::<i32>();
    }
    f64::from(length) / 2.0
}
