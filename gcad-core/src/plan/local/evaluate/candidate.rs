//! A layout with all its shapes measured, which is what rules and costs read.

use crate::plan::formula::{Formula, Measure, Stretch};
use crate::plan::local::geometry::{Frontage, Tile};
use crate::plan::local::model::{Problem, Shape, shared_border};
use crate::plan::needs::Size;

/// A layout, measured.
#[derive(Clone, Copy)]
pub(in crate::plan) struct Candidate<'a> {
    pub(in crate::plan) problem: &'a Problem,
    /// One for each slot.
    pub(in crate::plan) shapes: &'a [Shape],
    /// The contour of a brief without a unit.
    pub(in crate::plan) contour: Tile,
    /// Whether the areas are those of the built polygons, and so need no allowance.
    pub(in crate::plan) is_built: bool,
}

impl Candidate<'_> {
    pub(in crate::plan) fn size(&self, slot: usize, size: Size) -> f64 {
        let shape = &self.shapes[slot];
        match size {
            Size::X => shape.size[0],
            Size::Y => shape.size[1],
            Size::Area if self.is_built => shape.area,
            Size::Area => {
                let ground = self.problem.ground_of(slot);
                let open = self.problem.slots[slot].open_to.iter();
                let open =
                    open.map(|&it| shared_border(&shape.cells, &self.shapes[it].cells, ground));
                shape.area + open.sum::<f64>() * self.problem.partition / 2.0
            }
        }
    }

    /// The least of a measure over all pairs of two spaces' ways.
    pub(super) fn closest(&self, [a, b]: [usize; 2], measure: impl Fn(Tile, Tile) -> i32) -> i32 {
        let mut least = i32::MAX;
        for &first in &self.shapes[a].ways {
            for &second in &self.shapes[b].ways {
                least = least.min(measure(first, second));
            }
        }
        least
    }

    /// The length that a space has of a frontage.
    pub(in crate::plan) fn frontage(&self, slot: usize, frontage: &Frontage) -> f64 {
        let cells = self.shapes[slot].cells.iter();
        cells.map(|&cell| frontage.length_in(cell, self.problem.partition / 2.0)).sum()
    }

    /// A block, numbered as in a [`Formula`].
    fn block(&self, block: usize) -> Tile {
        let slots = self.problem.slots_of.get(block);
        slots.map_or(self.contour, |slots| self.shapes[slots[0]].bounds)
    }

    fn stretch(&self, stretch: Stretch) -> f64 {
        let (axis, from, to) = stretch.parts();
        let at = |edge: usize| {
            let block = self.block(edge / 2);
            [block.low, block.high][edge % 2][axis]
        };
        (at(to) - at(from)).into()
    }

    pub(super) fn formula_shortfall(&self, formula: &Formula) -> f64 {
        match formula {
            Formula::AtMost(stretch, most) => (self.stretch(*stretch) - f64::from(*most)).max(0.0),
            Formula::Sum(terms, most) => {
                let mut excess = -(*most as f64);
                let mut rate = 1.0_f64;
                for &(factor, measure) in terms {
                    let (value, change) = match measure {
                        Measure::Length(stretch) => (self.stretch(stretch), 1.0),
                        Measure::Area(block) => {
                            (self.block(block).area(), self.block(block).area().sqrt())
                        }
                    };
                    excess += factor as f64 * value;
                    rate = rate.max(factor.abs() as f64 * change);
                }
                excess.max(0.0) / rate
            }
            Formula::All(parts) => parts.iter().map(|it| self.formula_shortfall(it)).sum(),
            Formula::Any(parts) => self.least(parts.iter().map(|it| self.formula_shortfall(it))),
        }
    }

    /// The shortfall of the nearest alternative. With none, it cannot be made up.
    pub(super) fn least(&self, shortfalls: impl Iterator<Item = f64>) -> f64 {
        shortfalls.reduce(f64::min).unwrap_or(self.problem.metre)
    }
}
