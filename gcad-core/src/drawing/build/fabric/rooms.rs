//! A fabric's rooms, and the colours of their uses.

use smol_str::SmolStr;

use super::Built;
use crate::design::fabric;
use crate::drawing::build::Context;
use crate::drawing::build::pieces::{Piece, room_name};
use crate::drawing::shapes::as_rects;
use crate::drawing::{Colour, Drawing, Region, Room, RoomKind, Steps, Storey};

/// How closely the rectangles of a room follow a slanted side.
const STEP_METRES: f64 = 0.25;
const OUTDOOR_USES: [&str; 6] = ["balcony", "terrace", "loggia", "patio", "garden", "outdoor"];
/// Warm for living, green for sleeping, blue where there is water and grey for service.
const TINTS: [(&[&str], u32); 9] = [
    (&["living", "lounge", "studio"], 0xf6e7cb),
    (&["dining", "restaurant"], 0xf3dfc6),
    (&["kitchen"], 0xf5e1d6),
    (&["bedroom"], 0xe0e8d3),
    (&["bathroom", "wc", "shower", "toilet"], 0xd4e5ee),
    (&["office", "open-office", "study"], 0xe2deec),
    (&["meeting", "waiting", "classroom"], 0xecdde3),
    (&["store", "storage", "utility", "laundry", "garage", "plant"], 0xe2dbd0),
    (&["hall"], 0xefede8),
];
const CORRIDOR: Colour = Colour::hex(0xefede8);
const PLAIN: Colour = Colour::hex(0xf8f0de);
/// On a storey of more rooms than this, a colour for each unknown use would be a patchwork.
const MOST_COLOURED: usize = 16;
const OUTDOOR: Colour = Colour::hex(0xcfe3c8);

/// Adds the rooms that are not hidden. For each room of the fabric, it gives the position in the storey.
pub(super) fn add(
    context: &Context<'_>,
    drawing: &mut Drawing,
    built: &Built,
    proxies: &[&Piece<'_>],
    storey: &mut Storey,
) -> Vec<Option<usize>> {
    let named: Vec<_> =
        (proxies.iter()).filter_map(|piece| Some((room_name(piece.properties)?, *piece))).collect();
    let add = |room: &fabric::Room| {
        let piece = named.iter().find(|(name, _)| *name == room.name).map(|(_, piece)| piece);
        if piece.is_none() && !context.style.hidden.is_empty() {
            return None;
        }
        let rects = as_rects(&room.gross, STEP_METRES / drawing.metres_per_unit);
        let bounds = room.gross.bounds().filter(|_| !rects.is_empty())?;
        let mut rules = context.style.regions.iter();
        let ruled =
            rules.position(|rule| piece.is_some_and(|it| rule.query.confirms(it.properties)));
        let steps = Steps {
            turns_right: room.turns_left == Some(false),
            fill_the_well: room.flight.is_some(),
            ..Steps::default()
        };
        storey.rooms.push(Room {
            name: room.name.clone(),
            region: ruled.unwrap_or_else(|| region(&mut drawing.regions, &built.fabric, room)),
            rects,
            rings: room.gross.rings.clone(),
            bounds,
            area: room.gross.area(),
            flight: room.flight,
            turns_back: room.turns_left.is_some(),
            object: piece.map(|piece| piece.object),
            steps,
            clear: Some(room.clear.clone()),
        });
        Some(storey.rooms.len() - 1)
    };
    built.fabric.rooms.iter().map(add).collect()
}

/// The position of the region of a room's department, or else of its use. It is added if it is new.
fn region(regions: &mut Vec<Region>, fabric: &fabric::Fabric, room: &fabric::Room) -> usize {
    let usage = room.usage.as_deref().unwrap_or_else(|| stem(&room.name));
    let kind = match room.kind.as_str() {
        "corridor" => RoomKind::Corridor,
        "stairs" => RoomKind::Stairs,
        _ if OUTDOOR_USES.contains(&usage) => RoomKind::Outdoor,
        _ => RoomKind::Room,
    };
    let department = room.department.as_ref().filter(|_| kind == RoomKind::Room);
    let name = department.cloned().unwrap_or_else(|| SmolStr::new(usage));
    if let Some(known) = regions.iter().position(|it| it.name == name && it.kind == kind) {
        return known;
    }
    let tint_of = |word: &str| TINTS.iter().find(|(uses, _)| uses.contains(&word));
    let of_use = tint_of(usage).or_else(|| usage.rsplit(['-', '_', ' ']).find_map(tint_of));
    let colour = match (kind, department, of_use) {
        (RoomKind::Corridor, ..) => CORRIDOR,
        (RoomKind::Stairs, ..) => Colour::STONE,
        (RoomKind::Outdoor, ..) => OUTDOOR,
        (RoomKind::Room, Some(_), _) => {
            let is_department = |region: &&Region| {
                fabric.rooms.iter().any(|room| room.department.as_ref() == Some(&region.name))
            };
            Colour::automatic(regions.iter().filter(is_department).count())
        }
        (RoomKind::Room, None, Some(&(_, tint))) => Colour::hex(tint),
        (RoomKind::Room, None, None) if fabric.rooms.len() > MOST_COLOURED => PLAIN,
        (RoomKind::Room, None, None) => Colour::automatic(regions.len()).paler(),
    };
    regions.push(Region { name, colour, kind });
    regions.len() - 1
}

/// A name without the number that ends it.
fn stem(name: &str) -> &str {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || "-_ .".contains(c));
    if stem.is_empty() { name } else { stem }
}
