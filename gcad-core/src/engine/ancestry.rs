//! What an object of a finished execution depends on.

use super::Machine;
use super::state::Question;
use super::world::Body;
use crate::program::Connective;
use crate::source::Span;

/// The awaited choice, by what it is a part of. Objects are positions in the World.
pub(crate) struct Owners {
    /// The object that a choice of place or size is about to make.
    pub(crate) placed: Option<u32>,
    /// Each open Unit with the reference that it is at, outermost first.
    pub(crate) open: Vec<(u32, Span)>,
}

/// A Unit around an object.
pub(crate) struct Ancestor {
    pub(crate) object: u32,
    /// Its references whose outputs go into the one that leads to the object.
    pub(crate) feeders: Vec<Span>,
}

impl Machine {
    pub(crate) fn owners(&self) -> Owners {
        let world = &self.state.world;
        let is_placing = matches!(
            self.state.question,
            Question::Place | Question::Width { .. } | Question::Depth { .. } | Question::Layout(_)
        );
        let objects = self.state.frames.iter().map(|frame| world.units[frame.unit as usize].object);
        Owners {
            placed: is_placing.then_some(world.objects.len() as u32),
            open: objects.zip(self.stack().map(|unit| unit.span)).collect(),
        }
    }

    /// These objects, the Units that they instance at any depth, and so on.
    pub(crate) fn with_instanced_units(&self, mut objects: Vec<u32>) -> Vec<u32> {
        let world = &self.state.world;
        let mut next = 0;
        while let Some(&object) = objects.get(next) {
            next += 1;
            for held in &world.objects[object as usize..self.end_of(object) as usize] {
                if let Body::Instance { unit, .. } = held.body
                    && !objects.contains(&world.units[unit as usize].object)
                {
                    objects.push(world.units[unit as usize].object);
                }
            }
        }
        objects
    }

    /// The Units that hold an object, innermost first.
    pub(crate) fn ancestors(&self, object: u32) -> Vec<Ancestor> {
        let world = &self.state.world;
        let around = (world.units.iter().rev())
            .filter(|unit| unit.object < object && object < self.end_of(unit.object));
        let mut child = object;
        let ancestor = |unit: &super::world::Unit| {
            let made_by = world.objects[std::mem::replace(&mut child, unit.object) as usize].span;
            Ancestor { object: unit.object, feeders: self.feeders(unit.code, made_by) }
        };
        around.map(ancestor).collect()
    }

    /// One past the last object that an object holds.
    fn end_of(&self, object: u32) -> u32 {
        let world = &self.state.world;
        match world.objects[object as usize].body {
            Body::Unit(unit) => {
                world.units[unit as usize].end.unwrap_or(world.objects.len() as u32)
            }
            Body::Primitive { .. } | Body::Instance { .. } => object + 1,
        }
    }

    /// A backward slice of a definition from the reference at `span`. Only in a `G_AND` does one feed another.
    fn feeders(&self, definition: u32, span: Span) -> Vec<Span> {
        let unit = &self.code.units[definition as usize];
        if unit.connective != Connective::And {
            return Vec::new();
        }
        let sites = &self.code.sites[unit.sites.start as usize..unit.sites.end as usize];
        let mut wanted = Vec::new();
        let mut feeders = Vec::new();
        for site in sites.iter().rev() {
            let feeds = site.outputs.iter().any(|slot| wanted.contains(slot));
            if feeds {
                feeders.push(site.span);
            }
            if feeds || site.span == span {
                wanted.extend(site.inputs.iter().filter_map(|input| input.slot()));
            }
        }
        feeders
    }
}
