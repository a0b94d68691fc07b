//! What one goal adds to the World, copied out so that it can be added again.

use super::{Object, Unit, World};
use crate::engine::value::{QueryId, Value};

/// See [`World::size`].
pub(in crate::engine) struct WorldSize {
    objects: usize,
    units: usize,
    weight: usize,
    inputs: usize,
    added: usize,
    recent_lookups: Vec<(QueryId, u32)>,
}

/// What one goal added to the World.
pub(in crate::engine) struct Growth {
    objects: Vec<Object>,
    units: Vec<Unit>,
    weight: usize,
    inputs: Vec<Value>,
    added: Vec<(u32, Value, Value)>,
    recent_lookups: Vec<(QueryId, u32)>,
}

impl World {
    /// How large it is, and all else that bears on a goal that finds none of its Units.
    pub(in crate::engine) fn size(&self) -> WorldSize {
        WorldSize {
            objects: self.objects.len(),
            units: self.units.len(),
            weight: self.weight,
            inputs: self.inputs.len(),
            added: self.added.len(),
            recent_lookups: self.recent_lookups().to_vec(),
        }
    }

    pub(in crate::engine) fn has_size(&self, size: &WorldSize) -> bool {
        self.objects.len() == size.objects
            && self.units.len() == size.units
            && self.weight == size.weight
            && self.inputs.len() == size.inputs
            && self.added.len() == size.added
            && self.recent_lookups() == size.recent_lookups
    }

    /// What was added since it had this size. All those Units must be finished.
    pub(in crate::engine) fn growth_since(&self, size: &WorldSize) -> Growth {
        // Parts stand where they were first needed, so they are gathered anew.
        let without_parts = |unit: &Unit| Unit { parts: None, ..unit.clone() };
        Growth {
            objects: self.objects[size.objects..].to_vec(),
            units: self.units[size.units..].iter().map(without_parts).collect(),
            weight: self.weight - size.weight,
            inputs: self.inputs[size.inputs..].to_vec(),
            added: self.added[size.added..].to_vec(),
            recent_lookups: self.recent_lookups().to_vec(),
        }
    }

    /// Adds again what was added to a World of its size.
    pub(in crate::engine) fn grow(&mut self, growth: &Growth) {
        self.objects.extend_from_slice(&growth.objects);
        self.units.extend_from_slice(&growth.units);
        self.weight += growth.weight;
        self.inputs.extend_from_slice(&growth.inputs);
        self.added.extend_from_slice(&growth.added);
        self.found.clone_from(&growth.recent_lookups);
    }
}
