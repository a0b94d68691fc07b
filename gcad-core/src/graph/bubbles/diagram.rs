//! The parts of a bubble diagram, before they have places on the grid.

use crate::graph::figure::{Ink, Stroke};
use crate::plan::SpaceKind;
use crate::source::Span;

/// The bubble diagram of a brief, and of a plan for it if there is one.
#[derive(Clone, Debug)]
pub struct Bubbles {
    pub(super) name: String,
    pub(super) span: Span,
    /// What the plan is, or that there is none.
    pub(super) caption: String,
    pub(super) floors: Vec<String>,
    /// A space that is on several floors has one on each.
    pub(super) bubbles: Vec<Bubble>,
    /// At most one between two bubbles.
    pub(super) links: Vec<Link>,
    pub(super) breaches: Vec<Breach>,
}

/// A clause that the plan breaks, or one of those that no plan can meet together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Breach {
    /// What marks it in the diagram, such as `✗2`.
    pub mark: String,
    pub text: String,
    /// `None` for a rule that is in no source.
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub(super) struct Bubble {
    pub(super) floor: usize,
    pub(super) name: String,
    pub(super) kind: SpaceKind,
    pub(super) span: Span,
    /// Its area in the plan, and what is asked of its place.
    pub(super) details: Vec<String>,
    /// Those of the breaches that have no line of their own.
    pub(super) marks: Vec<String>,
    /// In any unit, with Y running north.
    pub(super) at: [f64; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Link {
    pub(super) bubbles: [usize; 2],
    pub(super) standing: Standing,
    pub(super) stroke: Stroke,
    pub(super) label: String,
    pub(super) span: Option<Span>,
}

/// Why a link is drawn. Of several between two bubbles, the last in this order shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// The plan has a door or a common wall that no rule asks for.
    Unasked,
    Asked,
    Met,
    Broken,
}

impl Standing {
    pub(super) fn ink(self) -> Ink {
        match self {
            Standing::Unasked => Ink::Faint,
            Standing::Asked => Ink::Plain,
            Standing::Met => Ink::Met,
            Standing::Broken => Ink::Broken,
        }
    }
}

impl Bubbles {
    /// Such as `The plan breaks 2 clauses`.
    pub fn caption(&self) -> &str {
        &self.caption
    }

    pub fn breaches(&self) -> &[Breach] {
        &self.breaches
    }
}
