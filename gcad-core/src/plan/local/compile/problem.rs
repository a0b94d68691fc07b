//! The steps that make a problem.

use std::sync::Arc;

use crate::plan::brief::Brief;
use crate::plan::local::geometry::Lattice;
use crate::plan::local::model::{Cell, Condition, Problem, Requirement, USUAL_SIDE, floors};
use crate::plan::needs::Rule;
use crate::source::Span;

impl Problem {
    /// The problem in which the `pinned` cells stay as they are, and the objectives have these
    /// shares, if any.
    pub(in crate::plan) fn new(brief: Arc<Brief>, pinned: &[Cell], shares: &[f64]) -> Problem {
        let lattice = Lattice::of(&brief);
        let mut problem = Problem {
            partition: brief.needs.partition * lattice.scale(),
            metre: 1.0,
            floors: floors(&brief, &lattice),
            slots: Vec::new(),
            slots_of: vec![Vec::new(); brief.spaces().len()],
            rules: Vec::new(),
            terms: Vec::new(),
            objectives: Vec::new(),
            orders: Vec::new(),
            is_inhabited: false,
            has_stated_doors: brief.needs.rules.iter().any(|stated| speaks_of_doors(&stated.rule)),
            lattice,
            brief,
        };
        // Each step reads what those before it have added.
        problem.add_slots();
        problem.metre = problem.usual_side() / USUAL_SIDE;
        problem.add_rules();
        problem.add_circulation();
        problem.add_pins(pinned);
        problem.add_terms();
        problem.add_objectives(shares);
        problem.link();
        problem
    }

    pub(super) fn require(&mut self, span: Span, condition: Condition) {
        self.rules.push(Requirement { condition, span, weight: 1.0, scope: Vec::new() });
    }

    fn add_pins(&mut self, pinned: &[Cell]) {
        for slot in 0..self.slots.len() {
            let cells = pinned.iter().filter(|cell| cell.slot == slot);
            let tiles: Vec<_> =
                cells.filter_map(|cell| self.ground_of(slot).trimmed(cell.tile)).collect();
            if !tiles.is_empty() {
                self.slots[slot].anchors.clone_from(&tiles);
                self.require(self.slots[slot].span, Condition::At { slot, tiles });
            }
        }
    }
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "only the rules that hold other rules are opened"
)]
fn speaks_of_doors(rule: &Rule) -> bool {
    match rule {
        Rule::Any(rules) | Rule::All(rules) => rules.iter().any(speaks_of_doors),
        Rule::Not(rule) => speaks_of_doors(rule),
        rule => matches!(rule, Rule::Door { .. } | Rule::Open { .. } | Rule::Enter { .. }),
    }
}
