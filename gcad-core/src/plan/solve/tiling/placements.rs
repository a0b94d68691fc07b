//! Every place and size that a space can have, indexed so that a rule strikes out 64 at a time.

use std::ops::Range;

use crate::plan::brief::Brief;
use crate::plan::formula::{Formula, Stretch, high, low};
use crate::plan::interval::Interval;
use crate::plan::layout::{AXES, Block, X, Y};
use crate::plan::solve::topological::TopologicalTree;

/// The bits of a word.
pub(super) const WORD: usize = u64::BITS as usize;
/// The variants of [`Aspect`].
const ASPECTS: usize = 3;

/// What a table is about, along one axis.
#[derive(Clone, Copy)]
pub(super) enum Aspect {
    Low,
    High,
    Length,
}

/// Blocks by rising area. A set of them is a row of words, with one bit for each.
pub(super) struct Placements {
    pub(super) blocks: Vec<Block>,
    pub(super) words: usize,
    /// The greatest coordinate.
    reach: i32,
    /// For each axis, each aspect and each value from -1 to `reach`: the blocks with that value,
    /// and with no more.
    equal: Vec<u64>,
    at_most: Vec<u64>,
    /// For each area, the first block that is at least so large.
    first_with_area: Vec<u32>,
}

impl Placements {
    /// Those that the bounds and the rules about this space alone allow. `None` if there may be
    /// more than `most`.
    pub(super) fn list(
        brief: &Brief,
        formulas: &[Formula],
        topological: &TopologicalTree,
        space: usize,
        most: usize,
    ) -> Option<Vec<Block>> {
        let bounds = topological.bounds();
        let contour = brief.contour();
        let is_fixed = brief.extent.iter().all(|side| side.is_fixed());
        // A fixed contour is as good as a number, so rules about it and this space apply here too.
        let known = u64::from(is_fixed) << contour;
        let formulas = formulas.iter().filter(|it| it.scope() & !known == 1 << space);
        let (on_size, on_place): (Vec<_>, Vec<_>) =
            formulas.partition(|it| it.scope() == 1 << space);
        let mut trial =
            vec![
                Block::new(0, 0, brief.extent[X].most as i16, brief.extent[Y].most as i16);
                contour + 1
            ];
        let mut allows = |formulas: &[&Formula], block| {
            trial[space] = block;
            formulas.iter().all(|formula| formula.holds(&trial))
        };
        let range = |axis, from, to| {
            let stretch = Stretch::new(axis, from, to);
            Interval::new(bounds.least(stretch) as i16, bounds.most(stretch) as i16)
        };
        let [widths, depths] = AXES.map(|axis| range(axis, low(space), high(space)));
        let mut sizes: Vec<_> = (widths.least..=widths.most)
            .flat_map(|width| (depths.least..=depths.most).map(move |depth| (width, depth)))
            .filter(|&(width, depth)| allows(&on_size, Block::new(0, 0, width, depth)))
            .collect();
        sizes.sort_by_key(|&(width, depth)| width * depth);
        let starts = |axis, length: i16| {
            let [lows, highs] = [low, high].map(|edge| range(axis, low(contour), edge(space)));
            lows.least.max(highs.least - length)..lows.most.min(highs.most - length) + 1
        };
        let count: usize =
            sizes.iter().map(|&(x, y)| starts(X, x).len() * starts(Y, y).len()).sum();
        let places = |(width, depth)| {
            let row =
                move |y| starts(X, width).map(move |x| Block::new(x, y, x + width, y + depth));
            starts(Y, depth).flat_map(row)
        };
        (count <= most).then(|| {
            sizes.into_iter().flat_map(places).filter(|&it| allows(&on_place, it)).collect()
        })
    }

    pub(super) fn new(blocks: Vec<Block>, reach: i32) -> Placements {
        let words = blocks.len().div_ceil(WORD).max(1);
        let rows = reach as usize + 2;
        let mut equal = vec![0; AXES.len() * ASPECTS * rows * words];
        let mut first_with_area = Vec::new();
        for (index, block) in blocks.iter().enumerate() {
            let values = AXES.map(|axis| [block.low(axis), block.high(axis), block.length(axis)]);
            for (table, &value) in values.as_flattened().iter().enumerate() {
                equal[(table * rows + value as usize + 1) * words + index / WORD] |=
                    1 << (index % WORD);
            }
            first_with_area.resize(block.area() as usize + 1, index as u32);
        }
        // Each row takes in the one before it.
        let mut at_most = equal.clone();
        for table in at_most.chunks_mut(rows * words) {
            (words..table.len()).for_each(|word| table[word] |= table[word - words]);
        }
        Placements { blocks, words, reach, equal, at_most, first_with_area }
    }

    fn row(&self, axis: usize, aspect: Aspect, value: i32, words: &Range<usize>) -> Range<usize> {
        let row = (ASPECTS * axis + aspect as usize) * (self.reach as usize + 2)
            + (value.clamp(-1, self.reach) + 1) as usize;
        row * self.words + words.start..row * self.words + words.end
    }

    pub(super) fn at_most(
        &self,
        axis: usize,
        aspect: Aspect,
        value: i32,
        words: &Range<usize>,
    ) -> &[u64] {
        &self.at_most[self.row(axis, aspect, value, words)]
    }

    /// For a value from 0 to `reach`.
    pub(super) fn equal(
        &self,
        axis: usize,
        aspect: Aspect,
        value: i32,
        words: &Range<usize>,
    ) -> &[u64] {
        &self.equal[self.row(axis, aspect, value, words)]
    }

    pub(super) fn first_with_area(&self, area: i32) -> usize {
        self.first_with_area
            .get(area.max(0) as usize)
            .map_or(self.blocks.len(), |&first| first as usize)
    }

    /// Copies those of `from` that do not overlap a block.
    pub(super) fn copy_clear_of(
        &self,
        block: Block,
        words: &Range<usize>,
        from: &[u64],
        to: &mut [u64],
    ) {
        let [west, south] =
            AXES.map(|axis| self.at_most(axis, Aspect::High, block.low(axis), words));
        let [not_east, not_north] =
            AXES.map(|axis| self.at_most(axis, Aspect::Low, block.high(axis) - 1, words));
        let clear = (west.iter().zip(south).zip(not_east.iter().zip(not_north)))
            .map(|((west, south), (not_east, not_north))| west | south | !(not_east & not_north));
        to.iter_mut().zip(from).zip(clear).for_each(|((to, from), clear)| *to = from & clear);
    }
}
