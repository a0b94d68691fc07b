//! Estimating the work of a whole search tree from a thin sample of each level.
//!
//! This is Knuth's estimator ("Estimating the efficiency of backtrack programs", 1975), with many
//! nodes on a level in place of one: each sampled node stands for a number of others, and that
//! weight grows by the branching that the sample shows. Nothing is random, so a resumed search
//! comes to the same estimate. The constants were chosen by trial.

use super::tree::{Decision, Next, Tree, Variable};
use super::work::Work;

/// The nodes carried from one level to the next.
const SAMPLE: usize = 256;
/// The work allowed for finding them, and for a whole estimate.
const LEVEL_WORK: Work = 400_000;
const MOST_WORK: Work = 20_000_000;
/// How many nodes it takes to find the best dimensions of one topology, roughly.
const NODES_IN_A_TOPOLOGY: f64 = 50.0;
/// A prime that is larger than any level. Its multiples visit each child once, in an order that
/// spreads over all of them.
const STRIDE: u64 = 2_654_435_761;

/// The work that exploring the whole tree would take. It gives up once that passes `too_much`.
pub(super) fn estimate<T: Tree>(tree: &T, upper_bound: f64, too_much: f64) -> f64 {
    let mut level = vec![tree.root().clone()];
    let mut child = tree.root().clone();
    // How many nodes of its level each sampled one stands for.
    let mut weight = 1.0;
    let mut total = 0.0;
    let mut spent = 0;
    let mut node_work = 0.0;
    let mut values = Vec::new();
    while !level.is_empty() && total <= too_much && spent < MOST_WORK {
        let mut work = 0;
        let mut children = Vec::new();
        for node in &level {
            match tree.branch(node, &mut work) {
                // Dimensions are found by branch and bound, which a sample cannot follow.
                Next::Branch(Variable::Split(..)) => {
                    total += weight * NODES_IN_A_TOPOLOGY * node_work
                }
                Next::Branch(variable) => {
                    tree.values(node, variable, &mut values);
                    children
                        .extend(values.drain(..).map(|value| (node, Decision { variable, value })));
                }
                Next::DeadEnd | Next::Layout(_) => {}
            }
        }
        total += weight * work as f64;
        let mut next = Vec::new();
        let mut tried = 0;
        let branching = work;
        let order = (1..=children.len() as u64).map(|index| index * STRIDE % children.len() as u64);
        for (node, decision) in order.map(|index| children[index as usize]) {
            tried += 1;
            if tree.assign(node, decision, upper_bound, &mut child, &mut work) {
                next.push(child.clone());
            }
            if next.len() == SAMPLE || work - branching > LEVEL_WORK {
                break;
            }
        }
        node_work = (work - branching) as f64 / f64::from(tried.max(1));
        total += weight * children.len() as f64 * node_work;
        weight *= children.len() as f64 / f64::from(tried.max(1));
        level = next;
        spent += work;
    }
    total
}
