//! How far each room is from the entrance, how narrow the way there, and how much window it has.

use super::Section;
use super::table::Measure::{Area, Length, Name, Percent};
use super::table::{Table, Value, row};
use crate::drawing::{Drawing, OpeningKind, RoomKind, Storey, Walkway};
use crate::limits;
use crate::space::polygon;

pub(super) fn table(drawing: &Drawing, warnings: &mut Vec<String>) -> Table {
    let columns = [
        Name.column("storey"),
        Name.column("name"),
        Length.column("longest_walk"),
        Length.column("narrowest"),
        Area.total("windows"),
        Area.total("floor"),
        Percent.column("window_share"),
    ];
    let mut table = Table::new(Section::Access, "Access and daylight", columns);
    for storey in &drawing.storeys {
        let is_crowded = storey.rooms.len() + storey.items.len() > limits::WALKED_THINGS;
        if is_crowded {
            warnings.push(format!(
                "walks are not listed for a storey of over {} rooms and pieces",
                limits::WALKED_THINGS
            ));
        }
        let walkway = if is_crowded { None } else { Walkway::of(drawing, storey) };
        let walks = walkway.as_ref().map(|way| way.floor.ways(way.passage).walks_from(&way.start));
        let glazing = glazing(drawing, storey);
        for (index, room) in storey.rooms.iter().enumerate() {
            let floor = storey.clear_floor(room);
            let walk = walks.as_ref().and_then(|walks| walks.to_far_end_of(&floor));
            let pinch =
                walkway.as_ref().and_then(|way| way.floor.pinch(&way.start, &floor, way.passage));
            // Walks are found among chords, so further digits would mean nothing.
            let figure = |length: Option<f64>| {
                let centimetre = 0.01 / drawing.metres_per_unit;
                length
                    .filter(|it| it.is_finite())
                    .map_or(Value::Missing, |it| ((it / centimetre).round() * centimetre).into())
            };
            let area = polygon::area(&floor);
            let share =
                if area > 0.0 { (1000.0 * glazing[index] / area).round() / 10.0 } else { 0.0 };
            let mut row = row![&storey.name, &room.name];
            row.extend([walk.map(|walk| walk.length), pinch.map(|pinch| pinch.width)].map(figure));
            row.extend(row![glazing[index], area, share]);
            table.rows.push(row);
        }
    }
    table
}

/// For each room, the area of its windows to the open air.
fn glazing(drawing: &Drawing, storey: &Storey) -> Vec<f64> {
    let mut areas = vec![0.0; storey.rooms.len()];
    let is_indoors =
        |room: &usize| drawing.regions[storey.rooms[*room].region].kind != RoomKind::Outdoor;
    for window in storey.openings.iter().filter(|opening| opening.kind == OpeningKind::Window) {
        if let [Some(room), None] | [None, Some(room)] =
            storey.rooms_at(window).map(|it| it.filter(is_indoors))
        {
            let headroom = drawing.wall_types[storey.walls[window.wall].kind].height;
            areas[room] += window.width * window.height.min(headroom - window.sill).max(0.0);
        }
    }
    areas
}
