//! The budget that holds geometric work to its limit, and why a shape can fail.

use crate::limits::solid::CELLS;
use crate::text::grouped;

/// The work of taking one vertex through a Boolean operation.
pub(super) const BOOLEAN_COST: usize = 20;

/// Why a shape cannot be made.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Fault {
    /// An operator was given something that it does not take.
    Mismatch(String),
    /// The shape has no inside, or no clear one.
    Degenerate(String),
    /// It passes a limit on size.
    TooLarge(String),
    /// The [`Budget`] ran out.
    Spent,
}

pub(super) type Made<T> = Result<T, Fault>;

/// The geometric work that may still be done.
pub(super) struct Budget(pub(super) usize);

impl Budget {
    pub(super) fn spend(&mut self, work: usize) -> Made<()> {
        self.0 = self.0.checked_sub(work).ok_or(Fault::Spent)?;
        Ok(())
    }
}

/// Refuses a shape of so many cells, before it is made.
pub(super) fn allow_cells(count: usize) -> Made<()> {
    if count > CELLS {
        let limit = grouped(CELLS as f64);
        return Err(Fault::TooLarge(format!("this shape is over the limit of {limit} cells")));
    }
    Ok(())
}
