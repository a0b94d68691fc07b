//! A `plan` form, understood.

use smol_str::SmolStr;

use super::formula::Formula;
use super::interval::Interval;
use super::layout::{AXES, Block, Found, Layout, Set, Spaces, Topology};
use super::limits;
use super::needs::Needs;

use crate::program::Name;
use crate::source::Span;
use crate::space::Direction;

/// What a building needs: its floors and spaces, the rules among them, and what a layout costs.
#[derive(Clone, Debug)]
pub struct Brief {
    pub(crate) name: SmolStr,
    pub(crate) span: Span,
    pub(super) module: f64,
    pub(super) spaces: Vec<Space>,
    pub(super) floors: Vec<Floor>,
    /// All that it asks, as it is written. What follows is the same lowered, if it has no unit.
    pub(super) needs: Needs,
    /// The least and the greatest length of the contour along each axis.
    pub(super) extent: [Interval<i32>; 2],
    pub(super) clauses: Vec<Clause>,
    /// The position and the text of each clause that an amendment added.
    pub(super) typed: Vec<(usize, String)>,
    /// The pairs that are asked to touch.
    pub(super) contacts: Vec<Contact>,
    /// Each way that a `flight` lets stairs climb.
    pub(super) climbs: Vec<Climb>,
    pub(super) weights: Weights,
    /// What `minimize` holds, as source text.
    pub(super) criteria: String,
    /// The pairs that share a floor.
    pub(super) pairs: Vec<(usize, usize)>,
}

/// A rectangle to be placed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Space {
    /// Its `ROOM`.
    pub name: SmolStr,
    /// Its `KIND`.
    pub kind: SpaceKind,
    /// Its name, where it is first declared.
    pub(super) span: Span,
    /// The name that stands for it and its copies, if a `count` made it.
    pub(super) counted: Option<SmolStr>,
}

/// What a [`Space`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpaceKind {
    /// `(room ...)`
    Room,
    /// `(corridor ...)`
    Corridor,
    /// `(stairs ...)`
    Stairs,
}

impl SpaceKind {
    /// The word that declares one.
    pub fn name(self) -> &'static str {
        match self {
            SpaceKind::Room => "room",
            SpaceKind::Corridor => "corridor",
            SpaceKind::Stairs => "stairs",
        }
    }
}

/// One storey.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Floor {
    /// Its `FLOOR`.
    pub name: SmolStr,
    /// Its name, as written.
    pub(super) span: Span,
    pub(super) spaces: Spaces,
    pub(super) has_gaps: bool,
}

impl Floor {
    /// The positions of its spaces in [`Brief::spaces`].
    pub fn spaces(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        self.spaces.iter()
    }
}

/// A limit or a rule that stands by itself, and so can be blamed by itself.
#[derive(Clone, Debug)]
pub(super) struct Clause {
    pub(super) span: Span,
    pub(super) formula: Formula,
    pub(super) role: Role,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Role {
    /// It limits the size of this block, wherever that is.
    Limit(usize),
    Rule,
    /// These spaces are interchangeable.
    Order(Vec<usize>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    pub(super) spaces: [usize; 2],
    /// The least length of wall, from 1.
    pub(super) length: i32,
    /// Whether the two are parts of one space.
    pub(super) is_seam: bool,
    /// The same number for the contacts of one `any`, of which one is enough.
    pub(super) choice: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Climb {
    pub(super) stairs: usize,
    pub(super) toward: Direction,
    /// `None` for a straight flight.
    pub(super) turns_left: Option<bool>,
    pub(super) formula: Formula,
}

/// What one module of each thing costs. None is negative.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Weights {
    /// One for each space, paid on each floor that it is on.
    pub(super) areas: Vec<f64>,
    pub(super) gap_area: f64,
    pub(super) inner_wall: f64,
    pub(super) outer_wall: f64,
    /// For the distance between the centres of two spaces.
    pub(super) travels: Vec<([usize; 2], f64)>,
    /// For breaking each wish, in the order of [`Needs::wishes`].
    pub(super) wishes: Vec<(Formula, f64)>,
}

/// The quantities of a layout, in modules, over all floors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Figures {
    /// The area of the corridors.
    pub corridor_area: i64,
    /// The area that no space covers.
    pub gap_area: i64,
    /// The length of the walls inside the contour, each counted once.
    pub inner_wall: i64,
    /// The length of the contour.
    pub outer_wall: i64,
}

impl Figures {
    /// The length of all walls.
    pub fn wall_length(self) -> i64 {
        self.inner_wall + self.outer_wall
    }
}

impl Brief {
    pub(super) fn empty(name: Name) -> Brief {
        Brief {
            name: name.text,
            span: name.span,
            module: 1.0,
            spaces: Vec::new(),
            floors: Vec::new(),
            needs: Needs::default(),
            extent: [Interval::new(1, i32::MAX); 2],
            clauses: Vec::new(),
            typed: Vec::new(),
            contacts: Vec::new(),
            climbs: Vec::new(),
            weights: Weights::default(),
            criteria: String::new(),
            pairs: Vec::new(),
        }
    }

    /// Whether it has `units`, so that its numbers are real lengths and count no modules.
    #[doc(hidden)]
    pub fn is_real(&self) -> bool {
        self.needs.unit.is_some()
    }

    /// Whether a [`Solver`](super::Solver) takes it: it counts modules, and has at most 63 spaces,
    /// no wish and no `travel`.
    #[doc(hidden)]
    pub fn can_be_enumerated(&self) -> bool {
        let Weights { travels, wishes, .. } = &self.weights;
        self.fits_exact_solver()
            && travels.is_empty()
            && wishes.is_empty()
            && self.needs.objectives.is_empty()
    }

    /// Whether the exact solver can take its rules, whatever it costs.
    pub(super) fn fits_exact_solver(&self) -> bool {
        !self.is_real() && self.spaces.len() <= limits::EXACT_SPACES
    }

    /// The plan's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The length of one module: in its own unit if it has one, or else in the drawing's.
    pub fn module(&self) -> f64 {
        self.module
    }

    /// Each space once, in the order of declaration.
    pub fn spaces(&self) -> &[Space] {
        &self.spaces
    }

    /// From the lowest up.
    pub fn floors(&self) -> &[Floor] {
        &self.floors
    }

    /// How the spaces of a layout lie to each other.
    pub fn topology(&self, layout: &Layout) -> Topology {
        Topology::of(layout, &self.pairs)
    }

    /// A layout with its cost and its topology.
    pub fn found(&self, layout: Layout) -> Found {
        Found { cost: self.cost(&layout), topology: self.topology(&layout), layout }
    }

    /// What its `minimize` holds, as source text.
    pub fn criteria(&self) -> &str {
        &self.criteria
    }

    /// The weighted sum that the brief minimises, with the weights of the wishes that are broken.
    pub fn cost(&self, layout: &Layout) -> f64 {
        let Weights { areas, gap_area, inner_wall, outer_wall, travels, wishes } = &self.weights;
        let blocks = &layout.blocks;
        let travel = |&([a, b], weight): &([usize; 2], f64)| weight * blocks[a].travel(blocks[b]);
        let broken = wishes.iter().filter(|(wish, _)| !wish.holds(blocks));
        let figures = self.figures(layout);
        let spaces = self.floors.iter().flat_map(Floor::spaces);
        spaces.fold(0.0, |sum, space| sum + areas[space] * f64::from(layout.blocks[space].area()))
            + gap_area * figures.gap_area as f64
            + inner_wall * figures.inner_wall as f64
            + outer_wall * figures.outer_wall as f64
            + travels.iter().map(travel).sum::<f64>()
            + broken.map(|(_, weight)| weight).sum::<f64>()
    }

    /// The quantities that a cost is made of.
    pub fn figures(&self, layout: &Layout) -> Figures {
        let mut figures = Figures::default();
        let contour = layout.contour();
        let half_round = |block: Block| i64::from(block.width() + block.depth());
        for floor in &self.floors {
            let blocks = floor.spaces().map(|space| layout.blocks[space]);
            let corridors =
                floor.spaces().filter(|&it| self.spaces[it].kind == SpaceKind::Corridor);
            figures.corridor_area +=
                corridors.map(|it| i64::from(layout.blocks[it].area())).sum::<i64>();
            figures.outer_wall += 2 * half_round(contour);
            // On a covered floor each inner wall bounds two spaces, and each outer wall one.
            if !floor.has_gaps {
                figures.inner_wall += blocks.map(half_round).sum::<i64>() - half_round(contour);
                continue;
            }
            figures.gap_area += i64::from(contour.area());
            for (index, block) in blocks.clone().enumerate() {
                let outside = AXES.map(|axis| {
                    let ends = [block.low(axis) == 0, block.high(axis) == contour.high(axis)];
                    block.length(1 - axis) * (i32::from(ends[0]) + i32::from(ends[1]))
                });
                let shared: i32 = blocks.clone().take(index).map(|it| it.contact(block)).sum();
                figures.inner_wall +=
                    2 * half_round(block) - i64::from(outside[0] + outside[1] + shared);
                figures.gap_area -= i64::from(block.area());
            }
        }
        figures
    }

    /// The contour's number among the blocks.
    pub(super) fn contour(&self) -> usize {
        self.spaces.len()
    }

    /// The floors that a space is on, as one bit for each.
    pub(super) fn floors_of(&self, space: usize) -> Set {
        let holds = |(_, floor): &(usize, &Floor)| floor.spaces.contains(space);
        self.floors.iter().enumerate().filter(holds).fold(0, |set, (index, _)| set | 1 << index)
    }

    /// All limits on the size of a block.
    pub(super) fn limits(&self, block: usize) -> Formula {
        let limits = self.clauses.iter().filter(|clause| clause.role == Role::Limit(block));
        Formula::all(limits.map(|clause| clause.formula.clone()))
    }

    /// Whether a layout meets every clause.
    pub(super) fn allows(&self, layout: &Layout) -> bool {
        self.clauses.iter().all(|clause| clause.formula.holds(&layout.blocks))
    }

    /// Adds a rule that stands nowhere in the source.
    pub(super) fn require(&mut self, formula: Formula) {
        self.clauses.push(Clause { span: self.span, formula, role: Role::Rule });
    }

    /// Makes every layout cost nothing, so that a search ends at its first.
    pub(super) fn forget_weights(&mut self) {
        self.weights = Weights { areas: vec![0.0; self.spaces.len()], ..Weights::default() };
    }

    /// Finds `pairs` from the floors.
    pub(super) fn pair_up(&mut self) {
        let floors: Vec<Set> = (0..self.spaces.len()).map(|space| self.floors_of(space)).collect();
        let all = (0..floors.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        self.pairs = all.filter(|&(a, b)| floors[a] & floors[b] != 0).collect();
    }
}
