//! One storey as a brief built it: polygons, walls, openings and furniture.
//!
//! Primitives are upright rectangles, and a real building is not. So the first Primitive of each
//! storey carries the true geometry in its `FABRIC` property, in that Primitive's own frame. It
//! thus follows an Instance, and a run file holds it like any other value. The value is JSON text,
//! and part of the run file's format: a field may be added, with a default, but never changed.
//!
//! The design's axes are the building's own, so that every partition runs along X or Y.
//! [`Placement`] leads from them to the coordinates of the user's outline.

use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::GoalDesign;
use crate::space::polygon::{Point, Polygon, Segment, along, between, left_of};
use crate::space::{Direction, LengthUnit};
use crate::term::Term;

/// The property that holds a [`Fabric`].
pub(crate) const FABRIC: &str = "FABRIC";

/// The width of a door that is given none, in metres.
pub(crate) const USUAL_DOOR: f64 = 0.8;
/// The least width of any door, in metres.
pub(crate) const NARROWEST_DOOR: f64 = 0.7;
/// The least width of a way through, in metres, unless a brief gives another.
pub(crate) const USUAL_PASSAGE: f64 = 0.6;

/// One storey. A brief builds it in metres, and [`Fabric::all_in`] gives it in the design's unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fabric {
    /// Its `FLOOR`.
    pub(crate) floor: SmolStr,
    /// The unit of the brief and of the design.
    pub(crate) unit: LengthUnit,
    pub(crate) placement: Placement,
    /// The inner face of the outer walls, without holes.
    pub(crate) outline: Polygon,
    pub(crate) obstacles: Vec<Obstacle>,
    /// The thickness of the partitions, which may be 0.
    pub(crate) partition: f64,
    pub(crate) rooms: Vec<Room>,
    pub(crate) borders: Vec<Border>,
    pub(crate) openings: Vec<Opening>,
    pub(crate) pieces: Vec<Piece>,
}

/// Where the design's axes lie in the coordinates of the user's outline.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Placement {
    /// Always in the design's unit.
    pub(crate) origin: Point,
    /// The X axis, as a vector of length 1.
    pub(crate) x_axis: Point,
}

/// A column, shaft, core or courtyard.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Obstacle {
    pub(crate) name: SmolStr,
    pub(crate) shape: Polygon,
}

/// A space of the brief.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Room {
    /// The `ROOM` of its Primitives.
    pub(crate) name: SmolStr,
    /// `room`, `corridor` or `stairs`.
    pub(crate) kind: SmolStr,
    /// Such as `bedroom` or `balcony`.
    pub(crate) usage: Option<SmolStr>,
    pub(crate) department: Option<SmolStr>,
    /// To the middle of its partitions, and to the outline.
    pub(crate) gross: Polygon,
    /// Between the faces of its walls.
    pub(crate) clear: Polygon,
    /// For stairs, the way that the first flight climbs.
    pub(crate) flight: Option<Direction>,
    /// For stairs that turn back at a landing, whether they turn left.
    pub(crate) turns_left: Option<bool>,
}

/// A straight stretch, along X or Y, where two rooms meet.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Border {
    /// The middle of the partition.
    pub(crate) line: Segment,
    /// Positions in [`Fabric::rooms`]: the room on the left of the line, then the one on its right.
    /// `None` is floor that no space covers.
    pub(crate) rooms: [Option<usize>; 2],
    /// Whether no wall stands here.
    pub(crate) is_open: bool,
}

/// A hole in a partition, in an outer wall, or in the wall of an obstacle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Opening {
    pub(crate) kind: OpeningKind,
    /// Its jambs, the hinge first: in the middle of a partition, or on the inner face of any other wall.
    pub(crate) ends: Segment,
    /// The room that it serves, as a position in [`Fabric::rooms`]. A leaf moves on this side.
    pub(crate) room: usize,
    /// The room on the other side of a partition.
    pub(crate) other: Option<usize>,
    /// The vector of length 1 that leads from it into `room`.
    pub(crate) inward: Point,
    /// What its leaf sweeps, from the face of the wall. No rings if it does not swing.
    pub(crate) swing: Polygon,
    /// From the floor to its bottom.
    pub(crate) sill: f64,
    /// From its bottom to its top.
    pub(crate) height: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum OpeningKind {
    SwingDoor,
    SlidingDoor,
    /// A way through with no leaf.
    Gap,
    Window,
}

/// Furniture that belongs together, such as a bed with its nightstands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Piece {
    /// The `ID` of its Unit.
    pub(crate) name: SmolStr,
    /// Such as `bed`, `table` or `workstation`.
    pub(crate) kind: SmolStr,
    /// Its position in [`Fabric::rooms`].
    pub(crate) room: usize,
    /// Around all its parts, without holes.
    pub(crate) outline: Polygon,
    /// The free floor that it is used from.
    pub(crate) access: Vec<Polygon>,
    /// The main one first.
    pub(crate) parts: Vec<Part>,
}

/// One rectangle of a [`Piece`], at any angle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Part {
    /// The name of the symbol that draws it.
    pub(crate) symbol: Option<SmolStr>,
    /// The corner at which its own axes start.
    pub(crate) origin: Point,
    /// Vectors of length 1 along its back and towards its front. They may be of either hand.
    pub(crate) axes: [Point; 2],
    pub(crate) width: f64,
    pub(crate) depth: f64,
    pub(crate) height: Option<f64>,
    /// Its numeric properties, such as a cost.
    pub(crate) attributes: Vec<(SmolStr, f64)>,
}

impl Placement {
    pub(crate) const NONE: Placement = Placement { origin: (0.0, 0.0), x_axis: (1.0, 0.0) };

    /// A point of the design, in the coordinates of the user's outline.
    pub(crate) fn point(self, (x, y): Point) -> Point {
        along(along(self.origin, self.x_axis, x), left_of(self.x_axis), y)
    }
}

impl Fabric {
    /// The storeys that a goal holds, in its World coordinates, each with the position of the
    /// Primitive that carries it. A storey stands for all Primitives of its `FLOOR` that have the
    /// same parent as that one.
    pub(crate) fn all_in(goal: &GoalDesign) -> Vec<(usize, Fabric)> {
        let read = |(index, object): (usize, &super::Object)| {
            let mut fabric: Fabric =
                serde_json::from_str(object.properties.get(FABRIC)?.as_text()?).ok()?;
            let frame = object.ocs?;
            let scale = 1.0 / fabric.unit.metres();
            fabric.transform(scale, |(x, y)| frame.point(x * scale, y * scale));
            for room in &mut fabric.rooms {
                room.flight = room.flight.map(|way| frame.turn(way));
                room.turns_left = room.turns_left.map(|left| left != frame.mirrored);
            }
            if frame.mirrored {
                fabric.borders.iter_mut().for_each(|border| border.rooms.reverse());
            }
            fabric.is_sound().then_some((index, fabric))
        };
        goal.objects.iter().enumerate().filter_map(read).collect()
    }

    /// The value of `FABRIC` for a Primitive whose upright frame is at this point, in metres.
    pub(crate) fn to_term(&self, origin: Point) -> Term {
        let mut local = self.clone();
        local.transform(1.0, |point| between(origin, point));
        Term::text(&serde_json::to_string(&local).unwrap_or_default())
    }

    /// Whether every position of a room is in range. A program or a damaged file can say anything.
    fn is_sound(&self) -> bool {
        let of_borders = self.borders.iter().flat_map(|border| border.rooms).flatten();
        let of_openings = self.openings.iter().flat_map(|it| [Some(it.room), it.other]).flatten();
        let of_pieces = self.pieces.iter().map(|piece| piece.room);
        of_borders.chain(of_openings).chain(of_pieces).all(|room| room < self.rooms.len())
    }

    /// Moves every point by a map that multiplies all lengths by `scale`.
    fn transform(&mut self, scale: f64, place: impl Fn(Point) -> Point) {
        let turn = |vector: Point| {
            along((0.0, 0.0), between(place((0.0, 0.0)), place(vector)), 1.0 / scale)
        };
        let shift = |polygon: &mut Polygon| *polygon = polygon.mapped(&place);
        self.partition *= scale;
        shift(&mut self.outline);
        self.obstacles.iter_mut().for_each(|obstacle| shift(&mut obstacle.shape));
        self.borders.iter_mut().for_each(|border| border.line = border.line.map(&place));
        for room in &mut self.rooms {
            shift(&mut room.gross);
            shift(&mut room.clear);
        }
        for opening in &mut self.openings {
            opening.ends = opening.ends.map(&place);
            opening.inward = turn(opening.inward);
            shift(&mut opening.swing);
            opening.sill *= scale;
            opening.height *= scale;
        }
        for piece in &mut self.pieces {
            shift(&mut piece.outline);
            piece.access.iter_mut().for_each(shift);
            for part in &mut piece.parts {
                part.origin = place(part.origin);
                part.axes = part.axes.map(turn);
                part.width *= scale;
                part.depth *= scale;
                part.height = part.height.map(|height| height * scale);
            }
        }
    }
}
