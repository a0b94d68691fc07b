//! A brief posed as constraints on edges, and the node that holds what is known of them.

use std::sync::Arc;

use super::bounds::Bounds;
use super::condition::Condition;
use super::sweep::Sweep;
use crate::plan::brief::{Brief, Floor};
use crate::plan::formula::{Formula, Measure};
use crate::plan::layout::members;
use crate::plan::relations;
use crate::plan::symmetry::Classes;
use crate::space::Direction;

/// The order of a smaller group narrows the bounds by more than its few permutations cost.
const LEAST_CLASS: usize = 4;

pub(in crate::plan) struct TopologicalTree {
    pub(super) brief: Arc<Brief>,
    pub(super) lists_every_layout: bool,
    /// The clauses, then that spaces do not overlap and that their areas add up.
    pub(super) formulas: Vec<Formula>,
    /// The same, ready to be enforced.
    pub(super) conditions: Vec<Condition>,
    pub(super) classes: Classes,
    /// For each floor, the classes that are first swept on it.
    pub(super) swept: Vec<Vec<Vec<usize>>>,
    /// What the sweeps leave open of a topology, each as the ways that it can go: the order within
    /// classes, and the bearings on floors with gaps.
    pub(super) pairs: Vec<Vec<Condition>>,
    pub(super) root: Node,
}

pub(in crate::plan) struct Node {
    pub(super) bounds: Bounds,
    /// The formulas that do not yet hold for certain.
    pub(super) open: Vec<u32>,
    /// The first floor without gaps whose topology is open, and its sweep.
    pub(super) floor: usize,
    pub(super) sweep: Option<Sweep>,
    /// The pairs before this one are certain.
    pub(super) pairs_settled: usize,
}

impl Clone for Node {
    fn clone(&self) -> Node {
        Node { bounds: self.bounds.clone(), open: self.open.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Node) {
        self.bounds.clone_from(&other.bounds);
        self.open.clone_from(&other.open);
        self.floor = other.floor;
        self.sweep = other.sweep;
        self.pairs_settled = other.pairs_settled;
    }
}

impl TopologicalTree {
    /// `None` if the clauses conflict without any search.
    pub(in crate::plan) fn new(
        brief: Arc<Brief>,
        lists_every_layout: bool,
    ) -> Option<TopologicalTree> {
        TopologicalTree::with_classes_from(LEAST_CLASS, brief, lists_every_layout)
    }

    /// Its bounds then hold for each space of a class of at least so many, whatever its name turns
    /// out to be.
    pub(in crate::plan::solve) fn with_classes_from(
        least: usize,
        brief: Arc<Brief>,
        lists_every_layout: bool,
    ) -> Option<TopologicalTree> {
        let (classes, clauses) = Classes::of(&brief, least);
        let disjoint = brief.pairs.iter().map(|&(a, b)| relations::apart(a, b, 0));
        let covers = brief.floors.iter().flat_map(|floor| cover(floor, brief.contour()));
        let formulas: Vec<_> = clauses.into_iter().chain(disjoint).chain(covers).collect();
        let mut root = Node {
            bounds: Bounds::new(brief.spaces.len(), brief.extent),
            open: (0..formulas.len() as u32).collect(),
            floor: 0,
            sweep: None,
            pairs_settled: 0,
        };
        let mut swept = vec![Vec::new(); brief.floors.len()];
        for class in classes.iter() {
            let first =
                members(brief.floors_of(class[0])).find(|&floor| !brief.floors[floor].has_gaps);
            first.into_iter().for_each(|floor| swept[floor].push(class.clone()));
        }
        let pairs = classes.iter().flat_map(|class| {
            each_pair(class).map(|(a, b)| [relations::rising(&[a, b]), relations::rising(&[b, a])])
        });
        let ready = |formulas: &[Formula], bounds: &Bounds| -> Vec<_> {
            formulas.iter().map(|formula| Condition::new(formula, bounds)).collect()
        };
        let pairs = pairs.map(|ways| ready(&ways, &root.bounds)).collect();
        let mut topological = TopologicalTree {
            brief,
            lists_every_layout,
            conditions: ready(&formulas, &root.bounds),
            formulas,
            classes,
            swept,
            pairs,
            root: root.clone(),
        };
        topological.propagate(&mut root, f64::INFINITY).ok()?;
        for floor in topological.brief.floors.iter().filter(|floor| floor.has_gaps) {
            let mut spaces: Vec<_> = floor.spaces().collect();
            // The largest spaces are the most constrained, so their pairs fail first.
            spaces.sort_by_key(|&space| -root.bounds.range(Measure::Area(space)).least);
            let bearings = |(a, b)| {
                ready(&Direction::ALL.map(|side| relations::bearing(a, b, side)), &root.bounds)
            };
            topological.pairs.extend(each_pair(&spaces).map(bearings));
        }
        topological.reach_open_floor(&mut root);
        Some(TopologicalTree { root, ..topological })
    }

    /// What holds of every layout.
    pub(in crate::plan) fn bounds(&self) -> &Bounds {
        &self.root.bounds
    }

    /// Moves on from the floors that are swept or have gaps.
    pub(super) fn reach_open_floor(&self, node: &mut Node) {
        while let Some(floor) = self.brief.floors.get(node.floor) {
            let start = || Sweep::new(floor.spaces.word(), self.brief.contour());
            if !floor.has_gaps && node.sweep.get_or_insert_with(start).variable().is_some() {
                return;
            }
            (node.floor, node.sweep) = (node.floor + 1, None);
        }
    }
}

/// The spaces' areas add up to the contour's, or to no more if the floor has gaps.
fn cover(floor: &Floor, contour: usize) -> Vec<Formula> {
    let at_most = |sign: i64| {
        let spaces = floor.spaces().map(|space| (sign, Measure::Area(space)));
        Formula::Sum(spaces.chain([(-sign, Measure::Area(contour))]).collect(), 0)
    };
    if floor.has_gaps { vec![at_most(1)] } else { vec![at_most(1), at_most(-1)] }
}

/// Those among the earlier spaces come first.
fn each_pair(spaces: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    spaces.iter().enumerate().flat_map(|(index, &b)| spaces[..index].iter().map(move |&a| (a, b)))
}
