//! Finding the decisions that one object of a solution depends on, by replaying that solution.

use super::compile;
use super::pins::Pins;
use super::run::Solution;
use crate::design::ObjectKind;
use crate::engine::{Machine, Owners, Pick};
use crate::program::Program;
use crate::source::Span;

impl Pins {
    /// Pins one object of a goal's [`crate::design::GoalDesign`]; object 0 is the whole goal.
    ///
    /// That fixes the decisions that made the object, all that it holds and the Units that it instances.
    /// It also fixes the branches that led to those, and the chosen values that were passed to them.
    /// A pinned place keeps its way of facing, and moves as little as the changed surroundings allow.
    pub fn of(program: &Program, solution: &Solution, goal: usize, object: usize) -> Pins {
        if let Some(pins) = super::brief::pinned_spaces(program, solution, object) {
            return pins;
        }
        let mut machine = Machine::new(compile(program));
        let mut decisions = Vec::new();
        for &pick in &solution.entry.picks {
            let Some(address) = machine.run().map(|choice| choice.address) else { break };
            let selects = machine.is_selecting();
            decisions.push(Decision { address, pick, selects, owners: machine.owners() });
            machine.choose(pick);
        }
        machine.run();
        let held = held_objects(&mut machine, goal, object);
        let ancestors: Vec<_> = held.iter().flat_map(|&object| machine.ancestors(object)).collect();
        let is_pinned = |decision: &&Decision| {
            let Owners { placed, open } = &decision.owners;
            let leads_there =
                |&(unit, _): &(u32, Span)| ancestors.iter().any(|it| it.object == unit);
            let feeds = |(unit, span): &(u32, Span)| {
                ancestors.iter().any(|it| it.object == *unit && it.feeders.contains(span))
            };
            placed.iter().chain(open.iter().map(|(unit, _)| unit)).any(|owner| held.contains(owner))
                || (decision.selects && open.last().is_some_and(leads_there))
                || (placed.is_none() && open.iter().any(feeds))
        };
        let mut fixed: Vec<_> =
            decisions.iter().filter(is_pinned).map(|it| (it.address, it.pick)).collect();
        fixed.sort_by_key(|&(address, _)| address);
        Pins::from_parts(fixed, solution.entry.picks.clone())
    }
}

struct Decision {
    address: u64,
    pick: Pick,
    /// Whether it is that of a `G_OR` or a `G_ONE`.
    selects: bool,
    owners: Owners,
}

/// The positions in the World of a design's object, of the Instances around it, and of the Units that they copy.
fn held_objects(machine: &mut Machine, goal: usize, object: usize) -> Vec<u32> {
    let origins = machine.origins(goal);
    if object >= origins.len() {
        return Vec::new();
    }
    let objects = machine.goal_design(goal).objects;
    let held = std::iter::successors(Some(object), |&index| objects[index].parent)
        .filter(|&index| index == object || matches!(objects[index].kind, ObjectKind::Instance(_)));
    machine.with_instanced_units(held.map(|index| origins[index]).collect())
}
