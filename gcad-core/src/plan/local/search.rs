//! Several annealing chains as one search.
//!
//! The chains are independent. They take turns in one fixed order, a slice of evaluations each, and
//! threads only work ahead in that order. So neither their number nor a pause changes a result.
//! The constants were chosen by trial.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::anneal::{self, Chain, Report};
use super::build::{self, Plan};
use super::builder::Builder;
use super::geometry::Tile;
use super::model::Cell;
use crate::hash::mix;

/// The evaluations of one chain's turn: some hundredths of a second.
const SLICE: u64 = 40;
/// The chains of a small brief. A large one gains more from fewer that go deeper.
const CHAINS_IF_SMALL: usize = 4;
const CHAINS_IF_LARGE: usize = 2;
/// A search without a budget gives each chain the length of so many first coolings,
/// and so many times that while it has no plan.
const USUAL_EFFORT: u64 = 10;
const EFFORT_WITHOUT_PLAN: u64 = 4;

/// Where a search stands. With its [`Builder`] it can go on exactly from there.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LocalSearch {
    chains: Vec<Chain>,
    evaluations: u64,
    /// The least violation that has been told of. It is 0 once there is a layout that meets the
    /// rules.
    nearest: i64,
}

/// A layout that a step has built.
pub(crate) struct Finding {
    pub(crate) plan: Plan,
    pub(crate) chain: usize,
    /// The search's evaluations up to it.
    pub(crate) evaluations: u64,
    /// Whether its chain is still improving it.
    pub(crate) is_interim: bool,
}

impl LocalSearch {
    /// A search that may go on from a known layout, and starts from it if that has the pins.
    pub(crate) fn new(
        builder: &Builder,
        seed: u64,
        known: Option<(&[Cell], Tile)>,
        is_pinned: bool,
    ) -> LocalSearch {
        let count =
            if anneal::is_small(&builder.problem) { CHAINS_IF_SMALL } else { CHAINS_IF_LARGE };
        let count = builder.weightings.len().max(count);
        let known = known.filter(|(cells, _)| builder.is_sound(cells));
        let chain = |number| {
            Chain::new(
                builder.problem_of(number),
                mix(mix(1, seed), number as u64),
                known,
                is_pinned,
            )
        };
        LocalSearch { chains: (0..count).map(chain).collect(), evaluations: 0, nearest: i64::MAX }
    }

    pub(crate) fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The evaluations that a search without a budget makes, in whole rounds.
    pub(crate) fn usual_effort(&self, builder: &Builder, has_plan: bool) -> u64 {
        let coolings =
            USUAL_EFFORT * if has_plan || self.nearest == 0 { 1 } else { EFFORT_WITHOUT_PLAN };
        (coolings * u64::from(anneal::first_length(&builder.problem))).div_ceil(SLICE)
            * self.round()
    }

    fn round(&self) -> u64 {
        SLICE * self.chains.len() as u64
    }

    pub(crate) fn is_between_rounds(&self) -> bool {
        self.evaluations.is_multiple_of(self.round())
    }

    /// Finishes the round, or makes `most` evaluations of it. Returns the plans, and the misses
    /// that are the nearest yet.
    pub(crate) fn step(&mut self, builder: &Builder, most: u64, is_parallel: bool) -> Vec<Finding> {
        let position = self.evaluations % self.round();
        let round_start = self.evaluations - position;
        let end = self.round().min(position.saturating_add(most));
        let nearest = self.nearest;
        let turn = |(index, chain): (usize, &mut Chain)| {
            // The part of this chain's slice that lies between `position` and `end`.
            let first = (index as u64 * SLICE).max(position);
            let last = ((index as u64 + 1) * SLICE).min(end);
            let mut reports = chain.advance(builder.problem_of(index), last.saturating_sub(first));
            // Building is dear, so a miss is built only if it may be the nearest yet.
            reports.retain(|(_, report)| report.violation == 0 || report.violation < nearest);
            let built = |(number, report): (u64, Report)| {
                let plan = build::build(
                    &builder.problem,
                    builder.catalogue.as_deref(),
                    report.cells,
                    report.contour,
                );
                let evaluations = round_start + first + number;
                (
                    report.violation,
                    Finding { plan, chain: index, evaluations, is_interim: report.is_interim },
                )
            };
            reports.into_iter().map(built).collect::<Vec<_>>()
        };
        let turns: Vec<_> = match is_parallel {
            true => self.chains.par_iter_mut().with_max_len(1).enumerate().map(turn).collect(),
            false => self.chains.iter_mut().enumerate().map(turn).collect(),
        };
        self.evaluations = round_start + end;
        let mut findings = Vec::new();
        for (violation, finding) in turns.into_iter().flatten() {
            // Among layouts that only building them found fault with, the one with the fewest
            // faults is nearest.
            let distance =
                if violation == 0 { finding.plan.faults.len() as i64 } else { violation };
            if finding.plan.faults.is_empty() || distance < self.nearest {
                self.nearest = if finding.plan.faults.is_empty() { 0 } else { distance };
                findings.push(finding);
            }
        }
        findings
    }
}
