//! The lattice that the search works on, and how it lies in the user's coordinates.
//!
//! Three frames are in use. The user's is that of the outline. The design's is turned to the
//! outline's main direction, and is in metres here. The lattice's is the design's in whole ticks,
//! from the corner of the outline's bounds. In a brief without a unit, all three count modules.

use std::f64::consts::FRAC_PI_2;

use super::tile::Tile;
use crate::design::fabric::Placement;
use crate::plan::brief::Brief;
use crate::plan::needs::{Rule, Size};
use crate::space::Rect;
use crate::space::polygon::{self, Point, Polygon, between, dot, left_of};

/// The longest tick, in metres: outlines have jogs as small as this.
const LONGEST_TICK: f64 = 0.05;
/// Ticks in a module where areas are too exact to be met by chance on the module's own grid.
const FINE_TICKS: f64 = 16.0;
/// No side of a building is longer than so many ticks, which bounds the tables of a floor.
const MOST_TICKS: f64 = 1e6;
/// Sides whose directions differ by less than this, in radians, are meant to be parallel.
const NEARLY_PARALLEL: f64 = 0.03;
/// A main direction this close to the user's X axis is that axis, but for rounded coordinates.
const UNTURNED: f64 = 5e-4;
/// An unturned outline this near the origin keeps its own coordinates in the design.
const NEAR_ORIGIN: f64 = 1e5;
/// A length within this part of a tick of a whole number is that number.
pub(in crate::plan) const TICK_ROUNDING: f64 = 1e-6;
/// The same for the number of ticks in a module.
const STRIDE_ROUNDING: f64 = 1e-9;

#[derive(Clone, Debug)]
pub(in crate::plan) struct Lattice {
    pub(in crate::plan) placement: Placement,
    pub(in crate::plan) metres_per_unit: f64,
    /// The lattice's origin in the design's frame.
    offset: Point,
    /// In metres.
    pub(in crate::plan) tick: f64,
    /// Ticks in a module. Partitions stand on its multiples.
    pub(in crate::plan) stride: i32,
    /// Whether the search first lets partitions stand on any tick, and rounds them afterwards.
    pub(in crate::plan) is_relaxed: bool,
}

impl Lattice {
    pub(in crate::plan) fn of(brief: &Brief) -> Lattice {
        let mut lattice = Lattice {
            placement: Placement::NONE,
            metres_per_unit: 1.0,
            offset: (0.0, 0.0),
            tick: 1.0,
            stride: 1,
            is_relaxed: false,
        };
        let Some(unit) = brief.needs.unit else { return lattice };
        lattice.metres_per_unit = unit.metres();
        let outlines = || brief.needs.sites.iter().map(|site| &site.outline);
        let angle = main_direction(outlines());
        lattice.placement.x_axis = (angle.cos(), angle.sin());
        let bounds = outlines().filter_map(|it| lattice.polygon(it).bounds()).reduce(Rect::union);
        let bounds = bounds.unwrap_or(Rect::between((0.0, 0.0), (0.0, 0.0)));
        let corner = (bounds.x0 / unit.metres(), bounds.y0 / unit.metres());
        if angle == 0.0 && corner.0.abs().max(corner.1.abs()) < NEAR_ORIGIN {
            lattice.offset = (bounds.x0, bounds.y0);
        } else {
            lattice.placement.origin = lattice.placement.point(corner);
        }

        let module = brief.module() * unit.metres();
        lattice.is_relaxed = has_exact_areas(brief);
        // A module is a whole number of ticks: as many as are wanted, if the tables can afford
        // them.
        let wanted = (module / LONGEST_TICK - STRIDE_ROUNDING).ceil();
        let wanted = if lattice.is_relaxed { wanted.max(FINE_TICKS) } else { wanted };
        let affordable = MOST_TICKS * module / bounds.width().max(bounds.height());
        let stride = wanted.min(affordable.floor()).clamp(1.0, MOST_TICKS);
        lattice.stride = stride as i32;
        lattice.tick = module / stride;
        lattice
    }

    /// A point of the user's, in the design's frame.
    pub(in crate::plan) fn point(&self, point: Point) -> Point {
        let Placement { origin, x_axis } = self.placement;
        let vector = between(origin, point);
        let scale = self.metres_per_unit;
        (dot(vector, x_axis) * scale, dot(vector, left_of(x_axis)) * scale)
    }

    /// A polygon of the user's, in the design's frame.
    pub(in crate::plan) fn polygon(&self, polygon: &Polygon) -> Polygon {
        polygon.mapped(|point| self.point(point))
    }

    /// A point of the design, in ticks.
    pub(in crate::plan) fn ticks(&self, point: Point) -> [f64; 2] {
        let (x, y) = between(self.offset, point);
        [x / self.tick, y / self.tick]
    }

    /// A tile in the design's frame.
    pub(in crate::plan) fn rect(&self, tile: Tile) -> Rect {
        let place =
            |[x, y]: [i32; 2]| polygon::along(self.offset, (f64::from(x), f64::from(y)), self.tick);
        Rect::between(place(tile.low), place(tile.high))
    }

    /// Ticks in one of the brief's own lengths.
    pub(in crate::plan) fn scale(&self) -> f64 {
        self.metres_per_unit / self.tick
    }
}

/// The multiple of `stride` that is nearest to a coordinate.
pub(in crate::plan) fn rounded(at: f64, stride: i32) -> i32 {
    // Casting is much quicker than `round` where the processor has no instruction for that.
    let steps = at / f64::from(stride);
    ((steps + 0.5_f64.copysign(steps)) as i32).saturating_mul(stride)
}

/// Whether moving one wall by a module or two can take some space right through its range of areas.
fn has_exact_areas(brief: &Brief) -> bool {
    brief.needs.rules.iter().any(|stated| {
        let Rule::Size { size: Size::Area, range, .. } = stated.rule else { return false };
        range.least < range.most
            && range.most - range.least < 2.0 * brief.module() * range.most.sqrt()
    })
}

/// The angle, within an eighth of a turn of the X axis, that most of the outlines' length runs
/// along or square to: the weighted median of the heaviest bundle of nearly parallel sides.
fn main_direction<'a>(outlines: impl Iterator<Item = &'a Polygon>) -> f64 {
    let reduced = |angle: f64| angle - (angle / FRAC_PI_2).round() * FRAC_PI_2;
    let side = |side| {
        let (x, y) = polygon::heading(side);
        (reduced(y.atan2(x)), polygon::length(side))
    };
    let sides: Vec<(f64, f64)> = outlines.flat_map(Polygon::sides).map(side).collect();
    let bundle = |around: f64| {
        let turns = sides.iter().map(move |&(angle, length)| (reduced(angle - around), length));
        turns.filter(|(turn, _)| turn.abs() < NEARLY_PARALLEL)
    };
    let weight = |around: f64| bundle(around).map(|(_, length)| length).sum::<f64>();
    let weighed = sides.iter().map(|&(angle, _)| (weight(angle), angle));
    let Some((total, around)) = weighed.max_by(|(a, _), (b, _)| a.total_cmp(b)) else { return 0.0 };
    let mut turns: Vec<_> = bundle(around).collect();
    turns.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let mut left = total / 2.0;
    let median = turns.iter().find(|(_, length)| {
        left -= length;
        left <= 0.0
    });
    let angle = reduced(around + median.map_or(0.0, |(turn, _)| *turn));
    if angle.abs() < UNTURNED { 0.0 } else { angle }
}
