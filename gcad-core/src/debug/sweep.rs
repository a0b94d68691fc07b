//! One numeric choice, taken through its range while the other decisions hold.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering};

use super::offers::{self, Question, spread};
use super::trace::{Outcome, widen};
use super::variation::Variation;
use super::{Timeline, limits};
use crate::design::GoalDesign;
use crate::engine::{Machine, Options, Pick};
use crate::space::Rect;
use crate::term::TOLERANCE;

/// How often the gap between a value that works and one that fails is halved.
const BISECTIONS: usize = 16;

/// The executions that differ from one in a single number.
pub struct Sweep {
    /// What the number is.
    pub name: String,
    /// Rising by value.
    pub trials: Vec<Trial>,
    /// The trial that is the execution itself.
    pub origin: usize,
    step: usize,
    machine: Machine,
    variation: Variation,
    bounds: Vec<Option<Rect>>,
}

/// One value of a [`Sweep`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// The number.
    pub value: f64,
    /// How the execution ends with it.
    pub outcome: Outcome,
    pick: Pick,
}

impl Trial {
    /// Whether the execution is not confirmed.
    pub fn fails(&self) -> bool {
        !matches!(self.outcome, Outcome::Solution(_))
    }
}

impl Timeline {
    /// Every choice among numbers: its step, and what was decided.
    pub fn numeric_choices(&self) -> impl Iterator<Item = (usize, String)> {
        self.trace.decisions.iter().filter(|it| it.is_numeric).map(|it| (it.step, it.label()))
    }

    /// Sweeps the choice at this step. If it is cancelled, it has fewer trials.
    pub fn sweep(&self, cancel: &AtomicBool) -> Result<Sweep, String> {
        let machine = &self.trace.machine;
        let decisions = &self.trace.decisions;
        let index = self.trace.decision_at(self.step()).filter(|&it| decisions[it].is_numeric);
        let (index, choice) =
            index.zip(machine.choice()).ok_or("There is no choice among numbers at this step")?;
        let values = values(machine, choice.options, decisions[index].pick);
        let mut sweep = Sweep {
            name: decisions[index].subject.to_string(),
            trials: Vec::new(),
            origin: 0,
            step: self.step(),
            machine: Machine::new(self.subject.code.clone()),
            variation: Variation::at(decisions, index),
            bounds: Vec::new(),
        };
        for (value, pick) in values {
            if pick != decisions[index].pick && cancel.load(Ordering::Relaxed) {
                continue;
            }
            let trial = sweep.attempt(value, pick);
            if let Some(last) = sweep.trials.last().filter(|last| last.fails() != trial.fails()) {
                let edge = sweep.edge(choice.options, last.clone(), trial.clone());
                sweep.trials.extend(edge);
            }
            sweep.trials.push(trial);
        }
        sweep.trials.dedup_by(|a, b| a.pick == b.pick);
        sweep.origin =
            sweep.trials.iter().position(|it| it.pick == decisions[index].pick).unwrap_or(0);
        Ok(sweep)
    }

    /// Makes one trial of a sweep of this execution the one on show, at its end.
    pub fn take_trial(&mut self, sweep: &Sweep, trial: usize) -> Result<(), String> {
        self.go_to(sweep.step);
        self.vary(sweep.trials.get(trial).ok_or("There is no such trial")?.pick)?;
        self.go_to(self.last_step());
        Ok(())
    }
}

/// The values to try, rising, the one that was taken among them.
fn values(machine: &Machine, options: Options<'_>, taken: Pick) -> Vec<(f64, Pick)> {
    let mut values: Vec<(f64, Pick)> = match taken {
        Pick::Number(own) => {
            let others = spread(options, limits::SWEEP_SAMPLES).into_iter();
            let others = others.filter(|value| (value - own).abs() > TOLERANCE);
            others.chain([own]).map(|value| (value, Pick::Number(value))).collect()
        }
        Pick::Index(_) | Pick::Place(_) => {
            let members = machine.member_numbers().unwrap_or_default();
            let stride = members.len().div_ceil(limits::SWEEP_SAMPLES as usize) as u32;
            let all = members.into_iter().zip(0..);
            let sampled = all.filter(|&(_, at)| at % stride == 0 || Pick::Index(at) == taken);
            sampled.map(|(value, at)| (value, Pick::Index(at))).collect()
        }
    };
    values.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    values
}

impl Sweep {
    fn execute(&mut self, pick: Pick) {
        self.machine.restart();
        let mut index = 0;
        while let Some(choice) = self.machine.run() {
            let decided = self.variation.decide(pick, index, choice);
            self.machine.choose(decided);
            index += 1;
        }
    }

    fn attempt(&mut self, value: f64, pick: Pick) -> Trial {
        self.execute(pick);
        let refused = offers::refused_rect(&mut self.machine);
        let rects = self.machine.visible_shapes().into_iter().map(|(rect, ..)| rect).chain(refused);
        widen(&mut self.bounds, &self.machine, rects);
        Trial { value, outcome: Outcome::of(&mut self.machine), pick }
    }

    /// The two values, between two trials, at which working turns into failing or back.
    fn edge(&mut self, options: Options<'_>, mut low: Trial, mut high: Trial) -> [Trial; 2] {
        for _ in 0..BISECTIONS {
            let middle = options.nearest(Pick::Number(low.value.midpoint(high.value)));
            let is_new = |pick: &Pick| *pick != low.pick && *pick != high.pick;
            let Some(pick @ Pick::Number(value)) = middle.filter(is_new) else { break };
            let trial = self.attempt(value, pick);
            if trial.fails() == low.fails() { low = trial } else { high = trial }
        }
        [low, high]
    }

    /// The stretches of values in which every trial fails.
    pub fn failing(&self) -> Vec<RangeInclusive<f64>> {
        let stretches = self.trials.chunk_by(|a, b| a.fails() == b.fails());
        stretches
            .filter(|it| it[0].fails())
            .map(|it| it[0].value..=it[it.len() - 1].value)
            .collect()
    }

    /// What a trial builds in the last goal that it reaches, a rectangle that holds that goal in every trial,
    /// and the placement at which it fails, if it does.
    pub fn look_at(&mut self, trial: usize) -> (GoalDesign, Option<Rect>, Option<Question>) {
        let Some(pick) = self.trials.get(trial).map(|trial| trial.pick) else {
            return Default::default();
        };
        self.execute(pick);
        let goal = self.machine.latest_goal();
        let machine = &mut self.machine;
        (
            goal.map(|goal| machine.goal_design(goal)).unwrap_or_default(),
            goal.and_then(|goal| *self.bounds.get(goal)?),
            offers::refused_rect(machine).map(|_| Question::of(machine, None)),
        )
    }
}
