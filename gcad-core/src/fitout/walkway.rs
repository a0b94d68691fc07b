//! The floor of a storey that is free to walk on. A fit-out is proved on it, and a drawing shows
//! and measures it.

use crate::space::polygon::{self, Polygon};
use crate::space::walking::Floor;

/// The free floor of a storey, and where one comes in.
pub(crate) struct Walkway {
    pub(crate) floor: Floor,
    pub(crate) start: Vec<Polygon>,
    /// The least width of a way through.
    pub(crate) passage: f64,
}

/// What a free floor is made of, in any one unit.
pub(crate) struct FloorParts {
    /// The clear floors, between the faces of the walls.
    pub(crate) rooms: Vec<Polygon>,
    /// Partitions of no thickness take nothing from the rooms, so each is given here as a thin
    /// strip.
    pub(crate) thin_walls: Vec<Polygon>,
    /// The floor in each door. It must lap over the rooms on both sides, so that they join.
    pub(crate) doorways: Vec<Polygon>,
    pub(crate) furniture: Vec<Polygon>,
}

impl Walkway {
    pub(crate) fn new(parts: FloorParts, start: Vec<Polygon>, passage: f64) -> Walkway {
        let FloorParts { rooms, thin_walls, doorways, furniture } = parts;
        let mut floor =
            if thin_walls.is_empty() { rooms } else { polygon::difference(&rooms, &thin_walls) };
        floor.extend(doorways);
        Walkway { floor: Floor::new(&floor, &furniture), start, passage }
    }
}
