//! Bounds on a brief. Passing one is a diagnostic that names it.

/// Spaces in one brief.
pub(crate) const SPACES: usize = 500;
/// Spaces that the exact solver takes. With the contour, a set of them fits in one machine word.
pub(crate) const EXACT_SPACES: usize = 63;
/// Floors in one brief.
pub(crate) const FLOORS: usize = 32;
/// Modules along one side of the contour. Three such lengths add up within 16 bits.
pub(crate) const SIDE: i32 = 8_000;
/// Rules in one brief, counting those inside others.
pub(crate) const RULES: usize = 20_000;
/// Either number of a ratio.
pub(crate) const RATIO_TERM: i32 = 1_000_000;
/// A weight, and the length of a module.
pub(crate) const FACTOR: f64 = 1e9;
/// A real length or area. It is a square kilometre in square millimetres.
pub(crate) const REAL: f64 = 1e12;
/// A coordinate. It admits any place on a national grid, in millimetres.
pub(crate) const COORDINATE: f64 = 1e10;
/// Points in one outline, obstacle, facade or zone. Every two sides are tested for crossing.
pub(crate) const CORNERS: usize = 2_000;
