//! Whose turn it is: the exact solver's, or the local search's.
//!
//! The local search joins if the exact solver finds nothing for a while, or is still far from done
//! after some seconds. From then on each gets a share of the work, which depends on whether a proof
//! is in sight. Turns change only between the solvers' rounds, and by counts of work, so they are
//! the same on any number of threads. The figures were chosen by trial.

use serde::{Deserialize, Serialize};

/// The exact solver's work counts about a nanosecond or two. The local search joins after so much
/// of it without a layout, and after so much in any case.
const JOINS_WITHOUT_LAYOUT: u64 = 60_000_000;
pub(super) const JOINS: u64 = 3_000_000_000;
/// Loosely bound spaces beyond so many are seldom enumerated, so the local search is there from the
/// start.
pub(super) const MANY_SPACES: usize = 19;
/// The exact solver's work for each evaluation of the local search, which gives it about nine
/// tenths of the time, a half, or a twentieth.
const MOSTLY_EXACT: u64 = 2_000_000;
const EVENLY: u64 = 100_000;
const MOSTLY_LOCAL: u64 = 10_000;
/// With many spaces, the local search makes this part of its usual effort alone, unless it finds a
/// layout.
const HEAD_START: f64 = 0.25;
/// A search without a budget goes on to its proof if that promises to take less work than this:
/// some minutes.
const WORTH_FINISHING: f64 = 2e11;

/// How far both solvers have come.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    pub(super) exact_work: u64,
    /// The part of its tree that the exact solver has done.
    pub(super) exact_share: f64,
    pub(super) local_evaluations: u64,
    /// The part of its usual effort that the local search has made.
    pub(super) local_effort: f64,
    pub(super) has_layout: bool,
    pub(super) has_many_spaces: bool,
}

/// The turns, once both solvers are there. The order of the fields is part of the run file's
/// format.
#[derive(Serialize, Deserialize)]
pub(super) struct Schedule {
    /// The exact solver's work when the local search joined.
    joined_at: u64,
    forecast: Forecast,
}

/// Whether the exact solver is on its way to a proof, by its pace while its work last doubled.
/// Its pace from the start would mislead, since the branches that fail at once count for much.
#[derive(Default, Serialize, Deserialize)]
struct Forecast {
    work: u64,
    share_done: f64,
    is_promising: bool,
}

impl Progress {
    /// Whether the local search should join. It would be of no use in listing all topologies.
    pub(super) fn calls_for_local_search(&self, keeps_all: bool) -> bool {
        let is_slow = self.exact_work >= JOINS && !keeps_all;
        is_slow
            || (!self.has_layout
                && (self.has_many_spaces || self.exact_work >= JOINS_WITHOUT_LAYOUT))
    }
}

impl Schedule {
    pub(super) fn joining_at(exact_work: u64) -> Schedule {
        Schedule { joined_at: exact_work, forecast: Forecast::default() }
    }

    pub(super) fn expects_proof(&self) -> bool {
        self.forecast.is_promising
    }

    /// Whether the local search has had less than its share.
    pub(super) fn is_local_due(&mut self, progress: &Progress) -> bool {
        debug_assert!(progress.exact_work >= self.joined_at);
        self.forecast.update(progress.exact_work, progress.exact_share);
        let rate = if self.expects_proof() && progress.local_effort >= 1.0 {
            MOSTLY_EXACT
        } else if progress.has_many_spaces {
            MOSTLY_LOCAL
        } else {
            EVENLY
        };
        // One round of the exact solver on many spaces can take longer than a first layout does.
        let goes_first =
            progress.has_many_spaces && !progress.has_layout && progress.local_effort < HEAD_START;
        goes_first
            || progress.local_evaluations.saturating_mul(rate)
                <= progress.exact_work - self.joined_at
    }
}

impl Forecast {
    fn update(&mut self, work: u64, share_done: f64) {
        if work > 2 * self.work {
            let pace = (share_done - self.share_done) / (work - self.work) as f64;
            let is_promising = self.work > 0 && 1.0 - share_done <= pace * WORTH_FINISHING;
            *self = Forecast { work, share_done, is_promising };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_local_search_joins_sooner_without_a_layout() {
        let joins = |exact_work, has_layout, keeps_all| {
            Progress { exact_work, has_layout, ..Progress::default() }
                .calls_for_local_search(keeps_all)
        };
        assert!(
            !joins(JOINS_WITHOUT_LAYOUT - 1, false, false)
                && joins(JOINS_WITHOUT_LAYOUT, false, false)
        );
        assert!(!joins(JOINS - 1, true, false) && joins(JOINS, true, false));
        assert!(!joins(JOINS, true, true));
    }

    #[test]
    fn a_proof_in_sight_gets_most_of_the_work() {
        let is_local_due = |shares: [f64; 2]| {
            let progress = |exact_work, exact_share| Progress {
                exact_work,
                exact_share,
                local_evaluations: JOINS / EVENLY,
                local_effort: 1.0,
                has_layout: true,
                has_many_spaces: false,
            };
            let mut schedule = Schedule::joining_at(0);
            schedule.is_local_due(&progress(JOINS, shares[0]));
            schedule.is_local_due(&progress(3 * JOINS, shares[1]))
        };
        assert!(!is_local_due([0.1, 0.3]));
        // Much was done at once, and little since.
        assert!(is_local_due([0.6, 0.6001]));
    }
}
