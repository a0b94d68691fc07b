//! The executions tried so far, as a tree that forks where their decisions part.

use std::sync::Arc;

use super::trace::{Decision, Outcome, Trace};
use super::{Timeline, in_order, limits};

pub(super) struct Tree {
    /// The one visited last is last, and is on show.
    branches: Vec<Branch>,
}

#[derive(Clone, Debug)]
struct Branch {
    decisions: Arc<[Decision]>,
    outcome: Outcome,
}

/// One row of the search tree. Parents come before their children.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Twig {
    /// The decision that leads here.
    pub label: String,
    /// The step of that decision.
    pub step: usize,
    /// For each fork from the root down to this one, whether more options follow there.
    pub rails: Vec<bool>,
    /// How it ends, unless it forks again.
    pub outcome: Option<Outcome>,
    /// Whether the execution on show goes this way.
    pub is_current: bool,
    decisions: Arc<[Decision]>,
}

impl Tree {
    pub(super) fn of(trace: &Trace) -> Tree {
        let mut tree = Tree { branches: Vec::new() };
        tree.add(trace);
        tree
    }

    pub(super) fn add(&mut self, trace: &Trace) {
        let decisions = trace.decisions.clone();
        self.branches.retain(|branch| parting(&branch.decisions, &decisions).is_some());
        self.branches.push(Branch { decisions, outcome: trace.outcome.clone() });
        let weight = |all: &[Branch]| all.iter().map(|it| it.decisions.len()).sum::<usize>();
        while self.branches.len() > limits::BRANCHES
            || (self.branches.len() > 2 && weight(&self.branches) > limits::DECISIONS)
        {
            self.branches.remove(0);
        }
    }

    /// Adds a row for some branches, rising, that agree up to `decision`, and rows for where they part.
    fn grow(
        &self,
        group: &[usize],
        decision: Option<usize>,
        rails: Vec<bool>,
        rows: &mut Vec<Twig>,
    ) {
        let Some((&latest, others)) = group.split_last() else { return };
        let branch = &self.branches[latest];
        let partings =
            others.iter().map(|&it| parting(&self.branches[it].decisions, &branch.decisions));
        let fork = partings.flatten().min();
        let decision = decision.map(|index| &branch.decisions[index]);
        rows.push(Twig {
            label: decision.map_or("Start".to_owned(), Decision::label),
            step: decision.map_or(0, |decision| decision.step),
            rails: rails.clone(),
            outcome: fork.is_none().then(|| branch.outcome.clone()),
            is_current: latest + 1 == self.branches.len(),
            decisions: branch.decisions.clone(),
        });
        let Some(fork) = fork else { return };
        let order = |branch: &usize| self.branches[*branch].decisions[fork].order;
        let mut sorted = group.to_vec();
        sorted.sort_by(|a, b| order(a).total_cmp(&order(b)));
        let mut children = sorted.chunk_by(|a, b| order(a) == order(b)).peekable();
        while let Some(child) = children.next() {
            let rails = rails.iter().copied().chain([children.peek().is_some()]).collect();
            self.grow(child, Some(fork), rails, rows);
        }
    }
}

/// The first decision in which two executions differ.
fn parting(a: &[Decision], b: &[Decision]) -> Option<usize> {
    a.iter().zip(b).position(|(a, b)| a.order != b.order)
}

impl Timeline {
    /// The search tree.
    pub fn tree(&self) -> Vec<Twig> {
        let all: Vec<usize> = (0..self.tree.branches.len()).collect();
        let mut rows = Vec::new();
        self.tree.grow(&all, None, Vec::new(), &mut rows);
        rows
    }

    /// Goes to a row of the tree: to its end if it has one, and else to its decision.
    pub fn visit(&mut self, twig: &Twig) {
        let step = if twig.outcome.is_some() { usize::MAX } else { twig.step };
        if parting(&twig.decisions, &self.trace.decisions).is_none() {
            return self.go_to(step);
        }
        let picks: Vec<_> = twig.decisions.iter().map(|decision| decision.pick).collect();
        self.adopt(Trace::record(&self.subject, in_order(&picks)), step);
    }
}
