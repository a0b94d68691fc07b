//! The bounds that a user's input can reach. Each is far above real use, and passing one is reported by name.
//!
//! This file has those on programs, executions and outputs, and each submodule has those of one further part.
//! A number that only tunes an algorithm, or shortens a list on screen, stands beside the code that uses it.

pub(crate) mod brief;
pub(crate) mod debugger;
pub(crate) mod import;
pub(crate) mod solid;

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
/// The corners and the steps of all a site's areas. Each adds a row and a column to the map.
pub(crate) const SITE_LINES: usize = 1_000;
/// Rooms and pieces on a storey whose walks are measured. The time grows with their square.
pub(crate) const WALKED_THINGS: usize = 2_000;
/// Clashes that are listed. The number of pairs can grow with the square of a design's size.
pub(crate) const CLASHES: usize = 100_000;
/// Pixels in a PNG file. Each takes four bytes while the picture is made.
pub(crate) const PIXELS: f32 = 64e6;
/// Bytes that one stored design may unpack to.
pub(crate) const DESIGN_BYTES: usize = 512 << 20;
/// Errors reported for one program, and likewise warnings. The rest would only bury them.
pub(crate) const MOST_DIAGNOSTICS: usize = 200;
/// References that the graph of one Unit shows. One more cell stands for the rest.
pub(crate) const GRAPH_CELLS: usize = 500;
/// Wires that the graph of one Unit routes. The time grows with their square, and the rest go by name.
pub(crate) const GRAPH_WIRES: usize = 1_000;
/// Columns of a text plan, or of a graph.
pub(crate) const TEXT_COLUMNS: u32 = 2_000;
