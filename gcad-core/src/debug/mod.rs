//! A timeline over one execution, on the engine that the search runs.
//!
//! An execution is first run to its end, which leaves a small record of each step and some checkpoints. Any step is
//! then reached by replaying from the checkpoint before it, so going backwards costs the same as going forwards.
//! This is the method of record-and-replay debuggers such as rr. It rests on one invariant: the same decisions give the
//! same steps, and nothing that looks at a step (a survey, the console, a condition) changes the machine's state.

mod backtrack;
mod breakpoints;
mod checkpoints;
mod choosing;
mod console;
mod edit;
mod evaluation;
mod expression;
mod files;
mod hits;
mod moment;
mod motion;
mod names;
mod offers;
mod scene;
mod stub;
mod sweep;
#[cfg(test)]
mod tests;
mod trace;
mod tree;
mod trigger;
mod variables;
mod variation;
mod wording;

use crate::limits::debugger as limits;
use std::sync::Arc;

use crate::design::GoalDesign;
use crate::diagnostic::Diagnostic;
use crate::engine::{Choice, Code, Pick, Scratch};
use crate::program::Program;
use crate::search::{self, FailureCount, Solution};
use crate::source::Span;
use crate::space::Rect;

#[doc(hidden)]
pub use backtrack::Retried;
pub use backtrack::{Backtracked, Wanted};
pub use breakpoints::Breakpoint;
pub use console::Answer;
pub use edit::Resumed;
#[doc(hidden)]
pub use files::find_copy;
pub use moment::{Event, Fault, Frame, Moment, Symbol};
pub use motion::{Mark, Motion, Stop};
pub use offers::{Blocker, Offer, Placement, Question, Refusal};
#[doc(hidden)]
pub use scene::Scene;
pub use stub::Stub;
pub use sweep::{Sweep, Trial};
pub use trace::Outcome;
pub use tree::Twig;
#[doc(hidden)]
pub use trigger::Trigger;
#[doc(hidden)]
pub use variables::{Handle, Variable};
#[doc(hidden)]
pub use wording::Fact;

use trace::Trace;

/// A direction in time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// Towards the end.
    Forwards,
    /// Towards the start.
    Backwards,
}

/// Why a program cannot be stepped through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// It has errors, other than Units that are not defined yet.
    Errors,
    /// It is a room brief alone, which is solved and not executed.
    Brief,
    /// It is a library.
    NoGoal,
}

impl Obstacle {
    /// What stands in the way of debugging a program with these diagnostics, if anything.
    pub fn of(program: &Program, diagnostics: &[Diagnostic]) -> Option<Obstacle> {
        if diagnostics.iter().any(|it| it.is_error() && it.code != "undefined-unit") {
            Some(Obstacle::Errors)
        } else if !program.has_goal() {
            Some(Obstacle::NoGoal)
        } else {
            program.goals.is_empty().then_some(Obstacle::Brief)
        }
    }
}

/// One execution with a position in it, and the other executions tried so far.
pub struct Timeline {
    subject: Subject,
    trace: Trace,
    tree: tree::Tree,
    armed: Vec<hits::Armed>,
}

/// A program, ready to be traced.
#[derive(Clone)]
struct Subject {
    program: Arc<Program>,
    code: Arc<Code>,
    scratch: Scratch,
}

impl Subject {
    fn new(program: Arc<Program>) -> Subject {
        let mut extended = Program::clone(&program);
        let scratch = Scratch::add_to(&mut extended);
        Subject { code: search::compile(&extended), program, scratch }
    }
}

impl Timeline {
    /// An execution that takes the first option of every choice, at its start.
    pub fn fresh(program: Arc<Program>) -> Timeline {
        Timeline::replaying(program, &[])
    }

    /// The execution that made a solution of this program, at its start.
    pub fn of_solution(program: Arc<Program>, solution: &Solution) -> Timeline {
        Timeline::replaying(program, &solution.entry.picks)
    }

    /// The sample execution of a failure of this program, at the failure.
    pub fn of_failure(program: Arc<Program>, failure: &FailureCount) -> Timeline {
        let mut timeline = Timeline::replaying(program, &failure.picks);
        timeline.go_to(timeline.last_step());
        timeline
    }

    fn replaying(program: Arc<Program>, picks: &[Pick]) -> Timeline {
        let subject = Subject::new(program);
        let trace = Trace::record(&subject, in_order(picks));
        Timeline { tree: tree::Tree::of(&trace), subject, trace, armed: Vec::new() }
    }

    /// Puts another execution of the same program on show.
    fn adopt(&mut self, trace: Trace, step: usize) {
        self.trace = trace;
        self.tree.add(&self.trace);
        self.rearm();
        self.go_to(step);
    }

    /// The program that is executed.
    pub fn program(&self) -> &Arc<Program> {
        &self.subject.program
    }

    /// How many steps lie behind.
    pub fn step(&self) -> usize {
        self.trace.position()
    }

    /// The step at which the execution has ended.
    pub fn last_step(&self) -> usize {
        self.trace.records.len() - 1
    }

    /// How the execution ends.
    pub fn outcome(&self) -> &Outcome {
        &self.trace.outcome
    }

    /// Jumps to a step, or to the last if there are fewer.
    pub fn go_to(&mut self, step: usize) {
        self.trace.seek(step.min(self.last_step()));
    }

    /// What the current goal has built by this step.
    pub fn design(&mut self) -> GoalDesign {
        let machine = &mut self.trace.machine;
        machine.latest_goal().map(|goal| machine.goal_design(goal)).unwrap_or_default()
    }

    /// A rectangle around all that the current goal builds or is refused, at any step. A view of it can hold still.
    pub fn bounds(&self) -> Option<Rect> {
        *self.trace.bounds.get(self.trace.machine.latest_goal()?)?
    }

    /// The solution that the execution ends in, to be kept in a run that has made so many evaluations.
    pub fn solution(&mut self, evaluations: u64) -> Option<Solution> {
        let step = self.step();
        let picks = self.trace.picks();
        self.go_to(self.last_step());
        let solution = Solution::of(&mut self.trace.machine, picks, evaluations);
        self.go_to(step);
        solution
    }
}

/// A chooser that makes these decisions, and after them takes first options.
fn in_order(picks: &[Pick]) -> impl FnMut(usize, Choice<'_>, Span) -> Pick {
    |index, choice, _| picks.get(index).copied().unwrap_or_else(|| choice.options.nth(0))
}
