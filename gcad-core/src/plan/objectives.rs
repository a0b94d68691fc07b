//! What the names in an `(objectives ...)` form mean for a brief.

use super::brief::Brief;
use super::needs::{Criterion, Objective, Quantity};
use crate::engine;
use crate::program::Program;

const CRITERIA: [(&str, Criterion); 5] = [
    ("corridor-area", Criterion::CorridorArea),
    ("gap-area", Criterion::GapArea),
    ("wall-length", Criterion::WallLength),
    ("inner-wall", Criterion::InnerWall),
    ("outer-wall", Criterion::OuterWall),
];

impl Brief {
    /// Takes on the objectives of a program that is this brief alone, if they are all its own.
    pub(super) fn adopt_objectives(&mut self, program: &Program) {
        let objective = |engine::Objective { name, is_minimized }| {
            let quantity = self.quantity(&name).filter(|it| it.may_be(is_minimized))?;
            Some(Objective { quantity, is_minimized })
        };
        let objectives: Option<_> =
            engine::Objective::all_in(program).into_iter().map(objective).collect();
        self.needs.objectives = objectives.unwrap_or_default();
    }

    /// Whether it keeps a front of plans, and not the cheapest.
    pub(crate) fn trades_off(&self) -> bool {
        self.needs.objectives.len() > 1
    }

    /// The names that an objective may have.
    pub(crate) fn quantities(&self) -> impl Iterator<Item = &str> + Clone {
        let spaces =
            self.spaces.iter().flat_map(|it| [Some(&it.name), it.counted.as_ref()]).flatten();
        let words = ["cost", "wishes", "travel"].into_iter().chain(CRITERIA.map(|(name, _)| name));
        words.chain(spaces.map(|name| name.as_str())).filter(|name| self.quantity(name).is_some())
    }

    /// Whether the quantity of this name can be made small, or else large. `None` if there is none.
    pub(crate) fn may_aim_at(&self, name: &str, is_minimized: bool) -> Option<bool> {
        Some(self.quantity(name)?.may_be(is_minimized))
    }

    fn quantity(&self, name: &str) -> Option<Quantity> {
        let criteria: Vec<_> = match name {
            "cost" => return Some(Quantity::Cost),
            "wishes" => return (!self.needs.wishes.is_empty()).then_some(Quantity::Wishes),
            "travel" => {
                let stated = self.needs.criteria.iter().flatten().copied();
                stated.filter(|(criterion, _)| matches!(criterion, Criterion::Travel(_))).collect()
            }
            _ => match CRITERIA.iter().find(|(word, _)| *word == name) {
                Some(&(_, criterion)) => vec![(criterion, 1.0)],
                None => (self.spaces.iter().enumerate())
                    .filter(|(_, space)| {
                        space.name == name || space.counted.as_deref() == Some(name)
                    })
                    .map(|(space, _)| (Criterion::RoomArea(space), 1.0))
                    .collect(),
            },
        };
        (!criteria.is_empty()).then_some(Quantity::Criteria(criteria))
    }
}

impl Quantity {
    /// Only areas are worth having either way.
    fn may_be(&self, is_minimized: bool) -> bool {
        match self {
            Quantity::Cost => is_minimized,
            Quantity::Wishes => !is_minimized,
            Quantity::Criteria(criteria) => {
                let (first, _) = criteria[0];
                is_minimized
                    || matches!(
                        first,
                        Criterion::RoomArea(_) | Criterion::GapArea | Criterion::CorridorArea
                    )
            }
        }
    }
}
