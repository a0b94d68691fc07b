//! A free place on the grid for each bubble of a floor.
//!
//! The floor is stretched to fill its panel. Each bubble in turn takes the free place nearest to its own,
//! and then moves if that takes a line out from under a bubble or undoes a crossing.
//!
//! Invariant: no two bubbles overlap. If the panel is too full, some stand below it.

use super::stress::cross;
use crate::graph::figure::{Area, Point};

/// A row is about as high as this many columns are wide.
const ROW_IN_COLUMNS: i32 = 2;
/// Floors with more bubbles or more lines than this are not tidied: it would take long, and help little.
const MOST_TIDIED: usize = 80;
const TIDYINGS: usize = 4;
/// The moves that tidying tries, in columns and in rows.
const SHIFTS_ACROSS: [i32; 11] = [0, -3, 3, -7, 7, -12, 12, -18, 18, -26, 26];
const SHIFTS_DOWN: [i32; 11] = [0, -1, 1, -2, 2, -4, 4, -7, 7, -11, 11];
/// What each flaw costs, as the columns that a bubble may stray to avoid it. A line that passes
/// under a bubble is the worst, since it seems to end there.
const HIDDEN_LINE: i32 = 60;
const CROSSING: i32 = 8;
const SHORT_LINE: i32 = 14;

/// What is to be placed.
pub(super) struct Piece {
    /// In any unit, with Y running north.
    pub(super) at: [f64; 2],
    pub(super) width: i32,
    pub(super) height: i32,
}

/// A line between two pieces.
pub(super) struct Edge {
    pub(super) ends: [usize; 2],
    /// The columns of its label, which needs room between them.
    pub(super) label: i32,
}

/// An area for each piece.
pub(super) fn place(pieces: &[Piece], edges: &[Edge], panel: Area) -> Vec<Area> {
    let homes = homes(pieces, panel);
    let mut lines = vec![0; pieces.len()];
    edges.iter().flat_map(|edge| edge.ends).for_each(|end| lines[end] += 1);
    // Those with the most lines choose first, since they would drag the most along.
    let mut order: Vec<usize> = (0..pieces.len()).collect();
    order.sort_by_key(|&piece| std::cmp::Reverse(lines[piece]));
    let mut areas = homes.clone();
    let mut taken = Vec::new();
    for piece in order {
        areas[piece] = nearest_free(homes[piece], &taken, panel);
        taken.push(areas[piece]);
    }
    if pieces.len().max(edges.len()) <= MOST_TIDIED {
        let mut floor = Floor { areas, homes, edges, panel };
        (0..TIDYINGS).flat_map(|_| 0..pieces.len()).for_each(|piece| floor.tidy(piece));
        return floor.areas;
    }
    areas
}

/// Where each piece would be if it were alone.
fn homes(pieces: &[Piece], panel: Area) -> Vec<Area> {
    let ranges = [0, 1].map(|axis| {
        let values = || pieces.iter().map(|piece| piece.at[axis]);
        values().fold(f64::INFINITY, f64::min)..values().fold(f64::NEG_INFINITY, f64::max)
    });
    let home = |&Piece { at, width, height }: &Piece| {
        let [east, north] = [0, 1].map(|axis| {
            let length = ranges[axis].end - ranges[axis].start;
            if length > 1e-6 { (at[axis] - ranges[axis].start) / length } else { 0.5 }
        });
        let x = panel.x + (east * f64::from((panel.width - width).max(0))).round() as i32;
        let y =
            panel.y + ((1.0 - north) * f64::from((panel.height - height).max(0))).round() as i32;
        Area { x, y, width, height }
    };
    pieces.iter().map(home).collect()
}

fn distance(a: Area, b: Area) -> i32 {
    (a.x - b.x).abs() + ROW_IN_COLUMNS * (a.y - b.y).abs()
}

fn grown(area: Area, across: i32, down: i32) -> Area {
    let Area { x, y, width, height } = area;
    Area { x: x - across, y: y - down, width: width + 2 * across, height: height + 2 * down }
}

fn are_too_close(a: Area, b: Area) -> bool {
    grown(a, 2, 1).overlaps(b)
}

fn is_within(area: Area, panel: Area) -> bool {
    panel.union(area) == panel
}

/// Searches in rings around `home`: for a place with room around it, then for any, and last below the panel.
fn nearest_free(home: Area, taken: &[Area], panel: Area) -> Area {
    let is_free = |area: &Area| taken.iter().all(|&other| !are_too_close(*area, other));
    let ring = |radius: i32| {
        (-radius..=radius).flat_map(move |down: i32| {
            let across = ROW_IN_COLUMNS * (radius - down.abs());
            [-across, across].map(|across| home.moved(Point { x: across, y: down }))
        })
    };
    let reach = panel.height + panel.width / ROW_IN_COLUMNS;
    let inside = || (0..=reach).flat_map(ring).filter(|&area| is_within(area, panel));
    let is_clear = |area: &Area| taken.iter().all(|&other| !grown(*area, 1, 0).overlaps(other));
    let below = || (panel.y..).map(|y| Area { y, ..home }).find(is_free);
    inside().find(is_free).or_else(|| inside().find(is_clear)).or_else(below).unwrap_or(home)
}

struct Floor<'a> {
    areas: Vec<Area>,
    homes: Vec<Area>,
    edges: &'a [Edge],
    panel: Area,
}

impl Floor<'_> {
    fn tidy(&mut self, piece: usize) {
        let start = self.areas[piece];
        let mut best = start;
        let mut least = self.cost(piece);
        let shifts = SHIFTS_DOWN.iter().flat_map(|&y| SHIFTS_ACROSS.map(|x| Point { x, y }));
        for area in shifts.map(|shift| start.moved(shift)) {
            let mut others = self.areas.iter().enumerate().filter(|&(other, _)| other != piece);
            // Straying alone may cost more than all the flaws that it could mend.
            if distance(area, self.homes[piece]) < least
                && is_within(area, self.panel)
                && others.all(|(_, &other)| !are_too_close(area, other))
            {
                self.areas[piece] = area;
                let cost = self.cost(piece);
                if cost < least {
                    least = cost;
                    best = area;
                }
            }
        }
        self.areas[piece] = best;
    }

    fn line(&self, edge: &Edge) -> [[f64; 2]; 2] {
        edge.ends.map(|end| self.areas[end].centre()).map(|at| [at.x, at.y].map(f64::from))
    }

    fn passes_under(&self, edge: &Edge, piece: usize) -> bool {
        let area = self.areas[piece];
        let [left, top] = [area.x, area.y].map(|side| f64::from(side) - 0.5);
        let [right, bottom] = [area.right(), area.bottom()].map(|side| f64::from(side) + 0.5);
        let diagonals = [[[left, top], [right, bottom]], [[left, bottom], [right, top]]];
        !edge.ends.contains(&piece) && diagonals.into_iter().any(|it| cross(it, self.line(edge)))
    }

    /// All that depends on where this piece is.
    fn cost(&self, piece: usize) -> i32 {
        let mut cost = distance(self.areas[piece], self.homes[piece]);
        for edge in self.edges {
            if !edge.ends.contains(&piece) {
                cost += HIDDEN_LINE * i32::from(self.passes_under(edge, piece));
                continue;
            }
            let hiding = (0..self.areas.len()).filter(|&other| self.passes_under(edge, other));
            let crossing = self.edges.iter().filter(|it| cross(self.line(it), self.line(edge)));
            let [a, b] = edge.ends.map(|end| self.areas[end]);
            cost += HIDDEN_LINE * hiding.count() as i32
                + CROSSING * crossing.count() as i32
                + SHORT_LINE * i32::from(grown(a, edge.label + 4, 1).overlaps(b));
        }
        cost
    }
}
