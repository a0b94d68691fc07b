//! `(site properties (area properties point...)...)`: a goal's map, from polygons.
//!
//! A map has only upright lines. So each polygon is cut into horizontal bands, at its corners and at
//! every step along a slanted edge, and of each band the rectangles that lie wholly inside are imprinted.

use super::expect::{Read, exactly, expected, misshapen};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::space::polygon::{self, Point, Polygon, Segment};
use crate::space::{Grid, Rect, ShapeError, SpatialMap};
use crate::syntax::Node;
use crate::term::{Properties, TOLERANCE};

const CODE: &str = "bad-site";
/// Without a `step`, an area's longer side has at least this many.
const DEFAULT_STEPS: f64 = 100.0;

/// One polygon of a site.
#[derive(Clone, Debug)]
pub(crate) struct SiteArea {
    pub(crate) outline: Polygon,
    /// What was imprinted. It falls short of the outline where that is slanted.
    pub(crate) cells: Vec<Rect>,
    pub(crate) is_slanted: bool,
}

pub(super) struct Site {
    pub(super) map: SpatialMap,
    pub(super) areas: Vec<SiteArea>,
    /// Every property list, as a goal's `L` would hold them.
    pub(super) property_lists: Node,
}

pub(super) fn read(form: &Node) -> Read<Site> {
    let [_, ground, clauses @ ..] = form.items() else {
        return Err(expected(form, CODE, "(site properties (area properties point...)...)"));
    };
    let mut map = SpatialMap { grid: Grid::new(&[], &[], [0]), classes: vec![properties(ground)?] };
    let step = clauses.iter().rfind(|it| it.head() == Some("step")).map(read_step).transpose()?;
    let mut lists = vec![ground.clone()];
    let mut areas = Vec::new();
    let mut lines_left = limits::SITE_LINES;
    for clause in clauses.iter().filter(|clause| clause.head() != Some("step")) {
        let Some(("area", [pairs, points @ ..])) = clause.as_clause() else {
            let head = clause.descend(&[0]);
            let error = expected(head, CODE, "(area properties point...) or (step length)");
            return Err(error.with_spelling(head.as_text().unwrap_or_default(), ["area", "step"]));
        };
        let too_fine = || {
            let message =
                format!("the site is over the limit of {} corners and steps", limits::SITE_LINES);
            Diagnostic::error(CODE, clause.span, message)
                .with_hint("give it a larger (step length)")
        };
        if points.len() > lines_left {
            return Err(too_fine());
        }
        let properties = properties(pairs)?;
        let outline = outline(clause, points)?;
        let step = step.unwrap_or_else(|| default_step(&outline));
        let levels = levels(&outline, step, &mut lines_left).ok_or_else(too_fine)?;
        let cells: Vec<Rect> =
            levels.windows(2).flat_map(|band| inside(&outline, band[0], band[1])).collect();
        if cells.is_empty() {
            return Err(Diagnostic::error(
                CODE,
                clause.span,
                "no cell lies wholly inside this area",
            )
            .with_hint("give the site a smaller (step length)"));
        }
        if !map.imprint(&cells, &properties) {
            return Err(too_fine());
        }
        lists.push(pairs.clone());
        let is_slanted = outline.sides().any(is_slanted);
        areas.push(SiteArea { outline, cells, is_slanted });
    }
    Ok(Site { map, areas, property_lists: Node::list(form.span, lists) })
}

fn properties(node: &Node) -> Read<Properties> {
    ShapeError::properties(&node.to_term()).map_err(|error| misshapen(node, CODE, error))
}

fn read_step(clause: &Node) -> Read<f64> {
    let [_, length] = exactly(clause, CODE, "(step length)")?;
    (length.as_number().filter(|&length| length > TOLERANCE))
        .ok_or_else(|| expected(length, CODE, "a length above 0"))
}

fn outline(clause: &Node, nodes: &[Node]) -> Read<Polygon> {
    // Products of two coordinates must stay finite.
    const FARTHEST: f64 = 1e15;
    let coordinate = |node: &Node| {
        let number = node.as_number().filter(|number| number.abs() < FARTHEST);
        number.ok_or_else(|| expected(node, CODE, "a coordinate"))
    };
    let mut ring: Vec<Point> = Vec::new();
    let mut places = Vec::new();
    for node in nodes {
        let [x, y] = exactly(node, CODE, "a point (x y)")?;
        let point = (coordinate(x)?, coordinate(y)?);
        if ring.last() != Some(&point) {
            ring.push(point);
            places.push(node.span);
        }
    }
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    let sides: Vec<Segment> = polygon::sides(&ring).collect();
    for (later, &side) in sides.iter().enumerate() {
        if let Some(earlier) = sides[..later].iter().position(|&other| cross(side, other)) {
            return Err(Diagnostic::error(
                CODE,
                places[later],
                "the edge from this point crosses another",
            )
            .with_label(places[earlier], "the other starts here")
            .with_hint("list the corners in order around the area"));
        }
    }
    if ring.len() < 3 || polygon::signed_area(&ring).abs() <= TOLERANCE * TOLERANCE {
        let message = "an area needs three corners or more, not all on one line";
        return Err(Diagnostic::error(CODE, clause.span, message));
    }
    Ok(Polygon::inside(ring))
}

/// Whether each segment has its ends on the two sides of the other.
fn cross(first: Segment, second: Segment) -> bool {
    let straddles = |line: Segment, ends: Segment| {
        let [from, to] =
            ends.map(|end| polygon::cross(polygon::heading(line), polygon::between(line[0], end)));
        from.min(to) < -TOLERANCE && from.max(to) > TOLERANCE
    };
    straddles(first, second) && straddles(second, first)
}

fn is_slanted([from, to]: Segment) -> bool {
    (from.0 - to.0).abs() > TOLERANCE && (from.1 - to.1).abs() > TOLERANCE
}

/// The greatest of 1, 2 and 5 times a power of ten that gives [`DEFAULT_STEPS`].
fn default_step(outline: &Polygon) -> f64 {
    let side = outline.bounds().map_or(1.0, |bounds| bounds.width().max(bounds.height()));
    let most = side / DEFAULT_STEPS * (1.0 + TOLERANCE);
    let power = 10_f64.powf(most.log10().floor());
    [5.0, 2.0].into_iter().map(|it| it * power).find(|&step| step <= most).unwrap_or(power)
}

/// The heights that cut a polygon into bands, rising. `None` if there are more than are `left`.
///
/// A slanted edge is cut where its shorter extent passes a multiple of the step. So the cells fall
/// short of it by less than a step, with as few lines as will do that.
fn levels(outline: &Polygon, step: f64, left: &mut usize) -> Option<Vec<f64>> {
    let mut levels = Vec::new();
    for side @ [from, to] in outline.sides() {
        *left = left.checked_sub(1)?;
        levels.push(from.1);
        if !is_slanted(side) {
            continue;
        }
        let is_steep = (to.0 - from.0).abs() < (to.1 - from.1).abs();
        let (start, end) = if is_steep { (from.0, to.0) } else { (from.1, to.1) };
        let first = (start.min(end) / step).floor() as i64;
        let last = (start.max(end) / step).ceil() as i64;
        for multiple in first.saturating_add(1)..last {
            *left = left.checked_sub(1)?;
            let at = multiple as f64 * step;
            levels.push(if is_steep {
                from.1 + (at - start) / (end - start) * (to.1 - from.1)
            } else {
                at
            });
        }
    }
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|later, earlier| *later - *earlier <= TOLERANCE);
    Some(levels)
}

/// The rectangles of a band that lie wholly inside. No corner lies within a band, so the edges that
/// pass through it pair up from left to right.
fn inside(outline: &Polygon, y0: f64, y1: f64) -> Vec<Rect> {
    let middle = y0.midpoint(y1);
    let mut edges: Vec<[f64; 2]> = (outline.sides())
        .filter(|[from, to]| (from.1 > middle) != (to.1 > middle))
        .map(|[from, to]| {
            [y0, y1].map(|y| from.0 + (y - from.1) / (to.1 - from.1) * (to.0 - from.0))
        })
        .collect();
    edges.sort_by(|a, b| (a[0] + a[1]).total_cmp(&(b[0] + b[1])));
    let between = |pair: &[[f64; 2]]| {
        let x0 = pair[0][0].max(pair[0][1]);
        let x1 = pair[1][0].min(pair[1][1]);
        (x1 - x0 > TOLERANCE).then_some(Rect { x0, y0, x1, y1 })
    };
    edges.chunks_exact(2).filter_map(between).collect()
}
