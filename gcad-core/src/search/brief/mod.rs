//! Room briefs as searches and as goals.
//!
//! A brief that is a program's only goal is searched by the driver here. One among other goals is
//! an [`Offer`]. Both give a [`request`] to the [`portfolio`] of solvers, and store layouts as
//! [`picks`].

mod distinct;
mod event;
mod offer;
mod picks;
mod pins;
mod portfolio;
mod request;
mod schedule;
mod shortlist;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::entry::Entry;
use super::ledger::{Found, Ledger};
use super::workers::Context;
use super::{Driver, Ending, FailureCount, Keep, Run, Settings, Strategy};
use crate::design::Design;
use crate::engine::{Machine, Pick};
use crate::hash;
use crate::plan::{Brief, ConflictSearch, Fault};
use crate::program::Program;
use distinct::Distinct;
use event::{Change, Event};
pub(super) use offer::{Offer, given_goals};
pub(super) use pins::pinned_spaces;
use portfolio::{Portfolio, StepLimits};
use request::Request;

/// Tasks for each thread between two looks at the clock.
const TASKS_IN_A_STEP: usize = 8;
/// The kind of the failures that describe the nearest miss.
const NEAR_MISS: &str = "near-miss";

/// The driver for a program that is a brief alone, restored from `saved` if that is readable.
/// The strategy in the settings becomes the one that is used.
pub(super) fn driver(
    program: &Program,
    settings: &mut Settings,
    saved: &[u8],
) -> Option<Box<dyn Driver>> {
    let brief = Brief::alone(program)?;
    settings.strategy =
        if brief.can_be_enumerated() { Strategy::Exhaustive } else { Strategy::Evolve };
    let keep = if let Keep::Best(count) = settings.keep { count.max(1) } else { usize::MAX };
    let problem = (program.sources().files().iter())
        .fold(keep as u64, |sum, file| hash::mix(sum, hash::of_text(file.text())));
    Some(Box::new(BriefSearch {
        request: Arc::new(Request::new(program, brief, keep, &settings.pins)),
        problem,
        saved: saved.to_vec(),
        portfolio: None,
        distinct: None,
        conflict_search: None,
    }))
}

impl Run {
    /// If a brief has no solution, the layout that came nearest to one. What it breaks are the
    /// [`failures`](Run::failures) of the kind `near-miss`.
    pub fn nearest_miss(&self) -> Option<Design> {
        let miss = self.failures.iter().find(|it| it.kind == NEAR_MISS && !it.picks.is_empty());
        let miss = miss.filter(|_| self.solutions.is_empty())?;
        let request =
            Request::new(&self.program, Brief::alone(&self.program)?, 1, &self.settings.pins);
        Some(Design { goals: vec![request.design(&miss.picks)?] })
    }
}

struct BriefSearch {
    request: Arc<Request>,
    /// A hash of all that the solvers' state depends on.
    problem: u64,
    saved: Vec<u8>,
    /// Made by the first step, so that their preparation counts as time spent searching.
    portfolio: Option<Portfolio>,
    /// It is there while the run lists other layouts than the exact solver's pool.
    distinct: Option<Distinct>,
    conflict_search: Option<ConflictSearch>,
}

/// The solvers' state holds positions in their tables, so it is only trusted if its checksum is
/// right. A pool that is kept aside follows it, under the same checksum.
#[derive(Serialize, Deserialize)]
struct Checked {
    checksum: u64,
    state: Vec<u8>,
}

impl BriefSearch {
    fn checksum(&self, state: &[u8], pool: &[u8]) -> u64 {
        state.iter().chain(pool).fold(self.problem, |sum, &byte| hash::mix(sum, byte.into()))
    }

    fn start(&mut self, ledger: &Ledger, seed: u64) -> Portfolio {
        let saved = postcard::take_from_bytes::<Checked>(&self.saved).ok();
        let (checked, pool) =
            saved.filter(|(it, pool)| it.checksum == self.checksum(&it.state, pool)).unzip();
        let pool = pool.and_then(|pool| postcard::from_bytes(pool).ok());
        self.distinct = pool.map(|pool| Distinct::restore(&self.request, pool, ledger));
        // A search that has lost its state should not repeat the attempts that it has made.
        let seed = if checked.is_some() {
            seed
        } else {
            seed.wrapping_add(ledger.tally.evaluations << u32::BITS)
        };
        let state = checked.map(|it| it.state).unwrap_or_default();
        let mut portfolio = Portfolio::new(self.request.clone(), seed);
        match &self.distinct {
            Some(distinct) => portfolio.restore(&state, distinct.pool().iter()),
            None => portfolio.restore(&state, ledger.kept.entries()),
        }
        portfolio
    }

    /// Makes the ledger follow what a layout did. `local` is its entry, if it came to the exact
    /// solver from the local search.
    fn enter_layout(&mut self, mut change: Change, local: Option<Entry>, ledger: &mut Ledger) {
        if ledger.tally.confirmed == 0 {
            ledger.forget_failures();
        }
        if local.is_some() && self.distinct.is_none() && !self.request.keeps_all() {
            self.distinct = Some(Distinct::begin(&self.request, ledger));
        }
        if let Some(distinct) = &mut self.distinct {
            change = distinct.enter(&self.request, change, local, ledger.tally.evaluations);
        }
        change.gone.into_iter().for_each(|id| ledger.kept.forget(id));
        let found = change.listed.map_or(Found::Known, |entry| Found::New(Box::new(entry)));
        ledger.enter_solution(Some(0.0 - change.cost), found);
    }

    /// Takes the search for a minimal conflict one step further. Its best answer so far stands in
    /// the ledger.
    fn explain(&mut self, work: u64, ledger: &mut Ledger, context: &Context<'_>) -> bool {
        let brief = &self.request.brief;
        let conflict_search =
            self.conflict_search.get_or_insert_with(|| ConflictSearch::new(brief.clone(), work));
        let is_done = conflict_search.step(context.interrupted);
        ledger.forget_failures();
        ledger.add_failure(FailureCount {
            count: ledger.tally.evaluations.max(1),
            related: conflict_search.spans(),
            ..FailureCount::new(brief.span, &brief.name, "conflict", conflict_search.verdict())
        });
        is_done
    }

    /// Puts what the nearest miss breaks in place of all other failures, one for each clause.
    fn enter_miss(&self, mut faults: Vec<Fault>, picks: &[Pick], ledger: &mut Ledger) {
        ledger.forget_failures();
        faults.sort_by_key(|fault| fault.span);
        for (index, same) in faults.chunk_by(|a, b| a.span == b.span).enumerate() {
            let reason =
                same.iter().map(|fault| fault.text.as_str()).collect::<Vec<_>>().join("; ");
            ledger.add_failure(FailureCount {
                picks: if index == 0 { picks.to_vec() } else { Vec::new() },
                ..FailureCount::new(same[0].span, &self.request.brief.name, NEAR_MISS, reason)
            });
        }
    }
}

impl Driver for BriefSearch {
    fn advance(&mut self, ledger: &mut Ledger, context: &Context<'_>) -> Option<Ending> {
        let mut portfolio =
            self.portfolio.take().unwrap_or_else(|| self.start(ledger, context.settings.seed));
        let before = ledger.tally.evaluations;
        let limits = StepLimits {
            tasks: TASKS_IN_A_STEP * rayon::current_num_threads(),
            evaluations: ledger.evaluations_left(context.budget),
            is_cancelled: context.interrupted,
        };
        let made = portfolio.step(limits, &mut |evaluations, event| {
            ledger.tally.evaluations = before + evaluations;
            match event {
                Event::Layout(change) => self.enter_layout(change, None, ledger),
                Event::LocalLayout(change, entry) => self.enter_layout(change, Some(entry), ledger),
                Event::Miss { faults, picks } if ledger.tally.confirmed == 0 => {
                    self.enter_miss(faults, &picks, ledger)
                }
                Event::Miss { .. } => {}
            }
            ledger.spent(context.budget) == Some(Ending::Target)
        });
        ledger.tally.evaluations = before + made;
        if let Some(distinct) = self.distinct.take_if(|_| portfolio.proof_work().is_some()) {
            distinct.end(ledger);
        }
        let has_budget = context.budget.evaluations.is_some() || context.budget.seconds.is_some();
        let ending = match portfolio.proof_work() {
            Some(work) => (portfolio.count() > 0 || self.explain(work, ledger, context)).then_some(
                if context.settings.pins.is_empty() { Ending::Complete } else { Ending::Sampled },
            ),
            None if portfolio.has_tried_all() => Some(Ending::Sampled),
            None => (!has_budget && portfolio.settle()).then_some(Ending::Settled),
        };
        self.portfolio = Some(portfolio);
        ending
    }

    fn save(&self) -> Vec<u8> {
        let Some(portfolio) = &self.portfolio else { return self.saved.clone() };
        let state = portfolio.save();
        let pool = self
            .distinct
            .as_ref()
            .and_then(|it| postcard::to_stdvec(it.pool()).ok())
            .unwrap_or_default();
        let checked = Checked { checksum: self.checksum(&state, &pool), state };
        [postcard::to_stdvec(&checked).unwrap_or_default(), pool].concat()
    }

    fn design(&self, _: &mut Machine, picks: &[Pick]) -> Design {
        let built = self.portfolio.as_ref().and_then(|portfolio| portfolio.built(picks));
        Design { goals: built.or_else(|| self.request.design(picks)).into_iter().collect() }
    }

    fn share_done(&self, budget: &super::Budget) -> Option<f64> {
        let has_budget = budget.evaluations.is_some() || budget.seconds.is_some();
        self.portfolio.as_ref().map(|portfolio| portfolio.share_done(has_budget))
    }

    fn repeats(&self, entries: &[&Entry]) -> Vec<bool> {
        shortlist::repeats(&self.request, entries)
    }
}
