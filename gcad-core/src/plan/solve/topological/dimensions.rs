//! Branching on the dimensions of a settled topology, by halving their ranges.

use super::bounds::Bounds;
use super::model::{Node, TopologicalTree};
use crate::plan::formula::{Stretch, low};
use crate::plan::layout::{AXES, Set, members};
use crate::plan::relations;
use crate::plan::solve::tree::Variable;
use crate::space::Direction;

impl TopologicalTree {
    /// What to halve next in a settled topology: choices within rules, then sizes, then places if
    /// they matter.
    pub(super) fn split(&self, node: &Node) -> Option<Variable> {
        let brief = &self.brief;
        let bounds = &node.bounds;
        let open = || node.open.iter().map(|&index| &self.formulas[index as usize]);
        let halve_widest = |stretches: &mut dyn Iterator<Item = Stretch>| {
            let ranges = stretches.map(|it| (bounds.most(it) - bounds.least(it), it));
            let (range, widest) = ranges.filter(|&(range, _)| range > 0).max()?;
            Some(Variable::Split(widest, bounds.least(widest) + range / 2))
        };
        let sides = |blocks: Set| {
            members(blocks).flat_map(|block| AXES.map(|axis| Stretch::across(block, axis)))
        };
        let all: Set = Set::MAX >> (Set::BITS as usize - 1 - brief.contour());
        let priced = brief.weights.areas.iter().enumerate().filter(|&(_, &weight)| weight > 0.0);
        let priced = priced.fold(1 << brief.contour(), |set, (space, _)| set | 1 << space);
        // Among gaps, two spaces share a wall only if they touch, so places change the cost too.
        let walls_move =
            brief.weights.inner_wall > 0.0 && brief.floors.iter().any(|floor| floor.has_gaps);
        let places = || {
            let origin = low(brief.contour());
            members(all)
                .flat_map(move |block| AXES.map(|axis| Stretch::new(axis, origin, low(block))))
        };
        let choice = |&index: &u32| self.conditions[index as usize].open_choice(bounds);
        (node.open.iter().find_map(choice).map(|(stretch, most)| Variable::Split(stretch, most)))
            .or_else(|| walls_move.then(|| self.open_contact(bounds)).flatten())
            .or_else(|| halve_widest(&mut sides(priced)))
            .or_else(|| halve_widest(&mut sides(all)))
            .or_else(|| {
                // With all sizes fixed, the lowest layout is as cheap as any, if it is allowed.
                let is_met = || {
                    let blocks = bounds.lowest_layout();
                    open().all(|formula| formula.holds(&blocks))
                };
                (self.lists_every_layout || walls_move || !is_met())
                    .then(|| halve_widest(&mut places()))?
            })
    }

    /// Whether a space touches the contour or a neighbour, where that is open and would save wall.
    fn open_contact(&self, bounds: &Bounds) -> Option<Variable> {
        let contour = self.brief.contour();
        let margins = (0..contour)
            .flat_map(|space| Direction::ALL.map(|side| relations::margin(space, contour, side)));
        let ordered = self.brief.pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        let gaps =
            ordered.flat_map(|(a, b)| AXES.map(|axis| (axis, a, b))).filter_map(|(axis, a, b)| {
                let can_face = [(a, b), (b, a)]
                    .iter()
                    .all(|&(a, b)| bounds.least(Stretch::gap(1 - axis, a, b)) < 0);
                can_face.then(|| Stretch::gap(axis, a, b))
            });
        let is_open = |&gap: &Stretch| bounds.least(gap) == 0 && bounds.most(gap) > 0;
        margins.chain(gaps).find(is_open).map(|gap| Variable::Split(gap, 0))
    }
}
