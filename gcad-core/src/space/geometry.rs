//! Directions, frames and rectangles.

use serde::{Deserialize, Serialize};

use super::shape::{ShapeError, exactly, number};
use crate::term::{TOLERANCE, Term};

/// One of the four direction vectors, written 1 to 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Direction {
    /// 1, or +X.
    East,
    /// 2, or +Y.
    North,
    /// 3, or -X.
    West,
    /// 4, or -Y.
    South,
}

impl Direction {
    /// In the order of their numbers.
    pub const ALL: [Direction; 4] =
        [Direction::East, Direction::North, Direction::West, Direction::South];

    /// Reads 1 to 4.
    pub(crate) fn from_term(term: &Term) -> Result<Direction, ShapeError> {
        term.as_number()
            .and_then(Direction::from_number)
            .ok_or_else(|| ShapeError::expected("a direction from 1 to 4", term))
    }

    pub(crate) fn from_number(number: f64) -> Option<Direction> {
        Direction::ALL
            .into_iter()
            .find(|direction| (direction.number() - number).abs() <= TOLERANCE)
    }

    /// 1.0 to 4.0.
    pub fn number(self) -> f64 {
        f64::from(self as u8 + 1)
    }

    /// Turned left by so many quarter turns.
    pub fn turned(self, quarters: i32) -> Direction {
        Direction::ALL[((self as i32 + quarters) & 3) as usize]
    }

    /// The vector of length 1.
    pub fn unit(self) -> (f64, f64) {
        [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)][self as usize]
    }

    /// Whether it runs along X.
    pub fn is_horizontal(self) -> bool {
        self as u8 & 1 == 0
    }

    /// Whether coordinates rise along it.
    pub(crate) fn is_rising(self) -> bool {
        (self as u8) < 2
    }

    /// `east`, `north`, `west` or `south`.
    pub fn name(self) -> &'static str {
        ["east", "north", "west", "south"][self as usize]
    }
}

/// Reads a mirroring coefficient: whether it is -1.
pub(super) fn mirror_from_term(term: &Term) -> Result<bool, ShapeError> {
    match term.as_number() {
        Some(value) if (value.abs() - 1.0).abs() <= TOLERANCE => Ok(value < 0.0),
        _ => Err(ShapeError::expected("a mirror of 1.0 or -1.0", term)),
    }
}

/// An Object Coordinate System, written `(m a x y)`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ocs {
    /// Whether `m` is -1, which reverses the X axis.
    pub mirrored: bool,
    /// `a`. The Y axis is always to its left.
    pub direction: Direction,
    /// The origin's X.
    pub x: f64,
    /// The origin's Y.
    pub y: f64,
}

impl Ocs {
    /// The World's own frame.
    pub(crate) const WORLD: Ocs =
        Ocs { mirrored: false, direction: Direction::East, x: 0.0, y: 0.0 };

    /// Reads `(m a x y)`.
    pub(crate) fn from_term(term: &Term) -> Result<Ocs, ShapeError> {
        let [mirror, direction, x, y] = exactly(term, "an OCS (mirror direction x y)")?;
        Ok(Ocs {
            mirrored: mirror_from_term(mirror).map_err(|error| error.at(0))?,
            direction: Direction::from_term(direction).map_err(|error| error.at(1))?,
            x: number(x).map_err(|error| error.at(2))?,
            y: number(y).map_err(|error| error.at(3))?,
        })
    }

    /// `[m, a, x, y]`.
    pub fn numbers(self) -> [f64; 4] {
        [
            if self.mirrored { -1.0 } else { 1.0 },
            self.direction.number(),
            self.x + 0.0,
            self.y + 0.0,
        ]
    }

    /// `(m a x y)`.
    pub fn to_term(self) -> Term {
        Term::list(self.numbers().map(Term::Real))
    }

    /// Where the X axis points in the World.
    pub(crate) fn x_axis(self) -> Direction {
        self.direction.turned(if self.mirrored { 2 } else { 0 })
    }

    /// Where the Y axis points in the World.
    pub(crate) fn y_axis(self) -> Direction {
        self.direction.turned(1)
    }

    /// A point of this frame, in the World.
    pub fn point(self, x: f64, y: f64) -> (f64, f64) {
        let x = if self.mirrored { -x } else { x };
        match self.direction {
            Direction::East => (self.x + x, self.y + y),
            Direction::North => (self.x - y, self.y + x),
            Direction::West => (self.x - x, self.y - y),
            Direction::South => (self.x + y, self.y - x),
        }
    }

    /// A rectangle of this frame, in the World.
    pub fn rect(self, local: Rect) -> Rect {
        Rect::between(self.point(local.x0, local.y0), self.point(local.x1, local.y1))
    }

    /// What a Primitive of this size covers when it stands in this frame.
    pub fn footprint(self, width: f64, depth: f64) -> Rect {
        Rect::between((self.x, self.y), self.point(width, depth))
    }

    /// A direction of this frame, in the World.
    pub fn turn(self, local: Direction) -> Direction {
        self.direction.turned(if self.mirrored { -(local as i32) } else { local as i32 })
    }

    /// A frame given in this one, in the World.
    pub fn compose(self, local: Ocs) -> Ocs {
        let (x, y) = self.point(local.x, local.y);
        Ocs {
            mirrored: self.mirrored != local.mirrored,
            direction: self.turn(local.direction),
            x,
            y,
        }
    }

    /// The World's frame, seen from this one.
    pub fn inverse(self) -> Ocs {
        let direction = if self.mirrored {
            self.direction
        } else {
            Direction::East.turned(-(self.direction as i32))
        };
        let turn = Ocs { mirrored: self.mirrored, direction, x: 0.0, y: 0.0 };
        let (x, y) = turn.point(-self.x, -self.y);
        Ocs { x, y, ..turn }
    }
}

/// An upright rectangle with `x0 <= x1` and `y0 <= y1`. Only a map's outer cells have infinite sides.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rect {
    /// The left side.
    pub x0: f64,
    /// The bottom.
    pub y0: f64,
    /// The right side.
    pub x1: f64,
    /// The top.
    pub y1: f64,
}

impl Rect {
    /// The whole plane.
    pub(crate) const PLANE: Rect =
        Rect { x0: f64::NEG_INFINITY, y0: f64::NEG_INFINITY, x1: f64::INFINITY, y1: f64::INFINITY };

    /// The rectangle with these opposite corners.
    pub fn between((ax, ay): (f64, f64), (bx, by): (f64, f64)) -> Rect {
        let (x0, x1) = if ax < bx { (ax, bx) } else { (bx, ax) };
        let (y0, y1) = if ay < by { (ay, by) } else { (by, ay) };
        Rect { x0, y0, x1, y1 }
    }

    /// `[x0, y0, x1, y1]`.
    pub fn numbers(self) -> [f64; 4] {
        [self.x0 + 0.0, self.y0 + 0.0, self.x1 + 0.0, self.y1 + 0.0]
    }

    /// The extent along X.
    pub fn width(self) -> f64 {
        self.x1 - self.x0
    }

    /// The extent along Y.
    pub fn height(self) -> f64 {
        self.y1 - self.y0
    }

    /// Width times height.
    pub fn area(self) -> f64 {
        self.width() * self.height()
    }

    /// The middle.
    pub fn centre(self) -> (f64, f64) {
        (self.x0.midpoint(self.x1), self.y0.midpoint(self.y1))
    }

    /// Whether no side is at infinity.
    pub fn is_bounded(self) -> bool {
        [self.x0, self.y0, self.x1, self.y1].iter().all(|side| side.is_finite())
    }

    /// Whether the point is inside, or on the left or bottom side.
    pub fn contains(self, x: f64, y: f64) -> bool {
        self.x0 <= x && x < self.x1 && self.y0 <= y && y < self.y1
    }

    /// The least rectangle around both.
    pub fn union(self, other: Rect) -> Rect {
        Rect {
            x0: self.x0.min(other.x0),
            y0: self.y0.min(other.y0),
            x1: self.x1.max(other.x1),
            y1: self.y1.max(other.y1),
        }
    }

    /// What both cover, if that is more than a line.
    pub fn intersection(self, other: Rect) -> Option<Rect> {
        let both = Rect {
            x0: self.x0.max(other.x0),
            y0: self.y0.max(other.y0),
            x1: self.x1.min(other.x1),
            y1: self.y1.min(other.y1),
        };
        (both.width() > TOLERANCE && both.height() > TOLERANCE).then_some(both)
    }
}
