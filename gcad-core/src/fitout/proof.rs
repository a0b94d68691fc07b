//! The proof that a person gets from the entrance into every room, and up to every piece.
//!
//! The person is a disc as wide as the passage. The free floor is shrunk by its radius, which
//! leaves the places of its centre, and the parts of that which touch the entrance are what it can
//! reach.

use super::geometry::{Frame, Span};
use super::order::{Fault, Outcome};
use super::walkway::{FloorParts, Walkway};
use crate::design::fabric::{Fabric, Opening, OpeningKind};
use crate::space::polygon::{
    Point, Polygon, Ring, Segment, along, between, cross, length, nearest_on, sides, signed_area,
};
use crate::space::walking::{Pinch, SideIndex, distance_from};

/// A way may be this much narrower than the passage, as builders' work is.
const GIVE: f64 = 0.01;
/// The square metres of a room, and of the free floor of a piece, that the disc must cover.
const INTO_A_ROOM: f64 = 0.105;
const UP_TO_A_PIECE: f64 = 0.052;
/// As shares of the width of a door, so that they hold in any unit: how far a doorway laps over
/// the faces of its wall, and the thickness of a partition that has none.
const LAP: f64 = 0.05;
const FILM: f64 = 0.001;
/// The width of a pinch is told in whole units from this on, and with two decimals below it.
const WHOLE_UNITS_FROM: f64 = 10.0;

/// `None` if the storey has no way in.
fn walkway(fabric: &Fabric, passage: f64) -> Option<Walkway> {
    let start = Some(start_of(fabric)).filter(|start| !start.is_empty())?;
    let doors = || fabric.openings.iter().filter(|opening| opening.kind != OpeningKind::Window);
    let film = FILM * doors().next().map_or(1.0, |door| length(door.ends));
    let thin = fabric.borders.iter().filter(|border| !border.is_open && fabric.partition == 0.0);
    let strip =
        |line| Frame::of(line).rect(Span::new(0.0, length(line)), Span::new(-film, film)).polygon();
    let parts = FloorParts {
        rooms: fabric.rooms.iter().map(|room| room.clear.clone()).collect(),
        thin_walls: thin.map(|border| strip(border.line)).collect(),
        doorways: doors().map(|door| doorway(fabric, door)).collect(),
        furniture: fabric.pieces.iter().map(|piece| piece.outline.clone()).collect(),
    };
    Some(Walkway::new(parts, start, passage))
}

fn entrance(fabric: &Fabric) -> Option<&Opening> {
    fabric.openings.iter().find(|it| it.kind != OpeningKind::Window && it.other.is_none())
}

/// Where walks begin: in the front door, or else on the stairs. It is empty if there is neither.
fn start_of(fabric: &Fabric) -> Vec<Polygon> {
    let stairs = fabric.rooms.iter().filter(|room| room.kind == "stairs");
    match entrance(fabric) {
        Some(entrance) => vec![doorway(fabric, entrance)],
        None => stairs.map(|room| room.clear.clone()).collect(),
    }
}

/// The two things that make a pinch, such as "WARDROBE and the wall".
fn name_pinch(fabric: &Fabric, pinch: &Pinch) -> String {
    let is_at = |shape: &Polygon, end| distance_from(shape, end) <= FILM * pinch.width.max(FILM);
    let name = |end: Point| {
        let pieces = fabric.pieces.iter().map(|piece| (&piece.name, &piece.outline));
        let obstacles = fabric.obstacles.iter().map(|obstacle| (&obstacle.name, &obstacle.shape));
        pieces.chain(obstacles).find(|(_, shape)| is_at(shape, end)).map(|(name, _)| name)
    };
    let is_door = |door: &Opening| {
        let is_jamb = |end: &Point| is_at(&doorway(fabric, door), *end);
        door.kind != OpeningKind::Window && pinch.ends.iter().all(is_jamb)
    };
    match pinch.ends.map(name) {
        [Some(first), Some(second)] => format!("{first} and {second}"),
        [Some(thing), None] | [None, Some(thing)] => format!("{thing} and the wall"),
        [None, None] if fabric.openings.iter().any(is_door) => "the jambs of a door".to_owned(),
        [None, None] => "two walls".to_owned(),
    }
}

/// The floor in a door.
fn doorway(fabric: &Fabric, door: &Opening) -> Polygon {
    let width = length(door.ends);
    let reach = fabric.partition / 2.0 + LAP * width;
    let frame = Frame { out: door.inward, ..Frame::of(door.ends) };
    frame.rect(Span::new(0.0, width), Span::new(-reach, reach)).polygon()
}

/// Notes each room and each piece that a disc as wide as the passage cannot get to.
pub(super) fn prove(fabric: &Fabric, passage: f64, outcome: &mut Outcome) {
    let Some(Walkway { floor, start, .. }) = walkway(fabric, passage) else { return };
    let width = (passage - GIVE).max(GIVE);
    let ways = floor.ways(width).starting_at(&start);
    let index = SideIndex::new(ways.centres().iter().flat_map(Polygon::sides).collect());
    let reach = Reach { centres: ways.centres(), index, radius: passage / 2.0 };
    let fault = |name: &str, goal: &[Polygon], is_first: bool| {
        // Finding a pinch takes a while, and a storey that has one is not kept.
        match is_first.then(|| floor.pinch(&ahead_of(fabric, &start, width), goal, width)).flatten()
        {
            Some(pinch) if pinch.width > GIVE && pinch.width < width => {
                let things = name_pinch(fabric, &pinch);
                let width = pinch.width / fabric.unit.metres();
                let digits = if width < WHOLE_UNITS_FROM { 2 } else { 0 };
                let unit = fabric.unit.name();
                format!("the way to {name} narrows to {width:.digits$} {unit} between {things}")
            }
            _ => format!("no way that is wide enough leads to {name}"),
        }
    };
    let mut faults: Vec<Fault> = Vec::new();
    for (index, room) in fabric.rooms.iter().enumerate() {
        if !reach.covers(&room.clear, INTO_A_ROOM) {
            let goal = std::slice::from_ref(&room.clear);
            faults.push(Fault { room: index, text: fault(&room.name, goal, faults.is_empty()) });
        }
    }
    for piece in &fabric.pieces {
        let is_reached = || piece.access.iter().any(|zone| reach.covers(zone, UP_TO_A_PIECE));
        if faults.iter().all(|it| it.room != piece.room) && !is_reached() {
            let name = format!("{} in {}", piece.name, fabric.rooms[piece.room].name);
            let goal = crate::space::polygon::grown(&piece.access, width / 2.0);
            faults.push(Fault { room: piece.room, text: fault(&name, &goal, faults.is_empty()) });
        }
    }
    outcome.faults.extend(faults);
}

/// The floor that one stands on after coming in.
fn ahead_of(fabric: &Fabric, start: &[Polygon], width: f64) -> Vec<Polygon> {
    entrance(fabric).map_or(start.to_vec(), |door| {
        let frame = Frame { out: door.inward, ..Frame::of(door.ends) };
        vec![frame.rect(Span::new(0.0, length(door.ends)), Span::new(0.0, width)).polygon()]
    })
}

/// Where the disc's centre can get to.
struct Reach<'a> {
    centres: &'a [Polygon],
    index: SideIndex,
    radius: f64,
}

impl Reach<'_> {
    /// Whether the disc can cover so much of a region, or most of a smaller one. If it can, then
    /// it can from the edge of its ways, or else the region lies wholly on them.
    fn covers(&self, region: &Polygon, least: f64) -> bool {
        let Some(bounds) = region.bounds() else { return true };
        let least = least.min(region.area() / 2.0);
        let centre = bounds.centre();
        let within = bounds.width().max(bounds.height()) / 2.0;
        let is_enough = |point: Point| {
            let (x, y) = between(centre, point);
            x.abs() < bounds.width() / 2.0 + self.radius
                && y.abs() < bounds.height() / 2.0 + self.radius
                && covered(region, point, self.radius) >= least
        };
        let mut edges =
            self.index.near(centre, within + self.radius).map(|it| self.index.sides[it]);
        edges.any(|edge| is_enough(nearest_on(edge, centre)) || is_enough(edge[0]))
            || (self.centres.iter().any(|way| way.contains(centre)) && is_enough(centre))
    }
}

/// The area of a region within a disc, by Sutherland and Hodgman's clipping to a polygon in it.
fn covered(region: &Polygon, centre: Point, radius: f64) -> f64 {
    const CORNERS: u32 = 24;
    let corner = |step: u32| {
        let (sin, cos) = (std::f64::consts::TAU * f64::from(step) / f64::from(CORNERS)).sin_cos();
        along(centre, (cos, sin), radius)
    };
    let disc: Ring = (0..CORNERS).map(corner).collect();
    let inside = |ring: &Ring| signed_area(&sides(&disc).fold(ring.clone(), left_part));
    region.rings.iter().map(inside).sum()
}

fn left_part(ring: Ring, line: Segment) -> Ring {
    let height = |point| cross(between(line[0], line[1]), between(line[0], point));
    let mut kept = Ring::with_capacity(ring.len() + 1);
    for [from, to] in sides(&ring) {
        let [a, b] = [from, to].map(height);
        if a >= 0.0 {
            kept.push(from);
        }
        if (a >= 0.0) != (b >= 0.0) {
            kept.push(along(from, between(from, to), a / (a - b)));
        }
    }
    kept
}
