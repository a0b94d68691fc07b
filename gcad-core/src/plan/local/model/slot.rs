//! A slot is one space on one floor, or all that a floor with gaps leaves uncovered.

use crate::plan::local::geometry::Tile;
use crate::plan::needs::Range;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::plan) enum SlotKind {
    Room,
    Corridor,
    Stairs,
    Gap,
}

/// Lengths and areas are in ticks, to the middle of the partitions.
#[derive(Debug)]
pub(in crate::plan) struct Slot {
    /// Its position among the brief's spaces. A gap is none of them.
    pub(in crate::plan) space: Option<usize>,
    pub(in crate::plan) floor: usize,
    pub(in crate::plan) kind: SlotKind,
    pub(in crate::plan) span: Span,
    pub(in crate::plan) most_cells: usize,
    /// The clear width that the brief asks for, or 0.
    pub(in crate::plan) stated_width: f64,
    pub(in crate::plan) least_width: i32,
    /// The width of its [`Shape::ways`](super::Shape::ways).
    pub(in crate::plan) way_width: i32,
    /// The width below which [`Shape::passages`](super::Shape::passages) counts. With 0 it is not
    /// measured.
    pub(in crate::plan) passage_width: i32,
    pub(in crate::plan) needs_border: bool,
    /// The range that the brief gives its area, which is clear.
    pub(in crate::plan) clear_area: Range,
    /// The areas that it is given when cuts are set by area: from and to, and if all get their
    /// share.
    pub(in crate::plan) area: Range,
    pub(in crate::plan) usual_area: f64,
    /// The same for all slots that a client would not tell apart.
    pub(in crate::plan) kind_of_room: usize,
    /// Those that no wall parts it from.
    pub(in crate::plan) open_to: Vec<usize>,
    /// The tiles that it must consist of, if any.
    pub(in crate::plan) anchors: Vec<Tile>,
    /// The rules and the terms that read it.
    pub(in crate::plan) rules: Vec<usize>,
    pub(in crate::plan) terms: Vec<usize>,
    /// The other slots of those rules.
    pub(in crate::plan) partners: Vec<usize>,
}
