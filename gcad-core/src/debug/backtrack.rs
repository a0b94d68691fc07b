//! Depth-first search from the execution on show, in either direction.
//!
//! Executions are in the order of their options. Backtracking goes to the next in that order, and its reverse
//! to the one before, so each undoes the other.

use std::sync::atomic::{AtomicBool, Ordering};

use super::offers::spread;
use super::trace::{Outcome, Trace};
use super::{Timeline, Way, in_order, limits};
use crate::engine::{Machine, Options, Pick, State, Status};
use crate::term::TOLERANCE;

/// A fresh start after this many attempts lets the machine drop what it has cached.
const ATTEMPTS_IN_A_ROUND: u64 = 2_000;
/// The most memory that the checkpoints of open choices take.
const CHECKPOINT_BYTES: usize = 16 << 20;

/// The kind of ending to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// A solution, other than the one on show.
    Solution,
    /// A disconfirmation.
    Failure,
}

/// What came of backtracking. Each number counts the executions passed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backtracked {
    /// The timeline stands at the ending that was wanted.
    Found(u64),
    /// There is no other in that direction. The timeline has not moved.
    Exhausted(u64),
    /// It was cancelled or has done its share of work. The timeline stands at the last execution tried.
    Paused(u64),
}

/// What came of [`Timeline::retry`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Retried {
    /// The timeline stands at something worth stopping at.
    Stopped,
    /// Every option has been tried. The timeline has not moved.
    Exhausted,
    /// The timeline stands at a later failure, and another call goes on from there.
    Unfinished,
}

/// A choice on the way to the current execution.
struct Level {
    pick: Pick,
    /// The option to try next.
    next: Option<Pick>,
    checkpoint: Option<State>,
}

impl Timeline {
    /// Goes to the next or the previous solution or failure.
    pub fn backtrack(&mut self, wanted: Wanted, way: Way, cancel: &AtomicBool) -> Backtracked {
        let ends_so = match self.outcome() {
            Outcome::Solution(_) => wanted == Wanted::Solution,
            Outcome::Failure(_) => wanted == Wanted::Failure,
            Outcome::TooLong => false,
        };
        if ends_so && way == Way::Forwards && self.step() < self.last_step() {
            self.go_to(self.last_step());
            return Backtracked::Found(0);
        }
        self.depth_first(Some(wanted), way, cancel)
    }

    /// Backtracks from a failure as the program itself would, to the next thing worth stopping at: a breakpoint after
    /// the changed decision, a solution, or a failure if `stops_at_failures`.
    #[doc(hidden)]
    pub fn retry(&mut self, stops_at_failures: bool, cancel: &AtomicBool) -> Retried {
        // Without breakpoints, executions that fail need not be traced at all.
        let skips_failures = self.armed.is_empty() && !stops_at_failures;
        let wanted = skips_failures.then_some(Wanted::Solution);
        let before = self.trace.decisions.clone();
        match self.depth_first(wanted, Way::Forwards, cancel) {
            Backtracked::Exhausted(_) => return Retried::Exhausted,
            Backtracked::Paused(_) => return Retried::Unfinished,
            Backtracked::Found(_) => {}
        }
        let mut pairs = before.iter().zip(self.trace.decisions.iter());
        let changed = pairs.find(|(old, new)| old.pick != new.pick).map_or(0, |(_, new)| new.step);
        if let Some(hit) = self.next_hit(changed, Way::Forwards) {
            self.go_to(hit);
        } else if !stops_at_failures && matches!(self.outcome(), Outcome::Failure(_)) {
            return Retried::Unfinished;
        }
        Retried::Stopped
    }

    /// Goes to the end of the next execution that ends as wanted. With `None`, any ending will do.
    fn depth_first(
        &mut self,
        wanted: Option<Wanted>,
        way: Way,
        cancel: &AtomicBool,
    ) -> Backtracked {
        let mut machine = Machine::new(self.subject.code.clone());
        let level = |pick| Level { pick, next: None, checkpoint: None };
        let mut levels: Vec<Level> = self.trace.picks().into_iter().map(level).collect();
        let mut work = descend(&mut machine, &mut levels, way);
        let shown = (machine.status() == Status::Confirmed).then(|| machine.identity());
        let mut passed = 0;
        let result = loop {
            let Some((open, next)) =
                levels.iter().enumerate().rev().find_map(|(at, level)| Some((at, level.next?)))
            else {
                return Backtracked::Exhausted(passed);
            };
            levels.truncate(open + 1);
            levels[open].pick = next;
            if passed % ATTEMPTS_IN_A_ROUND == ATTEMPTS_IN_A_ROUND - 1 {
                levels.iter_mut().for_each(|level| level.checkpoint = None);
            }
            work += descend(&mut machine, &mut levels, way);
            let is_confirmed = machine.status() == Status::Confirmed;
            let is_wanted = match wanted {
                Some(Wanted::Solution) => is_confirmed && Some(machine.identity()) != shown,
                Some(Wanted::Failure) => !is_confirmed,
                None => true,
            };
            if is_wanted {
                break Backtracked::Found(passed);
            }
            passed += 1;
            if work > limits::BACKTRACKING_WORK || cancel.load(Ordering::Relaxed) {
                break Backtracked::Paused(passed);
            }
        };
        let picks: Vec<Pick> = levels.iter().map(|level| level.pick).collect();
        self.adopt(Trace::record(&self.subject, in_order(&picks)), usize::MAX);
        result
    }
}

/// Executes with the levels' picks, and adds a level for each further choice. Returns the work done.
fn descend(machine: &mut Machine, levels: &mut Vec<Level>, way: Way) -> u64 {
    /// What an attempt costs beside its steps, in steps.
    const OVERHEAD: u64 = 20;
    let latest =
        levels.iter().enumerate().rev().find_map(|(at, it)| Some((at, it.checkpoint.as_ref()?)));
    let mut at = latest.map_or(0, |(at, _)| at);
    match latest {
        Some((_, state)) => machine.restore(state),
        None => machine.restart(),
    }
    let start = machine.steps();
    while let Some(choice) = machine.run() {
        if at == levels.len() {
            levels.push(Level {
                pick: outermost(choice.options, way),
                next: None,
                checkpoint: None,
            });
        }
        let level = &mut levels[at];
        level.next = neighbour(choice.options, level.pick, way);
        at += 1;
        if level.checkpoint.is_none() && at * machine.state_bytes() < CHECKPOINT_BYTES {
            level.checkpoint = Some(machine.state().clone());
        }
        machine.choose(level.pick);
    }
    machine.steps() - start + OVERHEAD
}

/// The option that a search in this direction tries first.
fn outermost(options: Options<'_>, way: Way) -> Pick {
    match (way, options) {
        (Way::Forwards, _) => options.nth(0),
        (Way::Backwards, Options::Reals { high, .. }) => Pick::Number(high),
        (Way::Backwards, _) => options.nth(options.count().unwrap_or(1) - 1),
    }
}

fn neighbour(options: Options<'_>, pick: Pick, way: Way) -> Option<Pick> {
    if let (Options::Reals { .. }, Pick::Number(value)) = (options, pick) {
        let mut values = spread(options, limits::REAL_SAMPLES).into_iter();
        let found = match way {
            Way::Forwards => values.find(|&other| other > value + TOLERANCE),
            Way::Backwards => values.rfind(|&other| other < value - TOLERANCE),
        };
        return found.map(Pick::Number);
    }
    let position = options.position(pick)?;
    let next = if way == Way::Forwards { position + 1 } else { position.checked_sub(1)? };
    (next < options.count()?).then(|| options.nth(next))
}
