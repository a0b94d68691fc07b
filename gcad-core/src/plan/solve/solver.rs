//! The exact solver's main loop: which tree is searched, and in what order its tasks run.
//!
//! The topological tree starts. If it is not done soon, an estimate of each tree decides which goes
//! on.
//!
//! The open tasks form a queue, the *frontier*, which is worked through in rounds. The upper bound
//! changes only between rounds, and results are entered in the queue's order. So the number of
//! threads cannot change a result, and nor can a pause between tasks. A budget of evaluations may
//! end within a task, which shifts the later rounds but not what is proved. The pool is proved once
//! the frontier is empty.
//!
//! Depth-first search is slow to undo an early mistake. A long search therefore gives a part of its
//! work to *probes*, short dives in a random order, as in Langley's iterative sampling (1992).
//! They can only add to the pool, so the proof does not rest on them.
//!
//! The constants were chosen by trial.

use std::collections::VecDeque;
use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::depth_first::{Budget, Explored, Leaf, explore};
use super::estimate::estimate;
use super::pool::{Admission, Pool};
use super::task::Task;
use super::tiling::TilingTree;
use super::topological::TopologicalTree;
use super::work::Work;
use crate::hash;
use crate::plan::brief::Brief;
use crate::plan::layout::{Found, Layout};

/// Tasks are divided until there are so many, which is the most threads that can be kept busy.
const TASKS: usize = 128;
/// The work of one exploration grows with the search, between these: a short search soon has tasks
/// for all threads and a fresh bound, and a long one loses little to retracing.
const LEAST_SLICE: Work = 20_000;
const MOST_SLICE: Work = 400_000;
/// Between those, a full round adds one part in so many to the work done so far.
const ROUND_DIVISOR: Work = 4;
/// The trees are compared again whenever the work has grown by this factor.
const COMPARISON_GROWTH: Work = 4;
/// A search that takes no more work than this is not worth comparing with another.
const SHORT_SEARCH: Work = 25_000_000;
/// The probes that join a round, while they have had less than their share of the work.
const PROBES: u64 = 16;
/// That share is one part in so many: before the first layout, and after it.
const PROBING_DIVISOR_WITHOUT_LAYOUT: Work = 3;
const PROBING_DIVISOR: Work = 10;

/// What a [`Solver`] lists, cheapest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// At most so many topologies, each with a cheapest layout.
    Topologies(usize),
    /// At most so many layouts, whatever their topologies.
    Layouts(usize),
}

/// How a [`Solver`] searches. Each way finds the same topologies at the same costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Whichever promises to be quickest.
    Quickest,
    /// Whole rectangles on a grid, if the brief allows it.
    Tiling,
    /// Topologies first, and dimensions afterwards.
    Sketching,
}

/// A search of one brief, which can be taken a short step at a time.
pub struct Solver {
    brief: Arc<Brief>,
    wanted: Wanted,
    /// `None` if the brief is impossible at first sight, or cannot be enumerated.
    topological: Option<TopologicalTree>,
    /// It does the searching, if it is there.
    tiling: Option<TilingTree>,
    frontier: Frontier,
    pool: Pool,
}

/// Which tree is being searched.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Stage {
    /// Until this much work is done, when the two trees are compared.
    Topological(Work),
    /// With the tiling tree that was tuned for this upper bound.
    Tiling(f64),
}

/// Where a search stands, apart from its pool. The order of the fields is part of the run file's
/// format.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Frontier {
    stage: Stage,
    tasks: VecDeque<Task>,
    left_in_round: usize,
    /// That of this round.
    upper_bound: f64,
    /// The work that each task of this round may do.
    slice: Work,
    work: Work,
    /// The part of `work` that went to probes.
    probing: Work,
    evaluations: u64,
}

/// A layout that a step met.
pub(crate) struct Event {
    pub(crate) cost: f64,
    /// The evaluations up to it.
    pub(crate) evaluations: u64,
    /// `None` if it was not good enough to be listed.
    pub(crate) admission: Option<Admission>,
}

impl Solver {
    /// Prepares a search. It finds nothing and proves nothing unless the brief
    /// [can be enumerated](Brief::can_be_enumerated).
    pub fn new(brief: Arc<Brief>, wanted: Wanted, method: Method) -> Solver {
        let pose = || TopologicalTree::new(brief.clone(), matches!(wanted, Wanted::Layouts(_)));
        let topological = brief.can_be_enumerated().then(pose).flatten();
        let tasks = topological.iter().map(|_| Task::whole()).collect();
        let pool = match wanted {
            Wanted::Topologies(most) => Pool::new(most, true),
            Wanted::Layouts(most) => Pool::new(most, false),
        };
        let frontier = Frontier {
            stage: Stage::Topological(if method == Method::Quickest {
                SHORT_SEARCH
            } else {
                Work::MAX
            }),
            tasks,
            left_in_round: 0,
            upper_bound: f64::INFINITY,
            slice: 0,
            work: 0,
            probing: 0,
            evaluations: 0,
        };
        let mut solver = Solver { brief, wanted, topological, tiling: None, frontier, pool };
        // Starting again would list a layout twice, so a list of layouts decides at once.
        if method == Method::Tiling
            || (method == Method::Quickest && matches!(wanted, Wanted::Layouts(_)))
        {
            solver.consider_tiling(method);
        }
        solver
    }

    /// Starts again with the tiling tree if that promises less work. What is listed stays, and
    /// bounds it.
    fn consider_tiling(&mut self, method: Method) {
        let upper_bound = self.pool.upper_bound();
        let spent = self.frontier.work;
        // Samples miss what is rare, so the longer this tree takes, the less its estimate is
        // believed.
        self.frontier.stage = Stage::Topological(if spent == 0 {
            Work::MAX
        } else {
            spent.saturating_mul(COMPARISON_GROWTH)
        });
        let is_less = |work: f64, topological| {
            work <= spent as f64 || work <= estimate(topological, upper_bound, work)
        };
        if let Some(topological) = &self.topological
            && let Some((tiling, work)) = TilingTree::new(&self.brief, upper_bound)
            && (method == Method::Tiling || is_less(work, topological))
        {
            self.tiling = Some(tiling);
            self.frontier.stage = Stage::Tiling(upper_bound);
            self.frontier.tasks = [Task::whole()].into();
        }
    }

    fn start_round(&mut self) {
        self.frontier.upper_bound = self.pool.upper_bound();
        // The pool is full of layouts that cost nothing, and none can cost less.
        if self.frontier.upper_bound < 0.0 {
            self.frontier.tasks.clear();
        }
        if matches!(self.frontier.stage, Stage::Topological(until) if self.frontier.work > until)
            && !self.is_done()
        {
            self.consider_tiling(Method::Quickest);
        }
        // In a large tree every task can be stuck under an early mistake, so probes start afresh.

        let divisor =
            if self.found().len() == 0 { PROBING_DIVISOR_WITHOUT_LAYOUT } else { PROBING_DIVISOR };
        let Frontier { work, probing, ref mut tasks, .. } = self.frontier;
        let is_long = work > SHORT_SEARCH && !tasks.is_empty();
        if is_long && probing < work / divisor && matches!(self.wanted, Wanted::Topologies(_)) {
            (0..PROBES).for_each(|index| tasks.push_front(Task::probe(hash::mix(work, index))));
        }
        self.frontier.left_in_round = self.frontier.tasks.len();
        self.frontier.slice =
            (work / (ROUND_DIVISOR * TASKS as Work)).clamp(LEAST_SLICE, MOST_SLICE);
    }

    /// Searches to the end on this thread.
    pub fn finish(mut self) -> Solver {
        self.run(Work::MAX, &|| false);
        self
    }

    /// Whether the list is proved.
    pub(crate) fn is_done(&self) -> bool {
        self.frontier.tasks.is_empty() && self.brief.can_be_enumerated()
    }

    /// Whether every task has had its turn. Such a moment does not depend on the number of threads.
    pub(crate) fn is_between_rounds(&self) -> bool {
        self.frontier.left_in_round == 0
    }

    /// Considers a valid layout from elsewhere. Returns `None` if it is not listed.
    pub(crate) fn offer(&mut self, layout: Layout) -> Option<Admission> {
        self.pool.offer(self.brief.found(layout))
    }

    /// The list so far, cheapest first.
    pub fn found(&self) -> impl ExactSizeIterator<Item = &Found> {
        self.pool.iter()
    }

    /// The dead ends and the layouts that it has met.
    pub(crate) fn evaluations(&self) -> u64 {
        self.frontier.evaluations
    }

    /// An estimate from 0 to 1.
    pub(crate) fn share_done(&self) -> f64 {
        (1.0 - self.frontier.tasks.iter().map(|task| task.share).sum::<f64>()).clamp(0.0, 1.0)
    }

    pub(crate) fn frontier(&self) -> &Frontier {
        &self.frontier
    }

    pub(crate) fn work(&self) -> Work {
        self.frontier.work
    }

    /// Takes up a search of the same brief, from its frontier if that is known, and from what it
    /// listed.
    pub(crate) fn restore(
        &mut self,
        frontier: Option<Frontier>,
        listed: impl Iterator<Item = Layout>,
    ) {
        for layout in listed {
            self.pool.offer(self.brief.found(layout));
        }
        frontier.into_iter().for_each(|frontier| self.frontier = frontier);
        if let Stage::Tiling(upper_bound) = self.frontier.stage {
            self.tiling = TilingTree::new(&self.brief, upper_bound).map(|(tiling, _)| tiling);
        }
    }

    /// Searches on this thread until its work reaches `most`. Returns whether it is done.
    pub(crate) fn run(&mut self, most: Work, is_cancelled: &dyn Fn() -> bool) -> bool {
        while !self.frontier.tasks.is_empty() && self.frontier.work < most && !is_cancelled() {
            self.step(1, u64::MAX, &|| false, &mut |_| false);
        }
        self.is_done()
    }

    /// Explores up to `width` tasks side by side, for a millisecond or so each, and tells of the
    /// layouts met. It stops at `most_evaluations` in all, or after the task in which `tell`
    /// returns true.
    pub(crate) fn step(
        &mut self,
        width: usize,
        most_evaluations: u64,
        is_cancelled: &(dyn Fn() -> bool + Sync),
        tell: &mut dyn FnMut(Event) -> bool,
    ) {
        if self.is_between_rounds() {
            self.start_round();
        }
        let count = width.min(self.frontier.left_in_round);
        self.frontier.tasks.make_contiguous();
        let (tasks, _) = self.frontier.tasks.as_slices();
        let results: Vec<_> = match &tasks[..count] {
            [] => Vec::new(),
            [only] => vec![Some(self.explore(only, u64::MAX))],
            batch => (batch.par_iter().with_max_len(1))
                .map(|task| (!is_cancelled()).then(|| self.explore(task, u64::MAX)))
                .collect(),
        };
        // Results after a cancelled task are dropped, since they must be entered in order.
        for mut explored in results.into_iter().map_while(|result| result) {
            let left = most_evaluations.saturating_sub(self.frontier.evaluations);
            let Some(task) = self.frontier.tasks.pop_front_if(|_| left > 0) else { return };
            // Only now is it known how much of the budget the tasks before it have left.
            if explored.evaluations > left {
                explored = self.explore(&task, left);
            }
            let mut must_stop = false;
            for Leaf { found, evaluations } in explored.leaves.drain(..) {
                let cost = found.cost;
                let admission = self.pool.offer(found);
                debug_assert!(
                    admission.as_ref().is_none_or(|it| self.brief.allows(&it.listed.layout))
                );
                let evaluations = self.frontier.evaluations + evaluations;
                must_stop |= tell(Event { cost, evaluations, admission });
            }
            self.frontier.enter(&task, explored);
            if must_stop {
                return;
            }
        }
    }

    /// Gives a task its slice of this round, or at most so many evaluations.
    fn explore(&self, task: &Task, evaluations: u64) -> Explored {
        let budget = Budget {
            work: self.frontier.slice,
            evaluations,
            // Where one layout is wanted, each that is met should become the bound at once.
            layouts: if self.wanted == Wanted::Topologies(1) { 1 } else { usize::MAX },
            upper_bound: self.frontier.upper_bound,
            cheapest_only: matches!(self.wanted, Wanted::Topologies(_)),
        };
        match (&self.tiling, &self.topological) {
            (Some(tree), _) => explore(tree, task, budget, &self.brief),
            (None, Some(tree)) => explore(tree, task, budget, &self.brief),
            (None, None) => Explored::default(),
        }
    }
}

impl Frontier {
    /// Counts what a task did, and queues the rest of it for the next round.
    fn enter(&mut self, task: &Task, explored: Explored) {
        self.probing += if task.is_probe() { explored.work } else { 0 };
        self.left_in_round -= 1;
        self.work += explored.work;
        self.evaluations += explored.evaluations;
        if let Some(mut rest) = explored.rest {
            let later = if self.tasks.len() + 1 < TASKS { rest.divide() } else { None };
            self.tasks.extend(std::iter::once(rest).chain(later));
        }
    }
}
