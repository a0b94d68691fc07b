//! A fabric's doors, windows and furniture.

use std::sync::LazyLock;

use smol_str::SmolStr;

use super::Built;
use crate::design::fabric::{self, Part};
use crate::drawing::build::fittings::ITEM_METRES;
use crate::drawing::build::pieces::Piece;
use crate::drawing::{Colour, Drawing, Group, Item, Opening, OpeningKind, Pose, Storey, Wall};
use crate::drawing::{LengthUnit, Style, Symbol};
use crate::space::Rect;
use crate::space::polygon::{along, distance_to, dot, heading, left_of, length, middle};

/// A swing that reaches less than this share of the door's width is that of two leaves.
const TWO_LEAVES: f64 = 0.75;

/// `rooms` has the position in the storey of each room of the fabric that is not hidden.
pub(super) fn add_openings(built: &Built, rooms: &[Option<usize>], storey: &mut Storey) {
    for opening in &built.fabric.openings {
        let is_hidden = opening.other.is_some_and(|other| rooms[other].is_none());
        let Some(room) = rooms[opening.room].filter(|_| !is_hidden) else { continue };
        let Some(wall) = host(&storey.walls, opening) else { continue };
        let object = storey.rooms[room].object.unwrap_or(built.carrier);
        storey.openings.push(drawn(opening, wall, &storey.walls[wall], object));
    }
}

/// The wall whose line runs nearest to an opening.
fn host(walls: &[Wall], opening: &fabric::Opening) -> Option<usize> {
    let miss = |wall: &Wall| {
        let distance = |point| distance_to([wall.start, wall.end], point);
        distance(opening.ends[0]) + 2.0 * distance(middle(opening.ends)) + distance(opening.ends[1])
    };
    let built = walls.iter().enumerate().filter(|(_, wall)| wall.rect.area() > 0.0);
    built.map(|(index, wall)| (miss(wall), index)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1)
}

fn drawn(opening: &fabric::Opening, index: usize, wall: &Wall, object: usize) -> Opening {
    let way = heading(opening.ends);
    let width = length(opening.ends);
    let body = wall.body();
    let inward = along((0.0, 0.0), left_of(way), dot(left_of(way), opening.inward).signum());
    let to_face = if dot(wall.pose().axes[1], inward) > 0.0 { body.y1 } else { -body.y0 };
    let pose = Pose { origin: along(opening.ends[0], inward, to_face), axes: [way, inward] };
    let sweep = opening.swing.rings.first().cloned();
    let reach = sweep.iter().flatten().map(|&point| pose.local(point).1).reduce(f64::max);
    let (kind, name) = match (opening.kind, opening.other) {
        (fabric::OpeningKind::SwingDoor, None) => (OpeningKind::Door, "Front door"),
        (fabric::OpeningKind::SwingDoor, Some(_)) => (OpeningKind::Door, "Door"),
        (fabric::OpeningKind::SlidingDoor, _) => (OpeningKind::Door, "Sliding door"),
        (fabric::OpeningKind::Gap, _) => (OpeningKind::Gap, "Gap"),
        (fabric::OpeningKind::Window, _) => (OpeningKind::Window, "Window"),
    };
    Opening {
        kind,
        name: name.into(),
        wall: index,
        rect: pose.bounds(Rect::between((0.0, -body.height()), (width, 0.0))),
        frame: pose.nearest_ocs(),
        width,
        leaves: 1 + u8::from(reach.is_some_and(|reach| reach < TWO_LEAVES * width)),
        sill: opening.sill,
        height: opening.height,
        object,
        attributes: Vec::new(),
        pose,
        depth: body.height(),
        slides: opening.kind == fabric::OpeningKind::SlidingDoor,
        sweep,
    }
}

pub(super) fn add_furniture(
    drawing: &mut Drawing,
    built: &Built,
    proxies: &[&Piece<'_>],
    rooms: &[Option<usize>],
    storey: &mut Storey,
) {
    for piece in built.fabric.pieces.iter().filter(|piece| !piece.parts.is_empty()) {
        let Some(room) = rooms[piece.room] else { continue };
        let proxy = piece.outline.bounds().and_then(|bounds| proxy_at(proxies, bounds));
        let object = proxy.or(storey.rooms[room].object).unwrap_or(built.carrier);
        let first = storey.items.len();
        for part in &piece.parts {
            let item = item(drawing, part, &piece.name, object);
            storey.items.push(Item { room: Some(room), ..item });
        }
        storey.groups.push(Group {
            kind: piece.kind.clone(),
            items: first..storey.items.len(),
            outline: piece.outline.clone(),
            access: piece.access.clone(),
        });
    }
}

/// The Primitive that covers most nearly the same as a piece.
fn proxy_at(proxies: &[&Piece<'_>], bounds: Rect) -> Option<usize> {
    let likeness = |piece: &&Piece<'_>| {
        let common = piece.rect.intersection(bounds)?.area();
        Some((common / (piece.rect.area() + bounds.area() - common), piece.object))
    };
    proxies.iter().filter_map(likeness).max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}

fn item(drawing: &mut Drawing, part: &Part, piece_name: &SmolStr, object: usize) -> Item {
    let symbol = part.symbol.as_deref().and_then(|name| symbol_named(drawing, name));
    let drawn = symbol.map(|symbol| &drawing.symbols[symbol]);
    let pose = Pose { origin: part.origin, axes: part.axes };
    Item {
        name: drawn.map_or(piece_name, |symbol| &symbol.label).clone(),
        symbol,
        stretched: true,
        frame: pose.nearest_ocs(),
        width: part.width,
        depth: part.depth,
        rect: pose.bounds(Rect::between((0.0, 0.0), (part.width, part.depth))),
        height: (part.height.or(drawn.and_then(|symbol| symbol.height)))
            .unwrap_or(ITEM_METRES / drawing.metres_per_unit),
        colour: drawn.map_or(Colour::WHITE, |symbol| symbol.colour),
        object,
        room: None,
        attributes: part.attributes.clone(),
        pose,
    }
}

/// The position of the program's symbol, or else of the built-in catalogue's, which is then added.
/// That one keeps its strokes in centimetres, since a part always stretches them.
fn symbol_named(drawing: &mut Drawing, name: &str) -> Option<usize> {
    static CATALOGUE: LazyLock<Vec<Symbol>> =
        LazyLock::new(|| Style::of(crate::fitout::catalogue_program()).symbols);
    let built_in = CATALOGUE.iter().find(|symbol| symbol.name == name);
    // A program may include the catalogue's files, whose solids stay in centimetres whatever its own unit.
    let is_copy = |position: usize| {
        position < drawing.own_symbols
            && built_in.is_some_and(|it| {
                it.shapes == drawing.symbols[position].shapes
                    && drawing.unit != Some(LengthUnit::Centimetre)
            })
    };
    let known =
        drawing.symbols.iter().rposition(|symbol| symbol.name == name).filter(|&it| !is_copy(it));
    known.or_else(|| {
        let height = built_in?.height.map(|height| height * 0.01 / drawing.metres_per_unit);
        drawing.symbols.push(Symbol { height, ..built_in?.clone() });
        Some(drawing.symbols.len() - 1)
    })
}
