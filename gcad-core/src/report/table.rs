//! A table of figures in no format.

use smol_str::SmolStr;

use super::Section;
use crate::drawing::LengthUnit;

#[derive(Clone, Debug)]
pub(super) struct Table {
    pub(super) section: Section,
    pub(super) title: &'static str,
    /// Those that name a row come first.
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Vec<Value>>,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    /// In snake case, unless it is an attribute.
    pub(super) key: SmolStr,
    pub(super) measure: Measure,
    /// Whether its total means anything.
    pub(super) adds_up: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Measure {
    /// Text that tells the row from the others.
    Name,
    Text,
    Count,
    Percent,
    /// A property of the user's, in a unit of their own.
    Attribute,
    Length,
    Area,
    Volume,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Text(SmolStr),
    /// In the program's unit.
    Number(f64),
    Missing,
}

impl Table {
    pub(super) fn new(
        section: Section,
        title: &'static str,
        columns: impl IntoIterator<Item = Column>,
    ) -> Table {
        Table { section, title, columns: columns.into_iter().collect(), rows: Vec::new() }
    }
}

impl Measure {
    pub(super) fn column(self, key: &str) -> Column {
        Column { key: key.into(), measure: self, adds_up: false }
    }

    pub(super) fn total(self, key: &str) -> Column {
        Column { adds_up: true, ..self.column(key) }
    }

    /// The power of length that it has.
    pub(super) fn dimension(self) -> i32 {
        match self {
            Measure::Length => 1,
            Measure::Area => 2,
            Measure::Volume => 3,
            Measure::Name
            | Measure::Text
            | Measure::Count
            | Measure::Percent
            | Measure::Attribute => 0,
        }
    }

    /// Its unit in ASCII, such as `cm2`. Empty if it has none.
    pub(super) fn unit(self, unit: Option<LengthUnit>) -> String {
        match (unit, self.dimension()) {
            _ if self == Measure::Percent => "%".to_owned(),
            (None, _) | (_, 0) => String::new(),
            (Some(unit), 1) => unit.name().to_owned(),
            (Some(unit), power) => format!("{}{power}", unit.name()),
        }
    }
}

impl Value {
    pub(super) fn number(&self) -> Option<f64> {
        if let Value::Number(number) = *self { Some(number) } else { None }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        if text.is_empty() { Value::Missing } else { Value::Text(text.into()) }
    }
}

impl From<&SmolStr> for Value {
    fn from(text: &SmolStr) -> Value {
        text.as_str().into()
    }
}

impl From<f64> for Value {
    /// Twelve digits hide the noise of arithmetic.
    fn from(number: f64) -> Value {
        Value::Number(format!("{number:.11e}").parse().unwrap_or(number) + 0.0)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Value {
        Value::Number(count as f64)
    }
}

/// A row of values of any type that makes one.
macro_rules! row {
    ($($value:expr),* $(,)?) => { vec![$($crate::report::table::Value::from($value)),*] };
}
pub(super) use row;
