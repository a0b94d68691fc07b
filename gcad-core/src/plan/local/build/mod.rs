//! From the cells that the search found to a building, which is then held against the brief again.
//!
//! The search works on a stepped outline and on estimates. Here rooms are cut to the true outline,
//! measured exactly, and given their doors, windows and furniture. Only this decides what is a
//! plan.

mod fixtures;
mod storey;
mod summary;
mod unit;
mod violations;
mod walls;

use super::evaluate::{Candidate, denoised};
use super::geometry::Tile;
use super::model::{Cell, Problem, Shape};
use crate::design::GoalDesign;
use crate::fitout::{self, Catalogue};
use crate::source::Span;
use crate::space::LengthUnit;
use fixtures::Fixtures;
use storey::Storey;
pub(crate) use summary::Summary;
pub(super) use summary::cells_of;

/// What the fit-out leaves to wish for counts so much in the default cost. It was chosen by looking
/// at plans.
const FIT_OUT: f64 = 0.6;

/// A layout, built.
#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) summary: Summary,
    pub(crate) design: GoalDesign,
    /// One for each objective, signed so that more is better. The first then stands for the cost.
    pub(crate) scores: Vec<f64>,
    /// What it breaks. With none, it is a solution.
    pub(crate) faults: Vec<Fault>,
}

/// A clause that a layout breaks, and by how much.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    pub(crate) span: Span,
    pub(crate) text: String,
}

impl Plan {
    fn new(
        candidate: &Candidate<'_>,
        design: GoalDesign,
        mut summary: Summary,
        faults: Vec<Fault>,
    ) -> Plan {
        let scores = candidate.problem.scores(candidate, summary.cost);
        summary.cost = scores.first().map_or(summary.cost, |score| 0.0 - score);
        Plan { summary, design, scores, faults }
    }
}

/// Builds a layout, whether it meets the brief or not. The same cells always give the same plan.
pub(super) fn build(
    problem: &Problem,
    catalogue: Option<&Catalogue>,
    mut cells: Vec<Cell>,
    contour: Tile,
) -> Plan {
    put_in_order(problem, &mut cells);
    let mut summary = Summary::new(problem, cells, contour, 0.0);
    let shapes = problem.shapes(&summary.cells);
    if let Some(unit) = problem.brief.needs.unit {
        return build_real(problem, catalogue, unit, summary, shapes);
    }
    let layout = summary.layout(problem);
    summary.cost = problem.brief.cost(&layout);
    let candidate = Candidate { problem, shapes: &shapes, contour, is_built: true };
    let mut faults = broken_rules(&candidate);
    // The exact solver lists this layout beside its own, so its formulas must agree.
    if faults.is_empty() {
        let broken =
            problem.brief.clauses.iter().filter(|clause| !clause.formula.holds(&layout.blocks));
        faults.extend(
            broken
                .map(|clause| Fault { span: clause.span, text: "this rule is broken".to_owned() }),
        );
    }
    Plan::new(&candidate, problem.brief.design(&layout), summary, faults)
}

fn build_real(
    problem: &Problem,
    catalogue: Option<&Catalogue>,
    unit: LengthUnit,
    mut summary: Summary,
    mut shapes: Vec<Shape>,
) -> Plan {
    let contour = summary.contour;
    let fixtures = Fixtures::of(&Candidate { problem, shapes: &shapes, contour, is_built: false });
    let storeys = (0..problem.floors.len())
        .map(|floor| Storey::new(problem, floor, unit, &mut shapes, &fixtures));
    let mut storeys: Vec<_> = storeys.collect();
    let candidate = Candidate { problem, shapes: &shapes, contour, is_built: true };
    let mut faults = broken_rules(&candidate);
    let priced = problem.terms.iter().filter(|term| term.price > 0.0);
    summary.cost = priced.map(|term| term.price * term.cost.amount(&candidate)).sum();

    // A layout that breaks a rule is only drawn, so it needs no furniture and no more faults.
    let is_sound = faults.is_empty();
    let mut primitives = Vec::new();
    for (floor, storey) in storeys.iter_mut().enumerate() {
        let order = storey.order(problem, floor, &shapes, &fixtures);
        let outcome = fitout::fit_out(&mut storey.fabric, &order, catalogue.filter(|_| is_sound));
        let span = |room: usize| {
            storey.slots.get(room).map_or(problem.brief.span, |&slot| problem.slots[slot].span)
        };
        let unfit =
            outcome.faults.into_iter().map(|it| Fault { span: span(it.room), text: it.text });
        faults.extend(unfit.filter(|_| is_sound));
        if problem.brief.needs.criteria.is_none() {
            summary.cost += FIT_OUT * outcome.cost;
        }
        primitives.extend(unit::primitives(problem, storey, &shapes));
    }
    summary.cost = denoised(summary.cost);
    let wishes = problem.wishes().map(|wish| wish.holds(&candidate));
    Plan::new(
        &candidate,
        problem.brief.unit_of(primitives, None, wishes, summary.cost),
        summary,
        faults,
    )
}

fn broken_rules(candidate: &Candidate<'_>) -> Vec<Fault> {
    let broken = candidate.problem.rules.iter().filter(|rule| !rule.condition.holds(candidate));
    broken
        .map(|rule| Fault {
            span: rule.span,
            text: violations::describe(candidate, &rule.condition),
        })
        .collect()
}

/// Names interchangeable spaces so that they rise by their lower corners.
fn put_in_order(problem: &Problem, cells: &mut [Cell]) {
    for slots in &problem.orders {
        let mut own: Vec<_> = cells.iter_mut().filter(|cell| slots.contains(&cell.slot)).collect();
        own.sort_by_key(|cell| cell.tile.low);
        own.into_iter().zip(slots).for_each(|(cell, &slot)| cell.slot = slot);
    }
    cells.sort_unstable();
}
