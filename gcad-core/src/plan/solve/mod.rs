//! Listing the layouts of a brief, exactly.
//!
//! There are two ways to search. The [`tiler`] lays rectangles of known size on a grid, and is the
//! quicker where many like spaces cover a small contour. The [`sketcher`] settles a topology first and its
//! dimensions afterwards, so gaps and fine modules cost it little. The sketcher starts. If it is not
//! done soon, a sample of each tree decides which goes on.
//!
//! Either tree is walked as a queue of tasks, in rounds. The ceiling on cost changes only between
//! rounds and results are entered in the queue's order, so threads cannot change a result.

mod estimate;
mod shortlist;
mod sketcher;
mod tiler;
mod tree;

use std::collections::VecDeque;
use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Brief, Layout};
use crate::hash;
use estimate::estimate;
pub use shortlist::Found;
use shortlist::Shortlist;
pub(super) use sketcher::Sketcher;
use tiler::Tiler;
use tree::{Allowance, Task, Walked, Work, walk};

/// Tasks are divided until there are so many, which is the most threads that can be kept busy.
const TASKS: usize = 128;
/// The work of one walk grows with the search, between these.
const WALK: (Work, Work) = (20_000, 400_000);
/// A search that takes no more work than this is not worth comparing with another.
const SHORT_SEARCH: Work = 25_000_000;
/// The scouts that join a round, while they have had less than their share of the work.
const SCOUTS: u64 = 16;
/// That share is one part in so many: before the first layout, and after it.
const SCOUTING: (Work, Work) = (3, 10);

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
    sketcher: Option<Sketcher>,
    /// It does the searching, if it is there.
    tiler: Option<Tiler>,
    agenda: Agenda,
    shortlist: Shortlist,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Stage {
    /// Until this much work is done, when the two trees are compared.
    Sketching(Work),
    /// With the tiler that was tuned for this ceiling.
    Tiling(f64),
}

/// Where a search stands, apart from what it has listed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Agenda {
    stage: Stage,
    tasks: VecDeque<Task>,
    left_in_round: usize,
    ceiling: f64,
    walk: Work,
    work: Work,
    scouting: Work,
    evaluations: u64,
}

/// A layout that a step met.
pub(crate) struct Event {
    pub(crate) cost: f64,
    /// The evaluations up to it.
    pub(crate) evaluations: u64,
    /// It, if it was listed, and what it pushed off the list.
    pub(crate) change: Option<(Arc<Found>, Option<Arc<Found>>)>,
}

impl Solver {
    /// Prepares a search. It finds nothing and proves nothing unless the brief
    /// [can be enumerated](Brief::can_be_enumerated).
    pub fn new(brief: Arc<Brief>, wanted: Wanted, method: Method) -> Solver {
        let sketch = || Sketcher::new(brief.clone(), matches!(wanted, Wanted::Layouts(_)));
        let sketcher = brief.can_be_enumerated().then(sketch).flatten();
        let tasks = sketcher.iter().map(|_| Task::whole()).collect();
        let shortlist = match wanted {
            Wanted::Topologies(most) => Shortlist::new(most, true),
            Wanted::Layouts(most) => Shortlist::new(most, false),
        };
        let agenda = Agenda {
            stage: Stage::Sketching(if method == Method::Quickest {
                SHORT_SEARCH
            } else {
                Work::MAX
            }),
            tasks,
            left_in_round: 0,
            ceiling: f64::INFINITY,
            walk: 0,
            work: 0,
            scouting: 0,
            evaluations: 0,
        };
        let mut solver = Solver { brief, wanted, sketcher, tiler: None, agenda, shortlist };
        // Starting again would list a layout twice, so a list of layouts decides at once.
        if method == Method::Tiling
            || (method == Method::Quickest && matches!(wanted, Wanted::Layouts(_)))
        {
            solver.consider_tiling(method);
        }
        solver
    }

    /// Starts again with the tiler if that promises less work. What is listed stays, and bounds it.
    fn consider_tiling(&mut self, method: Method) {
        let ceiling = self.shortlist.ceiling();
        let spent = self.agenda.work;
        // Samples miss what is rare, so the longer sketching takes, the less its estimate is believed.
        self.agenda.stage =
            Stage::Sketching(if spent == 0 { Work::MAX } else { spent.saturating_mul(4) });
        let is_less =
            |work: f64, sketcher| work <= spent as f64 || work <= estimate(sketcher, ceiling, work);
        if let Some(sketcher) = &self.sketcher
            && let Some((tiler, work)) = Tiler::new(&self.brief, ceiling)
            && (method == Method::Tiling || is_less(work, sketcher))
        {
            (self.tiler, self.agenda.stage) = (Some(tiler), Stage::Tiling(ceiling));
            self.agenda.tasks = [Task::whole()].into();
        }
    }

    fn start_round(&mut self) {
        self.agenda.ceiling = self.shortlist.ceiling();
        if self.agenda.ceiling < 0.0 {
            self.agenda.tasks.clear();
        }
        if matches!(self.agenda.stage, Stage::Sketching(until) if self.agenda.work > until)
            && !self.is_done()
        {
            self.consider_tiling(Method::Quickest);
        }
        // In a large tree every task can be stuck under an early mistake, so some walks start afresh at random.
        let Agenda { work, scouting, ref mut tasks, .. } = self.agenda;
        let share = if self.shortlist.iter().len() == 0 { SCOUTING.0 } else { SCOUTING.1 };
        let is_long = work > SHORT_SEARCH && !tasks.is_empty();
        if is_long && scouting < work / share && matches!(self.wanted, Wanted::Topologies(_)) {
            (0..SCOUTS).for_each(|index| tasks.push_front(Task::scout(hash::mix(work, index))));
        }
        self.agenda.left_in_round = self.agenda.tasks.len();
        self.agenda.walk = (self.agenda.work / (4 * TASKS as Work)).clamp(WALK.0, WALK.1);
    }

    /// Searches to the end on this thread.
    pub fn finish(mut self) -> Solver {
        self.run(Work::MAX, &|| false);
        self
    }

    /// Whether the list is proved.
    pub(crate) fn is_done(&self) -> bool {
        self.agenda.tasks.is_empty() && self.brief.can_be_enumerated()
    }

    /// Whether every task has had its turn. Such a moment does not depend on the number of threads.
    pub(crate) fn is_between_rounds(&self) -> bool {
        self.agenda.left_in_round == 0
    }

    /// Considers a valid layout from elsewhere. Returns it if it was listed, and what it pushed off the list.
    pub(crate) fn offer(&mut self, layout: Layout) -> Option<(Arc<Found>, Option<Arc<Found>>)> {
        self.shortlist.offer(self.brief.found(layout))
    }

    /// The list so far, cheapest first.
    pub fn found(&self) -> impl ExactSizeIterator<Item = &Found> {
        self.shortlist.iter()
    }

    /// The dead ends and the layouts that it has met.
    pub(crate) fn evaluations(&self) -> u64 {
        self.agenda.evaluations
    }

    /// An estimate from 0 to 1.
    pub(crate) fn share_done(&self) -> f64 {
        (1.0 - self.agenda.tasks.iter().map(|task| task.share).sum::<f64>()).clamp(0.0, 1.0)
    }

    pub(crate) fn agenda(&self) -> &Agenda {
        &self.agenda
    }

    pub(crate) fn work(&self) -> Work {
        self.agenda.work
    }

    /// Takes up a search of the same brief, from its agenda if that is known, and from what it listed.
    pub(crate) fn restore(&mut self, agenda: Option<Agenda>, listed: impl Iterator<Item = Layout>) {
        for layout in listed {
            self.shortlist.offer(self.brief.found(layout));
        }
        agenda.into_iter().for_each(|agenda| self.agenda = agenda);
        if let Stage::Tiling(ceiling) = self.agenda.stage {
            self.tiler = Tiler::new(&self.brief, ceiling).map(|(tiler, _)| tiler);
        }
    }

    /// Searches on this thread until its work reaches `most`. Returns whether it is done.
    pub(crate) fn run(&mut self, most: Work, is_cancelled: &dyn Fn() -> bool) -> bool {
        while !self.agenda.tasks.is_empty() && self.agenda.work < most && !is_cancelled() {
            self.step(1, u64::MAX, &|| false, &mut |_| false);
        }
        self.is_done()
    }

    /// Walks up to `width` tasks side by side, for a millisecond or so each, and tells of the layouts met.
    /// It stops at `most_evaluations` in all, or after the task in which `tell` answers true.
    pub(crate) fn step(
        &mut self,
        width: usize,
        most_evaluations: u64,
        is_cancelled: &(dyn Fn() -> bool + Sync),
        tell: &mut dyn FnMut(Event) -> bool,
    ) {
        if self.agenda.left_in_round == 0 {
            self.start_round();
        }
        let Some(sketcher) = &self.sketcher else { return };
        let agenda = &mut self.agenda;
        let brief = &*self.brief;
        let tiler = &self.tiler;
        let cheapest_only = matches!(self.wanted, Wanted::Topologies(_));
        let layouts = if self.wanted == Wanted::Topologies(1) { 1 } else { usize::MAX };
        let work = agenda.walk;
        let ceiling = agenda.ceiling;
        let attempt = |task: &Task, evaluations: u64| {
            let allowance = Allowance { work, evaluations, layouts, ceiling, cheapest_only };
            let mut walked = match tiler {
                Some(tiler) => walk(tiler, task, allowance, brief),
                None => walk(sketcher, task, allowance, brief),
            };
            let describe = |(layout, cost, at)| {
                (Found { topology: brief.topology(&layout), layout, cost }, at)
            };
            (walked.layouts.drain(..).map(describe).collect::<Vec<_>>(), walked)
        };
        let batch = &agenda.tasks.make_contiguous()[..width.min(agenda.left_in_round)];
        let results: Vec<_> = match batch {
            [] => Vec::new(),
            [only] => vec![Some(attempt(only, u64::MAX))],
            _ => (batch.par_iter().with_max_len(1))
                .map(|task| (!is_cancelled()).then(|| attempt(task, u64::MAX)))
                .collect(),
        };
        for mut result in results.into_iter().map_while(|result| result) {
            let left = most_evaluations.saturating_sub(agenda.evaluations);
            let Some(task) = agenda.tasks.pop_front_if(|_| left > 0) else { return };
            if result.1.evaluations > left {
                result = attempt(&task, left);
            }
            let (found, walked) = result;
            let mut must_stop = false;
            for (found, at) in found {
                let cost = found.cost;
                let evaluations = agenda.evaluations + at;
                must_stop |= tell(Event { cost, evaluations, change: self.shortlist.offer(found) });
            }
            agenda.scouting += if task.is_scout() { walked.work } else { 0 };
            agenda.enter(walked);
            if must_stop {
                return;
            }
        }
    }
}

impl Agenda {
    fn enter(&mut self, walked: Walked) {
        self.left_in_round -= 1;
        self.work += walked.work;
        self.evaluations += walked.evaluations;
        if let Some(mut rest) = walked.rest {
            let later = if self.tasks.len() + 1 < TASKS { rest.divide() } else { None };
            self.tasks.extend(std::iter::once(rest).chain(later));
        }
    }
}
