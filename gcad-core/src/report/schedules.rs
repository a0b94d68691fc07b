//! The schedules of rooms, walls and parts.

use std::collections::{BTreeMap, BTreeSet};

use smol_str::SmolStr;

use super::Section;
use super::table::Measure::{Area, Attribute, Count, Length, Name, Text};
use super::table::{Table, Value, row};
use crate::drawing::{Drawing, sides};
use crate::space::polygon;

pub(super) fn rooms(drawing: &Drawing) -> Table {
    let columns = [
        Name.column("storey"),
        Name.column("name"),
        Text.column("region"),
        Text.column("kind"),
        Length.column("width"),
        Length.column("depth"),
        Length.column("perimeter"),
        Area.total("area"),
        Area.total("clear_area"),
    ];
    let mut table = Table::new(Section::Rooms, "Rooms", columns);
    for storey in &drawing.storeys {
        for room in &storey.rooms {
            let region = &drawing.regions[room.region];
            let perimeter: f64 = room
                .rings
                .iter()
                .flat_map(|ring| sides(ring))
                .map(|(a, b)| (a.0 - b.0).hypot(a.1 - b.1))
                .sum();
            table.rows.push(row![
                &storey.name,
                &room.name,
                &region.name,
                region.kind.name(),
                room.bounds.width(),
                room.bounds.height(),
                perimeter,
                room.area,
                polygon::area(&storey.clear_floor(room))
            ]);
        }
    }
    table
}

/// Lengths are along the map's lines, so they do not depend on how the corners are built.
pub(super) fn walls(drawing: &Drawing) -> Table {
    let columns = [
        Name.column("type"),
        Length.column("thickness"),
        Length.column("height"),
        Length.total("length"),
        Length.total("openings"),
        Length.total("net_length"),
        Area.total("net_face_area"),
    ];
    let mut table = Table::new(Section::Walls, "Walls", columns);
    for (index, kind) in drawing.wall_types.iter().enumerate() {
        let mut length = 0.0;
        let mut open = 0.0;
        let mut holes = 0.0;
        for storey in &drawing.storeys {
            for wall in storey.walls.iter().filter(|wall| wall.kind == index) {
                length += wall.length();
                let mut cuts: Vec<_> = storey
                    .openings_in(wall)
                    .map(|opening| (wall.span_of(opening), opening))
                    .collect();
                cuts.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
                let mut reached = 0.0;
                let end = wall.length();
                for ((low, high), opening) in cuts {
                    let width = (high.min(end) - low.max(reached)).max(0.0);
                    reached = reached.max(high);
                    open += width;
                    holes += width * opening.height.min(kind.height - opening.sill).max(0.0);
                }
            }
        }
        if length > 0.0 {
            table.rows.push(row![
                &kind.name,
                kind.thickness,
                kind.height,
                length,
                open,
                length - open,
                length * kind.height - holes
            ]);
        }
    }
    table
}

pub(super) fn parts(drawing: &Drawing) -> Table {
    let items = drawing
        .storeys
        .iter()
        .flat_map(|storey| &storey.items)
        .map(|item| ("furniture", &item.name, &item.attributes));
    let openings = drawing
        .storeys
        .iter()
        .flat_map(|storey| &storey.openings)
        .map(|opening| (opening.kind.name(), &opening.name, &opening.attributes));
    let mut parts: BTreeMap<_, (usize, BTreeMap<&SmolStr, f64>)> = BTreeMap::new();
    for (kind, name, attributes) in items.chain(openings) {
        let (count, sums) = parts.entry((kind != "furniture", kind, name)).or_default();
        *count += 1;
        attributes
            .iter()
            .for_each(|(attribute, value)| *sums.entry(attribute).or_default() += value);
    }
    let attributes: BTreeSet<&SmolStr> =
        parts.values().flat_map(|(_, sums)| sums.keys().copied()).collect();
    let columns = [Name.column("name"), Text.column("kind"), Count.total("count")];
    let mut table = Table::new(
        Section::Parts,
        "Parts",
        columns.into_iter().chain(attributes.iter().map(|name| Attribute.total(name))),
    );
    for ((_, kind, name), (count, sums)) in &parts {
        let mut row = row![*name, *kind, *count];
        row.extend(
            attributes
                .iter()
                .map(|attribute| sums.get(attribute).map_or(Value::Missing, |&sum| sum.into())),
        );
        table.rows.push(row);
    }
    table
}
