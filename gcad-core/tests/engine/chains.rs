//! Long chains of placements.

use std::sync::Arc;

use gcad_core::program::Program;
use gcad_core::search::{Budget, Keep, Run, Search, Strategy};
use gcad_core::space::Rect;

use crate::strips::{cut_up, program};
use crate::{finish, settings};

fn search(text: &str, jobs: usize, evaluations: u64) -> Run {
    let search = Search::new(
        Arc::new(Program::from_text(text)),
        settings(Strategy::Evolve, 1, Keep::Best(3)),
        jobs,
    );
    finish(search, Budget::of_evaluations(evaluations))
}

#[test]
fn evolution_learns_to_pack_a_strip_whichever_way_it_runs() {
    let panels = cut_up(1, 60, 60, 40);
    for direction in 1..=4 {
        let run = search(&program(&panels, 60, direction, direction % 2 == 0), 2, 300);
        let length = run.solutions[0].outputs()[0][0].as_number().unwrap();
        assert!(length <= 66.0, "direction {direction}: {length}");

        // The design comes from a replay, in which nothing looks ahead.
        let design = run.solutions[0].design();
        let rects: Vec<Rect> = design.goals[0].primitives().map(|(_, rect, _)| rect).collect();
        assert_eq!(rects.iter().map(|rect| rect.area()).sum::<f64>(), 3600.0);
        assert!((0..40).all(|a| (0..a).all(|b| rects[a].intersection(rects[b]).is_none())));
        assert_eq!(run.solutions[0].objective(), Some(-length));
    }
}

#[test]
fn threads_and_pauses_do_not_change_a_rebuilt_chain() {
    let text = program(&cut_up(2, 30, 30, 20), 30, 1, true);
    let ids =
        |run: &Run| run.solutions.iter().map(|it| (it.id(), it.found_at())).collect::<Vec<_>>();
    let resumed = finish(Search::resume(&search(&text, 1, 77), 3), Budget::of_evaluations(200));
    assert_eq!(ids(&resumed), ids(&search(&text, 2, 200)));
}

#[test]
fn the_filling_examples_find_their_own_aisles() {
    for (name, evaluations, least) in
        [("open-office", 60, 50.0), ("car-park", 100, 45.0), ("restaurant", 100, 50.0)]
    {
        let program = crate::example(&format!("{name}.gcad"));
        let search = Search::new(program, settings(Strategy::Evolve, 1, Keep::Best(1)), 2);
        let run = finish(search, Budget::of_evaluations(evaluations));
        assert!(run.tally.best >= Some(least), "{name}: {:?}", run.tally);

        let design = run.solutions[0].design();
        let floor_taken = design.goals[0]
            .primitives()
            .filter(|(_, _, object)| object.properties.get("USE").is_some());
        let rects: Vec<Rect> = floor_taken.map(|(_, rect, _)| rect).collect();
        assert!(
            (0..rects.len()).all(|a| (0..a).all(|b| rects[a].intersection(rects[b]).is_none()))
        );
    }
}
