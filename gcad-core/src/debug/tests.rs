use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;
use std::sync::atomic::AtomicBool;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::check::check;
use crate::search::{Budget, Keep, Run, Search, Settings, Strategy};
use crate::source::Disk;
use Way::{Backwards, Forwards};

const NEVER: &AtomicBool = &STILL;
static STILL: AtomicBool = AtomicBool::new(false);

/// Two rooms on a plot 10 wide. The second fits only if the first is at most 6 wide.
const ROOMS: &str = "(evolve (((1 1 1) (1 2 1) (1 1 1)) (0 10) (0 3)) (() ((USE ()))) TOP ())
(TOP (G_AND () ((FREE (log_eq (USE ()))))
  ((secondary G_IN (2 8 0.01) (WIDTH))
   (unit ROOM (WIDTH) (FIRST))
   (unit ROOM (4) (SECOND))
   (unit COUNT (0) (N))
   (secondary G_PLS (FIRST SECOND) (TOTAL)))
  (TOTAL)))
(ROOM (G_AND (WIDTH) ((HOLE ?))
  ((secondary G_SBS (((plc_ddx_std) (? ?) (plc_ddx_std) (3 3)) HOLE WIDTH) (SIZE))
   (primitive () (((USE 1)) ((log_eq (USE ())) (log_not (log_eq (USE ()))) (1) (1 -1) 0) SIZE)
     (X Y AT)))
  (X)))
(COUNT (G_REC (N) () ((secondary G_EQ (N 2) ()) (secondary G_PLS (N 1) (N))) (N)))
";

fn program(text: &str) -> Arc<Program> {
    Arc::new(Program::from_text(text))
}

fn load(path: &str) -> Arc<Program> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    Arc::new(Program::load(&root.join(path), &Disk).unwrap())
}

fn search(program: Arc<Program>, strategy: Strategy, keep: Keep, evaluations: u64) -> Run {
    let settings = Settings { strategy, keep, ..Settings::default() };
    Search::new(program, settings, 1).finish(&Budget::of_evaluations(evaluations), NEVER)
}

/// All that can be seen at a step.
fn sight(timeline: &mut Timeline) -> String {
    let moment = timeline.moment();
    let symbols: Vec<_> = (0..=moment.stack.len()).map(|level| timeline.symbols(level)).collect();
    let design = timeline.design();
    let work = timeline.trace.machine.steps();
    format!("{moment:?} {symbols:?} {:?} {:?} {work}", design.objects, design.outputs)
}

fn here(timeline: &mut Timeline) -> String {
    let span = timeline.moment().span;
    timeline.program().sources().text(span).chars().take(20).collect()
}

#[expect(clippy::wildcard_enum_match_arm, reason = "a test looks for one case")]
fn question(timeline: &mut Timeline) -> Question {
    match timeline.moment().event {
        Event::Choice(question) | Event::Failure(Fault { question: Some(question), .. }) => {
            question
        }
        other => panic!("{other:?}"),
    }
}

static RUNS: LazyLock<Vec<Run>> = LazyLock::new(|| {
    let files =
        ["examples/hotel.gcad", "examples/master-key.gcad", "tests/conformance/connectives.gcad"];
    let programs = files.map(load).into_iter().chain([program(ROOMS)]);
    programs
        .map(|program| search(program, Strategy::Evolve, Settings::default().keep, 1_500))
        .collect()
});

const MOTIONS: [Motion; 6] =
    [Motion::Into, Motion::Over, Motion::Out, Motion::Continue, Motion::Choice, Motion::Build];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_mix_of_moves_equals_a_straight_replay_and_ends_in_the_solution(
        run in 0..4_usize,
        rank in 0..20_usize,
        moves in prop::collection::vec((0..9_usize, any::<bool>(), 0..2_000_usize), 1..30),
    ) {
        let run = &RUNS[run];
        let solution = &run.solutions[rank % run.solutions.len()];
        let mut timeline = Timeline::of_solution(run.program.clone(), solution);
        timeline.toggle(Breakpoint::Disconfirmation);
        for (kind, is_forwards, step) in moves {
            match MOTIONS.get(kind) {
                Some(&motion) => drop(timeline.go(motion, if is_forwards { Forwards } else { Backwards })),
                None if kind == 6 => drop(timeline.evaluate("G_AREA (log_not (log_eq (USE ())))", 0)),
                None => timeline.go_to(step % (timeline.last_step() + 1)),
            }
            sight(&mut timeline);
        }

        // A machine of its own, which has seen no checkpoint, no probe and no survey.
        let mut straight = Timeline::of_solution(run.program.clone(), solution);
        straight.trace.machine = crate::engine::Machine::new(straight.subject.code.clone());
        straight.trace.replay_to(timeline.step());
        prop_assert_eq!(sight(&mut timeline), sight(&mut straight));

        timeline.trace.replay_to(timeline.last_step());
        let reached = timeline.solution(0).unwrap();
        prop_assert_eq!((reached.id(), reached.objective()), (solution.id(), solution.objective()));
        prop_assert_eq!(&reached.packed, &solution.packed);
    }
}

#[test]
fn a_sample_failure_fails_as_it_did_in_the_search() {
    let run = &RUNS[0];
    assert!(!run.failures.is_empty());
    for failure in &run.failures {
        let mut timeline = Timeline::of_failure(run.program.clone(), failure);
        let moment = timeline.moment();
        let Event::Failure(fault) = moment.event else { panic!("{moment:?}") };
        let failed = failure.calls.last().map_or(failure.span, |call| call.span);
        assert_eq!((moment.span, &fault.reason), (failed, &failure.reason));
    }
}

#[test]
fn over_and_out_go_both_ways() {
    let mut timeline = Timeline::fresh(program(ROOMS));
    let mut go = |motion, way| {
        timeline.go(motion, way);
        here(&mut timeline)
    };
    assert_eq!(go(Motion::Into, Forwards), "(secondary G_IN (2 8");
    assert_eq!(go(Motion::Over, Forwards), "(unit ROOM (WIDTH) (");
    assert_eq!(go(Motion::Over, Forwards), "(unit ROOM (4) (SECO");
    assert_eq!(go(Motion::Into, Backwards), "(X)");
    assert_eq!(go(Motion::Over, Backwards), "(primitive () (((USE");
    assert_eq!(go(Motion::Out, Forwards), "(unit ROOM (4) (SECO");
    assert_eq!(go(Motion::Into, Forwards), "(secondary G_SBS (((");
    assert_eq!(go(Motion::Out, Backwards), "(unit ROOM (4) (SECO");
    let is_new = |symbol: &Symbol| symbol.is_new;
    assert_eq!(timeline.symbols(0).into_iter().find(is_new).unwrap().name, "FIRST");
    assert_eq!(timeline.moment().new_objects, 2);
}

#[test]
fn breakpoints_stop_at_the_same_steps_both_ways() {
    for (text, count) in [
        ("11", 2),
        ("12", 2),
        ("main.gcad:5", 1),
        ("ROOM", 2),
        ("9", 2),
        ("fail", 2),
        ("(log_ism (USE 1))", 2),
        ("FREE", 3),
    ] {
        let mut timeline = Timeline::fresh(program(ROOMS));
        timeline.go_to(1);
        let breakpoint = timeline.read_breakpoint(text, 0, 0).unwrap();
        assert_eq!(timeline.toggle(breakpoint), Some(count), "{text}");
        timeline.go_to(0);
        let mut stops = |way| {
            let next =
                || (timeline.go(Motion::Continue, way) != Stop::Edge).then(|| timeline.step());
            std::iter::from_fn(next).collect::<BTreeSet<_>>()
        };
        let forwards = stops(Forwards);
        assert_eq!((forwards.len(), &forwards), (count, &stops(Backwards)), "{text}");
    }
    let timeline = Timeline::fresh(program(ROOMS));
    let error = |text| timeline.read_breakpoint(text, 0, 0).unwrap_err();
    assert_eq!(error("ROOOM"), "No Unit is named `ROOOM`; did you mean `ROOM`?");
    assert_eq!(error("99"), "There is no line 99");
}

#[test]
fn the_console_answers_and_leaves_no_trace() {
    let mut timeline = Timeline::fresh(program(ROOMS));
    timeline.go_times(Motion::Choice, Forwards, 3);
    let before = sight(&mut timeline);
    for (text, answer) in [
        ("WIDTH", "2.0"),
        ("(secondary G_PLS (WIDTH 1) (Y))", "3.0"),
        ("G_MLT WIDTH FIRST", "4.0"),
        ("G_AREA FREE", "24.0"),
        ("FREE", "a region of area 24"),
        ("G_LT WIDTH 1", "disconfirmed: 2 is not less than 1"),
        ("G_LT at WIDTH 1", "confirmed"),
        ("G_IN 1 3 1", "a choice among 3 options from 1 to 3"),
        ("G_ADDPR (A) 1", "confirmed"),
        ("SECOND", "`SECOND` has no value here"),
        ("G_PLS 1", "G_PLS takes 2 inputs, not 1"),
        ("(unit ROOM (1) (X))", "Only a secondary formula can be evaluated here"),
    ] {
        assert_eq!(timeline.evaluate(text, 0).map_or_else(|error| error, |it| it.text), answer);
    }
    assert_eq!(sight(&mut timeline), before);
}

#[test]
fn an_option_taken_by_hand_forks_the_tree_and_says_why_it_fails() {
    let mut timeline = Timeline::fresh(program(ROOMS));
    timeline.go(Motion::Choice, Forwards);
    assert!(timeline.take_number(9.0).unwrap_err().contains("601 options from 2 to 8"));
    timeline.take_number(7.0).unwrap();
    timeline.go_to(usize::MAX);
    let failed = question(&mut timeline);
    let refusal = failed.offers[failed.preferred].refusal.clone().unwrap();
    assert_eq!(refusal.reason, "needs 4, has 3 along X where USE is ()");
    assert_eq!(refusal.rect.numbers(), [7.0, 0.0, 11.0, 3.0]);
    assert_eq!(refusal.blocker.unwrap().rect.x0, 10.0);

    timeline.go(Motion::Choice, Backwards);
    let places = question(&mut timeline);
    assert_eq!(places.placement.unwrap().vectors.len(), 1);
    timeline.take(&places.offers[1]).unwrap();
    let tree = timeline.tree();
    let rows: Vec<_> =
        tree.iter().map(|it| (it.rails.len(), it.label.as_str(), it.is_current)).collect();
    assert_eq!(
        rows,
        [
            (0, "Start", true),
            (1, "WIDTH = 2", false),
            (1, "WIDTH = 7", true),
            (2, "USE at (0, 0) facing north", false),
            (2, "USE at (10, 0) facing north, mirrored", true),
        ]
    );
    timeline.visit(&tree[1]);
    assert_eq!(timeline.moment().event, Event::Solution(Some(6.0)));
}

#[test]
#[expect(clippy::wildcard_enum_match_arm, reason = "a test looks for one case")]
fn backtracking_meets_every_solution_and_goes_back_through_them() {
    for path in ["tests/conformance/dominoes.gcad", "tests/conformance/connectives.gcad"] {
        let run = search(load(path), Strategy::Exhaustive, Keep::All, 100_000);
        let mut timeline = Timeline::fresh(run.program.clone());
        let mut walk = |way| {
            let next = || match timeline.backtrack(Wanted::Solution, way, NEVER) {
                Backtracked::Found(_) => timeline.solution(0).map(|solution| solution.id()),
                _ => None,
            };
            std::iter::from_fn(next).collect::<Vec<u64>>()
        };
        let forwards = walk(Forwards);
        let backwards = walk(Backwards);
        let all: BTreeSet<u64> = run.solutions.iter().map(|solution| solution.id()).collect();
        assert_eq!(forwards.iter().copied().collect::<BTreeSet<_>>(), all);
        assert!(forwards.iter().rev().skip(1).eq(&backwards));
    }
}

#[test]
fn a_sweep_finds_exactly_where_it_fails() {
    let mut timeline = Timeline::fresh(program(ROOMS));
    timeline.go(Motion::Choice, Forwards);
    let mut sweep = timeline.sweep(NEVER).unwrap();
    let ends: Vec<_> = sweep
        .failing()
        .into_iter()
        .map(|it| [*it.start(), *it.end()].map(crate::text::number))
        .collect();
    assert_eq!(ends, [["6.01", "8"]]);
    let widest = sweep.trials.iter().rposition(|trial| !trial.fails()).unwrap();
    assert_eq!(sweep.look_at(widest).0.bounds().unwrap().x1, 10.0);
    assert!(sweep.look_at(widest + 1).2.is_some());
    timeline.take_trial(&sweep, widest).unwrap();
    assert_eq!(timeline.outcome(), &Outcome::Solution(Some(10.0)));
}

#[test]
fn an_edit_resumes_at_the_last_valid_step_with_the_same_decisions() {
    let mut timeline = Timeline::fresh(program(ROOMS));
    timeline.go(Motion::Choice, Forwards);
    timeline.take_number(5.0).unwrap();
    timeline.toggle(Breakpoint::Line(0, 11));
    timeline.go_to(usize::MAX);
    let commented = format!("; A note.\n{ROOMS}");
    assert_eq!(timeline.resume(program(&commented)), Resumed::InPlace);
    assert_eq!(timeline.breakpoints().next(), Some((&Breakpoint::Line(0, 12), 2)));

    let narrower = commented.replace("ROOM (4)", "ROOM (3)");
    assert!(matches!(timeline.resume(program(&narrower)), Resumed::Earlier(_)));
    assert_eq!(here(&mut timeline), "(unit ROOM (3) (SECO");
    assert_eq!(timeline.outcome(), &Outcome::Solution(Some(8.0)));

    let shifted =
        narrower.replace("((secondary G_IN", "((secondary G_PLS (1 1) (TWO)) (secondary G_IN");
    timeline.resume(program(&shifted));
    assert_eq!(timeline.outcome(), &Outcome::Solution(Some(8.0)));
}

#[test]
fn an_undefined_unit_gets_a_stub_that_checks_and_runs() {
    let text = ROOMS.replace("(unit COUNT (0) (N))", "(unit LATER (WIDTH 2) (N M))");
    let broken = program(&text);
    assert_eq!(Obstacle::of(&broken, &check(&broken)), None);
    let mut timeline = Timeline::fresh(broken);
    timeline.go_to(usize::MAX);
    let Event::Failure(Fault { stub: Some(stub), .. }) = timeline.moment().event else { panic!() };
    assert_eq!(stub.text, "\n(LATER (G_AND (WIDTH INPUT_2)\n  ((N 0) (M 0))\n  ()\n  (N M)))\n");
    let mended = program(&(text + &stub.text));
    assert!(!check(&mended).iter().any(Diagnostic::is_error));
    timeline.resume(mended);
    assert_eq!(here(&mut timeline), "(unit LATER (WIDTH 2");
    assert_eq!(timeline.outcome(), &Outcome::Solution(Some(6.0)));
}

#[test]
fn an_endless_recursion_can_be_stepped_to_its_limit() {
    let text = "(evolve (((1)) () ()) (()) LOOP ()) (LOOP (G_AND () () ((unit LOOP () ())) ()))";
    let mut timeline = Timeline::fresh(program(text));
    assert_eq!(timeline.go(Motion::Continue, Forwards), Stop::Edge);
    assert_eq!(timeline.moment().stack.len(), crate::limits::CALL_DEPTH);
    assert_eq!(
        timeline.outcome(),
        &Outcome::Failure("over the limit of 1,000 nested calls".into())
    );
}

/// Counts to 5 in a `G_REC`, and then calls `SQUARE` on each of 1 to 10.
const LOOPS: &str = "(edition 2) (const LIMIT 7)
(evolve (((1)) () ()) (((USE ()))) TOP ())
(TOP (G_AND () ((WOOD OAK) (ROOM-WIDTH 30) (PAIRS ((USE BED) (SIZE (2 3)))))
  ((unit COUNT (0) (LAST))
   (unit SQUARES ({G_RANGE 1 10}) (ALL)))
  (LAST)))
(COUNT (G_REC (K) () ((secondary G_EQ (K 5) ()) (secondary G_PLS (K 1) (K))) (K)))
(SQUARES (G_ALL (NUMBERS) () ((unit SQUARE (NUMBERS) (ALL))) (ALL)))
(SQUARE (G_AND (N) ()
  ((secondary G_MLT ({+ N 0} {- N 0}) (RESULT)))
  (RESULT)))
";

fn trigger(timeline: &Timeline, text: &str) -> Result<Trigger, String> {
    timeline.read_trigger(text, 0, 0, |cause| Ok(cause.to_owned()))
}

#[test]
fn expressions_have_the_usual_precedence_and_the_languages_meaning() {
    let mut timeline = Timeline::fresh(program(LOOPS));
    timeline.toggle_trigger(trigger(&timeline, "SQUARE hit 8").unwrap());
    timeline.go(Motion::Continue, Forwards);
    let before = sight(&mut timeline);
    for (text, answer) in [
        ("N > 7", "true"),
        ("N>LIMIT+1", "false"),
        ("1 + N * 2 - 3", "14.0"),
        ("(1 + N) * -2", "-18.0"),
        ("(N-1)/2", "3.5"),
        ("ROOM-WIDTH-N", "22.0"),
        ("1e-1 * 10", "1.0"),
        ("N = 8.0 and not (LAST < 5 or LAST >= 6)", "true"),
        ("N == 1 && RESULT > 0", "false"),
        ("WOOD = OAK", "true"),
        ("WOOD is not \"OAK\"", "false"),
        ("NUMBERS has 10", "true"),
        ("PAIRS has (USE BED)", "true"),
        ("PAIRS[2][2] = (2 3)", "true"),
        ("(1 -1)", "(1 -1)"),
        ("{* N (+ 1 1)} = 16", "true"),
        ("((SIZE {N}))", "((SIZE 8))"),
        ("(G_LEN NUMBERS) - N", "2.0"),
        ("(G_LT N 3) or N != 3", "true"),
        ("N / 0", "disconfirmed: division by zero"),
        ("RESULT > 0", "`RESULT` has no value here"),
        ("WOOD < 3", "OAK is not a number"),
        ("N and N", "8 is neither true nor false"),
        ("N >", "Expected a value at the end"),
        ("N 7", "Expected an operator in place of `7`"),
        ("(N > 1", "Expected a closing bracket at the end"),
        ("G_PLZ 1 2", "No formula is named `G_PLZ`; did you mean `G_PL`?"),
    ] {
        let found = timeline.evaluate(text, usize::MAX).map_or_else(|error| error, |it| it.text);
        assert_eq!(found, answer, "{text}");
    }
    assert_eq!(sight(&mut timeline), before);
    for text in ["(".repeat(1_000) + &")".repeat(1_000), "1+".repeat(1_000), "-".repeat(1_000)] {
        assert!(timeline.evaluate(&text, 0).unwrap_err().contains("limit"));
    }
}

#[test]
fn conditions_hit_counts_and_changes_stop_at_the_same_steps_both_ways() {
    for (text, symbol, expected) in [
        ("10 if N > 7", "N", &[8, 9, 10][..]),
        ("10 hit 3", "N", &[3]),
        ("SQUARE when N > 2 hit % 4", "N", &[6, 10]),
        ("SQUARE hit > 8", "N", &[9, 10]),
        ("when K >= 3", "K", &[3]),
        ("N * N > 80", "N", &[9, 10]),
        ("K changes", "K", &[0, 1, 2, 3, 4, 5]),
        ("RESULT changes in SQUARE hit <= 2", "N", &[1, 2]),
        ("fail if K = 4", "K", &[4]),
    ] {
        let mut timeline = Timeline::fresh(program(LOOPS));
        let trigger = trigger(&timeline, text).unwrap();
        assert_eq!(timeline.toggle_trigger(trigger), Some(expected.len()), "{text}");
        let mut stops = |way| {
            let next = || {
                (timeline.go(Motion::Continue, way) != Stop::Edge).then(|| {
                    let value = timeline.evaluate(symbol, usize::MAX).unwrap().text;
                    value.parse::<f64>().unwrap() as i32
                })
            };
            std::iter::from_fn(next).collect::<Vec<_>>()
        };
        assert_eq!(stops(Forwards), expected, "{text}");
        assert!(stops(Backwards).iter().rev().eq(expected), "{text}");
    }
}

#[test]
fn a_condition_that_can_never_hold_says_why() {
    let mut timeline = Timeline::fresh(program(LOOPS));
    let error = |text| trigger(&timeline, text).unwrap_err();
    assert_eq!(error("10 if RESULTS > 1"), "No symbol is named `RESULTS`; did you mean `RESULT`?");
    assert_eq!(error("N changes in CIRCLE"), "No Unit is named `CIRCLE`");
    assert!(error("10 hit 0").starts_with("Hits count from 1"));
    let early = trigger(&timeline, "10 if RESULT > 1").unwrap();
    assert_eq!(timeline.toggle_trigger(early.clone()), Some(0));
    assert_eq!(timeline.problem_of(&early), Some("`RESULT` has no value here"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_typed_text_panics_or_disturbs_the_execution(
        texts in prop::collection::vec(
            r#"(N|K|WOOD|PAIRS|G_LT|G_IN|log_eq|not|and|has|if|hit|changes|é|1|2\.5|[-+*/<>=!&(){}\[\]";, ]| ){1,12}"#,
            10,
        ),
    ) {
        let mut timeline = Timeline::fresh(program(LOOPS));
        timeline.go_to(20);
        let before = sight(&mut timeline);
        for text in texts {
            drop(timeline.evaluate(&text, usize::MAX));
            trigger(&timeline, &text).into_iter().for_each(|it| {
                timeline.toggle_trigger(it);
            });
        }
        prop_assert_eq!(sight(&mut timeline), before);
    }
}
