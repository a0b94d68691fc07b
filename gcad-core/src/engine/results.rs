//! Reading what an execution has made.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::Machine;
use super::state::Question;
use super::world::Body;
use crate::design::{Design, GoalDesign, Object, ObjectKind};
use crate::hash::{self, mix};
use crate::space::Rect;
use crate::term::Properties;

/// Objectives of these sizes would be lost in the tolerance, so they tell solutions apart by their ratio.
/// Smaller ones may be rounding noise.
const TINY_OBJECTIVES: std::ops::Range<f64> = 1e-11..1e-4;

/// How far an execution came. Greater is further.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Progress {
    pub(crate) goal: u32,
    /// The Primitives and Instances placed in that goal, and the references confirmed.
    pub(crate) placed: u32,
    pub(crate) called: u32,
}

impl Machine {
    /// The work done since the start. It does not depend on what is cached.
    pub(crate) fn steps(&self) -> u64 {
        self.state.steps
    }

    pub(crate) fn progress(&self) -> Progress {
        Progress {
            goal: self.state.goal_outputs.len() as u32,
            placed: self.state.placed,
            called: self.state.called,
        }
    }

    /// The name of the innermost Unit being built.
    pub(crate) fn unit_name(&self) -> Option<&SmolStr> {
        self.state.frames.last().map(|frame| &self.code.units[frame.code as usize].name)
    }

    /// Whether the awaited choice is that of a `G_OR` or a `G_ONE`.
    pub(crate) fn is_selecting(&self) -> bool {
        matches!(self.state.question, Question::Selection(_))
    }

    /// How many Units are open, and how many of those were open already at an earlier `moment`, which moves on to now.
    pub(crate) fn nesting(&self, moment: &mut usize) -> (usize, usize) {
        let then = std::mem::replace(moment, self.state.world.units.len());
        (
            self.state.frames.len(),
            self.state.frames.partition_point(|frame| (frame.unit as usize) < then),
        )
    }

    /// The position in the World of each object of one goal's [`GoalDesign`].
    pub(crate) fn origins(&mut self, goal: usize) -> Vec<u32> {
        let mut origins = Vec::new();
        if let Some(&unit) = self.state.goal_units.get(goal) {
            self.state.world.walk(unit, &mut self.heap, |_, visit| origins.push(visit.object));
        }
        origins
    }

    /// A hash that two confirmed executions share when they give the same solution.
    pub(crate) fn identity(&mut self) -> u64 {
        let world = &self.state.world;
        let mut terminals = 0_u64;
        if let Some(&unit) = self.state.goal_units.last() {
            world.for_each_primitive(unit, None, &mut |class, ocs, width, depth| {
                let mut hash = mix(
                    self.heap.caches.classes[class as usize].identity,
                    ocs.direction as u64 * 2 + u64::from(ocs.mirrored),
                );
                for number in [ocs.x, ocs.y, width, depth] {
                    hash = mix(hash, hash::of_real(number));
                }
                // A sum does not mind the order.
                terminals = terminals.wrapping_add(hash);
            });
        }
        let outputs = self.state.goal_outputs.iter();
        let hash = outputs.fold(terminals, |hash, &list| mix(hash, self.heap.summary(list).hash));
        match self.objective() {
            Some(tiny) if TINY_OBJECTIVES.contains(&tiny.abs()) => {
                mix(hash, hash::of_real(tiny.abs().ln()) ^ u64::from(tiny < 0.0))
            }
            Some(_) | None => hash,
        }
    }

    /// What the last goal shows, each rectangle with a hash of its kind. If it shows nothing, what it hides.
    pub(crate) fn visible_shapes(&mut self) -> Vec<(Rect, u64)> {
        let world = &self.state.world;
        let mut shapes: Vec<_> = self
            .state
            .map
            .terminals
            .iter()
            .map(|terminal| {
                (terminal.rect, self.heap.caches.classes[terminal.class as usize].label)
            })
            .collect();
        if let (true, Some(&unit)) = (shapes.is_empty(), self.state.goal_units.last()) {
            world.for_each_primitive(unit, None, &mut |class, ocs, width, depth| {
                let label = self.heap.caches.classes[class as usize].label;
                shapes.push((ocs.footprint(width, depth), label));
            });
        }
        shapes
    }

    /// Everything built so far, finished or not.
    pub(crate) fn design(&mut self) -> Design {
        Design {
            goals: (0..self.state.goal_units.len()).map(|goal| self.goal_design(goal)).collect(),
        }
    }

    /// What one goal has built so far. The goal must have started.
    pub(crate) fn goal_design(&mut self, goal: usize) -> GoalDesign {
        let root = self.state.goal_units[goal];
        let mut visits = Vec::new();
        self.state.world.walk(root, &mut self.heap, |_, visit| visits.push(visit));

        let world = &self.state.world;
        let heap = &self.heap;
        let code = &self.code;
        let name = |unit: u32| code.units[world.units[unit as usize].code as usize].name.clone();
        // Most objects repeat a property list, and most Units their values, so convert each once.
        let mut classes = FxHashMap::default();
        let mut units = FxHashMap::default();
        let mut terms = FxHashMap::default();
        let mut of_class =
            |class| classes.entry(class).or_insert_with(|| self.class_properties(class)).clone();
        let mut term = |value: super::value::Value| {
            terms.entry(value).or_insert_with(|| heap.term(value)).clone()
        };
        let mut of_unit = |unit| -> Properties {
            let pairs = world.properties(unit, &code.units);
            units
                .entry(unit)
                .or_insert_with(|| {
                    pairs.map(|(name, value)| (term(name), term(value))).collect::<Properties>()
                })
                .clone()
        };
        let objects = visits.into_iter().map(|visit| {
            let object = &world.objects[visit.object as usize];
            let (kind, properties) = match object.body {
                Body::Unit(unit) => (ObjectKind::Unit(name(unit)), of_unit(unit)),
                Body::Instance { unit, list, .. } => {
                    (ObjectKind::Instance(name(unit)), of_class(list))
                }
                Body::Primitive { class, width, depth } => {
                    let rect =
                        visit.ocs.unwrap_or(crate::space::Ocs::WORLD).footprint(width, depth);
                    (ObjectKind::Primitive { rect, visible: visit.visible }, of_class(class))
                }
            };
            Object { kind, parent: visit.parent, ocs: visit.ocs, properties, span: object.span }
        });
        let outputs = self
            .state
            .goal_outputs
            .get(goal)
            .and_then(|&outputs| heap.as_list(outputs))
            .unwrap_or_default();
        GoalDesign {
            name: name(root),
            ground: code.goals[goal].map.clone(),
            objects: objects.collect(),
            outputs: outputs.iter().map(|&output| heap.term(output)).collect(),
        }
    }
}
