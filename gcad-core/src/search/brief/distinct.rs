//! What a run lists of a brief in modules, from the local search's first layout until a proof.
//!
//! The exact solver's pool holds the cheapest topologies, and one wall that moves past another
//! makes a new topology. In a brief that is too large to enumerate, the pool therefore fills with
//! near copies of one plan. The run then lists a [`Shortlist`] of plans that look different, and
//! the pool is kept aside: it still bounds the exact solver, and is listed again if that ends in a
//! proof.

use super::event::Change;
use super::request::Request;
use super::shortlist::Shortlist;
use crate::search::Entry;
use crate::search::ledger::Ledger;

pub(super) struct Distinct {
    /// The entries that the run would list otherwise, the best first.
    pool: Vec<Entry>,
    shortlist: Shortlist,
}

impl Distinct {
    /// Sets aside the pool that a ledger lists, and leaves there only the plans that look
    /// different.
    pub(super) fn begin(request: &Request, ledger: &mut Ledger) -> Distinct {
        let pool: Vec<_> = ledger.kept.entries().cloned().collect();
        let mut shortlist = Shortlist::new(request, std::iter::empty());
        for entry in &pool {
            if shortlist.offer_entry(request, entry.clone()).is_none_or(|it| it.listed.is_none()) {
                ledger.kept.forget(entry.id);
            }
        }
        Distinct { pool, shortlist }
    }

    /// Goes on from a saved pool, and from the shortlist that a ledger lists.
    pub(super) fn restore(request: &Request, pool: Vec<Entry>, ledger: &Ledger) -> Distinct {
        Distinct { pool, shortlist: Shortlist::new(request, ledger.kept.entries()) }
    }

    pub(super) fn pool(&self) -> &[Entry] {
        &self.pool
    }

    /// Notes what a layout did to the pool, and returns what it does to the shortlist. That may
    /// also want a layout which was too dear for the pool, if its `entry` is given.
    pub(super) fn enter(
        &mut self,
        request: &Request,
        change: Change,
        entry: Option<Entry>,
        found_at: u64,
    ) -> Change {
        self.pool.retain(|entry| !change.gone.contains(&entry.id));
        if let Some(listed) = &change.listed {
            let listed = Entry { found_at, ..listed.clone() };
            let position = self.pool.partition_point(|entry| entry.rank() < listed.rank());
            self.pool.insert(position, listed);
        }
        debug_assert!(self.pool.len() <= request.keep);
        let offered =
            entry.or(change.listed).and_then(|it| self.shortlist.offer_entry(request, it));
        offered.unwrap_or(Change { cost: change.cost, listed: None, gone: Vec::new() })
    }

    /// Lists the pool again, now that it is proved.
    pub(super) fn end(self, ledger: &mut Ledger) {
        let listed: Vec<_> = ledger.kept.entries().map(|entry| entry.id).collect();
        listed.into_iter().for_each(|id| ledger.kept.forget(id));
        for entry in self.pool {
            ledger.kept.offer(entry);
        }
    }
}
