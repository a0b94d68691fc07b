//! A partial tiling, and the domains of the spaces that are still to be placed.

use std::ops::Range;

use super::placements::{Placements, WORD};
use crate::plan::layout::{Block, Set};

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
    /// Working memory for the filters.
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

/// A class that has spaces left.
#[derive(Clone, Copy)]
pub(super) struct OpenClass<'a> {
    pub(super) index: usize,
    pub(super) class: &'a Class,
    pub(super) domain: Domain,
}

impl Domain {
    pub(super) fn words(self) -> Range<usize> {
        self.first / WORD..self.last / WORD + 1
    }

    /// Keeps the placements in `range`, and finds the first and the last again. `None` if none is
    /// left.
    pub(super) fn trim(&mut self, set: &mut [u64], range: Range<usize>) -> Option<()> {
        let first = self.first.max(range.start);
        let last = self.last.min(range.end.checked_sub(1)?);
        (first <= last).then_some(())?;
        set[first / WORD] &= u64::MAX << (first % WORD);
        set[last / WORD] &= u64::MAX >> (WORD - 1 - last % WORD);
        let mut words = (first / WORD..last / WORD + 1).filter(|&word| set[word] != 0);
        let low = words.next()?;
        let high = words.next_back().unwrap_or(low);
        self.first = WORD * low + set[low].trailing_zeros() as usize;
        self.last = WORD * high + set[high].ilog2() as usize;
        Some(())
    }
}

impl Node {
    pub(super) fn set(&self, class: &Class, domain: Domain) -> &[u64] {
        &self.bits[class.offset..][domain.words()]
    }

    /// The classes with spaces left.
    pub(super) fn open<'a>(
        &'a self,
        classes: &'a [Class],
    ) -> impl Iterator<Item = OpenClass<'a>> + Clone {
        let all = classes.iter().zip(&self.domains).enumerate();
        all.filter(|(_, (_, domain))| domain.left > 0).map(|(index, (class, &domain))| OpenClass {
            index,
            class,
            domain,
        })
    }

    /// Copies all but the sets of placements, which propagation fills.
    pub(super) fn follow(&mut self, parent: &Node) {
        self.domains.copy_from_slice(&parent.domains);
        self.blocks.copy_from_slice(&parent.blocks);
        self.free.copy_from_slice(&parent.free);
        self.placed = parent.placed;
        self.cost = parent.cost;
    }
}

pub(super) struct Class {
    /// In the order in which they rise.
    pub(super) spaces: Vec<usize>,
    pub(super) floors: Set,
    /// Whether rules tie it to most of its floor, as they do a corridor. Placing it then narrows
    /// all the rest.
    pub(super) is_hub: bool,
    pub(super) placements: Placements,
    /// For each placement, the least cost of it and all after it.
    pub(super) least_costs: Vec<f64>,
    /// Where its words start among a node's.
    pub(super) offset: usize,
}

impl Class {
    pub(super) fn is_on(&self, floor: usize) -> bool {
        self.floors >> floor & 1 == 1
    }
}
