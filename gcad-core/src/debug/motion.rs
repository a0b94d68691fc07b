//! Moving along the timeline, both ways.

use super::breakpoints::Breakpoint;
use super::trace::Record;
use super::{Timeline, Way};
use crate::engine::Activity;
use crate::text::grouped;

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
        let hit = self.next_hit(from, way).filter(|_| motion != Motion::Choice);
        let is_wanted =
            |&step: &usize| hit == Some(step) || has_arrived(step, &self.trace.records[step]);
        let (found, edge) = match way {
            Way::Forwards => ((from + 1..=self.last_step()).find(is_wanted), self.last_step()),
            Way::Backwards => ((0..from).rev().find(is_wanted), 0),
        };
        match found {
            Some(step) if hit == found => (step, Stop::Breakpoint(self.breakpoint_at(step))),
            Some(step) => (step, Stop::Arrived),
            None => (edge, Stop::Edge),
        }
    }

    /// Goes back to the first step inside the open Unit at `level` of the stack.
    #[doc(hidden)]
    pub fn go_to_entry(&mut self, level: usize) {
        let earlier = &self.trace.records[..self.step()];
        let call = earlier.iter().rposition(|record| usize::from(record.depth) <= level);
        self.go_to(call.map_or(0, |call| call + 1));
    }

    /// Reads a step's number, or a share of the timeline such as `50%`.
    #[doc(hidden)]
    pub fn read_step(&self, text: &str) -> Result<usize, String> {
        let last = self.last_step();
        let step = match text.strip_suffix('%').map(|share| share.trim().parse::<f64>()) {
            Some(share) => share.ok().map(|share| (share / 100.0 * last as f64).round() as usize),
            None => text.replace(',', "").parse().ok(),
        };
        step.filter(|&step| step <= last).ok_or_else(|| {
            format!("A step is a number from 0 to {}, or a share such as 50%", grouped(last as f64))
        })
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
        let goals = goals.filter(|(_, record)| record.activity == Activity::Goal);
        let goals = goals.map(|(step, _)| (step, Mark::Goal));
        let hits = self.armed.iter().flat_map(|armed| &armed.steps);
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
