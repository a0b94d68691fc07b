//! Comparing objectives, in which rounding noise must not decide between equal designs.

use super::rates;

/// The last bits of an objective that are taken for noise.
const NOISY_BITS: i64 = 8;
const MANTISSA_BITS: u32 = 52;
/// From this biased exponent on, the last bit is worth a thousandth or more, and so every bit counts.
const EXPONENT_OF_NO_NOISE: i64 = 1023 + 42;
/// A rise of more than this is always a gain, so a step of a whole number counts however large the number is.
const CERTAIN_GAIN: f64 = 0.5;

/// An objective as a key to sort by, which falls as the objective rises. No objective comes last.
pub(super) fn cost(objective: Option<f64>) -> i64 {
    // The bits of positive floats are ordered as the floats are.
    let magnitude = |value: f64| {
        let bits = value.abs().to_bits() as i64;
        let noisy = (EXPONENT_OF_NO_NOISE - (bits >> MANTISSA_BITS)).clamp(0, NOISY_BITS);
        (bits + (1 << noisy) / 2) >> noisy << noisy
    };
    objective
        .map_or(i64::MAX, |value| if value > 0.0 { -magnitude(value) } else { magnitude(value) })
}

/// Whether an objective is better by enough that a search should not give up yet.
pub(super) fn is_gain(objective: Option<f64>, best: Option<f64>) -> bool {
    objective > best.map(|best| best + (rates::LEAST_GAIN * best.abs()).min(CERTAIN_GAIN))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cost_falls_as_the_objective_rises() {
        let rising = [None, Some(-1e300), Some(-1.0), Some(0.0), Some(1e-300), Some(2.0)];
        assert!(rising.map(cost).is_sorted_by(|a, b| a > b));
    }

    #[test]
    fn noise_does_not_count_but_a_whole_number_does() {
        assert_eq!(cost(Some(0.1 + 0.2)), cost(Some(0.3)));
        assert!(cost(Some(1e15 + 1.0)) < cost(Some(1e15)));
        assert!(is_gain(Some(1e15 + 1.0), Some(1e15)));
        assert!(!is_gain(Some(1.0 + 1e-9), Some(1.0)));
    }
}
