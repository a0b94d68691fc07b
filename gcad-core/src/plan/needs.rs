//! What a brief asks for, rule by rule, in the brief's own numbers: whole modules, or its unit.
//!
//! The exact solver reads these rules lowered to inequalities. The local search reads them as they
//! are.

use smol_str::SmolStr;

use super::interval::Interval;
use crate::source::Span;
use crate::space::polygon::{Point, Polygon, Ring, Segment};
use crate::space::{Direction, LengthUnit};

/// All that a brief says besides the names of its floors and spaces.
#[derive(Clone, Debug, Default)]
pub(super) struct Needs {
    /// With a unit, every length is real and clear. Without one, lengths count modules.
    pub(super) unit: Option<LengthUnit>,
    /// The thickness of inner walls. It is 0 without a unit.
    pub(super) partition: f64,
    /// One for each floor of a brief with a unit, and none otherwise.
    pub(super) sites: Vec<Site>,
    /// One for each space.
    pub(super) traits: Vec<Traits>,
    /// The limits of the spaces, and the rules. One about a counted name stands here for each of
    /// its spaces.
    pub(super) rules: Vec<Stated>,
    pub(super) wishes: Vec<Wish>,
    /// What `minimize` holds, each with its weight. `None` without a `minimize`.
    pub(super) criteria: Option<Vec<(Criterion, f64)>>,
    pub(super) furnishing: Option<Furnishing>,
    /// The program's objectives, if this brief is its only goal.
    pub(super) objectives: Vec<Objective>,
}

/// One objective.
#[derive(Clone, Debug)]
pub(super) struct Objective {
    pub(super) quantity: Quantity,
    pub(super) is_minimized: bool,
}

/// What an objective measures.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Quantity {
    /// All that the brief would minimize by itself.
    Cost,
    /// The weights of the wishes that are met.
    Wishes,
    /// A weighted sum, which is not empty.
    Criteria(Vec<(Criterion, f64)>),
}

/// What is given of one floor, in the user's coordinates.
#[derive(Clone, Debug, Default)]
pub(super) struct Site {
    /// It does not cross itself. A floor that gives none has that of the floor below, with its
    /// obstacles and facades.
    pub(super) outline: Polygon,
    /// Several may have one name.
    pub(super) obstacles: Vec<(SmolStr, Polygon)>,
    /// The stretches that may have windows, each exactly on a side of the outline or of an
    /// obstacle. With none given, these are all sides of the outline.
    pub(super) facades: Vec<Segment>,
    /// Exactly on a side of the outline or of an obstacle.
    pub(super) entrance: Option<Segment>,
}

/// What describes a space and is no rule.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Traits {
    /// The most rectangles that it may be made of. `None` is any number.
    pub(super) parts: Option<usize>,
    /// Its `use`, or the one that its name tells.
    pub(super) usage: Option<SmolStr>,
    pub(super) department: Option<SmolStr>,
    /// The first of the spaces that one `count` made, or itself.
    pub(super) first_copy: usize,
    /// The pieces that it gets in place of those of its use.
    pub(super) pieces: Option<Vec<SmolStr>>,
}

/// A rule with its place in the source.
#[derive(Clone, Debug)]
pub(super) struct Stated {
    pub(super) span: Span,
    pub(super) rule: Rule,
}

/// `(prefer rule weight)`.
#[derive(Clone, Debug)]
pub(super) struct Wish {
    /// The whole clause.
    pub(super) span: Span,
    /// The rule as source text, with the name of the one space that it is about if it was counted.
    pub(super) text: String,
    pub(super) rule: Rule,
    pub(super) weight: f64,
}

/// A range of lengths or of areas.
pub(super) type Range = Interval<f64>;

/// One number over another, as a brief writes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fraction {
    pub(super) over: f64,
    pub(super) under: f64,
}

/// A size of a space. X is the main direction of the outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Size {
    Area,
    X,
    Y,
}

/// What a rule relates a space to.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Party {
    Space(usize),
    /// Any obstacle of this name on the space's floor.
    Obstacle(SmolStr),
}

/// Spaces are positions in [`Brief::spaces`](super::Brief::spaces).
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Rule {
    Size {
        space: usize,
        size: Size,
        range: Range,
    },
    MinSide {
        space: usize,
        least: f64,
    },
    /// The longer side over the shorter is at most so much.
    Aspect {
        space: usize,
        most: Fraction,
    },
    /// The first size over the second lies between two ratios.
    Ratio {
        sizes: [(usize, Size); 2],
        least: Fraction,
        most: Fraction,
    },
    /// They face each other along `contact`, whose top may be infinite, across `distance`.
    Adjacent {
        space: usize,
        other: Party,
        contact: Range,
        distance: Range,
        side: Option<Direction>,
    },
    Joined {
        spaces: [usize; 2],
        least: f64,
    },
    Apart {
        space: usize,
        other: Party,
        gap: f64,
    },
    Near {
        space: usize,
        other: Party,
        gap: f64,
    },
    On {
        space: usize,
        side: Option<Direction>,
    },
    /// Each way that the stairs may take: where they start to climb, and whether they turn left.
    Flight {
        stairs: usize,
        ends: [usize; 2],
        ways: Vec<(Direction, Option<bool>)>,
    },
    /// These spaces are interchangeable.
    Order(Vec<usize>),
    Window {
        space: usize,
    },
    Enter {
        space: usize,
    },
    Door {
        spaces: [usize; 2],
        /// `None` is the usual door, which alone may be made narrower.
        width: Option<f64>,
    },
    Open {
        spaces: [usize; 2],
    },
    /// Two opposite corners of its clear floor, in the user's coordinates.
    At {
        space: usize,
        corners: [Point; 2],
    },
    /// A zone, in the user's coordinates.
    Inside {
        space: usize,
        zone: Ring,
    },
    Any(Vec<Rule>),
    All(Vec<Rule>),
    Not(Box<Rule>),
}

/// A quantity that `minimize` weighs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Criterion {
    CorridorArea,
    WallLength,
    InnerWall,
    OuterWall,
    GapArea,
    RoomArea(usize),
    /// Between the centres of two spaces, along X plus along Y.
    Travel([usize; 2]),
}

/// `(furnish ...)`.
#[derive(Clone, Debug)]
pub(super) struct Furnishing {
    /// The least width of a way through.
    pub(super) passage: f64,
    /// Uses whose list of pieces the brief replaces.
    pub(super) lists: Vec<(SmolStr, Vec<SmolStr>)>,
}
