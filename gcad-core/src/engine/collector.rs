//! When a machine's heap is cut back, and to what.
//!
//! The heap is only a cache, and nothing in it is traced or freed singly. Between executions, once it
//! has grown enough, it is set back to an earlier copy of itself. That keeps a long run's memory level.
//!
//! Most of what an execution adds, such as frames and sizes, is never seen again, and a heap that
//! outgrows the processor's cache makes every look-up slow. But classes, Queries and their answers
//! recur, and are costly to work out. So the heap is cut back often, to a *warm* copy that was taken
//! after the first executions and holds most of what recurs.

use std::sync::atomic::{AtomicU64, Ordering};

use super::heap::Heap;
use crate::limits;

/// The least growth, in values, at which a heap is cut back. With it the heap fits a cache of 1 MB.
const SMALL_SLACK: usize = 12_000;
/// The same once checkpoints are in use. Every cut costs their owner all of them.
const LARGE_SLACK: usize = 200_000;
/// A heap has room for so many of the largest executions, so that it serves as a cache for them too.
const EXECUTIONS_IN_A_HEAP: usize = 4;
/// No warm copy is taken of a heap heavier than this. It would not fit the processor's cache anyway.
const HEAVIEST_COPY: usize = 100_000;
/// After so many cuts the warm copy is made anew, since a search moves on to other designs.
const CUTS_FOR_A_COPY: u32 = 64;

pub(super) struct Collector {
    /// Names the heap between two cuts. No other heap in the process has the same one.
    epoch: u64,
    warm: Option<Heap>,
    cuts: u32,
    /// The heap's weight when the current execution, or branch of one, began.
    base: usize,
    /// The most that one execution has added.
    peak_growth: usize,
    least_slack: usize,
}

impl Collector {
    pub(super) fn new(heap: &Heap) -> Collector {
        Collector {
            epoch: new_epoch(),
            warm: None,
            cuts: 0,
            base: heap.weight(),
            peak_growth: 0,
            least_slack: SMALL_SLACK,
        }
    }

    pub(super) fn epoch(&self) -> u64 {
        self.epoch
    }

    /// The weight that the current execution may take the heap to.
    #[inline]
    pub(super) fn limit(&self) -> usize {
        self.base + limits::LIST_ELEMENTS
    }

    /// From now on it cuts more rarely.
    pub(super) fn spare_checkpoints(&mut self) {
        self.least_slack = LARGE_SLACK;
    }

    /// Counts the heap's growth from here.
    pub(super) fn start_branch(&mut self, heap: &Heap) {
        self.base = heap.weight();
    }

    /// Prepares a heap that grew from `compiled` for a new execution. Returns whether it was cut back.
    pub(super) fn start_execution(&mut self, heap: &mut Heap, compiled: &Heap) -> bool {
        self.peak_growth = self.peak_growth.max(heap.weight() - self.base);
        // Cutting takes time for all that stays, so a large program is cut back more rarely.
        let slack = compiled.weight()
            + (EXECUTIONS_IN_A_HEAP * self.peak_growth)
                .clamp(self.least_slack, limits::LIST_ELEMENTS / 2);
        let is_full = heap.weight() > self.warm.as_ref().unwrap_or(compiled).weight() + slack;
        let was_cut = is_full && self.cut(heap, compiled);
        self.start_branch(heap);
        was_cut
    }

    /// Returns `false` if it took the warm copy instead.
    #[cold]
    fn cut(&mut self, heap: &mut Heap, compiled: &Heap) -> bool {
        if self.warm.is_none() && heap.weight() <= HEAVIEST_COPY {
            self.warm = Some(heap.clone());
            self.cuts = 0;
            return false;
        }
        self.cuts = self.cuts.saturating_add(1);
        if self.cuts > CUTS_FOR_A_COPY {
            self.warm = None;
        }
        heap.reset_to(self.warm.as_ref().unwrap_or(compiled));
        self.epoch = new_epoch();
        true
    }
}

/// A number that no heap has had. It is never 0, which an empty checkpoint holds.
fn new_epoch() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
