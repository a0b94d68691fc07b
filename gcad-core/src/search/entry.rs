//! A solution as a search holds it: its decisions and its figures, without its geometry.

use serde::{Deserialize, Serialize};

use super::likeness::Likeness;
use super::objective::cost;
use crate::engine::Pick;

/// A solution before its design is built.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) id: u64,
    pub(crate) objective: Option<f64>,
    pub(crate) found_at: u64,
    /// What its strategy needs to make it again.
    pub(crate) picks: Vec<Pick>,
    pub(crate) likeness: Likeness,
    /// One for each of the program's objectives, signed so that more is better. They are saved apart from the rest.
    #[serde(skip)]
    pub(crate) scores: Vec<f64>,
}

/// The better solution has the lesser rank. Among equals, that is the one found first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub(super) cost: i64,
    found_at: u64,
    id: u64,
}

impl Entry {
    /// A solution that is yet to be entered in the ledger.
    pub(crate) fn new(
        id: u64,
        objective: Option<f64>,
        picks: Vec<Pick>,
        likeness: Likeness,
    ) -> Entry {
        Entry { id, objective, found_at: 0, picks, likeness, scores: Vec::new() }
    }

    /// Its scores or, in a program that names no objectives, its one objective.
    pub(super) fn point(&self) -> &[f64] {
        if self.scores.is_empty() { self.objective.as_slice() } else { &self.scores }
    }

    pub(crate) fn rank(&self) -> Rank {
        Rank { cost: cost(self.objective), found_at: self.found_at, id: self.id }
    }
}
