//! A subtree that is still to be explored, as the path that leads to it.
//!
//! A task holds no node, only the values taken from the root down. It is therefore small, fits in a
//! run file, and can be taken up by any thread, which recomputes the nodes along the path.
//!
//! The order of the fields here is part of the run file's format.

use serde::{Deserialize, Serialize};

use super::tree::Variable;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Task {
    /// Empty for the whole tree.
    pub(super) path: Vec<Step>,
    /// What a layout may cost to improve on those met in the topology where the path ends.
    pub(super) topology_bound: Option<f64>,
    pub(super) split_point: Option<SplitPoint>,
    /// If it is a probe, the seed of the order in which it tries values.
    pub(super) seed: Option<u64>,
    /// An estimate of its share of the tree.
    pub(super) share: f64,
}

/// Where a task can be divided in two.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct SplitPoint {
    /// A position in the path.
    pub(super) depth: usize,
    /// The first value there that goes to the later part.
    pub(super) value: u32,
    /// The later part's share of the tree.
    pub(super) share: f64,
}

/// The values `from..end` to one variable. In all steps but the last, `from` is under way.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Step {
    pub(super) variable: Variable,
    pub(super) from: u32,
    pub(super) end: u32,
    /// The share of the tree that each value stands for.
    pub(super) share: f64,
}

impl Task {
    pub(super) fn whole() -> Task {
        Task { share: 1.0, ..Task::default() }
    }

    /// A short dive from the root, in a random order. It proves nothing, but may find layouts
    /// early.
    pub(super) fn probe(seed: u64) -> Task {
        Task { seed: Some(seed), ..Task::default() }
    }

    pub(super) fn is_probe(&self) -> bool {
        self.seed.is_some()
    }

    /// Takes off a later part, for another thread.
    pub(super) fn divide(&mut self) -> Option<Task> {
        let SplitPoint { depth, value, share } = self.split_point.take()?;
        let mut path = self.path[..=depth].to_vec();
        // Above the split, the later part keeps only to the values that lead there.
        path[..depth].iter_mut().for_each(|step| step.end = step.from + 1);
        path[depth].from = value;
        self.path[depth].end = value;
        self.share -= share;
        Some(Task { path, share, ..Task::default() })
    }
}
