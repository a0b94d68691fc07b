//! The search that settles a topology first and its dimensions afterwards, as ARCHiPLAN does.

mod bounds;
mod condition;
mod cost;
mod sweep;

use std::sync::Arc;

use super::tree::{Next, Question, Tree, Work};
use crate::plan::brief::{Brief, Floor};
use crate::plan::formula::{Formula, Measure, Stretch, low};
use crate::plan::layout::{AXES, Set, members};
use crate::plan::relations;
use crate::plan::symmetry::Classes;
use crate::space::Direction;
use bounds::{Bounds, Conflict, Outcome};
use condition::{CERTAINLY, Condition, POSSIBLY};
use sweep::Sweep;

/// Areas and sums can creep toward their bounds a unit at a time. After so many passes, branching is quicker.
const MOST_PASSES: usize = 12;
/// The order of a smaller group narrows the bounds by more than its few permutations cost.
const LEAST_CLASS: usize = 4;

pub(in crate::plan) struct Sketcher {
    brief: Arc<Brief>,
    lists_every_layout: bool,
    /// The clauses, then that spaces do not overlap and that their areas add up.
    formulas: Vec<Formula>,
    /// The same, ready to be enforced.
    conditions: Vec<Condition>,
    classes: Classes,
    /// For each floor, the classes that are first swept on it.
    swept: Vec<Vec<Vec<usize>>>,
    /// What the sweeps leave open of a topology, each as the ways that it can go: the order within
    /// classes, and the bearings on floors with gaps.
    pairs: Vec<Vec<Condition>>,
    root: Node,
}

pub(in crate::plan) struct Node {
    bounds: Bounds,
    /// The formulas that do not yet hold for certain.
    open: Vec<u32>,
    /// The first floor without gaps whose topology is open, and its sweep.
    floor: usize,
    sweep: Option<Sweep>,
    /// The pairs before this one are certain.
    pairs_settled: usize,
}

/// The open formulas that were enforced after the last change to the bounds. Until there is another
/// they would find nothing, so they are skipped. Their work still counts, and so the order in which
/// a search finds its layouts does not depend on this.
#[derive(Clone, Copy)]
struct Quiet {
    /// The position of the first.
    from: usize,
    /// [`Bounds::changes`] at that time.
    changes: usize,
    work: Work,
}

impl Clone for Node {
    fn clone(&self) -> Node {
        Node { bounds: self.bounds.clone(), open: self.open.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Node) {
        self.bounds.clone_from(&other.bounds);
        self.open.clone_from(&other.open);
        (self.floor, self.sweep, self.pairs_settled) =
            (other.floor, other.sweep, other.pairs_settled);
    }
}

impl Sketcher {
    /// `None` if the clauses conflict without any search.
    pub(in crate::plan) fn new(brief: Arc<Brief>, lists_every_layout: bool) -> Option<Sketcher> {
        Sketcher::with_classes_from(LEAST_CLASS, brief, lists_every_layout)
    }

    /// Its bounds then hold for each space of a class of at least so many, whatever its name turns out to be.
    pub(super) fn with_classes_from(
        least: usize,
        brief: Arc<Brief>,
        lists_every_layout: bool,
    ) -> Option<Sketcher> {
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
        for class in &classes.0 {
            let first =
                members(brief.floors_of(class[0])).find(|&floor| !brief.floors[floor].has_gaps);
            first.into_iter().for_each(|floor| swept[floor].push(class.clone()));
        }
        let pairs = classes.0.iter().flat_map(|class| {
            each_pair(class).map(|(a, b)| [relations::rising(&[a, b]), relations::rising(&[b, a])])
        });
        let ready = |formulas: &[Formula], bounds: &Bounds| -> Vec<_> {
            formulas.iter().map(|formula| Condition::new(formula, bounds)).collect()
        };
        let pairs = pairs.map(|ways| ready(&ways, &root.bounds)).collect();
        let mut sketcher = Sketcher {
            brief,
            lists_every_layout,
            conditions: ready(&formulas, &root.bounds),
            formulas,
            classes,
            swept,
            pairs,
            root: root.clone(),
        };
        sketcher.settle(&mut root, f64::INFINITY).ok()?;
        for floor in sketcher.brief.floors.iter().filter(|floor| floor.has_gaps) {
            let mut spaces: Vec<_> = floor.spaces().collect();
            spaces.sort_by_key(|&space| -root.bounds.range(Measure::Area(space)).0);
            let bearings = |(a, b)| {
                ready(&Direction::ALL.map(|side| relations::bearing(a, b, side)), &root.bounds)
            };
            sketcher.pairs.extend(each_pair(&spaces).map(bearings));
        }
        sketcher.reach_open_floor(&mut root);
        Some(Sketcher { root, ..sketcher })
    }

    /// What holds of every layout.
    pub(in crate::plan) fn bounds(&self) -> &Bounds {
        &self.root.bounds
    }

    /// Narrows a node's bounds by all that must hold.
    fn settle(&self, node: &mut Node, ceiling: f64) -> Outcome {
        let Node { bounds, open, sweep, .. } = node;
        let mut quiet = Quiet { from: open.len(), changes: bounds.changes, work: 0 };
        for pass in 0..MOST_PASSES {
            let before = bounds.changes;
            for block in 0..=self.brief.contour() {
                bounds.multiply(block)?;
            }
            if let Some(sweep) = sweep {
                sweep.cover_the_rest(bounds)?;
            }
            quiet = self.enforce_open(bounds, open, quiet)?;
            if ceiling.is_finite() && (pass == 0 || bounds.changes == before) {
                cost::keep_under(&self.brief, bounds, ceiling)?;
            }
            if bounds.changes == before {
                break;
            }
        }
        Ok(())
    }

    /// Enforces the open formulas once, and drops those that now hold for certain.
    fn enforce_open(
        &self,
        bounds: &mut Bounds,
        open: &mut Vec<u32>,
        last: Quiet,
    ) -> Outcome<Quiet> {
        let mut quiet = Quiet { from: 0, changes: bounds.changes, work: 0 };
        let mut kept = 0;
        let mut position = 0;
        while let Some(&index) = open.get(position) {
            if position == last.from && bounds.changes == last.changes {
                bounds.work += last.work;
                quiet.work += last.work;
                break;
            }
            let work = bounds.work;
            let holds = self.conditions[index as usize].enforce(bounds)?;
            position += 1;
            if !holds {
                open[kept] = index;
                kept += 1;
                quiet.work += bounds.work - work;
            }
            if bounds.changes != quiet.changes {
                quiet = Quiet { from: kept, changes: bounds.changes, work: 0 };
            }
        }
        open.drain(kept..position);
        Ok(quiet)
    }

    /// Moves on from the floors that are swept or have gaps.
    fn reach_open_floor(&self, node: &mut Node) {
        while let Some(floor) = self.brief.floors.get(node.floor) {
            let start = || Sweep::new(floor.spaces.word(), self.brief.contour());
            if !floor.has_gaps && node.sweep.get_or_insert_with(start).question().is_some() {
                return;
            }
            (node.floor, node.sweep) = (node.floor + 1, None);
        }
    }

    /// The first pair that is not certain to go one way.
    fn open_pair(&self, node: &Node) -> Option<usize> {
        let is_certain = |way: &Condition| way.holds::<CERTAINLY>(&node.bounds);
        let mut later = self.pairs[node.pairs_settled..].iter();
        Some(node.pairs_settled + later.position(|ways| !ways.iter().any(is_certain))?)
    }

    /// What to halve next in a settled topology: choices within rules, then sizes, then places if they matter.
    fn split(&self, node: &Node) -> Option<Question> {
        let brief = &self.brief;
        let bounds = &node.bounds;
        let open = || node.open.iter().map(|&index| &self.formulas[index as usize]);
        let halve_widest = |stretches: &mut dyn Iterator<Item = Stretch>| {
            let ranges = stretches.map(|it| (bounds.most(it) - bounds.least(it), it));
            let (range, widest) = ranges.filter(|&(range, _)| range > 0).max()?;
            Some(Question::Split(widest, bounds.least(widest) + range / 2))
        };
        let sides = |blocks: Set| {
            members(blocks).flat_map(|block| AXES.map(|axis| Stretch::across(block, axis)))
        };
        let all: Set = Set::MAX >> (63 - brief.contour());
        let priced = brief.weights.areas.iter().enumerate().filter(|&(_, &weight)| weight > 0.0);
        let priced = priced.fold(1 << brief.contour(), |set, (space, _)| set | 1 << space);
        let walls_move =
            brief.weights.inner_wall > 0.0 && brief.floors.iter().any(|floor| floor.has_gaps);
        let places = || {
            let origin = low(brief.contour());
            members(all)
                .flat_map(move |block| AXES.map(|axis| Stretch::new(axis, origin, low(block))))
        };
        let choice = |&index: &u32| self.conditions[index as usize].open_choice(bounds);
        (node.open.iter().find_map(choice).map(|(stretch, most)| Question::Split(stretch, most)))
            .or_else(|| walls_move.then(|| self.open_contact(bounds)).flatten())
            .or_else(|| halve_widest(&mut sides(priced)))
            .or_else(|| halve_widest(&mut sides(all)))
            .or_else(|| {
                let is_met = || {
                    let blocks = bounds.lowest_layout();
                    open().all(|formula| formula.holds(&blocks))
                };
                (self.lists_every_layout || walls_move || !is_met())
                    .then(|| halve_widest(&mut places()))?
            })
    }

    /// Whether a space touches the contour or a neighbour, where that is open and would save wall.
    fn open_contact(&self, bounds: &Bounds) -> Option<Question> {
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
        margins.chain(gaps).find(is_open).map(|gap| Question::Split(gap, 0))
    }

    fn apply(&self, node: &mut Node, (question, answer): (Question, u32), ceiling: f64) -> Outcome {
        let bounds = &mut node.bounds;
        match question {
            Question::Split(stretch, most) if answer == 0 => bounds.at_most(stretch, most)?,
            Question::Split(stretch, most) => bounds.at_least(stretch, most + 1)?,
            Question::Pair(pair) => {
                self.pairs[usize::from(pair)][answer as usize].enforce_inner(bounds)?;
                node.pairs_settled = usize::from(pair) + 1;
            }
            _ => node.sweep.as_mut().ok_or(Conflict)?.answer(bounds, question, answer as usize)?,
        }
        self.settle(node, ceiling)
    }
}

impl Tree for Sketcher {
    type Node = Node;

    fn root(&self) -> &Node {
        &self.root
    }

    fn ask(&self, node: &Node, work: &mut Work) -> Next {
        *work += 4 * self.brief.spaces.len() as Work;
        let question = (node.sweep.as_ref().and_then(Sweep::question))
            .or_else(|| self.open_pair(node).map(|pair| Question::Pair(pair as u16)))
            .or_else(|| self.split(node));
        question.map(Next::Ask).unwrap_or_else(|| {
            // Narrowing may have stopped short, so the last word is the formulas' own.
            let blocks = node.bounds.lowest_layout();
            let is_sound = self.formulas.iter().all(|formula| formula.holds(&blocks));
            *work += 4 * self.formulas.len() as Work;
            if is_sound { Next::Layout(self.classes.named(blocks)) } else { Next::DeadEnd }
        })
    }

    fn options(&self, node: &Node, question: Question, out: &mut Vec<u32>) {
        match question {
            Question::Split(..) => out.extend([0, 1]),
            Question::Pair(pair) => {
                let ways = (0..).zip(&self.pairs[usize::from(pair)]);
                out.extend(
                    ways.filter(|(_, way)| way.holds::<POSSIBLY>(&node.bounds)).map(|it| it.0),
                );
            }
            _ => {
                let Some(sweep) = &node.sweep else { return };
                let successions = self.swept[node.floor].iter().flat_map(|class| class.windows(2));
                let waiting =
                    successions.fold(0, |set, it| set | (sweep.unplaced >> it[0] & 1) << it[1]);
                sweep.options(&node.bounds, waiting, question, out);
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
        child.clone_from(node);
        let is_alive = self.apply(child, step, ceiling).is_ok();
        if is_alive {
            self.reach_open_floor(child);
        }
        *work += child.bounds.work;
        is_alive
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
