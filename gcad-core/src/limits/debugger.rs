//! The debugger's own bounds.

/// Steps in one trace. A longer execution is shown up to here.
pub(crate) const STEPS: usize = 1_000_000;
/// Bytes in all checkpoints of a trace. Past this, every other one goes.
pub(crate) const CHECKPOINT_BYTES: usize = 80 << 20;
/// Branches in the search tree, and decisions in all of them. Past either, the oldest goes.
pub(crate) const BRANCHES: usize = 200;
pub(crate) const DECISIONS: usize = 300_000;
/// The engine's steps that one call may spend on backtracking.
pub(crate) const BACKTRACKING_WORK: u64 = 20_000_000;
/// The evenly spaced values that stand for an interval of reals, in backtracking and in a list of options.
pub(crate) const REAL_SAMPLES: u64 = 21;
/// Options that are listed at one choice.
pub(crate) const LISTED_OPTIONS: u64 = 200;
/// Values that a sweep tries, before it looks for the ends of the stretches that fail.
pub(crate) const SWEEP_SAMPLES: u64 = 101;
/// Bytes in one condition, watch or line of the console.
pub(crate) const EXPRESSION_BYTES: usize = 4_000;
