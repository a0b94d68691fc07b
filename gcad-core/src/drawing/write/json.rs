//! A drawing as JSON, in World coordinates and the program's own unit.

use serde_json::{Map, Value, json};
use smol_str::SmolStr;

use crate::drawing::{Drawing, LengthUnit, Storey, Symbol};

pub(crate) fn json(drawing: &Drawing) -> String {
    let value = json!({
        "format": 1,
        "title": drawing.title,
        "unit": drawing.unit.map(LengthUnit::name),
        "regions": each(&drawing.regions, |region| json!({"name": region.name, "kind": region.kind.name(), "colour": region.colour.to_string()})),
        "wall_types": each(&drawing.wall_types, |kind| json!({"name": kind.name, "thickness": kind.thickness, "height": kind.height})),
        "symbols": each(&drawing.symbols, symbol),
        "storeys": each(&drawing.storeys, |one| storey(drawing, one)),
    });
    format!("{value}\n")
}

fn each<T>(items: &[T], describe: impl Fn(&T) -> Value) -> Value {
    items.iter().map(describe).collect()
}

fn symbol(symbol: &Symbol) -> Value {
    json!({
        "name": symbol.name,
        "size": symbol.size,
        "strokes": each(&symbol.shapes, |shape| json!({"closed": shape.is_closed(), "points": shape.points()})),
    })
}

fn storey(drawing: &Drawing, storey: &Storey) -> Value {
    let attributes = |pairs: &[(SmolStr, f64)]| {
        pairs.iter().map(|(name, value)| (name.to_string(), json!(value))).collect::<Map<_, _>>()
    };
    json!({
        "name": storey.name,
        "level": storey.level,
        "height": storey.height,
        "site": each(&storey.site, |rect| json!(rect.numbers())),
        "rooms": each(&storey.rooms, |room| json!({
            "name": room.name,
            "region": drawing.regions[room.region].name,
            "area": room.area,
            "rings": room.rings,
        })),
        "walls": each(&storey.walls, |wall| json!({
            "type": drawing.wall_types[wall.kind].name,
            "start": wall.start,
            "end": wall.end,
            "rect": wall.rect.numbers(),
            "external": wall.external,
        })),
        "openings": each(&storey.openings, |opening| json!({
            "name": opening.name,
            "kind": opening.kind.name(),
            "wall": opening.wall,
            "rect": opening.rect.numbers(),
            "ocs": opening.frame.numbers(),
            "width": opening.width,
            "leaves": opening.leaves,
            "sill": opening.sill,
            "height": opening.height,
            "attributes": attributes(&opening.attributes),
        })),
        "items": each(&storey.items, |item| json!({
            "name": item.name,
            "symbol": item.symbol.map(|symbol| &drawing.symbols[symbol].name),
            "scale": drawing.symbol_of(item).map(|(_, scale)| scale),
            "rect": item.rect.numbers(),
            "ocs": item.frame.numbers(),
            "room": item.room.map(|room| &storey.rooms[room].name),
            "attributes": attributes(&item.attributes),
        })),
        "clearances": each(&storey.clearances, |(_, rect)| json!(rect.numbers())),
    })
}
