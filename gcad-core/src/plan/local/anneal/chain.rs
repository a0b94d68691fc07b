//! A chain: one cooling after another, with restarts.
//!
//! Each cooling is a little longer than the last, so a chain needs to know no budget. Most start
//! from a random layout, and some reheat the incumbent. Where areas are too exact for the module's
//! grid, a cooling solves the relaxation off that grid, and a short, cool one then rounds its
//! result.
//!
//! Each evaluation has random numbers of its own, so a chain can stop after any and go on
//! unchanged. The order of the fields here and in [`Cooling`] is part of the run file's format.

use serde::{Deserialize, Serialize};

use super::balance::{Balance, CutPolicy};
use super::cooling::{Cooling, Record, Workspace};
use super::random::Random;
use super::score::Rank;
use super::start;
use super::tabu::Tabu;
use super::tree::Tree;
use crate::hash::mix;
use crate::plan::local::geometry::Tile;
use crate::plan::local::model::{Cell, Problem, SlotKind};

/// A brief of up to so many slots is small.
const SMALL: usize = 14;

/// The first cooling makes so many evaluations for each slot, times the root of their number.
const FIRST_LENGTH: f64 = 8.0;
/// Fewer slots count as so many for that.
const LEAST_SLOTS: usize = 4;
/// A large brief's coolings start at this part of that, and grow slowly until there is a plan,
/// since a start that is wrong stays wrong. With corridors, that shows soonest.
const TRIAL: f64 = 0.25;
const TRIAL_WITH_CORRIDORS: f64 = 0.06;
const TRIAL_GROWTH: f64 = 1.08;
/// Each cooling is so much longer than the one before.
const GROWTH: f64 = 1.2;
/// A large brief that has a plan gains more from one long cooling than from several short ones.
const LARGE_GROWTH: f64 = 1.7;
/// The temperature of a start from a random layout, and of one from the incumbent, in metres of
/// shortfall.
const RESTART_TEMPERATURE: f64 = 0.7;
const REHEAT_TEMPERATURE: f64 = 0.25;
/// That for rounding to the grid, which should move walls and leave the rooms where they are.
const ROUNDING_TEMPERATURE: f64 = 0.04;
/// One cooling in so many goes on from the best layout.
const REHEAT_EVERY: u32 = 3;
/// So often, one of the others on a small brief has a [`Tabu`].
const TABU: f64 = 0.7;
/// A long cooling reports its best layout after every so many evaluations.
const REPORT_INTERVAL: u32 = 400;
/// Rounding to the module's grid takes this part of a cooling's length, besides.
const ROUNDING_SHARE: u32 = 6;

/// A layout that a chain reports.
#[derive(Clone, Debug)]
pub(in crate::plan) struct Report {
    pub(in crate::plan) cells: Vec<Cell>,
    pub(in crate::plan) contour: Tile,
    /// How far it is from meeting the rules, as the search measures that. With 0 it meets them.
    pub(in crate::plan) violation: i64,
    /// Whether the cooling goes on, and so will soon have a better one.
    pub(in crate::plan) is_interim: bool,
}

impl Report {
    fn of(record: &Record, is_interim: bool) -> Report {
        let Record { rank, tree } = record;
        Report {
            cells: tree.cells(),
            contour: tree.contour(),
            violation: rank.violation,
            is_interim,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::plan) struct Chain {
    seed: u64,
    evaluations: u64,
    coolings: u32,
    /// The evaluations of the latest cooling.
    length: f64,
    cooling: Option<Cooling>,
    /// The best of all coolings, by violation and then by cost.
    incumbent: Option<Record>,
    /// Where coolings start if some spaces are pinned: a layout in which they are in place.
    pinned_start: Option<Tree>,
    has_reported_a_plan: bool,
}

/// Whether a problem is small enough for many short coolings to pay.
pub(in crate::plan) fn is_small(problem: &Problem) -> bool {
    problem.slots.len() <= SMALL
}

/// The evaluations of a chain's first cooling.
pub(in crate::plan) fn first_length(problem: &Problem) -> u32 {
    let slots = problem.slots.len().max(LEAST_SLOTS) as f64;
    (FIRST_LENGTH * slots * slots.sqrt()) as u32
}

impl Chain {
    /// A chain that may go on from a known layout, and must start from it if that has the pins.
    pub(in crate::plan) fn new(
        problem: &Problem,
        seed: u64,
        known: Option<(&[Cell], Tile)>,
        is_pinned: bool,
    ) -> Chain {
        let known = known.and_then(|(cells, contour)| Tree::of(problem, cells, contour));
        Chain {
            seed,
            evaluations: 0,
            coolings: 0,
            length: 0.0,
            cooling: None,
            incumbent: known.as_ref().map(|tree| Record::of(problem, tree)),
            pinned_start: known.filter(|_| is_pinned),
            has_reported_a_plan: false,
        }
    }

    /// Makes so many evaluations. Each report comes with the number made before it.
    pub(in crate::plan) fn advance(
        &mut self,
        problem: &Problem,
        evaluations: u64,
    ) -> Vec<(u64, Report)> {
        let mut reports = Vec::new();
        let mut workspace = Workspace::new(problem);
        for number in 1..=evaluations {
            let mut random = Random::new(mix(self.seed, self.evaluations));
            self.evaluations += 1;
            let Some(mut cooling) =
                self.cooling.take().or_else(|| self.begin(problem, &mut random))
            else {
                continue;
            };
            workspace.evaluate(&mut cooling, &mut random);
            if cooling.done < cooling.length {
                reports.extend(
                    self.interim_report(problem, &mut cooling).map(|report| (number, report)),
                );
                self.cooling = Some(cooling);
            } else {
                workspace.forget();
                reports.extend(self.end(problem, cooling).map(|report| (number, report)));
            }
        }
        reports
    }

    /// `None` if the random start came to nothing.
    fn begin(&mut self, problem: &Problem, random: &mut Random) -> Option<Cooling> {
        let stride = if problem.lattice.is_relaxed { 1 } else { problem.lattice.stride };
        self.length = self.next_length(problem);
        let reheats = (self.coolings + 1).is_multiple_of(REHEAT_EVERY);
        let (tree, temperature) = match (&self.incumbent, &self.pinned_start) {
            (Some(incumbent), _) if reheats => (incumbent.tree.clone(), REHEAT_TEMPERATURE),
            (_, Some(start)) => (start.clone(), RESTART_TEMPERATURE),
            (_, None) => (start::tree(problem, stride, random)?, RESTART_TEMPERATURE),
        };
        self.coolings += 1;
        let diversifies = is_small(problem) && !reheats && self.coolings > 1;
        let tabu = (self.incumbent.as_ref())
            .filter(|it| diversifies && it.rank.is_feasible() && random.chance(TABU))
            .and_then(|it| Tabu::of(problem, &it.tree, random));
        let mut cooling = Cooling::new(problem, tree, stride, temperature, self.length as u32);
        if tabu.is_some() {
            cooling.tabu = tabu;
            // The start may break the tabu, so it must not count as the best.
            cooling.best.rank = Rank::WORST;
        }
        Some(cooling)
    }

    fn next_length(&self, problem: &Problem) -> f64 {
        let first = f64::from(first_length(problem));
        if self.coolings == 0 {
            let has_corridor = problem.slots.iter().any(|slot| slot.kind == SlotKind::Corridor);
            let trial = if has_corridor { TRIAL_WITH_CORRIDORS } else { TRIAL };
            return if is_small(problem) { first } else { first * trial };
        }
        match self.incumbent.as_ref().filter(|_| !is_small(problem)) {
            Some(incumbent) if incumbent.rank.is_feasible() => {
                (self.length * LARGE_GROWTH).max(first)
            }
            Some(_) => self.length * TRIAL_GROWTH,
            None => self.length * GROWTH,
        }
    }

    /// What a running cooling has to show: the chain's first plan at once, and then its best now
    /// and again.
    fn interim_report(&mut self, problem: &Problem, cooling: &mut Cooling) -> Option<Report> {
        let is_plan = cooling.best.rank.is_feasible();
        let is_due = (is_plan && !self.has_reported_a_plan)
            || self.evaluations == 1
            || cooling.done.is_multiple_of(REPORT_INTERVAL);
        let is_best = self.incumbent.as_ref().is_none_or(|it| cooling.best.rank <= it.rank);
        let is_on_grid = cooling.stride == problem.lattice.stride;
        (cooling.is_unreported && is_due && is_best && (is_on_grid || !is_plan)).then(|| {
            cooling.is_unreported = false;
            self.has_reported_a_plan |= is_plan;
            Report::of(&cooling.best, true)
        })
    }

    /// Reports a finished cooling, or starts the one that rounds its plan to the grid.
    fn end(&mut self, problem: &Problem, cooling: Cooling) -> Option<Report> {
        let stride = problem.lattice.stride;
        let is_off_grid = cooling.stride != stride;
        // Where there is a relaxation, coolings go on from the best before rounding.
        if is_off_grid == (problem.lattice.is_relaxed && stride > 1)
            && self.incumbent.as_ref().is_none_or(|it| cooling.best.rank < it.rank)
        {
            self.incumbent = Some(cooling.best.clone());
        }
        if !is_off_grid || !cooling.best.rank.is_feasible() {
            return Some(Report::of(&cooling.best, false));
        }
        let mut tree = cooling.best.tree;
        let policy = CutPolicy { is_even: false, snap: 0, stride, is_stacked: true };
        let mut balance = Balance::default();
        let is_cut = (0..problem.floors.len()).all(|floor| {
            let root = tree.root(floor);
            balance.apply(problem, &mut tree, root, policy)
        });
        let length = first_length(problem).max(cooling.length / ROUNDING_SHARE);
        self.cooling =
            is_cut.then(|| Cooling::new(problem, tree, stride, ROUNDING_TEMPERATURE, length));
        None
    }
}
