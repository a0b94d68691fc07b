//! Values as a tree: each list opens to its elements, and a Query is read in English.

use super::Timeline;
use super::evaluation::query_of;
use crate::engine::{Binding, Machine, Value};
use crate::space::Positioning;
use crate::text::{printable, shortened};

/// A value with more atoms and lists than this is not read in English: the sentence would be cut anyway.
const LARGEST_IN_ENGLISH: usize = 1_000;
/// The characters of such a sentence.
const LONGEST_SENTENCE: usize = 400;

/// A value with its name, as one row of a tree. Its text is safe to print.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable {
    /// A symbol, a property's name, or a position such as `[2]`.
    pub name: String,
    /// The value: in English if it is a Query or a Positioning List, and otherwise as a program spells it.
    pub text: String,
    /// Such as `integer` or `Query`.
    pub kind: &'static str,
    /// For an element, what to put after its list's expression to get it, such as `[2]`.
    pub selector: String,
    /// How many elements it has.
    pub count: usize,
    /// The way to them.
    pub handle: Handle,
}

/// A value of one execution. It means nothing once the timeline has moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handle(Value);

impl Variable {
    pub(super) fn of(machine: &Machine, name: String, value: Value) -> Variable {
        let (kind, text) = match in_english(machine, value) {
            Some((kind, text)) => (kind, shortened(&printable(&text), LONGEST_SENTENCE)),
            None => (kind_of(value), machine.show(value)),
        };
        let count = machine.elements(value).map_or(0, <[Value]>::len);
        Variable { name, text, kind, selector: String::new(), count, handle: Handle(value) }
    }
}

fn kind_of(value: Value) -> &'static str {
    match value {
        Value::Int(_) => "integer",
        Value::Real(_) => "real",
        Value::Text(_) => "string",
        Value::List(_) | Value::Unset => "list",
        Value::Unit(_) => "Unit",
    }
}

/// What kind of value it is and what it says, if it is a Query or a Positioning List.
fn in_english(machine: &Machine, value: Value) -> Option<(&'static str, String)> {
    if machine.value_size(value) > LARGEST_IN_ENGLISH {
        return None;
    } else if let Some(query) = query_of(machine, value) {
        return Some(("Query", format!("where {}", query.in_english())));
    }
    query_of(machine, *machine.elements(value)?.first()?)?;
    let Positioning { inside, against, .. } = Positioning::from_term(&machine.term(value)).ok()?;
    let text = format!("where {}, against where {}", inside.in_english(), against.in_english());
    Some(("Positioning List", text))
}

impl Timeline {
    /// The symbols of the Unit at `level` of the stack. Between goals, the outputs of the latest.
    #[doc(hidden)]
    pub fn variables(&self, level: usize) -> Vec<Variable> {
        let machine = &self.trace.machine;
        let variable = |Binding { name, value, .. }| Variable::of(machine, name, value);
        machine.bindings(level).into_iter().map(variable).collect()
    }

    /// What the next reference is given. A literal is named by its position.
    #[doc(hidden)]
    pub fn inputs(&self) -> Vec<Variable> {
        let machine = &self.trace.machine;
        let inputs = machine.next_call().into_iter().flat_map(|call| call.inputs).zip(1..);
        inputs
            .map(|(input, position): (_, usize)| {
                let name = format!("[{position}] {}", input.name).trim_end().to_owned();
                Variable::of(machine, name, input.value)
            })
            .collect()
    }

    /// The program's constants.
    #[doc(hidden)]
    pub fn constants(&mut self) -> Vec<Variable> {
        let machine = &mut self.trace.machine;
        let constants = self.subject.program.constants.all().iter().filter_map(|constant| {
            let value = machine.constant(&constant.value.as_ref()?.to_term());
            Some(Variable::of(machine, printable(&constant.name.text).into_owned(), value))
        });
        constants.collect()
    }

    /// At most `count` elements of a list, from `first`. A pair such as `(USE BED)` shows as its name and its value.
    #[doc(hidden)]
    pub fn elements(&self, list: Handle, first: usize, count: usize) -> Vec<Variable> {
        let machine = &self.trace.machine;
        let element = |(index, &element): (usize, &Value)| {
            let position = format!("[{}]", index + 1);
            match machine.elements(element) {
                Some(&[name @ Value::Text(_), value]) if query_of(machine, element).is_none() => {
                    let selector = format!("{position}[2]");
                    Variable { selector, ..Variable::of(machine, machine.show(name), value) }
                }
                Some(_) | None => {
                    let variable = Variable::of(machine, position.clone(), element);
                    Variable { selector: position, ..variable }
                }
            }
        };
        let all = machine.elements(list.0).unwrap_or_default();
        all.iter().enumerate().skip(first).take(count).map(element).collect()
    }
}
