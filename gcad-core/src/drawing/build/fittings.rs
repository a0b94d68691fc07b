//! Openings, furniture and clearances.
//!
//! An opening goes into the wall that it shares most length with, and one that touches no wall is
//! drawn as furniture. If nothing states its kind, it is a door when floor is kept free before it
//! or the wall is an inner one, and otherwise a window.

use smol_str::SmolStr;

use super::pieces::{Part, Piece, name_of};
use super::{Context, Floor};
use crate::design::ObjectKind;
use crate::drawing::{
    Colour, Drawing, Item, Opening, OpeningKind, Point, Storey, Wall, along, oriented,
};
use crate::space::{Direction, Ocs};
use crate::term::{TOLERANCE, Term};

/// The height of furniture that gives none: that of a table.
pub(super) const ITEM_METRES: f64 = 0.75;
/// Less than this is kept free before a window, and more before a door.
const SWING_METRES: f64 = 0.5;
/// The usual height of the top of a door or a window.
const LINTEL_METRES: f64 = 2.1;
/// The usual height of a window's sill.
const SILL_METRES: f64 = 0.9;
/// A wider door gets two leaves.
const WIDEST_LEAF_METRES: f64 = 1.2;

/// Adds them to a storey that has its walls and rooms.
pub(super) fn add(
    context: &Context<'_>,
    drawing: &Drawing,
    floor: &Floor<'_>,
    room_at: &dyn Fn(Point) -> Option<usize>,
    storey: &mut Storey,
) {
    storey.clearances =
        floor.pieces_that_are(Part::Clearance).map(|piece| (piece.object, piece.rect)).collect();
    let mut counted = None;
    for piece in
        floor.pieces.iter().filter(|piece| matches!(piece.part, Part::Item | Part::Opening(_)))
    {
        // What a catalogue Unit says of itself, such as its cost, goes to its first part only.
        let is_first = std::mem::replace(&mut counted, piece.instance) != piece.instance;
        let attributes = attributes(context, piece, is_first);
        match (piece.part, host(&storey.walls, piece)) {
            (Part::Opening(kind), Some(wall)) => {
                let kind = kind.or_else(|| {
                    has_room_to_swing(drawing, storey, piece).then_some(OpeningKind::Door)
                });
                storey.openings.push(Opening {
                    attributes,
                    ..opening(context, drawing, piece, kind, wall, &storey.walls[wall])
                });
            }
            (part, _) => {
                if matches!(part, Part::Opening(Some(_))) {
                    storey.strays.push(piece.object);
                }
                let room = room_at(piece.rect.centre());
                storey.items.push(Item { attributes, room, ..item(context, drawing, piece) });
            }
        }
    }
}

/// Whether so much floor is kept free before an opening that it must be a door.
fn has_room_to_swing(drawing: &Drawing, storey: &Storey, opening: &Piece<'_>) -> bool {
    storey.clearances.iter().any(|&(_, zone)| {
        super::spaces::depth_before(opening.rect, zone)
            .is_some_and(|depth| depth * drawing.metres_per_unit >= SWING_METRES)
    })
}

fn instance_name<'a>(context: &Context<'a>, piece: &Piece<'_>) -> Option<&'a SmolStr> {
    match &context.goal.objects[piece.instance?].kind {
        ObjectKind::Instance(name)
            if !name.is_empty() && !context.program.by_name.contains_key(name) =>
        {
            Some(name)
        }
        ObjectKind::Unit(_) | ObjectKind::Instance(_) | ObjectKind::Primitive { .. } => None,
    }
}

fn attributes(context: &Context<'_>, piece: &Piece<'_>, with_units: bool) -> Vec<(SmolStr, f64)> {
    let mut found: Vec<(SmolStr, f64)> = piece
        .properties
        .pairs()
        .iter()
        .filter_map(|(name, value)| Some((name.as_text()?.into(), value.as_number()?)))
        .collect();
    if let Some(id) = instance_name(context, piece).filter(|_| with_units) {
        let has_id = |pair: &crate::program::Property| {
            pair.name.as_text() == Some("ID") && pair.value.as_text() == Some(id)
        };
        let unit =
            context.program.standard_units.iter().find(|unit| unit.properties.iter().any(has_id));
        let pairs = unit.into_iter().flat_map(|unit| &unit.properties);
        found.extend(
            pairs.filter_map(|pair| Some((pair.name.as_text()?.into(), pair.value.as_number()?))),
        );
    }
    found.retain(|(name, _)| {
        !matches!(name.as_str(), "FLOOR" | "ROOM" | "OPENING" | "LEAVES" | "ID")
    });
    found
}

fn item(context: &Context<'_>, drawing: &Drawing, piece: &Piece<'_>) -> Item {
    let named = |property| piece.properties.get(property).and_then(Term::as_text);
    let stretched = named("BLOCK").is_none();
    let symbol = named("BLOCK")
        .or(named("PARAM"))
        .and_then(|name| drawing.symbols.iter().position(|symbol| symbol.name == name));
    let drawn = symbol.map(|symbol| &drawing.symbols[symbol]);
    // Initials such as `OS` say less than the name of the catalogue's Unit.
    let own_name = name_of(piece.properties);
    let name = (drawn.map(|symbol| &symbol.label))
        .or(own_name.as_ref().filter(|name| name.len() > 2))
        .or(instance_name(context, piece))
        .or(own_name.as_ref());
    let rect = piece.rect;
    let is_upright = piece.frame.direction.is_horizontal();
    let (width, depth) =
        if is_upright { (rect.width(), rect.height()) } else { (rect.height(), rect.width()) };
    Item {
        name: name.cloned().unwrap_or_else(|| "Object".into()),
        symbol,
        stretched,
        frame: piece.frame,
        pose: piece.frame.into(),
        width,
        depth,
        rect,
        height: drawn
            .and_then(|symbol| symbol.height)
            .unwrap_or(ITEM_METRES / drawing.metres_per_unit),
        colour: drawn.map_or(Colour::WHITE, |symbol| symbol.colour),
        object: piece.object,
        room: None,
        attributes: Vec::new(),
    }
}

/// The wall that an opening shares most length with. One along its longer side is preferred.
pub(super) fn host(walls: &[Wall], piece: &Piece<'_>) -> Option<usize> {
    if piece.part == Part::Item {
        return None;
    }
    let excess = piece.rect.width() - piece.rect.height();
    let lies_along_x = if excess.abs() <= TOLERANCE {
        piece.frame.direction.is_horizontal()
    } else {
        excess > 0.0
    };
    [lies_along_x, !lies_along_x].into_iter().find_map(|horizontal| {
        let (low, high) = along(piece.rect, horizontal);
        let (near, far) = along(piece.rect, !horizontal);
        // The walls are sorted by direction and then by line.
        let first = walls.partition_point(|wall| {
            (wall.horizontal, wall.line()) < (horizontal, near - TOLERANCE)
        });
        let end = walls.partition_point(|wall| {
            (wall.horizontal, wall.line()) <= (horizontal, far + TOLERANCE)
        });
        let shared = |wall: usize| high.min(walls[wall].reach().1) - low.max(walls[wall].reach().0);
        (first..end)
            .filter(|&wall| shared(wall) > TOLERANCE && walls[wall].is_upright())
            .max_by(|&a, &b| shared(a).total_cmp(&shared(b)))
    })
}

pub(super) fn opening(
    context: &Context<'_>,
    drawing: &Drawing,
    piece: &Piece<'_>,
    kind: Option<OpeningKind>,
    index: usize,
    wall: &Wall,
) -> Opening {
    let kind = kind.unwrap_or(if wall.external { OpeningKind::Window } else { OpeningKind::Door });
    let rules = &context.style.openings;
    let own = rules
        .iter()
        .find(|rule| rule.query.as_ref().is_some_and(|query| query.confirms(piece.properties)));
    let rules = || {
        own.into_iter().chain(rules.iter().filter(|rule| rule.query.is_none() && rule.kind == kind))
    };

    let span = along(piece.rect, wall.horizontal);
    let faces = along(wall.rect, !wall.horizontal);
    let axes = (piece.frame.x_axis(), piece.frame.y_axis());
    let (across, swing) =
        if axes.0.is_horizontal() == wall.horizontal { axes } else { (axes.1, axes.0) };
    let hinge = (
        if across.is_rising() { span.0 } else { span.1 },
        if swing.is_rising() { faces.1 } else { faces.0 },
    );
    let (x, y) = if wall.horizontal { hinge } else { (hinge.1, hinge.0) };
    let direction: Direction = swing.turned(-1);

    let metres = |length: f64| length / drawing.metres_per_unit;
    let headroom = drawing.wall_types[wall.kind].height;
    let usual_sill =
        if kind == OpeningKind::Window { metres(SILL_METRES).min(headroom / 3.0) } else { 0.0 };
    let sill = rules().find_map(|rule| rule.sill).unwrap_or(usual_sill);
    let usual_height = (metres(LINTEL_METRES).min(headroom * 0.9) - sill).max(headroom / 10.0);
    let is_wide = drawing.unit.is_some() && span.1 - span.0 > metres(WIDEST_LEAF_METRES);
    let usual_name = || {
        piece
            .properties
            .get("NAME")
            .and_then(Term::as_text)
            .unwrap_or(["Door", "Window", "Gap"][kind as usize])
            .into()
    };
    let is_double = piece
        .properties
        .get("LEAVES")
        .and_then(Term::as_number)
        .map_or(is_wide, |leaves| leaves >= 2.0);
    let frame = Ocs { mirrored: across != direction, direction, x, y };
    Opening {
        kind,
        name: rules().find_map(|rule| rule.label.clone()).unwrap_or_else(usual_name),
        wall: index,
        rect: oriented(wall.horizontal, span, faces),
        frame,
        pose: frame.into(),
        depth: faces.1 - faces.0,
        slides: false,
        sweep: None,
        width: span.1 - span.0,
        leaves: rules().find_map(|rule| rule.leaves).unwrap_or(1 + u8::from(is_double)),
        sill,
        height: rules().find_map(|rule| rule.height).unwrap_or(usual_height),
        object: piece.object,
        attributes: Vec::new(),
    }
}
