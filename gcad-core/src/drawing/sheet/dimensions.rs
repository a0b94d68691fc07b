//! Overall dimensions, and chains to the walls that show on each side. All measure to the map's lines.
//!
//! A side's chain stops at each wall that runs towards it with no other wall in front. Stops that
//! would leave a figure no room are then dropped, from the first onwards. Both ends always stay, so
//! the figures of a chain cover the whole side.

use super::{Dimension, Layer, Mark, Sheet, Text, label, text_width};
use crate::drawing::outline::lines;
use crate::drawing::{Drawing, LengthUnit, Room, Storey, Wall, along, grown};
use crate::space::{Direction, Rect};
use crate::term::TOLERANCE;

/// In points: the figures, and how far they stand from their line.
pub(in crate::drawing) const SIZE: f64 = 11.0;
pub(in crate::drawing) const GAP: f64 = 4.5;
/// From the wall to the first line, and from there to the next.
pub(in crate::drawing) const SPACING: f64 = 28.0;
/// How far the slanted stroke at each end of a dimension reaches each way.
pub(in crate::drawing) const TICK: f64 = 3.5;
/// An extension line starts so far from the wall, and reaches so far past the dimension line.
pub(in crate::drawing) const OFFSET: f64 = 5.0;
/// About the shortest dimension that has room for a figure, in points.
const SHORTEST_FIGURED: f64 = 40.0;
/// The sine of the greatest slant at which a wall is measured to: a little over a degree.
const MOST_SLANT: f64 = 0.02;

impl Sheet {
    pub(super) fn dimensions(&mut self, drawing: &Drawing, storey: &Storey) {
        let Some(bounds) = storey.bounds else { return };
        let walls = storey.walls.iter().map(|wall| Rect::between(wall.start, wall.end));
        let built = walls
            .chain(storey.rooms.iter().map(|room| room.bounds))
            .reduce(Rect::union)
            .unwrap_or(bounds);
        let outer = storey.walls.iter().map(|wall| wall.rect).fold(bounds, Rect::union);
        for side in Direction::ALL {
            let whole = along(built, !side.is_horizontal());
            let chain = self.legible(stops(drawing, storey, side, whole));
            let has_overall =
                matches!(side, Direction::South | Direction::West) && whole.1 - whole.0 > TOLERANCE;
            let rows =
                [(chain.len() > 2).then_some(chain), has_overall.then(|| vec![whole.0, whole.1])];
            for (row, stops) in rows.into_iter().flatten().enumerate() {
                let (low, high) = along(
                    grown(outer, SPACING * (row + 1) as f64 * self.point),
                    side.is_horizontal(),
                );
                for pair in stops.windows(2) {
                    self.dimension(
                        storey,
                        side,
                        if side.is_rising() { high } else { low },
                        (pair[0], pair[1]),
                    );
                }
            }
        }
        let mut taken = storey.on_sheet(grown(outer, (2.0 * SPACING + SIZE) * self.point));
        taken.x1 -= SPACING * self.point;
        if drawing.storeys.len() > 1 {
            self.text(
                Layer::Notes,
                Text::new(
                    label(&storey.name),
                    (storey.on_sheet(outer).x0, taken.y1 - 8.0 * self.point),
                    16.0,
                ),
            );
        } else {
            taken.y1 -= SPACING * self.point;
        }
        self.bounds = self.bounds.union(taken);
    }

    /// The decimals of a dimension: two, or more where the shortest that has room for a figure needs them.
    pub(in crate::drawing) fn decimals(&self) -> usize {
        let shortest =
            SHORTEST_FIGURED * self.point * self.unit.map_or(1.0, LengthUnit::in_display_units);
        (-shortest.log10().floor()).clamp(2.0, 8.0) as usize
    }

    /// The figure of a dimension, in a form that a CAD program's dimension style can give too.
    fn measure(&self, length: f64) -> String {
        let decimals = self.decimals();
        match self.unit {
            Some(unit) => {
                format!("{:.decimals$} {}", length * unit.in_display_units(), unit.display().name())
            }
            None => format!("{length:.decimals$}")
                .trim_end_matches('0')
                .trim_end_matches('.')
                .to_owned(),
        }
    }

    /// Drops the stops that would leave a figure no room.
    fn legible(&self, stops: Vec<f64>) -> Vec<f64> {
        let fits =
            |length: f64| length >= (text_width(&self.measure(length)) * SIZE + 4.0) * self.point;
        let last = stops[stops.len() - 1];
        let mut kept = vec![stops[0]];
        for &stop in &stops[1..] {
            if stop == last || (fits(stop - kept[kept.len() - 1]) && fits(last - stop)) {
                kept.push(stop);
            }
        }
        kept
    }

    fn dimension(&mut self, storey: &Storey, side: Direction, line: f64, (from, to): (f64, f64)) {
        let is_turned = side.is_horizontal();
        let point = self.point;
        // `run` and `rise` are in points, along the line and to the side where its figure stands.
        let at = |stop: f64, run: f64, rise: f64| {
            let (x, y) = if is_turned {
                (line - rise * point, stop + run * point)
            } else {
                (stop + run * point, line + rise * point)
            };
            (x + storey.shift.0, y + storey.shift.1)
        };
        let inwards = if matches!(side, Direction::South | Direction::East) { 1.0 } else { -1.0 };
        let ends = [at(from, 0.0, 0.0), at(to, 0.0, 0.0)];
        let depth = |stop| (line - face(storey, side, stop).unwrap_or(line)).abs() / point;
        let origins = [from, to].map(|stop| at(stop, 0.0, depth(stop) * inwards));
        let end_marks = |stop| {
            [
                [at(stop, -TICK, -TICK), at(stop, TICK, TICK)],
                [at(stop, 0.0, -OFFSET * inwards), at(stop, 0.0, (depth(stop) - OFFSET) * inwards)],
            ]
        };
        let strokes = [ends].into_iter().chain(end_marks(from)).chain(end_marks(to)).collect();
        let text = Text {
            is_turned,
            ..Text::new(self.measure(to - from), at(from.midpoint(to), 0.0, GAP), SIZE)
                .centred()
                .soft()
        };
        self.marks
            .push((Layer::Dimensions, Mark::Dimension(Dimension { ends, origins, strokes, text })));
    }
}

/// Whether a wall has one line to measure to, within a degree or so, and is more than a jog.
fn is_measured(drawing: &Drawing, wall: &Wall) -> bool {
    let thickness = drawing.wall_types[wall.kind].thickness;
    wall.shape.is_none() || (wall.pose().slant() < MOST_SLANT && wall.length() > 2.0 * thickness)
}

/// How far the building reaches towards one side, along the line of a stop.
fn face(storey: &Storey, side: Direction, stop: f64) -> Option<f64> {
    // Coordinates along the stop's line, and across it.
    let turned = |(x, y): (f64, f64)| if side.is_horizontal() { (x, y) } else { (y, x) };
    let is_met = |rect: Rect| {
        let (low, high) = along(grown(rect, TOLERANCE), !side.is_horizontal());
        (low..=high).contains(&stop)
    };
    let walls = storey.walls.iter().filter(|wall| is_met(wall.rect)).flat_map(Wall::footprint);
    let rooms = storey.rooms.iter().filter(|room| is_met(room.bounds)).map(Room::gross);
    let shapes: Vec<_> = walls.chain(rooms).collect();
    let crossings = shapes.iter().flat_map(|shape| shape.sides()).filter_map(|ends| {
        let [a, b] = ends.map(turned);
        let share = (stop - a.1) / (b.1 - a.1);
        if (a.1 - stop).abs() <= TOLERANCE {
            return Some(a.0);
        }
        (0.0..=1.0).contains(&share).then_some(a.0 + share * (b.0 - a.0))
    });
    crossings.reduce(if side.is_rising() { f64::max } else { f64::min })
}

/// The two ends, and the lines of the walls that run out to one side with no other wall in front of them.
fn stops(drawing: &Drawing, storey: &Storey, side: Direction, whole: (f64, f64)) -> Vec<f64> {
    let (towards, facing): (Vec<&Wall>, Vec<&Wall>) =
        storey.walls.iter().partition(|wall| wall.horizontal == side.is_horizontal());
    let shows = |wall: &&Wall| {
        let in_front = |other: &Wall| {
            // The wall that it ends at may be a little off square.
            let slack = if other.is_upright() {
                TOLERANCE
            } else {
                other.rect.width().min(other.rect.height())
            };
            if side.is_rising() {
                other.line() > wall.reach().1 + slack
            } else {
                other.line() < wall.reach().0 - slack
            }
        };
        !facing.iter().any(|other| {
            in_front(other) && (other.reach().0..=other.reach().1).contains(&wall.line())
        })
    };
    lines(
        towards
            .into_iter()
            .filter(|wall| is_measured(drawing, wall))
            .filter(shows)
            .map(Wall::line)
            .chain([whole.0, whole.1]),
    )
}
