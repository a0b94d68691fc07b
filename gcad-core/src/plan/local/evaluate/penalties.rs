//! The soft constraints of good architecture, as penalties on a space's shape, daylight and access.
//!
//! They count in *flaws*: 1 is something that a client would point at. The figures were set by
//! looking at the plans that they give. Lengths are in metres.

use super::candidate::Candidate;
use crate::plan::interval::Interval;
use crate::plan::local::geometry::{Frontage, Tile};
use crate::plan::local::model::{Comfort, SlotKind};
use crate::plan::needs::Size;

/// For each square metre of corridor, and each metre of its walls, which a snaking one has many of.
const CORRIDOR_AREA: f64 = 0.22;
const CORRIDOR_WALL: f64 = 0.08;
/// For each square metre too narrow to walk in, and each in a room that serves only to pass.
const NOOK: f64 = 2.5;
const PASSAGE: f64 = 0.25;
/// For the whole of a room lying outside its best rectangle.
const SPRAWL: f64 = 3.5;
/// For each rectangle after the first, each corner where a space wraps around another, and each
/// such corner that is a mere jog in a wall.
const PART: f64 = 0.1;
const INNER_CORNER: f64 = 0.35;
const JOG: f64 = 0.6;
/// The doors of a flat's hall.
const USUAL_DOORS: f64 = 7.0;
/// An offset shorter than this is a jog.
const JOG_LENGTH: f64 = 0.65;
/// For a corner of the outline that sticks into a space, and one that a partition nearly meets.
const OUTLINE_CORNER: f64 = 0.1;
const MISSED_CORNER: f64 = 0.35;
/// For each metre that a space is narrower than is comfortable, and each step of its proportions
/// beyond that.
const NARROW: f64 = 2.0;
const STRETCHED: f64 = 1.6;
/// For an area at either end of its range.
const EXTREME_AREA: f64 = 0.35;
/// For a room with no facade that should have one, and each metre that its middle is too far from
/// it.
const DARK: f64 = 1.5;
const DEEP: f64 = 0.5;
/// One metre of facade lights so many square metres, to this depth.
const LIT_AREA: f64 = 7.0;
const LIT_DEPTH: f64 = 2.8;
/// Half of a range of areas counts as at least this part of its top, so that a tight range is not
/// all ends.
const LEAST_AREA_SPREAD: f64 = 0.1;
/// Without a greatest area, the ends are this part of the usual area away from that.
const OPEN_AREA_SPREAD: f64 = 0.25;
/// The least border with a hall that can take a door.
const DOOR_BORDER: f64 = 1.0;

/// The flaws of a space's own shape and size.
pub(super) fn of_shape(candidate: &Candidate<'_>, slot: usize, comfort: Comfort) -> f64 {
    let problem = candidate.problem;
    let shape = &candidate.shapes[slot];
    let tick = problem.lattice.tick;
    let square_metres = |area: f64| area * tick * tick;
    let mut cost = PART * (shape.cells.len() as f64 - 1.0).max(0.0) + corners(candidate, slot);
    if problem.slots[slot].kind == SlotKind::Gap || shape.gross == 0.0 {
        return cost;
    }
    cost += NOOK * square_metres(shape.nooks) + PASSAGE * square_metres(shape.passages);

    let [short, long] = [shape.body.shorter_side(), shape.body.longer_side()]
        .map(|side| ((f64::from(side) - problem.partition) * tick).max(tick));
    // A small room cannot have the usual sides, and is not blamed for that.
    let shrink = (square_metres(problem.slots[slot].clear_area.most)
        / (comfort.sides[0] * comfort.sides[1]))
        .sqrt();
    let wanted = comfort.sides.map(|side| side * shrink.min(1.0));
    cost += NARROW * ((wanted[0] - short).max(0.0) + (wanted[1] - long).max(0.0));
    if problem.is_corridor(slot) {
        return cost
            + CORRIDOR_AREA * square_metres(shape.area)
            + CORRIDOR_WALL * shape.border * tick;
    }
    cost += STRETCHED * (long / short - comfort.aspect).max(0.0);
    cost += SPRAWL * (1.0 - shape.body.area() / shape.gross);
    let Interval { least, most } = problem.slots[slot].clear_area;
    let (usual, give) = match most.is_finite() {
        true => (least.midpoint(most), ((most - least) / 2.0).max(LEAST_AREA_SPREAD * most)),
        false => {
            (problem.slots[slot].usual_area, OPEN_AREA_SPREAD * problem.slots[slot].usual_area)
        }
    };
    let off = ((candidate.size(slot, Size::Area) - usual) / give.max(1.0)).abs();
    // Quadratic within the range and linear beyond it, where the rule itself pulls.
    cost + EXTREME_AREA * off * off.min(1.0)
}

/// The corners that a space has besides those of a rectangle.
fn corners(candidate: &Candidate<'_>, slot: usize) -> f64 {
    let ground = candidate.problem.ground_of(slot);
    let cells = &candidate.shapes[slot].cells;
    let jog = candidate.problem.ticks(JOG_LENGTH) as i32;
    // In a long corridor a turn saves much area, and would always pay if it cost no more than in a
    // flat.
    let turn = INNER_CORNER
        * (candidate.problem.slots[slot].partners.len() as f64 / USUAL_DOORS).max(1.0).sqrt();
    let mut cost = 0.0;
    for (index, &cell) in cells.iter().enumerate() {
        for &other in &cells[..index] {
            let Some((axis, border)) = cell.border(other) else { continue };
            let along = 1 - axis;
            // Where two cells of the space meet and do not end level, it has an inner corner.
            let ends = [
                (border.low, cell.low[along] - other.low[along]),
                (border.high, cell.high[along] - other.high[along]),
            ];
            for (end, offset) in ends {
                if offset != 0 && ground.surrounds(end) {
                    cost += turn + if offset.abs() < jog { JOG } else { 0.0 };
                }
            }
        }
        for &corner in ground.reflex_corners.iter().filter(|&&corner| cell.surrounds(corner)) {
            cost += if cell.grown(-jog).surrounds(corner) { OUTLINE_CORNER } else { MISSED_CORNER };
        }
    }
    cost
}

/// Too little facade for a room's area, and a middle that is far from it.
pub(super) fn of_daylight(candidate: &Candidate<'_>, slot: usize, facades: &[Frontage]) -> f64 {
    let shape = &candidate.shapes[slot];
    let tick = candidate.problem.lattice.tick;
    let centre = shape.centre.map(|at| at as i32);
    let mut length = 0.0;
    let mut depth = f64::INFINITY;
    for facade in facades {
        let had = candidate.frontage(slot, facade);
        if had > 0.0 {
            length += had * tick;
            let lit = facade.bounds.clipped(shape.bounds);
            depth = depth.min(f64::from(lit.distance(Tile { low: centre, high: centre })) * tick);
        }
    }
    let wanted = (shape.area * tick * tick / LIT_AREA).max(1.0);
    let too_deep = if length > 0.0 { DEEP * (depth - LIT_DEPTH).max(0.0) } else { DEEP };
    DARK * (1.0 - length / wanted).max(0.0) + too_deep
}

/// The metres from the entrance to the nearest border that a room has with the hall.
pub(super) fn of_approach(
    candidate: &Candidate<'_>,
    slot: usize,
    hall: usize,
    entrance: Tile,
) -> f64 {
    let body = candidate.shapes[slot].body;
    let door = candidate.problem.ticks(DOOR_BORDER) as i32;
    let borders = candidate.shapes[hall].ways.iter().filter_map(|way| way.border(body));
    let distances = borders
        .filter(|(_, line)| line.longer_side() >= door)
        .map(|(_, line)| line.distance(entrance));
    let ticks = distances.min().unwrap_or_else(|| body.distance(entrance) + body.longer_side());
    f64::from(ticks) * candidate.problem.lattice.tick
}

/// A stretch of a hall, with the shortest walk to it that is known and the point where that enters
/// it.
struct Reached {
    walk: i32,
    entry: Tile,
    way: Tile,
}

/// The length of each stretch of a hall, times how much further its ends are to walk to than they
/// lie from the entrance along X and Y. A hall that branches has none of this, and one that snakes
/// has much.
///
/// The stretches are reached in the order of Dijkstra's method, each at the nearest point of its
/// junction.
pub(super) fn of_detours(candidate: &Candidate<'_>, hall: usize, entrance: Tile) -> f64 {
    let ways = &candidate.shapes[hall].ways;
    let nearest = |tile: Tile, to: Tile| {
        let point = [0, 1].map(|axis| to.low[axis].clamp(tile.low[axis], tile.high[axis]));
        Tile { low: point, high: point }
    };
    let door = entrance.centre().map(|at| at as i32);
    let door = Tile { low: door, high: door };
    let unreached = |&way: &Tile| Reached { walk: i32::MAX, entry: nearest(way, door), way };
    let mut waiting: Vec<_> = ways.iter().map(unreached).collect();
    if let Some(first) = waiting.iter_mut().min_by_key(|it| it.entry.distance(door)) {
        first.walk = first.entry.distance(door);
    }
    let mut total = 0.0;
    while let Some(next) = (0..waiting.len())
        .filter(|&it| waiting[it].walk < i32::MAX)
        .min_by_key(|&it| waiting[it].walk)
    {
        let Reached { walk, entry, way } = waiting.swap_remove(next);
        let axis = usize::from(way.length(1) > way.length(0));
        for at in [way.low[axis], way.high[axis]] {
            let end = entry.spanning(axis, at, at);
            let length = entry.distance(end);
            // The detour grows evenly along an arm, so its mean is that of the two ends.
            total += f64::from(length)
                * f64::from(2 * walk + length - entry.distance(door) - end.distance(door))
                / 2.0;
        }
        for other in &mut waiting {
            let junction = way.intersection(other.way).map(|junction| nearest(junction, entry));
            if let Some(point) = junction.filter(|point| walk + point.distance(entry) < other.walk)
            {
                other.walk = walk + point.distance(entry);
                other.entry = point;
            }
        }
    }
    total * candidate.problem.lattice.tick.powi(2)
}

/// The metres by which the stretches of a hall run on beyond the last door or junction that they
/// must reach.
pub(super) fn of_dead_ends(
    candidate: &Candidate<'_>,
    hall: usize,
    served: &[usize],
    entrance: Option<Tile>,
) -> f64 {
    /// The length of corridor that a door takes up, with a little to spare.
    const DOORWAY: f64 = 1.5;
    let doorway = candidate.problem.ticks(DOORWAY) as i32;
    let ways = &candidate.shapes[hall].ways;
    let mut dead = 0;
    for &way in ways {
        let axis = usize::from(way.length(1) > way.length(0));
        let rooms = served.iter().flat_map(|&slot| &candidate.shapes[slot].ways);
        let others = rooms.chain(ways.iter().filter(|&&other| other != way)).chain(&entrance);
        let mut beyond = [way.length(axis); 2];
        for contact in others.map(|other| other.clipped(way)) {
            // Shorter contacts than half a doorway can have no door.
            if contact.shorter_side() >= 0 && 2 * contact.longer_side() >= doorway {
                beyond[0] = beyond[0].min(contact.high[axis] - way.low[axis]);
                beyond[1] = beyond[1].min(way.high[axis] - contact.low[axis]);
            }
        }
        dead += beyond.map(|length| (length - doorway).max(0)).iter().sum::<i32>();
    }
    f64::from(dead) * candidate.problem.lattice.tick
}
