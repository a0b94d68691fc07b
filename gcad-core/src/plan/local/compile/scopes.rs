//! Which slots each rule and each term reads, so that a move is judged by those alone that it can
//! change.

use crate::plan::formula::{Formula, Measure};
use crate::plan::local::model::{Condition, Cost, Facing, Problem};
use crate::plan::needs::Size;

/// A rule among slots that are each in more rules than this weighs more. Once rooms line two
/// corridors, no small move can bring those together, so they must meet from the start.
const USUAL_RULES: f64 = 12.0;
/// The weight grows by this power of the excess. Both figures were chosen by trial.
const HUB_POWER: f64 = 0.75;

impl Problem {
    /// Finds the scope of each rule and term, and tells each slot which of them read it.
    pub(super) fn link(&mut self) {
        let once_each = |mut scope: Vec<usize>| {
            let mut seen = rustc_hash::FxHashSet::default();
            scope.retain(|&slot| seen.insert(slot));
            scope
        };
        for index in 0..self.rules.len() {
            let mut scope = Vec::new();
            self.rules[index].condition.add_scope(self, &mut scope);
            let scope = once_each(scope);
            for &slot in &scope {
                let others = scope.iter().filter(|&&other| other != slot);
                let slot = &mut self.slots[slot];
                slot.rules.push(index);
                slot.partners.extend(others);
            }
            self.rules[index].scope = scope;
        }
        for rule in &mut self.rules {
            let least =
                rule.scope.iter().map(|&slot| self.slots[slot].rules.len()).min().unwrap_or(0);
            rule.weight = (least as f64 / USUAL_RULES).max(1.0).powf(HUB_POWER);
        }
        for index in 0..self.terms.len() {
            let scope = once_each(self.terms[index].cost.scope(self));
            scope.iter().for_each(|&slot| self.slots[slot].terms.push(index));
            self.terms[index].scope = scope;
        }
    }
}

impl Condition {
    /// Adds the slots whose shapes it reads. The first is the one that it is most about.
    fn add_scope(&self, problem: &Problem, scope: &mut Vec<usize>) {
        match self {
            &Condition::Size { slot, size, .. } => add_sized(problem, slot, size, scope),
            Condition::Ratio { sizes, .. } => {
                sizes.iter().for_each(|&(slot, size)| add_sized(problem, slot, size, scope));
            }
            Condition::Wide(slot)
            | Condition::Whole(slot)
            | Condition::Width { slot, .. }
            | Condition::GapTo { slot, .. }
            | Condition::OnContour { slot, .. }
            | Condition::Front { slot, .. }
            | Condition::Entered { slot, .. }
            | Condition::Outside { slot, .. }
            | Condition::At { slot, .. } => scope.push(*slot),
            Condition::Facing(Facing { slots, .. })
            | Condition::Gap { slots, .. }
            | Condition::Stacked(slots) => scope.extend(slots),
            Condition::Landing(landing) => scope.extend([landing.stairs, landing.host]),
            Condition::Formula(formula) => add_blocks(problem, formula, scope),
            Condition::Any(parts) | Condition::All(parts) => {
                parts.iter().for_each(|part| part.add_scope(problem, scope));
            }
            Condition::Not(inner) => inner.add_scope(problem, scope),
        }
    }
}

impl Cost {
    fn scope(&self, problem: &Problem) -> Vec<usize> {
        let mut scope = Vec::new();
        match self {
            Cost::Wish(condition) | Cost::Shortfall(condition, _) => {
                condition.add_scope(problem, &mut scope)
            }
            &Cost::Shape(slot, _) => {
                scope.extend([slot].iter().chain(&problem.slots[slot].open_to))
            }
            Cost::Daylight(slot, _)
            | Cost::Area(slot)
            | Cost::AreaBesides(slot)
            | Cost::Walls(slot) => scope.push(*slot),
            &Cost::Approach { slot, hall, .. } => scope.extend([slot, hall]),
            &Cost::Detours { hall, .. } => scope.push(hall),
            Cost::DeadEnds { hall, served, .. } => scope.extend(served.iter().chain([hall])),
            Cost::OuterWalls => {}
            Cost::Travel(flows) => scope.extend(flows.iter().flat_map(|flow| flow.slots)),
            Cost::Spread(slots) => scope.extend(slots),
        }
        scope
    }
}

fn add_sized(problem: &Problem, slot: usize, size: Size, scope: &mut Vec<usize>) {
    scope.push(slot);
    if size == Size::Area {
        scope.extend(&problem.slots[slot].open_to);
    }
}

fn add_blocks(problem: &Problem, formula: &Formula, scope: &mut Vec<usize>) {
    let mut add = |measure: Measure| {
        let blocks = match measure {
            Measure::Length(stretch) => {
                let (_, from, to) = stretch.parts();
                [from / 2, to / 2]
            }
            Measure::Area(block) => [block; 2],
        };
        scope.extend(blocks.iter().filter_map(|&it| problem.slots_of.get(it)?.first()));
    };
    match formula {
        Formula::AtMost(stretch, _) => add(Measure::Length(*stretch)),
        Formula::Sum(terms, _) => terms.iter().for_each(|&(_, measure)| add(measure)),
        Formula::All(parts) | Formula::Any(parts) => {
            parts.iter().for_each(|part| add_blocks(problem, part, scope));
        }
    }
}
