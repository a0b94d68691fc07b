//! Briefs that are too large to enumerate.

use gcad_core::plan::{Block, Brief};
use gcad_core::search::{Run, Search, Settings};

use crate::{bounds, drawn, finish, has, list, program, search, served};

/// So many offices of three sizes on both sides of a corridor, in modules of 10 cm.
fn wing(offices: usize) -> String {
    let office = |number: usize| {
        let area = [1200, 1500, 1800][number % 3];
        format!(
            "(room r{number} (area {} {}) (min-side 20) (aspect 3 1))",
            area * 9 / 10,
            area * 11 / 10
        )
    };
    let rules = (0..offices).map(|number| format!("(adjacent r{number} hall 9) (on r{number})"));
    format!(
        "(plan wing (floor ground (x {}) (y 118) (corridor hall (min-side 18)) {}) {} (minimize (corridor-area 1)))",
        offices * 15,
        (0..offices).map(office).collect::<String>(),
        rules.collect::<String>()
    )
}

#[test]
fn a_wing_beyond_the_exact_solver_gets_a_layout_that_meets_every_rule() {
    for offices in [24, 72] {
        let run = search(&wing(offices), 1600);
        assert!(!run.is_complete());
        let brief = Brief::alone(&run.program).unwrap();
        let layout = brief.layout_of(run.solutions[0].design().last().unwrap()).unwrap();
        let (hall, rooms) = layout.spaces().split_first().unwrap();
        assert_eq!(
            layout.spaces().iter().map(|it| it.area()).sum::<i32>(),
            layout.contour().area()
        );
        for (room, area) in rooms.iter().zip([1200, 1500, 1800].into_iter().cycle()) {
            assert!(
                room.contact(*hall) >= 9 && (room.area() - area).abs() <= area / 10,
                "{room:?}"
            );
        }
        assert_eq!(run.solutions[0].objective(), Some(-f64::from(hall.area())));
    }
}

#[test]
fn both_solvers_together_give_one_result_on_any_number_of_threads() {
    let program = program(&wing(24));
    let ids = |jobs| {
        let run = finish(Search::new(program.clone(), Settings::default(), jobs), 6000);
        run.solutions.iter().map(|it| it.id()).collect::<Vec<_>>()
    };
    assert_eq!(ids(1), ids(3));
}

#[test]
fn a_corridor_serves_every_room_and_departments_keep_together() {
    let drawing = drawn(
        "(plan school (units m)
           (floor ground (outline (0 0) (26 0) (26 9.6) (9.6 9.6) (9.6 20) (0 20)) (entrance (4 0) (5.2 0))
             (room class (count 9) (area 13 20) (min-side 2.6) (window) (department teaching))
             (room staff (count 9) (area 13 20) (min-side 2.6) (window) (department offices))
             (corridor hall (min-side 1.4) (parts any)))
           (enter hall))",
    );
    let storey = &drawing["storeys"][0];
    let doors = served(storey, "door");
    assert_eq!(list(&storey["rooms"]).len(), 19);
    let mut centres = Vec::new();
    for stem in ["class", "staff"] {
        let names: Vec<_> = (1..=9).map(|number| format!("{stem}{number}")).collect();
        assert!(
            names.iter().all(|name| has(&doors, &[name, "hall"]) || has(&doors, &["hall", name]))
        );
        let mean = |axis: usize| {
            names.iter().map(|it| bounds(storey, it)).map(|it| it[axis] + it[axis + 2]).sum::<f64>()
                / 18.0
        };
        centres.push((mean(0), mean(1)));
    }
    // Mixed at random, the two middles would lie within a few metres of each other.
    assert!((centres[0].0 - centres[1].0).hypot(centres[0].1 - centres[1].1) > 8.0, "{centres:?}");
}

#[test]
fn the_kept_layouts_of_a_large_brief_look_different_and_a_pause_changes_none() {
    // Once it has a bound, the exact solver finds many layouts that differ in two rooms only.
    let room =
        |it: usize| format!("(room r{it} (area {} {}) (min-side 3))", 10 + it / 2, 24 + it / 2);
    let rooms: String = (0..20).map(room).collect();
    let text = format!("(plan p (floor f (x 24) (y 16) {rooms}) (minimize (inner-wall 1)))");
    let run = search(&text, 9000);
    let brief = Brief::alone(&run.program).unwrap();
    let layouts: Vec<_> = run
        .solutions
        .iter()
        .map(|it| brief.layout_of(it.design().last().unwrap()).unwrap())
        .collect();
    assert!(layouts.len() >= 3 && !run.is_complete());
    let has_moved = |(a, b): &(&Block, &Block)| {
        let [own, other] = [a, b].map(|block| block.numbers());
        let shared =
            |axis: usize| (own[axis + 2].min(other[axis + 2]) - own[axis].max(other[axis])).max(0);
        2 * shared(0) * shared(1) < a.area().min(b.area())
    };
    for (index, layout) in layouts.iter().enumerate() {
        for better in &layouts[..index] {
            assert!(layout.spaces().iter().zip(better.spaces()).filter(has_moved).count() > 2);
        }
    }

    // The pause falls within the local search's first round, when the pool is already kept aside.
    let outcome =
        |run: &Run| run.solutions.iter().map(|it| (it.id(), it.found_at())).collect::<Vec<_>>();
    assert_eq!(outcome(&finish(Search::resume(&search(&text, 60), 1), 9000)), outcome(&run));
}

#[test]
fn a_proof_lists_the_topologies_that_look_alike_too() {
    // The only choice is which two of the cells the duct lies between.
    let text = "(plan p (floor f (x 58) (y 3) (room cell (count 19) (x 3) (y 3)) (room duct (x 1) (y 3))))";
    let mut run = search(text, 80);
    assert_eq!((run.solutions.len(), run.is_complete()), (1, false));
    run = finish(Search::resume(&run, 2), 1_000_000);
    assert_eq!((run.solutions.len(), run.is_complete()), (20, true));
}
