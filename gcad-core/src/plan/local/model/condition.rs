//! The rules of a brief, in ticks and about slots.

use super::facing::{Facing, Landing};
use crate::plan::formula::Formula;
use crate::plan::interval::Interval;
use crate::plan::local::geometry::{Frontage, Region, Tile};
use crate::plan::needs::{Range, Size};
use crate::space::Direction;

/// Why a space lies on a stretch of wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::plan) enum Purpose {
    Contact,
    Window,
    Entrance,
}

/// Spaces are named by their slots.
#[derive(Clone, Debug)]
pub(in crate::plan) enum Condition {
    /// `margin` keeps an area from the ends of its range, by as much as its estimate may be off.
    Size {
        slot: usize,
        size: Size,
        range: Range,
        margin: f64,
    },
    /// It has the least width of its slot.
    Wide(usize),
    /// Its body is so wide.
    Width {
        slot: usize,
        least: i32,
    },
    Whole(usize),
    /// Each size is at most so many times the other.
    Ratio {
        sizes: [(usize, Size); 2],
        most: [f64; 2],
    },
    Facing(Facing),
    /// The gap to another space, along X or along Y, lies in a range.
    Gap {
        slots: [usize; 2],
        range: Interval<i32>,
    },
    /// The same for the nearest of some tiles.
    GapTo {
        slot: usize,
        tiles: Vec<Tile>,
        range: Interval<i32>,
    },
    OnContour {
        slot: usize,
        side: Option<Direction>,
    },
    /// It has so much of one of the frontages.
    Front {
        slot: usize,
        frontages: Vec<Frontage>,
        least: f64,
        purpose: Purpose,
    },
    /// One can stand in it all over a tile, which lies behind the front door.
    Entered {
        slot: usize,
        tile: Tile,
    },
    /// It has nothing of the region, whose complement is within these bounds.
    Outside {
        slot: usize,
        region: Region,
        allowed: Tile,
    },
    /// It consists of these tiles.
    At {
        slot: usize,
        tiles: Vec<Tile>,
    },
    /// Two slots on different floors are one rectangle.
    Stacked([usize; 2]),
    Landing(Landing),
    /// About the spaces of a brief without a unit, and its contour.
    Formula(Formula),
    Any(Vec<Condition>),
    All(Vec<Condition>),
    Not(Box<Condition>),
}

impl Condition {
    /// The conjunction of some conditions, or the only one.
    pub(in crate::plan) fn all(parts: impl IntoIterator<Item = Condition>) -> Condition {
        let parts: Vec<_> = parts.into_iter().collect();
        <[_; 1]>::try_from(parts).map_or_else(Condition::All, |[only]| only)
    }

    /// The conditions under its `any` and `all`, or itself, in order. A negation counts as one.
    pub(in crate::plan) fn leaves(&self) -> Vec<&Condition> {
        if let Condition::Any(parts) | Condition::All(parts) = self {
            return parts.iter().flat_map(Condition::leaves).collect();
        }
        vec![self]
    }

    /// What it asks for that people pass through, or that lets daylight in.
    pub(in crate::plan) fn access(&self) -> Option<Access<'_>> {
        match *self {
            Condition::Facing(ref facing) => Some(Access::Joint(facing)),
            Condition::Landing(landing) => Some(Access::Landing(landing)),
            Condition::Entered { slot, tile } => Some(Access::Entrance { slot, tile: Some(tile) }),
            Condition::Front { slot, purpose, .. } => match purpose {
                Purpose::Entrance => Some(Access::Entrance { slot, tile: None }),
                Purpose::Window => Some(Access::Window(slot)),
                Purpose::Contact => None,
            },
            Condition::Size { .. }
            | Condition::Wide(_)
            | Condition::Width { .. }
            | Condition::Whole(_)
            | Condition::Ratio { .. }
            | Condition::Gap { .. }
            | Condition::GapTo { .. }
            | Condition::OnContour { .. }
            | Condition::Outside { .. }
            | Condition::At { .. }
            | Condition::Stacked(_)
            | Condition::Formula(_)
            | Condition::Any(_)
            | Condition::All(_)
            | Condition::Not(_) => None,
        }
    }
}

/// A way into a space, for people or for light.
#[derive(Clone, Copy, Debug)]
pub(in crate::plan) enum Access<'a> {
    /// Two spaces meet, and may get a door or an opening.
    Joint(&'a Facing),
    Landing(Landing),
    /// The front door, with the floor behind it if its place is given.
    Entrance {
        slot: usize,
        tile: Option<Tile>,
    },
    Window(usize),
}
