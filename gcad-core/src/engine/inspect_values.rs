//! An execution's values as people read them.

use std::fmt::Write;

use super::Machine;
use super::connectives::Next;
use super::state::{Question, Status};
use super::unit_code::{Callee, Operand, Site};
use super::value::Value;
use crate::program::{Connective, Formula};
use crate::term::Term;
use crate::text::{printable, shortened};

/// A value is cut to this many characters.
const LONGEST: usize = 400;

impl Machine {
    /// A value as source text, safe to print. A huge one costs no more than a small one.
    pub(crate) fn show(&self, value: Value) -> String {
        let mut text = String::new();
        self.write_value(value, &mut text);
        shortened(&printable(&text), LONGEST)
    }

    fn write_value(&self, value: Value, text: &mut String) {
        match value {
            Value::List(list) => {
                text.push('(');
                for (index, &item) in self.heap.items(list).iter().enumerate() {
                    if text.len() > 4 * LONGEST {
                        return;
                    }
                    text.push_str(if index == 0 { "" } else { " " });
                    self.write_value(item, text);
                }
                text.push(')');
            }
            Value::Unit(unit) => {
                let code = self.state.world.units[unit].code;
                let _ = write!(text, "<unit {}>", self.code.units[code as usize].name);
            }
            atom => drop(write!(text, "{}", self.heap.term(atom))),
        }
    }

    fn name(&self, symbol: Value) -> String {
        self.heap.as_text(symbol).map(|name| printable(name).into_owned()).unwrap_or_default()
    }

    /// The symbols that have a value in one open Unit, each with whether the Unit's latest step gave it that.
    pub(crate) fn symbols(&self, level: usize) -> Vec<(String, String, bool)> {
        let Some(frame) = self.state.frames.get(level) else { return Vec::new() };
        let unit = &self.code.units[frame.code as usize];
        let is_idle = level + 1 == self.depth() && self.state.status == Status::Running;
        let has_bound = match unit.connective {
            Connective::All => false,
            Connective::Rec => frame.done % 2 == 0 || frame.selected.is_some(),
            _ => true,
        };
        let is_new = |slot: usize| match frame.done {
            0 => slot < unit.input_count,
            _ => has_bound && self.code.sites[frame.site as usize].outputs.contains(&(slot as u32)),
        };
        let values = &self.state.slots[frame.slots as usize..];
        (unit.symbols.iter().zip(values).enumerate())
            .filter(|(_, (_, value))| **value != Value::Unset)
            .map(|(slot, (&name, &value))| {
                (self.name(name), self.show(value), is_idle && is_new(slot))
            })
            .collect()
    }

    /// The outputs of the latest finished goal under their names.
    pub(crate) fn goal_outputs(&self) -> Vec<(String, Value)> {
        let state = &self.state;
        let Some((&outputs, &unit)) = state.goal_outputs.iter().zip(&state.goal_units).next_back()
        else {
            return Vec::new();
        };
        let code = &self.code.units[state.world.units[unit as usize].code as usize];
        let name = |position: usize| match code.outputs.get(position) {
            Some(&slot) => self.name(code.symbols[slot as usize]),
            None => format!("output {}", position + 1),
        };
        let values = self.heap.as_list(outputs).unwrap_or_default();
        values.iter().enumerate().map(|(position, &value)| (name(position), value)).collect()
    }

    /// A symbol's value in one open Unit. Between goals, the latest goal's outputs are in scope.
    pub(crate) fn symbol(&self, level: usize, name: &str) -> Option<Value> {
        let Some(frame) = self.state.frames.get(level) else {
            return self.goal_outputs().into_iter().find(|it| it.0 == name).map(|it| it.1);
        };
        let symbols = &self.code.units[frame.code as usize].symbols;
        let slot =
            symbols.iter().position(|&it| self.heap.as_text(it).is_some_and(|it| it == name))?;
        Some(self.state.slots[frame.slots as usize + slot]).filter(|&value| value != Value::Unset)
    }

    pub(crate) fn term(&self, value: Value) -> Term {
        self.heap.term(value)
    }

    fn callee_name(&self, site: &Site) -> String {
        match site.callee {
            Callee::Primitive => "primitive".to_owned(),
            Callee::Instance => "instance".to_owned(),
            Callee::Apply => "apply".to_owned(),
            Callee::Formula(builtin) => builtin.name.to_owned(),
            Callee::Unit(unit) => printable(&self.code.units[unit as usize].name).into_owned(),
            Callee::Undefined(name) => self.name(name),
        }
    }

    fn operand(&self, operand: Operand) -> Value {
        let scope = self.state.frames.last().map_or(0, |frame| frame.slots);
        match operand {
            Operand::Constant(value) => value,
            Operand::Slot(slot) => self.state.slots[(scope + slot) as usize],
        }
    }

    /// The callee of the next reference, and its inputs: each value with its symbol, if it has one.
    pub(crate) fn next_call(&self) -> Option<(String, Vec<(String, String)>)> {
        let (site, element) = match self.state.next(&self.code, &self.heap) {
            Next::Call { site, element, .. } => (site, element),
            Next::Refuse { site, .. } => (site, None),
            _ => return None,
        };
        let site = &self.code.sites[site as usize];
        let unit = &self.code.units[self.definition()?];
        let input = |(position, &operand): (usize, &Operand)| {
            let name = match operand {
                Operand::Slot(slot) => self.name(unit.symbols[slot as usize]),
                Operand::Constant(_) => String::new(),
            };
            match element.filter(|_| position + 1 == site.inputs.len()) {
                Some(element) if name.is_empty() => (name, self.show(element)),
                Some(element) => (format!("one of {name}"), self.show(element)),
                None => (name, self.show(self.operand(operand))),
            }
        };
        Some((self.callee_name(site), site.inputs.iter().enumerate().map(input).collect()))
    }

    /// The reference that the innermost Unit last started: its callee, how many inputs it got, and its outputs' names.
    pub(crate) fn latest_call(&self) -> (String, usize, Vec<String>) {
        let latest = self.state.frames.last().and_then(|frame| {
            let unit = &self.code.units[frame.code as usize];
            let site = self.code.sites.get(frame.site as usize)?;
            let names = site.outputs.iter().map(|&slot| self.name(unit.symbols[slot as usize]));
            unit.sites.contains(&frame.site).then(|| (self.callee_name(site), names.collect()))
        });
        let (callee, outputs) = latest.unwrap_or_default();
        (callee, self.state.inputs.len(), outputs)
    }

    /// What the awaited choice decides, unless it is a placement's.
    pub(crate) fn question_name(&self) -> String {
        match self.state.question {
            Question::Layout(_) => "the layout".to_owned(),
            Question::Selection(_) => {
                self.unit_name().map(|name| printable(name).into_owned()).unwrap_or_default()
            }
            Question::Next(settled) => format!("element {} of the order", settled + 1),
            Question::Real { formula: Formula::HotelType, turn, .. } => {
                super::hotel_type::CHOICE_NAMES[usize::from(turn)].to_owned()
            }
            _ => match self.latest_call() {
                (callee, _, outputs) if outputs.is_empty() => callee,
                (.., outputs) => outputs.join(" "),
            },
        }
    }

    /// The list whose elements are the options of the awaited choice.
    pub(crate) fn members(&self) -> Option<&[Value]> {
        let unit = &self.code.units[self.definition()?];
        match self.state.question {
            Question::Member(_) => self.heap.as_list(*self.state.inputs.first()?),
            Question::Next(settled) => self.state.inputs.get(1 + settled..),
            Question::Selection(_) if unit.connective == Connective::One => {
                let last = self.code.sites[unit.sites.start as usize].inputs.last()?;
                self.heap.as_list(self.operand(*last))
            }
            _ => None,
        }
    }

    /// The same, if they are all numbers.
    pub(crate) fn member_numbers(&self) -> Option<Vec<f64>> {
        self.members()?.iter().map(|member| member.number()).collect()
    }

    /// An option of the awaited choice that is known by its position.
    pub(crate) fn option_name(&self, index: usize) -> String {
        match (self.members().and_then(|members| members.get(index)), self.definition()) {
            (Some(&member), _) => self.show(member),
            (None, Some(unit)) if self.is_selecting() => {
                let site = &self.code.sites[self.code.units[unit].sites.start as usize + index];
                format!("reference {}, {}", index + 1, self.callee_name(site))
            }
            _ => format!("layout {}", index + 1),
        }
    }
}
