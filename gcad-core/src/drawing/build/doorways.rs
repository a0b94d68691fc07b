//! Doors for a brief, which says which rooms must touch but not where one walks through.
//!
//! Doors are placed one at a time, and none is moved later. Each is tried at even steps along the
//! shared wall, hinged on either side, and takes the place of least cost.

use super::Context;
use super::fittings::{host, opening};
use super::pieces::{Part, Piece};
use crate::drawing::{Drawing, OpeningKind, Storey, along, oriented};

use crate::space::{Direction, Ocs, Rect};
use crate::term::{Properties, TOLERANCE};

/// The usual width of a door.
const DOOR_METRES: f64 = 0.85;
/// The wall that is left on each side of a door, where there is enough.
const JAMB_METRES: f64 = 0.15;
/// What the walls take from the depth of a room.
const WALLS_METRES: f64 = 0.1;
/// Places tried along a wall, besides the first.
const STEPS: u32 = 12;
/// The cost of an obstacle's depth before a door, against 1 for the distance from the wall's
/// middle. It is large so that a clear way comes first.
const BLOCKED_WEIGHT: f64 = 100.0;
/// The cost of the hinge's distance from its corner. It is small so that it only breaks ties.
const CORNER_WEIGHT: f64 = 0.01;

/// Cuts an opening for each doorway of the storey that has a wall and no door yet.
pub(super) fn add(context: &Context<'_>, drawing: &Drawing, storey: &mut Storey) {
    let no_properties = Properties::default();
    let mut doorways = crate::plan::doorways(context.program, context.goal);
    let least = doorways.iter().map(|doorway| doorway.least).fold(0.0, f64::max);
    let is_drawn = |object: &usize| storey.objects.binary_search(object).is_ok();
    doorways.retain(|doorway| doorway.floor == storey.name && doorway.objects.iter().all(is_drawn));
    for doorway in doorways {
        let horizontal = doorway.wall.width() > doorway.wall.height();
        let has_door = storey.openings.iter().any(|opening| {
            let (low, high) = along(opening.rect, horizontal);
            let (near, far) = along(opening.rect, !horizontal);
            let (start, end) = along(doorway.wall, horizontal);
            let (line, _) = along(doorway.wall, !horizontal);
            opening.kind != OpeningKind::Window
                && storey.walls[opening.wall].horizontal == horizontal
                && low < end
                && start < high
                && (near..=far).contains(&line)
        });
        if has_door {
            continue;
        }
        // A door opens into the second room, unless only the first has the depth for its leaf.
        let into = |object: usize| {
            let room = context.goal.objects[object].rect()?;
            let (frame, width) = place(drawing, storey, doorway.wall, least, room)?;
            let (near, far) = along(room, !horizontal);
            Some((
                object,
                frame,
                width,
                far - near >= width + WALLS_METRES / drawing.metres_per_unit,
            ))
        };
        let ways = [doorway.objects[1], doorway.objects[0]].map(into);
        let roomy = ways.iter().flatten().find(|&&(_, _, _, is_deep)| is_deep || doorway.is_open);
        let Some(&(object, frame, width, _)) = roomy.or(ways[0].as_ref()) else { continue };
        let kind = Some(if doorway.is_open { OpeningKind::Gap } else { OpeningKind::Door });
        let piece = Piece {
            object,
            rect: frame.footprint(width, 0.0),
            frame,
            properties: &no_properties,
            instance: None,
            outermost: None,
            part: Part::Opening(kind),
        };
        if let Some(wall) = host(&storey.walls, &piece) {
            storey.openings.push(opening(
                context,
                drawing,
                &piece,
                kind,
                wall,
                &storey.walls[wall],
            ));
        }
    }
}

/// The door's hinge and width: clear of furniture and other doors, then near the middle of the wall,
/// and then hinged towards the nearer corner of its room.
fn place(
    drawing: &Drawing,
    storey: &Storey,
    shared: Rect,
    least: f64,
    room: Rect,
) -> Option<(Ocs, f64)> {
    let horizontal = shared.width() > shared.height();
    let (start, end) = along(shared, horizontal);
    let (line, _) = along(shared, !horizontal);
    let usual = DOOR_METRES / drawing.metres_per_unit;
    // With no unit declared, the contact that the brief asks for is the better guide to the size of a door.
    let wanted =
        if drawing.unit.is_none() { (least * 0.8).clamp(usual, 2.0 * usual) } else { usual };
    let jamb = (JAMB_METRES / drawing.metres_per_unit).min((end - start) * 0.1);
    let width = Some(wanted.min(end - start - 2.0 * jamb)).filter(|&width| width > TOLERANCE)?;

    let run = if horizontal { Direction::East } else { Direction::North };
    let (near, far) = along(room, !horizontal);
    let across = if horizontal { Direction::North } else { Direction::East };
    let direction = across.turned(if near.midpoint(far) > line { -1 } else { 1 });
    let swings = storey.openings.iter().map(|door| door.frame.footprint(door.width, door.width));
    let obstacles: Vec<Rect> = storey.items.iter().map(|item| item.rect).chain(swings).collect();
    let (first_corner, last_corner) = along(room, horizontal);
    let places = (0..=STEPS).flat_map(|step| {
        let low =
            start + jamb + (end - start - 2.0 * jamb - width) * f64::from(step) / f64::from(STEPS);
        let passage = oriented(horizontal, (low, low + width), (line - width, line + width));
        let blocked: f64 = obstacles
            .iter()
            .filter_map(|obstacle| obstacle.intersection(passage))
            .map(Rect::area)
            .sum();
        [(low, run, low - first_corner), (low + width, run.turned(2), last_corner - low - width)]
            .map(|(hinge, way, to_corner)| {
                let (x, y) = if horizontal { (hinge, line) } else { (line, hinge) };
                (
                    BLOCKED_WEIGHT * blocked / width
                        + (low + width / 2.0 - start.midpoint(end)).abs()
                        + CORNER_WEIGHT * to_corner,
                    Ocs { mirrored: way != direction, direction, x, y },
                )
            })
    });
    places.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, frame)| (frame, width))
}
