//! A partial tiling, and what placing one more space does to the places left for the others.

use std::ops::Range;

use super::super::tree::Work;
use super::filter::Sieve;
use super::{Class, Tiler};
use crate::plan::layout::{Block, Set, members};

pub(in crate::plan::solve) struct Node {
    /// Each class's set of placements. Only the words of its [`Domain`] mean anything.
    pub(super) bits: Vec<u64>,
    pub(super) domains: Vec<Domain>,
    pub(super) blocks: Vec<Block>,
    /// The contour counts as placed once it has its size.
    pub(super) placed: Set,
    /// The area left on each floor.
    pub(super) free: Vec<i32>,
    pub(super) cost: f64,
    pub(super) spare: Vec<u64>,
}

impl Clone for Node {
    fn clone(&self) -> Node {
        let bits = self.bits.clone();
        let domains = self.domains.clone();
        let blocks = self.blocks.clone();
        Node { bits, domains, blocks, free: self.free.clone(), spare: self.spare.clone(), ..*self }
    }
}

/// What is left for one class.
#[derive(Clone, Copy)]
pub(super) struct Domain {
    /// Its spaces that are still to be placed.
    pub(super) left: usize,
    /// Its smallest and its largest placement.
    pub(super) first: usize,
    pub(super) last: usize,
}

impl Domain {
    pub(super) fn words(self) -> Range<usize> {
        self.first / 64..self.last / 64 + 1
    }

    /// Keeps the placements in `range`, and finds the first and the last again. `None` if none is left.
    pub(super) fn trim(&mut self, set: &mut [u64], range: Range<usize>) -> Option<()> {
        let first = self.first.max(range.start);
        let last = self.last.min(range.end.checked_sub(1)?);
        (first <= last).then_some(())?;
        set[first / 64] &= u64::MAX << (first % 64);
        set[last / 64] &= u64::MAX >> (63 - last % 64);
        let mut words = (first / 64..last / 64 + 1).filter(|&word| set[word] != 0);
        let low = words.next()?;
        let high = words.next_back().unwrap_or(low);
        self.first = 64 * low + set[low].trailing_zeros() as usize;
        self.last = 64 * high + set[high].ilog2() as usize;
        Some(())
    }
}

impl Node {
    pub(super) fn set(&self, class: &Class, domain: Domain) -> &[u64] {
        &self.bits[class.offset..][domain.words()]
    }

    /// The classes with spaces left, each with its position.
    pub(super) fn open<'a>(
        &'a self,
        tiler: &'a Tiler,
    ) -> impl Iterator<Item = (usize, &'a Class, Domain)> + Clone {
        let all = tiler.classes.iter().zip(&self.domains).enumerate();
        all.filter(|(_, (_, domain))| domain.left > 0)
            .map(|(index, (class, &domain))| (index, class, domain))
    }

    /// Copies all but the sets of placements, which [`Tiler::place`] fills.
    pub(super) fn follow(&mut self, parent: &Node) {
        self.domains.copy_from_slice(&parent.domains);
        self.blocks.copy_from_slice(&parent.blocks);
        self.free.copy_from_slice(&parent.free);
        (self.placed, self.cost) = (parent.placed, parent.cost);
    }
}

impl Tiler {
    /// Puts a space or the contour into `child`, and leaves there the placements that go with it.
    pub(super) fn place(
        &self,
        parent: &Node,
        (number, block): (usize, Block),
        floors: Set,
        child: &mut Node,
        work: &mut Work,
    ) -> Option<()> {
        child.blocks[number] = block;
        child.placed |= 1 << number;
        members(floors).for_each(|floor| child.free[floor] -= block.area());
        for (class, domain) in
            self.classes.iter().zip(&mut child.domains).filter(|it| it.1.left > 0)
        {
            let words = domain.words();
            let placements = &class.placements;
            let from = &parent.bits[class.offset..][words.clone()];
            let set = &mut child.bits[class.offset..];
            match class.floors & floors {
                0 => set[words.clone()].copy_from_slice(from),
                _ => placements.copy_clear_of(block, &words, from, &mut set[words.clone()]),
            }
            *work += 8 + words.len() as Work / 2;
            let target = class.spaces[class.spaces.len() - domain.left];
            for (others, filter) in &self.filters[target] {
                if others >> number & 1 == 1 && others & !child.placed == 0 {
                    domain.trim(set, 0..usize::MAX)?;
                    let words = domain.words();
                    let mut sieve = Sieve {
                        placements,
                        words: words.clone(),
                        target,
                        blocks: &mut child.blocks,
                        work: 0,
                    };
                    let is_any_left = filter.narrow(&mut set[words], &mut child.spare, &mut sieve);
                    *work += 8 + sieve.work as Work / 6;
                    is_any_left.then_some(())?;
                }
            }
            domain.trim(set, 0..usize::MAX)?;
        }
        Some(())
    }

    /// Strikes out the placements whose area leaves too much or too little for the others, or costs too much.
    pub(super) fn balance(&self, node: &mut Node, ceiling: f64) -> Option<()> {
        if ceiling.is_finite() {
            let least = |class: &Class, domain: &Domain| class.least_costs[domain.first];
            let rest = node
                .open(self)
                .map(|(_, class, domain)| domain.left as f64 * least(class, &domain));
            let slack =
                Some(ceiling - node.cost - rest.sum::<f64>()).filter(|&slack| slack >= 0.0)?;
            for (class, domain) in
                self.classes.iter().zip(&mut node.domains).filter(|it| it.1.left > 0)
            {
                let most = least(class, domain) + slack;
                if class.least_costs[domain.last] > most {
                    let end = class.least_costs.partition_point(|&cost| cost <= most);
                    domain.trim(&mut node.bits[class.offset..], 0..end)?;
                }
            }
        }
        for floor in 0..node.free.len() {
            let areas = |class: &Class, domain: &Domain| {
                [domain.first, domain.last].map(|index| class.placements.blocks[index].area())
            };
            let mut room = node.free[floor];
            let mut need = node.free[floor];
            for (_, class, domain) in node.open(self).filter(|it| it.1.floors >> floor & 1 == 1) {
                let [least, most] = areas(class, &domain);
                room -= domain.left as i32 * least;
                need -= domain.left as i32 * most;
            }
            (room >= 0 && need <= 0).then_some(())?;
            for (class, domain) in self.classes.iter().zip(&mut node.domains) {
                if domain.left > 0 && class.floors >> floor & 1 == 1 {
                    let [least, most] = areas(class, domain);
                    if most - least > room.min(-need) {
                        let [start, end] = [most + need, least + room + 1]
                            .map(|it| class.placements.first_with_area(it));
                        domain.trim(&mut node.bits[class.offset..], start..end)?;
                    }
                }
            }
        }
        Some(())
    }
}
