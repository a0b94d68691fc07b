//! The exact solver's measure of effort, and what its operations count for.
//!
//! The charges are rough estimates of running time, so that the two trees can be compared. They
//! decide where an exploration pauses. Changing one therefore changes which of several equally
//! cheap layouts a run lists, but never what it proves.

/// A count of effort that is the same on every machine. One unit takes a few nanoseconds.
pub(super) type Work = u64;

/// Costing a layout, for each of its blocks.
pub(super) const LAYOUT_BLOCK: Work = 20;

// The topological tree.

/// Copying so many entries of the matrix counts 1.
pub(super) const COPIED_ENTRIES: Work = 64;
/// Testing or enforcing one inequality.
pub(super) const INEQUALITY: Work = 2;
/// Checking a block's area against its sides.
pub(super) const AREA: Work = 3;
/// One step of a loop over all spaces, pairs or formulas.
pub(super) const SCAN: Work = 4;

// The tiling tree. A pass over a domain also counts a part of 1 for each word that it reads.

/// Making a child node.
pub(super) const CHILD: Work = 15;
/// Finding the corners of the free region.
pub(super) const CORNERS: Work = 40;
/// Starting to count a domain, and to count the part of one that fills a corner.
pub(super) const COUNT: Work = 2;
pub(super) const COUNT_IN_CORNER: Work = 3;
/// Starting to copy or to filter a domain.
pub(super) const DOMAIN_PASS: Work = 8;
/// Filters count in words, of which so many make one unit.
pub(super) const FILTERED_WORDS: Work = 6;
/// Finding a row of a table, and testing a formula on one placement, in such words.
pub(super) const TABLE_ROW_WORDS: usize = 12;
pub(super) const FORMULA_WORDS: usize = 16;
