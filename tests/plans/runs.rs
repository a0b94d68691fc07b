//! Briefs through the command line.

use serde_json::{Value, json};

use super::support::Sandbox;
use super::{ALL, Method, brief, example, example_path, solve};

fn run(text: &str, options: &[&str]) -> Value {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.gcad", text)
        .gcad(&[&["run", "a.gcad", "--json", "--no-save"], options].concat())
        .json()
}

fn solutions(run: &Value) -> &Vec<Value> {
    run["solutions"].as_array().unwrap()
}

fn objectives(run: &Value) -> Vec<f64> {
    solutions(run).iter().map(|it| it["objective"].as_f64().unwrap()).collect()
}

#[test]
fn a_solution_is_its_spaces_in_world_units() {
    let text = "(plan p (module 50.0) (floor low (x 3) (y 1) (stairs s (x 1)) (corridor hall))
                  (floor high (stairs s) (room bed)) (on s west) (adjacent s hall) (minimize (corridor-area 1.5)))";
    let run = run(text, &[]);
    assert_eq!((&run["complete"], &run["strategy"]), (&json!(true), &json!("exhaustive")));
    assert_eq!(objectives(&run), [-3.0]);
    let primitives = run["solutions"][0]["primitives"].as_array().unwrap();
    assert_eq!(primitives.len(), 4);
    assert_eq!(primitives[3]["rect"], json!([50.0, 0.0, 150.0, 50.0]));
    assert_eq!(
        primitives[3]["properties"],
        json!([["ROOM", "bed"], ["KIND", "room"], ["FLOOR", "high"]])
    );
}

#[test]
fn keeping_a_few_proves_the_best_few() {
    let all = run(&example("maculet"), &["--keep", "all"]);
    let few = run(&example("maculet"), &["--keep", "9"]);
    assert_eq!((objectives(&all).len(), objectives(&all).iter().sum::<f64>()), (72, -818.0));
    assert_eq!(
        (objectives(&few).as_slice(), &few["complete"]),
        (&objectives(&all)[..9], &json!(true))
    );
}

#[test]
fn threads_do_not_change_a_run() {
    for (name, evaluations) in [("maculet", "2000"), ("office", "150000")] {
        let [one, many] =
            ["1", "5"].map(|jobs| run(&example(name), &["--jobs", jobs, "--evals", evaluations]));
        assert_eq!(
            (one["evaluations"].to_string().as_str(), &one["complete"]),
            (evaluations, &json!(false))
        );
        assert_eq!(one["solutions"], many["solutions"]);
        assert!(!solutions(&one).is_empty());
    }
}

#[test]
fn a_stopped_run_goes_on_where_it_was() {
    let sandbox = Sandbox::new();
    let path = example_path("maculet");
    sandbox
        .gcad(&["run", &path, "--keep", "all", "--evals", "2000", "--out", "a.gcadrun"])
        .exits(0);
    let resumed = sandbox.gcad(&["run", "--resume", "a.gcadrun", "--json"]).exits(0).json();
    let whole = run(&example("maculet"), &["--keep", "all"]);
    assert_eq!(
        (objectives(&resumed), &resumed["evaluations"]),
        (objectives(&whole), &whole["evaluations"])
    );
    assert_eq!(
        sandbox.gcad(&["show", "a.gcadrun", "--json"]).json()["solutions"],
        resumed["solutions"]
    );
}

#[test]
fn time_and_a_target_stop_a_long_search() {
    assert_eq!(run(&example("office"), &["--keep", "all", "--time", "0.05"])["ending"], "time");
    assert_eq!(run(&example("maculet"), &["--keep", "all", "--target=-14"])["ending"], "target");
}

#[test]
fn an_impossible_brief_names_a_minimal_set_of_clauses() {
    let text = example("maculet")
        .replace("(minimize", "(on shower west)\n(on toilet east)\n(on kitchen south)\n(minimize");
    let sandbox = Sandbox::new();
    let outcome =
        sandbox.write("a.gcad", &text).gcad(&["run", "a.gcad", "--json", "--no-save"]).exits(3);
    let run = outcome.json();
    let lines = text.lines().collect::<Vec<_>>();
    assert_eq!(run["complete"], true);
    assert!(outcome.stderr.contains("without any one the rest do not"), "{}", outcome.stderr);
    let blamed = run["failures"][0]["related"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["line"].as_u64().unwrap() as usize - 1);
    let first_rule = lines.iter().position(|line| line.contains("(on living south)")).unwrap();
    let rules: Vec<_> = blamed.filter(|&line| line >= first_rule).map(|line| lines[line]).collect();
    let is_possible = |rules: &[&str]| {
        let brief = brief(&format!("{}\n{})", lines[..first_rule].join("\n"), rules.join("\n")));
        !solve(&brief, gcad_core::plan::Wanted::Topologies(1), Method::Quickest).is_empty()
    };
    assert!(!is_possible(&rules));
    assert!(
        (0..rules.len()).all(|gone| is_possible(&[&rules[..gone], &rules[gone + 1..]].concat()))
    );
}

#[test]
fn a_later_goal_chooses_among_the_layouts() {
    let text = "(plan pair (floor f (x 3) (y 2) (room a (area 2 3)) (room b)) (minimize (room-area a 1)))
        (evolve (((1 2) (1 1)) (0) (0)) (() ((BELOW BASE))) WIDE ())
        (WIDE (G_AND () ()
          ((instance () (((log_and ()) (log_eq (BELOW BASE)) (1) (1) 0) (log_eq (ID pair)) (log_and ()) ()) (U AT))
           (primitive () (((BED 1)) ((log_eq (ROOM a)) (log_not (log_eq (ROOM a))) (1) (1) 0)
                          ((plc_ddx_std) (3 3) (plc_ddx_std) (1 1))) (X Y HERE)))
          ()))";
    let run = run(text, &["--strategy", "exhaustive", "--keep", "all"]);
    assert_eq!(
        (solutions(&run).len(), &run["complete"]),
        (2, &json!(true)),
        "two of the four are wide enough"
    );
}

#[test]
fn the_cottage_rejects_the_layouts_that_cannot_be_furnished() {
    let path = crate::support::repo("tests/programs/released/plans/cottage.gcad");
    let program = gcad_core::program::Program::from_text(&std::fs::read_to_string(&path).unwrap());
    let offered = solve(&gcad_core::plan::Brief::all(&program)[0], ALL, Method::Quickest);
    let is_narrow = |found: &gcad_core::plan::Found| {
        found.layout.spaces()[1].width().min(found.layout.spaces()[1].depth()) == 2
    };
    assert!(offered.iter().any(is_narrow));
    let run = Sandbox::new()
        .gcad(&["run", &path, "--json", "--no-save", "--evals", "1500"])
        .exits(0)
        .json();
    for solution in solutions(&run) {
        let with = |pair: Value| {
            solution["primitives"]
                .as_array()
                .unwrap()
                .iter()
                .find(|it| it["properties"].as_array().unwrap().contains(&pair))
        };
        let bedroom: [f64; 4] =
            serde_json::from_value(with(json!(["ROOM", "bedroom"])).unwrap()["rect"].clone())
                .unwrap();
        assert!(bedroom[2] - bedroom[0] > 200.0 && bedroom[3] - bedroom[1] > 200.0);
        assert!(
            ["DOUBLE_BED", "KITCHEN", "BATH", "SOFA"]
                .iter()
                .all(|block| with(json!(["BLOCK", block])).is_some())
        );
    }
}
