//! Which rooms touch, along what length, and through how many doors.
//!
//! For each axis, the rooms' sides along it are sorted by line and by position, in two lists by the
//! way that they run. A binary search finds the sides of one list that overlap a side of the other.
//! A door counts for the contact that its middle lies in. Slanted sides are left out.

use std::collections::BTreeMap;

use super::Section;
use super::table::Measure::{Count, Length, Name};
use super::table::{Table, row};
use crate::drawing::{Drawing, OpeningKind, Storey, along, sides};
use crate::space::Rect;
use crate::term::TOLERANCE;

/// Contact lengths between the rooms of all storeys.
#[derive(Clone, Debug, Default)]
pub(super) struct Matrix {
    /// With the storey's name in front, if there are several.
    pub(super) rooms: Vec<String>,
    /// The lower position comes first.
    lengths: BTreeMap<(usize, usize), f64>,
}

impl Matrix {
    pub(super) fn length(&self, a: usize, b: usize) -> f64 {
        self.lengths.get(&(a.min(b), a.max(b))).copied().unwrap_or(0.0)
    }
}

pub(super) fn adjacency(drawing: &Drawing) -> (Table, Matrix) {
    let columns = [
        Name.column("storey"),
        Name.column("first"),
        Name.column("second"),
        Length.total("length"),
        Count.total("doors"),
    ];
    let mut table = Table::new(Section::Adjacency, "Adjacency", columns);
    let mut matrix = Matrix::default();
    for storey in &drawing.storeys {
        let base = matrix.rooms.len();
        for ((first, second), (length, doors)) in contacts(storey) {
            let row = row![
                &storey.name,
                &storey.rooms[first].name,
                &storey.rooms[second].name,
                length,
                doors
            ];
            matrix.lengths.insert((base + first, base + second), row[3].number().unwrap_or(length));
            table.rows.push(row);
        }
        let prefix =
            if drawing.storeys.len() > 1 { format!("{}: ", storey.name) } else { String::new() };
        matrix.rooms.extend(storey.rooms.iter().map(|room| format!("{prefix}{}", room.name)));
    }
    (table, matrix)
}

/// An upright side of a room.
struct Edge {
    line: f64,
    span: (f64, f64),
    room: usize,
}

/// A number that coordinates share when only rounding parts them.
fn snapped(line: f64) -> f64 {
    crate::hash::of_real(line) as i64 as f64
}

fn contacts(storey: &Storey) -> BTreeMap<(usize, usize), (f64, usize)> {
    let mut found: BTreeMap<_, (f64, usize)> = BTreeMap::new();
    for horizontal in [false, true] {
        // A room lies on the left of its sides, so those that run one way face those that run back.
        let edges = |is_rising: bool| {
            let mut edges = Vec::new();
            for (room, whole) in storey.rooms.iter().enumerate() {
                for (from, to) in whole.rings.iter().flat_map(|ring| sides(ring)) {
                    let side = Rect::between(from, to);
                    let (near, far) = along(side, !horizontal);
                    let rises = if horizontal { from.0 < to.0 } else { from.1 < to.1 };
                    if far - near <= TOLERANCE && rises == is_rising {
                        edges.push(Edge {
                            line: snapped(near),
                            span: along(side, horizontal),
                            room,
                        });
                    }
                }
            }
            edges.sort_by(|a, b| a.line.total_cmp(&b.line).then(a.span.0.total_cmp(&b.span.0)));
            edges
        };
        let tops = edges(false);
        let bottoms = edges(true);
        let doors = storey.openings.iter().filter(|opening| {
            opening.kind != OpeningKind::Window
                && storey.walls[opening.wall].horizontal == horizontal
        });
        let middle = |(low, high): (f64, f64)| low.midpoint(high);
        let mut doors: Vec<(f64, f64)> = doors
            .map(|door| {
                (snapped(storey.walls[door.wall].line()), middle(along(door.rect, horizontal)))
            })
            .collect();
        doors.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for top in &tops {
            let first = bottoms
                .partition_point(|bottom| (bottom.line, bottom.span.1) <= (top.line, top.span.0));
            for bottom in bottoms[first..]
                .iter()
                .take_while(|bottom| bottom.line == top.line && bottom.span.0 < top.span.1)
            {
                let low = top.span.0.max(bottom.span.0);
                let high = top.span.1.min(bottom.span.1);
                if top.room != bottom.room && high - low > TOLERANCE {
                    let before = |stop: f64| doors.partition_point(|&door| door < (top.line, stop));
                    let contact = found
                        .entry((top.room.min(bottom.room), top.room.max(bottom.room)))
                        .or_default();
                    *contact = (contact.0 + high - low, contact.1 + before(high) - before(low));
                }
            }
        }
    }
    found
}
