//! The rooms of a schedule, from a CSV file or a workbook.
//!
//! `table` gives every table that the file could hold, `columns` finds the headings in each, and
//! the table with most known columns is read by `rows`. If no unit is stated, it is told from how
//! the areas compare with the usual sizes of rooms of those names.

mod columns;
mod neighbours;
mod quantity;
mod rows;
mod table;

use std::collections::BTreeSet;

pub use columns::Role;
pub(super) use quantity::{area_unit, length_unit};

use self::columns::Columns;
use self::rows::Entry;
use self::table::{Origin, Table};
use super::uses::{self, Kind};
use super::{Notes, Options, Refusal, area_text, figure, some_of};
use crate::limits::import as limits;
use crate::space::LengthUnit;
use crate::text::{counted, shortened};

/// A square metre has 10.8 square feet. Rooms under the first multiple of their usual size are in
/// square metres, and those over the second in square feet.
const TIMES_USUAL: [f64; 2] = [3.0, 4.5];
/// The usual area of a room of no known kind, in square metres.
const USUAL_AREA: f64 = 20.0;
/// No room is larger, in square metres.
const LARGEST_ROOM: f64 = 1e6;
/// Areas of so many times the usual size are too large even for square feet.
const MOST_TIMES_USUAL: f64 = 100.0;

#[derive(Debug)]
pub(super) struct Schedule {
    /// Metres or feet.
    pub(super) unit: LengthUnit,
    pub(super) rooms: Vec<Room>,
    /// Positions in `rooms`, each pair once.
    pub(super) neighbours: Vec<[usize; 2]>,
}

#[derive(Clone, Debug)]
pub(super) struct Room {
    pub(super) name: String,
    pub(super) count: usize,
    /// Of one room, in square metres.
    pub(super) area: f64,
    pub(super) most_area: Option<f64>,
    pub(super) department: Option<String>,
    pub(super) kind: Option<&'static Kind>,
    pub(super) window: Option<bool>,
}

impl Schedule {
    /// In square metres.
    pub(super) fn area(&self) -> f64 {
        self.rooms.iter().map(|room| room.area * room.count as f64).sum()
    }
}

pub(super) fn read(
    bytes: &[u8],
    options: &Options,
    has_drawing: bool,
    notes: &mut Notes,
) -> Result<Schedule, Refusal> {
    let tables = table::read(bytes, options.sheet.as_deref(), notes)?;
    let columns = best_reading(&tables, options, notes)?;
    columns.check_doubt()?;
    notes.facts.extend(columns.describe());
    let entries = rows::read(&columns, notes)?;
    let count = entries.iter().fold(0, |sum, entry| entry.count.saturating_add(sum));
    if count == 0 {
        return Err(Refusal::new("no row has both a name and an area"));
    }
    if count > limits::ROOMS {
        let count = counted(count, "room");
        return Err(Refusal::new(format!(
            "it lists {count}, and a brief can hold {}",
            limits::ROOMS
        )));
    }
    let levels: BTreeSet<_> = entries.iter().filter_map(|entry| entry.level.clone()).collect();
    if levels.len() > 1 {
        let levels: Vec<_> = levels.into_iter().collect();
        notes
            .warnings
            .push(format!("the rooms of all levels ({}) were put on one floor", some_of(&levels)));
    }

    let unit = unit_of(&entries, &columns, options, has_drawing, notes)?;
    let rooms = entries.iter().map(|entry| room(entry, unit)).collect::<Result<_, _>>()?;
    let neighbours = neighbours::resolve(&entries, notes);
    let schedule = Schedule { unit: unit.display(), rooms, neighbours };
    notes.facts.push(format!("{}, {}", counted(count, "room"), area_text(schedule.area(), unit)));
    Ok(schedule)
}

fn kind_of(entry: &Entry) -> Option<&'static Kind> {
    uses::guess(&entry.name).or_else(|| uses::guess(entry.kind.as_deref()?))
}

fn room(entry: &Entry, unit: LengthUnit) -> Result<Room, Refusal> {
    let square = entry.area.unit.unwrap_or(unit).metres().powi(2);
    if entry.area.most.unwrap_or(entry.area.least) * square > LARGEST_ROOM {
        return Err(Refusal::new(format!("row {}: the area is too large for a room", entry.row)));
    }
    Ok(Room {
        name: entry.name.clone(),
        count: entry.count,
        area: entry.area.least * square,
        most_area: entry.area.most.map(|most| most * square),
        department: entry.department.clone(),
        kind: kind_of(entry),
        window: entry.window,
    })
}

/// The sheet, or the separator, under which the most columns are known.
fn best_reading<'a>(
    tables: &'a [Table],
    options: &Options,
    notes: &mut Notes,
) -> Result<Columns<'a>, Refusal> {
    let mut readings: Vec<_> =
        tables.iter().filter_map(|it| Columns::find(it, &options.columns)).collect();
    readings.sort_by_key(|columns| std::cmp::Reverse(columns.known()));
    let mut readings = readings.into_iter();
    let best = readings.next().ok_or_else(|| no_columns(tables, options))?;
    if let Origin::Sheet(name) = &best.table.origin {
        notes.facts.push(format!("sheet taken: {name}"));
        for other in readings {
            if let Origin::Sheet(other) = &other.table.origin {
                notes
                    .warnings
                    .push(format!("the sheet {other} lists rooms too; --sheet picks it instead"));
            }
        }
    }
    Ok(best)
}

fn no_columns(tables: &[Table], options: &Options) -> Refusal {
    let rows = tables.iter().flat_map(|table| table.rows.iter().take(20));
    let widest = rows.rev().max_by_key(|row| row.filled().count());
    let named: Vec<_> = options.columns.iter().map(|(_, name)| format!("\"{name}\"")).collect();
    let mut refusal = Refusal::new(match &named[..] {
        [] => "no columns with rooms' names and areas were found".to_owned(),
        _ => format!(
            "no columns with rooms' names and areas were found, given {}",
            named.join(" and ")
        ),
    });
    if let Some(row) = widest {
        let cells: Vec<_> =
            row.filled().map(|cell| format!("\"{}\"", shortened(&cell.text, 30))).collect();
        refusal = refusal.with(format!("Row {} holds {}.", row.number, cells.join(", ")));
    }
    refusal.with("Name them by heading or number, as in --column name=Room --column area=3. Areas must be numbers.")
}

/// The unit of the areas that name none themselves.
fn unit_of(
    entries: &[Entry],
    columns: &Columns,
    options: &Options,
    has_drawing: bool,
    notes: &mut Notes,
) -> Result<LengthUnit, Refusal> {
    let above = columns
        .table
        .rows
        .iter()
        .take_while(|row| Some(row.number) <= columns.heading_row.map(|it| it.number));
    let in_title = above.flat_map(|row| row.filled()).find_map(|cell| area_unit(&cell.text));
    let stated = entries.iter().find_map(|entry| entry.area.unit).or(in_title);
    if let Some(unit) = options.area_units.or(stated) {
        return Ok(unit);
    }
    let known = entries.iter().filter_map(|it| Some(it.area.least / kind_of(it)?.usual_area?));
    let times_usual = median(known.collect());
    let typical = median(entries.iter().map(|entry| entry.area.least).collect()).unwrap_or(0.0);
    let evident = match times_usual.unwrap_or(typical / USUAL_AREA) {
        times if times < TIMES_USUAL[0] => Some(LengthUnit::Metre),
        times if times_usual.is_some() && (TIMES_USUAL[1]..MOST_TIMES_USUAL).contains(&times) => {
            Some(LengthUnit::Foot)
        }
        _ => None,
    };
    // Those who draw in millimetres still list rooms in square metres, unless the numbers say otherwise.
    let given = options.units.map(|unit| {
        if typical * unit.metres().powi(2) >= 2.0 && unit != LengthUnit::Inch {
            unit
        } else {
            unit.display()
        }
    });
    let unit = if has_drawing { evident.or(given) } else { given.or(evident) };
    match unit {
        None => Err(Refusal::new(format!(
            "it names no unit, and a typical area of {} could be in square metres or square feet",
            figure(typical)
        ))
        .with(format!(
            "Say which, with {} m or ft.",
            if has_drawing { "--area-units" } else { "--units" }
        ))),
        Some(unit) => {
            if Some(unit) != given {
                let list =
                    if unit == LengthUnit::Metre { &mut notes.facts } else { &mut notes.warnings };
                list.push(format!(
                    "it names no unit, and by their sizes the areas are in {}²; --area-units overrules that",
                    unit.name()
                ));
            }
            Ok(unit)
        }
    }
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
