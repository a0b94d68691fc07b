//! The stopping rule of a run that has no budget.
//!
//! It stops when it has gone without a gain for as long as it took to get the last one, but not before
//! a least wait, its patience. Waits are counted in evaluations and in engine steps, and never in
//! seconds, so a run ends at the same evaluation on every machine.

use serde::{Deserialize, Serialize};

/// An amount of work, in both of its measures.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Effort {
    pub(super) evaluations: u64,
    pub(super) steps: u64,
}

/// The effort so far, as a share of that at which the run will stop. Whichever measure runs out first counts.
pub(super) fn share_used(now: Effort, gained_at: Effort, patience: Effort) -> f64 {
    let share = |now: u64, gained_at: u64, patience: u64| {
        now as f64 / (gained_at as f64 + patience.max(gained_at) as f64)
    };
    let of_evaluations = share(now.evaluations, gained_at.evaluations, patience.evaluations);
    of_evaluations.max(share(now.steps, gained_at.steps, patience.steps))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wait_is_the_longer_of_the_patience_and_the_way_to_the_last_gain() {
        let effort = |evaluations, steps| Effort { evaluations, steps };
        let patience = effort(100, 1000);
        assert_eq!(share_used(effort(110, 0), effort(10, 0), patience), 1.0);
        assert_eq!(share_used(effort(450, 0), effort(450, 0), patience), 0.5);
        assert_eq!(share_used(effort(11, 1200), effort(10, 200), patience), 1.0);
    }
}
