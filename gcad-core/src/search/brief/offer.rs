//! A brief among other goals, where the choice of its layout is one of an execution's choices.
//!
//! That choice is a position in a list, so the list must be the same whenever the program runs. It
//! is found with a fixed seed and a fixed effort, and only while it is empty does the search go on.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::event::Event;
use super::portfolio::{Portfolio, StepLimits};
use super::request::Request;
use crate::design::GoalDesign;
use crate::engine::{GivenGoal, Layouts, Pick};
use crate::plan::{self, ConflictSearch};
use crate::program::Program;
use crate::search::Pins;
use crate::source::Sources;
use crate::space::Rect;
use crate::term::{Properties, Term};

/// A brief offers at most so many topologies, or so many plans of the local search.
const MOST_TOPOLOGIES: usize = 10_000;
const MOST_PLANS: usize = 50;
/// The exact solver works for at most so long once there is a layout.
const MOST_WORK: u64 = 1_500_000_000;
/// The list must not depend on the run's seed.
const SEED: u64 = 1;

/// The program's briefs, as goals among the others.
pub(in crate::search) fn given_goals(program: &Program) -> (Vec<GivenGoal>, Vec<Arc<Offer>>) {
    let goal = |(position, brief): (usize, plan::Brief)| {
        let name = brief.name.clone();
        let span = brief.span;
        let keep = if brief.can_be_enumerated() { MOST_TOPOLOGIES + 1 } else { MOST_PLANS };
        let offer = Arc::new(Offer {
            request: Arc::new(Request::new(program, brief, keep, &Pins::default())),
            sources: program.sources().clone(),
            searching: Mutex::default(),
            solved: OnceLock::new(),
        });
        (GivenGoal { position, name, span, layouts: offer.clone() }, offer)
    };
    plan::goals(program).map(goal).unzip()
}

/// The layouts of one brief. A search finds them step by step before its first execution. Anyone
/// else waits for them.
pub(in crate::search) struct Offer {
    request: Arc<Request>,
    sources: Sources,
    searching: Mutex<Searching>,
    solved: OnceLock<Solved>,
}

#[derive(Default)]
struct Searching {
    portfolio: Option<Portfolio>,
    conflict_search: Option<ConflictSearch>,
    /// What the nearest miss breaks.
    faults: Vec<String>,
}

struct Solved {
    /// Each with its design, if that is costly to make again.
    layouts: Vec<(Vec<Pick>, Option<GoalDesign>)>,
    is_whole: bool,
    why_none: String,
}

impl Offer {
    /// Searches for some hundredths of a second, and says whether executions can start. With a
    /// budget of time they cannot until there is a layout, or proof that there is none.
    pub(in crate::search) fn prepare(
        &self,
        has_time: bool,
        is_cancelled: &(dyn Fn() -> bool + Sync),
    ) -> bool {
        let mut searching = self.searching.lock().unwrap_or_else(PoisonError::into_inner);
        if self.solved.get().is_some() {
            return true;
        }
        let Searching { portfolio, conflict_search, faults } = &mut *searching;
        let portfolio = portfolio.get_or_insert_with(|| Portfolio::new(self.request.clone(), SEED));
        let is_empty = portfolio.count() == 0;
        let has_worked = portfolio.has_worked(MOST_WORK);
        // The list is final once it is proved, or once the usual effort has found something.
        let why_none = match portfolio.proof_work() {
            Some(work) if is_empty => {
                let conflict_search = conflict_search
                    .get_or_insert_with(|| ConflictSearch::new(self.request.brief.clone(), work));
                if !conflict_search.step(is_cancelled) {
                    return false;
                }
                self.conflict(conflict_search)
            }
            Some(_) => String::new(),
            None if portfolio.has_tried_all() || (has_worked && !is_empty) => no_layout(faults),
            None if has_worked && !has_time => return true,
            None => {
                // One thread only: a worker may be waiting here with its machine in hand.
                let limits = StepLimits { tasks: 1, evaluations: u64::MAX, is_cancelled };
                portfolio.step(limits, &mut |_, event| {
                    if let Event::Miss { faults: found, .. } = event {
                        *faults = found.into_iter().map(|fault| fault.text).collect();
                    }
                    false
                });
                return false;
            }
        };
        let with_design = |picks: Vec<Pick>| {
            let design = portfolio.built(&picks);
            (picks, design)
        };
        self.solved.get_or_init(|| Solved {
            layouts: portfolio.listed().take(MOST_TOPOLOGIES).map(with_design).collect(),
            is_whole: portfolio.proof_work().is_some() && portfolio.count() <= MOST_TOPOLOGIES,
            why_none,
        });
        *searching = Searching::default();
        true
    }

    /// `None` if the usual effort found neither a layout nor that there is none.
    fn solved(&self) -> Option<&Solved> {
        while self.solved.get().is_none() && !self.prepare(false, &|| false) {}
        self.solved.get()
    }

    fn conflict(&self, conflict_search: &ConflictSearch) -> String {
        let places =
            conflict_search.spans().into_iter().filter_map(|span| self.sources.locate(span));
        let places: Vec<_> =
            places.map(|place| format!("{}:{}", place.line, place.column)).collect();
        let places =
            if places.is_empty() { String::new() } else { format!(": at {}", places.join(", ")) };
        format!("{}{places}", conflict_search.verdict())
    }
}

fn no_layout(faults: &[String]) -> String {
    let nearest = if faults.is_empty() {
        String::new()
    } else {
        format!(" (in the nearest, {})", faults.join("; "))
    };
    format!("the brief gave no layout{nearest}; `--time` lets it search further")
}

impl Layouts for Offer {
    fn count(&self) -> usize {
        self.solved().map_or(0, |solved| solved.layouts.len())
    }

    fn is_whole(&self) -> bool {
        self.solved().is_some_and(|solved| solved.is_whole)
    }

    fn why_none(&self) -> String {
        match self.solved() {
            Some(solved) => solved.why_none.clone(),
            None => {
                no_layout(&self.searching.lock().unwrap_or_else(PoisonError::into_inner).faults)
            }
        }
    }

    fn layout(&self, index: usize) -> (Vec<(Rect, Properties)>, Vec<Term>) {
        let parts = |goal: &GoalDesign| {
            let primitives =
                goal.primitives().map(|(_, rect, object)| (rect, object.properties.clone()));
            (primitives.collect(), goal.outputs.clone())
        };
        let brief = &self.request.brief;
        match self.solved().and_then(|solved| solved.layouts.get(index)) {
            Some((_, Some(design))) if brief.is_real() => parts(design),
            Some((picks, _)) => {
                super::picks::layout(brief, picks).map_or_else(Default::default, |layout| {
                    (brief.rects(&layout).zip(brief.properties()).collect(), brief.outputs(&layout))
                })
            }
            None => Default::default(),
        }
    }
}
