//! A search tree, and a walk through part of one that can stop anywhere and go on anywhere.

use serde::{Deserialize, Serialize};

use crate::hash;
use crate::plan::formula::Stretch;
use crate::plan::{Brief, Layout};

/// A count of effort that is the same on every machine. One unit takes a few nanoseconds.
pub(super) type Work = u64;

/// The work of one scout, and its evaluations for each space.
const SCOUT: (Work, u64) = (20_000_000, 16);

/// A way to search a brief. Every layout is at exactly one leaf.
pub(super) trait Tree: Sync {
    type Node: Clone;

    fn root(&self) -> &Self::Node;

    /// What there is to decide next.
    fn ask(&self, node: &Self::Node, work: &mut Work) -> Next;

    /// Appends the answers worth trying, rising. An answer means the same under any ceiling.
    fn options(&self, node: &Self::Node, question: Question, out: &mut Vec<u32>);

    /// Makes `child` the node after one answer. False if no layout there costs `ceiling` or less.
    fn answer(
        &self,
        node: &Self::Node,
        step: (Question, u32),
        ceiling: f64,
        child: &mut Self::Node,
        work: &mut Work,
    ) -> bool;
}

pub(super) enum Next {
    DeadEnd,
    Layout(Layout),
    Ask(Question),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Question {
    /// What size has the contour?
    Contour,
    /// Where is the next space of this class?
    Place(u8),
    /// Which space has a corner at this point, and reaches from it toward the high or the low end of each axis?
    Corner { floor: u8, at: [i16; 2], ends: [u8; 2] },
    /// Which space is next in the row, and does it close the hole?
    Filler,
    /// Which space of the row is the first to end lowest?
    Lowest,
    /// Does the next space of the row end there too?
    Level,
    /// How do the two spaces of this pair lie to each other?
    Pair(u16),
    /// Is this stretch at most so long? It is asked only once the topology is settled.
    Split(Stretch, i32),
}

/// A part of a tree that is still to be walked.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Task {
    /// Empty for the whole tree.
    path: Vec<Step>,
    /// What a layout may cost to improve on those met in the topology where the path ends.
    topology_ceiling: Option<f64>,
    /// The step and the answer at which to divide it, and the share of the tree that lies beyond.
    seam: Option<(usize, u32, f64)>,
    /// If it is a scout, the seed of the order in which it tries answers.
    seed: Option<u64>,
    /// An estimate of its share of the tree.
    pub(super) share: f64,
}

/// The answers `from..end` to one question. In all steps but the last, `from` is under way.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Step {
    question: Question,
    from: u32,
    end: u32,
    /// The share of the tree that each answer stands for.
    share: f64,
}

impl Task {
    pub(super) fn whole() -> Task {
        Task { share: 1.0, ..Task::default() }
    }

    /// A short walk from the root in a random order. It proves nothing, but may find layouts early.
    pub(super) fn scout(seed: u64) -> Task {
        Task { seed: Some(seed), ..Task::default() }
    }

    pub(super) fn is_scout(&self) -> bool {
        self.seed.is_some()
    }

    /// Takes off a later part, for another thread.
    pub(super) fn divide(&mut self) -> Option<Task> {
        let (depth, answer, share) = self.seam.take()?;
        let mut path = self.path[..=depth].to_vec();
        path[..depth].iter_mut().for_each(|step| step.end = step.from + 1);
        (path[depth].from, self.path[depth].end) = (answer, answer);
        self.share -= share;
        Some(Task { path, share, ..Task::default() })
    }
}

/// How far one walk may go.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub(super) work: Work,
    pub(super) evaluations: u64,
    pub(super) layouts: usize,
    pub(super) ceiling: f64,
    /// Whether only the cheapest layout of a topology is wanted.
    pub(super) cheapest_only: bool,
}

/// What one walk came to.
#[derive(Default)]
pub(super) struct Walked {
    pub(super) work: Work,
    /// The dead ends and the layouts.
    pub(super) evaluations: u64,
    /// Each with its cost and the count of evaluations up to it.
    pub(super) layouts: Vec<(Layout, f64, u64)>,
    pub(super) rest: Option<Task>,
}

/// The greatest cost that is less than this one by more than rounding.
pub(super) fn just_below(cost: f64) -> f64 {
    cost - 1e-12 * cost.abs() - f64::MIN_POSITIVE
}

struct Frame {
    step: Step,
    /// The answers that are left, as positions in the walk's one list of them.
    left: std::ops::Range<usize>,
}

struct Walk<'a, T: Tree> {
    tree: &'a T,
    allowance: Allowance,
    brief: &'a Brief,
    /// One for each frame, and spare ones to reuse.
    nodes: Vec<T::Node>,
    frames: Vec<Frame>,
    answers: Vec<u32>,
    topology_ceiling: Option<f64>,
    seed: Option<u64>,
    walked: Walked,
}

/// Walks a task depth first, until it or the allowance ends.
pub(super) fn walk<T: Tree>(tree: &T, task: &Task, allowance: Allowance, brief: &Brief) -> Walked {
    let mut walk = Walk {
        tree,
        allowance,
        brief,
        nodes: vec![tree.root().clone()],
        frames: Vec::new(),
        answers: Vec::new(),
        topology_ceiling: task.topology_ceiling,
        seed: task.seed,
        walked: Walked::default(),
    };
    walk.retrace(task);
    // Retracing is not charged, so that every walk gets somewhere. A deep one is allowed more, to make it worth while.
    let most_work = allowance.work.max(8 * std::mem::take(&mut walk.walked.work));
    let (most_work, most_evaluations) = match task.seed {
        Some(_) => (SCOUT.0, allowance.evaluations.min(SCOUT.1 * brief.spaces.len() as u64)),
        None => (most_work, allowance.evaluations),
    };
    loop {
        while walk.frames.pop_if(|frame| frame.left.is_empty()).is_some() {}
        let Some(frame) = walk.frames.last() else { return walk.walked };
        let Walked { work, evaluations, ref layouts, .. } = walk.walked;
        if work >= most_work
            || evaluations >= most_evaluations
            || layouts.len() >= allowance.layouts
        {
            return Walked { rest: (!task.is_scout()).then(|| walk.rest()), ..walk.walked };
        }
        let share = frame.step.share;
        if !matches!(frame.step.question, Question::Split(..)) {
            walk.topology_ceiling = None;
        }
        if walk.descend() { walk.visit(share) } else { walk.walked.evaluations += 1 }
    }
}

impl<T: Tree> Walk<'_, T> {
    fn ceiling(&self) -> f64 {
        self.allowance.ceiling.min(self.topology_ceiling.unwrap_or(f64::INFINITY))
    }

    fn retrace(&mut self, task: &Task) {
        if task.path.is_empty() {
            self.visit(task.share);
        }
        for (depth, &step) in task.path.iter().enumerate() {
            let left = self.open(step);
            // A lower ceiling may have cut off the branch that was under way.
            let is_under_way = depth + 1 < task.path.len() && left.first() == Some(&step.from);
            if !(is_under_way && self.descend()) {
                return;
            }
        }
    }

    /// Adds a frame for the newest node, and returns its answers.
    fn open(&mut self, step: Step) -> &[u32] {
        let start = self.frames.last().map_or(0, |frame| frame.left.end);
        self.answers.truncate(start);
        self.tree.options(&self.nodes[self.frames.len()], step.question, &mut self.answers);
        let position = |bound| start + self.answers[start..].partition_point(|&it| it < bound);
        let left = position(step.from)..position(step.end);
        if let Some(seed) = self.seed.filter(|_| !left.is_empty()) {
            let dice = hash::mix(seed, self.frames.len() as u64);
            // Rows that end level are the likeliest to work out, so half of the scouts keep to them.
            let is_free = match step.question {
                Question::Split(..) => false,
                Question::Lowest | Question::Level => seed.is_multiple_of(2),
                _ => true,
            };
            self.answers[left.clone()].rotate_left(if is_free {
                (dice % left.len() as u64) as usize
            } else {
                0
            });
        }
        self.frames.push(Frame { step, left: left.clone() });
        &self.answers[left]
    }

    /// Takes the next answer of the top frame. Returns whether the node after it is alive.
    fn descend(&mut self) -> bool {
        let depth = self.frames.len();
        let ceiling = match self.frames[depth - 1].step.question {
            Question::Split(..) => self.ceiling(),
            _ => self.allowance.ceiling,
        };
        if self.nodes.len() == depth {
            self.nodes.push(self.tree.root().clone());
        }
        let frame = &mut self.frames[depth - 1];
        let (above, below) = self.nodes.split_at_mut(depth);
        frame.step.from = self.answers[frame.left.start];
        frame.left.start += 1;
        let step = (frame.step.question, frame.step.from);
        self.tree.answer(&above[depth - 1], step, ceiling, &mut below[0], &mut self.walked.work)
    }

    fn visit(&mut self, share: f64) {
        match self.tree.ask(&self.nodes[self.frames.len()], &mut self.walked.work) {
            Next::DeadEnd => self.walked.evaluations += 1,
            Next::Layout(layout) => {
                self.walked.evaluations += 1;
                self.walked.work += 20 * layout.blocks.len() as Work;
                let cost = self.brief.cost(&layout);
                if cost <= self.ceiling() {
                    self.topology_ceiling = self.allowance.cheapest_only.then(|| just_below(cost));
                    self.walked.layouts.push((layout, cost, self.walked.evaluations));
                }
            }
            Next::Ask(question) => {
                let count = self.open(Step { question, from: 0, end: u32::MAX, share }).len();
                self.walked.evaluations += u64::from(count == 0);
                if let Some(frame) = self.frames.last_mut() {
                    frame.step.share /= count.max(1) as f64;
                }
            }
        }
    }

    /// What is left, given that the top frame has an answer left.
    fn rest(&self) -> Task {
        let mut task = Task { topology_ceiling: self.topology_ceiling, ..Task::default() };
        for (depth, Frame { step, left }) in self.frames.iter().enumerate() {
            let mut step = *step;
            let mut spare = &self.answers[left.clone()];
            task.share += step.share * spare.len() as f64;
            if depth + 1 == self.frames.len() {
                (step.from, spare) = (spare[0], &spare[1..]);
            }
            // One topology stays with one task, which knows the best that it has met there.
            if task.seam.is_none() && !matches!(step.question, Question::Split(..)) {
                let later = &spare[spare.len() / 2..];
                task.seam =
                    later.first().map(|&first| (depth, first, step.share * later.len() as f64));
            }
            task.path.push(step);
        }
        task
    }
}
