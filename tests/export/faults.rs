//! Designs that are wrong as buildings, and designs that are hard to draw.

use serde_json::Value;

use crate::program;
use crate::support::{Outcome, Sandbox};

const PLACING: &str = "
(evolve (((1 2) (1 1)) (0) (0)) (() ((BASE 1))) SITE ())
(SITE (G_AND () ()
  ((instance () (((log_and ()) (log_eq (BASE 1)) (1) (1) 0) (log_eq (ID H)) (log_and ()) ()) (U AT)))
  ()))
";

fn fault(name: &str) -> String {
    program(&format!("faults/{name}"))
}

/// A folder with `a.gcad`, whose one solution is these Primitives.
fn placed(drawing: &str, primitives: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.gcad", format!("{drawing}\n(unit ((ID H)) {primitives}){PLACING}"));
    sandbox
}

fn export(sandbox: &Sandbox, file: &str, format: &str) -> Outcome {
    sandbox.gcad(&["export", file, "--evals", "200", "--format", format, "--out", "-"]).exits(0)
}

fn report(sandbox: &Sandbox, file: &str, tables: &str) -> Value {
    sandbox.gcad(&["report", file, "--evals", "200", "--json", "--only", tables]).exits(0).json()
}

fn texts(rows: &Value, key: &str) -> Vec<String> {
    rows.as_array().unwrap().iter().map(|row| row[key].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_finding_has_its_source_line_in_export_and_in_report() {
    let cases = [
        ("slit-door", "narrow-door", ":6:", "is 0.08 m wide"),
        ("window-past-end", "opening-off-wall", ":4:", "past the end of its wall"),
        ("window-too-high", "opening-too-high", ":4:", "has its top at 3.2 m"),
        ("stair-short", "steep-stairs", ":3:", "treads of 0.0625 m"),
    ];
    let sandbox = Sandbox::new();
    for (name, code, line, words) in cases {
        let findings = &report(&sandbox, &fault(name), "rooms")["findings"];
        assert_eq!(texts(findings, "code")[0], code, "{findings}");
        assert!(texts(findings, "source")[0].contains(line), "{findings}");
        let shown = export(&sandbox, &fault(name), "svg").stderr;
        assert!(shown.contains(words) && shown.contains(line), "{shown}");
    }
}

#[test]
fn a_door_opens_the_way_that_has_room_for_it() {
    let sandbox = Sandbox::new();
    let found = report(&sandbox, &fault("door-through-wall"), "clashes");
    assert_eq!(
        (found["clashes"].as_array().unwrap().len(), texts(&found["findings"], "code")),
        (0, vec![])
    );
    let door =
        &export(&sandbox, &fault("door-through-wall"), "json").json()["storeys"][0]["openings"][0];
    assert!(
        door["swing"].as_array().unwrap().iter().all(|point| point[0].as_f64().unwrap() < 120.0),
        "{door}"
    );
}

#[test]
fn a_swing_or_a_piece_in_a_wall_is_a_clash() {
    let sandbox = placed(
        "(drawing (units cm) (wall w 20 (changes ROOM)))",
        "(primitive ((ROOM A)) (1 1 0 0) (400 60)) (primitive ((ROOM B)) (1 1 0 60) (400 300))
         (primitive ((OPENING DOOR)) (1 1 100 -10) (90 10)) (primitive ((BLOCK SOFA)) (1 1 200 60) (150 80))",
    );
    let found = report(&sandbox, "a.gcad", "clashes,clashes_3d");
    assert_eq!(texts(&found["clashes"], "first"), ["SOFA", "Door"]);
    assert_eq!(found["clashes"][0]["area"], 1500.0);
    assert_eq!(texts(&found["clashes_3d"], "second"), ["SOFA"]);
    assert_eq!(texts(&found["findings"], "code"), ["furniture-in-wall", "blocked-swing"]);
}

#[test]
fn a_hidden_room_takes_its_door_with_it() {
    let drawing = export(&Sandbox::new(), &fault("hidden-room-door"), "json").json();
    assert_eq!(drawing["storeys"][0]["openings"].as_array().unwrap().len(), 2);
}

#[test]
fn stairs_that_turn_have_two_flights_and_a_landing() {
    let model = export(&Sandbox::new(), &fault("stair-turn"), "ifc");
    assert!(model.stdout.contains(".HALF_TURN_STAIR."));
    assert!(!model.stderr.contains("treads"), "{}", model.stderr);
}

#[test]
fn survey_coordinates_keep_their_digits_in_any_unit() {
    let metres = std::fs::read_to_string(fault("far")).unwrap();
    let millimetres = "(drawing (units mm))
        (unit ((ID H)) (primitive ((ROOM A)) (1 1 0 0) (5100 4300)))"
        .to_owned()
        + &PLACING.replace("(0) (0)", "(512345000.0) (5412345000.0)");
    let sandbox = Sandbox::new();
    sandbox.write("m.gcad", metres).write("mm.gcad", millimetres);
    assert!(export(&sandbox, "m.gcad", "obj").stdout.contains("v 512353.5 5412349.4 "));
    assert!(export(&sandbox, "mm.gcad", "obj").stdout.contains("v 512350100 5412349300 "));
    assert!(export(&sandbox, "mm.gcad", "ifc").stdout.contains(",512345.,5412345.,0.,1.,0.,1.)"));
    let note = sandbox.gcad(&["export", "m.gcad", "--out", "m.stl"]).exits(0).stderr;
    assert!(note.contains("add 512345 to each X and 5412345 to each Y"), "{note}");
}

#[test]
fn an_element_keeps_its_global_id_and_projects_share_none() {
    let sandbox = Sandbox::new();
    let ids = |file: &str| -> Vec<String> {
        let lines = export(&sandbox, file, "ifc").stdout;
        let id = |line: &str| Some(line.split_once("('")?.1.split_once("',$,")?.0.to_owned());
        lines.lines().filter_map(id).filter(|id| id.len() == 22).collect()
    };
    let before = ids(&fault("guid-a"));
    let after = ids(&fault("guid-b"));
    assert!(before.len() > 50 && before.iter().all(|id| after.contains(id)));
    sandbox.write(
        "other.gcad",
        std::fs::read_to_string(fault("guid-a")).unwrap() + "(drawing (title Other))",
    );
    assert!(ids("other.gcad").iter().all(|id| !before.contains(id)));
}

#[test]
fn the_extension_of_a_program_may_be_in_capitals() {
    let sandbox = Sandbox::new();
    sandbox.write("B.GCAD", std::fs::read(fault("guid-a")).unwrap());
    assert_eq!(texts(&report(&sandbox, "B.GCAD", "rooms")["rooms"], "name"), ["A", "B"]);
    export(&sandbox, "B.GCAD", "svg");
}

#[test]
fn with_no_form_the_parts_are_told_by_where_they_lie() {
    let sandbox = placed(
        "",
        "(primitive ((ROOM MAIN)) (1 1 0 0) (400 450)) (primitive ((ROOM MAIN)) (1 1 400 0) (400 450))
         (primitive ((ZONE K1)) (1 1 0 -130) (400 130)) (primitive ((ZONE K1)) (1 1 400 -130) (130 130))
         (primitive ((TYPE STAIRS)) (1 1 530 -130) (170 130))
         (primitive ((USE P)) (1 1 100 0) (90 80)) (primitive ((HOLE 1)) (1 1 105 -10) (80 10))
         (primitive ((USE P)) (1 1 500 370) (90 80)) (primitive ((HOLE 1)) (1 1 505 450) (80 10))
         (primitive ((HOLE 1)) (1 1 100 450) (120 10))",
    );
    let storey = &export(&sandbox, "a.gcad", "json").json()["storeys"][0];
    assert_eq!(storey["rooms"].as_array().unwrap().len(), 5);
    assert_eq!(texts(&storey["openings"], "kind"), ["door", "door", "window"]);
    assert_eq!(texts(&storey["items"], "name"), [""; 0]);
}

#[test]
fn the_report_gives_the_walk_the_narrowest_passage_and_the_daylight() {
    let sandbox = placed(
        "(drawing (units m) (wall w 0.1 (changes ROOM)) (opening window (height 1)))",
        "(primitive ((ROOM corridor)) (1 1 0 0) (10 2)) (primitive ((ROOM A)) (1 1 10 0) (4.1 2.1))
         (primitive ((ROOM shut)) (1 1 0 2) (3 3))
         (primitive ((OPENING DOOR)) (1 4 -0.1 1.5) (1 0.1)) (primitive ((OPENING DOOR)) (1 4 9.9 1.4) (0.8 0.1))
         (primitive ((OPENING WINDOW)) (1 1 11 -0.1) (2 0.1))",
    );
    let rows = &report(&sandbox, "a.gcad", "access")["access"];
    assert!((13.5..14.0).contains(&rows[1]["longest_walk"].as_f64().unwrap()), "{rows}");
    assert_eq!((&rows[1]["narrowest"], &rows[1]["window_share"]), (&0.8.into(), &25.0.into()));
    assert_eq!(rows[2]["longest_walk"], Value::Null);
}

#[test]
fn a_slanted_plot_has_its_true_edge() {
    let sheet = export(&Sandbox::new(), &program("plot"), "svg").stdout;
    let edge = sheet.lines().skip_while(|line| !line.contains(r#"id="site""#)).nth(1).unwrap();
    assert_eq!(edge.matches(['M', 'L']).count(), 4, "{edge}");
}
