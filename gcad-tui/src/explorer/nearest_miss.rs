//! The layout that came nearest, while a brief has no solution.

use gcad_core::drawing::Drawing;
use gcad_core::search::{FailureCount, Run};

use super::job::{Job, Waker};

/// Draws each new nearest miss of a search, off the drawing thread.
#[derive(Default)]
pub(super) struct NearestMissTracker {
    /// The failures that were last sent to be drawn.
    asked: Vec<FailureCount>,
    job: Job<Option<NearestMiss>>,
    pub(super) latest: Option<NearestMiss>,
}

pub(super) struct NearestMiss {
    pub(super) drawing: Drawing,
    /// What this very layout breaks. The run may be a layout further already.
    pub(super) broken: Vec<FailureCount>,
}

impl NearestMissTracker {
    pub(super) fn follow(&mut self, run: &Run, waker: &Waker) {
        let broken =
            run.failures.iter().filter(|it| it.kind == "near-miss" && run.solutions.is_empty());
        let broken: Vec<_> = broken.cloned().collect();
        if broken.is_empty() {
            *self = NearestMissTracker::default();
        } else if broken != self.asked {
            self.asked.clone_from(&broken);
            let run = run.clone();
            self.job.queue(waker, move |_| {
                Some(NearestMiss {
                    drawing: Drawing::new(&run.program, run.nearest_miss()?.last()?),
                    broken,
                })
            });
        }
        self.latest = self.job.take().unwrap_or_else(|| self.latest.take());
    }
}
