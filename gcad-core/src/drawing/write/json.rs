//! A drawing as JSON, in the program's own unit. Points are the World's, or those of a brief's outline.

use serde_json::{Map, Value, json};
use smol_str::SmolStr;

use crate::drawing::{Drawing, Item, LengthUnit, Opening, Room, Storey, Symbol, Wall, grown};
use crate::space::Rect;
use crate::space::polygon::{self, Polygon};
use crate::term::TOLERANCE;

/// The kinds of furniture that a word of a longer name gives away.
const KINDS: [&str; 12] = [
    "bed",
    "wardrobe",
    "sofa",
    "table",
    "kitchen",
    "toilet",
    "basin",
    "shower",
    "bath",
    "desk",
    "workstation",
    "chair",
];

pub(crate) fn json(drawing: &Drawing) -> String {
    let value = json!({
        "format": 1,
        "title": drawing.title,
        "unit": drawing.unit.map(LengthUnit::name),
        "regions": each(&drawing.regions, |region| json!({"name": region.name, "kind": region.kind.name(), "colour": region.colour.to_string()})),
        "wall_types": each(&drawing.wall_types, |kind| json!({"name": kind.name, "thickness": kind.thickness, "height": kind.height})),
        "symbols": each(&drawing.symbols, symbol),
        "storeys": each(&drawing.storeys, |storey| Writer { drawing, storey }.storey()),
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

struct Writer<'a> {
    drawing: &'a Drawing,
    storey: &'a Storey,
}

impl Writer<'_> {
    fn storey(&self) -> Value {
        let Writer { drawing, storey } = *self;
        json!({
            "name": storey.name,
            "level": storey.level,
            "height": storey.height,
            "site": each(&storey.site, |rect| self.rect(*rect)),
            "rooms": each(&storey.rooms, |room| self.room(room)),
            "walls": each(&storey.walls, |wall| self.wall(wall)),
            "openings": each(&storey.openings, |opening| self.opening(opening)),
            "items": self.items(),
            "clearances": each(&storey.clearances, |(_, rect)| self.rect(*rect)),
            "obstacles": each(&storey.obstacles, |obstacle| json!({
                "name": obstacle.name,
                "rings": drawing.placement.rings(&obstacle.shape.rings),
            })),
        })
    }

    fn rect(&self, rect: Rect) -> Value {
        json!(self.drawing.placement.bounds(rect).numbers())
    }

    /// The outer ring of a polygon.
    fn ring(&self, polygon: &Polygon) -> Value {
        json!(self.drawing.placement.points(polygon.rings.first().map_or(&[], Vec::as_slice)))
    }

    fn room(&self, room: &Room) -> Value {
        let placement = self.drawing.placement;
        let clear = self.storey.clear_floor(room);
        let rings: Vec<_> = clear.iter().flat_map(|piece| placement.rings(&piece.rings)).collect();
        json!({
            "name": room.name,
            "region": self.drawing.regions[room.region].name,
            "area": room.area,
            "rings": placement.rings(&room.rings),
            "clear": rings,
            "clear_area": polygon::area(&clear),
        })
    }

    fn wall(&self, wall: &Wall) -> Value {
        let placement = self.drawing.placement;
        json!({
            "type": self.drawing.wall_types[wall.kind].name,
            "start": placement.point(wall.start),
            "end": placement.point(wall.end),
            "rect": self.rect(wall.rect),
            "external": wall.external,
            "rings": each(&wall.footprint(), |piece| self.ring(piece)),
        })
    }

    fn opening(&self, opening: &Opening) -> Value {
        let placement = self.drawing.placement;
        let pose = placement.compose(opening.pose);
        json!({
            "name": opening.name,
            "kind": opening.kind.name(),
            "wall": opening.wall,
            "rect": self.rect(opening.rect),
            "ocs": pose.nearest_ocs().numbers(),
            "width": opening.width,
            "leaves": opening.leaves,
            "sill": opening.sill,
            "height": opening.height,
            "attributes": attributes(&opening.attributes),
            "axes": pose.axes,
            "ends": placement.points(&opening.ends()),
            "swing": placement.points(&opening.swing()),
        })
    }

    /// A group is one item, with the keys of its main part.
    fn items(&self) -> Vec<Value> {
        let storey = self.storey;
        let mut entries = Vec::new();
        let mut groups = storey.groups.iter().peekable();
        let mut next = 0;
        while let Some(item) = storey.items.get(next) {
            let mut entry = self.item(item);
            if let Some(group) = groups.next_if(|group| group.items.start == next) {
                entry["kind"] = json!(group.kind);
                entry["outline"] = self.ring(&group.outline);
                entry["access"] = each(&group.access, |zone| self.ring(zone));
                entry["parts"] = each(&storey.items[group.items.clone()], |part| self.item(part));
                next = group.items.end;
            } else {
                entry["kind"] = json!(self.kind(item));
                entry["outline"] = self.ring(&item.footprint());
                entry["access"] = each(&self.access(item), |zone| self.ring(zone));
                next += 1;
            }
            entries.push(entry);
        }
        entries
    }

    fn item(&self, item: &Item) -> Value {
        let Writer { drawing, storey } = *self;
        let pose = drawing.placement.compose(item.pose);
        json!({
            "name": item.name,
            "symbol": item.symbol.map(|symbol| &drawing.symbols[symbol].name),
            "scale": drawing.symbol_of(item).map(|(_, scale)| scale),
            "rect": self.rect(item.rect),
            "ocs": pose.nearest_ocs().numbers(),
            "room": item.room.map(|room| &storey.rooms[room].name),
            "attributes": attributes(&item.attributes),
            "axes": pose.axes,
        })
    }

    /// The last word of its name if that is a known kind, as in `Double bed`, and else the whole name.
    fn kind(&self, item: &Item) -> String {
        let name = item.name.to_lowercase();
        let last = name.rsplit(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty());
        last.filter(|word| KINDS.contains(word)).unwrap_or(&name).replace([' ', '_'], "-")
    }

    /// The clearances that lie along it and were placed with it: right before or after it.
    fn access(&self, item: &Item) -> Vec<Polygon> {
        /// How many Primitives may come between a piece and its clearance.
        const NEIGHBOURS: usize = 6;
        let reach = grown(item.rect, 10.0 * TOLERANCE);
        let clearances = &self.storey.clearances;
        let first = clearances.partition_point(|(object, _)| object + NEIGHBOURS < item.object);
        (clearances[first..].iter())
            .take_while(|(object, _)| *object <= item.object + NEIGHBOURS)
            .filter(|(_, rect)| {
                rect.intersection(reach).is_some() && rect.intersection(item.rect).is_none()
            })
            .map(|(_, rect)| Polygon::of_rect(*rect))
            .collect()
    }
}

fn attributes(pairs: &[(SmolStr, f64)]) -> Map<String, Value> {
    pairs.iter().map(|(name, value)| (name.to_string(), json!(value))).collect()
}
