//! The invariants of trees, moves, scores and chains.

use super::balance::Balance;
use super::chain::Chain;
use super::moves::Mover;
use super::random::Random;
use super::score::{Acceptance, Score};
use super::start;
use super::tree::Tree;
use crate::plan::brief::Brief;
use crate::plan::local::geometry::Tile;
use crate::plan::local::model::{Cell, Problem};

/// Between them, these two allow every move.
const HOUSE: &str = "(plan p (units m)
    (floor f (outline (0 0) (9 0) (10 7) (0 7)) (room a (count 3) (area 9 20) (window))
      (corridor hall (parts any)) (stairs s (area 3 6)))
    (floor g (gaps) (room b (count 2) (area 9 20) (parts 2)) (stairs s))
    (enter hall))";
const OPEN_CONTOUR: &str =
    "(plan p (floor f (x 8 14) (y 8 14) (room a (count 4) (area 20 40)) (room b))
    (adjacent a b 2) (minimize (wall-length 1)))";

fn problem(text: &str) -> Problem {
    Problem::new(Brief::from_text(text), &[], &[])
}

#[test]
fn moves_keep_a_tree_valid_and_its_score_exact() {
    for problem in [HOUSE, OPEN_CONTOUR].map(problem) {
        let random = &mut Random::new(1);
        let mut tree = (0..20).find_map(|_| start::tree(&problem, 1, random)).unwrap();
        let mut score = Score::of(&problem, &tree);
        let divisible: Vec<_> =
            (0..problem.slots.len()).filter(|&it| problem.slots[it].most_cells > 1).collect();
        let weights = vec![1.0; problem.rules.len()];
        let mut verdicts = [0; 2];
        for _ in 0..1000 {
            let mut moved = tree.clone();
            let mut mover = Mover {
                problem: &problem,
                tree: &mut moved,
                score: &score,
                balance: &mut Balance::default(),
                random,
                broken: &[],
                divisible: &divisible,
                stride: 1,
            };
            if mover.make().is_none() {
                continue;
            }
            assert!(moved.is_valid());
            let acceptance = Acceptance { weights: &weights, terms: 1.0, threshold: 2.0 };
            let is_accepted = score.consider(&problem, &tree, &moved, acceptance);
            verdicts[usize::from(is_accepted)] += 1;
            tree = if is_accepted { moved } else { tree };
            assert_eq!(score.rank(), Score::of(&problem, &tree).rank());
        }
        assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
    }
}

#[test]
fn only_a_guillotine_layout_has_a_tree() {
    let problem = problem(OPEN_CONTOUR);
    let contour = Tile { low: [0, 0], high: [9, 9] };
    let cells = |corners: [[i32; 4]; 5]| -> Vec<_> {
        let cell = |(slot, [x0, y0, x1, y1]): (usize, [i32; 4])| Cell {
            slot,
            tile: Tile { low: [x0, y0], high: [x1, y1] },
        };
        corners.into_iter().enumerate().map(cell).collect()
    };
    let sliced = cells([[0, 0, 6, 3], [6, 0, 9, 3], [0, 3, 3, 9], [3, 6, 9, 9], [3, 3, 9, 6]]);
    let mut tree = Tree::of(&problem, &sliced, contour).unwrap();
    assert!(tree.is_valid() && tree.cells() == sliced);
    tree.nodes[0].cell.high[0] -= 1;
    assert!(!tree.is_valid());

    let pinwheel = cells([[0, 0, 6, 3], [6, 0, 9, 6], [3, 6, 9, 9], [0, 3, 3, 9], [3, 3, 6, 6]]);
    assert!(Tree::of(&problem, &pinwheel, contour).is_none());
}

#[test]
fn a_chain_goes_on_from_its_saved_state_as_if_it_had_not_stopped() {
    let problem = problem(OPEN_CONTOUR);
    let saved = |chain: &Chain| postcard::to_stdvec(chain).unwrap();
    let mut whole = Chain::new(&problem, 7, None, false);
    let reports = whole.advance(&problem, 120);
    assert!(reports.iter().any(|(_, report)| report.violation == 0 && !report.is_interim));
    let mut paused = Chain::new(&problem, 7, None, false);
    for evaluations in [1, 50, 69] {
        paused.advance(&problem, evaluations);
        paused = postcard::from_bytes(&saved(&paused)).unwrap();
    }
    assert_eq!(saved(&paused), saved(&whole));
}
