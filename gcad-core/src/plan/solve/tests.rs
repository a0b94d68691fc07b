//! The parts of the exact solver, each against a plain way to the same answer.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::depth_first::{Budget, explore};
use super::estimate::estimate;
use super::pool::Pool;
use super::task::Task;
use super::tiling::TilingTree;
use super::topological::TopologicalTree;
use super::tree::Tree;
use super::work::Work;
use crate::plan::brief::Brief;
use crate::plan::layout::{Block, Found, Layout};

const WHOLE: Budget = Budget {
    work: Work::MAX,
    evaluations: u64::MAX,
    layouts: usize::MAX,
    upper_bound: f64::INFINITY,
    cheapest_only: false,
};

fn three_rooms() -> Arc<Brief> {
    Brief::from_text(
        "(plan p (floor f (x 4) (y 3) (room a) (room b) (room c)) (adjacent a b 2)
           (minimize (room-area a 1) (inner-wall 1)))",
    )
}

fn topological(brief: &Arc<Brief>) -> TopologicalTree {
    TopologicalTree::new(brief.clone(), true).unwrap()
}

fn tiling(brief: &Arc<Brief>) -> TilingTree {
    let (tree, _) = TilingTree::new(brief, f64::INFINITY).unwrap();
    tree
}

/// The layouts at the leaves, sorted. The task is divided at every pause.
fn leaves(tree: &impl Tree, brief: &Brief, budget: Budget) -> Vec<Layout> {
    let mut tasks = vec![Task::whole()];
    let mut layouts = Vec::new();
    while let Some(task) = tasks.pop() {
        let explored = explore(tree, &task, budget, brief);
        layouts.extend(explored.leaves.into_iter().map(|leaf| leaf.found.layout));
        if let Some(mut rest) = explored.rest {
            tasks.extend(rest.divide());
            tasks.push(rest);
        }
    }
    layouts.sort();
    layouts
}

/// Every layout of [`three_rooms`], sorted.
fn by_brute_force(brief: &Brief) -> Vec<Layout> {
    let spans =
        |end: i16| (0..end).flat_map(move |low| (low + 1..=end).map(move |high| (low, high)));
    let blocks: Vec<_> = spans(4)
        .flat_map(|(x0, x1)| spans(3).map(move |(y0, y1)| Block::new(x0, y0, x1, y1)))
        .collect();
    let is_clear = |a: Block, b: Block| a.overlap(b, 0) <= 0 || a.overlap(b, 1) <= 0;
    let mut layouts = Vec::new();
    for &a in &blocks {
        for &b in blocks.iter().filter(|&&b| is_clear(a, b) && a.contact(b) >= 2) {
            let fills = |&&c: &&Block| {
                a.area() + b.area() + c.area() == 12 && is_clear(a, c) && is_clear(b, c)
            };
            let layout = |&c| Layout { blocks: [a, b, c, Block::new(0, 0, 4, 3)].into() };
            layouts.extend(blocks.iter().filter(fills).map(layout));
        }
    }
    assert!(layouts.len() > 50 && layouts.iter().all(|layout| brief.allows(layout)));
    layouts.sort();
    layouts
}

#[test]
fn each_layout_is_at_one_leaf_of_either_tree_however_it_is_paused_and_divided() {
    let brief = three_rooms();
    let expected = by_brute_force(&brief);
    for evaluations in [1, 7, u64::MAX] {
        let budget = Budget { evaluations, ..WHOLE };
        assert_eq!(leaves(&topological(&brief), &brief, budget), expected);
        assert_eq!(leaves(&tiling(&brief), &brief, budget), expected);
    }
}

#[test]
fn an_upper_bound_prunes_only_dearer_layouts() {
    let brief = three_rooms();
    let all = by_brute_force(&brief);
    for cost in all.iter().map(|layout| brief.cost(layout) as u32).collect::<BTreeSet<_>>() {
        let budget = Budget { upper_bound: cost.into(), ..WHOLE };
        let mut expected = all.clone();
        expected.retain(|layout| brief.cost(layout) <= budget.upper_bound);
        assert_eq!(leaves(&topological(&brief), &brief, budget), expected);
        assert_eq!(leaves(&tiling(&brief), &brief, budget), expected);
    }
}

#[test]
fn a_probe_leaves_no_task_and_its_seed_decides_where_it_goes() {
    let brief = three_rooms();
    let tree = tiling(&brief);
    let first = |seed| {
        let mut explored =
            explore(&tree, &Task::probe(seed), Budget { layouts: 1, ..WHOLE }, &brief);
        assert!(explored.rest.is_none());
        explored.leaves.remove(0).found.layout
    };
    assert_eq!(first(1), first(1));
    assert!((0..8).map(first).collect::<BTreeSet<_>>().len() > 2);
}

#[test]
fn an_estimate_is_of_the_order_of_the_true_work() {
    let brief = Brief::from_text(
        "(plan p (floor f (x 5) (y 5) (room a) (room b) (room c) (room d)) (on a west))",
    );
    let tree = tiling(&brief);
    let work = explore(&tree, &Task::whole(), WHOLE, &brief).work as f64;
    let ratio = estimate(&tree, f64::INFINITY, f64::INFINITY) / work;
    // It leaves out the work of costing the layouts.
    assert!((0.3..3.0).contains(&ratio), "{ratio}");
}

#[test]
fn a_pool_keeps_the_cheapest_layout_of_its_cheapest_topologies() {
    let brief = three_rooms();
    let mut all: Vec<_> = by_brute_force(&brief).into_iter().map(|it| brief.found(it)).collect();
    let mut pool = Pool::new(3, true);
    let mut bound = f64::INFINITY;
    for found in all.iter().rev() {
        pool.offer(found.clone());
        assert!(pool.upper_bound() <= bound);
        bound = pool.upper_bound();
    }
    all.reverse();
    all.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut expected: Vec<&Found> = Vec::new();
    for found in &all {
        if expected.len() < 3 && expected.iter().all(|it| it.topology != found.topology) {
            expected.push(found);
        }
    }
    assert!(pool.iter().map(|it| &it.layout).eq(expected.iter().map(|it| &it.layout)));
    assert!(bound < expected[2].cost && bound > expected[2].cost - 1e-9);
}
