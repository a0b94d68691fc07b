//! The secondary formulae: one table says how each is executed.

use super::Execution;
use super::arguments::{ELEMENTS_IN_A_STEP, list, number, real, whole};
use super::failure::{Limit, Reason};
use super::placing::Shape;
use super::unit_code::Function;
use super::value::{ListId, Value};
use crate::limits;
use crate::program::{Formula, Type};
use crate::term::TOLERANCE;

/// `G_ADDPR` holds memory for the rest of the execution, so it weighs more than one step.
const STEPS_FOR_A_PROPERTY: u64 = 8;

/// How a formula is executed.
pub(super) enum Implementation {
    /// It gives one output, and changes nothing but the heap and the count of steps.
    Function(Function),
    /// The same, but it gives no output. The value that it returns is ignored.
    Condition(Function),
    /// It gives one output, and reads the map.
    Measure(Function),
    /// It ends the reference itself, or asks for a choice.
    Procedure(fn(&mut Execution<'_>, &[Value; 3]) -> Result<(), Reason>),
}

impl Implementation {
    #[inline]
    pub(super) fn of(formula: Formula) -> Implementation {
        use Implementation::{Condition, Function, Measure, Procedure};
        match formula {
            Formula::Add => Function(|_, &[a, b, _]| real(number(a)? + number(b)?)),
            Formula::Subtract => Function(|_, &[a, b, _]| real(number(a)? - number(b)?)),
            Formula::Multiply => Function(|_, &[a, b, _]| real(number(a)? * number(b)?)),
            Formula::Divide => Function(|_, &[a, b, _]| divide(a, b)),
            Formula::Lesser => Function(|_, &[a, b, _]| real(number(a)?.min(number(b)?))),
            Formula::Greater => Function(|_, &[a, b, _]| real(number(a)?.max(number(b)?))),
            Formula::Absolute => Function(|_, &[a, ..]| real(number(a)?.abs())),
            Formula::Root => Function(|_, &[a, ..]| root(number(a)?)),
            Formula::Round => Function(|_, &[a, ..]| round(number(a)?)),
            Formula::Floor => Function(|_, &[a, ..]| real((number(a)? + TOLERANCE).floor())),
            Formula::Ceiling => Function(|_, &[a, ..]| real((number(a)? - TOLERANCE).ceil())),
            Formula::Equal => Condition(|it, &[a, b, _]| it.equal(a, b)),
            Formula::Less => Condition(|_, &[a, b, _]| less(a, b)),
            Formula::AtMost => Condition(|_, &[a, b, _]| at_most(a, b)),

            Formula::First => Function(|it, &[a, ..]| it.end_of(a, <[Value]>::first)),
            Formula::Last => Function(|it, &[a, ..]| it.end_of(a, <[Value]>::last)),
            Formula::ButFirst => Function(|it, &[a, ..]| it.shorten(a, 1, 0)),
            Formula::ButLast => Function(|it, &[a, ..]| it.shorten(a, 0, 1)),
            Formula::Length => Function(|it, &[a, ..]| it.length(list(a)?)),
            Formula::Element => Function(|it, &[a, b, _]| it.element(list(a)?, whole(b)?)),
            Formula::Sum => Function(|it, &[a, ..]| it.sum(a)),
            Formula::Least => Function(|it, &[a, ..]| it.extreme(a, f64::min)),
            Formula::Greatest => Function(|it, &[a, ..]| it.extreme(a, f64::max)),
            Formula::Empty => Function(|it, &[a, ..]| it.empty(a)),
            Formula::Append => Function(|it, &[a, b, _]| it.append(list(a)?, b)),
            Formula::Join => Function(|it, &[a, b, _]| it.join(list(a)?, list(b)?)),
            Formula::Range => Function(|it, &[a, b, _]| it.range(whole(a)?, whole(b)?)),
            Formula::Substitute => Function(|it, &[a, b, c]| it.substitute(a, b, c)),

            Formula::Property => Function(|it, &[a, b, _]| it.property(a, b)),
            Formula::UnitProperty => Function(|it, &[a, b, _]| it.unit_property(a, b)),
            Formula::AddProperty => Procedure(|it, &[a, b, _]| it.add_property(a, b)),
            Formula::Reorient => Function(|it, &[a, b, _]| it.reorient(a, b)),

            Formula::Area => Measure(|it, &[a, ..]| it.area(a)),
            Formula::Contact => Measure(|it, &[a, b, _]| it.contact(a, b)),
            Formula::Bounds => Measure(|it, &[a, ..]| it.bounds(a)),
            Formula::Perimeter => Measure(|it, &[a, ..]| it.perimeter(a)),
            Formula::Parts => Measure(|it, &[a, ..]| it.part_count(a)),
            Formula::Distance => Measure(|it, &[a, b, _]| real(it.distance(a, b)?)),
            Formula::Count => Measure(|it, &[a, ..]| it.count(a)),
            Formula::Walk => Measure(|it, _| real(it.walk()?)),
            Formula::Connected => Procedure(|it, _| it.confirm_connected()),
            Formula::Reach => Procedure(|it, _| it.confirm_reached()),
            Formula::Full => Procedure(|it, &[a, b, _]| {
                let (_, shape) = it.find_unit(b)?;
                it.confirm_full(a, &shape)
            }),
            Formula::NoRoom => Procedure(|it, &[a, b, _]| {
                let shape = Shape::Primitive(it.heap.sizing(b)?);
                it.confirm_full(a, &shape)
            }),

            Formula::Order => Procedure(|it, &[a, ..]| it.start_ordering(list(a)?)),
            Formula::Member => Procedure(|it, &[a, ..]| it.ask_member(a)),
            Formula::Between => Procedure(|it, &[a, b, c]| it.ask_between(a, b, c)),
            Formula::HotelType => Procedure(|it, _| it.hotel_type()),
        }
    }
}

impl Execution<'_> {
    /// Executes a formula on the current inputs, to its end or to its choice.
    pub(super) fn evaluate(&mut self, formula: Formula) -> Result<(), Reason> {
        let inputs =
            std::array::from_fn(|at| self.state.inputs.get(at).copied().unwrap_or(Value::Unset));
        match Implementation::of(formula) {
            Implementation::Function(function) | Implementation::Measure(function) => {
                let output = function(self, &inputs)?;
                self.finish(&[output])
            }
            Implementation::Condition(function) => {
                function(self, &inputs)?;
                self.finish(&[])
            }
            Implementation::Procedure(procedure) => procedure(self, &inputs),
        }
    }

    /// Combines the numbers of a list. `None` if it is empty.
    fn reduce(
        &mut self,
        value: Value,
        combine: fn(f64, f64) -> f64,
    ) -> Result<Option<f64>, Reason> {
        self.charge_for(list(value)?);
        self.heap.items(list(value)?).iter().try_fold(None, |so_far, &item| {
            let next = number(item)?;
            Ok(Some(so_far.map_or(next, |so_far| combine(so_far, next))))
        })
    }

    fn sum(&mut self, numbers: Value) -> Result<Value, Reason> {
        real(self.reduce(numbers, |sum, next| sum + next)?.unwrap_or(0.0))
    }

    fn extreme(&mut self, numbers: Value, combine: fn(f64, f64) -> f64) -> Result<Value, Reason> {
        real(self.reduce(numbers, combine)?.ok_or(Reason::EmptyList)?)
    }

    fn equal(&mut self, a: Value, b: Value) -> Result<Value, Reason> {
        let size = self.heap.size(a).min(self.heap.size(b));
        self.state.steps += u64::from(size) / ELEMENTS_IN_A_STEP as u64;
        compared(self.heap.equal(a, b), Formula::Equal, a, b)
    }

    fn end_of(&self, value: Value, end: fn(&[Value]) -> Option<&Value>) -> Result<Value, Reason> {
        end(self.heap.items(list(value)?)).copied().ok_or(Reason::EmptyList)
    }

    fn length(&self, list: ListId) -> Result<Value, Reason> {
        Ok(Value::Int(self.heap.items(list).len() as i64))
    }

    fn element(&self, list: ListId, index: i64) -> Result<Value, Reason> {
        let items = self.heap.items(list);
        let found = usize::try_from(index - 1).ok().and_then(|at| items.get(at));
        found.copied().ok_or(Reason::NoElement { index, count: items.len() })
    }

    fn empty(&self, value: Value) -> Result<Value, Reason> {
        if self.heap.items(list(value)?).is_empty() {
            Ok(Value::EMPTY)
        } else {
            Err(Reason::ListNotEmpty(value))
        }
    }

    fn append(&mut self, list: ListId, last: Value) -> Result<Value, Reason> {
        self.charge_for(list);
        let longer = self.heap.append(list, last);
        self.within_limits(longer)
    }

    #[inline]
    fn substitute(&mut self, template: Value, old: Value, new: Value) -> Result<Value, Reason> {
        if matches!(old, Value::List(_)) {
            return Err(Reason::Wanted(Type::Atom, old));
        }
        let id = list(template)?;
        let filled = self.heap.substitute(id, old, new);
        self.state.steps += u64::from(filled.template_size) / ELEMENTS_IN_A_STEP as u64;
        let value = Value::List(filled.list as ListId);
        if filled.is_within_limits { Ok(value) } else { self.within_limits(value) }
    }

    fn property(&mut self, properties: Value, wanted: Value) -> Result<Value, Reason> {
        let class = self.heap.class(properties)?;
        self.charge_for(list(properties)?);
        let found = self.heap.class_pairs(class).find(|&(name, _)| self.heap.same(name, wanted));
        found.map(|(_, value)| value).ok_or(Reason::NoProperty(wanted))
    }

    fn reorient(&mut self, positioning: Value, frame: Value) -> Result<Value, Reason> {
        let Some(ocs) = self.heap.as_orientation(frame) else {
            return Err(Reason::Wanted(Type::Ocs, frame));
        };
        self.heap.reorient(positioning, ocs)
    }

    fn shorten(&mut self, value: Value, front: usize, back: usize) -> Result<Value, Reason> {
        let list = list(value)?;
        self.charge_for(list);
        match self.heap.items(list).len() {
            0 => Err(Reason::EmptyList),
            len => Ok(self.heap.slice(list, front..len - back)),
        }
    }

    fn join(&mut self, front: ListId, back: ListId) -> Result<Value, Reason> {
        let start = self.heap.draft(front);
        self.heap.draft(back);
        let joined = self.heap.finish_draft(start);
        self.charge_for(joined);
        self.within_limits(Value::List(joined))
    }

    fn range(&mut self, first: i64, last: i64) -> Result<Value, Reason> {
        if last - first >= limits::VALUE_SIZE as i64 {
            return Err(Reason::Over(Limit::ValueSize));
        }
        let start = self.heap.drafts.len();
        self.heap.drafts.extend((first..=last).map(Value::Int));
        let range = self.heap.finish_draft(start);
        self.charge_for(range);
        Ok(Value::List(range))
    }

    fn unit_property(&mut self, pointer: Value, wanted: Value) -> Result<Value, Reason> {
        let Value::Unit(unit) = pointer else { return Err(Reason::Wanted(Type::Unit, pointer)) };
        let world = &self.state.world;
        let unit = unit as u32;
        let found = world
            .properties(unit, &self.code.units)
            .find(|&(name, _)| self.heap.same(name, wanted));
        match (found, world.unit_ocs(unit)) {
            (Some((_, value)), _) => Ok(value),
            (None, Some(ocs)) if wanted == Value::UCS => Ok(self.heap.ocs_value(ocs)),
            (None, _) => Err(Reason::NoProperty(wanted)),
        }
    }

    fn add_property(&mut self, name: Value, value: Value) -> Result<(), Reason> {
        if let Some(frame) = self.state.frames.last() {
            self.state.world.add_property(frame.unit, name, value);
        }
        self.state.steps += STEPS_FOR_A_PROPERTY;
        self.finish(&[])
    }

    fn charge_for(&mut self, list: ListId) {
        self.state.steps += (self.heap.items(list).len() / ELEMENTS_IN_A_STEP) as u64;
    }

    #[inline]
    pub(super) fn within_limits(&self, value: Value) -> Result<Value, Reason> {
        let Value::List(list) = value else { return Ok(value) };
        self.heap.limit_passed_by(list).map_or(Ok(value), |limit| Err(Reason::Over(limit)))
    }
}

fn divide(a: Value, b: Value) -> Result<Value, Reason> {
    let divisor = number(b)?;
    if divisor == 0.0 { Err(Reason::DivisionByZero) } else { real(number(a)? / divisor) }
}

fn root(square: f64) -> Result<Value, Reason> {
    if square < -TOLERANCE {
        Err(Reason::NegativeRoot(square))
    } else {
        real(square.max(0.0).sqrt())
    }
}

fn round(number: f64) -> Result<Value, Reason> {
    real((number + TOLERANCE.copysign(number)).round())
}

fn less(a: Value, b: Value) -> Result<Value, Reason> {
    compared(number(a)? < number(b)? - TOLERANCE, Formula::Less, a, b)
}

fn at_most(a: Value, b: Value) -> Result<Value, Reason> {
    compared(number(a)? <= number(b)? + TOLERANCE, Formula::AtMost, a, b)
}

fn compared(holds: bool, formula: Formula, a: Value, b: Value) -> Result<Value, Reason> {
    if holds { Ok(Value::EMPTY) } else { Err(Reason::Comparison(formula, a, b)) }
}
