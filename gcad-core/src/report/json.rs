//! A report as JSON, in the program's own unit.

use serde_json::{Map, Value as Json, json};

use super::table::{Measure, Table, Value};
use super::{Report, Section};
use crate::drawing::LengthUnit;

/// With more rooms than this, the matrix is left out and the list of contacts must do.
const LARGEST_MATRIX: usize = 1_000;

impl Report {
    /// One object, with a key for each table.
    pub fn to_json(&self) -> Json {
        let mut report = json!({"format": 1, "title": self.title, "unit": self.unit.map(LengthUnit::name), "warnings": self.warnings});
        report["findings"] = (self.findings.iter())
            .map(|it| json!({"code": it.warning.code, "message": it.warning.message, "source": it.source}))
            .collect();
        for table in &self.tables {
            report[table.section.name()] = match table.section {
                Section::Adjacency => {
                    let rooms = 0..self.matrix.rooms.len();
                    let row =
                        |a| rooms.clone().map(|b| self.matrix.length(a, b)).collect::<Vec<_>>();
                    let matrix = (rooms.len() <= LARGEST_MATRIX)
                        .then(|| rooms.clone().map(row).collect::<Vec<_>>());
                    json!({"rooms": self.matrix.rooms, "matrix": matrix, "contacts": rows(table)})
                }
                Section::Rooms
                | Section::Walls
                | Section::Parts
                | Section::Clashes
                | Section::Volumes
                | Section::Details
                | Section::Clashes3d
                | Section::Solids
                | Section::Access => rows(table),
            };
        }
        report
    }
}

/// Attributes have an object of their own, so that no name of the user's can hide one of ours.
fn rows(table: &Table) -> Json {
    let object = |row: &Vec<Value>| {
        let mut fields = Map::new();
        let mut attributes = Map::new();
        for (column, value) in table.columns.iter().zip(row) {
            match (column.measure, value) {
                (Measure::Attribute, Value::Missing) => None,
                (Measure::Attribute, value) => {
                    attributes.insert(column.key.to_string(), json!(value.number()))
                }
                (Measure::Count, value) => fields.insert(
                    column.key.to_string(),
                    json!(value.number().map(|count| count as u64)),
                ),
                (_, Value::Text(text)) => fields.insert(column.key.to_string(), json!(text)),
                (_, value) => fields.insert(column.key.to_string(), json!(value.number())),
            };
        }
        if table.section == Section::Parts {
            fields.insert("attributes".to_owned(), attributes.into());
        }
        Json::Object(fields)
    };
    table.rows.iter().map(object).collect()
}
