//! Everything that changes during an execution.

use super::choice::{Choice, Options, Place, Role};
use super::code::Code;
use super::failure::{Failure, Limit};
use super::goal_map::{GoalMap, Mark};
use super::unit_code::UnitCode;
use super::value::Value;
use super::world::World;
use crate::hash::mix;
use crate::limits;
use crate::program::Formula;
use crate::reuse::clone_by_fields;
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Status {
    #[default]
    Running,
    Choosing,
    Confirmed,
    Disconfirmed(Failure),
}

#[derive(Debug, Default)]
pub(crate) struct State {
    pub(super) status: Status,
    /// The Units being built, outermost first.
    pub(super) frames: Vec<Frame>,
    /// The symbols of all frames.
    pub(super) slots: Vec<Value>,
    /// The outputs that each open `G_ALL` has had so far.
    pub(super) collected: Vec<Value>,
    pub(super) world: World,
    pub(super) map: GoalMap,
    /// The Unit of each goal that has started.
    pub(super) goal_units: Vec<u32>,
    /// The outputs of each goal that has ended.
    pub(super) goal_outputs: Vec<Value>,
    /// A hash of the owner's decisions so far, or 0 before the first. The same at the end of each goal.
    pub(super) decisions: u64,
    pub(super) goal_decisions: Vec<u64>,
    pub(super) steps: u64,
    /// How far the current goal has come.
    pub(super) placed: u32,
    pub(super) called: u32,

    pub(super) call: Call,
    /// The current call's inputs, without a mode.
    pub(super) inputs: Vec<Value>,
    pub(super) question: Question,
    pub(super) places: Vec<Place>,
    pub(super) lengths: Vec<f64>,
}

clone_by_fields!(State:
    status frames slots collected world map goal_units goal_outputs decisions goal_decisions steps
    placed called call inputs question places lengths
);

/// A Unit being built.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    /// Its definition in the code, and its Unit in the World.
    pub(super) code: u32,
    pub(super) unit: u32,
    pub(super) address: u64,
    /// Where its symbols and its collected outputs start.
    pub(super) slots: u32,
    pub(super) collected: u32,
    pub(super) mark: Mark,
    /// The reference that it last started.
    pub(super) site: u32,
    /// How many references it has finished.
    pub(super) done: u32,
    /// What `G_OR` or `G_ONE` chose. For `G_REC`, any value says that the condition held.
    pub(super) selected: Option<u32>,
}

/// The reference being executed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Call {
    pub(super) span: Span,
    pub(super) salt: u64,
    pub(super) address: u64,
    /// Under `"at"`: how many empty outputs stand in for a failure.
    pub(super) fallback: Option<usize>,
    /// Set once a Primitive or an Instance has read its inputs.
    pub(super) placing: Option<Placing>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Placing {
    /// With the place, once it is chosen.
    Primitive(Option<Place>),
    /// With the Unit.
    Instance(u32),
}

/// What a choice decides.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Question {
    #[default]
    Place,
    /// For `G_OR` or `G_ONE`.
    Selection(usize),
    Member(usize),
    /// For `G_ORDER`, whose elements follow its list among the inputs. So many of them have their places.
    Next(usize),
    Layout(usize),
    Between {
        first: f64,
        last: f64,
        step: f64,
    },
    /// A real that a formula asks for. Those that it has had so far, `turn` of them, follow its inputs.
    Real {
        formula: Formula,
        turn: u8,
        low: f64,
        high: f64,
    },
    /// One of `lengths`, or any real in the range if there are none.
    Width {
        low: f64,
        high: f64,
    },
    Depth {
        low: f64,
        high: f64,
    },
}

impl State {
    pub(super) fn new(code: &Code) -> State {
        State { world: code.world.clone(), ..State::default() }
    }

    pub(super) fn reset(&mut self, code: &Code) {
        self.status = Status::Running;
        self.frames.clear();
        self.slots.clear();
        self.collected.clear();
        self.world.reset_to(&code.world);
        self.goal_units.clear();
        self.goal_outputs.clear();
        self.decisions = 0;
        self.goal_decisions.clear();
        self.steps = 0;
        self.call = Call::default();
    }

    /// About how much memory a copy takes.
    pub(super) fn bytes(&self) -> usize {
        size_of::<State>()
            + size_of_val(&self.frames[..])
            + size_of_val(&self.slots[..])
            + size_of_val(&self.collected[..])
            + size_of_val(&self.places[..])
            + self.world.bytes()
            + self.map.bytes()
    }

    /// The limit that one more open Unit would pass.
    #[inline]
    pub(super) fn limit_on_entry(&self) -> Option<Limit> {
        if self.frames.len() == limits::CALL_DEPTH {
            Some(Limit::CallDepth)
        } else if self.world.weight >= limits::OBJECTS {
            Some(Limit::Objects)
        } else if self.slots.len() + self.world.inputs.len() > limits::LIST_ELEMENTS {
            Some(Limit::Memory)
        } else {
            None
        }
    }

    /// Opens a Unit whose slots, from `scope` on, are filled.
    #[inline(always)]
    pub(super) fn push_frame(
        &mut self,
        index: u32,
        code: &UnitCode,
        span: Span,
        address: u64,
        scope: usize,
    ) {
        debug_assert_eq!(self.slots.len(), scope + code.symbols.len());
        let unit = self.world.open_unit(index, span, &self.slots[scope..][..code.input_count]);
        self.frames.push(Frame {
            code: index,
            unit,
            address,
            slots: scope as u32,
            collected: self.collected.len() as u32,
            mark: self.map.mark(),
            site: code.sites.start,
            done: 0,
            selected: None,
        });
        self.steps += code.entry_steps();
    }

    /// Whether the open Units agree with the slots, the World and the goals.
    pub(super) fn is_consistent(&self, code: &Code) -> bool {
        // Only the innermost is looked at, so that a deep recursion stays quick in debug builds.
        let Some(frame) = self.frames.last() else { return self.slots.is_empty() };
        let unit = &self.world.units[frame.unit as usize];
        self.slots.len() == frame.slots as usize + code.units[frame.code as usize].symbols.len()
            && unit.code == frame.code
            && self.goal_units.len() == self.goal_outputs.len() + 1
            && (unit.end.is_none() || matches!(self.status, Status::Disconfirmed(_)))
    }

    pub(super) fn end_goal(&mut self, outputs: Value) {
        debug_assert!(self.frames.is_empty() && self.slots.is_empty() && self.collected.is_empty());
        self.goal_outputs.push(outputs);
        self.goal_decisions.push(self.decisions);
        debug_assert_eq!(self.goal_outputs.len(), self.goal_units.len());
    }

    pub(super) fn ask(&mut self, question: Question) {
        self.question = question;
        debug_assert_ne!(self.options().count(), Some(0), "a choice must have an option");
        self.status = Status::Choosing;
    }

    #[inline]
    pub(super) fn options(&self) -> Options<'_> {
        match self.question {
            Question::Place => Options::Places(&self.places),
            Question::Selection(count) | Question::Member(count) | Question::Layout(count) => {
                Options::Count(count)
            }
            Question::Next(settled) => Options::Count(self.inputs.len() - 1 - settled),
            Question::Between { first, last, step } => Options::Steps { first, last, step },
            Question::Width { .. } | Question::Depth { .. } if !self.lengths.is_empty() => {
                Options::Lengths(&self.lengths)
            }
            Question::Real { low, high, .. }
            | Question::Width { low, high }
            | Question::Depth { low, high } => Options::Reals { low, high },
        }
    }

    #[inline]
    pub(super) fn is_choosing(&self) -> bool {
        matches!(self.status, Status::Choosing)
    }

    #[inline(always)]
    pub(super) fn choice(&self) -> Choice<'_> {
        // One reference can ask several questions, which its phases tell apart. Run files hold the
        // addresses, so these numbers must stay.
        let (phase, role) = match self.question {
            Question::Selection(_) => (1, Role::Branch),
            Question::Width { .. } => (2, Role::Other),
            Question::Depth { .. } => (3, Role::Other),
            Question::Real { turn, .. } => (2 + u64::from(turn), Role::Other),
            Question::Place => (4, Role::Place),
            Question::Member(_) => (4, Role::Branch),
            Question::Next(_) => (4, Role::Order),
            Question::Layout(_) | Question::Between { .. } => (4, Role::Other),
        };
        let turn = if let Question::Next(settled) = self.question { settled as u64 } else { 0 };
        Choice {
            address: mix(self.call.address, phase + turn),
            site: mix(self.call.salt, phase),
            goal: self.goal_outputs.len(),
            role,
            options: self.options(),
        }
    }
}
