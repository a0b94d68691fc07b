//! What every strategy promises, and what evolution is good for.

use std::sync::Arc;

use gcad_core::program::Program;
use gcad_core::search::{Budget, Ending, Keep, Pins, Run, Search, Strategy};

use crate::{example, finish, settings};

const STRATEGIES: [Strategy; 3] = [Strategy::Evolve, Strategy::Random, Strategy::Exhaustive];

/// Everything about a run that time and threads may not change.
fn essence(run: &Run) -> String {
    let solutions: Vec<_> = run
        .solutions
        .iter()
        .map(|solution| (solution.id(), solution.found_at(), solution.objective()))
        .collect();
    format!("{} {} {solutions:?} {:?}", run.tally.evaluations, run.tally.confirmed, run.failures)
}

#[test]
fn threads_do_not_change_a_run() {
    for strategy in STRATEGIES {
        let run = |jobs| {
            essence(&finish(
                Search::new(example("hotel.gcad"), settings(strategy, 3, Keep::Best(20)), jobs),
                Budget::of_evaluations(1500),
            ))
        };
        assert_eq!(run(1), run(5), "{strategy}");
    }
}

#[test]
fn pauses_do_not_change_a_run() {
    for strategy in STRATEGIES {
        let start = Run::empty(example("packing.gcad"), settings(strategy, 4, Keep::Best(7)));
        let through = |stops: &[u64]| {
            stops.iter().fold(start.clone(), |run, &stop| {
                finish(Search::resume(&run, 2), Budget::of_evaluations(stop))
            })
        };
        assert_eq!(
            essence(&through(&[1, 2, 33, 700, 701, 2500])),
            essence(&through(&[2500])),
            "{strategy}"
        );
    }
}

#[test]
fn a_target_stops_at_the_evaluation_that_reaches_it() {
    for strategy in STRATEGIES {
        let mut budget = Budget::default();
        budget.target = Some(-16.0);
        let run = finish(
            Search::new(example("packing.gcad"), settings(strategy, 1, Keep::Best(5)), 2),
            budget,
        );
        assert_eq!(
            (run.ending, run.solutions[0].found_at()),
            (Some(Ending::Target), run.tally.evaluations),
            "{strategy}"
        );
    }
}

#[test]
fn keeping_fewer_than_all_is_not_complete() {
    let program = Arc::new(Program::from_text(
        "(evolve (((1)) () ()) (()) M ()) (M (G_AND () () ((secondary G_MEM ((3 9 9 5 1)) (V))) (V)))",
    ));
    let run = |keep| {
        finish(
            Search::new(program.clone(), settings(Strategy::Exhaustive, 1, keep), 1),
            Budget::default(),
        )
    };
    assert_eq!(run(Keep::Best(4)).ending, Some(Ending::Complete));
    let two = run(Keep::Best(2));
    assert_eq!(two.ending, Some(Ending::BestKept));
    assert_eq!(
        two.solutions.iter().map(|solution| solution.objective().unwrap()).collect::<Vec<_>>(),
        [9.0, 5.0]
    );
}

#[test]
fn evolution_climbs_to_a_narrow_condition() {
    let text = "(evolve (((1)) () ()) (()) M ())
        (M (G_AND () () ((secondary G_IN (0 1000 0.01) (A)) (secondary G_IN (0 1000 0.01) (B)) (secondary G_EQ (A 271.82) ()) (secondary G_EQ (B 314.15) ())) ()))";
    let run = finish(
        Search::new(
            Arc::new(Program::from_text(text)),
            settings(Strategy::Evolve, 1, Keep::Best(1)),
            1,
        ),
        Budget::of_evaluations(5000),
    );
    assert_eq!(run.solutions.len(), 1);
}

#[test]
fn evolution_reaches_known_optima_and_beats_chance() {
    for (name, optimum) in
        [("packing.gcad", -12.0), ("dormitory.gcad", 201_500.0), ("high-street.gcad", 1739.5)]
    {
        let best = |strategy| {
            finish(
                Search::new(example(name), settings(strategy, 1, Keep::Best(1)), 0),
                Budget::of_evaluations(8000),
            )
            .tally
            .best
            .unwrap()
        };
        assert!((best(Strategy::Evolve) - optimum).abs() < 1e-6, "{name}");
        assert!(best(Strategy::Random) < optimum, "{name}");
    }
}

#[test]
fn a_pinned_goal_stays_while_the_rest_is_searched() {
    let hotel = example("hotel.gcad");
    let first = finish(
        Search::new(hotel.clone(), settings(Strategy::Random, 1, Keep::Best(1)), 1),
        Budget::of_evaluations(500),
    );
    let mut steered = settings(Strategy::Evolve, 2, Keep::Best(10));
    steered.pins = Pins::of(&hotel, &first.solutions[0], 0, 0);
    assert_eq!(steered.pins.len(), 2);
    let run = finish(Search::new(hotel, steered, 1), Budget::of_evaluations(500));
    assert_eq!(run.solutions.len(), 10);
    assert!(
        run.solutions
            .iter()
            .all(|solution| solution.outputs()[0] == first.solutions[0].outputs()[0])
    );
}
