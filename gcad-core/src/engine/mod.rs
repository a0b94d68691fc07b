//! One execution of a program.
//!
//! A [`Machine`] runs until it needs a decision, and its owner makes that decision. So evolution,
//! enumeration, replay and a person in the debugger all drive the same engine, and watching it
//! step by step costs a search nothing. Its [`State`] is flat data: copying it is a checkpoint.
//!
//! It is an interpreter over an explicit stack of frames. The files stand in layers, and each uses
//! only those before it:
//!
//! 1. Data: `value`, `failure`, `choice`, `heap` and `unit_code`.
//! 2. What an execution builds: `world`, and `goal_map` with its `extents` and `boundary`.
//! 3. The compiled program (`code`, made by `compile`), and the `state` of one execution.
//! 4. Taking steps: `connectives`, `calls`, `formulae`, `placing`, and the `fast_path` around them.
//! 5. Between executions: `checkpoint`, `memo` and `collector`.
//! 6. Reading an execution: `results`, `blame`, `explain`, `lookahead` and the `inspect` files.
//!
//! Invariant: what an execution builds, and its count of steps, depend only on the program and the
//! decisions. They never depend on a cache, nor on whether it ran or went step by step.

mod ancestry;
mod arguments;
mod blame;
mod boundary;
mod calls;
mod checkpoint;
mod choice;
mod choice_formulae;
mod code;
mod collector;
mod compile;
mod connectives;
mod explain;
mod extents;
mod failure;
mod fast_path;
mod formulae;
mod goal_map;
mod heap;
mod hotel_type;
mod inspect;
mod inspect_probe;
mod inspect_scope;
mod inspect_values;
mod lookahead;
mod measures;
mod memo;
mod missing_names;
mod objectives;
mod placing;
mod results;
mod state;
mod survey;
#[cfg(test)]
mod tests;
mod unit_code;
mod value;
mod walking;
mod world;

use std::sync::Arc;

pub(crate) use ancestry::Owners;
pub(crate) use checkpoint::Checkpoint;
pub(crate) use choice::{Choice, Options, Pick, Role};
pub(crate) use code::{Code, GivenGoal, Layouts};
pub(crate) use failure::{Failure, Reason};
pub(crate) use inspect::{Activity, MapMark, OpenUnit, Sizing};
pub(crate) use inspect_probe::{Evaluated, Scratch};
pub(crate) use inspect_scope::{Binding, Lookup};
pub(crate) use lookahead::PlaceOptions;
pub use objectives::Objective;
pub(crate) use results::Progress;
pub(crate) use state::{State, Status};
pub(crate) use survey::Candidate;
pub(crate) use value::Value;

use collector::Collector;
use heap::Heap;
use memo::Memo;

/// The steps between two looks at the clock: about a millisecond's worth.
const STEPS_BETWEEN_LOOKS: u64 = 1 << 14;

/// An execution was broken off before its end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interrupted;

/// Why [`Machine::run_until`] came back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stop {
    Steps,
    BetweenGoals,
    /// It needs a decision, or has ended.
    Waiting,
}

/// Executes one compiled program, again and again.
pub(crate) struct Machine {
    code: Arc<Code>,
    heap: Heap,
    collector: Collector,
    state: State,
    memo: Memo,
    /// The count of steps at which [`run_unless`](Machine::run_unless) last looked for an interruption.
    looked_at: u64,
    /// Whether its owner may read symbols. If not, an output that the program never reads is not made.
    is_watched: bool,
}

/// The parts of a [`Machine`], borrowed apart.
struct Execution<'a> {
    code: &'a Code,
    heap: &'a mut Heap,
    state: &'a mut State,
    /// The weight that the heap may reach.
    heap_limit: usize,
    is_watched: bool,
}

impl Machine {
    pub(crate) fn new(code: Arc<Code>) -> Machine {
        let heap = code.heap.clone();
        Machine {
            state: State::new(&code),
            memo: Memo::new(&code),
            collector: Collector::new(&heap),
            looked_at: 0,
            is_watched: true,
            heap,
            code,
        }
    }

    /// Goes back to the start. Every [`State`] saved before becomes invalid.
    pub(crate) fn restart(&mut self) {
        self.trim_heap();
        self.is_watched = true;
        self.state.reset(&self.code);
    }

    fn trim_heap(&mut self) {
        if self.collector.start_execution(&mut self.heap, &self.code.heap) {
            self.memo.clear();
        }
    }

    /// The whole state, to copy as a checkpoint. It is valid in this machine until the next [`restart`](Machine::restart).
    pub(crate) fn state(&self) -> &State {
        &self.state
    }

    pub(crate) fn restore(&mut self, state: &State) {
        self.state.clone_from(state);
        self.collector.start_branch(&self.heap);
    }

    pub(crate) fn status(&self) -> Status {
        self.state.status
    }

    fn execution(&mut self) -> Execution<'_> {
        Execution {
            code: &self.code,
            heap: &mut self.heap,
            state: &mut self.state,
            heap_limit: self.collector.limit(),
            is_watched: self.is_watched,
        }
    }

    /// Takes one step, if it is [`Status::Running`]: starts a goal, enters or leaves a Unit, or executes
    /// an atomic reference as far as its first choice. It stops at a choice even if there is one option.
    pub(crate) fn step(&mut self) {
        if matches!(self.state.status, Status::Running) {
            self.execution().step();
        }
    }

    /// Runs to the end, or to the next choice that has more than one option.
    pub(crate) fn run(&mut self) -> Option<Choice<'_>> {
        while self.run_until(u64::MAX) != Stop::Waiting {
            self.step();
        }
        self.choice()
    }

    /// Like [`run`](Machine::run), but a long execution asks now and then whether to go on.
    /// It is for searches: until the next restart, symbols that the program never reads may lack their values.
    #[inline]
    pub(crate) fn run_unless(
        &mut self,
        interrupted: &dyn Fn() -> bool,
    ) -> Result<Option<Choice<'_>>, Interrupted> {
        self.is_watched = false;
        let is_at_start = self.state.steps == 0;
        match self.memo.opening().filter(|_| is_at_start) {
            Some(opening) => self.state.clone_from(opening),
            None => {
                self.run_with_memo(interrupted)?;
                if is_at_start {
                    self.memo.note_opening(&self.state);
                }
            }
        }
        debug_assert!(self.state.is_consistent(&self.code));
        Ok(self.choice())
    }

    #[inline(never)]
    fn run_with_memo(&mut self, interrupted: &dyn Fn() -> bool) -> Result<(), Interrupted> {
        self.looked_at = self.looked_at.min(self.state.steps);
        let mut goal_start = None;
        loop {
            match self.run_until(self.looked_at + STEPS_BETWEEN_LOOKS) {
                Stop::Steps if interrupted() => return Err(Interrupted),
                Stop::Steps => self.looked_at = self.state.steps,
                Stop::BetweenGoals => {
                    if let Some(start) = goal_start.take() {
                        self.memo.note_result(start, &self.state);
                    }
                    if !self.memo.skip_goal(&mut self.state) {
                        goal_start = self.memo.start_goal(&mut self.state);
                        self.step();
                    }
                }
                Stop::Waiting => break,
            }
        }
        if let Some(start) = goal_start.filter(|_| self.state.is_choosing()) {
            self.memo.note_choice(&start);
        }
        Ok(())
    }

    #[inline(never)]
    fn run_until(&mut self, steps: u64) -> Stop {
        let mut execution = self.execution();
        loop {
            match execution.state.status {
                Status::Running if execution.state.steps >= steps => return Stop::Steps,
                Status::Running if execution.state.frames.is_empty() => return Stop::BetweenGoals,
                Status::Running => execution.run_fast_path(steps),
                Status::Choosing => {
                    if !execution.choose_if_forced() {
                        return Stop::Waiting;
                    }
                }
                Status::Confirmed | Status::Disconfirmed(_) => return Stop::Waiting,
            }
        }
    }

    /// The decision that it waits for.
    #[inline(always)]
    pub(crate) fn choice(&self) -> Option<Choice<'_>> {
        if self.state.is_choosing() { Some(self.state.choice()) } else { None }
    }

    /// Takes the option most like `pick`. If there is none, the execution is disconfirmed.
    pub(crate) fn choose(&mut self, pick: Pick) {
        if self.state.is_choosing() {
            self.execution().choose(pick);
        }
    }

    /// Executes from the start with these decisions: one for each choice of more than one option.
    pub(crate) fn replay(&mut self, picks: &[Pick]) -> Status {
        self.restart();
        for &pick in picks {
            self.run();
            self.choose(pick);
        }
        self.run();
        self.status()
    }
}
