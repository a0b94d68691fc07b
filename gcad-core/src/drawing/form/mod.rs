//! The `(drawing ...)` form: how a program wants its designs drawn.

mod clauses;
mod names;
mod reader;
mod symbols;

use smol_str::SmolStr;

use super::{Colour, LengthUnit, OpeningKind, RoomKind, SolidName, Symbol};
use crate::program::Program;
use crate::program::vocabulary::Vocabulary;
use crate::space::Query;
use crate::term::Term;

pub(crate) static VOCABULARY: Vocabulary = Vocabulary {
    keyword: "drawing",
    clauses: clauses::CLAUSES,
    misshapen: reader::CODE,
    unknown: "unknown-drawing-clause",
    check: names::check,
    mentions: names::mentions,
    explain: |_, _, _| None,
};

/// All `drawing` forms of a program, added up. The main file's rules come first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Style {
    pub(super) title: Option<SmolStr>,
    pub(super) unit: Option<LengthUnit>,
    pub(super) storey: Option<f64>,
    pub(super) slab: Option<f64>,
    pub(super) regions: Vec<RegionRule>,
    pub(super) walls: Vec<WallRule>,
    pub(super) openings: Vec<OpeningRule>,
    pub(super) clearances: Vec<Query>,
    pub(super) hidden: Vec<Query>,
    pub(super) symbols: Vec<Symbol>,
    /// Pairs of Queries whose Primitives should not overlap.
    pub(crate) clashes: Vec<(Query, Query)>,
}

impl Style {
    /// Reads the forms, leaving out any clause that is wrong.
    pub(crate) fn of(program: &Program) -> Style {
        reader::read(program).style
    }
}

#[derive(Clone, Debug)]
pub(super) struct RegionRule {
    pub(super) name: SmolStr,
    pub(super) query: Query,
    pub(super) colour: Option<Colour>,
    pub(super) kind: RoomKind,
}

#[derive(Clone, Debug)]
pub(super) struct WallRule {
    pub(super) name: SmolStr,
    pub(super) thickness: f64,
    pub(super) places: Vec<WallPlace>,
    /// Whether it stands beside the line, and is not centred on it.
    pub(super) outside: bool,
    pub(super) height: Option<f64>,
    pub(super) detail: Option<SolidName>,
}

#[derive(Clone, Debug)]
pub(super) enum WallPlace {
    Between(Query, Query),
    Changes(Term),
    Around(Query),
}

#[derive(Clone, Debug)]
pub(super) struct OpeningRule {
    pub(super) kind: OpeningKind,
    /// Without one, the rule is for Primitives whose `OPENING` property names its kind.
    pub(super) query: Option<Query>,
    pub(super) label: Option<SmolStr>,
    pub(super) leaves: Option<u8>,
    pub(super) sill: Option<f64>,
    pub(super) height: Option<f64>,
}
