//! Depth-first branch and bound through one [`Task`], which can pause anywhere.
//!
//! The stack has one frame for each variable on the current path, with the values that are left to
//! try. On a pause the stack becomes a task again. No leaf is lost or visited twice by that,
//! because values rise and mean the same under any upper bound.
//!
//! Two bounds prune. One is the pool's, which holds for all nodes. The other is the cheapest layout
//! of the topology at hand, which holds only below the first [`Variable::Split`].

use super::pool::just_below;
use super::task::{SplitPoint, Step, Task};
use super::tree::{Decision, Next, Tree, Variable};
use super::work::{self, Work};
use crate::hash;
use crate::plan::brief::Brief;
use crate::plan::layout::Found;

/// A probe ends after this much work, or after so many evaluations for each space. Both were chosen
/// by trial.
const PROBE_WORK: Work = 20_000_000;
const PROBE_EVALUATIONS_PER_SPACE: u64 = 16;
/// An exploration may do so many times the work of retracing its path, or a deep task would spend
/// most of its time on that.
const WORK_PER_RETRACING: Work = 8;

/// How far one exploration may go.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub(super) work: Work,
    pub(super) evaluations: u64,
    pub(super) layouts: usize,
    pub(super) upper_bound: f64,
    /// Whether only the cheapest layout of a topology is wanted.
    pub(super) cheapest_only: bool,
}

/// What one exploration came to.
#[derive(Default)]
pub(super) struct Explored {
    pub(super) work: Work,
    /// The dead ends and the layouts.
    pub(super) evaluations: u64,
    pub(super) leaves: Vec<Leaf>,
    /// What is left of the task, if it paused.
    pub(super) rest: Option<Task>,
}

/// A layout within the bounds.
pub(super) struct Leaf {
    pub(super) found: Found,
    /// The exploration's evaluations up to it.
    pub(super) evaluations: u64,
}

struct Frame {
    step: Step,
    /// The values that are left, as positions in the one list of them.
    left: std::ops::Range<usize>,
}

struct DepthFirst<'a, T: Tree> {
    tree: &'a T,
    budget: Budget,
    brief: &'a Brief,
    /// One for each frame, and spare ones to reuse.
    nodes: Vec<T::Node>,
    frames: Vec<Frame>,
    values: Vec<u32>,
    topology_bound: Option<f64>,
    seed: Option<u64>,
    explored: Explored,
}

/// Explores a task until it or the budget ends.
pub(super) fn explore<T: Tree>(tree: &T, task: &Task, budget: Budget, brief: &Brief) -> Explored {
    let mut search = DepthFirst {
        tree,
        budget,
        brief,
        nodes: vec![tree.root().clone()],
        frames: Vec::new(),
        values: Vec::new(),
        topology_bound: task.topology_bound,
        seed: task.seed,
        explored: Explored::default(),
    };
    search.retrace(task);
    // Retracing is not charged, so that every exploration gets somewhere.
    let retracing = std::mem::take(&mut search.explored.work);
    let budget = if task.is_probe() {
        let evaluations = PROBE_EVALUATIONS_PER_SPACE * brief.spaces.len() as u64;
        Budget { work: PROBE_WORK, evaluations: budget.evaluations.min(evaluations), ..budget }
    } else {
        Budget { work: budget.work.max(WORK_PER_RETRACING * retracing), ..budget }
    };
    loop {
        while search.frames.pop_if(|frame| frame.left.is_empty()).is_some() {}
        let Some(frame) = search.frames.last() else { return search.explored };
        let Explored { work, evaluations, ref leaves, .. } = search.explored;
        if work >= budget.work
            || evaluations >= budget.evaluations
            || leaves.len() >= budget.layouts
        {
            return Explored { rest: (!task.is_probe()).then(|| search.rest()), ..search.explored };
        }
        let share = frame.step.share;
        // The next value of any other variable leads to another topology.
        if !frame.step.variable.is_dimension() {
            search.topology_bound = None;
        }
        if search.descend() { search.visit(share) } else { search.explored.evaluations += 1 }
    }
}

impl<T: Tree> DepthFirst<'_, T> {
    fn upper_bound(&self) -> f64 {
        self.budget.upper_bound.min(self.topology_bound.unwrap_or(f64::INFINITY))
    }

    /// Rebuilds the stack along a task's path.
    fn retrace(&mut self, task: &Task) {
        if task.path.is_empty() {
            self.visit(task.share);
        }
        for (depth, &step) in task.path.iter().enumerate() {
            let left = self.open(step);
            // A lower upper bound may have cut off the branch that was under way.
            let is_under_way = depth + 1 < task.path.len() && left.first() == Some(&step.from);
            if !(is_under_way && self.descend()) {
                return;
            }
        }
    }

    /// Adds a frame for the newest node, and returns its values.
    fn open(&mut self, step: Step) -> &[u32] {
        let start = self.frames.last().map_or(0, |frame| frame.left.end);
        self.values.truncate(start);
        self.tree.values(&self.nodes[self.frames.len()], step.variable, &mut self.values);
        debug_assert!(self.values[start..].is_sorted(), "a task's ranges need rising values");
        let position = |bound| start + self.values[start..].partition_point(|&it| it < bound);
        let left = position(step.from)..position(step.end);
        if let Some(seed) =
            self.seed.filter(|&seed| !left.is_empty() && is_shuffled(step.variable, seed))
        {
            let first = hash::mix(seed, self.frames.len() as u64) % left.len() as u64;
            self.values[left.clone()].rotate_left(first as usize);
        }
        self.frames.push(Frame { step, left: left.clone() });
        &self.values[left]
    }

    /// Takes the next value of the top frame. Returns whether the node after it is alive.
    fn descend(&mut self) -> bool {
        let depth = self.frames.len();
        let is_dimension = self.frames[depth - 1].step.variable.is_dimension();
        let upper_bound = if is_dimension { self.upper_bound() } else { self.budget.upper_bound };
        if self.nodes.len() == depth {
            self.nodes.push(self.tree.root().clone());
        }
        let frame = &mut self.frames[depth - 1];
        let (above, below) = self.nodes.split_at_mut(depth);
        frame.step.from = self.values[frame.left.start];
        frame.left.start += 1;
        let decision = Decision { variable: frame.step.variable, value: frame.step.from };
        self.tree.assign(
            &above[depth - 1],
            decision,
            upper_bound,
            &mut below[0],
            &mut self.explored.work,
        )
    }

    /// Records the newest node if it is a leaf, and else opens a frame for it.
    fn visit(&mut self, share: f64) {
        match self.tree.branch(&self.nodes[self.frames.len()], &mut self.explored.work) {
            Next::DeadEnd => self.explored.evaluations += 1,
            Next::Layout(layout) => {
                self.explored.evaluations += 1;
                self.explored.work += work::LAYOUT_BLOCK * layout.blocks.len() as Work;
                let cost = self.brief.cost(&layout);
                if cost <= self.upper_bound() {
                    self.topology_bound = self.budget.cheapest_only.then(|| just_below(cost));
                    let found = Found { topology: self.brief.topology(&layout), layout, cost };
                    self.explored
                        .leaves
                        .push(Leaf { found, evaluations: self.explored.evaluations });
                }
            }
            Next::Branch(variable) => {
                let count = self.open(Step { variable, from: 0, end: u32::MAX, share }).len();
                self.explored.evaluations += u64::from(count == 0);
                if let Some(frame) = self.frames.last_mut() {
                    frame.step.share /= count.max(1) as f64;
                }
            }
        }
    }

    /// What is left, given that the top frame has a value left.
    fn rest(&self) -> Task {
        let mut task = Task { topology_bound: self.topology_bound, ..Task::default() };
        for (depth, Frame { step, left }) in self.frames.iter().enumerate() {
            let mut step = *step;
            let mut spare = &self.values[left.clone()];
            task.share += step.share * spare.len() as f64;
            if depth + 1 == self.frames.len() {
                step.from = spare[0];
                spare = &spare[1..];
            }
            // The highest variable with values to spare gives the largest part away. One topology
            // stays with one task, which knows the best that it has met there.
            if task.split_point.is_none() && !step.variable.is_dimension() {
                let later = &spare[spare.len() / 2..];
                let share = step.share * later.len() as f64;
                task.split_point = later.first().map(|&value| SplitPoint { depth, value, share });
            }
            task.path.push(step);
        }
        task
    }
}

/// Whether the probe with this seed starts a variable's values at a random one.
fn is_shuffled(variable: Variable, seed: u64) -> bool {
    match variable {
        // Any dimensions will do for a probe.
        Variable::Split(..) => false,
        // Rows that end level are the likeliest to work out, so half of the probes keep to them.
        Variable::Lowest | Variable::Level => seed.is_multiple_of(2),
        Variable::Contour
        | Variable::Place(_)
        | Variable::Corner { .. }
        | Variable::Filler
        | Variable::Pair(_) => true,
    }
}
