//! Pinning the rooms of a brief. A pin holds a room's cells, under an address for each of their
//! numbers.

use super::picks;
use super::request::Request;
use crate::plan::{Brief, Cell};
use crate::program::Program;
use crate::search::{Pins, Solution};

/// The addresses of one slot start at a multiple of this, which is more than its cells have
/// numbers.
const SLOT_ADDRESSES: u64 = 1 << 16;

/// If the program is a brief alone: pins for the space that an object belongs to, or for all spaces
/// if it is the Unit.
pub(in crate::search) fn pinned_spaces(
    program: &Program,
    solution: &Solution,
    object: usize,
) -> Option<Pins> {
    let request = Request::new(program, Brief::alone(program)?, 1, &Pins::default());
    let origin = &solution.entry.picks;
    let design = solution.design();
    let space = design.last().and_then(|goal| request.brief.space_of(goal, object));
    let (mut cells, _) = request.cells(origin).unwrap_or_default();
    cells.retain(|cell| {
        let its = request.builder().space_of(cell);
        its.is_some() && (object == 0 || its == space)
    });
    let numbered = |own: &[Cell]| (own[0].slot as u64 * SLOT_ADDRESSES..).zip(picks::of_cells(own));
    let fixed = cells.chunk_by(|a, b| a.slot == b.slot).flat_map(numbered);
    Some(Pins::from_parts(fixed.collect(), origin.clone()))
}
