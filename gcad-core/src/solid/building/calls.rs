//! Calling the solids that a drawing names, each once for the same arguments.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, quoted};
use crate::drawing::SolidName;
use crate::limits::solid as limits;
use crate::solid::budget::Budget;
use crate::solid::geometry::Shape;
use crate::solid::language::{Evaluator, Library, Solid, Value};

pub(super) struct Calls<'a> {
    pub(super) library: &'a Library,
    known: FxHashMap<String, Rc<Shape>>,
}

impl<'a> Calls<'a> {
    pub(super) fn new(library: &'a Library) -> Calls<'a> {
        Calls { library, known: FxHashMap::default() }
    }

    pub(super) fn find(&self, name: &SolidName) -> Result<&'a Solid, Diagnostic> {
        let message = || format!("there is no solid {}", quoted(&name.name));
        self.library
            .find(&name.name)
            .ok_or_else(|| Diagnostic::error("unknown-solid-name", name.span, message()))
    }

    /// The solid's shape, given those of the values that it has parameters for.
    pub(super) fn shape(
        &mut self,
        name: &SolidName,
        mut offered: Vec<(&str, Value)>,
        budget: &mut Budget,
    ) -> Result<Rc<Shape>, Diagnostic> {
        let solid = self.find(name)?;
        offered.retain(|(name, _)| solid.takes(name));
        // Six decimals, so that the noise in the sizes of moved copies makes no new key.
        let key = format!("{:?} {offered:.6?}", name.name);
        if let Some(shape) = self.known.get(&key) {
            return Ok(shape.clone());
        }
        let share = budget.0.min(limits::WORK);
        let mut evaluator = Evaluator::new(self.library, share);
        let shape = evaluator
            .shape(solid, &offered)
            .map_err(|error| error.with_label(name.span, "used here"))?;
        budget.0 = budget.0.saturating_sub(share - evaluator.budget.0 + evaluator.steps);
        self.known.insert(key, shape.clone());
        Ok(shape)
    }
}
