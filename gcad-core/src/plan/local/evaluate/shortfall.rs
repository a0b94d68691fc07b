//! How far a layout is from meeting a condition.
//!
//! This is the penalty function of the search. It is 0 just if the condition holds, and otherwise
//! falls as walls move the right way, so that annealing has a slope to follow. All shortfalls are
//! lengths, which lets them be added: an area counts by its root.

use super::candidate::Candidate;
use crate::plan::local::geometry::Tile;
use crate::plan::local::model::{Condition, Landing, axis_of, beyond, outward};
use crate::plan::needs::{Range, Size};
use crate::space::Direction;

/// Areas and ratios that miss by less than this part of themselves are off by rounding alone.
const ROUNDING: f64 = 1e-9;
/// A space that has no more than this part of itself outside its zone has that by rounding alone.
const OUTSIDE_ROUNDING: f64 = 1e-6;

impl Condition {
    /// About how far walls would have to move for it to hold, in ticks. It is 0 just if it holds.
    pub(in crate::plan) fn shortfall(&self, candidate: &Candidate<'_>) -> f64 {
        let shapes = candidate.shapes;
        match self {
            &Condition::Size { slot, size, range, margin } => of_size(
                candidate.size(slot, size),
                size,
                range,
                if candidate.is_built { 0.0 } else { margin },
            ),
            &Condition::Wide(slot) => shapes[slot].narrowness,
            &Condition::Width { slot, least } => {
                (least - shapes[slot].body.shorter_side()).max(0).into()
            }
            &Condition::Whole(slot) if shapes[slot].gross == 0.0 => candidate.problem.metre,
            &Condition::Whole(slot) => shapes[slot].scatter,
            &Condition::Ratio { sizes, most } => of_ratio(candidate, sizes, most),
            Condition::Facing(facing) => {
                candidate.closest(facing.slots, |a, b| facing.shortfall(a, b)).into()
            }
            &Condition::Gap { slots, range } => beyond(candidate.closest(slots, gap), range).into(),
            Condition::GapTo { slot, tiles, range } => {
                let ways = &shapes[*slot].ways;
                let gaps =
                    tiles.iter().flat_map(|&tile| ways.iter().map(move |&way| gap(tile, way)));
                gaps.min().map_or(candidate.problem.metre, |gap| beyond(gap, *range).into())
            }
            &Condition::OnContour { slot, side } => {
                let margin =
                    |side| outward(candidate.contour, side) - outward(shapes[slot].bounds, side);
                let nearest = || Direction::ALL.map(margin).into_iter().min().unwrap_or_default();
                side.map_or_else(nearest, margin).into()
            }
            Condition::Front { slot, frontages, least, .. } => {
                candidate.least(frontages.iter().map(|frontage| {
                    match shapes[*slot].bounds.distance(frontage.bounds) {
                        0 => (least - candidate.frontage(*slot, frontage)).max(0.0),
                        distance => least + f64::from(distance),
                    }
                }))
            }
            &Condition::Entered { slot, tile } => candidate
                .least(shapes[slot].ways.iter().map(|&way| way.union(tile).misfit(way).into())),
            Condition::Outside { slot, region, allowed } => {
                let shape = &shapes[*slot];
                let area: f64 = shape.cells.iter().map(|&cell| region.area_in(cell)).sum();
                let depth = if area > OUTSIDE_ROUNDING * shape.gross {
                    area / shape.gross.max(1.0).sqrt()
                } else {
                    0.0
                };
                depth + f64::from(shape.bounds.distance(*allowed))
            }
            Condition::At { slot, tiles } => {
                let ground = candidate.problem.ground_of(*slot);
                // Each tile needs a cell that fits it, and each cell too many counts as a metre.
                let cells = || shapes[*slot].cells.iter().filter_map(|&cell| ground.trimmed(cell));
                let missing =
                    |&tile: &Tile| candidate.least(cells().map(|it| it.misfit(tile).into()));
                let extra = cells().count().saturating_sub(tiles.len());
                tiles.iter().map(missing).sum::<f64>() + extra as f64 * candidate.problem.metre
            }
            &Condition::Stacked([a, b]) => shapes[a].bounds.misfit(shapes[b].bounds).into(),
            &Condition::Landing(landing) => of_landing(candidate, landing),
            Condition::Formula(formula) => candidate.formula_shortfall(formula),
            Condition::Any(parts) => {
                candidate.least(parts.iter().map(|part| part.shortfall(candidate)))
            }
            Condition::All(parts) => parts.iter().map(|part| part.shortfall(candidate)).sum(),
            // Nothing tells which way to move, so a broken negation counts as a flat metre.
            Condition::Not(inner) if inner.holds(candidate) => candidate.problem.metre,
            Condition::Not(_) => 0.0,
        }
    }

    pub(in crate::plan) fn holds(&self, candidate: &Candidate<'_>) -> bool {
        self.shortfall(candidate) <= 0.0
    }
}

/// `margin` narrows the range at both ends.
fn of_size(value: f64, size: Size, range: Range, margin: f64) -> f64 {
    let miss = (range.least + margin - value).max(value - range.most + margin);
    match size {
        _ if miss <= ROUNDING * value.abs() => 0.0,
        // How far one side of a square of that area would have to move.
        Size::Area => miss / value.clamp(range.least, range.most).max(1.0).sqrt(),
        Size::X | Size::Y => miss,
    }
}

fn of_ratio(candidate: &Candidate<'_>, sizes: [(usize, Size); 2], most: [f64; 2]) -> f64 {
    let values = sizes.map(|(slot, size)| candidate.size(slot, size).max(0.0));
    let excess = |index: usize| {
        let allowed = most[index] * values[1 - index];
        let (_, size) = sizes[index];
        match size {
            _ if values[index] <= allowed * (1.0 + ROUNDING) => 0.0,
            Size::Area => values[index].sqrt() - allowed.sqrt(),
            // It is less work to lengthen the shorter side.
            Size::X | Size::Y => (values[index] - allowed) / most[index].max(1.0),
        }
    };
    excess(0) + excess(1)
}

/// The distance from the step to the nearest way of its host, plus the part of the step which that
/// misses.
fn of_landing(candidate: &Candidate<'_>, landing: Landing) -> f64 {
    let step = landing.step(candidate.shapes[landing.stairs].bounds);
    let along = 1 - axis_of(landing.side());
    let miss = |&way: &Tile| {
        let distance = outward(step, landing.side()) + outward(way, landing.side().turned(2));
        distance.abs() + step.length(along) - way.overlap(step, along)
    };
    candidate.least(candidate.shapes[landing.host].ways.iter().map(|way| miss(way).into()))
}

/// The greater of the gaps along X and along Y. It is negative if they overlap.
fn gap(a: Tile, b: Tile) -> i32 {
    -a.clipped(b).shorter_side()
}
