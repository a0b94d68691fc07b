//! What the current layout costs, by delta evaluation: only what a move changes is measured again.
//!
//! Amounts are whole numbers, so the totals after any run of moves are exactly those that measuring
//! afresh gives. A resumed search depends on that.

use serde::{Deserialize, Serialize};

use super::tree::Tree;
use crate::plan::local::evaluate::Candidate;
use crate::plan::local::geometry::Tile;
use crate::plan::local::model::{Problem, Shape, ShapeMeter};

/// Amounts count so many steps to the metre of shortfall, and to the flaw.
pub(super) const ONE: f64 = (1 << 20) as f64;
/// A broken rule costs as much as this many metres more than its shortfall, so that near enough is
/// not enough.
const BROKEN: f64 = 0.3;
/// No shortfall counts for more than so many metres, since one that is far off says little of the
/// way back.
const FAR: f64 = 20.0;
/// A move is given up once its rules cost more than its terms could plausibly gain, in flaws.
const PLAUSIBLE_GAIN: f64 = 3.0;
/// No amount counts for more than this, so that no sum of them overflows.
const MOST_AMOUNT: f64 = 1e7;

/// How good a layout is. The lesser is the better: by its violation, and then by its cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Rank {
    pub(super) violation: i64,
    cost: i64,
}

impl Rank {
    pub(super) const WORST: Rank = Rank { violation: i64::MAX, cost: 0 };

    /// Whether the layout meets every rule, as the search measures them.
    pub(super) fn is_feasible(self) -> bool {
        self.violation == 0
    }
}

#[derive(Debug, Default)]
pub(super) struct Score {
    shapes: Vec<Shape>,
    contour: Tile,
    /// For each rule, what breaking it costs before its weight. It is 0 if the rule holds.
    pub(super) violations: Vec<i64>,
    amounts: Vec<i64>,
    /// The sums of those two.
    violation: i64,
    cost: i64,
    trial: Trial,
}

/// How a move is judged.
#[derive(Clone, Copy)]
pub(super) struct Acceptance<'a> {
    /// One for each rule.
    pub(super) weights: &'a [f32],
    /// What the terms weigh against the rules.
    pub(super) terms: f64,
    /// The greatest rise that is accepted, in metres of shortfall.
    pub(super) threshold: f64,
}

/// What a move has changed so far.
#[derive(Debug, Default)]
struct Trial {
    meter: ShapeMeter,
    /// For each slot, its shape in the other of the two layouts.
    spare: Vec<Shape>,
    slots: Marks,
    rules: Marks,
    terms: Marks,
    /// So many of `slots` have their new shapes in place.
    measured: usize,
    violations: Vec<(usize, i64)>,
    amounts: Vec<i64>,
}

/// A set of small numbers that is quick to empty.
#[derive(Debug, Default)]
struct Marks {
    list: Vec<usize>,
    has: Vec<bool>,
}

impl Marks {
    fn of(count: usize) -> Marks {
        Marks { list: Vec::new(), has: vec![false; count] }
    }

    fn add(&mut self, number: usize) {
        if !std::mem::replace(&mut self.has[number], true) {
            self.list.push(number);
        }
    }

    fn clear(&mut self) {
        self.list.drain(..).for_each(|number| self.has[number] = false);
    }
}

impl Score {
    pub(super) fn of(problem: &Problem, tree: &Tree) -> Score {
        let mut score = Score {
            shapes: problem.shapes(&tree.cells()),
            contour: tree.contour(),
            trial: Trial {
                spare: vec![Shape::default(); problem.slots.len()],
                slots: Marks::of(problem.slots.len()),
                rules: Marks::of(problem.rules.len()),
                terms: Marks::of(problem.terms.len()),
                ..Trial::default()
            },
            ..Score::default()
        };
        score.violations =
            (0..problem.rules.len()).map(|it| score.violation_of(problem, it)).collect();
        score.amounts = (0..problem.terms.len()).map(|it| score.amount_of(problem, it)).collect();
        score.violation = score.violations.iter().sum();
        score.cost = score.amounts.iter().sum();
        score
    }

    pub(super) fn rank(&self) -> Rank {
        Rank { violation: self.violation, cost: self.cost }
    }

    pub(super) fn shape(&self, slot: usize) -> &Shape {
        &self.shapes[slot]
    }

    fn candidate<'a>(&'a self, problem: &'a Problem) -> Candidate<'a> {
        Candidate { problem, shapes: &self.shapes, contour: self.contour, is_built: false }
    }

    fn violation_of(&self, problem: &Problem, rule: usize) -> i64 {
        let metres =
            problem.rules[rule].condition.shortfall(&self.candidate(problem)) / problem.metre;
        if metres > 0.0 {
            steps(problem.rules[rule].weight * (BROKEN + metres / (1.0 + metres / FAR)))
        } else {
            0
        }
    }

    fn amount_of(&self, problem: &Problem, term: usize) -> i64 {
        let term = &problem.terms[term];
        steps(term.weight * term.cost.amount(&self.candidate(problem)))
    }

    /// Becomes the score of `moved` if the move from `tree` is accepted, and says whether it is.
    pub(super) fn consider(
        &mut self,
        problem: &Problem,
        tree: &Tree,
        moved: &Tree,
        acceptance: Acceptance<'_>,
    ) -> bool {
        self.find_changes(problem, tree, moved);
        let is_accepted = self.judge(problem, acceptance);
        let trial = &mut self.trial;
        if is_accepted {
            for &(rule, violation) in &trial.violations {
                self.violation +=
                    violation - std::mem::replace(&mut self.violations[rule], violation);
            }
            for (&term, &amount) in trial.terms.list.iter().zip(&trial.amounts) {
                self.cost += amount - std::mem::replace(&mut self.amounts[term], amount);
            }
        } else {
            self.contour = tree.contour();
            // Put the old shapes back.
            for &slot in &trial.slots.list[..trial.measured] {
                std::mem::swap(&mut self.shapes[slot], &mut trial.spare[slot]);
            }
        }
        is_accepted
    }

    /// Marks the slots whose cells differ between two trees, and the rules and terms that read
    /// them.
    fn find_changes(&mut self, problem: &Problem, tree: &Tree, moved: &Tree) {
        let trial = &mut self.trial;
        [&mut trial.slots, &mut trial.rules, &mut trial.terms].into_iter().for_each(Marks::clear);
        trial.measured = 0;
        trial.violations.clear();
        trial.amounts.clear();
        for (old, new) in tree.nodes.iter().zip(&moved.nodes) {
            if old.slot() != new.slot() || old.cell != new.cell {
                old.slot().into_iter().chain(new.slot()).for_each(|slot| trial.slots.add(slot));
            }
        }
        let common = tree.nodes.len().min(moved.nodes.len());
        let rest = tree.nodes[common..].iter().chain(&moved.nodes[common..]);
        rest.filter_map(|node| node.slot()).for_each(|slot| trial.slots.add(slot));
        if self.contour != moved.contour() {
            self.contour = moved.contour();
            (0..problem.rules.len()).for_each(|rule| trial.rules.add(rule));
            (0..problem.terms.len()).for_each(|term| trial.terms.add(term));
            (0..problem.slots.len()).for_each(|slot| trial.slots.add(slot));
        }
        for &slot in &trial.slots.list {
            trial.spare[slot].cells.clear();
            problem.slots[slot].rules.iter().for_each(|&rule| trial.rules.add(rule));
            problem.slots[slot].terms.iter().for_each(|&term| trial.terms.add(term));
        }
        for node in &moved.nodes {
            if let Some(slot) = node.slot().filter(|&slot| trial.slots.has[slot]) {
                trial.spare[slot].cells.push(node.cell);
            }
        }
    }

    /// Measures one slot after the other, and each rule as soon as its slots are, so that most bad
    /// moves end early.
    fn judge(&mut self, problem: &Problem, acceptance: Acceptance<'_>) -> bool {
        let weighed =
            |rule: usize, violation: i64| f64::from(acceptance.weights[rule]) * violation as f64;
        let cost: i64 = self.trial.terms.list.iter().map(|&term| self.amounts[term]).sum();
        let before: f64 =
            self.trial.rules.list.iter().map(|&rule| weighed(rule, self.violations[rule])).sum();
        // The move is accepted if the allowance is not negative once all that it changes is paid
        // from it. Until the terms are measured, `possible_gain` stands for what they might give
        // back.
        let mut allowance = before + acceptance.threshold * ONE;
        let possible_gain = acceptance.terms * (cost as f64).min(PLAUSIBLE_GAIN * ONE);
        let mut check = |score: &mut Score, rule: usize| {
            score.trial.rules.has[rule] = false;
            let violation = score.violation_of(problem, rule);
            score.trial.violations.push((rule, violation));
            allowance -= weighed(rule, violation);
            allowance + possible_gain >= 0.0
        };
        while let Some(&index) = self.trial.slots.list.get(self.trial.measured) {
            let slot = &problem.slots[index];
            std::mem::swap(&mut self.shapes[index], &mut self.trial.spare[index]);
            self.trial.measured += 1;
            self.trial.slots.has[index] = false;
            let shape = &mut self.shapes[index];
            shape.cells.sort_unstable();
            self.trial.meter.measure(shape, slot, problem.ground_of(index), problem.partition);
            for &rule in &slot.rules {
                let is_ready =
                    problem.rules[rule].scope.iter().all(|&it| !self.trial.slots.has[it]);
                if is_ready && !check(self, rule) {
                    return false;
                }
            }
        }
        // What is left reads only the contour.
        for position in 0..self.trial.rules.list.len() {
            let rule = self.trial.rules.list[position];
            if self.trial.rules.has[rule] && !check(self, rule) {
                return false;
            }
        }
        allowance += acceptance.terms * cost as f64;
        for position in 0..self.trial.terms.list.len() {
            let amount = self.amount_of(problem, self.trial.terms.list[position]);
            self.trial.amounts.push(amount);
            allowance -= acceptance.terms * amount as f64;
            if allowance < 0.0 {
                return false;
            }
        }
        allowance >= 0.0
    }
}

/// An amount in whole steps.
fn steps(amount: f64) -> i64 {
    (amount.min(MOST_AMOUNT) * ONE) as i64
}
