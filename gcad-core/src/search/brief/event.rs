//! What the solvers report.

use crate::engine::Pick;
use crate::plan::Fault;
use crate::search::Entry;

#[allow(clippy::large_enum_variant, reason = "each is handled at once, and none is stored")]
pub(super) enum Event {
    Layout(Change),
    /// A layout of the local search that went to the exact solver's pool, with its entry even if
    /// that did not list it.
    LocalLayout(Change, Entry),
    /// There is no solution yet, and this layout is the nearest to one.
    Miss {
        faults: Vec<Fault>,
        picks: Vec<Pick>,
    },
}

/// What a valid layout did to the list.
pub(super) struct Change {
    pub(super) cost: f64,
    pub(super) listed: Option<Entry>,
    pub(super) gone: Vec<u64>,
}
