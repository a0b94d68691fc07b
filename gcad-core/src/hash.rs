//! Hashes that are the same on every machine and in every release, because run files hold them.

use crate::term::TOLERANCE;

/// Folds a word into a hash.
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word ^ 0x2d35_8dcc_aa6c_78a5) * 0x9e37_79b9_7f4a_7c15;
    (product as u64 ^ (product >> 64) as u64).wrapping_add(hash.rotate_left(23))
}

pub(crate) fn of_text(text: &str) -> u64 {
    text.bytes().fold(1, |hash, byte| mix(hash, u64::from(byte)))
}

/// A word that numbers share when only rounding noise parts them.
pub(crate) fn of_real(value: f64) -> u64 {
    // The odd offset keeps the edge between two words away from the numbers that people write.
    let steps = value * (1.0 / TOLERANCE) + 0.381_966_f64.copysign(value);
    if steps.abs() < 9e18 { steps as i64 as u64 } else { value.to_bits() }
}
