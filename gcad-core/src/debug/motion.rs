//! Moving along the timeline, both ways.

use super::trace::Record;
use super::{Breakpoint, Timeline};
use crate::engine::Activity;

/// A direction in time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// Towards the end.
    Forwards,
    /// Towards the start.
    Backwards,
}

/// How far to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// One step, into Units and choices.
    Into,
    /// Past a whole reference.
    Over,
    /// Out of the innermost Unit.
    Out,
    /// To a breakpoint.
    Continue,
    /// To a choice that has more than one option.
    Choice,
    /// To a step that changed the map.
    Build,
}

/// Why a motion stopped.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// It came as far as it was asked to.
    Arrived,
    /// It met a breakpoint.
    Breakpoint(Breakpoint),
    /// It met the start or the end.
    Edge,
}

/// The most notable thing in a stretch of the timeline. Greater matters more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    /// Nothing but references.
    Plain,
    /// A choice of more than one option.
    Choice,
    /// The start of a goal.
    Goal,
    /// A breakpoint.
    Breakpoint,
}

impl Timeline {
    /// Moves. Any breakpoint on the way stops it, except on the way to a choice.
    pub fn go(&mut self, motion: Motion, way: Way) -> Stop {
        let (step, stop) = self.destination(self.step(), motion, way);
        self.go_to(step);
        stop
    }

    /// Makes a motion several times over, as one jump.
    pub fn go_times(&mut self, motion: Motion, way: Way, times: usize) -> Stop {
        let mut step = self.step();
        let mut stop = Stop::Arrived;
        for _ in 0..times {
            if stop == Stop::Arrived {
                (step, stop) = self.destination(step, motion, way);
            }
        }
        self.go_to(step);
        stop
    }

    fn destination(&self, from: usize, motion: Motion, way: Way) -> (usize, Stop) {
        let depth = self.trace.records[from].depth;
        let has_arrived = |step: usize, record: &Record| match motion {
            Motion::Into => true,
            Motion::Over => record.depth <= depth && record.activity != Activity::Choose,
            Motion::Out => record.depth < depth,
            Motion::Continue => false,
            Motion::Choice => {
                record.activity == Activity::Choose && self.trace.decision_at(step).is_some()
            }
            Motion::Build => record.changed_map,
        };
        let met = self.next_breakpoint(from, way).filter(|_| motion != Motion::Choice);
        let is_wanted = |&step: &usize| {
            met.is_some_and(|met| met.0 == step) || has_arrived(step, &self.trace.records[step])
        };
        let (found, edge) = match way {
            Way::Forwards => ((from + 1..=self.last_step()).find(is_wanted), self.last_step()),
            Way::Backwards => ((0..from).rev().find(is_wanted), 0),
        };
        match (found, met) {
            (Some(step), Some((at, it))) if at == step => (step, Stop::Breakpoint(it.clone())),
            (Some(step), _) => (step, Stop::Arrived),
            (None, _) => (edge, Stop::Edge),
        }
    }

    /// How many steps change the map.
    pub fn build_count(&self) -> usize {
        self.trace.records.iter().filter(|record| record.changed_map).count()
    }

    /// The timeline in so many cells, the first step in the first and the last in the last.
    pub fn marks(&self, cells: usize) -> Vec<Mark> {
        let mut marks = vec![Mark::Plain; cells];
        let choices = self.trace.decisions.iter().map(|decision| (decision.step, Mark::Choice));
        let goals = self.trace.records.iter().enumerate().skip(1);
        let goals = goals.filter(|it| it.1.activity == Activity::Goal).map(|it| (it.0, Mark::Goal));
        let hits = self.breakpoints.iter().flat_map(|armed| &armed.steps);
        for (step, mark) in choices.chain(goals).chain(hits.map(|&it| (it, Mark::Breakpoint))) {
            if let Some(cell) = marks.get_mut(self.cell_of(step, cells)) {
                *cell = mark.max(*cell);
            }
        }
        marks
    }

    /// The cell of [`Timeline::marks`] that holds a step.
    pub fn cell_of(&self, step: usize, cells: usize) -> usize {
        step * cells.saturating_sub(1) / self.last_step().max(1)
    }
}
