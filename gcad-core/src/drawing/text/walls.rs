//! Walls, and the gaps that openings make in them.
//!
//! A wall does not pick its characters. It first adds arms, light or heavy, to the cells that it
//! runs through, and each cell then gets the box-drawing character for its four arms. So corners
//! and junctions come out right whichever walls make them. Openings take only cells through which
//! the wall runs straight, which keeps the junctions. A slanted wall is a staircase of runs.

use rustc_hash::FxHashSet;

use super::glyphs::junction;
use super::painter::{Painter, is_diagonal};
use super::{CellBox, Role};
use crate::drawing::{Opening, OpeningKind, Point, Wall};
use crate::space::Rect;
use crate::space::polygon::{distance_to, middle};

/// A door shows once it is so many cells wide. A gap of a whole cell for a door of less would leave
/// a large plan with no walls.
const LEAST_GAP: f64 = 0.75;
/// A door in an outer wall needs more, or in a small plan it reads as a break in the wall.
const LEAST_OUTER_DOOR: f64 = 2.0;
/// A wall gets a heavy line if it has this share of the greatest thickness. It was chosen by eye.
const HEAVY_SHARE: f64 = 0.7;
/// A point is on a wall's line if it is within this share of the wall's length.
const ON_LINE_SHARE: f64 = 1e-4;

type Place = (i64, i64);

impl Painter<'_> {
    /// Draws the walls. They are `all_heavy` when furniture has outlines, which take the light lines.
    pub(super) fn walls(&mut self, all_heavy: bool) {
        let viewport = self.viewport;
        let types = &self.drawing.wall_types;
        let thickest = types.iter().map(|kind| kind.thickness).fold(0.0, f64::max);
        let courses: Vec<_> = self.storey.walls.iter().map(|wall| self.course(wall)).collect();
        for (wall, course) in self.storey.walls.iter().zip(&courses) {
            let is_heavy = all_heavy || types[wall.kind].thickness >= HEAVY_SHARE * thickest;
            if !is_diagonal(wall) {
                course
                    .iter()
                    .for_each(|&run| self.lines.add(run, 1 + u8::from(is_heavy && !wall.is_rail)));
            }
        }
        let shown = self.storey.openings.iter().filter(|opening| self.shows(opening));
        let gaps: Vec<_> = shown.map(|it| (it, self.gap(it, &courses[it.wall]))).collect();
        for (wall, course) in self.storey.walls.iter().zip(&courses) {
            for (column, row) in course.iter().flat_map(|&run| viewport.clip(run).cells()) {
                let glyph = match self.lines.take(column, row) {
                    _ if is_diagonal(wall) => self.glyphs.slants[usize::from(is_falling(wall))],
                    [0, 0, 0, 0] => continue,
                    arms if wall.is_rail && !arms.contains(&2) => self.rail(arms),
                    arms => junction(arms, self.style.ascii),
                };
                self.put_wall((column, row), glyph);
            }
        }
        // In a small plan an inner wall can fall on the same cells as an outer one, which stays whole.
        let outer = self.storey.walls.iter().zip(&courses).filter(|(wall, _)| wall.external);
        let outer: FxHashSet<Place> =
            outer.flat_map(|it| it.1).flat_map(|&run| viewport.clip(run).cells()).collect();
        for (opening, mut cells) in gaps {
            cells.retain(|cell| self.storey.walls[opening.wall].external || !outer.contains(cell));
            cells.into_iter().for_each(|cell| self.open(opening, cell));
        }
        for shape in self.storey.solid_obstacles() {
            let mut cells = self.cells_in(shape);
            cells.extend(cells.is_empty().then(|| self.cell(shape.centroid())));
            cells.into_iter().for_each(|cell| self.put_wall(cell, self.glyphs.solid));
        }
    }

    fn rail(&self, arms: [u8; 4]) -> char {
        match arms {
            [_, 0, _, 0] => self.glyphs.steps[0],
            [0, _, 0, _] => self.glyphs.steps[1],
            _ => junction(arms, self.style.ascii),
        }
    }

    fn put_wall(&mut self, (column, row): Place, glyph: char) {
        if let Some(cell) = self.plan.put(column, row, glyph, Role::Wall) {
            cell.colour = None;
            cell.room = None;
            cell.object = None;
        }
    }

    pub(super) fn cell(&self, point: Point) -> Place {
        self.viewport.cell((point.0 + self.storey.shift.0, point.1 + self.storey.shift.1))
    }

    /// The rows and columns that a wall runs along. A slanted one passes through the end of each
    /// wall that meets it, so that the two join.
    fn course(&self, wall: &Wall) -> Vec<CellBox> {
        let block = self.frame(Rect::between(wall.start, wall.end));
        if block.width() == 1 || block.height() == 1 {
            return vec![block];
        }
        if self.viewport.clip(block).is_empty() {
            return Vec::new();
        }
        let line = [wall.start, wall.end];
        let ends = self.storey.walls.iter().flat_map(|other| [other.start, other.end]);
        let mut stops: Vec<Point> =
            ends.filter(|&end| distance_to(line, end) < wall.length() * ON_LINE_SHARE).collect();
        stops.sort_by(|a, b| wall.pose().local(*a).0.total_cmp(&wall.pose().local(*b).0));
        let cells: Vec<Place> = stops.into_iter().map(|stop| self.cell(stop)).collect();
        cells.windows(2).flat_map(|pair| self.steps(pair[0], pair[1], is_diagonal(wall))).collect()
    }

    /// Even runs from one cell to another, joined by risers unless they may touch at their corners.
    pub(super) fn steps(&self, from: Place, to: Place, is_diagonal: bool) -> Vec<CellBox> {
        let is_flat = (to.0 - from.0).abs() >= (to.1 - from.1).abs();
        let swapped = |(x, y): Place| if is_flat { (x, y) } else { (y, x) };
        let ends = [swapped(from), swapped(to)];
        let from = ends[0].min(ends[1]);
        let to = ends[0].max(ends[1]);
        let run = to.0 - from.0;
        let rise = to.1 - from.1;
        let block = |a: Place, b: Place| {
            let a = swapped(a);
            let b = swapped(b);
            CellBox {
                left: a.0.min(b.0),
                top: a.1.min(b.1),
                right: a.0.max(b.0),
                bottom: a.1.max(b.1),
            }
        };
        // Where the line leaves a lane, which is a row if it is flat and else a column.
        let leaves = |lane: i64| match (lane - from.1) * rise.signum() {
            ..0 => from.0,
            passed if passed >= rise.abs() => to.0,
            passed => from.0 + ((passed as f64 + 0.5) * run as f64 / rise.abs() as f64) as i64,
        };
        let in_view = swapped((self.viewport.columns() as i64, self.viewport.rows() as i64)).1;
        let mut blocks = Vec::new();
        for lane in from.1.min(to.1).max(-1)..=from.1.max(to.1).min(in_view) {
            let enters = if lane == from.1 { from.0 } else { leaves(lane - rise.signum()) };
            let first = (enters + i64::from(is_diagonal && lane != from.1)).min(leaves(lane));
            blocks.push(block((first, lane), (leaves(lane), lane)));
            if !is_diagonal && lane != from.1 {
                blocks.push(block((enters, lane - rise.signum()), (enters, lane)));
            }
        }
        blocks
    }

    fn shows(&self, opening: &Opening) -> bool {
        let cells = opening.width / self.viewport.scale();
        let is_outer_door =
            self.storey.walls[opening.wall].external && opening.kind != OpeningKind::Window;
        self.style.layers.openings
            && cells >= if is_outer_door { LEAST_OUTER_DOOR } else { LEAST_GAP }
    }

    fn open(&mut self, opening: &Opening, (column, row): Place) {
        let wall = &self.storey.walls[opening.wall];
        let way = usize::from(!wall.horizontal);
        let (glyph, role) = match opening.kind {
            OpeningKind::Window => (self.glyphs.window[way], Role::Window),
            // A threshold keeps the outline of the building whole.
            OpeningKind::Door if wall.external => (self.glyphs.dashes[way], Role::Door),
            OpeningKind::Door | OpeningKind::Gap => (' ', Role::Door),
        };
        self.painted.has_windows |= role == Role::Window;
        self.painted.has_outer_doors |= role == Role::Door && glyph != ' ';
        if let Some(cell) = self.plan.put(column, row, glyph, role) {
            cell.object = Some(opening.object);
        }
    }

    /// The cells of its wall's line that an opening covers.
    pub(super) fn doorway(&self, opening: &Opening) -> CellBox {
        let wall = &self.storey.walls[opening.wall];
        let (low, high) = wall.span_of(opening);
        let [from, to] = [low, high].map(|x| wall.pose().point((x, 0.0)));
        let cover = self.cover(Rect::between(from, to));
        let (column, row) = self.cell(middle([from, to]));
        if wall.horizontal {
            CellBox { top: row, bottom: row, ..cover }
        } else {
            CellBox { left: column, right: column, ..cover }
        }
    }

    /// The cells that an opening takes from its wall. It leaves the junctions, and moves over by one if it must.
    fn gap(&self, opening: &Opening, course: &[CellBox]) -> Vec<Place> {
        let wall = &self.storey.walls[opening.wall];
        let horizontal = wall.horizontal;
        let block = self.doorway(opening);
        let free = |margin: i64| -> Vec<Place> {
            let span = if horizontal {
                block.left - margin..=block.right + margin
            } else {
                block.top - margin..=block.bottom + margin
            };
            let is_free = |&(column, row): &Place| {
                let straight = [horizontal, !horizontal, horizontal, !horizontal];
                let arms = self.lines.at(column, row).map(|arm| arm > 0);
                span.contains(if horizontal { &column } else { &row })
                    && arms == if is_diagonal(wall) { [false; 4] } else { straight }
            };
            // An opening may reach on into the next run of an upright wall.
            let wider = if horizontal {
                CellBox { left: *span.start(), right: *span.end(), ..block }
            } else {
                CellBox { top: *span.start(), bottom: *span.end(), ..block }
            };
            let runs = if wall.is_upright() { &[wider] } else { course };
            runs.iter().flat_map(|&run| self.viewport.clip(run).cells()).filter(is_free).collect()
        };
        let cells = free(0);
        if !cells.is_empty() || self.viewport.clip(block) != block {
            return cells;
        }
        let middle = self.storey.on_sheet(opening.rect).centre();
        let distance = |&(column, row): &Place| {
            let (x, y) = self.viewport.point(column, row);
            (x - middle.0).hypot(y - middle.1)
        };
        free(1).into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).into_iter().collect()
    }
}

/// Whether it falls from left to right.
fn is_falling(wall: &Wall) -> bool {
    (wall.end.0 - wall.start.0) * (wall.end.1 - wall.start.1) < 0.0
}
