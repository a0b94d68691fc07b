//! Positioning Lists: where an object may stand.

use super::geometry::mirror_from_term;
use super::shape::{ShapeError, each, number};
use super::{Direction, Ocs, Query, Vector};
use crate::term::{TOLERANCE, Term};

/// `(Q1 Q2 directions mirrors v_min)`, which may end in `(middle)` or `(along step)`.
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
        let (Some([inside, against, directions, mirrors, least])
        | Some([inside, against, directions, mirrors, least, _])) = term.as_list()
        else {
            let wanted = "a Positioning List (Q1 Q2 directions mirrors v_min)";
            return Err(ShapeError::expected(wanted, term));
        };
        Stations::of(term)?;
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

    pub(crate) fn turns(&self, stations: Stations) -> Turns {
        Turns {
            directions: Direction::ALL.map(|direction| self.directions.contains(&direction)),
            mirrors: [false, true].map(|mirrored| self.mirrors.contains(&mirrored)),
            least_length: self.least_length,
            stations,
        }
    }
}

/// Where on a vector the frames stand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stations {
    Ends,
    /// `(middle)`: so that the object is centred on it.
    Middle,
    /// `(along step)`: at the ends, and at every step from them.
    Every(f64),
}

impl Stations {
    /// Reads the sixth element of a Positioning List, if it has one.
    pub(crate) fn of(positioning: &Term) -> Result<Stations, ShapeError> {
        const POSITION: usize = 5;
        let Some(term) = positioning.as_list().and_then(|items| items.get(POSITION)) else {
            return Ok(Stations::Ends);
        };
        let stations = match term.as_list() {
            Some([word]) if word.as_text() == Some("middle") => Ok(Stations::Middle),
            Some([word, step]) if word.as_text() == Some("along") => match number(step) {
                Ok(length) if length > TOLERANCE => Ok(Stations::Every(length)),
                Ok(_) => Err(ShapeError::expected("a step above 0", step).at(1)),
                Err(error) => Err(error.at(1)),
            },
            _ => Err(ShapeError::expected("(middle) or (along step)", term)),
        };
        stations.map_err(|error| error.at(POSITION))
    }
}

/// How far an object reaches along the X axis of its own frame.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Breadth {
    pub(crate) start: f64,
    /// Its far end lies between these two. They differ for a Primitive whose width is not fixed.
    pub(crate) least_end: f64,
    pub(crate) most_end: f64,
}

/// The part of a Positioning List that turns vectors into frames.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turns {
    pub(crate) directions: [bool; 4],
    mirrors: [bool; 2],
    pub(crate) least_length: f64,
    pub(crate) stations: Stations,
}

impl Turns {
    /// Reports the frames that a vector offers to an object. Of those along it, at most `most` for each mirror.
    #[inline]
    pub(crate) fn frames(
        self,
        vector: Vector,
        breadth: Breadth,
        most: usize,
        mut report: impl FnMut(Ocs),
    ) {
        let length = vector.length();
        if !self.directions[vector.direction as usize] || length < self.least_length - TOLERANCE {
            return;
        }
        for (mirrored, (x, y)) in [(false, vector.start), (true, vector.end)] {
            if !self.mirrors[usize::from(mirrored)] || !x.is_finite() || !y.is_finite() {
                continue;
            }
            let end = Ocs { mirrored, direction: vector.direction, x, y };
            match self.stations {
                Stations::Ends => report(end),
                Stations::Middle | Stations::Every(_) => {
                    self.stations.frames_from(end, length, breadth, most, &mut report);
                }
            }
        }
    }
}

impl Stations {
    /// Reports the frames on a vector of this length, given the one at its end.
    #[inline(never)]
    fn frames_from(
        self,
        end: Ocs,
        length: f64,
        breadth: Breadth,
        most: usize,
        report: &mut impl FnMut(Ocs),
    ) {
        let moved = |offset: f64| {
            let (x, y) = end.point(offset, 0.0);
            Ocs { x, y, ..end }
        };
        match self {
            Stations::Middle if length.is_finite() => {
                let far_end = length.min(breadth.most_end).max(breadth.least_end);
                report(moved((length - breadth.start - far_end) / 2.0));
            }
            Stations::Every(step) if length.is_finite() => {
                let last = ((length - breadth.least_end + TOLERANCE) / step) as usize;
                (0..=last.min(most)).for_each(|index| report(moved(index as f64 * step)));
            }
            Stations::Ends | Stations::Every(_) => report(end),
            Stations::Middle => {}
        }
    }
}
