//! The hotel, drawn by its wall rules, and reused as a standard Unit.

use serde_json::Value;

use crate::support::repo;
use crate::{printed, saved_run};

fn list(value: &Value) -> &Vec<Value> {
    value.as_array().unwrap()
}

fn numbers(value: &Value) -> Vec<f64> {
    list(value).iter().map(|number| number.as_f64().unwrap()).collect()
}

fn holds(rect: &Value, (x, y): (f64, f64)) -> bool {
    let sides = numbers(rect);
    sides[0] < x && x < sides[2] && sides[1] < y && y < sides[3]
}

fn property<'a>(primitive: &'a Value, name: &str) -> Option<&'a str> {
    list(&primitive["properties"]).iter().find(|pair| pair[0] == name)?[1].as_str()
}

#[test]
fn walls_are_thick_outside_and_thin_around_rooms_and_cut_by_every_opening() {
    let sandbox = saved_run(&repo("examples/hotel.gcad"), "300");
    let drawing: Value = serde_json::from_str(&printed(&sandbox, "json")).unwrap();
    let storey = &drawing["storeys"][0];
    let count = |key: &str, field: &str, value: &str| {
        list(&storey[key]).iter().filter(|entry| entry[field] == value).count()
    };
    assert_eq!(
        ["Room", "WC", "Corridor", "Stairs"].map(|region| count("rooms", "region", region)),
        [8, 8, 1, 1]
    );
    assert_eq!(
        [
            count("openings", "kind", "door"),
            count("openings", "kind", "window"),
            count("items", "symbol", "BED")
        ],
        [24, 8, 16]
    );

    let run = sandbox.gcad(&["show", "a.gcadrun", "--json"]).json();
    let spaces: Vec<&Value> = list(&run["solutions"][0]["primitives"])
        .iter()
        .filter(|primitive| property(primitive, "ROOM").is_some())
        .collect();
    let space_at = |point| spaces.iter().find(|space| holds(&space["rect"], point));
    let is_room = |space: &Value| matches!(property(space, "ROOM"), Some("MAIN" | "WC"));
    for space in &spaces {
        let [x0, y0, x1, y1] = numbers(&space["rect"])[..] else { unreachable!() };
        for share in [0.113, 0.377, 0.619, 0.883] {
            let x = x0 + (x1 - x0) * share;
            let y = y0 + (y1 - y0) * share;
            for ((x, y), (dx, dy)) in [
                ((x, y0), (0.0, 0.001)),
                ((x, y1), (0.0, 0.001)),
                ((x0, y), (0.001, 0.0)),
                ((x1, y), (0.001, 0.0)),
            ] {
                let expected = match (space_at((x - dx, y - dy)), space_at((x + dx, y + dy))) {
                    (Some(a), Some(b)) => (is_room(a) || is_room(b)).then_some("partition"),
                    _ => Some("outer"),
                };
                let found = list(&storey["walls"]).iter().find(|wall| {
                    let start = numbers(&wall["start"]);
                    let end = numbers(&wall["end"]);
                    (start[0] - dx..=end[0] + dx).contains(&x)
                        && (start[1] - dy..=end[1] + dy).contains(&y)
                });
                assert_eq!(found.and_then(|wall| wall["type"].as_str()), expected, "at {x} {y}");
            }
        }
    }
}

#[test]
fn an_exported_goal_is_instanced_like_the_evolved_one() {
    let sandbox = saved_run(&repo("examples/hotel.gcad"), "100");
    for _ in 0..2 {
        sandbox
            .gcad(&["export", "a.gcadrun", "--goal", "APARTMENT", "--out", "apartment.gcad"])
            .exits(0);
    }
    sandbox.gcad(&["fmt", "--check", "apartment.gcad"]).exits(0);
    sandbox.write(
        "reuse.gcad",
        "(include \"apartment.gcad\")
         (evolve (((1 2) (1 1)) (0) (0)) (((USE ())) ((USE ()) (BASE 1))) REUSE ())
         (REUSE (G_AND () ((KEY LENGTH))
           ((instance () (((log_and ()) (log_eq (BASE 1)) (1) (1) 0) (log_eq (ID APARTMENT)) (log_and ()) ()) (UNIT AT))
            (secondary G_IUPR (UNIT KEY) (LENGTH))
            (secondary G_AREA ((log_ism (USE OS))) (SEEN)))
           (LENGTH SEEN)))",
    );
    let reused = &sandbox
        .gcad(&["run", "reuse.gcad", "--evals", "1", "--no-save", "--json"])
        .exits(0)
        .json()["solutions"][0];
    let first = &sandbox.gcad(&["show", "a.gcadrun", "--json"]).json()["solutions"][0];
    // The furniture is there, and as hidden from the map as the apartment's filter left it.
    assert!((numbers(&reused["outputs"][0])[0] - numbers(&first["outputs"][0])[0]).abs() < 1e-6);
    assert_eq!(reused["outputs"][0][1], 0.0);
    assert_eq!(
        list(&reused["primitives"])
            .iter()
            .filter(|primitive| property(primitive, "BLOCK") == Some("BED"))
            .count(),
        2
    );
    // The floor's first apartment stands at the origin too.
    for primitive in list(&reused["primitives"]) {
        let is_close = |other: &Value, key: &str| {
            numbers(&other[key])
                .iter()
                .zip(numbers(&primitive[key]))
                .all(|(a, b)| (a - b).abs() < 1e-6)
        };
        let is_twin = |other: &Value| {
            is_close(other, "rect")
                && is_close(other, "ocs")
                && other["properties"] == primitive["properties"]
        };
        assert!(list(&first["primitives"]).iter().any(is_twin), "{primitive}");
    }
}
