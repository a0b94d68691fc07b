//! The branching of the topological tree.

use super::bounds::{Conflict, Outcome};
use super::condition::{CERTAINLY, Condition, POSSIBLY};
use super::model::{Node, TopologicalTree};
use super::sweep::Sweep;
use crate::plan::solve::tree::{Decision, Next, Tree, Variable};
use crate::plan::solve::work::{self, Work};

impl TopologicalTree {
    /// The first pair that is not certain to go one way.
    fn open_pair(&self, node: &Node) -> Option<usize> {
        let is_certain = |way: &Condition| way.holds::<CERTAINLY>(&node.bounds);
        let mut later = self.pairs[node.pairs_settled..].iter();
        Some(node.pairs_settled + later.position(|ways| !ways.iter().any(is_certain))?)
    }

    fn apply(&self, node: &mut Node, decision: Decision, upper_bound: f64) -> Outcome {
        let Decision { variable, value } = decision;
        let bounds = &mut node.bounds;
        match variable {
            Variable::Split(stretch, most) if value == 0 => bounds.at_most(stretch, most)?,
            Variable::Split(stretch, most) => bounds.at_least(stretch, most + 1)?,
            Variable::Pair(pair) => {
                self.pairs[usize::from(pair)][value as usize].enforce_inner(bounds)?;
                node.pairs_settled = usize::from(pair) + 1;
            }
            Variable::Filler | Variable::Lowest | Variable::Level => {
                let sweep = node.sweep.as_mut().ok_or(Conflict)?;
                debug_assert_eq!(sweep.variable(), Some(variable));
                sweep.assign(bounds, value as usize)?;
            }
            // These are the tiling tree's.
            Variable::Contour | Variable::Place(_) | Variable::Corner { .. } => {
                return Err(Conflict);
            }
        }
        self.propagate(node, upper_bound)
    }
}

impl Tree for TopologicalTree {
    type Node = Node;

    fn root(&self) -> &Node {
        &self.root
    }

    fn branch(&self, node: &Node, work: &mut Work) -> Next {
        *work += work::SCAN * self.brief.spaces.len() as Work;
        let variable = (node.sweep.as_ref().and_then(Sweep::variable))
            .or_else(|| self.open_pair(node).map(|pair| Variable::Pair(pair as u16)))
            .or_else(|| self.split(node));
        variable.map(Next::Branch).unwrap_or_else(|| {
            // Narrowing may have stopped short, so the last word is the formulas' own.
            let blocks = node.bounds.lowest_layout();
            let is_sound = self.formulas.iter().all(|formula| formula.holds(&blocks));
            *work += work::SCAN * self.formulas.len() as Work;
            if is_sound { Next::Layout(self.classes.named(blocks)) } else { Next::DeadEnd }
        })
    }

    fn values(&self, node: &Node, variable: Variable, out: &mut Vec<u32>) {
        match variable {
            Variable::Split(..) => out.extend([0, 1]),
            Variable::Pair(pair) => {
                let ways = (0..).zip(&self.pairs[usize::from(pair)]);
                out.extend(
                    ways.filter(|(_, way)| way.holds::<POSSIBLY>(&node.bounds))
                        .map(|(value, _)| value),
                );
            }
            Variable::Filler | Variable::Lowest | Variable::Level => {
                let Some(sweep) = &node.sweep else { return };
                // Symmetry breaking: a space of a class waits until the one before it is placed.
                let successions = self.swept[node.floor].iter().flat_map(|class| class.windows(2));
                let waiting =
                    successions.fold(0, |set, it| set | (sweep.unplaced >> it[0] & 1) << it[1]);
                sweep.values(&node.bounds, waiting, out);
            }
            // These are the tiling tree's.
            Variable::Contour | Variable::Place(_) | Variable::Corner { .. } => {}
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
        child.clone_from(node);
        let is_alive = self.apply(child, decision, upper_bound).is_ok();
        if is_alive {
            self.reach_open_floor(child);
        }
        *work += child.bounds.work;
        is_alive
    }
}
