//! Preparing a tiling tree: listing the placements, compiling the rules to filters, and removing
//! the placements that no tiling of their own floor uses.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::filter::Filter;
use super::model::{LONGEST_SIDE, TilingTree, placement_cost};
use super::node::{Class, Domain, Node};
use super::placements::{Placements, WORD};
use crate::plan::brief::Brief;
use crate::plan::formula::Formula;
use crate::plan::layout::{Block, Set};
use crate::plan::relations;
use crate::plan::solve::estimate::estimate;
use crate::plan::solve::topological::TopologicalTree;
use crate::plan::solve::tree::{Decision, Next, Tree, Variable};
use crate::plan::solve::work::Work;
use crate::plan::symmetry::Classes;
use crate::space::Direction;

/// The tables take up to about 100 bytes for each placement.
const MOST_PLACEMENTS: usize = 500_000;
/// Any two interchangeable spaces gain from sharing a domain.
const LEAST_CLASS: usize = 2;
/// The values of `hub_bias` that are compared: hubs nearly always first, and no bias at all.
const HUB_BIASES: [u32; 2] = [4096, 1];
/// The work allowed for trying one floor by itself. It was chosen by trial.
const SUPPORT_WORK: Work = 30_000_000;

/// The spaces of a class, and all placements that they may take.
struct Candidates {
    spaces: Vec<usize>,
    blocks: Vec<Block>,
}

impl TilingTree {
    /// The search and an estimate of its work. `None` if the brief has gaps or too many placements.
    pub(in crate::plan::solve) fn new(
        brief: &Arc<Brief>,
        upper_bound: f64,
    ) -> Option<(TilingTree, f64)> {
        let is_small = brief.extent.iter().all(|side| side.most <= LONGEST_SIDE);
        (is_small && brief.floors.iter().all(|floor| !floor.has_gaps)).then_some(())?;
        let (classes, mut formulas) = Classes::of(brief, LEAST_CLASS);
        let mut groups: Vec<_> = classes.iter().cloned().collect();
        let topological = &TopologicalTree::with_classes_from(LEAST_CLASS, brief.clone(), false)?;
        // Placements are listed for the largest contour, so a smaller one has to rule some out.
        if brief.extent.iter().any(|side| !side.is_fixed()) {
            let inside = |space| {
                Direction::ALL
                    .map(|side| relations::margin(space, brief.contour(), side).at_least(0))
            };
            formulas.extend((0..brief.contour()).map(|space| Formula::all(inside(space))));
        }
        let grouped = groups.concat();
        groups.extend((0..brief.contour()).filter(|it| !grouped.contains(it)).map(|it| vec![it]));
        let mut lists = Vec::new();
        let mut allowed = MOST_PLACEMENTS;
        for spaces in groups {
            let blocks = Placements::list(brief, &formulas, topological, spaces[0], allowed)?;
            allowed -= blocks.len();
            lists.push(Candidates { spaces, blocks });
        }
        let mut tiling = TilingTree::from_lists(brief, &formulas, lists);
        let mut work = tiling.tune(upper_bound);
        // Otherwise each layout of one floor would find out afresh what cannot be done on the next.
        for floor in (0..brief.floors.len()).filter(|_| brief.floors.len() > 1) {
            if let Some(lists) = tiling.supported(floor) {
                tiling = TilingTree::from_lists(brief, &formulas, lists);
                work = tiling.tune(upper_bound);
            }
        }
        Some((tiling, work))
    }

    fn from_lists(brief: &Brief, formulas: &[Formula], mut lists: Vec<Candidates>) -> TilingTree {
        let [x, y] = brief.extent;
        let contour = brief.contour();
        let scopes: Vec<Set> = formulas.iter().map(Formula::scope).collect();
        lists.sort_by_key(|list| list.blocks.len());
        let mut classes = Vec::new();
        let mut bits = Vec::new();
        let mut domains = Vec::new();
        for Candidates { spaces, blocks } in lists {
            let floors = brief.floors_of(spaces[0]);
            let offset = bits.len();
            let is_hub = is_hub(brief, &scopes, spaces[0]);
            let cost = |&block: &Block| placement_cost(&brief.weights, spaces[0], floors, block);
            let mut least_costs: Vec<f64> = blocks.iter().map(cost).collect();
            (1..blocks.len())
                .rev()
                .for_each(|at| least_costs[at - 1] = least_costs[at - 1].min(least_costs[at]));
            domains.push(Domain {
                left: spaces.len(),
                first: 0,
                last: blocks.len().saturating_sub(1),
            });
            let placements = Placements::new(blocks, x.most.max(y.most));
            bits.resize(
                offset + placements.words,
                if placements.blocks.is_empty() { 0 } else { u64::MAX },
            );
            classes.push(Class { spaces, floors, is_hub, placements, least_costs, offset });
        }
        let filters: Vec<_> =
            (0..contour).map(|space| filters_on(space, formulas, &scopes)).collect();
        let spare_rows = filters.iter().flatten().map(|(_, filter)| filter.spare_rows()).max();
        let widest = classes.last().map_or(0, |class| class.placements.words);
        let limits = brief.limits(contour);
        let contours = (x.least..=x.most)
            .flat_map(|x| (y.least..=y.most).map(move |y| Block::new(0, 0, x as i16, y as i16)));
        let root = Node {
            bits,
            domains,
            blocks: vec![Block::default(); contour + 1],
            placed: 0,
            free: vec![0; brief.floors.len()],
            cost: 0.0,
            spare: vec![0; spare_rows.unwrap_or(0) * widest],
        };
        let groups = classes.iter().map(|class| class.spaces.clone());
        TilingTree {
            interchangeable: groups.filter(|spaces| spaces.len() > 1).collect(),
            classes,
            floors: brief.floors.iter().map(|floor| floor.spaces.word()).collect(),
            filters,
            contours: contours.filter(|&block| limits.holds(&vec![block; contour + 1])).collect(),
            weights: brief.weights.clone(),
            hub_bias: 1,
            root,
        }
    }

    /// Sets the bias toward hubs that promises the least work, and returns that work.
    fn tune(&mut self, upper_bound: f64) -> f64 {
        let mut least_work = f64::INFINITY;
        let mut best_bias = 1;
        let has_hub = self.classes.iter().any(|class| class.is_hub);
        for &bias in if has_hub { &HUB_BIASES[..] } else { &HUB_BIASES[..1] } {
            self.hub_bias = bias;
            let work = estimate(self, upper_bound, least_work);
            if work < least_work {
                least_work = work;
                best_bias = bias;
            }
        }
        self.hub_bias = best_bias;
        least_work
    }

    /// Keeps of one floor's placements those that some tiling of it uses. `None` if that takes too
    /// long.
    fn supported(&self, floor: usize) -> Option<Vec<Candidates>> {
        let mut used = vec![false; WORD * self.root.bits.len()];
        let mut nodes = vec![self.root.clone(); self.floors[floor].count_ones() as usize + 2];
        let mut work = 0;
        self.mark_used(floor, &mut nodes, &mut used, &mut work)?;
        let list = |class: &Class| {
            let blocks = class.placements.blocks.iter().zip(&used[WORD * class.offset..]);
            let kept = blocks.filter(|&(_, &is_used)| is_used || !class.is_on(floor));
            Candidates {
                spaces: class.spaces.clone(),
                blocks: kept.map(|(&block, _)| block).collect(),
            }
        };
        Some(self.classes.iter().map(list).collect())
    }

    /// Returns whether the first of `nodes` leads to any tiling of the floor.
    fn mark_used(
        &self,
        floor: usize,
        nodes: &mut [Node],
        used: &mut [bool],
        work: &mut Work,
    ) -> Option<bool> {
        let (node, below) = nodes.split_first_mut().filter(|_| *work < SUPPORT_WORK)?;
        let variable = match node.placed {
            0 => Variable::Contour,
            placed if self.floors[floor] & !placed == 0 => return Some(true),
            _ => match self.choose(node, floor, work) {
                Next::Branch(variable) => variable,
                Next::DeadEnd | Next::Layout(_) => return Some(false),
            },
        };
        let mut values = Vec::new();
        let mut is_any = false;
        self.values(node, variable, &mut values);
        for value in values {
            if self.assign(node, Decision { variable, value }, f64::INFINITY, &mut below[0], work)
                && self.mark_used(floor, below, used, work)?
            {
                is_any = true;
                if variable != Variable::Contour {
                    used[value as usize] = true;
                }
            }
        }
        Some(is_any)
    }
}

/// Whether rules tie a space to more than two thirds of the spaces on its floors.
fn is_hub(brief: &Brief, scopes: &[Set], space: usize) -> bool {
    let joined_by = |sets: &mut dyn Iterator<Item = Set>| {
        let union = sets.filter(|set| set >> space & 1 == 1).fold(0, |all, set| all | set);
        (union & !(1 << brief.contour())).count_ones()
    };
    let tied = joined_by(&mut scopes.iter().copied());
    3 * tied > 2 * joined_by(&mut brief.floors.iter().map(|floor| floor.spaces.word()))
}

/// The rules between a space and other blocks. What is asked of the same blocks is one filter.
fn filters_on(space: usize, formulas: &[Formula], scopes: &[Set]) -> Vec<(Set, Filter)> {
    let own = 1 << space;
    let mut by_others = BTreeMap::<Set, Vec<Formula>>::new();
    for (formula, &scope) in formulas.iter().zip(scopes) {
        // The rules about it alone went into its list of placements.
        if scope & own != 0 && scope != own {
            by_others.entry(scope & !own).or_default().push(formula.clone());
        }
    }
    let filter =
        |(others, all): (Set, Vec<Formula>)| (others, Filter::new(&Formula::all(all), space));
    by_others.into_iter().map(filter).collect()
}
