//! A program made ready to execute. It never changes, so all the machines of a search share it.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::heap::Heap;
use super::objectives::Objective;
use super::unit_code::{Callee, Site, UnitCode};
use super::value::{ClassId, Value};
use super::world::World;
use crate::program::{Builtin, Kind};
use crate::source::Span;
use crate::space::{Grid, Rect, SpatialMap};
use crate::term::{Properties, Term};

pub(crate) struct Code {
    /// The definitions in the program's order, then the standard Units and the given goals.
    pub(super) units: Vec<UnitCode>,
    pub(super) sites: Vec<Site>,
    pub(super) goals: Vec<GoalCode>,
    pub(super) units_by_name: FxHashMap<Value, u32>,
    /// Each with its position among the last goal's outputs.
    pub(super) objectives: Vec<(Objective, Option<usize>)>,
    /// By file: whether it is the user's own, rather than a library.
    pub(super) own_files: Vec<bool>,
    /// What each execution starts from.
    pub(super) heap: Heap,
    pub(super) world: World,
}

pub(super) struct GoalCode {
    pub(super) span: Span,
    pub(super) map: SpatialMap,
    /// The map in the heap's classes, and the area that each class covers on it.
    pub(super) grid: Grid,
    pub(super) extents: Vec<(ClassId, Rect)>,
    pub(super) body: GoalBody,
}

pub(super) enum GoalBody {
    Call(Callee, Vec<Value>),
    Given { unit: u32, layouts: Arc<dyn Layouts> },
}

/// A goal that is no procedure, but a choice among layouts that were found some other way.
pub(crate) struct GivenGoal {
    /// How many `evolve` goals come before it.
    pub(crate) position: usize,
    /// Its Unit's `ID`.
    pub(crate) name: SmolStr,
    pub(crate) span: Span,
    pub(crate) layouts: Arc<dyn Layouts>,
}

/// The options of a [`GivenGoal`].
pub(crate) trait Layouts: Send + Sync {
    fn count(&self) -> usize;
    /// Whether these are all that there are.
    fn is_whole(&self) -> bool;
    /// Why there are none, if so.
    fn why_none(&self) -> String;
    /// Each Primitive of one layout, and the goal's outputs.
    fn layout(&self, index: usize) -> (Vec<(Rect, Properties)>, Vec<Term>);
}

impl Code {
    /// Whether some given goal has more layouts than it offers.
    pub(crate) fn has_gaps(&self) -> bool {
        self.goals.iter().any(
            |goal| matches!(&goal.body, GoalBody::Given { layouts, .. } if !layouts.is_whole()),
        )
    }

    /// What a reference of this kind and name calls. The name is a value of `heap`.
    pub(super) fn callee(&self, kind: Kind, name: Value, heap: &Heap) -> Option<Callee> {
        match kind {
            Kind::Primitive => Some(Callee::Primitive),
            Kind::Instance => Some(Callee::Instance),
            Kind::Apply => Some(Callee::Apply),
            Kind::Unit => self.units_by_name.get(&name).map(|&unit| Callee::Unit(unit)),
            Kind::Secondary => Builtin::named(heap.as_text(name)?).map(Callee::Formula),
        }
    }
}
