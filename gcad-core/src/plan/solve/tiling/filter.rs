//! A rule as a filter on the domain of one of its spaces, for when all its other blocks are placed.
//!
//! An inequality then compares one coordinate of that space with a number, so a row of a table in
//! [`Placements`] applies it to a whole word of placements at a time.

use std::ops::Range;

use super::placements::{Aspect, Placements, WORD};
use crate::plan::formula::{Edge, Formula};
use crate::plan::layout::{Block, members};
use crate::plan::solve::work;

pub(super) enum Filter {
    /// It does not speak of the target.
    Known(Formula),
    /// An aspect of the target is at most (or else more than) an offset from an edge, or from 0.
    Table {
        axis: usize,
        aspect: Aspect,
        edge: Option<Edge>,
        offset: i32,
        is_at_most: bool,
    },
    /// It has to be tried on each placement.
    Each(Formula),
    All(Vec<Filter>),
    Any(Vec<Filter>),
}

/// What a filter works with.
pub(super) struct FilterContext<'a> {
    pub(super) placements: &'a Placements,
    pub(super) words: Range<usize>,
    pub(super) target: usize,
    pub(super) blocks: &'a mut [Block],
    /// The words that it has gone through.
    pub(super) work: usize,
}

impl Filter {
    pub(super) fn new(formula: &Formula, target: usize) -> Filter {
        let each = |parts: &[Formula]| {
            let mut filters: Vec<_> = parts.iter().map(|part| Filter::new(part, target)).collect();
            filters.sort_by_key(|filter| !matches!(filter, Filter::Known(_)));
            filters
        };
        match *formula {
            _ if formula.scope() >> target & 1 == 0 => Filter::Known(formula.clone()),
            Formula::AtMost(stretch, most) => {
                let (axis, from, to) = stretch.parts();
                let end = |edge: Edge| [Aspect::Low, Aspect::High][edge % 2];
                let (aspect, edge, is_at_most) = match (from / 2 == target, to / 2 == target) {
                    (true, true) => (Aspect::Length, None, to > from),
                    (true, false) => (end(from), Some(to), false),
                    (false, _) => (end(to), Some(from), true),
                };
                Filter::Table {
                    axis,
                    aspect,
                    edge,
                    offset: if is_at_most { most } else { -most - 1 },
                    is_at_most,
                }
            }
            Formula::Sum(..) => Filter::Each(formula.clone()),
            Formula::All(ref parts) => Filter::All(each(parts)),
            Formula::Any(ref parts) => Filter::Any(each(parts)),
        }
    }

    /// The spare rows that it needs.
    pub(super) fn spare_rows(&self) -> usize {
        let most = |parts: &[Filter]| parts.iter().map(Filter::spare_rows).max().unwrap_or(0);
        match self {
            Filter::All(parts) => most(parts),
            Filter::Any(parts) => 2 + most(parts),
            Filter::Known(_) | Filter::Table { .. } | Filter::Each(_) => 0,
        }
    }

    /// Strikes out of `set` the placements that break the rule. If it returns false, all do, and
    /// `set` is void.
    #[inline]
    pub(super) fn narrow(
        &self,
        set: &mut [u64],
        spare: &mut [u64],
        context: &mut FilterContext,
    ) -> bool {
        let &Filter::Table { axis, aspect, edge, offset, is_at_most } = self else {
            return self.narrow_by_parts(set, spare, context);
        };
        let base = edge.map_or(0, |edge| context.blocks[edge / 2].corners[edge % 2][axis]);
        let row =
            context.placements.at_most(axis, aspect, i32::from(base) + offset, &context.words);
        let flip = if is_at_most { 0 } else { u64::MAX };
        let mut left = 0;
        for (word, allowed) in set.iter_mut().zip(row) {
            *word &= allowed ^ flip;
            left |= *word;
        }
        context.work += work::TABLE_ROW_WORDS + set.len();
        left != 0
    }

    fn narrow_by_parts(
        &self,
        set: &mut [u64],
        spare: &mut [u64],
        context: &mut FilterContext,
    ) -> bool {
        match self {
            Filter::Known(formula) => formula.holds(context.blocks),
            Filter::Table { .. } => self.narrow(set, spare, context),
            Filter::Each(formula) => {
                for (word, position) in set.iter_mut().zip(context.words.clone()) {
                    for bit in members(*word) {
                        context.blocks[context.target] =
                            context.placements.blocks[WORD * position + bit];
                        *word &= !(u64::from(!formula.holds(context.blocks)) << bit);
                        context.work += work::FORMULA_WORDS;
                    }
                }
                true
            }
            Filter::All(parts) => parts.iter().all(|part| part.narrow(set, spare, context)),
            Filter::Any(parts) => {
                let known =
                    parts.iter().take_while(|part| matches!(part, Filter::Known(_))).count();
                if parts[..known].iter().any(|part| part.narrow(set, spare, context)) {
                    return true;
                }
                if let [only] = &parts[known..] {
                    return only.narrow(set, spare, context);
                }
                // The result is the union of what each alternative leaves.
                let (before, spare) = spare.split_at_mut(set.len());
                let (trial, spare) = spare.split_at_mut(set.len());
                before.copy_from_slice(set);
                set.fill(0);
                parts[known..].iter().fold(false, |is_any_left, part| {
                    trial.copy_from_slice(before);
                    let is_left = part.narrow(trial, spare, context);
                    if is_left {
                        set.iter_mut().zip(&*trial).for_each(|(word, allowed)| *word |= allowed);
                    }
                    is_any_left || is_left
                })
            }
        }
    }
}
