//! Any outline as upright sides on the lattice. A slanted side becomes a flight of small steps.

use super::lattice::Lattice;
use crate::space::polygon::{self, Polygon};

/// A side that strays no further than this from an axis, in metres, is one step.
const STEP: f64 = 0.16;
/// Steps grow until the slanted sides of a floor make no more than these, since each costs time.
const MOST_STEPS: f64 = 48.0;
/// A side is rounded outwards only from this part of a tick on, so that widths err on the safe
/// side.
const OUTWARD_FROM: f64 = 0.7;

/// An upright side, with the floor on its left.
#[derive(Clone, Copy, Debug)]
pub(in crate::plan) struct Side {
    pub(in crate::plan) from: [i32; 2],
    pub(in crate::plan) to: [i32; 2],
    /// Whether it stands for a whole side of the true outline, and is no mere step.
    pub(in crate::plan) is_whole: bool,
}

/// A piece of a true side, and the lattice line that stands for it.
struct Step {
    /// The axis that it runs along.
    axis: usize,
    level: i32,
    end: i32,
    is_whole: bool,
}

impl Side {
    pub(in crate::plan) fn length(self) -> i32 {
        (self.to[0] - self.from[0]).abs() + (self.to[1] - self.from[1]).abs()
    }

    /// Whether the floor wraps around the corner between this side and the next.
    pub(in crate::plan) fn is_reflex_before(self, next: Side) -> bool {
        let way = |side: Side| [0, 1].map(|axis| (side.to[axis] - side.from[axis]).signum());
        way(self)[0] * way(next)[1] < way(self)[1] * way(next)[0]
    }
}

/// The sides of each ring, in order. A ring may overlap itself a little, so fill it by winding
/// number.
pub(in crate::plan) fn rings(polygons: &[Polygon], lattice: &Lattice) -> Vec<Vec<Side>> {
    let stray = |[a, b]: polygon::Segment| (a.0 - b.0).abs().min((a.1 - b.1).abs());
    let all_stray: f64 = polygons.iter().flat_map(Polygon::sides).map(stray).sum();
    let step = STEP.max(all_stray / MOST_STEPS);
    let ring = |ring: &polygon::Ring| {
        let steps = polygon::sides(ring).flat_map(|side| {
            let count = (stray(side) / step).ceil().max(1.0) as u32;
            steps(side.map(|point| lattice.ticks(point)), count)
        });
        joined(&steps.collect::<Vec<_>>())
    };
    polygons.iter().flat_map(|polygon| &polygon.rings).map(ring).collect()
}

fn steps([from, to]: [[f64; 2]; 2], count: u32) -> impl Iterator<Item = Step> {
    let axis = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
    let outward = if (to[axis] > from[axis]) == (axis == 1) { 1.0 } else { -1.0 };
    (1..=count).map(move |number| {
        let at = |axis: usize, steps: f64| {
            from[axis] + (to[axis] - from[axis]) * steps / f64::from(count)
        };
        let middle = at(1 - axis, f64::from(number) - 0.5);
        Step {
            axis,
            level: (outward * (outward * middle + 1.0 - OUTWARD_FROM).floor()) as i32,
            end: at(axis, f64::from(number)).round() as i32,
            is_whole: count == 1,
        }
    })
}

/// Steps that are square to each other meet where their lines cross. Parallel ones get a riser
/// between.
fn joined(steps: &[Step]) -> Vec<Side> {
    // Each corner, and whether the side that starts there is whole.
    let mut corners = Vec::new();
    for (step, next) in steps.iter().zip(steps.iter().cycle().skip(1)) {
        let point = |along: i32, across: i32| {
            if step.axis == 0 { [along, across] } else { [across, along] }
        };
        if step.axis == next.axis {
            corners.push((point(step.end, step.level), false));
            corners.push((point(step.end, next.level), next.is_whole));
        } else {
            corners.push((point(next.level, step.level), next.is_whole));
        }
    }
    let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
    let sides = pairs.map(|(&(from, is_whole), &(to, _))| Side { from, to, is_whole });
    sides.filter(|side| side.length() > 0).collect()
}
