//! Guessing the size of a tree from a thin sample of each level.

use super::tree::{Next, Question, Tree, Work};

/// The nodes carried from one level to the next.
const SAMPLE: usize = 256;
/// The work allowed for finding them, and for a whole estimate.
const LEVEL_WORK: Work = 400_000;
const MOST_WORK: Work = 20_000_000;
/// How many nodes it takes to find the best dimensions of one topology, roughly.
const NODES_IN_A_TOPOLOGY: f64 = 50.0;

/// The work that a walk of the whole tree would take. It gives up once that passes `too_much`.
pub(super) fn estimate<T: Tree>(tree: &T, ceiling: f64, too_much: f64) -> f64 {
    let mut level = vec![tree.root().clone()];
    let mut child = tree.root().clone();
    // How many nodes of its level each sampled one stands for.
    let mut weight = 1.0;
    let mut total = 0.0;
    let mut spent = 0;
    let mut node_work = 0.0;
    let mut answers = Vec::new();
    while !level.is_empty() && total <= too_much && spent < MOST_WORK {
        let mut work = 0;
        let mut steps = Vec::new();
        for node in &level {
            match tree.ask(node, &mut work) {
                Next::Ask(Question::Split(..)) => total += weight * NODES_IN_A_TOPOLOGY * node_work,
                Next::Ask(question) => {
                    tree.options(node, question, &mut answers);
                    steps.extend(answers.drain(..).map(|answer| (node, (question, answer))));
                }
                Next::DeadEnd | Next::Layout(_) => {}
            }
        }
        total += weight * work as f64;
        let mut next = Vec::new();
        let mut tried = 0;
        let asking = work;
        // A prime stride visits each step once, in an order that spreads over all of them.
        let order =
            (1..=steps.len() as u64).map(|index| index * 2_654_435_761 % steps.len() as u64);
        for (node, step) in order.map(|index| steps[index as usize]) {
            tried += 1;
            if tree.answer(node, step, ceiling, &mut child, &mut work) {
                next.push(child.clone());
            }
            if next.len() == SAMPLE || work - asking > LEVEL_WORK {
                break;
            }
        }
        node_work = (work - asking) as f64 / f64::from(tried.max(1));
        total += weight * steps.len() as f64 * node_work;
        weight *= steps.len() as f64 / f64::from(tried.max(1));
        (level, spent) = (next, spent + work);
    }
    total
}
