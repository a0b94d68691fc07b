//! Bounds on a brief. Passing one is a diagnostic that names it.

/// Spaces in one brief. With the contour, a set of them fits in one machine word.
pub(super) const SPACES: usize = 63;
/// Floors in one brief.
pub(super) const FLOORS: usize = 32;
/// Modules along one side of the contour. Three such lengths add up within 16 bits.
pub(super) const SIDE: i32 = 8_000;
/// Rules in one brief, counting those inside others.
pub(super) const RULES: usize = 2_000;
/// Either number of a ratio.
pub(super) const RATIO_TERM: i32 = 1_000_000;
/// A weight, and the length of a module.
pub(super) const FACTOR: f64 = 1e9;
