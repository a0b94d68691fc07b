//! The operators on numbers, conditions and lists.

use super::Value;
use super::arguments::Arguments;
use crate::solid::budget::{Fault, Made};
use crate::term::TOLERANCE;

/// Combines the numbers from the left. A lone one is combined with `lone` first, if there is that.
pub(super) fn fold(
    arguments: &mut Arguments,
    lone: Option<f64>,
    combine: fn(f64, f64) -> f64,
) -> Made<Value> {
    let numbers = arguments.numbers()?;
    let start = lone.filter(|_| numbers.len() == 1);
    Ok(Value::Number(start.into_iter().chain(numbers).reduce(combine).unwrap_or_default()))
}

pub(super) fn map(arguments: &mut Arguments, function: fn(f64) -> f64) -> Made<Value> {
    Ok(Value::Number(function(arguments.number()?)))
}

/// Whether each number stands so to the next. `holds` gets their difference, which is 0 within the tolerance.
pub(super) fn compare(arguments: &mut Arguments, holds: fn(f64) -> bool) -> Made<Value> {
    let difference =
        |pair: &[f64]| Some(pair[0] - pair[1]).filter(|gap| gap.abs() > TOLERANCE).unwrap_or(0.0);
    Ok(Value::Truth(arguments.numbers()?.windows(2).map(difference).all(holds)))
}

/// A quotient this near to a whole number is that number, as 2.4 over 0.8 is 3.
pub(super) const NEARLY_WHOLE: f64 = 1e-9;

/// What `floor` of the quotient leaves over.
pub(super) fn remainder(number: f64, divisor: f64) -> f64 {
    let rest = number.rem_euclid(divisor);
    let is_whole = rest.min(divisor.abs() - rest) <= NEARLY_WHOLE * divisor.abs().min(number.abs());
    if is_whole { 0.0 } else { rest }
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "a value of any other kind is reported as a mismatch"
)]
pub(super) fn not(arguments: &mut Arguments) -> Made<Value> {
    match arguments.next("a condition")? {
        Value::Truth(truth) => Ok(Value::Truth(!truth)),
        other => other.mismatch("a condition"),
    }
}

pub(super) fn list(arguments: &mut Arguments) -> Made<Value> {
    Value::list(std::iter::from_fn(|| arguments.next("").ok()))
}

pub(super) fn range(arguments: &mut Arguments) -> Made<Value> {
    let first = arguments.number()?;
    let last = arguments.number()?;
    let step = if arguments.peek().is_some() { arguments.number()? } else { 1.0 };
    if step == 0.0 {
        return Err(Fault::Degenerate("a range with a step of 0 never ends".into()));
    }
    let count = ((last - first) / step + NEARLY_WHOLE + 1.0).floor() as usize;
    arguments.count(count)?;
    Value::list((0..count).map(|index| Value::Number(first + index as f64 * step)))
}

pub(super) fn copies(arguments: &mut Arguments) -> Made<Value> {
    let times = arguments.whole_number()?;
    let items: Vec<_> = std::iter::from_fn(|| arguments.next("").ok()).collect();
    arguments.count(times.saturating_mul(items.len()))?;
    Value::list(items.iter().cycle().take(times * items.len()).cloned())
}

pub(super) fn item(arguments: &mut Arguments) -> Made<Value> {
    let position = arguments.whole_number()?;
    let list = arguments.next("a list")?;
    let Value::List(inner) = &list else { return list.mismatch("a list") };
    match inner.items.get(position.wrapping_sub(1)) {
        Some(item) => Ok(item.clone()),
        None => list.mismatch(&format!("a list with an element {position}, counting from 1")),
    }
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "a value of any other kind is reported as a mismatch"
)]
pub(super) fn count(arguments: &mut Arguments) -> Made<Value> {
    match arguments.next("a list")? {
        Value::List(list) => Ok(Value::Number(list.items.len() as f64)),
        Value::Shape(shape) => Ok(Value::Number(shape.cells.len() as f64)),
        Value::Complex(complex) => Ok(Value::Number(complex.cells.len() as f64)),
        other => other.mismatch("a list or a shape"),
    }
}
