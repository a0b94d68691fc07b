//! Reading a formula's inputs as the types that it needs.

use super::failure::{Limit, Reason};
use super::value::{ListId, Value};
use crate::program::Type;
use crate::term::TOLERANCE;

/// Handling this many list elements counts as one step.
pub(super) const ELEMENTS_IN_A_STEP: usize = 16;
/// Above this, reals skip whole numbers.
pub(super) const EXACT_INTEGERS: f64 = 9e15;

#[inline]
pub(super) fn number(value: Value) -> Result<f64, Reason> {
    value.number().ok_or(Reason::Wanted(Type::Number, value))
}

#[inline]
pub(super) fn whole(value: Value) -> Result<i64, Reason> {
    match number(value)? {
        number if number.abs() > EXACT_INTEGERS => Err(Reason::Over(Limit::ValueSize)),
        number if (number - number.round()).abs() <= TOLERANCE => Ok(number.round() as i64),
        number => Err(Reason::NotWhole(number)),
    }
}

#[inline]
pub(super) fn list(value: Value) -> Result<ListId, Reason> {
    if let Value::List(list) = value { Ok(list) } else { Err(Reason::Wanted(Type::List, value)) }
}

#[inline]
pub(super) fn real(number: f64) -> Result<Value, Reason> {
    if number.is_finite() { Ok(Value::real(number)) } else { Err(Reason::NotFinite) }
}

#[inline]
pub(super) fn interval(low: Value, high: Value) -> Result<(f64, f64), Reason> {
    let low = number(low)?;
    let high = number(high)?;
    real(high - low)?;
    if low <= high + TOLERANCE {
        Ok((low, high.max(low)))
    } else {
        Err(Reason::EmptyRange { low, high })
    }
}
