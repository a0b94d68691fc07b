//! One definition, compiled: its symbols are slots, and its constants are values.

use std::ops::Range;

use smol_str::SmolStr;

use super::Execution;
use super::failure::Reason;
use super::value::Value;
use crate::program::{Builtin, Connective};
use crate::source::Span;

/// Filling this many slots counts as one step.
const SLOTS_IN_A_STEP: usize = 32;

pub(super) struct UnitCode {
    pub(super) name: SmolStr,
    /// The name as a value.
    pub(super) word: Value,
    pub(super) span: Span,
    pub(super) connective: Connective,
    pub(super) input_count: usize,
    /// The symbol of each slot, the inputs first.
    pub(super) symbols: Vec<Value>,
    /// What each slot starts with. Those of the inputs are unset.
    pub(super) initial: Vec<Value>,
    pub(super) properties: Vec<(Value, Value)>,
    /// Whether an input or a property has a say in its filter or its OCS.
    pub(super) sets_filter_or_frame: bool,
    /// Whether it only works out the braces of one reference, and so is no Unit of the user's.
    pub(super) is_helper: bool,
    pub(super) sites: Range<u32>,
    pub(super) outputs: Vec<u32>,
}

impl UnitCode {
    /// The steps that filling its slots counts for, beyond the one for the call.
    #[inline]
    pub(super) fn entry_steps(&self) -> u64 {
        (self.symbols.len() / SLOTS_IN_A_STEP) as u64
    }
}

/// A reference.
pub(super) struct Site {
    pub(super) span: Span,
    /// Its part in a choice's address. It survives edits to other definitions.
    pub(super) salt: u64,
    pub(super) callee: Callee,
    pub(super) inputs: Vec<Operand>,
    /// The strings in its constants, and in the properties that it passes on.
    pub(super) words: Vec<Value>,
    pub(super) outputs: Vec<u32>,
    pub(super) shortcut: Shortcut,
    /// Whether nothing ever reads its last output, so that a search need not make it.
    pub(super) is_last_output_unused: bool,
}

/// A formula that works out a value from its first three inputs.
pub(super) type Function = fn(&mut Execution<'_>, &[Value; 3]) -> Result<Value, Reason>;

/// How the fast path executes a reference whose form was checked when it was compiled.
#[derive(Clone, Copy, Debug)]
pub(super) enum Shortcut {
    /// It is left to a full step.
    None,
    /// With the operands that are left once a mode and trailing constants are taken away.
    Function { function: Function, operands: [Operand; 3], output: Option<u32> },
    /// A call of this Unit, with as many inputs and outputs as it can take.
    Unit(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Callee {
    Primitive,
    Instance,
    Unit(u32),
    Formula(&'static Builtin),
    Apply,
    Undefined(Value),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    Slot(u32),
    Constant(Value),
}

impl Operand {
    pub(super) fn slot(self) -> Option<u32> {
        match self {
            Operand::Slot(slot) => Some(slot),
            Operand::Constant(_) => None,
        }
    }

    /// Its value, given the slots of its Unit.
    #[inline]
    pub(super) fn read(&self, slots: &[Value]) -> Value {
        match *self {
            Operand::Slot(slot) => slots[slot as usize],
            Operand::Constant(value) => value,
        }
    }
}
