//! The reason for a failure, in plain words.

use super::Machine;
use super::code::GoalBody;
use super::failure::{Limit, Reason};
use super::value::Value;
use crate::limits;
use crate::program::{Formula, Type};
use crate::space::{Ocs, Positioning, Query, ShapeError, Sizing};
use crate::text::{counted, grouped, number, printable};

impl Limit {
    fn describe(self) -> String {
        let (most, what) = match self {
            Limit::CallDepth => (limits::CALL_DEPTH, "nested calls"),
            Limit::Rounds => (limits::ROUNDS, "G_REC rounds"),
            Limit::Steps => (limits::STEPS as usize, "steps in one execution"),
            Limit::ValueSize => (limits::VALUE_SIZE, "terms in one value"),
            Limit::ValueDepth => (limits::NESTING, "nested lists in one value"),
            Limit::Memory => (limits::LIST_ELEMENTS, "list elements in one execution"),
            Limit::MapCells => (limits::MAP_CELLS, "map cells"),
            Limit::Objects => (limits::OBJECTS, "objects"),
            Limit::Places => (limits::PLACES, "places for one object"),
        };
        format!("over the limit of {} {what}", grouped(most as f64))
    }
}

impl Machine {
    /// The reason in plain words, safe to print. The machine must still be where it failed.
    pub(crate) fn explain(&mut self, reason: Reason) -> String {
        // These two kinds need another look at the map.
        if matches!(reason, Reason::NoPlace | Reason::NoFit) {
            let Some(survey) = self.survey() else { return "it fits nowhere".to_owned() };
            self.missing_name(survey.demands()).unwrap_or_else(|| survey.explain())
        } else if matches!(reason, Reason::Disconnected | Reason::NoWay { .. }) {
            self.explain_walk(reason)
        } else {
            self.put_in_words(reason)
        }
    }

    fn put_in_words(&self, reason: Reason) -> String {
        let shown = |value: Value| {
            if let Value::Real(real) = value {
                number(real.get())
            } else {
                self.heap.term(value).brief()
            }
        };
        match reason {
            Reason::Wanted(wanted, found) => self.misshapen(wanted, found).message,
            Reason::BadMode(mode) => {
                format!("the mode must be \"call\" or \"at\", not {}", shown(mode))
            }
            Reason::EmptyList => "the list is empty".to_owned(),
            Reason::ListNotEmpty(list) => format!("the list {} is not empty", shown(list)),
            Reason::Comparison(Formula::Less, a, b) => {
                format!("{} is not less than {}", shown(a), shown(b))
            }
            Reason::Comparison(Formula::AtMost, a, b) => {
                format!("{} is more than {}", shown(a), shown(b))
            }
            Reason::Comparison(_, a, b) => format!("{} is not equal to {}", shown(a), shown(b)),
            Reason::DivisionByZero => "division by zero".to_owned(),
            Reason::NotFinite => "the result is too large for a number".to_owned(),
            Reason::EmptyRange { low, high } => {
                format!("there is no number from {} up to {}", number(low), number(high))
            }
            Reason::BadStep(step) => format!("the step must be above 0, not {}", number(step)),
            Reason::NotWhole(value) => format!("expected a whole number, found {}", number(value)),
            Reason::NoProperty(name) => format!("there is no property {}", shown(name)),
            Reason::Unbounded => "the region is unbounded".to_owned(),
            Reason::EmptyRegion(query) => {
                let query = Query::from_term(&self.heap.term(query)).unwrap_or(Query::ALWAYS);
                let plainly = || format!("there is no cell where {}", query.in_english());
                self.missing_name(vec![&query]).unwrap_or_else(plainly)
            }
            Reason::NoElement { index, count } => {
                format!("there is no element {index}: the list has {count}, counted from 1")
            }
            Reason::NegativeRoot(value) => format!("{} has no square root", number(value)),
            Reason::StillFits => "one more would fit".to_owned(),
            Reason::NoUnit(query) => {
                let query =
                    Query::from_term(&self.heap.term(query)).map(|query| query.in_english());
                format!("there is no finished Unit where {}", query.unwrap_or_default())
            }
            Reason::NoOcs(unit) => {
                let name =
                    &self.code.units[self.state.world.units[unit as usize].code as usize].name;
                format!("the Unit {} has no OCS, so it cannot be instanced", printable(name))
            }
            Reason::NoLayout => match &self.code.goals[self.state.goal_outputs.len()].body {
                GoalBody::Given { layouts, .. } => layouts.why_none(),
                GoalBody::Call(..) => String::new(),
            },
            Reason::Undefined(name) => format!("nothing is defined under the name {}", shown(name)),
            Reason::NoValue(symbol) => format!("the symbol {} has no value", shown(symbol)),
            Reason::InputCount { given, wanted } => {
                format!("it takes {}, not {given}", counted(wanted, "input"))
            }
            Reason::OutputCount { given, wanted } => {
                format!("it gives {}, not {wanted}", counted(given, "output"))
            }
            Reason::BadWidth(width) => {
                format!("a clear width must be a length above 0, not {}", number(width))
            }
            Reason::Disconnected | Reason::NoWay { .. } => "there is no way".to_owned(),
            Reason::NotOffered | Reason::NoPlace | Reason::NoFit => {
                "the option that was asked for is not on offer".to_owned()
            }
            Reason::Over(limit) => limit.describe(),
        }
    }

    fn misshapen(&self, wanted: Type, found: Value) -> ShapeError {
        let term = self.heap.term(found);
        let plainly = |wanted: &str| Some(ShapeError::expected(wanted, &term));
        let error = match wanted {
            Type::Query => Query::from_term(&term).err(),
            Type::Positioning => Positioning::from_term(&term).err(),
            Type::Sizing => Sizing::from_term(&term).err(),
            Type::Ocs => Ocs::from_term(&term).err(),
            Type::Properties => ShapeError::properties(&term).err(),
            Type::Number => plainly("a number"),
            Type::List => plainly("a list"),
            Type::Atom => plainly("a number or a string"),
            Type::Unit => plainly("a pointer to a Unit"),
            Type::Reference => plainly("a reference (kind name inputs outputs)"),
            Type::Any => None,
        };
        error.unwrap_or_else(|| ShapeError::expected("another kind of value", &term))
    }
}
