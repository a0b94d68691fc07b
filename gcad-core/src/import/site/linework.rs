//! The closed shapes that loose lines make.
//!
//! The lines are cut wherever they meet, which gives a plane graph. Ends that nearly meet are joined.
//! Walking each edge with the face on the left then goes clockwise round the outside of each connected
//! part, and that walk, cut where it touches itself, gives the shapes.

use std::collections::{BTreeSet, HashMap};

use super::dxf::Stroke;
use crate::space::Rect;
use crate::space::polygon::{
    Point, Ring, Segment, along, between, cross, distance_to, dot, length, middle, nearest_on,
    signed_area,
};

/// Points this near, as a share of the size of the lines, are one point.
const SAME: f64 = 1e-6;
/// A gap up to this share of the size is closed: 3 cm in a flat of 10 m.
const GAP: f64 = 3e-3;
/// An arc with a leaf is a door, if its radius is at most this share of the size.
const DOOR_RADIUS: f64 = 0.2;
/// Pairs of lines compared in one sweep, which bounds the time that a dense hatching can take.
const PAIRS: usize = 200_000_000;
/// The most points at which lines are cut, which bounds the memory for the graph.
const CUTS: usize = 2_000_000;

#[derive(Default)]
pub(super) struct Linework {
    /// The outside of each connected part, anticlockwise.
    pub(super) shapes: Vec<Ring>,
    /// The ends that meet nothing.
    pub(super) loose_ends: Vec<Point>,
}

/// `None` if the lines cross too often to follow.
pub(super) fn trace(strokes: &[&Stroke]) -> Option<Linework> {
    let size = typical_size(strokes);
    if size == 0.0 {
        return Some(Linework::default());
    }
    let graph = Graph::of(&without_doors(strokes, size), SAME * size)?;
    // Moving an end may make new crossings, so the graph is built again.
    let graph = Graph::of(&graph.with_gaps_closed(GAP * size)?, SAME * size)?;
    let loose_ends = (0..graph.points.len()).filter(|&it| graph.neighbours[it].len() == 1);
    Some(Linework {
        shapes: graph.outsides(),
        loose_ends: loose_ends.map(|vertex| graph.points[vertex]).collect(),
    })
}

/// The extent of the lines. A stray line far away must not widen the tolerances, so it is at most
/// half of their length, which no closed shape exceeds.
fn typical_size(strokes: &[&Stroke]) -> f64 {
    let points = strokes.iter().flat_map(|stroke| &stroke.points);
    let bounds = points.map(|&point| Rect::between(point, point)).reduce(Rect::union);
    let extent = bounds.map_or(0.0, |it| (it.x1 - it.x0).max(it.y1 - it.y0));
    let drawn: f64 = strokes.iter().flat_map(|stroke| segments(stroke)).map(length).sum();
    extent.min(drawn / 2.0)
}

fn segments(stroke: &Stroke) -> impl Iterator<Item = Segment> {
    stroke.points.windows(2).map(|pair| [pair[0], pair[1]])
}

/// The segments without doors, so that one that opens outwards adds nothing to the outline. A door
/// is a small arc with a line from its centre to its rim. Its doorway is closed in its place.
fn without_doors(strokes: &[&Stroke], size: f64) -> Vec<Segment> {
    let (arcs, others): (Vec<&Stroke>, Vec<_>) = strokes.iter().partition(|it| it.centre.is_some());
    let lines: Vec<_> = others.into_iter().flat_map(segments).collect();
    let mut from_each_end: Vec<_> = (lines.iter().enumerate())
        .flat_map(|(index, &[a, b])| [([a, b], index), ([b, a], index)])
        .collect();
    from_each_end.sort_by(|a, b| a.0[0].0.total_cmp(&b.0[0].0));
    let mut kept = Vec::new();
    let mut leaves = BTreeSet::new();
    for arc in arcs {
        let ends = [arc.points[0], arc.points[arc.points.len() - 1]];
        let hinge = arc.centre.unwrap_or(ends[0]);
        let radius = length([hinge, ends[0]]);
        let slack = radius / 10.0;
        let starting_near = |point: Point| {
            let first = from_each_end.partition_point(|(line, _)| line[0].0 < point.0 - slack);
            (from_each_end[first..].iter())
                .take_while(move |(line, _)| line[0].0 <= point.0 + slack)
                .filter(move |(line, _)| length([line[0], point]) < slack)
        };
        let is_on_rim = |tip: Point| segments(arc).any(|chord| distance_to(chord, tip) < slack);
        let radii: Vec<_> = starting_near(hinge).filter(|(line, _)| is_on_rim(line[1])).collect();
        if radii.is_empty() || radius > DOOR_RADIUS * size {
            kept.extend(segments(arc));
            continue;
        }
        let from_radii = |end: Point| {
            radii.iter().map(|(line, _)| length([line[1], end])).fold(f64::INFINITY, f64::min)
        };
        // With a second radius the doorway is drawn too, and the leaf is just a loose end.
        if let [&(_, leaf)] = radii[..] {
            leaves.insert(leaf);
            let doorway = [hinge, ends[usize::from(from_radii(ends[1]) > from_radii(ends[0]))]];
            let runs_past =
                |&wall: &Segment| doorway.iter().all(|&end| distance_to(wall, end) < slack);
            if !lines.iter().any(runs_past) {
                kept.push(doorway);
            }
        }
    }
    kept.extend((0..lines.len()).filter(|index| !leaves.contains(index)).map(|index| lines[index]));
    kept
}

/// Visits each pair of segments whose bounds are within `reach`, by a sweep along X.
fn near_pairs(
    segments: &[Segment],
    reach: f64,
    mut visit: impl FnMut(usize, usize) -> Option<()>,
) -> Option<()> {
    let mut boxes: Vec<_> =
        segments.iter().map(|&[a, b]| Rect::between(a, b)).enumerate().collect();
    boxes.sort_by(|(_, a), (_, b)| a.x0.total_cmp(&b.x0));
    let mut allowed = PAIRS;
    for (place, (first, a)) in boxes.iter().enumerate() {
        for (second, b) in boxes[place + 1..].iter().take_while(|(_, b)| b.x0 <= a.x1 + reach) {
            allowed = allowed.checked_sub(1)?;
            if b.y0 <= a.y1 + reach && a.y0 <= b.y1 + reach {
                visit(*first, *second)?;
            }
        }
    }
    Some(())
}

/// Where the endless lines through two segments cross, unless they are parallel.
fn crossing(first: Segment, second: Segment) -> Option<Point> {
    let [way, other_way] = [first, second].map(|[from, to]| between(from, to));
    let share = cross(between(first[0], second[0]), other_way) / cross(way, other_way);
    share.is_finite().then(|| along(first[0], way, share))
}

#[derive(Default)]
struct Graph {
    points: Vec<Point>,
    /// For each vertex, anticlockwise.
    neighbours: Vec<Vec<usize>>,
}

impl Graph {
    /// The plane graph of the segments. `None` if they meet too often.
    fn of(segments: &[Segment], same: f64) -> Option<Graph> {
        let mut cuts: Vec<Vec<Point>> = segments.iter().map(|segment| segment.to_vec()).collect();
        let mut allowed = CUTS;
        near_pairs(segments, same, |first, second| {
            let [a, b] = [segments[first], segments[second]];
            let is_on_both =
                |&point: &Point| distance_to(a, point).max(distance_to(b, point)) <= same;
            let mut shared: Vec<_> = a.into_iter().chain(b).filter(is_on_both).collect();
            if shared.is_empty() {
                shared.extend(crossing(a, b).filter(is_on_both));
            }
            allowed = allowed.checked_sub(shared.len())?;
            cuts[first].extend(&shared);
            cuts[second].extend(&shared);
            Some(())
        })?;

        let mut graph = Graph::default();
        let mut cells = HashMap::new();
        for (&[from, to], mut points) in segments.iter().zip(cuts) {
            let progress = |point: Point| dot(between(from, point), between(from, to));
            points.sort_by(|&a, &b| progress(a).total_cmp(&progress(b)));
            let chain: Vec<_> =
                points.iter().map(|&it| graph.vertex(it, same, &mut cells)).collect();
            for pair in chain.windows(2).filter(|pair| pair[0] != pair[1]) {
                graph.neighbours[pair[0]].push(pair[1]);
                graph.neighbours[pair[1]].push(pair[0]);
            }
        }
        for (around, &point) in graph.neighbours.iter_mut().zip(&graph.points) {
            let angle = |vertex: usize| {
                let (x, y) = between(point, graph.points[vertex]);
                y.atan2(x)
            };
            around.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)).then(a.cmp(&b)));
            around.dedup();
        }
        Some(graph)
    }

    /// The vertex in the point's cell of a fine grid or in one next to it, or else a new one.
    fn vertex(&mut self, point: Point, same: f64, cells: &mut HashMap<[i64; 2], usize>) -> usize {
        let [column, row] = [point.0, point.1].map(|value| (value / same).floor() as i64);
        let around = [0, -1, 1]
            .map(|x| [0, -1, 1].map(|y| [column.saturating_add(x), row.saturating_add(y)]));
        if let Some(&vertex) = around.as_flattened().iter().find_map(|cell| cells.get(cell)) {
            return vertex;
        }
        cells.insert([column, row], self.points.len());
        self.points.push(point);
        self.neighbours.push(Vec::new());
        self.points.len() - 1
    }

    fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        let from = |vertex: usize| self.neighbours[vertex].iter().map(move |&to| [vertex, to]);
        (0..self.points.len()).flat_map(from)
    }

    /// The edges, with each loose end moved onto the nearest edge within `gap`. Two loose ends that are
    /// near each other both move to the corner that their lines make.
    fn with_gaps_closed(&self, gap: f64) -> Option<Vec<Segment>> {
        let edges: Vec<_> = self.edges().filter(|[from, to]| from < to).collect();
        let ends_of = |edge: [usize; 2]| edge.map(|vertex| self.points[vertex]);
        let segments: Vec<_> = edges.iter().copied().map(ends_of).collect();
        let is_loose = |vertex: &usize| self.neighbours[*vertex].len() == 1;
        let mut moves: Vec<_> = self.points.iter().map(|&point| (f64::INFINITY, point)).collect();
        near_pairs(&segments, gap, |first, second| {
            if edges[first].iter().any(|vertex| edges[second].contains(vertex)) {
                return Some(());
            }
            let corner = crossing(segments[first], segments[second]);
            for (own, other) in [(first, second), (second, first)] {
                for vertex in edges[own].into_iter().filter(is_loose) {
                    let end = self.points[vertex];
                    let distance = distance_to(segments[other], end);
                    let partner = (edges[other].into_iter().filter(is_loose))
                        .map(|it| self.points[it])
                        .find(|&it| length([end, it]) <= gap);
                    let target = match partner {
                        Some(partner) => {
                            let between_them = middle([end, partner]);
                            corner
                                .filter(|&it| length([between_them, it]) <= gap)
                                .unwrap_or(between_them)
                        }
                        None => nearest_on(segments[other], end),
                    };
                    if distance <= gap && distance < moves[vertex].0 {
                        moves[vertex] = (distance, target);
                    }
                }
            }
            Some(())
        })?;
        Some(edges.iter().map(|edge| edge.map(|vertex| moves[vertex].1)).collect())
    }

    /// The outer ring of each connected part. Every edge is walked once in each direction.
    fn outsides(&self) -> Vec<Ring> {
        let mut unwalked: BTreeSet<_> = self.edges().collect();
        let mut shapes = Vec::new();
        while let Some(&start) = unwalked.first() {
            let mut walk = Vec::new();
            let [mut from, mut to] = start;
            while unwalked.remove(&[from, to]) {
                walk.push(from);
                let around = &self.neighbours[to];
                // The next edge clockwise from the way back keeps the same face on the left.
                let back = around.iter().position(|&vertex| vertex == from).unwrap_or(0);
                [from, to] = [to, around[(back + around.len() - 1) % around.len()]];
            }
            // A clockwise loop in the walk of an inner face is an island that a line ties to its rim.
            for cycle in simple_loops(&walk) {
                let ring: Ring = cycle.iter().rev().map(|&vertex| self.points[vertex]).collect();
                if ring.len() > 2 && signed_area(&ring) > 0.0 {
                    shapes.push(ring);
                }
            }
        }
        shapes
    }
}

/// A closed walk, cut into loops that pass no vertex twice.
fn simple_loops(walk: &[usize]) -> Vec<Vec<usize>> {
    let mut loops = Vec::new();
    let mut path = Vec::new();
    let mut places = HashMap::new();
    for &vertex in walk.iter().chain(walk.first()) {
        if let Some(&place) = places.get(&vertex) {
            let cycle = path.split_off(place);
            for passed in &cycle {
                places.remove(passed);
            }
            loops.push(cycle);
        }
        places.insert(vertex, path.len());
        path.push(vertex);
    }
    loops
}
