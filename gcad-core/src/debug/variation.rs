//! The decisions of an execution that is run again with a change.

use rustc_hash::FxHashMap;

use super::trace::Decision;
use crate::engine::{Choice, Pick};

/// The decisions of an execution with one of them changed. Later choices stay as near to what they were as they can.
pub(super) struct Variation {
    earlier: Vec<Pick>,
    later: FxHashMap<u64, Pick>,
}

impl Variation {
    pub(super) fn at(decisions: &[Decision], index: usize) -> Variation {
        Variation {
            earlier: decisions[..index].iter().map(|decision| decision.pick).collect(),
            later: decisions[index..].iter().map(|it| (it.address, it.pick)).collect(),
        }
    }

    pub(super) fn decide(&self, changed: Pick, index: usize, choice: Choice<'_>) -> Pick {
        let wanted = match index.cmp(&self.earlier.len()) {
            std::cmp::Ordering::Less => return self.earlier[index],
            std::cmp::Ordering::Equal => Some(changed),
            std::cmp::Ordering::Greater => self.later.get(&choice.address).copied(),
        };
        nearest_or_first(choice, wanted)
    }
}

pub(super) fn nearest_or_first(choice: Choice<'_>, wanted: Option<Pick>) -> Pick {
    wanted.and_then(|pick| choice.options.nearest(pick)).unwrap_or_else(|| choice.options.nth(0))
}
