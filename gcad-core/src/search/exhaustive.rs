//! Backtracking through every option.
//!
//! The tree of choices is cut into a fixed number of branches. In each round every branch is walked for a
//! fixed amount of work, and the branches that are left are cut again.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::ledger::{Attempt, Ledger};
use super::likeness::Likeness;
use super::workers::Context;
use super::{Driver, Ending};
use crate::engine::{Interrupted, Machine, Options, Pick, State};

const BRANCHES: usize = 32;
/// The work of one branch in one round. The first rounds are shorter.
const STEPS_IN_A_ROUND: u64 = 60_000;
/// The points tried in an interval of reals, as shares of it.
const REAL_SAMPLES: [f64; 5] = [0.0, 1.0, 0.5, 0.25, 0.75];
/// Only the deepest choices keep a copy of the state, and only while it is small. Others are reached by replay.
const CHECKPOINTS: usize = 24;
const CHECKPOINT_STEPS: u64 = 50_000;

#[derive(Serialize, Deserialize)]
pub(super) struct Exhaustive {
    /// In the tree's order.
    branches: Vec<Branch>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Branch {
    /// The way to its next execution. Beyond the end, each choice takes its first option.
    path: Vec<Level>,
    is_done: bool,
    /// The steps that it may still take in this round.
    allowance: u64,
    /// Whether it met options that could not all be listed.
    has_gaps: bool,
}

/// At one choice: the option being tried, one past the last that belongs to this branch, and how many there are.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Level {
    option: u64,
    end: u64,
    count: u64,
}

impl Exhaustive {
    pub(super) fn restore(saved: &[u8]) -> Exhaustive {
        postcard::from_bytes(saved)
            .unwrap_or_else(|_| Exhaustive { branches: vec![Branch::default()] })
    }

    /// Returns `false` if nothing is left to walk.
    fn start_round(&mut self, ledger: &Ledger) -> bool {
        let has_gaps = self.branches.iter().any(|branch| branch.has_gaps);
        if self.branches.iter().all(|branch| branch.is_done) {
            return false;
        }
        self.branches.retain(|branch| !branch.is_done);
        while self.branches.len() < BRANCHES {
            // The shallowest fork is likely to hold the most work.
            let forks = self
                .branches
                .iter()
                .enumerate()
                .filter_map(|(index, branch)| Some((branch.shallowest_fork()?, index)));
            let Some((depth, index)) = forks.min() else { break };
            let later = self.branches[index].split(depth);
            self.branches.insert(index + 1, later);
        }
        for branch in &mut self.branches {
            (branch.allowance, branch.has_gaps) =
                ((ledger.standing.steps / 8).clamp(1, STEPS_IN_A_ROUND), has_gaps);
        }
        true
    }
}

impl Driver for Exhaustive {
    fn advance(&mut self, ledger: &mut Ledger, context: &Context<'_>) -> Option<Ending> {
        if !self.branches.iter().any(Branch::is_due) && !self.start_round(ledger) {
            return Some(ledger.exhausted(self.branches.iter().any(|branch| branch.has_gaps)));
        }
        // Long executions are taken a few at a time, so that the search stays responsive.
        let at_once = ledger.affordable(BRANCHES as u64) as usize;
        let due: Vec<usize> = (0..self.branches.len())
            .filter(|&index| self.branches[index].is_due())
            .take(at_once)
            .collect();
        let most = ledger.evaluations_left(context.budget);
        let walks = context.attempt(due.len() as u64, |machine, index| {
            let mut branch = self.branches[due[index as usize]].clone();
            let attempts = branch.walk(machine, ledger, context, most, context.interrupted)?;
            Ok((branch, attempts))
        });
        for ((walked, attempts), &index) in walks.into_iter().zip(&due) {
            let total = attempts.len();
            let stop = attempts
                .into_iter()
                .zip(1..)
                .find_map(|(attempt, count)| Some((ledger.enter(attempt, context.budget)?, count)));
            match stop {
                // The walk went further than the run does, so walk again only as far as counts.
                Some((_, count)) if count < total => {
                    drop(context.workers.with_machine(|machine| {
                        self.branches[index].walk(machine, ledger, context, count as u64, &|| false)
                    }))
                }
                _ => self.branches[index] = walked,
            }
            if let Some((ending, _)) =
                stop.filter(|_| !self.branches.iter().all(|branch| branch.is_done))
            {
                return Some(ending);
            }
        }
        self.branches
            .iter()
            .all(|branch| branch.is_done)
            .then(|| ledger.exhausted(self.branches.iter().any(|branch| branch.has_gaps)))
    }

    fn save(&self) -> Vec<u8> {
        postcard::to_stdvec(self).unwrap_or_default()
    }

    /// Takes every option of a choice to hold as much as its siblings.
    fn share_done(&self, _: &super::Budget) -> Option<f64> {
        let left = |branch: &Branch| {
            let step = |left: f64, level: &Level| {
                (left + level.end.saturating_sub(level.option.saturating_add(1)) as f64)
                    / level.count.max(1) as f64
            };
            branch.path.iter().rev().fold(1.0, step)
        };
        Some(
            (1.0 - self.branches.iter().filter(|branch| !branch.is_done).map(left).sum::<f64>())
                .clamp(0.0, 1.0),
        )
    }
}

impl Level {
    fn has_more(&self) -> bool {
        self.option.saturating_add(1) < self.end
    }
}

impl Branch {
    fn is_due(&self) -> bool {
        !self.is_done && self.allowance > 0
    }

    fn shallowest_fork(&self) -> Option<usize> {
        self.path.iter().position(Level::has_more)
    }

    /// Gives away the later half of the options at its shallowest fork.
    fn split(&mut self, depth: usize) -> Branch {
        let mut path = self.path[..=depth].to_vec();
        let middle = (path[depth].option + 1).midpoint(path[depth].end);
        (self.path[depth].end, path[depth].option) = (middle, middle);
        Branch { path, ..Branch::default() }
    }

    /// Makes attempts until its allowance is used, or there are `most`.
    fn walk(
        &mut self,
        machine: &mut Machine,
        ledger: &Ledger,
        context: &Context<'_>,
        most: u64,
        interrupted: &dyn Fn() -> bool,
    ) -> Result<Vec<Attempt>, Interrupted> {
        let mut attempts = Vec::new();
        let mut picks: Vec<Pick> = Vec::new();
        let mut checkpoints: VecDeque<(usize, State)> = VecDeque::new();
        let mut spare: Vec<State> = Vec::new();
        while self.is_due() && (attempts.len() as u64) < most {
            while let Some((_, state)) = checkpoints.pop_back_if(|it| it.0 >= self.path.len()) {
                spare.push(state);
            }
            match checkpoints.back() {
                Some((depth, state)) => {
                    machine.restore(state);
                    picks.truncate(*depth);
                }
                None => {
                    machine.restart();
                    picks.clear();
                }
            }
            while let Some(choice) = machine.run_unless(interrupted)? {
                let depth = picks.len();
                let pinned = context.settings.pins.decide(&choice);
                let count = if pinned.is_some() {
                    1
                } else {
                    choice.options.count().unwrap_or(REAL_SAMPLES.len() as u64)
                };
                self.has_gaps |= pinned.is_some() || choice.options.count().is_none();
                if depth == self.path.len() {
                    self.path.push(Level { option: 0, end: count, count });
                }
                let level = &mut self.path[depth];
                level.end = level.end.min(count);
                let pick =
                    pinned.unwrap_or_else(|| option(choice.options, level.option.min(count - 1)));
                let has_more = level.has_more();
                if has_more
                    && machine.steps() < CHECKPOINT_STEPS
                    && checkpoints.back().is_none_or(|(saved, _)| *saved < depth)
                {
                    if checkpoints.len() == CHECKPOINTS {
                        spare.extend(checkpoints.pop_front().map(|(_, state)| state));
                    }
                    let mut state = spare.pop().unwrap_or_default();
                    state.clone_from(machine.state());
                    checkpoints.push_back((depth, state));
                }
                picks.push(pick);
                machine.choose(pick);
            }
            attempts.push(ledger.judge(
                machine,
                || picks.clone(),
                |machine| Likeness::at_a_glance(machine, 0),
            ));
            self.allowance = self.allowance.saturating_sub(machine.steps().max(1));
            self.path.truncate(picks.len());
            self.move_on();
        }
        Ok(attempts)
    }

    fn move_on(&mut self) {
        while self.path.pop_if(|level| !level.has_more()).is_some() {}
        match self.path.last_mut() {
            Some(level) => level.option += 1,
            None => self.is_done = true,
        }
    }
}

fn option(options: Options<'_>, index: u64) -> Pick {
    match options {
        Options::Reals { low, high } => {
            Pick::Number(low + (high - low) * REAL_SAMPLES[index as usize])
        }
        _ => options.nth(index),
    }
}
