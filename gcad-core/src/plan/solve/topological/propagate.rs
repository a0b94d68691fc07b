//! Constraint propagation: narrowing a node's bounds until nothing changes.
//!
//! There is no queue of propagators. A closed matrix passes one change on to most edges at once, so
//! each pass simply runs all formulas that are not yet entailed.

use super::bounds::{Bounds, Outcome};
use super::cost;
use super::model::{Node, TopologicalTree};
use crate::plan::solve::work::Work;

/// Areas and sums can creep toward their bounds a unit at a time. After so many passes, branching
/// is quicker.
const MOST_PASSES: usize = 12;

/// The open formulas that were enforced after the last change to the bounds. Until there is another
/// they would find nothing, so they are skipped. Their work still counts, and so the order in which
/// a search finds its layouts does not depend on this.
#[derive(Clone, Copy)]
struct AtFixpoint {
    /// The position of the first.
    from: usize,
    /// [`Bounds::changes`] at that time.
    changes: usize,
    work: Work,
}

impl TopologicalTree {
    /// Narrows a node's bounds by all that must hold.
    pub(super) fn propagate(&self, node: &mut Node, upper_bound: f64) -> Outcome {
        let Node { bounds, open, sweep, .. } = node;
        let mut fixpoint = AtFixpoint { from: open.len(), changes: bounds.changes, work: 0 };
        for pass in 0..MOST_PASSES {
            let before = bounds.changes;
            for block in 0..=self.brief.contour() {
                bounds.multiply(block)?;
            }
            if let Some(sweep) = sweep {
                sweep.cover_the_rest(bounds)?;
            }
            fixpoint = self.enforce_open(bounds, open, fixpoint)?;
            // The lower bound is dear, so it waits for a fixpoint, except for one early look.
            if upper_bound.is_finite() && (pass == 0 || bounds.changes == before) {
                cost::keep_under(&self.brief, bounds, upper_bound)?;
            }
            if bounds.changes == before {
                break;
            }
        }
        Ok(())
    }

    /// Enforces the open formulas once, and drops those that now hold for certain.
    fn enforce_open(
        &self,
        bounds: &mut Bounds,
        open: &mut Vec<u32>,
        last: AtFixpoint,
    ) -> Outcome<AtFixpoint> {
        let mut fixpoint = AtFixpoint { from: 0, changes: bounds.changes, work: 0 };
        let mut kept = 0;
        let mut position = 0;
        while let Some(&index) = open.get(position) {
            if position == last.from && bounds.changes == last.changes {
                bounds.work += last.work;
                fixpoint.work += last.work;
                break;
            }
            let work = bounds.work;
            let holds = self.conditions[index as usize].enforce(bounds)?;
            position += 1;
            if !holds {
                open[kept] = index;
                kept += 1;
                fixpoint.work += bounds.work - work;
            }
            if bounds.changes != fixpoint.changes {
                fixpoint = AtFixpoint { from: kept, changes: bounds.changes, work: 0 };
            }
        }
        // The entailed formulas leave a gap between those kept and those skipped.
        open.drain(kept..position);
        Ok(fixpoint)
    }
}
