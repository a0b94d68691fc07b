//! A brief as the local search sees it: slots to fill, rules that must hold, and terms to minimise.

mod comfort;
mod condition;
mod cost;
mod facing;
mod problem;
mod shape;
mod site;
mod slot;

pub(super) use comfort::Comfort;
pub(super) use condition::{Access, Condition, Purpose};
pub(super) use cost::{Cost, Flow};
pub(super) use facing::{Facing, Joint, Landing, axis_of, beyond, outward};
pub(crate) use problem::Cell;
pub(super) use problem::{Problem, Requirement, Term, USUAL_SIDE};
pub(super) use shape::{Shape, ShapeMeter, shared_border};
pub(super) use site::{Floor, floors};
pub(super) use slot::{Slot, SlotKind};
