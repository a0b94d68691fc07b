//! From the cells of one floor to its rooms and partitions, on the true outline. Lengths are in
//! metres.

use crate::design::fabric::Border;
use crate::plan::local::model::{Floor, Problem, Shape};
use crate::space::Rect;
use crate::space::polygon::{self, Point, Polygon, Segment, along, cross, dot, heading, left_of};

/// A spur that is thinner than this, left where a cut runs beside an outer wall, goes to a
/// neighbour.
const SPUR: f64 = 0.2;
/// Lines that are nearer than this are one.
const SAME: f64 = 1e-6;
/// Points that Boolean operations have moved are one within this.
const SAME_POINT: f64 = 10.0 * SAME;
/// A neighbour takes what lies within so many spur widths of it: one, and a margin.
const SPUR_REACH: f64 = 1.25;
/// A partition does not follow an outer wall that is further off square than this tangent, about 80
/// degrees.
const STEEPEST_SLANT: f64 = 6.0;
/// Partitions run along X or Y, so a cosine below this is that of a right angle.
const CROSSWISE: f64 = 0.5;

/// The floor that each of a floor's slots has, to the middle of its partitions.
pub(super) fn regions(problem: &Problem, floor: &Floor, shapes: &[Shape]) -> Vec<Vec<Polygon>> {
    let rects =
        |&slot: &usize| shapes[slot].cells.iter().map(|&cell| problem.lattice.rect(cell)).collect();
    let rects: Vec<Vec<Rect>> = floor.slots.iter().map(rects).collect();
    let cut_to_floor = |rects: &Vec<Rect>| {
        let cells: Vec<_> = rects.iter().copied().map(Polygon::of_rect).collect();
        polygon::intersection(&cells, &floor.area)
    };
    let mut regions: Vec<_> = rects.iter().map(cut_to_floor).collect();
    for index in 0..regions.len() {
        let is_gap = problem.slots[floor.slots[index]].space.is_none();
        if is_gap || matches!(&regions[index][..], [only] if as_rect(only).is_some()) {
            continue;
        }
        // A morphological opening: what does not survive shrinking and growing back is a spur.
        let core = polygon::grown(&polygon::grown(&regions[index], -SPUR / 2.0), SPUR / 2.0);
        for spur in polygon::difference(&regions[index], &core) {
            give_away(spur, index, &rects, &mut regions);
        }
    }
    regions
}

/// Gives each part of a spur to the space that lies across from it.
fn give_away(spur: Polygon, owner: usize, rects: &[Vec<Rect>], regions: &mut [Vec<Polygon>]) {
    let Some(bounds) = spur.bounds() else { return };
    let reach = SPUR_REACH * SPUR;
    let (x, y) = if bounds.width() < bounds.height() { (reach, 0.0) } else { (0.0, reach) };
    let mut rest = vec![spur];
    for other in (0..rects.len()).filter(|&other| other != owner) {
        for rect in &rects[other] {
            let stretched =
                Rect { x0: rect.x0 - x, y0: rect.y0 - y, x1: rect.x1 + x, y1: rect.y1 + y };
            if stretched.intersection(bounds).is_none() {
                continue;
            }
            let part = polygon::intersection(&rest, &[Polygon::of_rect(stretched)]);
            let joined = polygon::union(&[&regions[other][..], &part].concat());
            if !part.is_empty() && joined.len() <= regions[other].len() {
                regions[other] = joined;
                regions[owner] = polygon::difference(&regions[owner], &part);
                rest = polygon::difference(&rest, &part);
            }
        }
    }
}

/// The rectangle that a polygon is, if it is an upright one.
pub(super) fn as_rect(polygon: &Polygon) -> Option<Rect> {
    polygon.bounds().filter(|bounds| bounds.area() - polygon.area() < SAME)
}

/// Where the regions meet. `rooms` gives the room that each is, and `is_open` says which two no
/// wall parts.
pub(super) fn borders(
    regions: &[Vec<Polygon>],
    rooms: &[Option<usize>],
    is_open: impl Fn(usize, usize) -> bool,
) -> Vec<Border> {
    let sides = |region: &Vec<Polygon>| region.iter().flat_map(Polygon::sides).collect();
    let sides: Vec<Vec<Segment>> = regions.iter().map(sides).collect();
    let mut borders = Vec::new();
    for (first, own) in sides.iter().enumerate() {
        for (second, others) in sides.iter().enumerate().skip(first + 1) {
            let lines =
                own.iter().flat_map(|&side| others.iter().filter_map(move |&it| shared(side, it)));
            let rooms = [rooms[first], rooms[second]];
            borders.extend(lines.map(|line| Border {
                line,
                rooms,
                is_open: is_open(first, second),
            }));
        }
    }
    borders
}

/// The stretch of an upright side that another runs back along.
fn shared([from, to]: Segment, [back_from, back_to]: Segment) -> Option<Segment> {
    let is_level = |of: fn(Point) -> f64| {
        [to, back_from, back_to].iter().all(|&it| (of(it) - of(from)).abs() < SAME)
    };
    if !is_level(|point| point.0) && !is_level(|point| point.1) {
        return None;
    }
    let way = heading([from, to]);
    let way = (way.0.round(), way.1.round());
    let place = |point| dot(polygon::between(from, point), way);
    let start = place(back_to).max(0.0);
    let end = place(back_from).min(place(to));
    (end - start > SAME_POINT).then(|| [along(from, way, start), along(from, way, end)])
}

/// What each partition fills: it reaches into the corners that it makes with others, and into a
/// slanted outer wall.
pub(super) fn partitions(borders: &[Border], thickness: f64, floor: &Floor) -> Vec<Polygon> {
    let walls = || {
        borders.iter().filter(|border| !border.is_open && thickness > 0.0).map(|border| border.line)
    };
    let half = thickness / 2.0;
    let overrun = |end: Point, way: Point| {
        let is_at = |side: &Segment| polygon::distance_to(*side, end) < SAME_POINT;
        if walls().any(|other| dot(heading(other), way).abs() < CROSSWISE && is_at(&other)) {
            return half;
        }
        let outer = floor.area.iter().flat_map(Polygon::sides).filter(is_at).map(heading);
        // The tangent of the angle by which the outer wall is off square to the partition.
        let slants = outer.map(|side| (dot(side, way) / cross(side, way)).abs());
        half * slants.filter(|&slant| slant < STEEPEST_SLANT).fold(0.0, f64::max)
    };
    let body = |[from, to]: Segment| {
        let way = heading([from, to]);
        let start = along(along(from, way, -overrun(from, way)), left_of(way), -half);
        let end = along(along(to, way, overrun(to, way)), left_of(way), half);
        Polygon::of_rect(Rect::between(start, end))
    };
    walls().map(body).collect()
}

/// The largest of some pieces.
pub(super) fn largest(pieces: Vec<Polygon>) -> Polygon {
    pieces.into_iter().max_by(|a, b| a.area().total_cmp(&b.area())).unwrap_or_default()
}

/// The part of a room that is left, in one piece, when it is shrunk by half a width and grown back.
pub(super) fn share_at_width(room: &Polygon, width: f64) -> f64 {
    /// A width is met within so much, since outlines are measured to the millimetre and not quite
    /// square.
    const TOLERANCE: f64 = 0.005;
    if let Some(rect) = as_rect(room) {
        return f64::from(rect.width().min(rect.height()) >= width - TOLERANCE);
    }
    let room = std::slice::from_ref(room);
    let regrown = |core: Polygon| {
        polygon::area(&polygon::intersection(&polygon::grown(&[core], width / 2.0), room))
    };
    let cores = polygon::grown(room, ((TOLERANCE - width) / 2.0).min(0.0));
    cores.into_iter().map(regrown).fold(0.0, f64::max) / polygon::area(room).max(SAME)
}
