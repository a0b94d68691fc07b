//! Bounds on the drawings and schedules that are imported.

/// Bytes in one imported file.
pub(crate) const FILE_BYTES: u64 = 256 << 20;
/// Points and placed blocks in one drawing.
pub(crate) const POINTS: usize = 4_000_000;
/// Rooms in one brief, which also needs its hall.
pub(crate) const ROOMS: usize = 499;
/// Columns and shafts that are taken from one drawing.
pub(crate) const OBSTACLES: usize = 500;
