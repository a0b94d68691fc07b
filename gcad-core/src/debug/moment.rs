//! What there is to see at one step.

use super::offers::{self, Question};
use super::{Stub, Timeline, limits};
use crate::engine::{Activity, Machine, Reason, Status};
use crate::program::Connective;
use crate::source::Span;
use crate::text::{grouped, printable};

/// An execution at one step. Its text is safe to print.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moment {
    /// The reference, the goal or the outputs that come next.
    pub span: Span,
    /// What happens here.
    pub event: Event,
    /// The open Units, outermost first.
    pub stack: Vec<Frame>,
    /// The formula just disconfirmed and why, where `"at"` or a `G_REC` took that as an answer.
    pub forgiven: Option<String>,
    /// Equal at two steps of one execution only if [`Timeline::design`] is.
    pub design_key: (Option<usize>, usize, bool),
    /// How many of that design's objects, counted from its last, the latest reference made.
    pub new_objects: usize,
}

/// An open Unit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// The name of its definition.
    pub name: String,
    /// Its connective, with the round if it has rounds.
    pub progress: String,
    /// The reference that it is at.
    pub span: Span,
}

/// A symbol in scope.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Symbol {
    /// Its name.
    pub name: String,
    /// Its value, cut short if it is long.
    pub value: String,
    /// Whether the latest reference gave it that value.
    pub is_new: bool,
}

/// What happens at a step.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The goal with this number, from 1, is about to start.
    Goal(usize),
    /// A reference is about to be executed: its callee, and each input's symbol, if any, and value.
    Call(String, Vec<(String, String)>),
    /// A decision is about to be made.
    Choice(Question),
    /// The Unit is about to end, with these outputs.
    Leave(Vec<Symbol>),
    /// The execution is confirmed, with this objective if it has one.
    Solution(Option<f64>),
    /// The execution is disconfirmed.
    Failure(Fault),
    /// The debugger follows the execution no further, as this sentence says.
    TooLong(String),
}

/// Why an execution was disconfirmed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    /// What failed, such as `BED does not fit`.
    pub title: String,
    /// Why.
    pub reason: String,
    /// The position in [`Moment::stack`] of the Unit to show first: the user's own line that led here.
    pub own_level: usize,
    /// For a placement, every candidate. The one that came nearest is preferred.
    pub question: Option<Question>,
    /// For a Unit that is not defined, a definition to start from.
    pub stub: Option<Stub>,
}

impl Timeline {
    /// Describes the current step.
    pub fn moment(&mut self) -> Moment {
        let step = self.step();
        let record = self.trace.records[self.step()];
        let span = match (record.activity, self.trace.machine.definition()) {
            (Activity::Leave, Some(unit)) => self.ending_of(unit),
            _ => record.span,
        };
        let event = self.event(record.activity);
        let records = &self.trace.records;
        let began = records[..step]
            .iter()
            .rev()
            .find(|earlier| earlier.depth <= record.depth && earlier.activity != Activity::Choose);
        let began = began.filter(|it| it.depth == record.depth && it.depth > 0);
        let machine = &mut self.trace.machine;
        let forgiven = machine.forgiven(self.subject.scratch).map(|reason| {
            format!("{} was disconfirmed: {}", machine.latest_call().0, machine.explain(reason))
        });
        let mut stack = frames(machine);
        stack.last_mut().into_iter().for_each(|frame| frame.span = span);
        Moment {
            span,
            event,
            stack,
            forgiven,
            design_key: (machine.latest_goal(), machine.object_count(), record.depth == 0),
            new_objects: began.map_or(0, |began| (record.objects - began.objects) as usize),
        }
    }

    /// The symbols of the Unit at `level` of the stack. Between goals, the outputs of the latest.
    pub fn symbols(&self, level: usize) -> Vec<Symbol> {
        let machine = &self.trace.machine;
        if machine.depth() == 0 {
            let output = |(name, value)| Symbol { name, value: machine.show(value), is_new: true };
            return machine.goal_outputs().into_iter().map(output).collect();
        }
        let symbols = machine.symbols(level).into_iter();
        symbols.map(|(name, value, is_new)| Symbol { name, value, is_new }).collect()
    }

    /// A definition's output section and what closes it.
    fn ending_of(&self, unit: usize) -> Span {
        let definition = &self.program().definitions[unit];
        let body = self.program().node_at(definition.span).and_then(|it| it.items().last());
        body.and_then(|body| body.items().last()).map_or(definition.name.span, |it| it.span)
    }

    fn event(&mut self, activity: Activity) -> Event {
        let step = self.step();
        let taken = self.trace.decision_at(step).map(|index| self.trace.decisions[index].pick);
        let machine = &mut self.trace.machine;
        match (machine.status(), activity) {
            (Status::Confirmed, _) => Event::Solution(machine.objective()),
            (Status::Disconfirmed(failure), _) => {
                let callee = machine.latest_call().0;
                let is_placement = matches!(failure.reason, Reason::NoFit | Reason::NoPlace);
                let title = match failure.reason {
                    Reason::NoFit => format!("{} does not fit", offers::object_name(machine)),
                    Reason::NoPlace => format!("{} has no place", offers::object_name(machine)),
                    Reason::Over(_) => "Stopped".to_owned(),
                    _ if callee.is_empty() => "The goal is disconfirmed".to_owned(),
                    _ => format!("{callee} is disconfirmed"),
                };
                Event::Failure(Fault {
                    title,
                    own_level: machine.blame(failure).level,
                    reason: machine.explain(failure.reason),
                    question: is_placement.then(|| Question::of(machine, None)),
                    stub: Stub::of(&self.subject.program, machine, failure),
                })
            }
            _ if step == limits::STEPS => Event::TooLong(format!(
                "The debugger follows an execution for {} steps at most",
                grouped(limits::STEPS as f64)
            )),
            (Status::Choosing, _) => Event::Choice(Question::of(machine, taken)),
            (_, Activity::Goal) => Event::Goal(machine.progress().goal as usize + 1),
            (_, Activity::Call) => {
                let (callee, inputs) = machine.next_call().unwrap_or_default();
                Event::Call(callee, inputs)
            }
            _ => {
                let unit = machine.definition().unwrap_or(0);
                let level = machine.depth() - 1;
                let outputs = &self.program().definitions[unit].outputs;
                let is_output = |it: &Symbol| outputs.iter().any(|name| name.text == it.name);
                Event::Leave(self.symbols(level).into_iter().filter(is_output).collect())
            }
        }
    }
}

fn frames(machine: &Machine) -> Vec<Frame> {
    let frame = |(name, connective, span, done): (&smol_str::SmolStr, Connective, Span, u32)| {
        let progress = match connective {
            Connective::Rec => format!("G_REC round {}", done / 2 + 1),
            Connective::All => format!("G_ALL, {done} done"),
            other => other.word().to_owned(),
        };
        Frame { name: printable(name).into_owned(), progress, span }
    };
    machine.stack().map(frame).collect()
}
