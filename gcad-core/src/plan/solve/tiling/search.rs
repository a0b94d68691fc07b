//! The branching of the tiling tree. A placement's value is its bit among those of all classes.

use super::branching::in_corner;
use super::model::{TilingTree, placement_cost};
use super::node::{Node, OpenClass};
use super::placements::WORD;
use crate::plan::brief::Weights;
use crate::plan::layout::members;
use crate::plan::solve::tree::{Decision, Next, Tree, Variable};
use crate::plan::solve::work::{self, Work};

impl TilingTree {
    fn apply(
        &self,
        node: &Node,
        Decision { variable, value }: Decision,
        child: &mut Node,
        work: &mut Work,
    ) -> Option<()> {
        child.follow(node);
        if variable == Variable::Contour {
            let contour = self.contours[value as usize];
            let Weights { inner_wall, outer_wall, .. } = &self.weights;
            let half_rounds =
                self.floors.len() as f64 * f64::from(contour.width() + contour.depth());
            // The spaces pay for half of their perimeters as inner wall, and the contour gives its
            // own back.
            child.cost = (2.0 * outer_wall - inner_wall) * half_rounds;
            child.free.fill(contour.area());
            return self.place(node, (self.filters.len(), contour), 0, child, work);
        }
        let index = self.classes.partition_point(|class| WORD * class.offset <= value as usize) - 1;
        let class = &self.classes[index];
        let domain = &mut child.domains[index];
        let position = value as usize - WORD * class.offset;
        let space = class.spaces[class.spaces.len() - domain.left];
        let block = class.placements.blocks[position];
        domain.left -= 1;
        // The others of its class had the earlier placements in the branches before this one.
        if matches!(variable, Variable::Place(_)) {
            domain.first = position;
        }
        child.cost += placement_cost(&self.weights, space, class.floors, block);
        self.place(node, (space, block), class.floors, child, work)
    }
}

impl Tree for TilingTree {
    type Node = Node;

    fn root(&self) -> &Node {
        &self.root
    }

    fn branch(&self, node: &Node, work: &mut Work) -> Next {
        if node.placed == 0 {
            return Next::Branch(Variable::Contour);
        }
        if let Some(floor) = self.floors.iter().position(|spaces| spaces & !node.placed != 0) {
            return self.choose(node, floor, work);
        }
        debug_assert!(node.free.iter().all(|&area| area == 0), "a floor is not covered");
        Next::Layout(self.interchangeable.named(node.blocks.as_slice().into()))
    }

    fn values(&self, node: &Node, variable: Variable, out: &mut Vec<u32>) {
        if variable == Variable::Contour {
            return out.extend(0..self.contours.len() as u32);
        }
        for OpenClass { index, class, domain } in node.open(&self.classes) {
            let list = |(position, word): (usize, u64)| {
                out.extend(
                    members(word).map(|bit| (WORD * (class.offset + position) + bit) as u32),
                );
            };
            if variable == Variable::Place(index as u8) {
                domain.words().zip(node.set(class, domain).iter().copied()).for_each(list);
            } else if let Variable::Corner { floor, corner } = variable
                && class.is_on(floor.into())
            {
                domain.words().zip(in_corner(node, class, domain, corner)).for_each(list);
            }
        }
    }

    fn assign(
        &self,
        node: &Node,
        decision: Decision,
        upper_bound: f64,
        child: &mut Node,
        work: &mut Work,
    ) -> bool {
        *work += work::CHILD;
        self.apply(node, decision, child, work)
            .and_then(|()| self.bound_costs(child, upper_bound))
            .and_then(|()| self.bound_areas(child))
            .is_some()
    }
}
