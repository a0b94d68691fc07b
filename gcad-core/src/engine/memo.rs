//! Not executing again what cannot turn out differently.
//!
//! Two things are memoised, for the executions of a search:
//!
//! - The *opening*, all that comes before the first decision. It is a copy of the state.
//! - A goal that has no choice. Its inputs are constants, so its result depends only on the earlier
//!   Units that it instances. Those depend on the decisions up to the end of their goal, which a
//!   hash stands for. Its objects are known by their positions, so the World must also have the
//!   size that it had.
//!
//! Invariant: a memoised stretch leaves the state that executing it would, the count of steps
//! included. So a search cannot tell which thread's machine made an attempt. All that is kept here
//! holds numbers of lists, and is dropped with the heap.

use super::code::{Code, GoalBody};
use super::goal_map::GoalMap;
use super::state::State;
use super::value::Value;
use super::world::{Growth, WorldSize};
use crate::limits;

/// A shorter stretch is executed about as quickly as it is copied.
const LEAST_STEPS: u64 = 16;
/// One step takes as long as copying about this many bytes.
const BYTES_IN_A_STEP: u64 = 1024;
/// The results kept for one goal. Earlier goals may leave Worlds of a few different sizes.
const RESULTS_FOR_A_GOAL: usize = 8;
/// All the results of goals together take at most about this much memory.
const MOST_BYTES: usize = 32 << 20;

pub(super) struct Memo {
    /// False for a program with given goals, whose options come from outside the engine.
    is_enabled: bool,
    opening: Option<State>,
    goals: Vec<GoalMemo>,
    bytes: usize,
}

#[derive(Default)]
struct GoalMemo {
    /// Set once it was seen to need a decision. It is not looked at again.
    has_choices: bool,
    /// The oldest first.
    results: Vec<GoalResult>,
}

/// The point at which a goal started, kept until it is known whether the goal has a choice.
pub(super) struct GoalStart {
    goal: usize,
    world: WorldSize,
    steps: u64,
}

struct GoalResult {
    world: WorldSize,
    source: Option<Source>,
    growth: Growth,
    map: GoalMap,
    outputs: Value,
    steps: u64,
    placed: u32,
    called: u32,
    bytes: usize,
}

/// The latest earlier goal that a goal took a Unit from, and the hash of the decisions up to its end.
#[derive(Clone, Copy)]
struct Source {
    goal: usize,
    decisions: u64,
}

impl Memo {
    pub(super) fn new(code: &Code) -> Memo {
        Memo {
            is_enabled: code.goals.iter().all(|goal| matches!(goal.body, GoalBody::Call(..))),
            opening: None,
            goals: code.goals.iter().map(|_| GoalMemo::default()).collect(),
            bytes: 0,
        }
    }

    pub(super) fn clear(&mut self) {
        self.opening = None;
        self.goals.iter_mut().for_each(|goal| goal.results.clear());
        self.bytes = 0;
    }

    /// The state at the first decision, if it is kept.
    pub(super) fn opening(&self) -> Option<&State> {
        self.opening.as_ref()
    }

    pub(super) fn note_opening(&mut self, state: &State) {
        if self.is_enabled && is_worth_keeping(state.steps, || state.bytes()) {
            self.opening = Some(state.clone());
        }
    }

    /// Takes a state that is between goals past the next one, if its result is known.
    pub(super) fn skip_goal(&self, state: &mut State) -> bool {
        let Some(goal) = self.goals.get(state.goal_outputs.len()) else { return false };
        let applies = |result: &&GoalResult| {
            state.world.has_size(&result.world)
                && result.source.is_none_or(|it| state.goal_decisions[it.goal] == it.decisions)
                && state.steps + result.steps <= limits::STEPS
        };
        let Some(result) = goal.results.iter().find(applies) else { return false };
        state.goal_units.push(state.world.units.len() as u32);
        state.end_goal(result.outputs);
        state.world.grow(&result.growth);
        state.map.clone_from(&result.map);
        state.steps += result.steps;
        state.placed = result.placed;
        state.called = result.called;
        true
    }

    /// Starts to watch the goal that comes next, unless that is no use.
    pub(super) fn start_goal(&self, state: &mut State) -> Option<GoalStart> {
        let goal = state.goal_outputs.len();
        // Before the first decision, the opening covers it.
        if !self.is_enabled || state.decisions == 0 || self.goals.get(goal)?.has_choices {
            return None;
        }
        state.world.latest_found = None;
        Some(GoalStart { goal, world: state.world.size(), steps: state.steps })
    }

    pub(super) fn note_choice(&mut self, start: &GoalStart) {
        self.goals[start.goal].has_choices = true;
    }

    /// Keeps the result of a goal that has just ended without a decision.
    pub(super) fn note_result(&mut self, start: GoalStart, state: &State) {
        debug_assert_eq!(state.goal_outputs.len(), start.goal + 1);
        let is_built = |unit: u32| state.goal_units.iter().rposition(|&first| first <= unit);
        let source = (state.world.latest_found.and_then(is_built))
            .map(|goal| Source { goal, decisions: state.goal_decisions[goal] });
        // A result that depends on every decision so far would serve only if they all came again.
        // That includes a goal that instances its own Unit, since any earlier one might have come first.
        if source.is_some_and(|source| source.decisions == state.decisions) {
            return;
        }
        let steps = state.steps - start.steps;
        let bytes = state.bytes();
        let results = &mut self.goals[start.goal].results;
        if results.len() == RESULTS_FOR_A_GOAL {
            self.bytes -= results.remove(0).bytes;
        }
        if !is_worth_keeping(steps, || state.map.bytes()) || self.bytes + bytes > MOST_BYTES {
            return;
        }
        self.bytes += bytes;
        results.push(GoalResult {
            growth: state.world.growth_since(&start.world),
            world: start.world,
            source,
            map: state.map.clone(),
            outputs: state.goal_outputs[start.goal],
            steps,
            placed: state.placed,
            called: state.called,
            bytes,
        });
    }
}

fn is_worth_keeping(steps: u64, bytes: impl FnOnce() -> usize) -> bool {
    steps >= LEAST_STEPS && steps.saturating_mul(BYTES_IN_A_STEP) >= bytes() as u64
}
