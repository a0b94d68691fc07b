//! Variable ordering by the fail-first principle: the class or the corner with the fewest values.
//!
//! Some space has to fill each convex corner of the free region, so a corner is a variable too.

use super::model::{LONGEST_SIDE, TilingTree};
use super::node::{Class, Domain, Node, OpenClass};
use super::placements::Aspect;
use crate::plan::layout::{AXES, X, Y, members};
use crate::plan::solve::tree::{Corner, Next, Variable};
use crate::plan::solve::work::{self, Work};

impl TilingTree {
    /// For a floor that has spaces left.
    pub(super) fn choose(&self, node: &Node, floor: usize, work: &mut Work) -> Next {
        let on_floor = || node.open(&self.classes).filter(|open| open.class.is_on(floor));
        let mut best = Next::DeadEnd;
        let mut fewest = u32::MAX;
        for OpenClass { index, class, domain } in on_floor() {
            let hub_bias = if class.is_hub { self.hub_bias } else { 1 };
            let ways =
                count(node.set(class, domain).iter().copied(), fewest.saturating_mul(hub_bias));
            *work += work::COUNT + domain.words().len() as Work / 2;
            if ways.div_ceil(hub_bias) < fewest {
                best = Next::Branch(Variable::Place(index as u8));
                fewest = ways.div_ceil(hub_bias);
            }
        }
        if fewest == 1 {
            return best;
        }
        let left = (self.floors[floor] & !node.placed).count_ones();
        let is_sound = self.each_corner(node, floor, left, |corner| {
            let mut ways = 0;
            for OpenClass { class, domain, .. } in on_floor() {
                if ways < fewest {
                    ways += count(in_corner(node, class, domain, corner), fewest - ways);
                    *work += work::COUNT_IN_CORNER + domain.words().len() as Work / 3;
                }
            }
            if ways < fewest {
                best = Next::Branch(Variable::Corner { floor: floor as u8, corner });
                fewest = ways;
            }
            ways > 0
        });
        *work += work::CORNERS;
        if is_sound { best } else { Next::DeadEnd }
    }

    /// Visits the corners of the free region while `visit` returns true. Each has to be a corner of
    /// a space, so it returns false by itself if more than `left` of them face the same way.
    fn each_corner(
        &self,
        node: &Node,
        floor: usize,
        left: u32,
        mut visit: impl FnMut(Corner) -> bool,
    ) -> bool {
        let contour = node.blocks[node.blocks.len() - 1];
        // The free cells of each row, with a full row below and one above.
        let free = &mut [0_u64; LONGEST_SIDE as usize + 2][..contour.depth() as usize + 2];
        free[1..=contour.depth() as usize].fill((1 << contour.width()) - 1);
        for block in members(self.floors[floor] & node.placed).map(|space| node.blocks[space]) {
            let cells = (1 << block.high(X)) - (1 << block.low(X));
            free[block.low(Y) as usize + 1..=block.high(Y) as usize]
                .iter_mut()
                .for_each(|row| *row &= !cells);
        }
        let mut counts = [[0; 2]; 2];
        for (y, rows) in free.windows(2).enumerate().filter(|(_, rows)| rows[0] != rows[1]) {
            // A free cell is in a corner if the cell beyond it and the one beside it are both
            // taken.
            for (end_y, row, beyond) in [(0, rows[1], rows[0]), (1, rows[0], rows[1])] {
                for (end_x, beside) in [(0, row << 1), (1, row >> 1)] {
                    for x in members(row & !beyond & !beside) {
                        counts[end_x][end_y] += 1;
                        let corner = Corner {
                            at: [(x + end_x) as i16, y as i16],
                            ends: [end_x as u8, end_y as u8],
                        };
                        if counts[end_x][end_y] > left || !visit(corner) {
                            return false;
                        }
                    }
                }
            }
        }
        true
    }
}

/// The words of a class's placements that fill a corner.
pub(super) fn in_corner<'a>(
    node: &'a Node,
    class: &'a Class,
    domain: Domain,
    Corner { at, ends }: Corner,
) -> impl Iterator<Item = u64> + 'a {
    let [xs, ys] = AXES.map(|axis| {
        let aspect = if ends[axis] == 0 { Aspect::Low } else { Aspect::High };
        class.placements.equal(axis, aspect, at[axis].into(), &domain.words())
    });
    node.set(class, domain).iter().zip(xs.iter().zip(ys)).map(|(word, (x, y))| word & x & y)
}

/// The bits that are set, or at least `enough` of them.
fn count(words: impl Iterator<Item = u64>, enough: u32) -> u32 {
    let mut count = 0;
    for word in words.filter(|&word| word != 0) {
        count += word.count_ones();
        if count >= enough {
            break;
        }
    }
    count
}
