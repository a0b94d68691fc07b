//! Positioning Lists: where an object may stand.

use super::geometry::mirror_from_term;
use super::shape::{ShapeError, each, exactly, number};
use super::{Direction, Ocs, Query, Vector};
use crate::term::{TOLERANCE, Term};

/// `(Q1 Q2 directions mirrors v_min)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Positioning {
    /// `Q1`: the region to stand in, on the left of each vector.
    pub inside: Query,
    /// `Q2`: the region to stand against, on the right of each vector.
    pub against: Query,
    /// The directions that a vector may have.
    pub directions: Vec<Direction>,
    /// The mirrorings allowed; `true` is -1.
    pub mirrors: Vec<bool>,
    /// `v_min`: the least length of a vector.
    pub least_length: f64,
}

impl Positioning {
    /// Reads a Positioning List.
    pub(crate) fn from_term(term: &Term) -> Result<Positioning, ShapeError> {
        let [inside, against, directions, mirrors, least] =
            exactly(term, "a Positioning List (Q1 Q2 directions mirrors v_min)")?;
        Ok(Positioning {
            inside: Query::from_term(inside).map_err(|error| error.at(0))?,
            against: Query::from_term(against).map_err(|error| error.at(1))?,
            directions: each(directions, "a list of directions", Direction::from_term)
                .map_err(|error| error.at(2))?,
            mirrors: each(mirrors, "a list of mirrors", mirror_from_term)
                .map_err(|error| error.at(3))?,
            least_length: number(least).map_err(|error| error.at(4))?,
        })
    }

    pub(crate) fn turns(&self) -> Turns {
        Turns {
            directions: Direction::ALL.map(|direction| self.directions.contains(&direction)),
            mirrors: [false, true].map(|mirrored| self.mirrors.contains(&mirrored)),
            least_length: self.least_length,
        }
    }
}

/// The part of a Positioning List that turns vectors into frames.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turns {
    pub(crate) directions: [bool; 4],
    mirrors: [bool; 2],
    pub(crate) least_length: f64,
}

impl Turns {
    /// The frames that a vector offers.
    pub(crate) fn frames(self, vector: Vector) -> impl Iterator<Item = Ocs> {
        let usable = self.directions[vector.direction as usize]
            && vector.length() >= self.least_length - TOLERANCE;
        [(false, vector.start), (true, vector.end)]
            .into_iter()
            .filter(move |&(mirrored, (x, y))| {
                usable && self.mirrors[usize::from(mirrored)] && x.is_finite() && y.is_finite()
            })
            .map(move |(mirrored, (x, y))| Ocs { mirrored, direction: vector.direction, x, y })
    }
}
