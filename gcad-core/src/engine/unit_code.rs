//! One definition, compiled: its symbols are slots, and its constants are values.

use std::ops::Range;

use smol_str::SmolStr;

use super::value::Value;
use crate::program::{Builtin, Connective};
use crate::source::Span;

pub(super) struct UnitCode {
    pub(super) name: SmolStr,
    /// The name as a value.
    pub(super) word: Value,
    pub(super) span: Span,
    pub(super) connective: Connective,
    pub(super) input_count: usize,
    /// The symbol of each slot, the inputs first.
    pub(super) symbols: Vec<Value>,
    /// What the slots after the inputs start with.
    pub(super) initial: Vec<Value>,
    pub(super) properties: Vec<(Value, Value)>,
    /// Whether an input or a property has a say in its filter or its OCS.
    pub(super) sets_filter_or_frame: bool,
    /// Whether it only works out the braces of one reference, and so is no Unit of the user's.
    pub(super) is_helper: bool,
    pub(super) sites: Range<u32>,
    pub(super) outputs: Vec<u32>,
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
