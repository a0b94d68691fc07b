//! `gcad report`, on a design small enough to measure from its source.

use serde_json::{Value, json};

use crate::support::Sandbox;
use crate::{program, saved_run};

fn columns(rows: &Value, keys: &[&str]) -> Value {
    rows.as_array()
        .unwrap()
        .iter()
        .map(|row| keys.iter().map(|key| row[key].clone()).collect::<Value>())
        .collect()
}

#[test]
fn the_figures_are_those_of_the_source() {
    let report =
        saved_run(&program("court"), "1").gcad(&["report", "a.gcadrun", "--json"]).exits(0).json();
    assert_eq!(report["unit"], "m");
    let rooms = json!([
        ["Corridor", 45.0, 60.0],
        ["Store", 4.62, 8.6],
        ["Office", 16.0, 16.0],
        ["Porch", 4.0, 8.0],
        ["Shed", 6.0, 10.0]
    ]);
    assert_eq!(columns(&report["rooms"], &["name", "area", "perimeter"]), rooms);
    assert_eq!(
        columns(&report["walls"], &["type", "length", "net_length"]),
        json!([["outer", 88.6, 88.6], ["inner", 7.0, 6.1]])
    );
    let parts =
        json!([["DESK", 2, {"COST": 241.0}], ["LAMP", 1, {}], ["Door", 1, {"COST": 300.0}]]);
    assert_eq!(columns(&report["parts"], &["name", "count", "attributes"]), parts);
    let contacts = json!([["Corridor", "Store", 4.3, 0], ["Corridor", "Office", 2.7, 1]]);
    assert_eq!(
        columns(&report["adjacency"]["contacts"], &["first", "second", "length", "doors"]),
        contacts
    );
    assert_eq!(report["adjacency"]["matrix"][0], json!([0.0, 4.3, 2.7, 0.0, 0.0]));
    assert_eq!(report["adjacency"]["matrix"][2], json!([2.7, 0.0, 0.0, 0.0, 0.0]));
    assert_eq!(
        columns(&report["clashes"], &["first", "second", "room", "area"]),
        json!([["DESK", "DESK", "Office", 0.5]])
    );
}

#[test]
fn any_two_queries_can_be_searched_for_clashes() {
    let sandbox = saved_run(&program("court"), "1");
    let clashes = |first, second| {
        sandbox.gcad(&[
            "report",
            "a.gcadrun",
            "--json",
            "--only",
            "clashes",
            "--clash",
            first,
            second,
        ])
    };
    let report = clashes("(log_eq (BLOCK LAMP))", "(log_and ())").exits(0).json();
    assert_eq!(
        columns(&report["clashes"], &["first", "second", "area"]),
        json!([["LAMP", "Office", 1.0]])
    );
    assert!(report["clashes"][0]["first_source"].as_str().unwrap().contains("court.gcad:"));
    assert_eq!(report["rooms"], Value::Null);
    let corridors = clashes("(log_eq (ROOM Corridor))", "(log_eq (ROOM Corridor))").json();
    assert_eq!(columns(&corridors["clashes"], &["area"]), json!([[2.25], [2.25], [2.25], [2.25]]));
    assert!(
        clashes("(log_eq BLOCK)", "(log_and ())").exits(2).stderr.contains("(name value) pair")
    );
}

#[test]
fn one_table_is_plain_csv_and_several_are_one_list() {
    let sandbox = Sandbox::new();
    let csv = |tables| {
        sandbox.gcad(&["report", &program("court"), "--csv", "--only", tables]).exits(0).stdout
    };
    assert_eq!(
        csv("parts"),
        "name,kind,count,COST\nDESK,furniture,2,241\nLAMP,furniture,1,\nDoor,door,1,300\n"
    );
    let list = csv("rooms,walls,adjacency");
    for record in [
        "rooms,2,,Store,,area,4.62,m2",
        "walls,2,,inner,,length,7,m",
        "adjacency,2,,Corridor,Office,length,2.7,m",
    ] {
        assert!(list.lines().any(|line| line == record), "{record} in {list}");
    }
}

#[test]
fn the_tables_line_up() {
    let outcome = Sandbox::new().gcad(&[
        "report",
        &program("court"),
        "--only",
        "rooms,walls,parts,adjacency",
    ]);
    insta::assert_snapshot!(outcome.exits(0).stdout);
}

#[test]
fn a_brief_gets_a_door_wherever_it_asks_for_contact() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.gcad",
        "(drawing (units cm))
         (plan flat (module 100)
           (floor ground (x 7) (y 4) (room a (x 3) (y 4)) (room b (x 4) (y 3)) (corridor hall (x 4) (y 1)))
           (adjacent a hall 1)
           (adjacent b hall 1))",
    );
    let report =
        sandbox.gcad(&["report", "a.gcad", "--json", "--only", "adjacency"]).exits(0).json();
    let contacts = json!([["a", "b", 300.0, 0], ["a", "hall", 100.0, 1], ["b", "hall", 400.0, 1]]);
    assert_eq!(
        columns(&report["adjacency"]["contacts"], &["first", "second", "length", "doors"]),
        contacts
    );
}

#[test]
fn a_choice_of_contacts_gets_one_door() {
    let doors = |rules: &str| {
        let sandbox = Sandbox::new();
        let floor = "(floor ground (x 7) (y 4) (room a (x 3) (y 4)) (room b (x 4) (y 3)) (room c (x 4) (y 1)))";
        sandbox.write("a.gcad", format!("(plan flat {floor} {rules})"));
        let report =
            sandbox.gcad(&["report", "a.gcad", "--json", "--only", "adjacency"]).exits(0).json();
        columns(&report["adjacency"]["contacts"], &["first", "second", "doors"])
    };
    let either = "(any (adjacent a b) (adjacent a c))";
    assert_eq!(doors(either), json!([["a", "b", 1], ["a", "c", 0], ["b", "c", 0]]));
    assert_eq!(
        doors(&format!("{either} (adjacent c a)")),
        json!([["a", "b", 0], ["a", "c", 1], ["b", "c", 0]])
    );
}
