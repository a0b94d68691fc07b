//! The saved states from which any step of a trace is replayed.
//!
//! Checkpoints are spaced evenly by the engine's work. When they pass their budget of memory, every other one is
//! dropped and the spacing grows to match, so a trace of any length fits. The first step and the last always have one.

use super::limits;
use crate::engine::{Machine, State};

/// The least work between two checkpoints, in the engine's steps.
const LEAST_SPACING: u64 = 64;
/// A step of the engine takes about as long as copying this much. Checkpoints any closer would save no time.
const BYTES_IN_A_STEP: usize = 1024;

/// The checkpoints of one trace, by rising step.
pub(super) struct Checkpoints {
    all: Vec<Checkpoint>,
    bytes: usize,
    spacing: u64,
    /// The engine's count of steps at the latest checkpoint.
    latest_work: u64,
}

pub(super) struct Checkpoint {
    pub(super) step: usize,
    pub(super) state: State,
    bytes: usize,
}

impl Checkpoints {
    pub(super) fn new() -> Checkpoints {
        Checkpoints { all: Vec::new(), bytes: 0, spacing: LEAST_SPACING, latest_work: 0 }
    }

    /// Saves the machine's state if that is required, or if enough work has been done since the last one.
    pub(super) fn offer(&mut self, machine: &Machine, step: usize, is_required: bool) {
        let work = machine.steps() - self.latest_work;
        let bytes = machine.state_bytes();
        if !is_required && work < self.spacing.max((bytes / BYTES_IN_A_STEP) as u64) {
            return;
        }
        if self.bytes + bytes > limits::CHECKPOINT_BYTES && self.all.len() > 1 {
            let mut keeps = [true, false].into_iter().cycle();
            self.all.retain(|_| keeps.next() == Some(true));
            self.bytes = self.all.iter().map(|checkpoint| checkpoint.bytes).sum();
            self.spacing = machine.steps() / self.all.len() as u64;
        }
        self.all.push(Checkpoint { step, bytes, state: machine.state().clone() });
        self.bytes += bytes;
        self.latest_work = machine.steps();
    }

    /// The latest checkpoint that is not after a step.
    pub(super) fn before(&self, step: usize) -> &Checkpoint {
        &self.all[self.all.partition_point(|checkpoint| checkpoint.step <= step) - 1]
    }
}
