//! Spaces with places and sizes, and the topology that they have.

use serde::{Deserialize, Serialize};

use super::limits;
use crate::space::Direction;

/// X is axis 0 and Y is axis 1.
pub(super) const AXES: [usize; 2] = [0, 1];
pub(super) const X: usize = 0;
pub(super) const Y: usize = 1;

/// A rectangle in whole modules.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Block {
    /// `[x0, y0]` and `[x1, y1]`.
    pub(super) corners: [[i16; 2]; 2],
}

impl Block {
    pub(crate) fn new(x0: i16, y0: i16, x1: i16, y1: i16) -> Block {
        Block { corners: [[x0, y0], [x1, y1]] }
    }

    /// `[x0, y0, x1, y1]`.
    pub fn numbers(self) -> [i32; 4] {
        [self.low(X), self.low(Y), self.high(X), self.high(Y)]
    }

    /// Its length along X.
    pub fn width(self) -> i32 {
        self.length(X)
    }

    /// Its length along Y.
    pub fn depth(self) -> i32 {
        self.length(Y)
    }

    /// In square modules.
    pub fn area(self) -> i32 {
        self.width() * self.depth()
    }

    pub(super) fn low(self, axis: usize) -> i32 {
        self.corners[0][axis].into()
    }

    pub(super) fn high(self, axis: usize) -> i32 {
        self.corners[1][axis].into()
    }

    pub(super) fn length(self, axis: usize) -> i32 {
        self.high(axis) - self.low(axis)
    }

    /// The length that both cover along an axis. It is negative across a gap.
    pub(super) fn overlap(self, other: Block, axis: usize) -> i32 {
        self.high(axis).min(other.high(axis)) - self.low(axis).max(other.low(axis))
    }

    /// The length of wall that it shares with a block beside it.
    pub fn contact(self, other: Block) -> i32 {
        let [x, y] = AXES.map(|axis| self.overlap(other, axis));
        if x.min(y) == 0 { x.max(y) } else { 0 }
    }

    /// The distance between their centres, along X plus along Y.
    pub(super) fn travel(self, other: Block) -> f64 {
        let twice_centre = |block: Block, axis| block.low(axis) + block.high(axis);
        let [x, y] = AXES.map(|axis| (twice_centre(self, axis) - twice_centre(other, axis)).abs());
        f64::from(x + y) / 2.0
    }

    /// Where a block beside it lies. North and south take in the corners.
    pub fn bearing(self, other: Block) -> Direction {
        if other.low(Y) >= self.high(Y) {
            Direction::North
        } else if other.high(Y) <= self.low(Y) {
            Direction::South
        } else if other.low(X) >= self.high(X) {
            Direction::East
        } else {
            Direction::West
        }
    }
}

/// A place and a size for every space of a brief.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Layout {
    /// The spaces, and then the contour.
    pub(crate) blocks: Box<[Block]>,
}

impl Layout {
    /// One block for each of the brief's spaces.
    pub fn spaces(&self) -> &[Block] {
        self.blocks.split_last().map_or(&[], |(_, spaces)| spaces)
    }

    /// The outline that all floors share. It starts at the origin.
    pub fn contour(&self) -> Block {
        self.blocks.last().copied().unwrap_or_default()
    }
}

/// The [`Block::bearing`] of each pair of spaces that share a floor, four pairs to a byte.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Topology(Box<[u8]>);

impl Topology {
    pub(super) fn of(layout: &Layout, pairs: &[(usize, usize)]) -> Topology {
        let bearing = |&(a, b): &(usize, usize)| layout.blocks[a].bearing(layout.blocks[b]) as u8;
        let byte = |four: &[_]| four.iter().fold(0, |byte, pair| byte << 2 | bearing(pair));
        Topology(pairs.chunks(4).map(byte).collect())
    }

    /// A number that is the same in every run.
    pub(crate) fn id(&self) -> u64 {
        self.0.iter().fold(1, |hash, &byte| crate::hash::mix(hash, byte.into()))
    }
}

/// Any number of a brief's spaces, as one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Spaces([Set; limits::SPACES.div_ceil(WORD)]);

const WORD: usize = Set::BITS as usize;

impl Spaces {
    pub(super) fn insert(&mut self, space: usize) {
        self.0[space / WORD] |= 1 << (space % WORD);
    }

    pub(super) fn contains(&self, space: usize) -> bool {
        self.0[space / WORD] >> (space % WORD) & 1 == 1
    }

    /// Rising.
    pub(super) fn iter(self) -> impl Iterator<Item = usize> + Clone {
        let words = self.0.into_iter().enumerate();
        words.flat_map(|(index, word)| members(word).map(move |bit| index * WORD + bit))
    }

    /// All of them, in a brief that fits the exact solver.
    pub(super) fn word(&self) -> Set {
        self.0[0]
    }
}

impl FromIterator<usize> for Spaces {
    fn from_iter<I: IntoIterator<Item = usize>>(spaces: I) -> Spaces {
        let mut set = Spaces::default();
        spaces.into_iter().for_each(|space| set.insert(space));
        set
    }
}

/// A set of floors, or of the exact solver's blocks, as one bit for each.
pub(super) type Set = u64;

/// The positions of the bits that are set, rising.
pub(super) fn members(mut set: Set) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

/// A layout with what is known of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The places and sizes.
    pub layout: Layout,
    /// Its weighted sum.
    pub cost: f64,
    /// How its spaces lie to each other.
    pub topology: Topology,
}
