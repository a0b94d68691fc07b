//! `exhaustive`: depth-first backtracking through every option.
//!
//! The tree of choices is cut into a fixed number of branches. In each round every branch is walked for a
//! fixed amount of work, and the branches that are left are cut again. That balances the threads as
//! work stealing would, but in an order that does not depend on them.
//!
//! Invariant: the branches are in the tree's order, and each execution that is left lies in exactly one.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::driver::Driver;
use super::ledger::{Attempt, Ledger};
use super::likeness::Likeness;
use super::rates;
use super::run::Ending;
use super::settings::Budget;
use super::workers::Context;
use crate::engine::{Interrupted, Machine, Options, Pick, State};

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

    fn is_done(&self) -> bool {
        self.branches.iter().all(|branch| branch.is_done)
    }

    fn has_gaps(&self) -> bool {
        self.branches.iter().any(|branch| branch.has_gaps)
    }

    /// Returns `false` if nothing is left to walk.
    fn start_round(&mut self, ledger: &Ledger) -> bool {
        let has_gaps = self.has_gaps();
        if self.is_done() {
            return false;
        }
        self.branches.retain(|branch| !branch.is_done);
        while self.branches.len() < rates::BRANCHES {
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
        let allowance = ledger.effort().steps / rates::ROUND_GROWTH;
        for branch in &mut self.branches {
            branch.allowance = allowance.clamp(1, rates::STEPS_IN_A_ROUND);
            // Finished branches are dropped, so the others carry their gaps on.
            branch.has_gaps = has_gaps;
        }
        true
    }
}

impl Driver for Exhaustive {
    fn advance(&mut self, ledger: &mut Ledger, context: &Context<'_>) -> Option<Ending> {
        if !self.branches.iter().any(Branch::is_due) && !self.start_round(ledger) {
            return Some(ledger.exhausted(self.has_gaps()));
        }
        // Long executions are taken a few at a time, so that the search stays responsive.
        let at_once = ledger.affordable(rates::BRANCHES as u64) as usize;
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
            if let Some((ending, _)) = stop.filter(|_| !self.is_done()) {
                return Some(ending);
            }
        }
        self.is_done().then(|| ledger.exhausted(self.has_gaps()))
    }

    fn save(&self) -> Vec<u8> {
        postcard::to_stdvec(self).unwrap_or_default()
    }

    /// Takes every option of a choice to hold as much as its siblings.
    fn share_done(&self, _: &Budget) -> Option<f64> {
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
        debug_assert!(path[depth].option < middle && middle < path[depth].end);
        self.path[depth].end = middle;
        path[depth].option = middle;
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
        let mut checkpoints = PathCheckpoints::default();
        while self.is_due() && (attempts.len() as u64) < most {
            picks.truncate(checkpoints.backtrack(machine, self.path.len()));
            while let Some(choice) = machine.run_unless(interrupted)? {
                let depth = picks.len();
                let pinned = context.settings.pins.decide(&choice);
                let count = if pinned.is_some() {
                    1
                } else {
                    choice.options.count().unwrap_or(rates::REAL_SAMPLES.len() as u64)
                };
                self.has_gaps |= pinned.is_some() || choice.options.count().is_none();
                if depth == self.path.len() {
                    self.path.push(Level { option: 0, end: count, count });
                }
                let level = &mut self.path[depth];
                level.end = level.end.min(count);
                let pick =
                    pinned.unwrap_or_else(|| option(choice.options, level.option.min(count - 1)));
                if level.has_more() {
                    checkpoints.save(machine, depth);
                }
                picks.push(pick);
                machine.choose(pick);
            }
            attempts.push(ledger.judge(
                machine,
                || picks.clone(),
                |machine| Likeness::normalized(machine, 0),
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

/// Copies of the state at the deepest forks of the current path. The other forks are reached by replay.
#[derive(Default)]
struct PathCheckpoints {
    /// The shallowest first.
    forks: VecDeque<Fork>,
    /// States that are no longer needed, for their memory.
    spare: Vec<State>,
}

struct Fork {
    depth: usize,
    state: State,
}

impl PathCheckpoints {
    /// Puts the machine at the deepest saved choice on a path of this length, or else at the start.
    /// Returns how many decisions it has made there.
    fn backtrack(&mut self, machine: &mut Machine, length: usize) -> usize {
        while let Some(left) = self.forks.pop_back_if(|fork| fork.depth >= length) {
            self.spare.push(left.state);
        }
        let Some(fork) = self.forks.back() else {
            machine.restart();
            return 0;
        };
        machine.restore(&fork.state);
        fork.depth
    }

    /// Saves the state at the awaited choice, unless it is saved already or has grown too large.
    fn save(&mut self, machine: &Machine, depth: usize) {
        let is_saved = self.forks.back().is_some_and(|fork| fork.depth >= depth);
        if is_saved || machine.steps() >= rates::LATEST_PATH_CHECKPOINT {
            return;
        }
        if self.forks.len() == rates::PATH_CHECKPOINTS {
            self.spare.extend(self.forks.pop_front().map(|fork| fork.state));
        }
        let mut state = self.spare.pop().unwrap_or_default();
        state.clone_from(machine.state());
        self.forks.push_back(Fork { depth, state });
    }
}

fn option(options: Options<'_>, index: u64) -> Pick {
    match options {
        Options::Reals { low, high } => {
            Pick::Number(low + (high - low) * rates::REAL_SAMPLES[index as usize])
        }
        Options::Count(_) | Options::Steps { .. } | Options::Lengths(_) | Options::Places(_) => {
            options.nth(index)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The paths that a branch has left in a tree of two levels, with five options at each.
    fn leaves(mut branch: Branch) -> Vec<[u64; 2]> {
        let mut leaves = Vec::new();
        while !branch.is_done {
            branch.path.resize(2, Level { option: 0, end: 5, count: 5 });
            leaves.push([branch.path[0].option, branch.path[1].option]);
            branch.move_on();
        }
        leaves
    }

    #[test]
    fn a_split_shares_out_what_is_left_in_order() {
        for first in 0..5 {
            let level = |option| Level { option, end: 5, count: 5 };
            let whole = Branch { path: vec![level(first), level(2)], ..Branch::default() };
            let mut earlier = whole.clone();
            let later = earlier.split(whole.shallowest_fork().unwrap());
            assert_eq!([leaves(earlier), leaves(later)].concat(), leaves(whole));
        }
    }
}
