//! The measures that the search relies on, each against a plain way to the same answer.

use super::compile::shares;
use super::evaluate::Candidate;
use super::geometry::Tile;
use super::model::{Cell, Problem};
use crate::plan::brief::Brief;

fn problem(text: &str) -> Problem {
    Problem::new(Brief::from_text(text), &[], &[])
}

fn tile([x0, y0, x1, y1]: [i32; 4]) -> Tile {
    Tile { low: [x0, y0], high: [x1, y1] }
}

/// An L with a column in it, in ticks of 5 cm.
fn l_shaped_floor(spaces: &str) -> Problem {
    problem(&format!(
        "(plan p (units m) (partition 0)
           (floor f (outline (0 0) (10 0) (10 4) (5 4) (5 8) (0 8)) (obstacle column (1 1) (2 1) (2 2) (1 2)) {spaces}))"
    ))
}

#[test]
fn the_summed_area_table_agrees_with_the_true_floor() {
    let problem = l_shaped_floor("(room a)");
    let ground = problem.ground_of(0);
    let region = ground.region.as_ref().unwrap();
    assert_eq!(ground.area(ground.extent), 59.0 * 400.0);
    for x in (-10..210).step_by(23) {
        for y in (-10..170).step_by(19) {
            let cell = tile([x, y, x + 70, y + 45]);
            assert!((ground.area(cell) - region.area_in(cell)).abs() < 1e-6, "{cell:?}");
        }
    }
}

#[test]
fn a_cut_gives_the_lower_part_the_area_that_it_asks() {
    let problem = l_shaped_floor("(room a)");
    let ground = problem.ground_of(0);
    for (axis, cut) in [(0, 13), (0, 30), (0, 150), (1, 35), (1, 120)] {
        let [lower, _] = ground.bounds.split(axis, cut);
        assert!(
            (ground.cut_for(ground.bounds, axis, ground.area(lower)) - f64::from(cut)).abs() < 1e-9
        );
    }
}

#[test]
fn a_space_is_measured_by_its_maximal_rectangles() {
    let problem = l_shaped_floor("(corridor hall (min-side 1) (parts any))");
    let shape = |cells: [[i32; 4]; 2]| {
        problem.shapes(&cells.map(|it| Cell { slot: 0, tile: tile(it) })).remove(0)
    };
    let mut bent = shape([[50, 0, 80, 100], [80, 0, 150, 20]]);
    bent.ways.sort();
    assert_eq!(bent.ways, [tile([50, 0, 80, 100]), tile([50, 0, 150, 20])]);
    assert_eq!((bent.gross, bent.narrowness, bent.scatter), (4400.0, 0.0, 0.0));

    let with_a_slit = shape([[50, 0, 80, 100], [80, 0, 150, 10]]);
    assert_eq!((with_a_slit.ways.len(), with_a_slit.nooks), (1, 700.0));
    assert!(shape([[50, 0, 80, 100], [90, 0, 150, 20]]).scatter > 0.0);
}

#[test]
fn a_shortfall_is_zero_just_where_the_exact_solver_agrees() {
    let rules = [
        "(adjacent a b 2)",
        "(adjacent a b 1 2 east (distance 1 2))",
        "(apart a b 2)",
        "(near a b 1)",
        "(on b north)",
        "(not (on b))",
        "(aspect b 3 2)",
        "(ratio (area a) (area b) 1 1 2 1)",
        "(any (x b 1) (area b 5 9))",
    ];
    let contour = tile([0, 0, 8, 7]);
    let fixed = tile([1, 2, 3, 5]);
    for rule in rules {
        let problem =
            problem(&format!("(plan p (floor f (x 8) (y 7) (gaps) (room a) (room b)) {rule})"));
        let mut verdicts = Vec::new();
        for number in 0..6 * 5 * 9 {
            let [x, y, width, depth] =
                [number % 6, number / 6 % 5, 1 + number / 30 % 3, 1 + number / 90];
            let moving = tile([x, y, x + width, y + depth]);
            if moving.intersection(fixed).is_some() {
                continue;
            }
            let cells = vec![Cell { slot: 0, tile: fixed }, Cell { slot: 1, tile: moving }];
            let shapes = problem.shapes(&cells);
            let candidate =
                Candidate { problem: &problem, shapes: &shapes, contour, is_built: false };
            let holds = problem.rules.iter().all(|rule| rule.condition.holds(&candidate));
            let layout = super::Summary::new(&problem, cells, contour, 0.0).layout(&problem);
            assert_eq!(holds, problem.brief.allows(&layout), "{rule} {moving:?}");
            verdicts.push(holds);
        }
        assert!(verdicts.contains(&true) && verdicts.contains(&false), "{rule}");
    }
}

#[test]
fn each_objective_leads_one_chain_and_the_mixtures_differ() {
    let shares = shares(3);
    assert!((0..3).all(|own| shares[own].iter().all(|&share| share <= shares[own][own])));
    assert!((1..shares.len()).all(|chain| !shares[..chain].contains(&shares[chain])));
}
