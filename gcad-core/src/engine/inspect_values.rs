//! An execution's values as people read them.

use std::fmt::Write;

use super::Machine;
use super::connectives::Next;
use super::state::Question;
use super::unit_code::{Callee, Operand, Site};
use super::value::Value;
use crate::program::{Connective, Formula};
use crate::term::Term;
use crate::text::{printable, shortened};

/// A value is cut to this many characters.
const LONGEST: usize = 400;

/// A reference that is about to be executed.
pub(crate) struct NextCall {
    pub(crate) callee: String,
    pub(crate) inputs: Vec<Input>,
}

/// A value that a reference is given.
pub(crate) struct Input {
    /// The symbol that holds it. Empty for a literal.
    pub(crate) name: String,
    pub(crate) value: Value,
}

/// The reference that the innermost Unit last started.
#[derive(Default)]
pub(crate) struct LatestCall {
    /// Empty if there is none.
    pub(crate) callee: String,
    pub(crate) input_count: usize,
    pub(crate) output_names: Vec<String>,
}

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
                    if text.len() > char::MAX.len_utf8() * LONGEST {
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
            Value::Unset | Value::Int(_) | Value::Real(_) | Value::Text(_) => {
                let _ = write!(text, "{}", self.heap.term(value));
            }
        }
    }

    pub(super) fn symbol_name(&self, symbol: Value) -> String {
        self.heap.as_text(symbol).map(|name| printable(name).into_owned()).unwrap_or_default()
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
            Callee::Undefined(name) => self.symbol_name(name),
        }
    }

    fn operand(&self, operand: Operand) -> Value {
        let scope = self.state.frames.last().map_or(0, |frame| frame.slots);
        match operand {
            Operand::Constant(value) => value,
            Operand::Slot(slot) => self.state.slots[(scope + slot) as usize],
        }
    }

    /// The reference that comes next, if that is what the next step executes.
    pub(crate) fn next_call(&self) -> Option<NextCall> {
        let (site, element) = match self.state.next(&self.code, &self.heap) {
            Next::Call { site, element, .. } => (site, element),
            Next::Refuse { site, .. } => (site, None),
            Next::Goal | Next::Select | Next::Leave => return None,
        };
        let site = &self.code.sites[site as usize];
        let unit = &self.code.units[self.definition()?];
        let input = |(position, &operand): (usize, &Operand)| {
            let name = match operand {
                Operand::Slot(slot) => self.symbol_name(unit.symbols[slot as usize]),
                Operand::Constant(_) => String::new(),
            };
            // A quantifier passes one element in place of its last input.
            match element.filter(|_| position + 1 == site.inputs.len()) {
                Some(value) if name.is_empty() => Input { name, value },
                Some(value) => Input { name: format!("one of {name}"), value },
                None => Input { name, value: self.operand(operand) },
            }
        };
        let inputs = site.inputs.iter().enumerate().map(input).collect();
        Some(NextCall { callee: self.callee_name(site), inputs })
    }

    pub(crate) fn latest_call(&self) -> LatestCall {
        let latest = self.state.frames.last().and_then(|frame| {
            let unit = &self.code.units[frame.code as usize];
            let site = self.code.sites.get(frame.site as usize)?;
            let names =
                site.outputs.iter().map(|&slot| self.symbol_name(unit.symbols[slot as usize]));
            // A Unit that has started no reference yet still names some site.
            unit.sites.contains(&frame.site).then(|| LatestCall {
                callee: self.callee_name(site),
                output_names: names.collect(),
                input_count: 0,
            })
        });
        LatestCall { input_count: self.state.inputs.len(), ..latest.unwrap_or_default() }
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
            Question::Place
            | Question::Member(_)
            | Question::Between { .. }
            | Question::Real { .. }
            | Question::Width { .. }
            | Question::Depth { .. } => {
                let LatestCall { callee, output_names, .. } = self.latest_call();
                if output_names.is_empty() { callee } else { output_names.join(" ") }
            }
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
            Question::Selection(_)
            | Question::Place
            | Question::Layout(_)
            | Question::Between { .. }
            | Question::Real { .. }
            | Question::Width { .. }
            | Question::Depth { .. } => None,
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
            (None, _) => format!("layout {}", index + 1),
        }
    }
}
