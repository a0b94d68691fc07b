//! Starting an execution from a point that an earlier one passed.
//!
//! A state holds numbers of lists in its machine's heap. So a checkpoint is valid only in the machine
//! that saved it, and only until that machine cuts its heap back. The heap's epoch tells both.

use super::Machine;
use super::state::State;

/// A copy of a machine's state.
#[derive(Debug, Default)]
pub(crate) struct Checkpoint {
    epoch: u64,
    state: State,
}

impl Checkpoint {
    /// About how much memory it takes.
    pub(crate) fn bytes(&self) -> usize {
        self.state.bytes()
    }
}

impl Machine {
    /// Copies the state into a checkpoint, whose memory is used again.
    pub(crate) fn save(&self, checkpoint: &mut Checkpoint) {
        checkpoint.epoch = self.collector.epoch();
        checkpoint.state.clone_from(&self.state);
    }

    /// Whether the checkpoint is valid now. [`resume`](Machine::resume) may still cut the heap back and refuse it.
    pub(crate) fn can_resume(&self, checkpoint: &Checkpoint) -> bool {
        checkpoint.epoch == self.collector.epoch()
    }

    /// Starts a new execution at a checkpoint. If that is not valid, it restarts and returns `false`.
    pub(crate) fn resume(&mut self, checkpoint: &Checkpoint) -> bool {
        self.collector.spare_checkpoints();
        self.trim_heap();
        let is_valid = self.can_resume(checkpoint);
        if is_valid {
            self.state.clone_from(&checkpoint.state);
        } else {
            self.state.reset(&self.code);
        }
        is_valid
    }
}
