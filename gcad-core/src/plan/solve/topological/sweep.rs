//! Settling the topology of a floor that is covered exactly, from south to north.
//!
//! Cut along every horizontal wall, such a floor is a stack of rows, each a list of spaces from
//! west to east. That stack is its topology, so building each stack once meets each topology once.
//!
//! A sweep line goes north and repeats three steps: it fills the holes of the row from west to east
//! ([`Variable::Filler`]), moves to the top of the space that ends lowest ([`Variable::Lowest`]),
//! and turns that space and all that end level with it into holes ([`Variable::Level`]). Among
//! spaces that end level, the westmost counts as the lowest, so no stack is built in two ways.

use super::bounds::{Bounds, Conflict, Outcome};
use crate::plan::formula::{Edge, Measure, Stretch, high, low};
use crate::plan::interval::Interval;
use crate::plan::layout::{Set, X, Y, members};
use crate::plan::limits;
use crate::plan::solve::tree::Variable;

/// In a row, a stretch that is still to be filled. No two are next to each other.
const HOLE: u8 = u8::MAX;

/// The values of [`Variable::Level`].
const ENDS_LEVEL: u32 = 0;
const GOES_ON: u32 = 1;

#[derive(Clone, Copy)]
pub(super) struct Sweep {
    contour: usize,
    pub(super) unplaced: Set,
    row: [u8; 2 * limits::EXACT_SPACES + 2],
    length: usize,
    /// The level at which the holes start.
    line: Edge,
    /// The position in the row from which it is still open whether a space ends at the line.
    undecided: usize,
}

impl Sweep {
    pub(super) fn new(spaces: Set, contour: usize) -> Sweep {
        Sweep {
            contour,
            unplaced: spaces,
            row: [HOLE; _],
            length: 1,
            line: low(contour),
            undecided: 1,
        }
    }

    fn row(&self) -> &[u8] {
        &self.row[..self.length]
    }

    fn spaces_in_row(&self) -> impl Iterator<Item = usize> + Clone {
        self.row().iter().filter(|&&space| space != HOLE).map(|&space| space.into())
    }

    /// The first hole's position, and the edges on its two sides.
    fn hole(&self) -> Option<(usize, Edge, Edge)> {
        let at = self.row().iter().position(|&space| space == HOLE)?;
        let west = self.row()[..at].last().map_or(low(self.contour), |&space| high(space.into()));
        let east = self.row().get(at + 1).map_or(high(self.contour), |&space| low(space.into()));
        Some((at, west, east))
    }

    /// `None` once the floor is done.
    pub(super) fn variable(&self) -> Option<Variable> {
        if self.undecided < self.length {
            Some(Variable::Level)
        } else if self.hole().is_some() {
            Some(Variable::Filler)
        } else {
            (self.unplaced != 0).then_some(Variable::Lowest)
        }
    }

    /// The values of the next variable. The spaces in `waiting` are not offered.
    pub(super) fn values(&self, bounds: &Bounds, waiting: Set, out: &mut Vec<u32>) {
        let can_be_level = |stretch| bounds.least(stretch) <= 0 && bounds.most(stretch) >= 0;
        if self.undecided < self.length {
            out.extend(can_be_level(self.excess()).then_some(ENDS_LEVEL));
            out.extend((bounds.most(self.excess()) > 0).then_some(GOES_ON));
        } else if let Some((_, west, east)) = self.hole() {
            // Each space has two values: the even one closes the hole, and the odd one leaves some
            // of it.
            for space in members(self.unplaced & !waiting) {
                let rest = Stretch::new(X, high(space), east);
                if can_be_level(Stretch::new(X, west, low(space)))
                    && can_be_level(Stretch::new(Y, self.line, low(space)))
                {
                    out.extend(can_be_level(rest).then_some(2 * space as u32));
                    out.extend((bounds.most(rest) > 0).then_some(2 * space as u32 + 1));
                }
            }
        } else {
            out.extend(0..self.length as u32);
        }
    }

    /// From the line to the top of the first undecided space.
    fn excess(&self) -> Stretch {
        Stretch::new(Y, self.line, high(self.row[self.undecided].into()))
    }

    /// Gives the next variable a value.
    pub(super) fn assign(&mut self, bounds: &mut Bounds, value: usize) -> Outcome {
        if self.undecided < self.length {
            self.decide_level(bounds, value as u32)?;
        } else if self.hole().is_some() {
            self.fill(bounds, value / 2, value.is_multiple_of(2))?;
        } else {
            self.advance_line(bounds, value)?;
        }
        debug_assert!(!self.row().windows(2).any(|pair| pair == [HOLE; 2]));
        let holes = self.length - self.spaces_in_row().count();
        if holes > self.unplaced.count_ones() as usize {
            return Err(Conflict);
        }
        let Some(next) = self.variable() else {
            // The last row reaches the north wall.
            let top = |space| bounds.level(Stretch::new(Y, high(space), high(self.contour)));
            return self.spaces_in_row().try_for_each(top);
        };
        if next == Variable::Lowest {
            // The row is full, so all that is left starts north of the line.
            self.lift(bounds, members(self.unplaced).map(|space| (low(space), 1)))?;
        }
        Ok(())
    }

    fn decide_level(&mut self, bounds: &mut Bounds, value: u32) -> Outcome {
        if value == ENDS_LEVEL {
            bounds.level(self.excess())?;
            self.end(self.undecided);
        } else {
            bounds.at_least(self.excess(), 1)?;
            self.undecided += 1;
        }
        Ok(())
    }

    /// Moves the line to the top of the space at a position. Those to its west end strictly higher.
    fn advance_line(&mut self, bounds: &mut Bounds, lowest: usize) -> Outcome {
        self.line = high(self.row[lowest].into());
        let top = |(position, space)| (high(space), i32::from(position < lowest));
        let tops = self.spaces_in_row().enumerate().map(top);
        self.lift(bounds, tops.chain(members(self.unplaced).map(|space| (low(space), 0))))?;
        self.end(lowest);
        Ok(())
    }

    fn fill(&mut self, bounds: &mut Bounds, space: usize, closes: bool) -> Outcome {
        let (at, west, east) = self.hole().ok_or(Conflict)?;
        self.unplaced &= !(1 << space);
        bounds.level(Stretch::new(X, west, low(space)))?;
        bounds.level(Stretch::new(Y, self.line, low(space)))?;
        let rest = Stretch::new(X, high(space), east);
        if closes {
            bounds.level(rest)?;
        } else {
            // What is left of the hole must take at least the narrowest space.
            let widths =
                members(self.unplaced).map(|other| bounds.least(Stretch::across(other, X)));
            bounds.at_least(rest, widths.min().ok_or(Conflict)?)?;
            self.row.copy_within(at..self.length, at + 1);
            self.length += 1;
        }
        self.row[at] = space as u8;
        self.undecided = self.length;
        Ok(())
    }

    /// Turns a space of the row into a hole, or into more of the hole before it.
    fn end(&mut self, position: usize) {
        if self.row[..position].last() == Some(&HOLE) {
            self.row.copy_within(position + 1..self.length, position);
            self.length -= 1;
            self.undecided = position;
        } else {
            self.row[position] = HOLE;
            self.undecided = position + 1;
        }
    }

    /// Puts each edge at least so far north of the line.
    fn lift(&self, bounds: &mut Bounds, edges: impl Iterator<Item = (Edge, i32)>) -> Outcome {
        let mut froms = [(0, 0); limits::EXACT_SPACES];
        let mut count = 0;
        for (edge, least) in edges {
            if bounds.least(Stretch::new(Y, self.line, edge)) < least {
                froms[count] = (edge, -least);
                count += 1;
            }
        }
        bounds.shorten_toward(Y, self.line, &froms[..count])
    }

    /// What lies north of the line must be covered by the row's tops and the unplaced spaces.
    pub(super) fn cover_the_rest(&self, bounds: &mut Bounds) -> Outcome {
        let to = |block| Measure::Length(Stretch::new(Y, self.line, high(block)));
        // A top is its width times its depth, and also its area less the part south of the line.
        let tops = self.spaces_in_row().map(|space| {
            let width = bounds.side(space, X);
            let depth = bounds.range(to(space));
            let area = bounds.range(Measure::Area(space));
            let below = bounds.range(Measure::Length(Stretch::new(Y, low(space), self.line)));
            Interval::new(
                (width.least * depth.least).max(area.least - width.most * below.most),
                (width.most * depth.most).min(area.most - width.least * below.least),
            )
        });
        let areas = members(self.unplaced).map(|space| bounds.range(Measure::Area(space)));
        let Interval { least, most } = tops.chain(areas).sum();
        let width = bounds.side(self.contour, X);
        bounds.confine(to(self.contour), (least + width.most - 1) / width.most, most / width.least)
    }
}
