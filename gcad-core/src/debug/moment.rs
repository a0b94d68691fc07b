//! What there is to see at one step.

use super::names::object_name;
use super::offers::Question;
use super::stub::Stub;
use super::{Timeline, limits};
use crate::engine::{Activity, Binding, Failure, Machine, OpenUnit, Reason, Status};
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
    /// The reference that it last started. For the innermost Unit, `span` is the one that comes next.
    #[doc(hidden)]
    pub latest: Span,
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

impl Event {
    /// The choice that waits here, or the placement that has failed.
    #[doc(hidden)]
    pub fn question(&self) -> Option<&Question> {
        match self {
            Event::Choice(question) => Some(question),
            Event::Failure(fault) => fault.question.as_ref(),
            Event::Goal(_)
            | Event::Call(..)
            | Event::Leave(_)
            | Event::Solution(_)
            | Event::TooLong(_) => None,
        }
    }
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
        let ending = self.trace.machine.definition().filter(|_| record.activity == Activity::Leave);
        let span = ending.map_or(record.span, |unit| self.ending_of(unit));
        let event = self.event(record.activity);
        let records = &self.trace.records;
        // The step at which the latest reference of this Unit began.
        let began = records[..step]
            .iter()
            .rev()
            .find(|earlier| earlier.depth <= record.depth && earlier.activity != Activity::Choose);
        let began = began.filter(|it| it.depth == record.depth && it.depth > 0);
        let machine = &mut self.trace.machine;
        let forgiven = machine.forgiven(self.subject.scratch).map(|reason| {
            format!(
                "{} was disconfirmed: {}",
                machine.latest_call().callee,
                machine.explain(reason)
            )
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
        let symbol =
            |Binding { name, value, is_new }| Symbol { name, value: machine.show(value), is_new };
        machine.bindings(level).into_iter().map(symbol).collect()
    }

    /// The goal that is under way, or that comes next.
    #[doc(hidden)]
    pub fn goal_span(&self) -> Option<Span> {
        self.trace.machine.goal_span()
    }

    /// A definition's output section and what closes it.
    fn ending_of(&self, unit: usize) -> Span {
        let definition = &self.program().definitions[unit];
        let body = self.program().node_at(definition.span).and_then(|it| it.items().last());
        body.and_then(|body| body.items().last()).map_or(definition.name.span, |it| it.span)
    }

    fn event(&mut self, activity: Activity) -> Event {
        let is_cut_short = self.step() == limits::STEPS;
        let machine = &mut self.trace.machine;
        match machine.status() {
            Status::Confirmed => return Event::Solution(machine.objective()),
            Status::Disconfirmed(failure) => return Event::Failure(self.fault(failure)),
            Status::Running | Status::Choosing if is_cut_short => {
                let most = grouped(limits::STEPS as f64);
                let words = format!("The debugger follows an execution for {most} steps at most");
                return Event::TooLong(words);
            }
            Status::Running | Status::Choosing => {}
        }
        match activity {
            Activity::Choose => Event::Choice(self.question()),
            Activity::Goal => Event::Goal(machine.progress().goal as usize + 1),
            Activity::Call => {
                let call = machine.next_call();
                let inputs = call.iter().flat_map(|call| &call.inputs);
                let inputs = inputs.map(|it| (it.name.clone(), machine.show(it.value))).collect();
                Event::Call(call.map(|call| call.callee).unwrap_or_default(), inputs)
            }
            Activity::Leave | Activity::End => {
                let unit = machine.definition().unwrap_or(0);
                let level = machine.depth() - 1;
                let outputs = &self.program().definitions[unit].outputs;
                let is_output = |it: &Symbol| outputs.iter().any(|name| name.text == it.name);
                Event::Leave(self.symbols(level).into_iter().filter(is_output).collect())
            }
        }
    }

    fn fault(&mut self, failure: Failure) -> Fault {
        let machine = &mut self.trace.machine;
        let is_placement = matches!(failure.reason, Reason::NoFit | Reason::NoPlace);
        Fault {
            title: fault_title(machine, failure.reason),
            own_level: machine.blame(failure).level,
            reason: machine.explain(failure.reason),
            question: is_placement.then(|| Question::of(machine, None)),
            stub: Stub::of(&self.subject.program, machine, failure),
        }
    }
}

fn fault_title(machine: &Machine, reason: Reason) -> String {
    let callee = machine.latest_call().callee;
    if reason == Reason::NoFit {
        format!("{} does not fit", object_name(machine))
    } else if reason == Reason::NoPlace {
        format!("{} has no place", object_name(machine))
    } else if matches!(reason, Reason::Over(_)) {
        "Stopped".to_owned()
    } else if callee.is_empty() {
        "The goal is disconfirmed".to_owned()
    } else {
        format!("{callee} is disconfirmed")
    }
}

fn frames(machine: &Machine) -> Vec<Frame> {
    let frame = |OpenUnit { name, connective, span, done }| {
        let progress = match connective {
            // A round is two references: the test and the body.
            Connective::Rec => format!("G_REC round {}", done / 2 + 1),
            Connective::All => format!("G_ALL, {done} done"),
            Connective::And | Connective::Or | Connective::One => connective.word().to_owned(),
        };
        Frame { name: printable(name).into_owned(), progress, span, latest: span }
    };
    machine.stack().map(frame).collect()
}
