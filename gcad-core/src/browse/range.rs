//! A range of one figure, and its place in the text of a filter.
//!
//! The text is the only record of a filter. A range is the conditions `FIGURE >= LOW` and `FIGURE <= HIGH` among
//! those that `and` joins at the top level, so one that was typed and one that was set on a plot are the same.

use std::fmt;

use super::columns::{read_number, short_number};
use super::phrase::Reader;

/// The values between two bounds, which are included. Either bound may be missing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Range {
    /// The least value.
    pub low: Option<f64>,
    /// The greatest value.
    pub high: Option<f64>,
}

impl Range {
    /// Reads `LOW..HIGH`, `LOW..`, `..HIGH`, or one value. An empty text has no bounds.
    pub fn parse(text: &str) -> Result<Range, String> {
        let bound = |text: &str| match text.trim() {
            "" => Ok(None),
            text => read_number(text).map(Some).ok_or("A range is LOW..HIGH, LOW.. or ..HIGH"),
        };
        let (low, high) = text.split_once("..").unwrap_or((text, text));
        let range = Range { low: bound(low)?, high: bound(high)? };
        if range.low.zip(range.high).is_some_and(|(low, high)| low > high) {
            return Err("A range starts with its lower bound".to_owned());
        }
        Ok(range)
    }

    /// Whether it has a bound.
    pub fn is_bounded(self) -> bool {
        self != Range::default()
    }

    /// The range that a filter sets on a figure.
    pub(super) fn in_filter(filter: &str, figure: Spelling<'_>) -> Range {
        let conditions = conjuncts(filter);
        let ranges = || conditions.iter().filter_map(|condition| figure.range_of(condition));
        Range {
            low: ranges().filter_map(|range| range.low).reduce(f64::max),
            high: ranges().filter_map(|range| range.high).reduce(f64::min),
        }
    }

    /// The filter with this as the range of a figure. Its other conditions stay as they were typed.
    pub(super) fn set_in(self, filter: &str, figure: Spelling<'_>) -> String {
        let mut missing = self;
        let mut conditions = conjuncts(filter);
        // A bound that does not move keeps its text, which may be a strict `<` or `>`.
        conditions.retain(|condition| match figure.range_of(condition) {
            None => true,
            Some(Range { low, high: None }) => missing.low.take_if(|it| low == Some(*it)).is_some(),
            Some(Range { low: None, high }) => {
                missing.high.take_if(|it| high == Some(*it)).is_some()
            }
            Some(_) => false,
        });
        if missing.low == missing.high {
            conditions.extend(missing.low.map(|value| figure.condition("=", value)));
        } else {
            conditions.extend(missing.low.map(|low| figure.condition(">=", low)));
            conditions.extend(missing.high.map(|high| figure.condition("<=", high)));
        }
        conditions.join(" and ")
    }
}

impl fmt::Display for Range {
    /// As [`Range::parse`] reads it.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [low, high] = [self.low, self.high].map(|it| it.map(short_number).unwrap_or_default());
        if low == high { write!(out, "{low}") } else { write!(out, "{low}..{high}") }
    }
}

/// How a filter spells a figure, and the unit after its numbers.
#[derive(Clone, Copy)]
pub(super) struct Spelling<'a> {
    pub(super) name: &'a str,
    pub(super) unit: &'a str,
}

impl Spelling<'_> {
    fn condition(self, sign: &str, value: f64) -> String {
        format!("{} {sign} {} {}", self.name, short_number(value), self.unit).trim_end().to_owned()
    }

    /// What one condition allows, if it only compares this figure with a number.
    fn range_of(self, condition: &str) -> Option<Range> {
        let mut reader = Reader::new(condition);
        let mut name = Reader::new(self.name);
        while !name.peek().is_empty() {
            reader.next().eq_ignore_ascii_case(name.next()).then_some(())?;
        }
        let sign = reader.next();
        let value = Some(read_number(reader.next())?);
        (reader.rest().replace('²', "2") == self.unit).then_some(())?;
        match sign {
            ">" | ">=" => Some(Range { low: value, high: None }),
            "<" | "<=" => Some(Range { low: None, high: value }),
            "=" | "==" | "is" => Some(Range { low: value, high: value }),
            _ => None,
        }
    }
}

/// The conditions that `and` joins at the top level of a filter.
fn conjuncts(filter: &str) -> Vec<String> {
    let mut reader = Reader::new(filter);
    let mut conditions = Vec::new();
    let mut start = reader.rest();
    let mut depth = 0;
    while !start.is_empty() {
        let condition = start[..start.len() - reader.rest().len()].trim_end();
        match (reader.next(), depth) {
            ("(", _) => depth += 1,
            (")", _) => depth -= 1,
            // `or` binds more loosely than `and`, so the whole filter is one condition.
            ("or", 0) => return vec![format!("({})", filter.trim())],
            ("and", 0) | ("", _) => {
                conditions.push(condition.to_owned());
                start = reader.rest();
            }
            _ => {}
        }
    }
    conditions
}
