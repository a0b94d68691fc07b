//! Holding a part of a solution still while the rest is searched again.

use serde::{Deserialize, Serialize};

use crate::engine::{Choice, Pick};

/// Decisions taken from a solution, which a search may not change.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pins {
    /// Sorted by address.
    fixed: Vec<(u64, Pick)>,
    /// All the decisions of that solution, for a search to start from.
    pub(super) origin: Vec<Pick>,
}

impl Pins {
    /// These pins and others. Where both fix a decision, the others win.
    pub fn and(self, mut others: Pins) -> Pins {
        others.fixed.extend(self.fixed);
        others.fixed.sort_by_key(|&(address, _)| address);
        others.fixed.dedup_by_key(|&mut (address, _)| address);
        others
    }

    /// How many decisions are fixed.
    pub fn len(&self) -> usize {
        self.fixed.len()
    }

    /// Whether nothing is fixed.
    pub fn is_empty(&self) -> bool {
        self.fixed.is_empty()
    }

    /// From decisions that are sorted by address.
    pub(super) fn from_parts(fixed: Vec<(u64, Pick)>, origin: Vec<Pick>) -> Pins {
        Pins { fixed, origin }
    }

    /// The fixed decisions, by address.
    pub(super) fn picks(&self) -> impl Iterator<Item = Pick> {
        self.fixed.iter().map(|&(_, pick)| pick)
    }

    pub(super) fn at(&self, address: u64) -> Option<Pick> {
        let index = self.fixed.binary_search_by_key(&address, |&(address, _)| address).ok()?;
        let (_, pick) = self.fixed[index];
        Some(pick)
    }

    pub(super) fn decide(&self, choice: &Choice<'_>) -> Option<Pick> {
        self.at(choice.address).map(|pick| choice.options.nearest(pick).unwrap_or(pick))
    }
}
