//! The symbols of the open Units, and the parts of their values, for the debugger.

use super::Machine;
use super::state::Status;
use super::value::Value;
use crate::program::Connective;

/// A symbol that has a value.
pub(crate) struct Binding {
    /// Safe to print.
    pub(crate) name: String,
    pub(crate) value: Value,
    /// Whether its Unit's latest step gave it that value.
    pub(crate) is_new: bool,
}

/// What a name stands for in one Unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lookup {
    Bound(Value),
    /// It is one of the Unit's symbols, and has no value yet.
    Unbound,
    Undeclared,
}

impl Lookup {
    pub(crate) fn value(self) -> Option<Value> {
        match self {
            Lookup::Bound(value) => Some(value),
            Lookup::Unbound | Lookup::Undeclared => None,
        }
    }
}

impl Machine {
    /// The symbols that have a value in the open Unit at `level`. Between goals, the latest goal's outputs.
    pub(crate) fn bindings(&self, level: usize) -> Vec<Binding> {
        if self.depth() == 0 {
            return self.goal_outputs();
        }
        let Some(frame) = self.state.frames.get(level) else { return Vec::new() };
        let unit = &self.code.units[frame.code as usize];
        let is_idle = level + 1 == self.depth() && self.state.status == Status::Running;
        let has_bound = match unit.connective {
            // Its outputs are collected, and bound only when it ends.
            Connective::All => false,
            // Odd counts follow the test, which binds nothing if it was disconfirmed.
            Connective::Rec => frame.done % 2 == 0 || frame.selected.is_some(),
            Connective::And | Connective::Or | Connective::One => true,
        };
        let is_new = |slot: usize| match frame.done {
            0 => slot < unit.input_count,
            _ => has_bound && self.code.sites[frame.site as usize].outputs.contains(&(slot as u32)),
        };
        let values = &self.state.slots[frame.slots as usize..];
        (unit.symbols.iter().zip(values).enumerate())
            .filter(|(_, (_, value))| **value != Value::Unset)
            .map(|(slot, (&name, &value))| Binding {
                name: self.symbol_name(name),
                value,
                is_new: is_idle && is_new(slot),
            })
            .collect()
    }

    /// The outputs of the latest finished goal under their names.
    fn goal_outputs(&self) -> Vec<Binding> {
        let state = &self.state;
        let Some((&outputs, &unit)) = state.goal_outputs.iter().zip(&state.goal_units).next_back()
        else {
            return Vec::new();
        };
        let code = &self.code.units[state.world.units[unit as usize].code as usize];
        let binding = |(position, &value): (usize, &Value)| {
            let name = match code.outputs.get(position) {
                Some(&slot) => self.symbol_name(code.symbols[slot as usize]),
                None => format!("output {}", position + 1),
            };
            Binding { name, value, is_new: true }
        };
        self.heap.as_list(outputs).unwrap_or_default().iter().enumerate().map(binding).collect()
    }

    /// Looks a name up in the open Unit at `level`. Between goals, the latest goal's outputs are in scope.
    pub(crate) fn look_up(&self, level: usize, name: &str) -> Lookup {
        let Some(frame) = self.state.frames.get(level) else {
            let output = self.goal_outputs().into_iter().find(|output| output.name == name);
            return output.map_or(Lookup::Undeclared, |output| Lookup::Bound(output.value));
        };
        let symbols = &self.code.units[frame.code as usize].symbols;
        let is_named = |&symbol: &Value| self.heap.as_text(symbol).is_some_and(|it| it == name);
        let Some(slot) = symbols.iter().position(is_named) else { return Lookup::Undeclared };
        match self.state.slots[frame.slots as usize + slot] {
            Value::Unset => Lookup::Unbound,
            value @ (Value::Int(_)
            | Value::Real(_)
            | Value::Text(_)
            | Value::List(_)
            | Value::Unit(_)) => Lookup::Bound(value),
        }
    }

    /// Looks a name up in the innermost Unit that has it, from `level` outwards.
    pub(crate) fn look_up_outwards(&self, level: usize, name: &str) -> Lookup {
        let innermost = level.min(self.depth().saturating_sub(1));
        let mut lookups = (0..=innermost).rev().map(|level| self.look_up(level, name));
        lookups.find(|&lookup| lookup != Lookup::Undeclared).unwrap_or(Lookup::Undeclared)
    }

    /// The elements of a list.
    pub(crate) fn elements(&self, value: Value) -> Option<&[Value]> {
        self.heap.as_list(value)
    }

    /// The characters of a string.
    pub(crate) fn characters(&self, value: Value) -> Option<&str> {
        self.heap.as_text(value).map(|text| text.as_str())
    }

    /// A hash of a value's content.
    pub(crate) fn content_hash(&self, value: Value) -> u64 {
        self.heap.summary(value).hash
    }

    /// The atoms and lists in a value, counted as it would be printed.
    pub(crate) fn value_size(&self, value: Value) -> usize {
        self.heap.summary(value).size as usize
    }

    /// Whether some cell has had a property of this name, at any step that this machine has executed.
    pub(crate) fn has_met_property(&self, name: &str) -> bool {
        (0..self.heap.caches.classes.len()).any(|class| {
            let mut pairs = self.heap.class_pairs(class as _);
            pairs.any(|(key, _)| self.characters(key) == Some(name))
        })
    }
}
