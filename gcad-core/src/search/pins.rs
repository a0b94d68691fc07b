//! Holding a part of a solution still while the rest is searched again.

use serde::{Deserialize, Serialize};

use super::{Solution, compile};
use crate::engine::{Choice, Machine, Pick};
use crate::program::Program;

/// Decisions taken from a solution, which a search may not change.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pins {
    /// Sorted by address.
    fixed: Vec<(u64, Pick)>,
    /// All the decisions of that solution, for a search to start from.
    pub(super) origin: Vec<Pick>,
}

impl Pins {
    /// Pins one object of a goal's [`crate::design::GoalDesign`]; object 0 is the whole goal.
    ///
    /// That fixes the decisions that made the object and all that it holds, and the branches that led to it.
    /// A pinned place keeps its way of facing, and moves as little as the changed surroundings allow.
    pub fn of(program: &Program, solution: &Solution, goal: usize, object: usize) -> Pins {
        let mut machine = Machine::new(compile(program));
        let mut decisions = Vec::new();
        for &pick in &solution.entry.picks {
            let Some(address) = machine.run().map(|choice| choice.address) else { break };
            decisions.push((
                address,
                pick,
                machine.is_selecting(),
                machine.owners().collect::<Vec<_>>(),
            ));
            machine.choose(pick);
        }
        machine.run();
        let origins = machine.origins(goal);
        let objects =
            if origins.is_empty() { Vec::new() } else { machine.goal_design(goal).objects };
        let pinned = origins.get(object).copied();
        let parent = |&index: &usize| objects.get(index).and_then(|object| object.parent);
        let ancestors: Vec<u32> =
            std::iter::successors(parent(&object), parent).map(|index| origins[index]).collect();
        let mut fixed: Vec<_> = (decisions.into_iter())
            .filter(|(_, _, selects, owners)| {
                pinned.is_some_and(|pinned| owners.contains(&pinned))
                    || (*selects && owners.first().is_some_and(|owner| ancestors.contains(owner)))
            })
            .map(|(address, pick, ..)| (address, pick))
            .collect();
        fixed.sort_by_key(|&(address, _)| address);
        Pins { fixed, origin: solution.entry.picks.clone() }
    }

    /// These pins and others. Where both fix a decision, the others win.
    pub fn and(self, mut others: Pins) -> Pins {
        others.fixed.extend(self.fixed);
        others.fixed.sort_by_key(|&(address, _)| address);
        others.fixed.dedup_by_key(|&mut (address, _)| address);
        others
    }

    /// How many decisions are fixed.
    pub fn len(&self) -> usize {
        self.fixed.len()
    }

    /// Whether nothing is fixed.
    pub fn is_empty(&self) -> bool {
        self.fixed.is_empty()
    }

    pub(super) fn at(&self, address: u64) -> Option<Pick> {
        self.fixed
            .binary_search_by_key(&address, |&(address, _)| address)
            .ok()
            .map(|index| self.fixed[index].1)
    }

    pub(super) fn decide(&self, choice: &Choice<'_>) -> Option<Pick> {
        self.at(choice.address).map(|pick| choice.options.nearest(pick).unwrap_or(pick))
    }
}
