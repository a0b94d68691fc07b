//! The two solvers of a brief, and whose turn it is.
//!
//! A brief that can be enumerated starts with the exact solver, and most end there. If that finds
//! nothing for a while, or is still far from done after some seconds, the local search joins it.
//! Its layouts go onto the exact solver's list, where they also bound that search, so a proof stays
//! a proof. Any other brief has the local search alone. Turns change only between the solvers'
//! rounds, and by counts of work, so they are the same on any number of threads.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::shortlist::Shortlist;
use super::{picks, pins};
use crate::design::GoalDesign;
use crate::engine::Pick;
use crate::fitout::Catalogue;
use crate::plan::{
    Admission, Brief, Builder, Cell, Fault, Finding, Found, Frontier, Layout, LocalSearch, Method,
    Plan, Solver, Summary, Tile, Wanted,
};
use crate::program::Program;
use crate::search::likeness::Likeness;
use crate::search::{Entry, Pins};

/// The exact solver's work counts about a nanosecond or two. The local search joins after so much
/// of it without a layout, and after so much in any case.
const JOINS_WITHOUT_LAYOUT: u64 = 60_000_000;
const JOINS: u64 = 3_000_000_000;
/// Loosely bound spaces beyond so many are seldom enumerated, so the local search is there from the start.
const MANY_SPACES: usize = 19;
/// The exact solver's work for each evaluation of the local search, which gives it about nine
/// tenths of the time, a half, or a twentieth.
const MOSTLY_EXACT: u64 = 2_000_000;
const EVENLY: u64 = 100_000;
const MOSTLY_LOCAL: u64 = 10_000;
/// With many spaces, the local search makes this part of its usual effort alone, unless it finds a layout.
const HEAD_START: f64 = 0.25;
/// A search without a budget goes on to its proof if that promises to take less work than this: some minutes.
const WORTH_FINISHING: f64 = 2e11;
/// Rises whenever the local search's state or its order of attempts changes.
const LOCAL_VERSION: u32 = 1;

/// What is asked of the solvers.
pub(super) struct Request {
    pub(super) brief: Arc<Brief>,
    pub(super) keep: usize,
    catalogue: Option<Arc<Catalogue>>,
    pinned: Vec<Cell>,
    /// The solution that the pins were taken from.
    origin: Vec<Pick>,
    /// Most briefs in modules never need it.
    builder: OnceLock<Builder>,
}

pub(super) struct Solvers {
    request: Arc<Request>,
    seed: u64,
    exact: Option<Solver>,
    local: Option<Local>,
    /// Where the local search's plans go if there is no exact solver.
    shortlist: Shortlist,
}

#[derive(Serialize, Deserialize)]
struct Local {
    version: u32,
    search: LocalSearch,
    /// The exact solver's work when it joined.
    joined_at: u64,
    outlook: Outlook,
    /// Its evaluations when it last ended by itself.
    settled_at: u64,
    /// Each chain's listed plan that the chain is still improving.
    drafts: Vec<(usize, u64)>,
}

/// Whether the exact solver is on its way to a proof, by its pace while its work last doubled.
/// Its pace from the start would mislead, since the branches that fail at once count for much.
#[derive(Default, Serialize, Deserialize)]
struct Outlook {
    work: u64,
    share_done: f64,
    is_promising: bool,
}

impl Outlook {
    fn update(&mut self, exact: &Solver) {
        if exact.work() > 2 * self.work {
            let pace = (exact.share_done() - self.share_done) / (exact.work() - self.work) as f64;
            *self = Outlook {
                is_promising: self.work > 0 && 1.0 - exact.share_done() <= pace * WORTH_FINISHING,
                work: exact.work(),
                share_done: exact.share_done(),
            };
        }
    }
}

/// The bounds of one step.
pub(super) struct Limits<'a> {
    /// How many of the exact solver's tasks run side by side. With 1, no other thread is used.
    pub(super) tasks: usize,
    pub(super) evaluations: u64,
    pub(super) is_cancelled: &'a (dyn Fn() -> bool + Sync),
}

#[allow(clippy::large_enum_variant, reason = "each is handled at once, and none is stored")]
pub(super) enum News {
    Layout(Change),
    /// There is no solution yet, and this layout is the nearest to one.
    Miss {
        faults: Vec<Fault>,
        picks: Vec<Pick>,
    },
}

/// What a valid layout did to the list.
pub(super) struct Change {
    pub(super) cost: f64,
    pub(super) listed: Option<Entry>,
    pub(super) gone: Vec<u64>,
}

impl Request {
    pub(super) fn new(program: &Program, brief: Brief, keep: usize, pins: &Pins) -> Request {
        Request {
            catalogue: brief.catalogue(program).map(Arc::new),
            brief: Arc::new(brief),
            keep,
            pinned: pins::cells(pins),
            origin: pins.origin.clone(),
            builder: OnceLock::new(),
        }
    }

    pub(super) fn builder(&self) -> &Builder {
        self.builder
            .get_or_init(|| Builder::new(self.brief.clone(), self.catalogue.clone(), &self.pinned))
    }

    /// The cells and the contour that some decisions stand for.
    pub(super) fn cells(&self, picks: &[Pick]) -> Option<(Vec<Cell>, Tile)> {
        match self.brief.is_real() {
            true => Some((picks::cells(picks).filter(|cells| !cells.is_empty())?, Tile::default())),
            false => Some(self.builder().cells(&picks::layout(&self.brief, picks)?)),
        }
    }

    pub(super) fn summary(&self, entry: &Entry) -> Option<Summary> {
        let (cells, contour) = self.cells(&entry.picks)?;
        self.builder().summary(cells, contour, 0.0 - entry.objective?)
    }

    pub(super) fn design(&self, picks: &[Pick]) -> Option<GoalDesign> {
        if !self.brief.is_real() {
            return Some(self.brief.design(&picks::layout(&self.brief, picks)?));
        }
        let (cells, contour) = self.cells(picks)?;
        Some(self.builder().build(cells, contour)?.design)
    }

    fn entry_of_layout(&self, found: &Found) -> Entry {
        let blocks = found.layout.spaces().iter().zip(0..);
        let shapes: Vec<_> =
            blocks.map(|(&block, space)| (self.brief.rect(block), space)).collect();
        let likeness = Likeness::of_shapes(&shapes);
        Entry::new(
            found.topology.id(),
            Some(0.0 - found.cost),
            picks::of_layout(&found.layout),
            likeness,
        )
    }

    fn entry_of_plan(&self, Plan { summary, scores, .. }: &Plan) -> Entry {
        let picks = match self.brief.is_real() {
            true => picks::of_cells(&summary.cells),
            false => picks::of_layout(&self.builder().layout(summary)),
        };
        // No likeness is needed: the shortlist tells plans apart by itself.
        let entry = Entry::new(summary.id(), Some(0.0 - summary.cost), picks, Likeness::default());
        Entry { scores: scores.clone(), ..entry }
    }

    /// The brief with a rule for each pin, which is how the exact solver keeps to them.
    fn pinned_brief(&self) -> Arc<Brief> {
        if self.pinned.is_empty() {
            return self.brief.clone();
        }
        let spaces =
            self.pinned.iter().filter_map(|cell| Some((self.builder().space_of(cell)?, cell.tile)));
        Arc::new(self.brief.with_fixed(spaces.map(|(space, tile)| (space, [tile.low, tile.high]))))
    }
}

impl Solvers {
    pub(super) fn new(request: Arc<Request>, seed: u64) -> Solvers {
        let exact = || {
            Solver::new(request.pinned_brief(), Wanted::Topologies(request.keep), Method::Quickest)
        };
        Solvers {
            seed,
            exact: request.brief.can_be_enumerated().then(exact),
            local: None,
            shortlist: Shortlist::new(&request, std::iter::empty()),
            request,
        }
    }

    /// The exact solver's agenda, if there is that solver, and then the local search.
    pub(super) fn save(&self) -> Vec<u8> {
        let frontier =
            self.exact.as_ref().and_then(|exact| postcard::to_stdvec(exact.frontier()).ok());
        let local = self.local.as_ref().and_then(|local| postcard::to_stdvec(local).ok());
        frontier.into_iter().chain(local).flatten().collect()
    }

    /// Takes up a search of the same request, from as much of its state as is readable and from what it listed.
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

    fn exact_work(&self) -> Option<u64> {
        self.exact.as_ref().map(Solver::work)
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

    /// Whether a search without a budget ends here. If it is then taken further, it makes the same effort again.
    pub(super) fn settle(&mut self) -> bool {
        let wants_all = self.exact.is_some() && self.request.keep == usize::MAX;
        let is_over = self.has_worked(JOINS) && !wants_all;
        let Some(local) = self.local.as_mut().filter(|it| is_over && !it.outlook.is_promising)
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
        self.request.brief.spaces().len() > MANY_SPACES
    }

    pub(super) fn share_done(&self, has_budget: bool) -> f64 {
        let effort = if has_budget { 0.0 } else { self.effort() };
        self.exact.as_ref().map_or(effort, Solver::share_done)
    }

    /// Searches for some hundredths of a second, and returns the evaluations that it made. It tells of
    /// what it finds, with the evaluations made by then, and stops early if `tell` answers true.
    pub(super) fn step(
        &mut self,
        limits: Limits<'_>,
        tell: &mut dyn FnMut(u64, News) -> bool,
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
                    News::Layout(change(&self.request, event.cost, event.admission)),
                )
            },
        );
        exact.evaluations() - before
    }

    fn is_local_next(&mut self) -> bool {
        let has_many = self.has_many_spaces();
        let effort = self.effort();
        let Some(exact) = &self.exact else { return true };
        if exact.is_done() || !exact.is_between_rounds() {
            return false;
        }
        let has_none = exact.found().len() == 0;
        let Some(local) = &mut self.local else {
            let is_slow = exact.work() >= JOINS && self.request.keep < usize::MAX;
            return is_slow || (has_none && (has_many || exact.work() >= JOINS_WITHOUT_LAYOUT));
        };
        local.outlook.update(exact);
        let rate = match (local.outlook.is_promising && effort >= 1.0, has_many) {
            (true, _) => MOSTLY_EXACT,
            (false, false) => EVENLY,
            (false, true) => MOSTLY_LOCAL,
        };
        // One round of the exact solver on many spaces can take longer than a first layout does.
        let goes_first = has_many && has_none && effort < HEAD_START;
        let is_due =
            local.search.evaluations().saturating_mul(rate) <= exact.work() - local.joined_at;
        !local.search.is_between_rounds() || goes_first || is_due
    }

    fn step_locally(
        &mut self,
        limits: &Limits<'_>,
        tell: &mut dyn FnMut(u64, News) -> bool,
    ) -> u64 {
        let request = self.request.clone();
        let mut local = self.local.take().unwrap_or_else(|| self.join());
        let before = local.search.evaluations();
        for finding in local.search.step(request.builder(), limits.evaluations, limits.tasks > 1) {
            tell(finding.evaluations - before, self.news(finding, &mut local.drafts));
        }
        let made = local.search.evaluations() - before;
        self.local = Some(local);
        made
    }

    fn join(&self) -> Local {
        let request = &self.request;
        let is_pinned = !request.pinned.is_empty();
        let known = if is_pinned { Some(request.origin.clone()) } else { self.listed().next() };
        let known = known.and_then(|picks| request.cells(&picks));
        let known = known.as_ref().map(|(cells, contour)| (&cells[..], *contour));
        Local {
            version: LOCAL_VERSION,
            search: LocalSearch::new(request.builder(), self.seed, known, is_pinned),
            joined_at: self.exact_work().unwrap_or_default(),
            outlook: Outlook::default(),
            settled_at: 0,
            drafts: Vec::new(),
        }
    }

    fn news(&mut self, finding: Finding, drafts: &mut Vec<(usize, u64)>) -> News {
        let Finding { plan, chain, is_interim, .. } = finding;
        let entry = self.request.entry_of_plan(&plan);
        if !plan.faults.is_empty() {
            return News::Miss { faults: plan.faults, picks: entry.picks };
        }
        if let Some(exact) = &mut self.exact {
            let layout: Layout = self.request.builder().layout(&plan.summary);
            return News::Layout(change(&self.request, plan.summary.cost, exact.offer(layout)));
        }
        if self.request.brief.trades_off() {
            return News::Layout(Change {
                cost: plan.summary.cost,
                listed: Some(entry),
                gone: Vec::new(),
            });
        }
        let draft = drafts.extract_if(.., |draft| draft.0 == chain).next();
        let change = self.shortlist.offer(plan, entry, draft.map(|(_, id)| id));
        let listed = change.listed.as_ref().map(|entry| (chain, entry.id));
        drafts.extend(listed.or(draft).filter(|_| is_interim));
        News::Layout(change)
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
