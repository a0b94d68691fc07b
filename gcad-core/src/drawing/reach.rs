//! Where a person can walk in a drawing, and from where.

use super::{Drawing, Opening, OpeningKind, RoomKind, Storey};
use crate::design::fabric::USUAL_PASSAGE;
use crate::fitout::FloorParts;
pub(crate) use crate::fitout::Walkway;
use crate::space::Rect;
use crate::space::polygon::Polygon;

/// A doorway laps over the floors on both sides by this share of its width, so that they join.
const LAP: f64 = 0.01;

/// The floor of each storey that a person can get to from the entrance, through gaps of 0.6 m.
#[derive(Clone, Debug)]
pub struct Reach {
    /// `None` for a storey that has no way in.
    pub(super) storeys: Vec<Option<Vec<Polygon>>>,
}

impl Reach {
    /// Finds it. That takes longer than drawing, so keep the result.
    pub fn of(drawing: &Drawing) -> Reach {
        let reach = |storey| {
            let walkway = Walkway::of(drawing, storey)?;
            Some(walkway.floor.ways(walkway.passage).starting_at(&walkway.start).reach())
        };
        Reach { storeys: drawing.storeys.iter().map(reach).collect() }
    }

    /// Whether no storey has an outer door or stairs to start from.
    pub fn has_no_entrance(&self) -> bool {
        self.storeys.iter().all(Option::is_none)
    }
}

impl Walkway {
    /// `None` if the storey has no way in.
    pub(crate) fn of(drawing: &Drawing, storey: &Storey) -> Option<Walkway> {
        let rooms: Vec<_> = storey.rooms.iter().map(|room| storey.clear_floor(room)).collect();
        let start = start(drawing, storey, &rooms)?;
        let thin =
            storey.walls.iter().filter(|wall| drawing.wall_types[wall.kind].thickness == 0.0);
        let grouped = storey.groups.last().map_or(0, |group| group.items.end);
        let groups = storey.groups.iter().map(|group| group.outline.clone());
        let items = storey.items[grouped..].iter().map(|item| item.footprint());
        let parts = FloorParts {
            // One may start outside, in front of the door.
            rooms: rooms.into_iter().flatten().chain(start.iter().cloned()).collect(),
            thin_walls: thin.flat_map(|wall| storey.wall_pieces(wall)).collect(),
            doorways: doors(storey).map(doorway).collect(),
            furniture: groups.chain(items).collect(),
        };
        Some(Walkway::new(parts, start, USUAL_PASSAGE / drawing.metres_per_unit))
    }
}

fn doors(storey: &Storey) -> impl Iterator<Item = &Opening> {
    storey.openings.iter().filter(|opening| opening.kind != OpeningKind::Window)
}

fn doorway(door: &Opening) -> Polygon {
    let lap = LAP * door.width;
    door.pose.polygon(Rect { y0: -door.depth - lap, y1: lap, ..door.reveal() })
}

/// An outer doorway with a square of ground outside it, so that one can stand there and enter by its whole width.
fn porch(storey: &Storey, door: &Opening) -> Polygon {
    let mut zone = door.reveal();
    match storey.rooms_at(door) {
        [Some(_), _] => zone.y0 -= door.width,
        [None, _] => zone.y1 += door.width,
    }
    door.pose.polygon(zone)
}

/// The front door: a brief's, or one that leads from outside into a corridor. Failing that the
/// stairs, since the other outer doors of such a storey lead to balconies, and else any outer door.
fn start(drawing: &Drawing, storey: &Storey, floors: &[Vec<Polygon>]) -> Option<Vec<Polygon>> {
    let kind = |room: usize| drawing.regions[storey.rooms[room].region].kind;
    let outer_doors = |leads_into: &dyn Fn(usize) -> bool| -> Vec<Polygon> {
        let is_outer = |door: &&Opening| match storey.rooms_at(door) {
            [Some(room), None] | [None, Some(room)] => leads_into(room),
            [Some(_), Some(_)] | [None, None] => false,
        };
        doors(storey).filter(is_outer).map(|door| porch(storey, door)).collect()
    };
    let front =
        outer_doors(&|room| storey.rooms[room].clear.is_some() || kind(room) == RoomKind::Corridor);
    let stairs = (0..floors.len()).filter(|&room| kind(room) == RoomKind::Stairs);
    let stairs = stairs.flat_map(|room| floors[room].clone()).collect();
    [front, stairs, outer_doors(&|_| true)].into_iter().find(|start| !start.is_empty())
}
