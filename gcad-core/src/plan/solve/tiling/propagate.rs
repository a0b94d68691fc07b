//! What placing one more space does to the domains of the others.

use super::filter::FilterContext;
use super::model::TilingTree;
use super::node::{Class, Domain, Node};
use crate::plan::layout::{Block, Set, members};
use crate::plan::solve::work::{self, Work};

impl TilingTree {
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
            self.classes.iter().zip(&mut child.domains).filter(|(_, domain)| domain.left > 0)
        {
            let words = domain.words();
            let placements = &class.placements;
            let from = &parent.bits[class.offset..][words.clone()];
            let set = &mut child.bits[class.offset..];
            match class.floors & floors {
                0 => set[words.clone()].copy_from_slice(from),
                _ => placements.copy_clear_of(block, &words, from, &mut set[words.clone()]),
            }
            *work += work::DOMAIN_PASS + words.len() as Work / 2;
            let target = class.spaces[class.spaces.len() - domain.left];
            for (others, filter) in &self.filters[target] {
                // A rule acts once, when the last of its other blocks is placed.
                if others >> number & 1 == 1 && others & !child.placed == 0 {
                    domain.trim(set, 0..usize::MAX)?;
                    let words = domain.words();
                    let mut context = FilterContext {
                        placements,
                        words: words.clone(),
                        target,
                        blocks: &mut child.blocks,
                        work: 0,
                    };
                    let is_any_left =
                        filter.narrow(&mut set[words], &mut child.spare, &mut context);
                    *work += work::DOMAIN_PASS + context.work as Work / work::FILTERED_WORDS;
                    is_any_left.then_some(())?;
                }
            }
            domain.trim(set, 0..usize::MAX)?;
        }
        Some(())
    }

    /// Strikes out the placements that cost too much, even if all others cost their least.
    pub(super) fn bound_costs(&self, node: &mut Node, upper_bound: f64) -> Option<()> {
        if upper_bound.is_infinite() {
            return Some(());
        }
        let least = |class: &Class, domain: &Domain| class.least_costs[domain.first];
        let rest =
            node.open(&self.classes).map(|it| it.domain.left as f64 * least(it.class, &it.domain));
        let slack =
            Some(upper_bound - node.cost - rest.sum::<f64>()).filter(|&slack| slack >= 0.0)?;
        for (class, domain) in self.classes.iter().zip(&mut node.domains) {
            if domain.left == 0 {
                continue;
            }
            let most = least(class, domain) + slack;
            if class.least_costs[domain.last] > most {
                let end = class.least_costs.partition_point(|&cost| cost <= most);
                domain.trim(&mut node.bits[class.offset..], 0..end)?;
            }
        }
        Some(())
    }

    /// Strikes out the placements whose area leaves too much or too little for the others.
    pub(super) fn bound_areas(&self, node: &mut Node) -> Option<()> {
        // Placements are listed by rising area, so the ends of a domain are its extremes.
        let areas = |class: &Class, domain: &Domain| {
            [domain.first, domain.last].map(|index| class.placements.blocks[index].area())
        };
        for floor in 0..node.free.len() {
            // What is left of the floor if all are at their smallest, and if all are at their
            // largest.
            let mut room = node.free[floor];
            let mut need = node.free[floor];
            for open in node.open(&self.classes).filter(|open| open.class.is_on(floor)) {
                let [least, most] = areas(open.class, &open.domain);
                room -= open.domain.left as i32 * least;
                need -= open.domain.left as i32 * most;
            }
            (room >= 0 && need <= 0).then_some(())?;
            for (class, domain) in self.classes.iter().zip(&mut node.domains) {
                if domain.left > 0 && class.is_on(floor) {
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
