//! The one form that every limit and rule takes: inequalities under `all` and `any`.
//!
//! Blocks are numbered as in a [`Layout`](super::Layout): the spaces, and then the contour.

use serde::{Deserialize, Serialize};

use super::layout::{AXES, Block, Set};

/// One of the two edges that a block has along each axis.
pub(super) type Edge = usize;

pub(super) fn low(block: usize) -> Edge {
    2 * block
}

pub(super) fn high(block: usize) -> Edge {
    2 * block + 1
}

/// The coordinate of one edge less that of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct Stretch {
    axis: u8,
    from: u16,
    to: u16,
}

impl Stretch {
    pub(super) fn new(axis: usize, from: Edge, to: Edge) -> Stretch {
        Stretch { axis: axis as u8, from: from as u16, to: to as u16 }
    }

    /// A block's own length.
    pub(super) fn across(block: usize, axis: usize) -> Stretch {
        Stretch::new(axis, low(block), high(block))
    }

    /// From the high edge of one block to the low edge of another.
    pub(super) fn gap(axis: usize, before: usize, after: usize) -> Stretch {
        Stretch::new(axis, high(before), low(after))
    }

    pub(super) fn parts(self) -> (usize, Edge, Edge) {
        (self.axis.into(), self.from.into(), self.to.into())
    }

    pub(super) fn reversed(self) -> Stretch {
        Stretch { from: self.to, to: self.from, ..self }
    }

    pub(super) fn at_most(self, most: i32) -> Formula {
        Formula::AtMost(self, most)
    }

    pub(super) fn at_least(self, least: i32) -> Formula {
        Formula::AtMost(self.reversed(), -least)
    }

    pub(super) fn within(self, least: i32, most: i32) -> Formula {
        Formula::all([self.at_least(least), self.at_most(most)])
    }

    pub(super) fn value(self, blocks: &[Block]) -> i32 {
        let (axis, from, to) = self.parts();
        let at = |edge: Edge| i32::from(blocks[edge / 2].corners[edge % 2][axis]);
        at(to) - at(from)
    }

    fn scope(self) -> Set {
        1 << (self.from / 2) | 1 << (self.to / 2)
    }

    fn renamed(self, name: &impl Fn(usize) -> usize) -> Stretch {
        let (axis, from, to) = self.parts();
        let edge = |edge: Edge| low(name(edge / 2)) + edge % 2;
        Stretch::new(axis, edge(from), edge(to))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Measure {
    Length(Stretch),
    Area(usize),
}

impl Measure {
    pub(super) fn value(self, blocks: &[Block]) -> i32 {
        match self {
            Measure::Length(stretch) => stretch.value(blocks),
            Measure::Area(block) => blocks[block].area(),
        }
    }

    pub(super) fn within(self, least: i32, most: i32) -> Formula {
        Formula::all([self.at_least_times(1, least), self.at_least_times(-1, -most)])
    }

    /// This, times a `sign` of 1 or -1, is at least so much.
    pub(super) fn at_least_times(self, sign: i32, least: i32) -> Formula {
        match self {
            Measure::Length(stretch) if sign > 0 => stretch.at_least(least),
            Measure::Length(stretch) => stretch.at_most(-least),
            Measure::Area(_) => Formula::Sum(vec![((-sign).into(), self)], (-least).into()),
        }
    }

    fn scope(self) -> Set {
        match self {
            Measure::Length(stretch) => stretch.scope(),
            Measure::Area(block) => 1 << block,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Formula {
    AtMost(Stretch, i32),
    /// The measures, each times its factor, add up to no more than this.
    Sum(Vec<(i64, Measure)>, i64),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    pub(super) const TRUE: Formula = Formula::All(Vec::new());

    pub(super) fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let flat: Vec<_> = parts.into_iter().flat_map(Formula::conjuncts).collect();
        <[_; 1]>::try_from(flat).map_or_else(Formula::All, |[only]| only)
    }

    pub(super) fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let disjuncts = |part| if let Formula::Any(parts) = part { parts } else { vec![part] };
        let flat: Vec<_> = parts.into_iter().flat_map(disjuncts).collect();
        <[_; 1]>::try_from(flat).map_or_else(Formula::Any, |[only]| only)
    }

    /// Formulas that must each hold for this one to.
    pub(super) fn conjuncts(self) -> Vec<Formula> {
        if let Formula::All(parts) = self { parts } else { vec![self] }
    }

    pub(super) fn negated(&self) -> Formula {
        match self {
            Formula::AtMost(stretch, most) => stretch.at_least(most + 1),
            Formula::Sum(terms, most) => {
                Formula::Sum(terms.iter().map(|&(factor, of)| (-factor, of)).collect(), -most - 1)
            }
            Formula::All(parts) => Formula::any(parts.iter().map(Formula::negated)),
            Formula::Any(parts) => Formula::all(parts.iter().map(Formula::negated)),
        }
    }

    pub(super) fn holds(&self, blocks: &[Block]) -> bool {
        match self {
            Formula::AtMost(stretch, most) => stretch.value(blocks) <= *most,
            Formula::Sum(terms, most) => {
                let term = |&(factor, of): &(i64, Measure)| factor * i64::from(of.value(blocks));
                terms.iter().map(term).sum::<i64>() <= *most
            }
            Formula::All(parts) => parts.iter().all(|part| part.holds(blocks)),
            Formula::Any(parts) => parts.iter().any(|part| part.holds(blocks)),
        }
    }

    /// The blocks that it speaks of, in a brief that fits the exact solver.
    pub(super) fn scope(&self) -> Set {
        match self {
            Formula::AtMost(stretch, _) => stretch.scope(),
            Formula::Sum(terms, _) => terms.iter().fold(0, |set, (_, of)| set | of.scope()),
            Formula::All(parts) | Formula::Any(parts) => {
                parts.iter().fold(0, |set, part| set | part.scope())
            }
        }
    }

    /// The same about other blocks, with its parts sorted so that equal formulas compare equal.
    pub(super) fn renamed(&self, name: &impl Fn(usize) -> usize) -> Formula {
        fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
            let mut items: Vec<T> = items.collect();
            items.sort();
            items
        }
        let term = |&(factor, of): &(i64, Measure)| match of {
            Measure::Length(stretch) => (factor, Measure::Length(stretch.renamed(name))),
            Measure::Area(block) => (factor, Measure::Area(name(block))),
        };
        match self {
            Formula::AtMost(stretch, most) => stretch.renamed(name).at_most(*most),
            Formula::Sum(terms, most) => Formula::Sum(sorted(terms.iter().map(term)), *most),
            Formula::All(parts) => Formula::All(sorted(parts.iter().map(|it| it.renamed(name)))),
            Formula::Any(parts) => Formula::Any(sorted(parts.iter().map(|it| it.renamed(name)))),
        }
    }

    /// A block's size limits, as they would be if it were `by` longer along an axis.
    pub(super) fn if_grown(&self, block: usize, axis: usize, by: i32) -> Formula {
        let [along, aside] = [axis, 1 - axis].map(|axis| Stretch::across(block, axis));
        let gain =
            |stretch| by * (i32::from(stretch == along) - i32::from(stretch == along.reversed()));
        let each =
            |parts: &[Formula]| parts.iter().map(|it| it.if_grown(block, axis, by)).collect();
        match self {
            Formula::AtMost(stretch, most) => stretch.at_most(most - gain(*stretch)),
            Formula::Sum(terms, most) => {
                let mut grown = terms.clone();
                let mut most = *most;
                for &(factor, of) in terms {
                    match of {
                        Measure::Length(stretch) => most -= factor * i64::from(gain(stretch)),
                        Measure::Area(_) => {
                            grown.push((factor * i64::from(by), Measure::Length(aside)));
                        }
                    }
                }
                Formula::Sum(grown, most)
            }
            Formula::All(parts) => Formula::All(each(parts)),
            Formula::Any(parts) => Formula::Any(each(parts)),
        }
    }

    /// One formula for each axis, all of which must hold.
    pub(super) fn on_both_axes(along: impl Fn(usize) -> Formula) -> Formula {
        Formula::all(AXES.map(along))
    }
}
