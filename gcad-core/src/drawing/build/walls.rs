//! Straight runs of wall along the map's lines, and the corners where they meet.
//!
//! Along each line of the map, neighbouring cell borders of the same kind are joined into one wall.
//! The corners then take two passes. The first extends each end through the wall across it, so that
//! no notch is left. The second takes back the ends that now lie inside another wall, so that
//! quantities count a corner once. Two walls that cross in their middles still overlap.
//!
//! Only a wall's rectangle changes in those passes. Its start and its end stay on the map's lines.

use rustc_hash::FxHashMap;

use super::cells::Cells;
use crate::drawing::{Point, Wall, WallType, along, oriented};
use crate::term::TOLERANCE;

/// Every wall: those along Y first, each sort by line and then along it.
pub(super) fn find(cells: &Cells<'_>, types: &[WallType]) -> Vec<Wall> {
    let (xs, ys) = cells.lines();
    let mut walls = Vec::new();
    // Every point where a line of the map crosses a wall, with the walls that end there or pass through.
    let mut junctions: FxHashMap<(u64, u64), Vec<usize>> = FxHashMap::default();
    for (horizontal, lines, stops) in [(false, xs, ys), (true, ys, xs)] {
        for (index, &line) in lines.iter().enumerate() {
            let point =
                |stop: usize| if horizontal { (stops[stop], line) } else { (line, stops[stop]) };
            let cell = |strip, lane| if horizontal { (strip, lane) } else { (lane, strip) };
            let borders: Vec<_> = (1..stops.len())
                .map(|strip| cells.border(cell(strip, index), cell(strip, index + 1)))
                .collect();
            let mut first = 0;
            for run in borders.chunk_by(|a, b| a == b) {
                let last = first + run.len();
                if let Some(border) = run[0] {
                    let thickness = types[border.kind].thickness;
                    let face = line - thickness * border.share_below;
                    let rect =
                        oriented(horizontal, (stops[first], stops[last]), (face, face + thickness));
                    (first..=last).for_each(|stop| {
                        junctions.entry(key(point(stop))).or_default().push(walls.len())
                    });
                    walls.push(Wall {
                        kind: border.kind,
                        horizontal,
                        start: point(first),
                        end: point(last),
                        rect,
                        external: border.external,
                        shape: None,
                        is_rail: false,
                    });
                }
                first = last;
            }
        }
    }
    let met = |point: Point| junctions.get(&key(point)).map_or(&[][..], Vec::as_slice);
    let thickness = |wall: &Wall| types[wall.kind].thickness;
    fill_corners(&mut walls, met, thickness);
    butt_joints(&mut walls, met, thickness);
    walls
}

/// Junctions are copies of the map's own coordinates, so they can be compared exactly.
fn key((x, y): Point) -> (u64, u64) {
    (x.to_bits(), y.to_bits())
}

/// Takes each end through to the far face of the thickest wall across it, unless a thicker wall carries on from there.
fn fill_corners<'a>(
    walls: &mut [Wall],
    met: impl Fn(Point) -> &'a [usize],
    thickness: impl Fn(&Wall) -> f64,
) {
    for index in 0..walls.len() {
        let wall = &walls[index];
        let far_faces = |end: Point| {
            let others = met(end).iter().map(|&other| &walls[other]);
            let is_outweighed = others.clone().any(|other| {
                other.horizontal == wall.horizontal && thickness(other) > thickness(wall)
            });
            let across =
                others.filter(|other| other.horizontal != wall.horizontal && !is_outweighed);
            across
                .max_by(|a, b| thickness(a).total_cmp(&thickness(b)))
                .map(|other| along(other.rect, wall.horizontal))
        };
        let (low, high) = wall.reach();
        let reach = (
            far_faces(wall.start).map_or(low, |faces| faces.0),
            far_faces(wall.end).map_or(high, |faces| faces.1),
        );
        walls[index].rect = oriented(wall.horizontal, reach, along(wall.rect, !wall.horizontal));
    }
}

/// Takes back each end that lies within another wall, so that no corner is counted twice. Thin walls give way first.
fn butt_joints<'a>(
    walls: &mut [Wall],
    met: impl Fn(Point) -> &'a [usize],
    thickness: impl Fn(&Wall) -> f64,
) {
    let mut order: Vec<usize> = (0..walls.len()).collect();
    order.sort_by(|&a, &b| thickness(&walls[a]).total_cmp(&thickness(&walls[b])));
    for index in order {
        let wall = &walls[index];
        let (mut low, mut high) = along(wall.rect, wall.horizontal);
        let faces = along(wall.rect, !wall.horizontal);
        for &other in met(wall.start).iter().chain(met(wall.end)).filter(|&&other| other != index) {
            let span = along(walls[other].rect, wall.horizontal);
            let cover = along(walls[other].rect, !wall.horizontal);
            // The other wall must cover this one's whole thickness, or giving way would leave a
            // gap.
            if cover.0 > faces.0 + TOLERANCE || cover.1 < faces.1 - TOLERANCE {
                continue;
            }
            if span.0 <= low + TOLERANCE && span.1 < high - TOLERANCE {
                low = low.max(span.1);
            } else if span.1 >= high - TOLERANCE && span.0 > low + TOLERANCE {
                high = high.min(span.0);
            }
        }
        walls[index].rect = oriented(wall.horizontal, (low, high), faces);
    }
}
