//! The random numbers of a search.
//!
//! Each evaluation has a generator of its own, seeded from the run's seed and the evaluation's number.
//! It depends on nothing else, so any thread may make that evaluation, before or after a pause.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::hash::mix;

pub(super) type Rng = Xoshiro256PlusPlus;

pub(super) fn for_evaluation(seed: u64, evaluation: u64) -> Rng {
    Rng::seed_from_u64(mix(mix(0, seed), evaluation))
}

/// Close to a standard normal number: the sum of twelve uniform ones has a variance of 1 (the
/// Irwin-Hall distribution). It needs no logarithm, so it is the same on every platform.
pub(super) fn gaussian(rng: &mut Rng) -> f64 {
    (0..12).map(|_| rng.random::<f64>()).sum::<f64>() - 6.0
}

/// Either answer, with equal chances.
pub(super) fn coin(rng: &mut Rng) -> bool {
    rng.random_bool(0.5)
}

/// Roulette-wheel selection: an index, with a chance in proportion to its weight.
pub(super) fn roulette(weights: &[f64], rng: &mut Rng) -> Option<usize> {
    let mut left = rng.random::<f64>() * weights.iter().sum::<f64>();
    weights.iter().position(|weight| {
        left -= weight;
        left < 0.0
    })
}

/// Rank selection from a list that has the best first. The greater the `pressure`, the likelier are the first.
pub(super) fn by_rank<'a, T>(ranked: &'a [T], pressure: i32, rng: &mut Rng) -> Option<&'a T> {
    ranked.get((ranked.len() as f64 * rng.random::<f64>().powi(pressure)) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaussian_numbers_have_mean_0_and_variance_1() {
        let mut rng = for_evaluation(1, 0);
        let draws: Vec<f64> = (0..4000).map(|_| gaussian(&mut rng)).collect();
        let moment = |power| draws.iter().map(|it| it.powi(power)).sum::<f64>() / 4000.0;
        assert!(moment(1).abs() < 0.05 && (moment(2) - 1.0).abs() < 0.1);
    }

    #[test]
    fn the_roulette_follows_the_weights() {
        let mut rng = for_evaluation(1, 0);
        let mut counts = [0; 3];
        for _ in 0..1000 {
            counts[roulette(&[0.0, 1.0, 3.0], &mut rng).unwrap()] += 1;
        }
        assert!(counts[0] == 0 && (200..300).contains(&counts[1]), "{counts:?}");
        assert_eq!(roulette(&[0.0, 0.0], &mut rng), None);
    }
}
