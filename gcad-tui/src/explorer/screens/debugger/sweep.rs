//! A sweep that is on show, with the trial that is selected.

use gcad_core::debug::{Question, Stop, Sweep, Way};
use gcad_core::design::GoalDesign;
use gcad_core::space;

pub(super) struct SweepView {
    pub(super) sweep: Sweep,
    pub(super) trial: usize,
    /// The placement at which that trial fails.
    pub(super) failure: Option<Question>,
}

impl SweepView {
    pub(super) fn new(sweep: Sweep) -> SweepView {
        SweepView { trial: sweep.origin, sweep, failure: None }
    }

    pub(super) fn shift(&mut self, way: Way, by: usize) -> Stop {
        let last = self.sweep.trials.len() - 1;
        self.trial = match way {
            Way::Forwards => (self.trial + by).min(last),
            Way::Backwards => self.trial.saturating_sub(by),
        };
        if self.trial == 0 || self.trial == last { Stop::Edge } else { Stop::Arrived }
    }

    /// Executes the selected trial. Returns its design, and bounds that hold for every trial.
    pub(super) fn look(&mut self) -> (GoalDesign, Option<space::Rect>) {
        let (design, bounds, failure) = self.sweep.look_at(self.trial);
        self.failure = failure;
        (design, bounds)
    }
}
