//! What every strategy must do.

use super::entry::Entry;
use super::ledger::Ledger;
use super::run::Ending;
use super::settings::Budget;
use super::workers::Context;
use crate::design::Design;
use crate::engine::{Machine, Pick};

/// One strategy's own state.
pub(super) trait Driver: Send + Sync {
    /// Makes some attempts and enters them in the ledger. Returns an ending once there is one.
    fn advance(&mut self, ledger: &mut Ledger, context: &Context<'_>) -> Option<Ending>;

    /// What it needs to go on exactly where it is.
    fn save(&self) -> Vec<u8>;

    /// Builds the design of a solution that it entered.
    fn design(&self, machine: &mut Machine, picks: &[Pick]) -> Design {
        machine.replay(picks);
        machine.design()
    }

    /// The share of its work that is done, if it can tell.
    fn share_done(&self, _: &Budget) -> Option<f64> {
        None
    }

    /// For each of some solutions, best first, whether it is so like a better one that it is not to be kept.
    fn repeats(&self, entries: &[&Entry]) -> Vec<bool> {
        vec![false; entries.len()]
    }
}
