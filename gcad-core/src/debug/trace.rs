//! Recording an execution, and getting back to any of its steps.

use std::sync::Arc;

use smol_str::SmolStr;

use super::checkpoints::Checkpoints;
use super::{Subject, limits, names, offers};
use crate::engine::{Activity, Choice, Machine, MapMark, Pick, Status};
use crate::source::Span;
use crate::space::Rect;

/// How an execution ends.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// It is confirmed, with this objective if it has one.
    Solution(Option<f64>),
    /// It is disconfirmed, for this reason.
    Failure(String),
    /// It goes on for longer than the debugger follows it.
    TooLong,
}

impl Outcome {
    pub(super) fn of(machine: &mut Machine) -> Outcome {
        match machine.status() {
            Status::Confirmed => Outcome::Solution(machine.objective()),
            Status::Disconfirmed(failure) => Outcome::Failure(machine.explain(failure.reason)),
            Status::Running | Status::Choosing => Outcome::TooLong,
        }
    }
}

/// What is known of a step without going there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub(super) activity: Activity,
    pub(super) span: Span,
    pub(super) depth: u16,
    /// The innermost Unit's definition.
    pub(super) definition: u32,
    pub(super) objects: u32,
    pub(super) fingerprint: u32,
    /// Whether the step that led here changed the map, and whether it was disconfirmed, for good or not.
    pub(super) changed_map: bool,
    pub(super) disconfirmed: bool,
}

/// A choice of more than one option, as it was made.
#[derive(Clone, Debug)]
pub(super) struct Decision {
    pub(super) step: usize,
    pub(super) address: u64,
    pub(super) pick: Pick,
    /// Rises with the option's position.
    pub(super) order: f64,
    pub(super) is_numeric: bool,
    /// What was decided, and the option's name if the pick does not tell it.
    pub(super) subject: SmolStr,
    pub(super) name: SmolStr,
}

pub(super) struct Trace {
    pub(super) machine: Machine,
    /// One for each position, so one more than there are steps.
    pub(super) records: Vec<Record>,
    pub(super) decisions: Arc<[Decision]>,
    pub(super) outcome: Outcome,
    /// For each goal that started.
    pub(super) bounds: Vec<Option<Rect>>,
    checkpoints: Checkpoints,
    position: usize,
}

impl Trace {
    /// Runs an execution to its end, and goes back to its start.
    /// `decide` gets each real choice with the number of those before it, and with its place.
    pub(super) fn record(
        subject: &Subject,
        mut decide: impl FnMut(usize, Choice<'_>, Span) -> Pick,
    ) -> Trace {
        let mut machine = Machine::new(subject.code.clone());
        let mut records = Vec::new();
        let mut decisions = Vec::new();
        let mut bounds = Vec::new();
        let mut checkpoints = Checkpoints::new();
        let mut mark = MapMark::default();
        loop {
            let step = records.len();
            let record = Record::of(&mut machine, subject, mark);
            records.push(record);
            if record.changed_map {
                widen(&mut bounds, &machine, machine.rects_since(mark));
            }
            mark = machine.map_mark();
            // Passing the limit on memory depends on what is cached, so the last step is never replayed.
            let is_last = record.activity == Activity::End || step == limits::STEPS;
            checkpoints.offer(&machine, step, step == 0 || is_last);
            if is_last {
                break;
            }
            let choice = machine.choice().filter(|choice| choice.options.count() != Some(1));
            let pick = choice.map(|choice| {
                let pick = decide(decisions.len(), choice, record.span);
                decisions.push(Decision::of(&machine, choice, step, pick));
                pick
            });
            advance(&mut machine, pick);
        }
        let refused = offers::refused_rect(&mut machine);
        widen(&mut bounds, &machine, refused.into_iter());
        let mut trace = Trace {
            outcome: Outcome::of(&mut machine),
            position: records.len() - 1,
            decisions: decisions.into(),
            checkpoints,
            machine,
            records,
            bounds,
        };
        trace.seek(0);
        trace
    }

    pub(super) fn position(&self) -> usize {
        self.position
    }

    pub(super) fn seek(&mut self, step: usize) {
        let checkpoint = self.checkpoints.before(step);
        // Going on from the current step is quicker, if that lies between the checkpoint and the goal.
        if !(checkpoint.step..=step).contains(&self.position) {
            self.machine.restore(&checkpoint.state);
            self.position = checkpoint.step;
        }
        self.replay_to(step);
    }

    /// Goes forwards step by step.
    pub(super) fn replay_to(&mut self, step: usize) {
        let first = self.decisions.partition_point(|decision| decision.step < self.position);
        let mut decisions = self.decisions[first..].iter().peekable();
        for position in self.position..step {
            let decision = decisions.next_if(|decision| decision.step == position);
            advance(&mut self.machine, decision.map(|decision| decision.pick));
        }
        self.position = step;
    }

    /// The position among the decisions of the one at a step.
    pub(super) fn decision_at(&self, step: usize) -> Option<usize> {
        self.decisions.binary_search_by_key(&step, |decision| decision.step).ok()
    }

    pub(super) fn picks(&self) -> Vec<Pick> {
        self.decisions.iter().map(|decision| decision.pick).collect()
    }
}

/// Takes one of the debugger's steps. A choice without a pick has only one option.
fn advance(machine: &mut Machine, pick: Option<Pick>) {
    match machine.choice().map(|choice| pick.unwrap_or_else(|| choice.options.nth(0))) {
        Some(pick) => machine.choose(pick),
        None => machine.step(),
    }
    while machine.is_in_passing() {
        machine.step();
    }
}

/// Grows the bounds of the machine's goal, which start as those of its map.
pub(super) fn widen(
    bounds: &mut Vec<Option<Rect>>,
    machine: &Machine,
    rects: impl Iterator<Item = Rect>,
) {
    let Some(goal) = machine.latest_goal() else { return };
    if bounds.len() <= goal {
        bounds.resize(goal + 1, None);
    }
    let known = bounds[goal].or_else(|| machine.map_extent());
    bounds[goal] = rects.filter(|rect| rect.is_bounded()).chain(known).reduce(Rect::union);
}

impl Record {
    fn of(machine: &mut Machine, subject: &Subject, mark: MapMark) -> Record {
        let (activity, span) = machine.activity();
        Record {
            activity,
            span,
            depth: machine.depth() as u16,
            definition: machine.definition().map_or(u32::MAX, |definition| definition as u32),
            objects: machine.object_count() as u32,
            fingerprint: machine.fingerprint(mark) as u32,
            changed_map: machine.map_mark() != mark,
            disconfirmed: matches!(machine.status(), Status::Disconfirmed(_))
                || machine.forgiven(subject.scratch).is_some(),
        }
    }
}

impl Decision {
    fn of(machine: &Machine, choice: Choice<'_>, step: usize, pick: Pick) -> Decision {
        let position = choice.options.position(pick);
        let name = match (pick, position) {
            (Pick::Index(_), Some(index)) => machine.option_name(index as usize).into(),
            (Pick::Index(_), None) | (Pick::Number(_) | Pick::Place(_), _) => SmolStr::default(),
        };
        Decision {
            step,
            address: choice.address,
            pick,
            order: if let Pick::Number(value) = pick {
                value
            } else {
                position.unwrap_or(0) as f64
            },
            is_numeric: matches!(pick, Pick::Number(_))
                || (name.parse::<f64>().is_ok() && machine.member_numbers().is_some()),
            subject: names::subject(machine).into(),
            name,
        }
    }

    pub(super) fn label(&self) -> String {
        match self.pick {
            Pick::Index(_) => format!("{} = {}", self.subject, self.name),
            Pick::Number(value) => format!("{} = {}", self.subject, crate::text::number(value)),
            Pick::Place(ocs) => format!("{} {}", self.subject, names::place_name(ocs)),
        }
    }
}
