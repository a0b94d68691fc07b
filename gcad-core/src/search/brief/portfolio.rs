//! The two solvers of a brief, as an algorithm portfolio (Gomes and Selman, 2001).
//!
//! A brief that can be enumerated starts with the exact solver, and most end there. The local
//! search joins as the [`schedule`] says. Its layouts go into the exact solver's pool, where they
//! also bound that search, so a proof stays a proof. Any other brief has the local search alone.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::event::{Change, Event};
use super::picks;
use super::request::Request;
use super::schedule::{self, Progress, Schedule};
use super::shortlist::Shortlist;
use crate::design::GoalDesign;
use crate::engine::Pick;
use crate::plan::{Admission, Finding, Frontier, Layout, LocalSearch, Method, Solver, Wanted};
use crate::search::Entry;

/// Rises whenever the local search's state or its order of attempts changes.
const LOCAL_VERSION: u32 = 1;

pub(super) struct Portfolio {
    request: Arc<Request>,
    seed: u64,
    exact: Option<Solver>,
    local: Option<Local>,
    /// Where the local search's plans go if there is no exact solver.
    shortlist: Shortlist,
}

/// The order of the fields is part of the run file's format.
#[derive(Serialize, Deserialize)]
struct Local {
    version: u32,
    search: LocalSearch,
    schedule: Schedule,
    /// Its evaluations when it last ended by itself.
    settled_at: u64,
    drafts: Vec<Draft>,
}

/// A listed plan that its chain is still improving. The chain's next one takes its place.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Draft {
    chain: usize,
    id: u64,
}

/// The bounds of one step.
pub(super) struct StepLimits<'a> {
    /// How many of the exact solver's tasks run side by side. With 1, no other thread is used.
    pub(super) tasks: usize,
    pub(super) evaluations: u64,
    pub(super) is_cancelled: &'a (dyn Fn() -> bool + Sync),
}

impl Portfolio {
    pub(super) fn new(request: Arc<Request>, seed: u64) -> Portfolio {
        let exact = || {
            Solver::new(request.pinned_brief(), Wanted::Topologies(request.keep), Method::Quickest)
        };
        Portfolio {
            seed,
            exact: request.brief.can_be_enumerated().then(exact),
            local: None,
            shortlist: Shortlist::new(&request, std::iter::empty()),
            request,
        }
    }

    /// The exact solver's frontier, if there is that solver, and then the local search.
    pub(super) fn save(&self) -> Vec<u8> {
        let frontier =
            self.exact.as_ref().and_then(|exact| postcard::to_stdvec(exact.frontier()).ok());
        let local = self.local.as_ref().and_then(|local| postcard::to_stdvec(local).ok());
        frontier.into_iter().chain(local).flatten().collect()
    }

    /// Takes up a search of the same request, from as much of its state as is readable and from
    /// what it listed.
    pub(super) fn restore<'a>(
        &mut self,
        mut state: &[u8],
        listed: impl Iterator<Item = &'a Entry>,
    ) {
        match &mut self.exact {
            Some(exact) => {
                let (frontier, rest) = postcard::take_from_bytes::<Frontier>(state).ok().unzip();
                exact.restore(
                    frontier,
                    listed.filter_map(|it| picks::layout(&self.request.brief, &it.picks)),
                );
                state = rest.unwrap_or_default();
            }
            None => self.shortlist = Shortlist::new(&self.request, listed),
        }
        self.local =
            postcard::from_bytes::<Local>(state).ok().filter(|it| it.version == LOCAL_VERSION);
    }

    /// The decisions of each listed solution, the cheapest first.
    pub(super) fn listed(&self) -> Box<dyn ExactSizeIterator<Item = Vec<Pick>> + '_> {
        match &self.exact {
            Some(exact) => Box::new(exact.found().map(|found| picks::of_layout(&found.layout))),
            None => Box::new(self.shortlist.picks().map(<[Pick]>::to_vec)),
        }
    }

    pub(super) fn count(&self) -> usize {
        self.listed().len()
    }

    /// The design of a listed plan, if it is at hand.
    pub(super) fn built(&self, picks: &[Pick]) -> Option<GoalDesign> {
        self.shortlist.built(picks)
    }

    /// Once the list is proved, the work that the proof took.
    pub(super) fn proof_work(&self) -> Option<u64> {
        self.exact.as_ref().filter(|exact| exact.is_done()).map(Solver::work)
    }

    /// Whether the local search has built the only layout that there is.
    pub(super) fn has_tried_all(&self) -> bool {
        self.local
            .as_ref()
            .is_some_and(|it| it.search.evaluations() > 0 && self.request.builder().has_no_choice())
    }

    /// How much of its usual effort the local search has made since it last ended by itself.
    fn effort(&self) -> f64 {
        self.local.as_ref().filter(|local| local.search.is_between_rounds()).map_or(0.0, |local| {
            let usual = local.search.usual_effort(self.request.builder(), self.count() > 0);
            (local.search.evaluations() - local.settled_at) as f64 / usual as f64
        })
    }

    /// Whether a search without a budget ends here. If it is then taken further, it makes the same
    /// effort again.
    pub(super) fn settle(&mut self) -> bool {
        let wants_all = self.exact.is_some() && self.request.keeps_all();
        let is_over = self.has_worked(schedule::JOINS) && !wants_all;
        let Some(local) = self.local.as_mut().filter(|it| is_over && !it.schedule.expects_proof())
        else {
            return false;
        };
        local.settled_at = local.search.evaluations();
        true
    }

    /// Whether the local search, if it has joined, has made its usual effort, and the exact solver,
    /// if it is of use, has done so much work.
    pub(super) fn has_worked(&self, work: u64) -> bool {
        let is_exact_done =
            self.exact.as_ref().is_none_or(|it| it.work() >= work || self.has_many_spaces());
        let is_local_done = match self.local {
            Some(_) => self.effort() >= 1.0,
            None => self.exact.as_ref().is_some_and(|exact| exact.work() >= work),
        };
        is_exact_done && is_local_done
    }

    fn has_many_spaces(&self) -> bool {
        self.request.brief.spaces().len() > schedule::MANY_SPACES
    }

    pub(super) fn share_done(&self, has_budget: bool) -> f64 {
        let effort = if has_budget { 0.0 } else { self.effort() };
        self.exact.as_ref().map_or(effort, Solver::share_done)
    }

    /// Searches for some hundredths of a second, and returns the evaluations that it made. It tells
    /// of what it finds, with the evaluations made by then, and stops early if `tell` returns true.
    pub(super) fn step(
        &mut self,
        limits: StepLimits<'_>,
        tell: &mut dyn FnMut(u64, Event) -> bool,
    ) -> u64 {
        if self.is_local_next() {
            return self.step_locally(&limits, tell);
        }
        let Some(exact) = &mut self.exact else { return 0 };
        let before = exact.evaluations();
        exact.step(
            limits.tasks,
            before.saturating_add(limits.evaluations),
            limits.is_cancelled,
            &mut |event| {
                tell(
                    event.evaluations - before,
                    Event::Layout(change(&self.request, event.cost, event.admission)),
                )
            },
        );
        exact.evaluations() - before
    }

    fn is_local_next(&mut self) -> bool {
        let Some(exact) = &self.exact else { return true };
        if exact.is_done() || !exact.is_between_rounds() {
            return false;
        }
        let progress = Progress {
            exact_work: exact.work(),
            exact_share: exact.share_done(),
            local_evaluations: self.local.as_ref().map_or(0, |it| it.search.evaluations()),
            local_effort: self.effort(),
            has_layout: exact.found().len() > 0,
            has_many_spaces: self.has_many_spaces(),
        };
        match &mut self.local {
            None => progress.calls_for_local_search(self.request.keeps_all()),
            Some(local) => {
                local.schedule.is_local_due(&progress) || !local.search.is_between_rounds()
            }
        }
    }

    fn step_locally(
        &mut self,
        limits: &StepLimits<'_>,
        tell: &mut dyn FnMut(u64, Event) -> bool,
    ) -> u64 {
        let request = self.request.clone();
        let mut local = self.local.take().unwrap_or_else(|| self.join());
        let before = local.search.evaluations();
        for finding in local.search.step(request.builder(), limits.evaluations, limits.tasks > 1) {
            tell(finding.evaluations - before, self.enter(finding, &mut local.drafts));
        }
        let made = local.search.evaluations() - before;
        self.local = Some(local);
        made
    }

    /// Starts the local search, from the origin of the pins or else from the best layout so far.
    fn join(&self) -> Local {
        let request = &self.request;
        let is_pinned = !request.pinned.is_empty();
        let known = if is_pinned { Some(request.origin.clone()) } else { self.listed().next() };
        let known = known.and_then(|picks| request.cells(&picks));
        let known = known.as_ref().map(|(cells, contour)| (&cells[..], *contour));
        Local {
            version: LOCAL_VERSION,
            search: LocalSearch::new(request.builder(), self.seed, known, is_pinned),
            schedule: Schedule::joining_at(self.exact.as_ref().map_or(0, Solver::work)),
            settled_at: 0,
            drafts: Vec::new(),
        }
    }

    /// Lists a plan of the local search wherever it belongs.
    fn enter(&mut self, finding: Finding, drafts: &mut Vec<Draft>) -> Event {
        let Finding { plan, chain, is_interim, .. } = finding;
        let entry = self.request.entry_of_plan(&plan);
        if !plan.faults.is_empty() {
            return Event::Miss { faults: plan.faults, picks: entry.picks };
        }
        if let Some(exact) = &mut self.exact {
            let layout: Layout = self.request.builder().layout(&plan.summary);
            let entry = self.request.entry_of_layout(&self.request.brief.found(layout.clone()));
            let change = change(&self.request, plan.summary.cost, exact.offer(layout));
            return Event::LocalLayout(change, entry);
        }
        // The run keeps the front, so every plan goes to it.
        if self.request.brief.trades_off() {
            return Event::Layout(Change {
                cost: plan.summary.cost,
                listed: Some(entry),
                gone: Vec::new(),
            });
        }
        let draft = drafts.extract_if(.., |draft| draft.chain == chain).next();
        let change = self.shortlist.offer(plan, entry, draft.map(|draft| draft.id));
        let listed = change.listed.as_ref().map(|entry| Draft { chain, id: entry.id });
        drafts.extend(listed.or(draft).filter(|_| is_interim));
        Event::Layout(change)
    }
}

/// What the exact solver listed, and what that pushed off its list.
fn change(request: &Request, cost: f64, admission: Option<Admission>) -> Change {
    let (listed, displaced) = admission.map(|it| (it.listed, it.displaced)).unzip();
    Change {
        cost,
        listed: listed.map(|found| request.entry_of_layout(&found)),
        gone: displaced.flatten().map(|gone| gone.topology.id()).into_iter().collect(),
    }
}
