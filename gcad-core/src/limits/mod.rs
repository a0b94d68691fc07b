//! Every bound on input and work. Each is far above real use, and passing one is reported by name.

/// Bytes in one source file.
pub const FILE_BYTES: usize = 16 << 20;
/// Source files in one program.
pub const FILES: usize = 1_000;
/// Lists inside lists, in text and in values. Code may recurse this deep over either.
pub(crate) const NESTING: usize = 100;
/// Units inside Units, and `apply` inside `apply`.
pub(crate) const CALL_DEPTH: usize = 1_000;
/// Rounds of one `G_REC`.
pub const ROUNDS: usize = 10_000;
/// Atoms and lists in one value, counted as it would be printed.
pub(crate) const VALUE_SIZE: usize = 1_000_000;
/// Elements in all the lists that one execution builds.
pub(crate) const LIST_ELEMENTS: usize = 8_000_000;
/// Cells in one Spatial Map.
pub(crate) const MAP_CELLS: usize = 16_000_000;
/// Primitives, Instances and Units in one goal, counting what each Instance holds.
pub(crate) const OBJECTS: usize = 1_000_000;
/// Steps in one execution. A reference is a step, and so is a stretch of a long list or a large map.
pub(crate) const STEPS: u64 = 20_000_000;
/// Frames that one Positioning List offers.
pub(crate) const PLACES: usize = 1_000_000;
