//! What makes one place better than another, in the eyes of one line of descent.
//!
//! A taste is a linear rating of a place. Nothing tells it which way is good: children inherit and
//! vary its weights, and those whose placements give a better objective have more children.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::genome::{Dice, gaussian};
use super::rates;
use crate::engine::{Pick, PlaceOptions};
use crate::space::Direction;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Taste {
    /// For the left, bottom, right and top of the object, in sizes of a typical object.
    sides: [f64; 4],
    /// For the share of its outline that touches something.
    snugness: f64,
}

/// The place that a taste likes best.
#[derive(Clone, Copy)]
pub(super) struct Favourite {
    pub(super) pick: Pick,
    pub(super) rating: f64,
}

impl Taste {
    /// One that likes snug places, and those that lie far in a direction.
    pub(super) fn towards(direction: Direction, dice: &mut Dice) -> Taste {
        /// Across that direction it only breaks ties.
        const ASIDE: f64 = 0.05;
        let (x, y) = direction.unit();
        let sides = [x, y, x, y].map(|pull| {
            let weight = rates::WEIGHT_SPREAD * gaussian(dice);
            if pull == 0.0 { ASIDE * weight } else { pull * weight.abs() }
        });
        Taste { sides, snugness: rates::SNUG_WEIGHT }
    }

    pub(super) fn varied(mut self, dice: &mut Dice) -> Taste {
        for weight in self.sides.iter_mut().chain([&mut self.snugness]) {
            if dice.random_bool(rates::VARY_WEIGHT) {
                *weight +=
                    rates::WEIGHT_STEP * (weight.abs() + rates::WEIGHT_SPREAD) * gaussian(dice);
            }
        }
        self
    }

    /// Rates every place, with up to about this much noise.
    pub(super) fn favourite(
        &self,
        mut prospect: PlaceOptions<'_>,
        noise: f64,
        dice: &mut Dice,
    ) -> Favourite {
        let mut best = Favourite { pick: prospect.pick(0), rating: f64::NEG_INFINITY };
        for index in 0..prospect.count() {
            let footprint = prospect.footprint(index);
            let position: f64 =
                footprint.numbers().iter().zip(self.sides).map(|(at, weight)| at * weight).sum();
            // Exponential, so that now and then a place well behind the best is taken.
            let luck = -noise * (1.0 - dice.random::<f64>()).ln();
            let partial = position / prospect.usual_size + luck;
            // Snugness is the costly part, so it is measured only where it could tip the scale.
            if partial + self.snugness.max(0.0) > best.rating {
                let rating = partial + self.snugness * prospect.contact_share(footprint);
                if rating > best.rating {
                    best = Favourite { pick: prospect.pick(index), rating };
                }
            }
        }
        best
    }
}
