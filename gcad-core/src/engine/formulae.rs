//! The secondary formulae.

use super::Execution;
use super::arguments::{EXACT_INTEGERS, interval, list, number, real, whole};
use super::failure::{Limit, Reason};
use super::placing::Shape;
use super::state::Question;
use super::value::{ListId, Value};
use crate::limits;
use crate::program::{Formula, Type};
use crate::term::TOLERANCE;

/// Handling this many list elements counts as one step.
const ELEMENTS_IN_A_STEP: usize = 16;

impl Execution<'_> {
    /// Executes a formula on the current inputs, to its end or to its choice.
    #[inline]
    pub(super) fn evaluate(&mut self, formula: Formula) -> Result<(), Reason> {
        let input = |index: usize| self.state.inputs.get(index).copied().unwrap_or(Value::Unset);
        let a = input(0);
        let b = input(1);
        let c = input(2);
        let output = match formula {
            Formula::Add => real(number(a)? + number(b)?)?,
            Formula::Subtract => real(number(a)? - number(b)?)?,
            Formula::Multiply => real(number(a)? * number(b)?)?,
            Formula::Divide if number(b)? == 0.0 => return Err(Reason::DivisionByZero),
            Formula::Divide => real(number(a)? / number(b)?)?,
            Formula::Lesser => real(number(a)?.min(number(b)?))?,
            Formula::Greater => real(number(a)?.max(number(b)?))?,
            Formula::Absolute => real(number(a)?.abs())?,
            Formula::Root => match number(a)? {
                negative if negative < -TOLERANCE => return Err(Reason::NegativeRoot(negative)),
                square => real(square.max(0.0).sqrt())?,
            },
            Formula::Round => real((number(a)? + TOLERANCE.copysign(number(a)?)).round())?,
            Formula::Floor => real((number(a)? + TOLERANCE).floor())?,
            Formula::Ceiling => real((number(a)? - TOLERANCE).ceil())?,
            Formula::Equal | Formula::Less | Formula::AtMost => return self.compare(formula, a, b),

            Formula::First => *self.heap.items(list(a)?).first().ok_or(Reason::EmptyList)?,
            Formula::Last => *self.heap.items(list(a)?).last().ok_or(Reason::EmptyList)?,
            Formula::ButFirst => self.shorten(a, 1, 0)?,
            Formula::ButLast => self.shorten(a, 0, 1)?,
            Formula::Length => Value::Int(self.heap.items(list(a)?).len() as i64),
            Formula::Element => {
                let items = self.heap.items(list(a)?);
                let index = whole(b)?;
                let found = usize::try_from(index - 1).ok().and_then(|at| items.get(at));
                *found.ok_or(Reason::NoElement { index, count: items.len() })?
            }
            Formula::Sum => real(self.reduce(a, |sum, next| sum + next)?.unwrap_or(0.0))?,
            Formula::Least => real(self.reduce(a, f64::min)?.ok_or(Reason::EmptyList)?)?,
            Formula::Greatest => real(self.reduce(a, f64::max)?.ok_or(Reason::EmptyList)?)?,
            Formula::Empty if self.heap.items(list(a)?).is_empty() => Value::EMPTY,
            Formula::Empty => return Err(Reason::ListNotEmpty(a)),
            Formula::Append => {
                self.charge_for(list(a)?);
                let longer = self.heap.append(list(a)?, b);
                self.within_limits(longer)?
            }
            Formula::Join => self.join(list(a)?, list(b)?)?,
            Formula::Range => self.range(whole(a)?, whole(b)?)?,
            Formula::Substitute if matches!(b, Value::List(_)) => {
                return Err(Reason::Wanted(Type::Atom, b));
            }
            Formula::Substitute => {
                self.state.steps +=
                    u64::from(self.heap.summary(a).size) / ELEMENTS_IN_A_STEP as u64;
                let filled = self.heap.substitute(list(a)?, b, c);
                self.within_limits(filled)?
            }

            Formula::Property => {
                let class = self.heap.class(a)?;
                self.charge_for(list(a)?);
                self.heap
                    .class_pairs(class)
                    .find(|&(name, _)| self.heap.same(name, b))
                    .ok_or(Reason::NoProperty(b))?
                    .1
            }
            Formula::UnitProperty => self.unit_property(a, b)?,
            Formula::AddProperty => return self.add_property(a, b),

            Formula::Reorient => {
                let frame = self.heap.as_ocs(b).ok_or(Reason::Wanted(Type::Ocs, b))?;
                self.heap.reorient(a, frame)?
            }
            Formula::Area => {
                let region = self.heap.query(a)?;
                real(self.state.map.area(region, self.heap)).map_err(|_| Reason::Unbounded)?
            }
            Formula::Contact => {
                let left = self.heap.query(a)?;
                let right = self.heap.query(b)?;
                let mut length = 0.0;
                self.state
                    .map
                    .vectors(left, right, [true; 4], self.heap, |vector| length += vector.length());
                real(length).map_err(|_| Reason::Unbounded)?
            }
            Formula::Bounds => self.bounds(a)?,
            Formula::Perimeter => {
                real(self.region(a)?.perimeter()).map_err(|_| Reason::Unbounded)?
            }
            Formula::Parts => Value::Int(self.region(a)?.part_count() as i64),
            Formula::Distance => real(self.distance(a, b)?)?,
            Formula::Count => self.count(a)?,
            Formula::Connected => return self.confirm_connected(),
            Formula::Reach => return self.confirm_reached(),
            Formula::Walk => real(self.walk()?)?,
            Formula::Full => {
                let (_, shape) = self.find_unit(b)?;
                return self.confirm_full(a, &shape);
            }
            Formula::NoRoom => {
                let shape = Shape::Primitive(self.heap.sizing(b)?);
                return self.confirm_full(a, &shape);
            }

            Formula::Order => {
                self.state.inputs.extend_from_slice(self.heap.items(list(a)?));
                return self.go_on_ordering(0);
            }
            Formula::Member => return self.ask_member(a),
            Formula::Between => return self.ask_between(a, b, c),
            Formula::HotelType => return self.hotel_type(),
        };
        self.finish(&[output])
    }

    fn ask_member(&mut self, members: Value) -> Result<(), Reason> {
        match self.heap.items(list(members)?).len() {
            0 => return Err(Reason::EmptyList),
            count => self.state.ask(Question::Member(count)),
        }
        Ok(())
    }

    pub(super) fn take_member(&mut self, index: usize) -> Result<(), Reason> {
        let members = list(self.state.inputs[0])?;
        self.finish(&[self.heap.items(members)[index]])
    }

    fn ask_between(&mut self, low: Value, high: Value, step: Value) -> Result<(), Reason> {
        let (low, high) = interval(low, high)?;
        let step = number(step)?;
        if step <= 0.0 {
            return Err(Reason::BadStep(step));
        }
        let first = steps_in(low, step);
        let last = steps_in(high, step);
        if first.abs().max(last.abs()) > EXACT_INTEGERS {
            return Err(Reason::NotFinite);
        }
        self.state.ask(Question::Between { first, last, step });
        Ok(())
    }

    pub(super) fn take_between(&mut self, chosen: f64) -> Result<(), Reason> {
        self.finish(&[real(chosen)?])
    }

    /// Executes a formula again, with the real that it asked for after its inputs.
    pub(super) fn take_real(&mut self, formula: Formula, chosen: f64) -> Result<(), Reason> {
        self.state.inputs.push(Value::real(chosen));
        self.evaluate(formula)
    }

    /// Puts one of the elements that are left after the `settled` ones of a `G_ORDER`.
    pub(super) fn take_next(&mut self, settled: usize, index: usize) -> Result<(), Reason> {
        self.state.inputs[1 + settled..][..=index].rotate_right(1);
        self.state.steps += (index / ELEMENTS_IN_A_STEP) as u64;
        self.go_on_ordering(settled + 1)
    }

    /// Asks which of the elements that are left comes next, or else ends `G_ORDER`.
    fn go_on_ordering(&mut self, settled: usize) -> Result<(), Reason> {
        let elements = &self.state.inputs[1..];
        if settled + 1 < elements.len() {
            self.state.ask(Question::Next(settled));
            return Ok(());
        }
        let ordered = self.heap.list(elements);
        self.state.inputs.truncate(1);
        self.finish(&[ordered])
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

    fn compare(&mut self, formula: Formula, a: Value, b: Value) -> Result<(), Reason> {
        let holds = match formula {
            Formula::Less => number(a)? < number(b)? - TOLERANCE,
            Formula::AtMost => number(a)? <= number(b)? + TOLERANCE,
            _ => {
                self.state.steps +=
                    u64::from(self.heap.summary(a).size.min(self.heap.summary(b).size))
                        / ELEMENTS_IN_A_STEP as u64;
                self.heap.equal(a, b)
            }
        };
        if holds { self.finish(&[]) } else { Err(Reason::Comparison(formula, a, b)) }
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
            _ => Err(Reason::NoProperty(wanted)),
        }
    }

    fn add_property(&mut self, name: Value, value: Value) -> Result<(), Reason> {
        if let Some(frame) = self.state.frames.last() {
            self.state.world.add_property(frame.unit, name, value);
        }
        // It holds memory for the rest of the execution, so it weighs more than a step.
        self.state.steps += 8;
        self.finish(&[])
    }

    fn charge_for(&mut self, list: ListId) {
        self.state.steps += (self.heap.items(list).len() / ELEMENTS_IN_A_STEP) as u64;
    }

    #[inline]
    pub(super) fn within_limits(&self, value: Value) -> Result<Value, Reason> {
        let summary = self.heap.summary(value);
        if summary.size as usize > limits::VALUE_SIZE {
            Err(Reason::Over(Limit::ValueSize))
        } else if usize::from(summary.depth) > limits::NESTING {
            Err(Reason::Over(Limit::ValueDepth))
        } else {
            Ok(value)
        }
    }
}

/// The whole part of `value / step`, where 0.3 / 0.1 is 3.
fn steps_in(value: f64, step: f64) -> f64 {
    let quotient = value / step;
    if (quotient - quotient.round()).abs() <= TOLERANCE {
        quotient.round()
    } else {
        quotient.trunc()
    }
}
