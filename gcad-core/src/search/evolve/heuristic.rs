//! The placement heuristic: a linear rating of places, for randomised greedy construction.
//!
//! It generalises two rules from rectangle packing: bottom-left, by a weight for each side of the
//! object, and touching perimeter, by a weight for contact. Nothing tells it which way is good. Its
//! weights are self-adaptive: children inherit and mutate them, and those whose placements give a
//! better objective have more children.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::engine::{Pick, PlaceOptions};
use crate::search::rates;
use crate::search::rng::{Rng, gaussian};
use crate::space::Direction;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Heuristic {
    /// For the left, bottom, right and top of the object, in sizes of a typical object.
    sides: [f64; 4],
    /// For the share of its outline that touches something.
    contact: f64,
}

#[derive(Clone, Copy)]
pub(super) struct RatedPlace {
    pub(super) pick: Pick,
    pub(super) rating: f64,
}

impl Heuristic {
    /// One that prefers places with much contact, and those that lie far in a direction.
    pub(super) fn towards(direction: Direction, rng: &mut Rng) -> Heuristic {
        let (x, y) = direction.unit();
        let sides = [x, y, x, y].map(|pull| {
            let weight = rates::WEIGHT_SPREAD * gaussian(rng);
            if pull == 0.0 { rates::CROSSWISE_WEIGHT * weight } else { pull * weight.abs() }
        });
        Heuristic { sides, contact: rates::CONTACT_WEIGHT }
    }

    pub(super) fn mutated(mut self, rng: &mut Rng) -> Heuristic {
        for weight in self.sides.iter_mut().chain([&mut self.contact]) {
            if rng.random_bool(rates::MUTATE_WEIGHT) {
                *weight +=
                    rates::WEIGHT_STEP * (weight.abs() + rates::WEIGHT_SPREAD) * gaussian(rng);
            }
        }
        self
    }

    /// Rates every place, and adds random numbers whose mean is `noise`.
    pub(super) fn best_place(
        &self,
        mut places: PlaceOptions<'_>,
        noise: f64,
        rng: &mut Rng,
    ) -> RatedPlace {
        let mut best = RatedPlace { pick: places.pick(0), rating: f64::NEG_INFINITY };
        for index in 0..places.count() {
            let footprint = places.footprint(index);
            let position: f64 =
                footprint.numbers().iter().zip(self.sides).map(|(at, weight)| at * weight).sum();
            // Exponential, so that now and then a place well behind the best is taken.
            let bonus = -noise * (1.0 - rng.random::<f64>()).ln();
            let partial = position / places.usual_size + bonus;
            // Contact is the costly part, so it is measured only where it could change the result.
            if partial + self.contact.max(0.0) > best.rating {
                let rating = partial + self.contact * places.contact_share(footprint);
                if rating > best.rating {
                    best = RatedPlace { pick: places.pick(index), rating };
                }
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::rng::for_evaluation;

    #[test]
    fn a_new_heuristic_never_pulls_against_its_direction() {
        for (seed, direction) in (0..40).zip(Direction::ALL.into_iter().cycle()) {
            let heuristic = Heuristic::towards(direction, &mut for_evaluation(seed, 0));
            let [left, bottom, right, top] = heuristic.sides;
            let (x, y) = direction.unit();
            assert!(x * (left + right) + y * (bottom + top) > 0.0, "{heuristic:?}");
        }
    }
}
