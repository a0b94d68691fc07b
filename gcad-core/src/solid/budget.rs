//! The bounds on a solid, and the budget that enforces them.

use crate::text::grouped;

/// Expressions inside expressions, through calls too. The evaluator recurses this deep.
pub(super) const DEPTH: usize = 400;
/// Expressions evaluated and list elements made, for one solid.
pub(super) const STEPS: usize = 1_000_000;
/// Cells in one shape.
pub(super) const CELLS: usize = 100_000;
/// Axes of one shape. A box on so many has 729 faces of all dimensions, and each further axis triples that.
pub(super) const AXES: usize = 6;
/// Sides of one cylinder.
pub(super) const SIDES: usize = 1_000;
/// The distance of any vertex from the origin, along an axis.
pub(super) const REACH: f64 = 1e8;
/// Geometric work for one solid. Making or moving a vertex costs 1.
pub(super) const WORK: usize = 10_000_000;
/// Geometric work for a whole building or a whole view.
pub(super) const MODEL_WORK: usize = 10 * WORK;
/// The work that the checker spends on trying a program's solids, since it runs on every keystroke.
pub(super) const TRIAL_WORK: usize = 60_000;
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
