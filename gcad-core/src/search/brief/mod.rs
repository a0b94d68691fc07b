//! Room briefs as searches and as goals.
//!
//! A brief that is a program's only goal is searched by the driver here. One among other goals is an
//! [`Offer`]. Both give a [`request`] to the [`portfolio`] of solvers, and store layouts as [`picks`].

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
    conflict_search: Option<ConflictSearch>,
}

/// The solvers' state holds positions in their tables, so it is only trusted if its checksum is right.
#[derive(Serialize, Deserialize)]
struct Checked {
    checksum: u64,
    state: Vec<u8>,
}

impl BriefSearch {
    fn checksum(&self, bytes: &[u8]) -> u64 {
        bytes.iter().fold(self.problem, |sum, &byte| hash::mix(sum, byte.into()))
    }

    fn start(&self, ledger: &Ledger, seed: u64) -> Portfolio {
        let checked = postcard::from_bytes::<Checked>(&self.saved).ok();
        let state = checked
            .filter(|checked| checked.checksum == self.checksum(&checked.state))
            .map(|it| it.state);
        // A search that has lost its state should not repeat the attempts that it has made.
        let seed = if state.is_some() {
            seed
        } else {
            seed.wrapping_add(ledger.tally.evaluations << u32::BITS)
        };
        let mut portfolio = Portfolio::new(self.request.clone(), seed);
        portfolio.restore(&state.unwrap_or_default(), ledger.kept.entries());
        portfolio
    }

    /// Takes the search for a minimal conflict one step further. Its best answer so far stands in the ledger.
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
                Event::Layout(change) => enter(change, ledger),
                Event::Miss { faults, picks } if ledger.tally.confirmed == 0 => {
                    self.enter_miss(faults, &picks, ledger)
                }
                Event::Miss { .. } => {}
            }
            ledger.spent(context.budget) == Some(Ending::Target)
        });
        ledger.tally.evaluations = before + made;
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
        postcard::to_stdvec(&Checked { checksum: self.checksum(&state), state }).unwrap_or_default()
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

/// Makes the ledger's list follow the solvers'.
fn enter(change: Change, ledger: &mut Ledger) {
    if ledger.tally.confirmed == 0 {
        ledger.forget_failures();
    }
    change.gone.into_iter().for_each(|id| ledger.kept.forget(id));
    let found = change.listed.map_or(Found::Known, |entry| Found::New(Box::new(entry)));
    ledger.enter_solution(Some(0.0 - change.cost), found);
}
