//! The engine's own invariants. `tests/engine` compares its solutions with a second interpreter's.

use std::sync::Arc;

use super::collector::Collector;
use super::extents::Extents;
use super::heap::Heap;
use super::{Checkpoint, Code, Machine, Options, Pick, Status, Value};
use crate::hash::mix;
use crate::program::Program;
use crate::space::Rect;

/// A room of chosen width, then a goal without choices that does not use it, one that does, and a row of both.
const ROW: &str = "
(evolve (((1 2) (1 1)) (0) (0)) (() ((BELOW BASE))) FIXED (FIRST))
(evolve (((1 2) (1 1)) (0) (0)) (() ((BELOW BASE))) ROOM ())
(evolve (((1)) () ()) (()) PICK ())
(evolve (((1 2) (1 1)) (0) (0)) (() ((BELOW BASE))) FIXED (SECOND))
(evolve (((1 2) (1 1)) (0) (0)) (() ((BELOW BASE))) COPIES (ROOM))
(evolve (((1 2) (1 1)) (0) (0)) (() ((BELOW BASE))) LAST ())
(ROOM (G_AND () ((ID ROOM)) ((secondary G_IN (1 3 1) (W)) (unit BOX (W) (AT))) (W)))
(PICK (G_OR () () ((secondary G_PLS (1 1) (N)) (unit DOUBLE (2) (N))) (N)))
(DOUBLE (G_AND (N) () ((secondary G_MLT (N 2) (M))) (M)))
(FIXED (G_AND (ID) () ((unit BOXES ((1 2 3 4 5 6)) (ATS))) (ATS)))
(BOXES (G_ALL (WS) () ((unit BOX (WS) (AT))) (AT)))
(COPIES (G_AND (NAME) () ((unit EACH (NAME (1 2 3 4 5 6)) ())) ()))
(EACH (G_ALL (NAME NS) () ((unit COPY (NAME NS) ())) ()))
(COPY (G_AND (NAME N) ((HOLE ?))
  ((secondary G_SBS ((log_eq (ID ?)) HOLE NAME) (WANTED))
   (instance () (((log_not (log_eq (USE TAKEN))) (log_eq (BELOW BASE)) (1) (1) 0)
                 WANTED (log_and ()) ()) (UNIT AT)))
  ()))
(LAST (G_AND () ((ROW SECOND) (ONE ROOM))
  ((unit COPY (ROW 1) ()) (unit COPY (ONE 1) ())
   (secondary G_IN (1 4 1) (N)) (unit DOUBLE (N) (M)) (secondary G_DVS (1 M) (SHARE))
   (secondary G_MNS (N 4) (ZERO)) (secondary G_DVS (SHARE ZERO) (RATIO))
   (secondary G_AREA ((log_eq (USE TAKEN))) (AREA)))
  (RATIO AREA)))
(BOX (G_AND (W) ((HOLE ?))
  ((secondary G_SBS (((plc_ddx_std) (? ?) (plc_ddx_std) (2 2)) HOLE W) (SIZE))
   (primitive () (((USE TAKEN)) ((log_not (log_eq (USE TAKEN))) (log_eq (BELOW BASE)) (1) (1) 0) SIZE)
     (X Y AT)))
  (AT)))
";

fn machine(text: &str) -> Machine {
    Machine::new(Arc::new(Code::compile(&Program::from_text(text), Vec::new())))
}

fn any(options: Options<'_>, random: &mut u64) -> Pick {
    *random = mix(*random, 1);
    options.nth((*random >> 8) % options.count().unwrap())
}

/// Goes on to the end as a search does, with all its shortcuts.
fn search(machine: &mut Machine, mut random: u64) {
    while let Some(choice) = machine.run_unless(&|| false).unwrap() {
        let pick = any(choice.options, &mut random);
        machine.choose(pick);
    }
}

/// Goes on to the end by full steps, with the same decisions.
fn step_through(machine: &mut Machine, mut random: u64) {
    while matches!(machine.status(), Status::Running | Status::Choosing) {
        match machine.choice().map(|choice| choice.options) {
            Some(options) if options.count() == Some(1) => machine.choose(options.nth(0)),
            Some(options) => machine.choose(any(options, &mut random)),
            None => machine.step(),
        }
    }
}

/// All that a search or a user learns of an execution.
fn outcome(machine: &mut Machine) -> String {
    let ending = match machine.status() {
        Status::Disconfirmed(failure) => {
            let reason = machine.explain(failure.reason);
            format!("{reason} {:?} {:?}", machine.blame(failure), machine.calls(failure))
        }
        Status::Running | Status::Choosing | Status::Confirmed => machine.identity().to_string(),
    };
    let design = machine.design();
    let shapes = machine.visible_shapes();
    format!("{ending} {} {:?} {shapes:?} {design:?}", machine.steps(), machine.progress())
}

#[test]
fn the_fast_path_and_the_memo_give_what_full_steps_give() {
    let mut searched = machine(ROW);
    let mut confirmed = 0;
    for seed in 0..40 {
        let mut stepped = machine(ROW);
        step_through(&mut stepped, seed);
        searched.restart();
        search(&mut searched, seed);
        assert_eq!(outcome(&mut searched), outcome(&mut stepped), "seed {seed}");
        confirmed += u32::from(searched.status() == Status::Confirmed);
    }
    assert!(
        (1..40).contains(&confirmed),
        "both endings must occur, but {confirmed} were confirmed"
    );
}

#[test]
fn the_opening_and_goals_without_choices_are_not_executed_again() {
    let mut machine = machine(ROW);
    search(&mut machine, 0);
    assert_eq!(machine.memo.opening().unwrap().goal_outputs.len(), 1);
    // The room's width is the first decision, and the one that the copies depend on.
    let mut goals_skipped = |width: f64| {
        machine.restart();
        machine.run();
        machine.choose(Pick::Number(width));
        machine.run();
        let start = machine.state().clone();
        let skipped = (0..2).map(|branch| {
            machine.restore(&start);
            machine.choose(Pick::Index(branch));
            while machine.progress().goal < 3 {
                machine.step();
            }
            (0..2).take_while(|_| machine.memo.skip_goal(&mut machine.state)).count()
        });
        skipped.max().unwrap()
    };
    let mut counts = [1.0, 2.0, 3.0].map(&mut goals_skipped);
    counts.sort();
    assert_eq!(counts, [1, 1, 2]);
}

#[test]
fn a_checkpoint_resumes_only_in_its_own_machine() {
    let mut first = machine(ROW);
    let mut checkpoint = Checkpoint::default();
    assert!(!first.resume(&checkpoint));
    first.run();
    first.save(&mut checkpoint);
    search(&mut first, 3);
    let whole = outcome(&mut first);
    assert!(first.resume(&checkpoint));
    search(&mut first, 3);
    assert_eq!(outcome(&mut first), whole);
    assert!(!machine(ROW).resume(&checkpoint));
}

#[test]
fn a_heap_stays_small_and_its_lists_stay_unique() {
    let compiled = Heap::new();
    let mut heap = compiled.clone();
    let mut collector = Collector::new(&heap);
    let mut cuts = 0;
    for number in 0..20_000 {
        let epoch = collector.epoch();
        let was_cut = collector.start_execution(&mut heap, &compiled);
        assert_eq!(was_cut, collector.epoch() != epoch);
        cuts += u32::from(was_cut);
        let template = heap.list_id(&[Value::ID, Value::Int(0)]);
        let filled =
            Value::List(heap.substitute(template, Value::ID, Value::Int(number)).list as usize);
        assert_eq!(filled, heap.list(&[Value::Int(number), Value::Int(0)]));
        assert!(heap.weight() < 30_000);
    }
    assert!(cuts > 1);
}

#[test]
fn a_substitution_tells_values_of_different_kinds_apart() {
    let mut heap = Heap::new();
    let template = heap.list_id(&[Value::ID]);
    for new in [Value::Int(0), Value::real(0.0), Value::Text(0), Value::List(0), Value::Unit(0)] {
        let filled = heap.substitute(template, Value::ID, new);
        assert_eq!(heap.items(filled.list as usize), [new]);
    }
}

#[test]
fn extents_forget_classes_when_they_are_cleared_or_overwritten() {
    let square = |at: f64| Rect { x0: at, y0: at, x1: at + 1.0, y1: at + 1.0 };
    let mut extents = Extents::default();
    extents.include(5, square(0.0));
    extents.include(5, square(2.0));
    assert_eq!(extents.of_classes(&[5, 9]), Some(square(0.0).union(square(2.0))));
    let mut other = Extents::default();
    other.include(2, square(7.0));
    extents.clone_from(&other);
    assert_eq!(extents.of_classes(&[5]), None);
    assert_eq!(extents.of_classes(&[2]), Some(square(7.0)));
    extents.clear();
    assert_eq!(extents.of_classes(&[2]), None);
}

#[test]
fn the_hotel_type_asks_for_two_reals_and_leaves_its_inputs_as_they_were() {
    let mut machine = machine(
        "(evolve (((1)) () ()) (()) SIZES ())
         (SIZES (G_AND () ()
           ((secondary G_HTYPE1 ((plc_ddx_std) 350 390 130 170 230 35000 40000) (MAIN WC))) (MAIN)))",
    );
    assert_eq!(machine.run().unwrap().options.bounds(), Some((350.0, 390.0)));
    machine.choose(Pick::Number(370.0));
    assert_eq!(machine.run().unwrap().options.bounds(), Some((35_000.0, 40_000.0)));
    machine.choose(Pick::Number(36_000.0));
    assert_eq!(machine.state.inputs.len(), 8);
    assert!(machine.run().is_none());
    let sizes = machine.design().goals[0].outputs[0].to_string();
    assert_eq!(sizes, "((plc_ddx_std) (370.0 370.0) (plc_ddx_std) (440.0 440.0))");
}
