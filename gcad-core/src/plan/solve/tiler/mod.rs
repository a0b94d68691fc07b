//! The search that covers each floor with whole rectangles.
//!
//! Each unplaced space keeps the set of placements that go with those made. The spaces of one of the
//! [`Classes`] share a set, and every other space is a class by itself.

mod choice;
mod filter;
mod node;
mod placements;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::estimate::estimate;
use super::sketcher::Sketcher;
use super::tree::{Next, Question, Tree, Work};
use crate::plan::brief::{Brief, Weights};
use crate::plan::formula::Formula;
use crate::plan::layout::{Block, Set, members};
use crate::plan::relations;
use crate::plan::symmetry::Classes;
use crate::space::Direction;
use filter::Filter;
use node::{Domain, Node};
use placements::Placements;

/// A row of cells has to fit in a word.
const LONGEST_SIDE: i32 = 63;
const MOST_PLACEMENTS: usize = 500_000;
/// The values of [`Tiler::haste`] that are compared.
const HASTES: [u32; 2] = [4096, 1];
/// The work allowed for trying one floor by itself.
const SIFTING: Work = 30_000_000;

pub(super) struct Tiler {
    /// The smallest sets first, since they are the likeliest to run out.
    classes: Vec<Class>,
    interchangeable: Classes,
    floors: Vec<Set>,
    /// For each space, the rules about it, each with the other blocks that it needs.
    filters: Vec<Vec<(Set, Filter)>>,
    contours: Vec<Block>,
    weights: Weights,
    /// A hub is placed next once it has fewer than this times the options of anything else.
    haste: u32,
    root: Node,
}

struct Class {
    /// In the order in which they rise.
    spaces: Vec<usize>,
    floors: Set,
    /// Whether rules tie it to most of its floor, as they do a corridor. Placing it then narrows all the rest.
    is_hub: bool,
    placements: Placements,
    /// For each placement, the least cost of it and all after it.
    least_costs: Vec<f64>,
    /// Where its words start among a node's.
    offset: usize,
}

impl Tiler {
    /// The search and an estimate of its work. `None` if the brief has gaps or too many placements.
    pub(super) fn new(brief: &Arc<Brief>, ceiling: f64) -> Option<(Tiler, f64)> {
        let is_small = brief.extent.iter().all(|&(_, most)| most <= LONGEST_SIDE);
        (is_small && brief.floors.iter().all(|floor| !floor.has_gaps)).then_some(())?;
        let (Classes(mut groups), mut formulas) = Classes::of(brief, 2);
        let sketcher = &Sketcher::with_classes_from(2, brief.clone(), false)?;
        if brief.extent.iter().any(|(least, most)| least < most) {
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
            let blocks = Placements::list(brief, &formulas, sketcher, spaces[0], allowed)?;
            allowed -= blocks.len();
            lists.push((spaces, blocks));
        }
        let mut tiler = Tiler::from_lists(brief, &formulas, lists);
        let mut work = tiler.tune(ceiling);
        // Otherwise each layout of one floor would find out afresh what cannot be done on the next.
        for floor in (0..brief.floors.len()).filter(|_| brief.floors.len() > 1) {
            if let Some(lists) = tiler.sift(floor) {
                tiler = Tiler::from_lists(brief, &formulas, lists);
                work = tiler.tune(ceiling);
            }
        }
        Some((tiler, work))
    }

    fn from_lists(
        brief: &Brief,
        formulas: &[Formula],
        mut lists: Vec<(Vec<usize>, Vec<Block>)>,
    ) -> Tiler {
        let [x, y] = brief.extent;
        let contour = brief.contour();
        let scopes: Vec<Set> = formulas.iter().map(Formula::scope).collect();
        lists.sort_by_key(|(_, blocks)| blocks.len());
        let mut classes = Vec::new();
        let mut bits = Vec::new();
        let mut domains = Vec::new();
        for (spaces, blocks) in lists {
            let floors = brief.floors_of(spaces[0]);
            let offset = bits.len();
            let with = |sets: &mut dyn Iterator<Item = Set>| {
                let union =
                    sets.filter(|set| set >> spaces[0] & 1 == 1).fold(0, |all, set| all | set);
                (union & !(1 << contour)).count_ones()
            };
            let is_hub = 3 * with(&mut scopes.iter().copied())
                > 2 * with(&mut brief.floors.iter().map(|it| it.spaces.word()));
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
            let placements = Placements::new(blocks, x.1.max(y.1));
            bits.resize(
                offset + placements.words,
                if placements.blocks.is_empty() { 0 } else { u64::MAX },
            );
            classes.push(Class { spaces, floors, is_hub, placements, least_costs, offset });
        }
        let filters: Vec<Vec<_>> = (0..contour)
            .map(|space| {
                let about =
                    formulas.iter().zip(&scopes).filter(|&(_, scope)| scope >> space & 1 == 1);
                let shared = about.filter(|&(_, &scope)| scope != 1 << space);
                // What is asked of the same spaces is one filter.
                let mut by_others = BTreeMap::<Set, Vec<Formula>>::new();
                shared.for_each(|(it, scope)| {
                    by_others.entry(scope & !(1 << space)).or_default().push(it.clone())
                });
                by_others
                    .into_iter()
                    .map(|(others, all)| (others, Filter::new(&Formula::all(all), space)))
                    .collect()
            })
            .collect();
        let spare_rows = filters.iter().flatten().map(|(_, filter)| filter.spare_rows()).max();
        let widest = classes.last().map_or(0, |class| class.placements.words);
        let limits = brief.limits(contour);
        let contours = (x.0..=x.1)
            .flat_map(|x| (y.0..=y.1).map(move |y| Block::new(0, 0, x as i16, y as i16)));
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
        Tiler {
            interchangeable: Classes(groups.filter(|spaces| spaces.len() > 1).collect()),
            classes,
            floors: brief.floors.iter().map(|floor| floor.spaces.word()).collect(),
            filters,
            contours: contours.filter(|&block| limits.holds(&vec![block; contour + 1])).collect(),
            weights: brief.weights.clone(),
            haste: 1,
            root,
        }
    }

    /// Sets the haste that promises the least work, and returns that work.
    fn tune(&mut self, ceiling: f64) -> f64 {
        let mut best = (f64::INFINITY, 1);
        let count = if self.classes.iter().any(|class| class.is_hub) { HASTES.len() } else { 1 };
        for &haste in &HASTES[..count] {
            self.haste = haste;
            let work = estimate(self, ceiling, best.0);
            best = if work < best.0 { (work, haste) } else { best };
        }
        self.haste = best.1;
        best.0
    }

    /// Keeps of one floor's placements those that some tiling of it uses. `None` if that takes too long.
    fn sift(&self, floor: usize) -> Option<Vec<(Vec<usize>, Vec<Block>)>> {
        let mut used = vec![false; 64 * self.root.bits.len()];
        let mut nodes = vec![self.root.clone(); self.floors[floor].count_ones() as usize + 2];
        let mut work = 0;
        self.mark_used(floor, &mut nodes, &mut used, &mut work)?;
        let list = |class: &Class| {
            let blocks = class.placements.blocks.iter().zip(&used[64 * class.offset..]);
            let kept = blocks.filter(|&(_, &is_used)| is_used || class.floors >> floor & 1 == 0);
            (class.spaces.clone(), kept.map(|(&block, _)| block).collect())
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
        let (node, below) = nodes.split_first_mut().filter(|_| *work < SIFTING)?;
        let question = match node.placed {
            0 => Question::Contour,
            placed if self.floors[floor] & !placed == 0 => return Some(true),
            _ => match self.choose(node, floor, work) {
                Next::Ask(question) => question,
                _ => return Some(false),
            },
        };
        let mut answers = Vec::new();
        let mut is_any = false;
        self.options(node, question, &mut answers);
        for answer in answers {
            if self.answer(node, (question, answer), f64::INFINITY, &mut below[0], work)
                && self.mark_used(floor, below, used, work)?
            {
                is_any = true;
                used.get_mut(answer as usize)
                    .filter(|_| node.placed != 0)
                    .into_iter()
                    .for_each(|it| *it = true);
            }
        }
        Some(is_any)
    }

    fn apply(
        &self,
        node: &Node,
        (question, answer): (Question, u32),
        child: &mut Node,
        work: &mut Work,
    ) -> Option<()> {
        child.follow(node);
        if question == Question::Contour {
            let contour = self.contours[answer as usize];
            let Weights { inner_wall, outer_wall, .. } = &self.weights;
            let half_rounds =
                self.floors.len() as f64 * f64::from(contour.width() + contour.depth());
            child.cost = (2.0 * outer_wall - inner_wall) * half_rounds;
            child.free.fill(contour.area());
            return self.place(node, (self.filters.len(), contour), 0, child, work);
        }
        let index = self.classes.partition_point(|class| 64 * class.offset <= answer as usize) - 1;
        let class = &self.classes[index];
        let domain = &mut child.domains[index];
        let position = answer as usize - 64 * class.offset;
        let space = class.spaces[class.spaces.len() - domain.left];
        let block = class.placements.blocks[position];
        domain.left -= 1;
        // The others of its class had the earlier placements in the branches before this one.
        if matches!(question, Question::Place(_)) {
            domain.first = position;
        }
        child.cost += placement_cost(&self.weights, space, class.floors, block);
        self.place(node, (space, block), class.floors, child, work)
    }
}

impl Tree for Tiler {
    type Node = Node;

    fn root(&self) -> &Node {
        &self.root
    }

    fn ask(&self, node: &Node, work: &mut Work) -> Next {
        if node.placed == 0 {
            return Next::Ask(Question::Contour);
        }
        if let Some(floor) = self.floors.iter().position(|spaces| spaces & !node.placed != 0) {
            return self.choose(node, floor, work);
        }
        Next::Layout(self.interchangeable.named(node.blocks.as_slice().into()))
    }

    fn options(&self, node: &Node, question: Question, out: &mut Vec<u32>) {
        if question == Question::Contour {
            return out.extend(0..self.contours.len() as u32);
        }
        for (index, class, domain) in node.open(self) {
            let list = |(position, word): (usize, u64)| {
                out.extend(members(word).map(|bit| (64 * (class.offset + position) + bit) as u32));
            };
            match question {
                Question::Place(asked) if index == usize::from(asked) => {
                    domain.words().zip(node.set(class, domain).iter().copied()).for_each(list);
                }
                Question::Corner { floor, at, ends } if class.floors >> floor & 1 == 1 => {
                    domain
                        .words()
                        .zip(choice::in_corner(node, class, domain, (at, ends)))
                        .for_each(list);
                }
                _ => {}
            }
        }
    }

    fn answer(
        &self,
        node: &Node,
        step: (Question, u32),
        ceiling: f64,
        child: &mut Node,
        work: &mut Work,
    ) -> bool {
        *work += 15;
        self.apply(node, step, child, work).and_then(|()| self.balance(child, ceiling)).is_some()
    }
}

/// A covered floor's inner walls are the spaces' half perimeters less the contour's.
fn placement_cost(weights: &Weights, space: usize, floors: Set, block: Block) -> f64 {
    let walls = weights.inner_wall * f64::from(block.width() + block.depth());
    f64::from(floors.count_ones()) * (weights.areas[space] * f64::from(block.area()) + walls)
}
